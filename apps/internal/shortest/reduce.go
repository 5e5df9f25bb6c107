package shortest

// The paper's two reductions to min-cost flow, with each arc's length as its cost.

import (
	"context"
	"errors"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// treeByFlow sends one unit from the source to each vertex that it reaches. The cheapest flow runs
// along shortest paths, and its potentials are the distances, up to a constant. The paper's
// capacity of n is left to the oracle, which answers a negative cycle with the cycle.
func (g *Graph) treeByFlow(ctx context.Context, oracle *flow.Oracle, source int32) (Tree, Cycle, error) {
	g = g.withEdges()
	reached, _ := g.search(source, nil)
	place, first := make([]int, g.vertices()), make([]int32, g.vertices()) // in the network
	for i, v := range reached {
		place[v] = i
	}
	net := flow.NewNetwork(len(reached))
	net.Grow(len(g.arcs))
	origin := make([]int32, 0, len(g.arcs))
	for i, u := range reached {
		net.SetSupply(i, -1)
		first[u] = int32(len(origin))
		for _, a := range g.leaving(u) {
			net.AddArc(i, place[a.to], flow.Unlimited, g.length(a))
			origin = append(origin, a.code)
		}
	}
	net.SetSupply(0, int64(len(reached)-1))
	solution, err := oracle.MinCost(ctx, net)
	if err != nil {
		cycle, err := unbounded(err, func(arc int) int32 { return origin[arc] })
		return Tree{}, cycle, err
	}

	distance := filled[int64](g.vertices(), Unreached)
	for i, v := range reached {
		length := wide.Of(solution.Potential[i]).Minus(solution.Potential[0])
		if !isDistance(length) {
			return Tree{}, nil, errDistanceOverflow
		}
		distance[v] = length.Int64()
	}
	_, parent := g.search(source, func(position int32) bool {
		u, _ := Ends(g.edges, g.arcs[position].code)
		return solution.Flow[first[u]+position-g.start[u]] > 0
	})
	return Tree{distance, parent}, nil, nil
}

// potentialsByFlow finds the cheapest circulation with capacities of 1. If its cost is negative it
// holds a negative cycle. If not, no flow at all is as cheap, and the potentials prove that too.
func (g *Graph) potentialsByFlow(ctx context.Context, oracle *flow.Oracle) ([]int64, Cycle, error) {
	g = g.withEdges()
	solution, err := oracle.MinCost(ctx, g.circulation(1))
	if errors.Is(err, graphkit.ErrOverflow) {
		// The potentials are too large, but a cycle needs none.
		solution, err = oracle.MinCost(ctx, g.circulation(flow.Unlimited))
	}
	if err != nil {
		cycle, err := unbounded(err, func(arc int) int32 { return g.arcs[arc].code })
		return nil, cycle, err
	}
	if solution.Cost.Sign() == 0 {
		return solution.Potential, nil, nil
	}
	var used []int32
	for i, amount := range solution.Flow {
		if amount > 0 {
			used = append(used, g.arcs[i].code)
		}
	}
	return nil, g.negativeAmong(used), nil
}

func (g *Graph) circulation(capacity int64) *flow.Network {
	net := flow.NewNetwork(g.edges.Vertices)
	net.Grow(len(g.arcs))
	for u := range g.vertices() {
		for _, a := range g.leaving(u) {
			net.AddArc(int(u), int(a.to), capacity, g.length(a))
		}
	}
	return net
}

// unbounded returns the cycle that err holds, or else err.
func unbounded(err error, edgeOf func(arc int) int32) (Cycle, error) {
	proof, ok := errors.AsType[*flow.UnboundedError](err)
	if !ok {
		return nil, err
	}
	cycle := make(Cycle, len(proof.Arcs))
	for i, arc := range proof.Arcs {
		cycle[i] = edgeOf(arc)
	}
	return cycle, nil
}

// negativeAmong splits edges that enter each vertex as often as they leave it into simple cycles,
// and returns the most negative.
func (g *Graph) negativeAmong(edges []int32) Cycle {
	tail, head := make([]int32, len(edges)), make([]int32, len(edges))
	for i, edge := range edges {
		tail[i], head[i] = Ends(g.edges, edge)
	}
	var best Cycle
	var least wide.Int
	for cycle := range flat.Cycles(g.edges.Vertices, tail, head) {
		for j, i := range cycle {
			cycle[j] = edges[i]
		}
		if length := Length(g.edges, cycle); length.Less(least) {
			best, least = append(best[:0], cycle...), length
		}
	}
	return best
}

// Length returns the sum of the edges' weights.
func Length(edges *flat.Graph, walk []int32) (sum wide.Int) {
	for _, edge := range walk {
		sum = sum.Plus(edges.Weight[Number(edge)])
	}
	return sum
}
