// Package gonumgraph converts between gonum's graphs and graphkit's.
//
// [From] takes any graph or multigraph, directed or not, and gives one that every package under
// apps/ accepts. Its keys are the node IDs, which need not run from 0:
//
//	g, err := gonumgraph.From(roads)
//	tree, err := sssp.From(ctx, g, depot.ID())
//	back, err := gonumgraph.To(tree.Graph())
//
// For a number kept elsewhere on the edge, use [FromAttribute] or [FromFunc].
// [NetworkFromAttributes] and [NetworkFromFuncs] read the capacities, costs and supplies of a flow
// problem.
//
// # Order
//
// Gonum lists nodes and edges at random, so this package sorts them: nodes by ID, edges by their
// ends, and parallel lines by their IDs. An undirected edge runs from its lesser end. The same
// graph therefore gives the same answer on every run.
package gonumgraph

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/internal/listing"
)

// A Graph is a [graph.Graph] or a [graph.Multigraph]. One that is both counts as a multigraph. It
// is directed if it is a [graph.Directed] or a [graph.DirectedMultigraph].
type Graph interface {
	Node(id int64) graph.Node
	Nodes() graph.Nodes
	From(id int64) graph.Nodes
}

// An Edge is a [graph.Edge] of a graph, or a [graph.Line] of a multigraph.
type Edge interface {
	From() graph.Node
	To() graph.Node
}

// From returns a copy of g with its weights, or with 1 for each edge if it has none. Each line of
// a multigraph is an edge of its own. It takes O(m log m) time.
func From(g Graph) (*graphkit.Graph[int64, float64], error) {
	_, isMulti := g.(graph.Multigraph)
	if weighted, ok := g.(graph.Weighted); ok && !isMulti {
		l, err := listPairs(g, func(l *listing.Listing[int64, float64], u, v int32) {
			weight, _ := weighted.Weight(l.Keys[u], l.Keys[v])
			if u == v { // Weight gives a node's own weight, not that of its loop
				weight = weighted.WeightedEdge(l.Keys[u], l.Keys[v]).Weight()
			}
			l.Add(u, v, weight)
		})
		if err != nil {
			return nil, err
		}
		return graphkit.FromArrays(l.Directed, l.Keys, l.Tail, l.Head, l.Edges)
	}
	_, weighted := g.(graph.WeightedMultigraph)
	return FromFunc(g, func(e Edge) (float64, error) {
		if line, ok := e.(graph.WeightedLine); ok && weighted {
			return line.Weight(), nil
		}
		return 1, nil
	})
}

// FromAttribute is [From] with each weight read from the named attribute, which every edge must
// have as an [encoding.Attributer]. Name the type to read: FromAttribute[int64](g, "km").
func FromAttribute[W graphkit.Weight](g Graph, name string) (*graphkit.Graph[int64, W], error) {
	return FromFunc(g, listing.Attribute[W](attribute[Edge], name))
}

// FromFunc is [From] with each weight given by a function. Its first error ends the conversion.
func FromFunc[W graphkit.Weight](g Graph, weight func(Edge) (W, error)) (*graphkit.Graph[int64, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return listing.Graph(l, weight)
}

// Funcs gives the numbers of a flow problem. Where a function is nil, capacities are unlimited and
// the other numbers zero.
type Funcs[W graphkit.Weight] struct {
	Capacity, Lower, Cost func(Edge) (W, error)
	Supply                func(id int64) (W, error)
}

// NetworkFromFuncs returns the flow problem on g with the numbers that the functions give.
func NetworkFromFuncs[W graphkit.Weight](g Graph, funcs Funcs[W]) (*adapter.Network[int64, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return listing.Network(l, funcs.Capacity, funcs.Lower, funcs.Cost, funcs.Supply)
}

// NetworkFromAttributes returns the flow problem on g with the numbers in the named attributes.
// Name the type to read, as for [FromAttribute].
func NetworkFromAttributes[W graphkit.Weight](g Graph, names adapter.Attributes) (*adapter.Network[int64, W], error) {
	l, err := list(g)
	if err != nil {
		return nil, err
	}
	return listing.NetworkFromAttributes[W](l, names, attribute[Edge], func(id int64, name string) (string, bool) {
		return attribute(g.Node(id), name)
	})
}

func attribute[T any](x T, name string) (text string, ok bool) {
	if holder, ok := any(x).(encoding.Attributer); ok {
		for _, a := range holder.Attributes() {
			if a.Key == name {
				return a.Value, true
			}
		}
	}
	return "", false
}

// list lists the edges of a graph, or the lines of a multigraph.
func list(g Graph) (*listing.Listing[int64, Edge], error) {
	var between func(from, to int64) []graph.Line
	switch g := g.(type) {
	case graph.WeightedMultigraph:
		between = func(from, to int64) (lines []graph.Line) {
			for all := g.WeightedLines(from, to); all.Next(); {
				lines = append(lines, all.WeightedLine())
			}
			return lines
		}
	case graph.Multigraph:
		between = func(from, to int64) []graph.Line { return graph.LinesOf(g.Lines(from, to)) }
	case graph.Graph:
		return listPairs(g, func(l *listing.Listing[int64, Edge], u, v int32) { l.Add(u, v, g.Edge(l.Keys[u], l.Keys[v])) })
	case nil:
		return nil, listing.ErrNilGraph
	default:
		return nil, fmt.Errorf("%w: %T is neither a graph.Graph nor a graph.Multigraph", graphkit.ErrInvalid, g)
	}
	return listPairs(g, func(l *listing.Listing[int64, Edge], u, v int32) {
		lines := between(l.Keys[u], l.Keys[v])
		slices.SortFunc(lines, func(a, b graph.Line) int { return cmp.Compare(a.ID(), b.ID()) })
		for _, line := range lines {
			l.Add(u, v, line)
		}
	})
}

// listPairs lists the nodes, and has add list the edges of each adjacent pair, in order.
func listPairs[E any](g Graph, add func(l *listing.Listing[int64, E], u, v int32)) (*listing.Listing[int64, E], error) {
	if value := reflect.ValueOf(g); value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, listing.ErrNilGraph
	}
	l := &listing.Listing[int64, E]{}
	_, l.Directed = g.(interface{ HasEdgeFromTo(from, to int64) bool })
	for nodes := g.Nodes(); nodes.Next(); {
		l.Keys = append(l.Keys, nodes.Node().ID())
	}
	slices.Sort(l.Keys)
	var heads []int32
	for u, id := range l.Keys {
		heads = heads[:0]
		for next := g.From(id); next.Next(); {
			v, ok := place(l.Keys, next.Node().ID())
			if !ok {
				return nil, fmt.Errorf("%w: %d, at the end of an edge from %d", graphkit.ErrUnknownVertex, next.Node().ID(), id)
			}
			if l.Directed || u <= v {
				heads = append(heads, int32(v))
			}
		}
		slices.Sort(heads)
		for _, v := range slices.Compact(heads) {
			add(l, int32(u), v)
		}
	}
	return l, nil
}

// place finds an ID in a sorted list, at once if the IDs have no gaps.
func place(ids []int64, id int64) (int, bool) {
	if i := uint64(id - ids[0]); i < uint64(len(ids)) && ids[i] == id {
		return int(i), true
	}
	return slices.BinarySearch(ids, id)
}
