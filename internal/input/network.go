package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

// A Network is the problem of the mincost or the maxflow command, in integers.
type Network struct {
	*flow.Network
	Terminals        []int // the source and the sink, or nil
	FlowExp, CostExp int   // flows are multiples of 10^FlowExp, and costs of 10^CostExp
	Limited          bool  // there are vertex limits
	// Rounding bounds how far the optimum moved because numbers were rounded.
	Rounding float64

	// An undirected edge with a cost is two arcs: e, and its reverse e + edges.
	edges   int
	doubled bool
	// The first error of a capacity that is 9223372036854775807 and not inf, and where they all are.
	literal                       error
	literalEdges, literalVertices []bool
}

// The columns of a flow problem, in the order in which they are scaled.
const (
	upperBounds = iota
	lowerBounds
	supplies
	vertexCapacities
)

// MaxFlow states a maximum flow problem, whose capacities are the weights.
func (g *Graph) MaxFlow(ctx context.Context, setting result.FlowSetting) (*Network, error) {
	if setting.Source == nil || setting.Supply.Names != nil || setting.VertexCost.Names != nil {
		return nil, errors.New("a maximum flow has a source and a sink, and no supplies or costs")
	}
	if err := g.Weight.CheckNonNegative("capacity"); err != nil {
		return nil, err
	}
	return g.network(ctx, setting, g.Weight, nil, nil)
}

