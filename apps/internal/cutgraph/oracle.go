package cutgraph

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// batchArcs is the size at which a batch that keeps every thread busy is handed over.
const batchArcs = 1 << 18

// A Query asks for a minimum cut between two disjoint sets, neither of them empty.
type Query struct {
	Graph          *Graph
	Sources, Sinks []int32
}

// A Cut is a set of vertices and the capacity that leaves it.
type Cut struct {
	Side  []bool
	Value wide.Int
}

// MinCuts answers independent queries, handing them to the oracle in batches. Each cut is the
// smallest source side among the minimum cuts, or the sources alone if all cuts are infinite.
func MinCuts(ctx context.Context, oracle *flow.Oracle, queries []Query) ([]Cut, error) {
	cuts := make([]Cut, len(queries))
	var batch []Query
	var waiting []int
	arcs := 0
	for i, q := range queries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cuts[i].Side = q.Graph.Mark(q.Sources)
		if len(q.Sources)+len(q.Sinks) == q.Graph.Vertices || q.endless() { // there is no choice to make
			_, cuts[i].Value = q.Graph.Leaving(cuts[i].Side)
		} else {
			batch, waiting = append(batch, q), append(waiting, i)
			arcs += len(q.Graph.Tail)
		}
		if i+1 < len(queries) && (arcs < batchArcs || len(batch)%oracle.Threads() != 0) {
			continue
		}
		solutions, err := solve(ctx, oracle, batch)
		if err != nil {
			return nil, err
		}
		for j, solution := range solutions {
			for _, v := range queries[waiting[j]].Sources {
				solution.Side[v] = true
			}
			cuts[waiting[j]] = Cut{solution.Side, Wide(solution.Value)}
		}
		batch, waiting, arcs = batch[:0], waiting[:0], 0
	}
	return cuts, nil
}

// solve returns a maximum flow for each query. If the flow on an unlimited edge would pass 64 bits,
// it tries again with more copies of those edges.
func solve(ctx context.Context, oracle *flow.Oracle, batch []Query) ([]*flow.MaxFlowSolution, error) {
	for copies := 1; ; copies *= 2 {
		networks, helps := make([]flow.MaxFlowQuery, len(batch)), false
		for i, q := range batch {
			networks[i], helps = q.network(copies), helps || copies < len(q.Graph.Tail)
		}
		solutions, err := oracle.MaxFlows(ctx, networks)
		if !helps || !errors.Is(err, graphkit.ErrOverflow) {
			return solutions, err
		}
	}
}

// Wide converts a number from 0 to 2¹²⁶.
func Wide(x *big.Int) wide.Int {
	if x.IsInt64() {
		return wide.Of(x.Int64())
	}
	low := new(big.Int).And(x, big.NewInt(math.MaxInt64))
	return wide.Of(new(big.Int).Rsh(x, 63).Int64()).Lsh(63).Plus(low.Int64())
}

// endless reports whether unlimited edges lead from a source to a sink.
func (q Query) endless() bool {
	g := q.Graph
	if !slices.Contains(g.Weight, graphkit.Unlimited) {
		return false
	}
	reached := g.Mark(q.Sources)
	flat.BothWays(g.Vertices, g.Tail, g.Head).Reach(reached, func(e, _ int32) bool {
		return (e >= 0 || !g.Directed) && g.Weight[max(e, ^e)] == graphkit.Unlimited
	})
	return slices.ContainsFunc(q.Sinks, func(v int32) bool { return reached[v] })
}

// network moves the edges of all sources to the first source, and likewise for the sinks.
func (q Query) network(copies int) flow.MaxFlowQuery {
	g := q.Graph
	name := Identity(g.Vertices)
	for _, set := range [2][]int32{q.Sources, q.Sinks} {
		for _, v := range set {
			name[v] = set[0]
		}
	}
	net := flow.NewNetwork(g.Vertices)
	net.Grow(len(g.Tail))
	for e, capacity := range g.Weight {
		arc := flow.Arc{From: int(name[g.Tail[e]]), To: int(name[g.Head[e]]), Upper: capacity}
		if arc.From == arc.To || capacity == 0 {
			continue
		}
		if !g.Directed {
			arc.Lower = -capacity
		}
		net.Add(arc)
		for k := 1; k < copies && capacity == graphkit.Unlimited; k++ {
			net.Add(arc)
		}
	}
	return flow.MaxFlowQuery{Network: net, Source: int(q.Sources[0]), Sink: int(q.Sinks[0])}
}
