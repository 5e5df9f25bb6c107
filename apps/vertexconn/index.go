package vertexconn

import (
	"context"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// An Index is a k-connectivity oracle: it gives the connectivity of any pair, up to a limit k, with
// no further flow. Make one with [BuildIndex]. It is safe for concurrent use. It looks keys up in
// the graph, which must not be added to during a query.
type Index[K comparable] struct {
	Engines []string // those that built it

	index    func(K) (int, error)
	vertices int32
	table    interface{ value(u, v int32) int }
}

// BuildIndex returns the index of g as it is now, for a limit k of 1 or more. It is exact with
// certainty, where the oracle of Pettie, Saranurak and Yin samples O(k²·log n) cut trees.
//
// An undirected graph is split along its separators, in rising size, into sets of vertices that no
// smaller one parts. That takes O(k²) sweeps of fans over each set. A query looks for the sets that
// hold both vertices.
//
// In a directed graph, a source costs k sweeps and a row of n entries, unless it can be shown to
// have the row of others, as most do where the graph is well connected. So the index may be
// quadratic; one of over 2²⁹ entries is refused with an error that wraps [graphkit.ErrInvalid].
func BuildIndex[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], k int, opts ...flow.Option) (*Index[K], error) {
	f, err := flat.Shape(g)
	if err != nil {
		return nil, err
	}
	if k < 1 {
		return nil, fmt.Errorf("%w: the limit k must be 1 or more, not %d", graphkit.ErrInvalid, k)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	if oracle.Auto() {
		oracle.Ran(directName)
	}
	x := &Index[K]{index: g.Index, vertices: int32(f.Vertices)}
	simple, k := newGraph(f.Vertices, f.Tail, f.Head, f.Directed), min(k, f.Vertices)
	if f.Directed {
		x.table, err = buildRows(ctx, oracle, simple, k)
	} else {
		x.table, err = buildBags(ctx, oracle, simple, k)
	}
	if err != nil {
		return nil, err
	}
	x.Engines = oracle.Engines()
	return x, nil
}

// Value returns the connectivity from source to sink, which must differ, or k if that is less.
func (x *Index[K]) Value(source, sink K) (int, error) {
	if x == nil || x.table == nil {
		return 0, fmt.Errorf("%w: the index was not made by BuildIndex", graphkit.ErrInvalid)
	}
	s, t, err := findPair(x.index, source, sink)
	if err != nil {
		return 0, err
	}
	if max(s, t) >= x.vertices {
		return 0, fmt.Errorf("%w: %v or %v was added after the index was built", graphkit.ErrUnknownVertex, source, sink)
	}
	return x.table.value(s, t), nil
}
