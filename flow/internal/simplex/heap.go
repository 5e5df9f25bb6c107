package simplex

import "math/bits"

type entry struct {
	key    uint64
	vertex int32
	check  uint32 // a digest of the vertex's price
}

// pageSize is how many entries are stored together, and have their arcs fetched together.
const pageSize = 64

// A radixHeap is a priority queue whose keys are never less than the last one taken. An entry
// lies in the bucket of the highest bit in which it differs from that key. Buckets are lists of
// pages, which pass from one to another, so the heap takes no more memory than it holds.
type radixHeap struct {
	buckets [64][][]entry
	filled  uint64 // a bit for each bucket
	last    uint64
	taken   [][]entry // what pop returned last
	free    [][]entry
}

// push takes a key below 2^63.
func (h *radixHeap) push(e entry) {
	b := bits.Len64(e.key^h.last) & 63
	pages := h.buckets[b]
	if len(pages) == 0 || len(pages[len(pages)-1]) == pageSize {
		pages = append(pages, h.newPage())
		h.buckets[b], h.filled = pages, h.filled|1<<b
	}
	page := &pages[len(pages)-1]
	*page = append(*page, e)
}

func (h *radixHeap) newPage() []entry {
	last := len(h.free) - 1
	if last < 0 {
		return make([]entry, 0, pageSize)
	}
	page := h.free[last]
	h.free = h.free[:last]
	return page[:0]
}

// pop takes out all the entries of least key. Their pages are valid until the next call. The heap
// starts afresh once it has returned none.
func (h *radixHeap) pop() [][]entry {
	h.free, h.taken = append(h.free, h.taken...), h.taken[:0]
	if h.filled == 0 {
		h.last = 0
		return nil
	}
	if b := bits.TrailingZeros64(h.filled); b > 0 {
		pages := h.buckets[b]
		h.buckets[b], h.filled, h.last = pages[:0], h.filled&^(1<<b), pages[0][0].key
		for _, page := range pages {
			for _, e := range page {
				h.last = min(h.last, e.key)
			}
		}
		for _, page := range pages {
			for _, e := range page {
				h.push(e)
			}
			h.free = append(h.free, page)
		}
	}
	h.taken, h.buckets[0], h.filled = h.buckets[0], h.taken, h.filled&^1
	return h.taken
}
