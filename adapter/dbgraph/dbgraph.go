// Package dbgraph converts between the graphs of github.com/dominikbraun/graph and graphkit's.
//
// [From] gives a graph that every package under apps/ accepts, with the same keys:
//
//	g, err := dbgraph.From(roads)
//	tree, err := gomoryhu.Build(ctx, g)
//	cut, err := tree.MinCut("Oslo", "Rome")
//
// That library's weights are of type int. For decimals, or a number kept elsewhere on the edge,
// use [FromAttribute] or [FromFunc]. [NetworkFromAttributes] and [NetworkFromFuncs] read the
// capacities, costs and supplies of a flow problem. [To] turns the Graph of a tree, a flow or a
// matching back into a graph of that library.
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
	"maps"
	"slices"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/internal/listing"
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
		slices.ContainsFunc(l.Edges, func(e graph.Edge[K]) bool { return e.Properties.Weight != 0 })
	return listing.Graph(l, func(e graph.Edge[K]) (int64, error) {
		if !weighted {
			return 1, nil
		}
		return int64(e.Properties.Weight), nil
	})
}

// FromAttribute is [From] with each weight read from the named attribute, which every edge must
// have. "inf" is an infinite weight. Name the type to read: FromAttribute[float64](g, "km").
func FromAttribute[W graphkit.Weight, K comparable, T any](g graph.Graph[K, T], name string) (*graphkit.Graph[K, W], error) {
	return FromFunc(g, listing.Attribute[W](edgeAttribute[K], name))
}

// FromFunc is [From] with each weight given by a function. Its first error ends the conversion.
func FromFunc[K comparable, T any, W graphkit.Weight](g graph.Graph[K, T], weight func(graph.Edge[K]) (W, error)) (*graphkit.Graph[K, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return listing.Graph(l, weight)
}

// Funcs gives the numbers of a flow problem. Where a function is nil, capacities are unlimited and
// the other numbers zero.
type Funcs[K comparable, W graphkit.Weight] struct {
	Capacity, Lower, Cost func(graph.Edge[K]) (W, error)
	Supply                func(K) (W, error)
}

// NetworkFromFuncs returns the flow problem on g with the numbers that the functions give.
func NetworkFromFuncs[K comparable, T any, W graphkit.Weight](g graph.Graph[K, T], funcs Funcs[K, W]) (*adapter.Network[K, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return listing.Network(l, funcs.Capacity, funcs.Lower, funcs.Cost, funcs.Supply)
}

// NetworkFromAttributes returns the flow problem on g with the numbers in the named attributes.
// Name the type to read, as for [FromAttribute].
func NetworkFromAttributes[W graphkit.Weight, K comparable, T any](g graph.Graph[K, T], names adapter.Attributes) (*adapter.Network[K, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	supplies := map[K]string{}
	for v := 0; names.Supply != "" && v < len(l.Keys); v++ {
		_, properties, err := g.VertexWithProperties(l.Keys[v])
		if err != nil {
			return nil, fmt.Errorf("vertex %v: %w", l.Keys[v], err)
		}
		if text, ok := properties.Attributes[names.Supply]; ok {
			supplies[l.Keys[v]] = text
		}
	}
	return listing.NetworkFromAttributes[W](l, names, edgeAttribute[K], func(key K, _ string) (string, bool) {
		text, ok := supplies[key]
		return text, ok
	})
}

func edgeAttribute[K comparable](e graph.Edge[K], name string) (string, bool) {
	text, ok := e.Properties.Attributes[name]
	return text, ok
}

// list goes by the adjacency map, since Edges turns undirected edges at random and Size miscounts
// their self loops.
func list[K comparable, T any](g graph.Graph[K, T]) (*listing.Listing[K, graph.Edge[K]], error) {
	if g == nil {
		return nil, listing.ErrNilGraph
	}
	adjacent, err := g.AdjacencyMap()
	if err != nil {
		return nil, fmt.Errorf("listing the graph's edges: %w", err)
	}
	l := &listing.Listing[K, graph.Edge[K]]{Directed: g.Traits().IsDirected, Keys: slices.Collect(maps.Keys(adjacent))}
	sortKeys(l.Keys)
	index := make(map[K]int32, len(l.Keys))
	for v, key := range l.Keys {
		index[key] = int32(v)
	}
	var heads []int32
	for u, key := range l.Keys {
		edges := adjacent[key]
		heads = heads[:0]
		for target := range edges {
			v, ok := index[target]
			if !ok {
				return nil, fmt.Errorf("%w: %v, at the end of an edge from %v", graphkit.ErrUnknownVertex, target, key)
			}
			if l.Directed || int32(u) <= v {
				heads = append(heads, v)
			}
		}
		slices.Sort(heads)
		for _, v := range heads {
			l.Add(int32(u), v, edges[l.Keys[v]])
		}
	}
	return l, nil
}
