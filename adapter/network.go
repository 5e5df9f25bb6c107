// Package adapter poses flow problems in the keys and the weights of a [graphkit.Graph].
//
// Its subpackages convert the graphs of other libraries: dbgraph those of
// github.com/dominikbraun/graph, and gonumgraph those of gonum. Each gives a Graph for the packages
// under apps/, or a [Network] for package flow:
//
//	net, err := dbgraph.NetworkFromAttributes[float64](pipes, adapter.Attributes{Capacity: "litres"})
//	most, err := net.MaxFlow(ctx, "Reservoir", "Town")
//	used, err := dbgraph.To(most.Graph())
package adapter

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
)

// Numbers holds what a flow problem has beside its capacities. A nil list is all zero.
type Numbers[W graphkit.Weight] struct {
	Lower, Cost []W // by edge
	Supply      []W // by vertex: what must flow out of it, less what flows in
}

// Attributes names the attributes that hold a flow problem's numbers. With no name, capacities are
// unlimited and the other numbers zero. Every edge must have a named Capacity or Cost. Lower and
// Supply are zero where they are missing, but a name that occurs nowhere is an error.
type Attributes struct{ Capacity, Lower, Cost, Supply string }

// A Network is a flow problem in a graph's own keys and weights. It is safe for concurrent use
// while nothing is being added to the graph, and does not see what is added later.
type Network[K comparable, W graphkit.Weight] struct {
	graph         *graphkit.Graph[K, W]
	net           *flow.Network
	edges         int  // arc e is edge e; an undirected edge with a cost has the reverse arc e + edges
	doubled       bool // there are such arcs
	amount, price fixed.Scale
	// The most by which rounding moves a maximum flow and a least cost.
	valueError, costError float64
}

// NewNetwork returns the flow problem whose capacities are g's weights.
//
// An undirected edge carries flow either way at the same cost, which must not be negative, and has
// no lower bound. Floats are read as decimals, as [graphkit.Weight] describes. Float supplies that
// miss a sum of zero only by their last digits, such as three thirds against 1, are balanced at the
// largest.
func NewNetwork[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], numbers Numbers[W]) (*Network[K, W], error) {
	if g == nil {
		return nil, fmt.Errorf("%w: the graph is nil", graphkit.ErrInvalid)
	}
	if err := check(g, numbers); err != nil {
		return nil, err
	}
	_, tail, head, all := g.Arrays()
	m := len(tail)
	if numbers.Lower != nil || numbers.Supply != nil {
		all = slices.Concat(all, numbers.Lower, numbers.Supply)
	}
	n := &Network[K, W]{graph: g, net: flow.NewNetwork(g.NumVertices()), edges: m, doubled: !g.Directed() && numbers.Cost != nil}
	amounts, amount, err := fixed.Ints(all, "amount")
	if err != nil {
		return nil, err
	}
	costs, price, err := fixed.Ints(numbers.Cost, "the cost of edge")
	if err != nil {
		return nil, err
	}
	n.amount, n.price = amount, price

	lower, supply := amounts[m:m+len(numbers.Lower)], amounts[m+len(numbers.Lower):]
	n.net.Grow(m)
	for e, u := range tail {
		arc := flow.Arc{From: int(u), To: int(head[e]), Upper: amounts[e], Lower: at(lower, e), Cost: at(costs, e)}
		if !g.Directed() && !n.doubled {
			arc.Lower = -arc.Upper
		}
		n.net.Add(arc)
	}
	for e := 0; n.doubled && e < m; e++ {
		n.net.AddArc(int(head[e]), int(tail[e]), amounts[e], costs[e])
	}
	n.valueError = amount.Error * float64(len(amounts)+len(lower))
	if _, isFloat := any(W(0)).(float64); isFloat {
		n.valueError += math.Abs(fixed.Weight[float64](amount, balance(supply, amount)))
	}
	for v, x := range supply {
		n.net.SetSupply(v, x)
	}
	n.boundCostError(all, numbers.Cost)
	return n, nil
}

