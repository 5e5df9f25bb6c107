package shortest

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/radix"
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
	var queue radix.Heap
	var work meter
	distance[source] = 0
	for queue.Push(0, source); !queue.Empty(); {
		least, u := queue.Pop()
		if least != key(u) {
			continue
		}
		arcs, base := g.leaving(u), distance[u]
		for _, a := range arcs {
			if length := base + g.length(a); length < distance[a.to] {
				distance[a.to], parent[a.to] = length, u
				queue.Push(key(a.to), a.to)
			}
		}
		if err := work.add(ctx, 1+len(arcs)); err != nil {
			return Tree{}, err
		}
	}
	return Tree{distance, g.lightest(parent)}, nil
}

// wideDijkstra is Dijkstra in 128 bits, for lengths whose sums can pass 64.
func (g *Graph) wideDijkstra(ctx context.Context, source int32, potential []int64) (Tree, error) {
	if potential == nil {
		potential = make([]int64, g.vertices())
	}
	distance, parent := filled[int64](g.vertices(), Unreached), filled[int32](g.vertices(), None)
	type step struct{ before, vertex int32 }
	var queue wide.Heap[step]
	var work meter
	for queue.Push(wide.Of(potential[source]).Neg(), step{None, source}); !queue.Empty(); {
		key, x := queue.Pop()
		if distance[x.vertex] != Unreached {
			continue
		}
		length := key.Plus(potential[x.vertex])
		if !isDistance(length) {
			return Tree{}, errDistanceOverflow
		}
		distance[x.vertex], parent[x.vertex] = length.Int64(), x.before
		for _, a := range g.leaving(x.vertex) {
			if distance[a.to] == Unreached {
				queue.Push(length.Plus(g.length(a)).Minus(potential[a.to]), step{x.vertex, a.to})
			}
		}
		if err := work.add(ctx, 1+len(g.leaving(x.vertex))); err != nil {
			return Tree{}, err
		}
	}
	return Tree{distance, g.lightest(parent)}, nil
}

func isDistance(x wide.Int) bool { return x.Fits() && x.Int64() != Unreached }
