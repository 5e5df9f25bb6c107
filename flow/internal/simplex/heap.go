package simplex

import "math/bits"

type entry struct {
	key    uint64
	vertex int32
	check  uint32 // a digest of the vertex's price
}

// A radixHeap is a priority queue whose keys are never less than the last one taken. An entry
// lies in the bucket of the highest bit in which it differs from that key.
type radixHeap struct {
	buckets [64][]entry
	filled  uint64 // a bit for each bucket
	last    uint64
}

// push takes a key below 2^63.
func (h *radixHeap) push(e entry) {
	b := bits.Len64(e.key^h.last) & 63
	h.buckets[b] = append(h.buckets[b], e)
	h.filled |= 1 << b
}

// pop takes out all the entries of least key, and returns them in place of spare. The heap
// starts afresh once it has returned none.
func (h *radixHeap) pop(spare []entry) []entry {
	if h.filled == 0 {
		h.last = 0
		return spare[:0]
	}
	if b := bits.TrailingZeros64(h.filled); b > 0 {
		bucket := h.buckets[b]
		h.buckets[b], h.filled, h.last = bucket[:0], h.filled&^(1<<b), bucket[0].key
		for _, e := range bucket {
			h.last = min(h.last, e.key)
		}
		for _, e := range bucket {
			h.push(e)
		}
	}
	least := h.buckets[0]
	h.buckets[0], h.filled = spare[:0], h.filled&^1
	return least
}
