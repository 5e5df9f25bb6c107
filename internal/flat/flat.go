// Package flat holds a graph as the algorithms want it: numbered vertices and int64 weights.
package flat

import (
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/fixed"
)

// A Graph shares its slices with the caller's graph, so they are read-only.
type Graph struct {
	Vertices   int
	Directed   bool
	Tail, Head []int32
	Weight     []int64 // [graphkit.Unlimited] is infinite
	Scale      fixed.Scale
}

// Shape returns g without its weights.
func Shape[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (*Graph, error) {
	if g == nil {
		return nil, fmt.Errorf("%w: the graph is nil", graphkit.ErrInvalid)
	}
	keys, tail, head, _ := g.Arrays()
	return &Graph{Vertices: len(keys), Directed: g.Directed(), Tail: tail, Head: head}, nil
}

// Weighted returns g with weights of either sign.
func Weighted[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (*Graph, error) {
	f, err := Shape(g)
	if err != nil {
		return nil, err
	}
	_, _, _, weight := g.Arrays()
	if f.Weight, f.Scale, err = fixed.Ints(weight, "the weight of edge"); err != nil {
		return nil, err
	}
	return f, nil
}

// Capacities is [Weighted], with a negative weight as an error.
func Capacities[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (*Graph, error) {
	f, err := Weighted(g)
	if err != nil {
		return nil, err
	}
	_, _, _, weight := g.Arrays()
	for e, w := range weight {
		if w < 0 {
			edge := g.Edge(e)
			return nil, fmt.Errorf("%w: edge %d, from %v to %v, has the negative capacity %v",
				graphkit.ErrInvalid, e, edge.From, edge.To, w)
		}
	}
	return f, nil
}

// Keys returns the keys of the marked vertices, in the graph's order.
func Keys[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], marked []bool) []K {
	keys := []K{}
	for v, key := range g.Vertices() {
		if marked[v] {
			keys = append(keys, key)
		}
	}
	return keys
}
