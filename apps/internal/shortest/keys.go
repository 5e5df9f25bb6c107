package shortest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/flat"
)

// Of lists the arcs of a caller's graph, and returns its edges in integers too.
func Of[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (*Graph, *flat.Graph, error) {
	edges, err := flat.Weighted(g)
	if err != nil {
		return nil, nil, err
	}
	arcs, err := New(edges)
	return arcs, edges, err
}

// Index returns the number of a vertex that g had when edges was made.
func Index[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], edges *flat.Graph, key K) (int32, error) {
	if g == nil {
		return 0, fmt.Errorf("%w: %v", graphkit.ErrUnknownVertex, key)
	}
	v, err := g.Index(key)
	if err == nil && v >= edges.Vertices {
		err = fmt.Errorf("%w: %v was added to the graph later", graphkit.ErrUnknownVertex, key)
	}
	return int32(v), err
}

// Steps returns the vertex that each edge of a walk starts from, and the edges' numbers.
func Steps[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], edges *flat.Graph, walk []int32) (from []K, numbers []int) {
	from, numbers = make([]K, len(walk), len(walk)+1), make([]int, len(walk))
	for i, edge := range walk {
		v, _ := Ends(edges, edge)
		from[i], numbers[i] = g.Key(int(v)), Number(edge)
	}
	return from, numbers
}

// Walk returns the edges of the path to v, which must be reached.
func (t Tree) Walk(edges *flat.Graph, v int32) []int32 {
	walk := climb(edges, nil, t.Parent, v, everywhere)
	slices.Reverse(walk)
	return walk
}

// FromFirstEdge returns the cycle turned to start with its lowest-numbered edge, so that it reads
// the same whichever method found it.
func (c Cycle) FromFirstEdge() Cycle {
	first := slices.Index(c, slices.MinFunc(c, func(a, b int32) int { return cmp.Or(Number(a)-Number(b), cmp.Compare(b, a)) }))
	return slices.Concat(c[first:], c[:first])
}
