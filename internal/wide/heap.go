package wide

import "container/heap"

// A Heap is a priority queue of items by their keys. The zero value is empty.
type Heap[T any] struct{ entries entries[T] }

type entry[T any] struct {
	key  Int
	item T
}

// Empty reports whether there is nothing to take.
func (h *Heap[T]) Empty() bool { return len(h.entries) == 0 }

// Push adds an item.
func (h *Heap[T]) Push(key Int, item T) {
	h.entries = append(h.entries, entry[T]{key, item})
	heap.Fix(&h.entries, len(h.entries)-1) // unlike heap.Push, it boxes no value
}

// Pop takes an item with the least key. The heap must not be empty.
func (h *Heap[T]) Pop() (key Int, item T) {
	least := h.entries[0]
	heap.Pop(&h.entries)
	return least.key, least.item
}

type entries[T any] []entry[T]

func (e entries[T]) Len() int           { return len(e) }
func (e entries[T]) Less(i, j int) bool { return e[i].key.Less(e[j].key) }
func (e entries[T]) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }
func (e *entries[T]) Push(x any)        { *e = append(*e, x.(entry[T])) }
func (e *entries[T]) Pop() any          { *e = (*e)[:len(*e)-1]; return nil }
