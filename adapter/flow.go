package adapter

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// A Flow solves a [Network]. What the question does not ask about is left zero.
type Flow[K comparable, W graphkit.Weight] struct {
	// Amounts holds the flow on each edge. It is negative where it runs from To to From.
	Amounts []W
	// Sent is what goes from the source to the sink, and Side the source's side of a minimum cut,
	// which proves that no more can.
	Sent graphkit.Total[W]
	Side []K
	// Cost is the least cost, and Potential, by vertex, proves it as in [flow.Solution].
	Cost      graphkit.Total[W]
	Potential []W
	Engines   []string // those that ran

	graph *graphkit.Graph[K, W]
}

// Graph returns a new directed graph of all the vertices, and of the edges that carry flow. Each
// points the way of its flow, and weighs the amount.
func (f *Flow[K, W]) Graph() *graphkit.Graph[K, W] {
	g := graphkit.NewDirected[K, W]()
	if f.graph == nil {
		return g
	}
	for _, key := range f.graph.Vertices() {
		g.AddVertex(key)
	}
	for e, amount := range f.Amounts {
		if edge := f.graph.Edge(e); amount > 0 {
			g.AddEdge(edge.From, edge.To, amount)
		} else if amount < 0 {
			g.AddEdge(edge.To, edge.From, -amount)
		}
	}
	return g
}

// A NoOptimumError holds the proof of a [*flow.InfeasibleError] or a [*flow.UnboundedError], which
// it wraps, in the graph's terms.
type NoOptimumError[K comparable] struct {
	// Vertices is the set with more supply than can leave it, or else the walk with no limit.
	Vertices []K
	// Edges holds the edges of the walk, in order. It is nil if the problem is infeasible.
	Edges []int

	message string
	cause   error
}

func (e *NoOptimumError[K]) Error() string { return e.message }

// Unwrap returns package flow's error.
func (e *NoOptimumError[K]) Unwrap() error { return e.cause }

// MinCost is [flow.MinCost]. Where there is no optimum, the error is a [*NoOptimumError].
func (n *Network[K, W]) MinCost(ctx context.Context, opts ...flow.Option) (*Flow[K, W], error) {
	cheapest, err := flow.MinCost(ctx, n.net, opts...)
	if err != nil {
		return nil, n.explain(err)
	}
	return n.priced(n.flowOf(cheapest.Flow, cheapest.Engines), cheapest.Cost, cheapest.Potential), nil
}

// MaxFlow is [flow.MaxFlow]. Where there is no optimum, the error is a [*NoOptimumError].
func (n *Network[K, W]) MaxFlow(ctx context.Context, source, sink K, opts ...flow.Option) (*Flow[K, W], error) {
	s, t, err := n.terminals(source, sink)
	if err != nil {
		return nil, err
	}
	most, err := flow.MaxFlow(ctx, n.net, s, t, opts...)
	if err != nil {
		return nil, n.explain(err)
	}
	return n.maximum(most), nil
}

// CheapestMaxFlow is [flow.CheapestMaxFlow]. Where there is no optimum, the error is a
// [*NoOptimumError].
func (n *Network[K, W]) CheapestMaxFlow(ctx context.Context, source, sink K, opts ...flow.Option) (*Flow[K, W], error) {
	s, t, err := n.terminals(source, sink)
	if err != nil {
		return nil, err
	}
	best, err := flow.CheapestMaxFlow(ctx, n.net, s, t, opts...)
	if err != nil {
		return nil, n.explain(err)
	}
	return n.priced(n.maximum(&best.MaxFlowSolution), best.Cost, best.Potential), nil
}

func (n *Network[K, W]) terminals(source, sink K) (s, t int, err error) {
	switch {
	case n.graph == nil:
		return 0, 0, fmt.Errorf("%w: the network has no graph", graphkit.ErrInvalid)
	case source == sink:
		return 0, 0, fmt.Errorf("%w: %v is both the source and the sink", graphkit.ErrInvalid, source)
	}
	if s, err = n.graph.Index(source); err == nil {
		t, err = n.graph.Index(sink)
	}
	return s, t, err
}

func (n *Network[K, W]) flowOf(arcs []int64, engines []string) *Flow[K, W] {
	for e, back := range arcs[n.edges:] {
		arcs[e] -= back
	}
	return &Flow[K, W]{Amounts: fixed.Weights[W](n.amount, arcs[:n.edges:n.edges]), Engines: engines, graph: n.graph}
}

func (n *Network[K, W]) maximum(most *flow.MaxFlowSolution) *Flow[K, W] {
	f := n.flowOf(most.Flow, most.Engines)
	f.Sent, f.Side = fixed.Total[W](n.amount, most.Value, 0), n.keys(most.Side)
	f.Sent.Rounding = n.valueError
	return f
}

func (n *Network[K, W]) priced(f *Flow[K, W], cost *big.Int, potential []int64) *Flow[K, W] {
	f.Cost = fixed.Total[W](fixed.Scale{Exp: n.amount.Exp + n.price.Exp}, cost, 0)
	f.Cost.Rounding, f.Potential = n.costError, fixed.Weights[W](n.price, potential)
	return f
}

func (n *Network[K, W]) keys(marked []bool) []K {
	return flat.Keys(n.graph, append(marked, make([]bool, n.graph.NumVertices()-len(marked))...))
}

func (n *Network[K, W]) explain(err error) error {
	if blocked, ok := errors.AsType[*flow.InfeasibleError](err); ok {
		proof := &NoOptimumError[K]{Vertices: n.keys(blocked.Side), message: err.Error(), cause: err}
		var sum wide.Int
		for v := range n.net.NumVertices() {
			sum = sum.Plus(n.net.Supply(v))
		}
		if sum.Sign() != 0 { // package flow knows only the scaled sum
			proof.message = fmt.Sprintf("no feasible flow: the supplies sum to %v, not to 0", fixed.Total[W](n.amount, sum.Big(), 0).Value)
		}
		return proof
	}
	if endless, ok := errors.AsType[*flow.UnboundedError](err); ok {
		proof := &NoOptimumError[K]{message: err.Error(), cause: err}
		for _, v := range endless.Vertices {
			proof.Vertices = append(proof.Vertices, n.graph.Key(v))
		}
		for _, arc := range endless.Arcs {
			proof.Edges = append(proof.Edges, arc%n.edges)
		}
		return proof
	}
	return err
}