// MinCost states a min-cost flow problem from a file that was read with [graphio.AsNetwork].
func (g *Graph) MinCost(ctx context.Context, setting result.FlowSetting) (net *Network, err error) {
	supply := g.Supply
	if setting.Supply.Names != nil {
		if supply, err = g.Column(ctx, "supply", setting.Supply, result.Int(0, 0)); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(g.Cost.CheckFinite("cost"), supply.CheckFinite("supply")); err != nil {
		return nil, err
	}
	return g.network(ctx, setting, g.Capacity, g.Cost, supply)
}

func (g *Graph) network(ctx context.Context, setting result.FlowSetting, upper, cost, supply *graphio.Column) (*Network, error) {
	net := &Network{Network: flow.NewNetwork(len(g.Names)), edges: len(g.Tail), doubled: !g.Directed && cost != nil}
	var err error
	if net.Terminals, err = g.terminals(setting); err != nil {
		return nil, err
	}
	var through, toll *graphio.Column
	if net.Limited = setting.VertexCapacity.Names != nil || setting.VertexCost.Names != nil; net.Limited {
		if through, err = g.Column(ctx, "vertex capacity", setting.VertexCapacity, result.Inf); err != nil {
			return nil, err
		}
		if toll, err = g.Column(ctx, "vertex cost", setting.VertexCost, result.Int(0, 0)); err != nil {
			return nil, err
		}
		if err := cmp.Or(through.CheckNonNegative("capacity"), toll.CheckFinite("cost")); err != nil {
			return nil, err
		}
	}
	amounts, err := graphio.Scale(upper, g.Lower, supply, through)
	if err != nil {
		return nil, err
	}
	prices, err := graphio.Scale(cost, toll)
	if err != nil {
		return nil, err
	}
	net.FlowExp, net.CostExp = -amounts.Places, -prices.Places
	if err := net.addArcs(g, upper, amounts, prices.Values[0]); err != nil {
		return nil, err
	}
	for v, x := range amounts.Values[supplies] {
		net.SetSupply(v, x)
	}
	for v, x := range amounts.Values[vertexCapacities] {
		if prices.Values[1][v] < 0 && !g.Directed {
			return nil, fmt.Errorf("vertex %q has a negative cost in an undirected graph, where flow could go to and fro for profit; give --directed, and list each edge both ways", g.Names[v])
		}
		net.SetVertexLimit(v, x, prices.Values[1][v])
		if x == flow.Unlimited && !through.Infinite(v) {
			net.markLiteral(&net.literalVertices, through, v)
		}
	}
	net.bound(amounts.Rounding, prices.Rounding, cost != nil)
	return net, nil
}

func (g *Graph) terminals(setting result.FlowSetting) ([]int, error) {
	if setting.Source == nil && setting.Sink == nil {
		return nil, nil
	}
	if setting.Source == nil || setting.Sink == nil {
		return nil, errors.New("a source needs a sink, and a sink a source")
	}
	source, sourceErr := g.Find(*setting.Source)
	sink, sinkErr := g.Find(*setting.Sink)
	if err := cmp.Or(sourceErr, sinkErr); err != nil {
		return nil, err
	}
	if source == sink {
		return nil, fmt.Errorf("%q is both the source and the sink", *setting.Source)
	}
	return []int{source, sink}, nil
}

func (net *Network) addArcs(g *Graph, upper *graphio.Column, amounts graphio.Scaled, costs []int64) error {
	if net.Grow(net.edges); net.doubled {
		net.Grow(2 * net.edges)
	}
	for e, most := range amounts.Values[upperBounds] {
		a := flow.Arc{From: int(g.Tail[e]), To: int(g.Head[e]), Upper: most}
		if g.Lower != nil {
			a.Lower = amounts.Values[lowerBounds][e]
		}
		if costs != nil {
			a.Cost = costs[e]
		}
		switch {
		case a.Upper < 0 && a.Lower == 0:
			return upper.ErrorAt(e, "negative capacity", "make it 0 or more")
		case a.Lower > a.Upper:
			return g.Lower.ErrorAt(e, "the lower bound is above the capacity "+upper.Text(e), "correct one of them")
		case a.Lower == flow.Unlimited || a.Upper <= -flow.Unlimited:
			return g.Lower.ErrorAt(e, "the edge must carry an unlimited flow", "give it a smaller bound")
		case a.Lower != 0 && !g.Directed:
			return g.Lower.ErrorAt(e, "an undirected edge has a lower bound", "give --directed")
		case a.Cost < 0 && !g.Directed:
			return g.Cost.ErrorAt(e, "an undirected edge has a negative cost, so flow could go to and fro for profit", "give --directed, and list each edge both ways")
		case a.Upper == flow.Unlimited && !upper.Infinite(e):
			net.markLiteral(&net.literalEdges, upper, e)
		case a.Lower <= -flow.Unlimited && !g.Lower.Infinite(e):
			net.markLiteral(&net.literalEdges, g.Lower, e)
		}
		if !g.Directed && !net.doubled {
			a.Lower = -a.Upper
		}
		net.Add(a)
	}
	if net.doubled {
		for e := range net.edges {
			a := net.Arc(e)
			net.AddArc(a.To, a.From, a.Upper, a.Cost)
		}
	}
	return nil
}

func (net *Network) markLiteral(marks *[]bool, c *graphio.Column, i int) {
	if *marks == nil {
		*marks = make([]bool, c.Len())
	}
	if (*marks)[i] = true; net.literal == nil {
		net.literal = literalError(c, i)
	}
}

// bound sets Rounding from how far one amount and one price were moved. A unit more of a bound or
// a supply changes a maximum flow by at most a unit, and a cost by at most that of the dearest
// simple path. Some optimal flow puts no more on an arc than all finite amounts together.
func (net *Network) bound(amount, price float64, priced bool) {
	if amount == 0 && price == 0 {
		return
	}
	entries := 2 * float64(net.NumArcs()+net.NumVertices())
	if net.Rounding = amount * entries; !priced {
		return
	}
	var finite, unlimited, costs, dearest float64
	add := func(size, cost float64) {
		if size >= flow.Unlimited {
			unlimited++
		} else {
			finite += size
		}
		costs, dearest = costs+math.Abs(cost), max(dearest, math.Abs(cost))
	}
	for e := range net.NumArcs() {
		a := net.Arc(e)
		add(math.Abs(float64(a.Lower)), 0)
		add(math.Abs(float64(a.Upper)), float64(a.Cost))
	}
	for v := range net.NumVertices() {
		add(math.Abs(float64(net.Supply(v))), 0)
		if capacity, toll := net.VertexLimit(v); net.Limited {
			add(float64(capacity), float64(toll))
		}
	}
	path := min(costs, 2*float64(net.NumVertices())*dearest) * math.Pow10(net.CostExp)
	carried := (1+unlimited)*finite*math.Pow10(net.FlowExp) + amount*entries
	net.Rounding = 2*amount*entries*path + price*carried
}

// Edge returns the edge of the file that an arc stands for.
func (net *Network) Edge(arc int) int { return arc % net.edges }

// EdgeFlows turns flows by arc into flows by edge, in place.
func (net *Network) EdgeFlows(flows []int64) []int64 {
	for e, back := range flows[net.edges:] {
		flows[e] -= back
	}
	if flows == nil {
		return []int64{}
	}
	return flows[:net.edges]
}

// ArcFlows is the reverse of [Network.EdgeFlows].
func (net *Network) ArcFlows(flows []int64) ([]int64, error) {
	if len(flows) != net.edges {
		return nil, fmt.Errorf("there are %d flows for %d edges", len(flows), net.edges)
	}
	if !net.doubled {
		return flows, nil
	}
	both := make([]int64, 2*net.edges)
	for e, x := range flows {
		if x >= 0 {
			both[e] = x
		} else {
			both[net.edges+e] = -x
		}
	}
	return both, nil
}

// ArcFrom returns the arc that stands for edge e when it is walked from vertex v.
func (net *Network) ArcFrom(e, v int) (int, error) {
	if e < 0 || e >= net.edges {
		return 0, fmt.Errorf("there is no edge %d", e)
	}
	if net.doubled && net.Arc(e).From != v {
		return e + net.edges, nil
	}
	return e, nil
}

// CheckUnlimited returns an error if a walk with no limit for the library has one in the file.
func (net *Network) CheckUnlimited(walk *flow.UnboundedError) error {
	if net.literalEdges != nil && slices.ContainsFunc(walk.Arcs, func(arc int) bool { return net.literalEdges[net.Edge(arc)] }) ||
		net.literalVertices != nil && slices.ContainsFunc(walk.Vertices, func(v int) bool { return net.literalVertices[v] }) {
		return net.literal
	}
	return nil
}
