package shortest

import (
	"container/heap"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/wide"
)

var errDistanceOverflow = fmt.Errorf("%w: a distance does not fit in 64 bits; divide the weights by a common factor",
	graphkit.ErrOverflow)

// Dijkstra returns the shortest paths from source, given potentials that hold on all it reaches.
// They may be nil if no length is negative.
func (g *Graph) Dijkstra(ctx context.Context, oracle *flow.Oracle, source int32, potential []int64) (Tree, error) {
	oracle.Ran(nameDijkstra)
	far := func(p int64) bool { return p < -maxSpan || p > maxSpan }
	if !g.narrow() || slices.ContainsFunc(potential, far) {
		return g.wideDijkstra(ctx, source, potential)
	}
	distance, parent := filled[int64](g.vertices(), Unreached), filled[int32](g.vertices(), None)
	key := func(v int32) uint64 {
		if potential == nil {
			return uint64(distance[v])
		}
		return uint64(distance[v] + potential[source] - potential[v])
	}
	var queue radixHeap
	var work meter
	distance[source] = 0
	for queue.push(0, source); !queue.empty(); {
		least, u := queue.pop()
		if least != key(u) {
			continue
		}
		arcs, base := g.leaving(u), distance[u]
		for _, a := range arcs {
			if length := base + g.length(a); length < distance[a.to] {
				distance[a.to], parent[a.to] = length, u
				queue.push(key(a.to), a.to)
			}
		}
		if err := work.add(ctx, 1+len(arcs)); err != nil {
			return Tree{}, err
		}
	}
	return Tree{distance, g.lightest(parent)}, nil
}

// A radixHeap is a priority queue in which no new key is below the last one taken. Bucket i holds
// the keys whose highest bit that differs from that last key is bit i − 1.
type radixHeap struct {
	last    uint64
	used    uint64 // a bit for each bucket with entries
	buckets [64][]entry
}

type entry struct {
	key    uint64
	vertex int32
}

func (h *radixHeap) empty() bool { return h.used == 0 }

// push takes a key below 2⁶³.
func (h *radixHeap) push(key uint64, vertex int32) {
	i := bits.Len64(key^h.last) & 63
	h.buckets[i] = append(h.buckets[i], entry{key, vertex})
	h.used |= 1 << i
}

func (h *radixHeap) pop() (key uint64, vertex int32) {
	if i := bits.TrailingZeros64(h.used) & 63; i > 0 {
		bucket := h.buckets[i]
		h.buckets[i], h.used, h.last = bucket[:0], h.used&^(1<<i), bucket[0].key
		for _, x := range bucket[1:] {
			h.last = min(h.last, x.key)
		}
		for _, x := range bucket {
			h.push(x.key, x.vertex)
		}
	}
	end := len(h.buckets[0]) - 1
	x := h.buckets[0][end]
	if h.buckets[0] = h.buckets[0][:end]; end == 0 {
		h.used &^= 1
	}
	return x.key, x.vertex
}

// wideDijkstra is Dijkstra in 128 bits, for lengths whose sums can pass 64.
func (g *Graph) wideDijkstra(ctx context.Context, source int32, potential []int64) (Tree, error) {
	if potential == nil {
		potential = make([]int64, g.vertices())
	}
	distance, parent := filled[int64](g.vertices(), Unreached), filled[int32](g.vertices(), None)
	queue := &wideHeap{{wide.Of(potential[source]).Neg(), source, None}}
	var work meter
	for queue.Len() > 0 {
		x := (*queue)[0]
		if heap.Pop(queue); distance[x.vertex] != Unreached {
			continue
		}
		length := x.key.Plus(potential[x.vertex])
		if !isDistance(length) {
			return Tree{}, errDistanceOverflow
		}
		distance[x.vertex], parent[x.vertex] = length.Int64(), x.before
		for _, a := range g.leaving(x.vertex) {
			if distance[a.to] == Unreached {
				heap.Push(queue, wideEntry{length.Plus(g.length(a)).Minus(potential[a.to]), a.to, x.vertex})
			}
		}
		if err := work.add(ctx, 1+len(g.leaving(x.vertex))); err != nil {
			return Tree{}, err
		}
	}
	return Tree{distance, g.lightest(parent)}, nil
}

func isDistance(x wide.Int) bool { return x.Fits() && x.Int64() != Unreached }

type wideEntry struct {
	key            wide.Int
	vertex, before int32
}

type wideHeap []wideEntry

func (h wideHeap) Len() int           { return len(h) }
func (h wideHeap) Less(i, j int) bool { return h[i].key.Less(h[j].key) }
func (h wideHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *wideHeap) Push(x any)        { *h = append(*h, x.(wideEntry)) }
func (h *wideHeap) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }
