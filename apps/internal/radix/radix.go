// Package radix provides a radix heap.
package radix

import "math/bits"

// A Heap is a priority queue in which no new key is below the last one taken. Bucket i holds
// the keys whose highest bit that differs from that last key is bit i − 1. The zero value is empty.
type Heap struct {
	last    uint64
	used    uint64 // a bit for each bucket with entries
	buckets [64][]entry
}

type entry struct {
	key    uint64
	vertex int32
}

// Reset empties the heap, after which any key may come first.
func (h *Heap) Reset() {
	for i := range h.buckets {
		h.buckets[i] = h.buckets[i][:0]
	}
	h.last, h.used = 0, 0
}

// Empty reports whether there is nothing to take.
func (h *Heap) Empty() bool { return h.used == 0 }

// Push adds a vertex with a key below 2⁶³.
func (h *Heap) Push(key uint64, vertex int32) {
	i := bits.Len64(key^h.last) & 63
	h.buckets[i] = append(h.buckets[i], entry{key, vertex})
	h.used |= 1 << i
}

// Pop takes an entry with the least key. The heap must not be empty.
func (h *Heap) Pop() (key uint64, vertex int32) {
	if i := bits.TrailingZeros64(h.used) & 63; i > 0 {
		bucket := h.buckets[i]
		h.buckets[i], h.used, h.last = bucket[:0], h.used&^(1<<i), bucket[0].key
		for _, x := range bucket[1:] {
			h.last = min(h.last, x.key)
		}
		for _, x := range bucket {
			h.Push(x.key, x.vertex)
		}
	}
	end := len(h.buckets[0]) - 1
	x := h.buckets[0][end]
	if h.buckets[0] = h.buckets[0][:end]; end == 0 {
		h.used &^= 1
	}
	return x.key, x.vertex
}
