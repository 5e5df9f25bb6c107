package cutmatching

// This file is the matching player: it routes a bisection, or finds the cut that blocks it.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

const (
	maxSupply = 1 << 50 // bounds the total of one flow, which floats then hold exactly
	headroom  = 1.1     // the first congestion tried, over the least that the best cut allows
)

// unitFor returns the units of flow that stand for one unit of mass: a power of two that gives
// the lightest vertex, and the lightest edge at that congestion, `resolution` units or more.
func (g *game) unitFor(resolution, congestion float64) float64 {
	wanted := resolution / min(slices.Min(g.Mass), congestion*slices.Min(g.Weight))
	return math.Exp2(min(math.Ceil(math.Log2(wanted)), math.Floor(math.Log2(maxSupply/g.total))))
}

// bisect makes the first half of an order, by mass, supply its mass and the second half demand
// it. The vertex in the middle makes up the difference.
func (g *game) bisect(order []int32, unit float64) []int64 {
	supply := make([]int64, len(order))
	var before, after int64
	for v, mass := range g.Mass {
		supply[v] = -int64(unit * mass)
		after -= supply[v]
	}
	for _, v := range order {
		own := -supply[v]
		if after -= own; before+own >= after {
			supply[v] = after - before
			break
		}
		supply[v], before = own, before+own
	}
	return supply
}

func negate(supply []int64) {
	for v := range supply {
		supply[v] = -supply[v]
	}
}

// route asks the oracle to ship the supplies over edges of `scale` times their weight. It returns
// the flow on each edge, or else the side of a cut that blocks it.
func (g *game) route(ctx context.Context, supply []int64, scale float64) (flows []int64, blocked []bool, err error) {
	n, m := len(supply), len(g.Tail)
	total := int64(0)
	for _, s := range supply {
		total += max(s, 0)
	}
	net := flow.NewNetwork(n + 2)
	net.Grow(m + n)
	for e, w := range g.Weight {
		u, v, capacity := int(g.Tail[e]), int(g.Head[e]), int64(min(math.Ceil(scale*w), float64(total)))
		if scale*w < 0.5 {
			capacity = 0 // one unit would congest it too much
		}
		if g.Directed {
			net.AddArc(u, v, capacity, 0)
		} else {
			net.AddEdge(u, v, capacity)
		}
	}
	for v, s := range supply {
		if s > 0 {
			net.AddArc(n, v, s, 0)
		} else if s < 0 {
			net.AddArc(v, n+1, -s, 0)
		}
	}
	most, err := g.oracle.MaxFlow(ctx, net, n, n+1)
	if err != nil {
		return nil, nil, err
	}
	if most.Value.Int64() < total {
		return nil, most.Side[:n], nil
	}
	return most.Flow[:m:m], nil, nil
}

// match routes the supplies, and in a directed graph routes them back, and adds the flows to the
// witness. Each cut that blocks them is offered, and the congestion rises to what that cut needs.
// In a hurry, a cut below phi ends it.
func (g *game) match(ctx context.Context, supply []int64, unit float64) error {
	for congestion, back := headroom/g.best.Sparsity, false; !g.interrupted(); {
		amounts, blocked, err := g.route(ctx, supply, unit*congestion)
		if err != nil {
			return err
		}
		if blocked != nil {
			g.offer(blocked)
			congestion = max(1.25*congestion, headroom/g.best.Sparsity)
			continue
		}
		clear(supply) // the demands may have been more than enough
		for e, x := range amounts {
			supply[g.Tail[e]] += x
			supply[g.Head[e]] -= x
		}
		if err := g.embed(ctx, Flow{amounts, -math.Ilogb(unit)}, slices.Clone(supply)); err != nil || back || !g.Directed {
			return err
		}
		negate(supply)
		back = true
	}
	return nil
}

// attachLight handles masses that span more digits than a flow has. Vertices that weigh less than
// a unit take no part in the rounds; each is matched once to heavier ones, in a finer unit.
func (g *game) attachLight(ctx context.Context) error {
	for coarse := g.unit; ; {
		light := 0.0
		for _, mass := range g.Mass {
			if coarse*mass < 1 {
				light += mass
			}
		}
		if light == 0 {
			return nil
		}
		fine, supply := math.Exp2(math.Floor(math.Log2(maxSupply/light))), make([]int64, len(g.Mass))
		for v, mass := range g.Mass {
			if supply[v] = int64(min(fine*mass, maxSupply)); coarse*mass >= 1 {
				supply[v] = -supply[v]
			}
		}
		if err := g.match(ctx, supply, fine); err != nil {
			return err
		}
		coarse = fine
	}
}
