package matching

import (
	"context"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/wide"
)

// solveByFlow is the paper's reduction: a source feeds each left vertex up to its demand, the
// edges run from left to right, and each right vertex drains to a sink up to its demand. For any
// size, the source is also the sink, and the flow a circulation.
func (p *problem) solveByFlow(ctx context.Context, oracle *flow.Oracle) (*solution, error) {
	first := [2]int{0, p.count(left)}
	net := flow.NewNetwork(p.count(left) + p.count(right))
	source := net.AddVertex()
	sink := source
	if p.size != AnySize {
		sink = net.AddVertex()
	}
	net.Grow(len(p.edge) + net.NumVertices())
	for e, u := range p.end[left] {
		cost := int64(0)
		if p.cost != nil {
			cost = p.cost[e]
		}
		net.AddArc(int(u), first[right]+int(p.end[right][e]), p.capacityOf(e), cost)
	}
	for u, demand := range p.demand[left] {
		net.AddArc(source, u, demand, 0)
	}
	for v, demand := range p.demand[right] {
		net.AddArc(first[right]+v, sink, demand, 0)
	}

	if p.size != AnySize {
		most, err := oracle.MaxFlow(ctx, net, source, sink)
		if err != nil {
			return nil, err
		}
		s := newSolution(most.Flow[:len(p.edge)])
		if p.cost == nil || p.size == Perfect && s.size < p.wanted {
			return s, nil
		}
		net.SetSupply(source, s.size)
		net.SetSupply(sink, -s.size)
	}
	cheapest, err := oracle.MinCost(ctx, net)
	if err != nil {
		return nil, err
	}
	// Only an unused vertex can lie beyond its terminal, and moving it there breaks no condition.
	s, height := newSolution(cheapest.Flow[:len(p.edge)]), cheapest.Potential
	for u := range p.count(left) {
		s.potential[left] = append(s.potential[left], wide.Of(height[sink]).Minus(max(height[u], height[source])))
	}
	for v := range p.count(right) {
		s.potential[right] = append(s.potential[right], wide.Of(min(height[first[right]+v], height[sink])).Minus(height[sink]))
	}
	return s, nil
}

func newSolution(units []int64) *solution {
	s := &solution{units: units}
	for _, x := range units {
		s.size += x
	}
	return s
}
