package mincut

import (
	"context"
	"errors"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Cut is a minimum cut with what vouches for it.
type Cut[K comparable, W graphkit.Weight] struct {
	graphkit.Cut[K, W]
	// Flow proves a cut from [Between] least: it is a flow of the same value, by edge, negative
	// against an undirected edge's order. It is nil for other cuts, and where the flow on an
	// unlimited edge is infinite or beyond 64 bits.
	Flow []W
	// ErrorChance bounds the chance, over the seed, that a lighter cut exists.
	ErrorChance float64
}

// Between returns a least cut whose side holds source and not sink, and of those the one with the
// smallest side. It costs one maximum flow.
func Between[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], source, sink K, opts ...flow.Option) (*Cut[K, W], error) {
	f, err := flat.Capacities(g)
	if err != nil {
		return nil, err
	}
	pair, err := distinct(g, []K{source, sink})
	if err != nil {
		return nil, err
	}
	if len(pair) < 2 {
		return nil, fmt.Errorf("%w: %v is both the source and the sink", graphkit.ErrInvalid, source)
	}
	oracle, net := flow.NewOracle(opts...), flow.NewNetwork(f.Vertices)
	net.Grow(len(f.Tail))
	for e, capacity := range f.Weight {
		if f.Directed {
			net.AddArc(int(f.Tail[e]), int(f.Head[e]), capacity, 0)
		} else {
			net.AddEdge(int(f.Tail[e]), int(f.Head[e]), capacity)
		}
	}
	most, err := oracle.MaxFlow(ctx, net, int(pair[0]), int(pair[1]))
	if _, infinite := errors.AsType[*flow.UnboundedError](err); infinite || errors.Is(err, graphkit.ErrOverflow) {
		// There is no flow to show, but there is a cut.
		cuts, err := cutgraph.MinCuts(ctx, oracle, []cutgraph.Query{{Graph: cutgraph.Of(f), Sources: pair[:1], Sinks: pair[1:]}})
		if err != nil {
			return nil, err
		}
		return describe(g, f, cuts[0].Side, oracle), nil
	}
	if err != nil {
		return nil, err
	}
	cut := describe(g, f, most.Side, oracle)
	cut.Flow = fixed.Weights[W](f.Scale, most.Flow)
	return cut, nil
}

// Global returns a least cut of a graph with two vertices or more. In an undirected graph, its
// side is the one with fewer vertices.
//
// Under [flow.Auto], an undirected graph is first contracted by Nagamochi, Ono and Ibaraki's rule.
// Then each vertex in turn sends a small flow to those before it, which on most graphs takes
// near-linear time in all. Where it does not, Hao and Orlin's algorithm takes over, which has the
// time bound of one push-relabel flow.
//
// On a named engine an undirected graph is solved as by [Steiner]. A directed one is solved by the
// reduction of Cen, Li, Nanongkai, Panigrahi, Quanrud and Saranurak (2021), which packs
// arborescences and spends O(log n) flows on each of a few. In place of their constants, the
// packing's measured congestion decides when enough has been done, and if that point does not
// come within a budget, one flow for each vertex settles the matter.
func Global[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Cut[K, W], error) {
	f, err := flat.Capacities(g)
	if err != nil {
		return nil, err
	}
	if f.Vertices < 2 {
		return nil, fmt.Errorf("%w: a cut needs two vertices, and the graph has %d", graphkit.ErrInvalid, f.Vertices)
	}
	return part(ctx, g, f, cutgraph.Identity(f.Vertices), opts)
}

// Steiner returns a least cut with a terminal on each side. There must be two different terminals
// or more; repeats are ignored. In an undirected graph, its side is the one with fewer vertices.
//
// Under [flow.Auto], each terminal in turn sends a small flow to those before it. On a named engine
// an undirected graph takes O(log² k) flows for k terminals, by Li and Panigrahi's isolating cuts
// of random samples. Where that would be more than k flows, ordered cuts answer with certainty
// instead. A directed graph takes k flows, unless all its vertices are terminals.
func Steiner[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], terminals []K, opts ...flow.Option) (*Cut[K, W], error) {
	f, err := flat.Capacities(g)
	if err != nil {
		return nil, err
	}
	numbers, err := distinct(g, terminals)
	if err != nil {
		return nil, err
	}
	if len(numbers) < 2 {
		return nil, fmt.Errorf("%w: a cut needs two different terminals, not %d", graphkit.ErrInvalid, len(numbers))
	}
	return part(ctx, g, f, numbers, opts)
}

// part returns a least cut that parts two or more terminals, whose list it may reorder.
func part[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], f *flat.Graph, terminals []int32, opts []flow.Option) (*Cut[K, W], error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := newSearch(flow.NewOracle(opts...), cutgraph.Of(f), terminals[0])
	if err := s.run(ctx, terminals); err != nil {
		return nil, err
	}
	if !f.Directed && 2*count(s.best.Side) > f.Vertices {
		complement(s.best.Side)
	}
	cut := describe(g, f, s.best.Side, s.oracle)
	if s.best.Value.Sign() > 0 {
		cut.ErrorChance = s.risk
	}
	return cut, nil
}

func describe[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], f *flat.Graph, side []bool, oracle *flow.Oracle) *Cut[K, W] {
	edges, value := cutgraph.Of(f).Leaving(side)
	return &Cut[K, W]{Cut: graphkit.Cut[K, W]{Total: fixed.Total[W](f.Scale, cutgraph.Big(value), len(f.Tail)),
		Side: flat.Keys(g, side), Edges: edges, Engines: oracle.Engines()}}
}

// distinct returns the numbers of some keys, each once.
func distinct[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], keys []K) (numbers []int32, err error) {
	seen := make([]bool, g.NumVertices())
	for _, key := range keys {
		v, err := g.Index(key)
		if err != nil {
			return nil, err
		}
		if !seen[v] {
			seen[v], numbers = true, append(numbers, int32(v))
		}
	}
	return numbers, nil
}