func at[W graphkit.Weight](numbers []W, i int) W {
	if len(numbers) == 0 {
		return 0
	}
	return numbers[i]
}

func finite[W graphkit.Weight](x W) bool {
	return math.Abs(float64(x)) <= math.MaxFloat64 && x != fixed.Weight[W](fixed.Scale{}, graphkit.Unlimited)
}

func check[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], numbers Numbers[W]) error {
	fits := func(list []W, size int) bool { return list == nil || len(list) == size }
	if !fits(numbers.Lower, g.NumEdges()) || !fits(numbers.Cost, g.NumEdges()) || !fits(numbers.Supply, g.NumVertices()) {
		return fmt.Errorf("%w: %d lower bounds and %d costs for %d edges, and %d supplies for %d vertices", graphkit.ErrInvalid,
			len(numbers.Lower), len(numbers.Cost), g.NumEdges(), len(numbers.Supply), g.NumVertices())
	}
	for v, x := range numbers.Supply {
		if !finite(x) {
			return fmt.Errorf("%w: the supply of %v is %v; it must be finite", graphkit.ErrInvalid, g.Key(v), x)
		}
	}
	for e, edge := range g.Edges() {
		var fault string
		switch lower, cost := at(numbers.Lower, e), at(numbers.Cost, e); {
		case !finite(lower) || !finite(cost):
			fault = fmt.Sprintf("has the lower bound %v and the cost %v; both must be finite", lower, cost)
		case edge.Weight < lower || math.IsNaN(float64(edge.Weight)):
			fault = fmt.Sprintf("has the capacity %v; it must be at least %v", edge.Weight, lower)
		case !g.Directed() && (lower != 0 || cost < 0):
			fault = "is undirected, so it can have no lower bound and no negative cost"
		default:
			continue
		}
		return fmt.Errorf("%w: the edge from %v to %v %s", graphkit.ErrInvalid, edge.From, edge.To, fault)
	}
	return nil
}

// balance takes the sum of float supplies off the largest and returns it, if it is no more than
// their last digits can explain.
func balance(supply []int64, scale fixed.Scale) (moved int64) {
	var sum, size int64 // package fixed keeps them from overflowing
	largest := 0
	for v, x := range supply {
		if sum, size = sum+x, size+max(x, -x); max(x, -x) > max(supply[largest], -supply[largest]) {
			largest = v
		}
	}
	const trustedBits = 46 // of a float's 53, after the sums and quotients that made the supplies
	slack := size >> trustedBits
	if scale.Error > 0 {
		slack += int64(len(supply))
	}
	if sum == 0 || max(sum, -sum) > slack {
		return 0
	}
	supply[largest] -= sum
	return sum
}

// boundCostError adds up two effects. A rounded amount moves that much flow along one path or
// cycle, and as much again where it changes a maximum flow. A rounded cost is paid on an edge's
// flow, which in some optimum is at most the sum of all finite amounts.
func (n *Network[K, W]) boundCostError(amounts, costs []W) {
	if n.valueError == 0 && n.price.Error == 0 {
		return
	}
	var most float64
	for i, x := range amounts {
		if finite(x) {
			most += math.Abs(float64(x))
		}
		if i >= n.edges {
			most += math.Abs(float64(x)) // a lower bound is also a supply
		}
	}
	for e, cost := range costs {
		limit := most
		if n.net.Arc(e).Lower >= 0 {
			limit = min(most, float64(amounts[e]))
		}
		n.costError += 2*n.valueError*math.Abs(float64(cost)) + n.price.Error*limit
	}
}

// Graph returns the network's graph, whose weights are the capacities. Results name vertices and
// edges by their numbers in it.
func (n *Network[K, W]) Graph() *graphkit.Graph[K, W] { return n.graph }
