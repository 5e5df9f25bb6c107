// Package dbgraph converts between the graphs of github.com/dominikbraun/graph and graphkit's.
//
// [From] gives a graph that every package under apps/ accepts, with the same keys:
//
//	g, err := dbgraph.From(roads)
//	tree, err := gomoryhu.Build(ctx, g)
//	cut, err := tree.MinCut("Oslo", "Rome")
//
// That library's weights are of type int. For decimals, or a number kept elsewhere on the edge,
// use [FromAttribute] or [FromFunc]. [Network] reads capacities, costs and supplies for a flow
// problem. [To] turns a tree, a flow or a matching back into a graph of that library.
//
// # Order
//
// The library lists vertices and edges at random, so this package sorts them: vertices by key,
// edges by their ends, and an undirected edge runs from its lesser end. The same graph therefore
// gives the same answer on every run. Structs sort field by field, and pointers by what they point
// to; only pointers to equal contents, and channels, have no repeatable order.
package dbgraph

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
)

// From returns a copy of g with its edge weights. An edge whose weight was never set weighs 0, as
// in g. If no edge has a weight and g lacks the trait [graph.Weighted], every edge weighs 1.
// It takes O(m log m) time.
func From[K comparable, T any](g graph.Graph[K, T]) (*graphkit.Graph[K, int64], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	weighted := g.Traits().IsWeighted ||
		slices.ContainsFunc(l.edges, func(e graph.Edge[K]) bool { return e.Properties.Weight != 0 })
	return weigh(l, func(e graph.Edge[K]) (int64, error) {
		if !weighted {
			return 1, nil
		}
		return int64(e.Properties.Weight), nil
	})
}

// FromAttribute is [From] with each weight read from the named attribute, which every edge must
// have. "inf" is an infinite weight. Name the type to read: FromAttribute[float64](g, "km").
func FromAttribute[W graphkit.Weight, K comparable, T any](g graph.Graph[K, T], name string) (*graphkit.Graph[K, W], error) {
	return FromFunc(g, func(e graph.Edge[K]) (W, error) { return attribute[W](e.Properties.Attributes, name) })
}

// FromFunc is [From] with each weight given by a function. Its first error ends the conversion.
func FromFunc[K comparable, T any, W graphkit.Weight](g graph.Graph[K, T], weight func(graph.Edge[K]) (W, error)) (*graphkit.Graph[K, W], error) {
	if weight == nil {
		return nil, fmt.Errorf("%w: the weight function is nil", graphkit.ErrInvalid)
	}
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return weigh(l, weight)
}

// A listing is a graph's vertices and edges in a repeatable order.
type listing[K comparable] struct {
	directed   bool
	keys       []K
	edges      []graph.Edge[K]
	tail, head []int32
}

func list[K comparable, T any](g graph.Graph[K, T]) (*listing[K], error) {
	if g == nil {
		return nil, fmt.Errorf("%w: the graph is nil", graphkit.ErrInvalid)
	}
	adjacent, err := g.AdjacencyMap()
	if err != nil {
		return nil, fmt.Errorf("listing the graph's edges: %w", err)
	}
	l := &listing[K]{directed: g.Traits().IsDirected, keys: make([]K, 0, len(adjacent))}
	size := 0
	for key, edges := range adjacent {
		l.keys, size = append(l.keys, key), size+len(edges)
	}
	sortKeys(l.keys)
	index := make(map[K]int32, len(l.keys))
	for v, key := range l.keys {
		index[key] = int32(v)
	}
	if !l.directed {
		size /= 2
	}
	l.edges, l.tail, l.head = make([]graph.Edge[K], 0, size), make([]int32, 0, size), make([]int32, 0, size)
	for u, key := range l.keys {
		edges, first := adjacent[key], len(l.head)
		for target := range edges {
			v, ok := index[target]
			if !ok {
				return nil, fmt.Errorf("%w: %v, at the end of an edge from %v", graphkit.ErrUnknownVertex, target, key)
			}
			if l.directed || int32(u) <= v {
				l.tail, l.head = append(l.tail, int32(u)), append(l.head, v)
			}
		}
		slices.Sort(l.head[first:])
		for _, v := range l.head[first:] {
			l.edges = append(l.edges, edges[l.keys[v]])
		}
	}
	return l, nil
}

func weigh[K comparable, W graphkit.Weight](l *listing[K], weight func(graph.Edge[K]) (W, error)) (*graphkit.Graph[K, W], error) {
	weights, err := column(l, weight)
	if err != nil {
		return nil, err
	}
	return graphkit.FromArrays(l.directed, l.keys, l.tail, l.head, weights)
}

// column returns one number for each edge, or nil if the function is nil.
func column[K comparable, W graphkit.Weight](l *listing[K], number func(graph.Edge[K]) (W, error)) ([]W, error) {
	if number == nil {
		return nil, nil
	}
	numbers := make([]W, len(l.edges))
	for e, edge := range l.edges {
		var err error
		if numbers[e], err = number(edge); err != nil {
			return nil, fmt.Errorf("the edge from %v to %v: %w", edge.Source, edge.Target, err)
		}
	}
	return numbers, nil
}

func attribute[W graphkit.Weight](attributes map[string]string, name string) (w W, err error) {
	text, ok := attributes[name]
	if !ok {
		return 0, fmt.Errorf("%w: it has no attribute %q", graphkit.ErrInvalid, name)
	}
	text = strings.TrimSpace(text)
	switch number := any(&w).(type) {
	case *float64:
		*number, err = strconv.ParseFloat(text, 64)
	case *int64:
		if *number = graphkit.Unlimited; !strings.EqualFold(strings.TrimPrefix(text, "+"), "inf") {
			*number, err = strconv.ParseInt(text, 10, 64)
		}
	}
	if err != nil {
		return 0, fmt.Errorf("%w: its attribute %q is %q, which is no %T", graphkit.ErrInvalid, name, text, w)
	}
	return w, nil
}
