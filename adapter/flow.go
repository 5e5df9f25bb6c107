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

// A Solution is a flow in a [Network], with its proof. What the call does not ask is left zero.
type Solution[K comparable, W graphkit.Weight] struct {
	// Flow holds the flow on each edge. It is negative where it runs from To to From.
	Flow []W
	// Sent is what goes from the source to the sink, and Side the source's side of a minimum cut,
	// which proves that no more can.
	Sent graphkit.Total[W]
	Side []K
	// Cost is the least cost, and Potential proves it as in [flow.Solution].
	Cost      graphkit.Total[W]
	Potential map[K]W
	Engines   []string // those that ran

	graph *graphkit.Graph[K, W]
}

// Graph returns a new directed graph of all the vertices, and of the edges that carry flow. Each
// points the way of its flow, and weighs the amount.
func (s *Solution[K, W]) Graph() *graphkit.Graph[K, W] {
	g := graphkit.NewDirected[K, W]()
	if s.graph == nil {
		return g
	}
	for _, key := range s.graph.Vertices() {
		g.AddVertex(key)
	}
	for e, amount := range s.Flow {
		if edge := s.graph.Edge(e); amount > 0 {
			g.AddEdge(edge.From, edge.To, amount)
		} else if amount < 0 {
			g.AddEdge(edge.To, edge.From, -amount)
		}
	}
	return g
}

// An InfeasibleError is a [*flow.InfeasibleError] in the graph's terms.
type InfeasibleError[K comparable] struct {
	// Side is a set with more supply than can leave it. If the supplies do not sum to zero, it is
	// every vertex.
	Side    []K
	Engines []string // those that ran

	imbalance string // the sum of the supplies, unless it is zero
}

func (e *InfeasibleError[K]) Error() string {
	if e.imbalance != "" {
		return fmt.Sprintf("no feasible flow: the supplies sum to %s, not to 0", e.imbalance)
	}
	return fmt.Sprintf("no feasible flow: more must leave a set of %d vertices than can", len(e.Side))
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError[K]) Unwrap() error { return graphkit.ErrInfeasible }

// An UnboundedError is a [*flow.UnboundedError] in the graph's terms. It holds a walk with no limit
// on its flow: a cycle of negative cost, or a path from the source to the sink.
type UnboundedError[K comparable] struct {
	Vertices []K      // a cycle ends where it starts
	Edges    []int    // Edges[i] leads from Vertices[i] to Vertices[i+1]
	Engines  []string // those that ran
}

func (e *UnboundedError[K]) Error() string {
	if n := len(e.Vertices); n > 0 && e.Vertices[0] != e.Vertices[n-1] {
		return fmt.Sprintf("unbounded flow: a path of %d unlimited edges joins %v to %v", len(e.Edges), e.Vertices[0], e.Vertices[n-1])
	}
	return fmt.Sprintf("unbounded cost: a cycle of %d unlimited edges has negative cost", len(e.Edges))
}

// Unwrap returns [graphkit.ErrUnbounded].
func (e *UnboundedError[K]) Unwrap() error { return graphkit.ErrUnbounded }

// MinCost is [flow.MinCost]. Where there is no optimum, the error is an [*InfeasibleError] or an
// [*UnboundedError].
func (n *Network[K, W]) MinCost(ctx context.Context, opts ...flow.Option) (*Solution[K, W], error) {
	cheapest, err := flow.MinCost(ctx, n.net, opts...)
	if err != nil {
		return nil, n.explain(err)
	}
	return n.priced(n.flowOf(cheapest.Flow, cheapest.Engines), cheapest.Cost, cheapest.Potential), nil
}

// MaxFlow is [flow.MaxFlow]. It fails as [Network.MinCost] does.
func (n *Network[K, W]) MaxFlow(ctx context.Context, source, sink K, opts ...flow.Option) (*Solution[K, W], error) {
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

// CheapestMaxFlow is [flow.CheapestMaxFlow]. It fails as [Network.MinCost] does.
func (n *Network[K, W]) CheapestMaxFlow(ctx context.Context, source, sink K, opts ...flow.Option) (*Solution[K, W], error) {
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

func (n *Network[K, W]) flowOf(arcs []int64, engines []string) *Solution[K, W] {
	for e, back := range arcs[n.edges:] {
		arcs[e] -= back
	}
	return &Solution[K, W]{Flow: fixed.Weights[W](n.amount, arcs[:n.edges:n.edges]), Engines: engines, graph: n.graph}
}

func (n *Network[K, W]) maximum(most *flow.MaxFlowSolution) *Solution[K, W] {
	f := n.flowOf(most.Flow, most.Engines)
	f.Sent, f.Side = fixed.Total[W](n.amount, most.Value, 0), n.keys(most.Side)
	f.Sent.Rounding = n.valueError
	return f
}

func (n *Network[K, W]) priced(f *Solution[K, W], cost *big.Int, potential []int64) *Solution[K, W] {
	f.Cost = fixed.Total[W](fixed.Scale{Exp: n.amount.Exp + n.price.Exp}, cost, 0)
	f.Cost.Rounding, f.Potential = n.costError, make(map[K]W, len(potential))
	for v, x := range potential {
		f.Potential[n.graph.Key(v)] = fixed.Weight[W](n.price, x)
	}
	return f
}

func (n *Network[K, W]) keys(marked []bool) []K {
	return flat.Keys(n.graph, append(marked, make([]bool, n.graph.NumVertices()-len(marked))...))
}

func (n *Network[K, W]) explain(err error) error {
	if blocked, ok := errors.AsType[*flow.InfeasibleError](err); ok {
		proof := &InfeasibleError[K]{Side: n.keys(blocked.Side), Engines: blocked.Engines}
		var sum wide.Int
		for v := range n.net.NumVertices() {
			sum = sum.Plus(n.net.Supply(v))
		}
		if sum.Sign() != 0 { // package flow knows only the scaled sum
			proof.imbalance = fmt.Sprint(fixed.Total[W](n.amount, sum.Big(), 0).Value)
		}
		return proof
	}
	if endless, ok := errors.AsType[*flow.UnboundedError](err); ok {
		proof := &UnboundedError[K]{Engines: endless.Engines}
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
