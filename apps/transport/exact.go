package transport

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/wide"
)

// A ruler turns floats into integers and back. It reads decimals exactly, and otherwise rounds down.
type ruler struct {
	decimal bool
	places  int     // of the decimals
	scale   float64 // integers a unit
	limit   float64 // larger numbers are cut down to this
}

func (r ruler) whole(x float64) int64 {
	if x = min(x, r.limit) * r.scale; r.decimal {
		return int64(math.Round(x))
	}
	return int64(math.Floor(x))
}

// newRuler returns one whose integers, for numbers up to limit, take at most `width` bits.
func newRuler(xs []float64, limit float64, width int) ruler {
	r := ruler{decimal: true, scale: 1, limit: limit}
	fits := func() bool { return limit*r.scale < math.Ldexp(1, width) && r.places <= 22 }
	for i := 0; i < len(xs) && fits(); {
		if x := xs[i]; x > limit || math.Round(x*r.scale)/r.scale == x {
			i++
		} else {
			r.places, r.scale = r.places+1, r.scale*10
		}
	}
	if fits() {
		return r
	}
	_, exponent := math.Frexp(limit)
	return ruler{scale: math.Ldexp(1, min(width-exponent, 1000)), limit: limit}
}

// An integral problem is what the oracle sees.
type integral struct {
	*problem
	oracle       *flow.Oracle
	costs, units ruler
	amount       []int64 // each mass, over common
	common       int64
}

// wholeMasses sets the amounts, whose two totals are equal.
func (in *integral) wholeMasses() {
	held := total(in.mass[:in.sources])
	in.units = newRuler(in.mass, held*(1+imbalanceAllowed), 51)
	in.amount, in.common = make([]int64, len(in.mass)), 0
	var excess int64
	for v, mass := range in.mass {
		if in.amount[v] = int64(math.Round(mass * in.units.scale)); v < in.sources {
			excess += in.amount[v]
		} else {
			excess -= in.amount[v]
		}
	}
	if targets := in.amount[in.sources:]; excess != 0 {
		targets[slices.Index(targets, slices.Max(targets))] += excess
	}
	for _, x := range in.amount {
		for x != 0 {
			in.common, x = x, in.common%x
		}
	}
	in.common = max(in.common, 1)
	for v := range in.amount {
		in.amount[v] /= in.common
	}
}

func (pr *problem) exact(ctx context.Context, oracle *flow.Oracle) (*plan, error) {
	in := &integral{problem: pr, oracle: oracle}
	in.wholeMasses()
	var best *plan
	for limit := pr.largest; ; {
		in.costs = newRuler(pr.cost, limit, min(50, 58-bits.Len(uint(len(pr.mass)))))
		routes, solution, err := in.cheapest(ctx)
		if err != nil {
			return nil, err
		}
		p := in.read(routes, solution)
		if best == nil || p.relativeGap < best.relativeGap {
			best = p
		}
		if best.relativeGap <= min(oracle.Tolerance(), 1e-11) {
			return best, nil
		}
		// A few vast costs that no plan needs take digits from the rest. Cut them down and go again.
		needed := -min(0, slices.Min(pr.cost))
		for _, r := range p.routes {
			needed = max(needed, 4*float64(len(pr.mass))*math.Abs(pr.cost[r.index]))
		}
		if needed > limit/16 {
			return best, nil
		}
		limit = needed
	}
}

// cheapest returns an optimal flow on some routes, whose potentials hold for all.
func (in *integral) cheapest(ctx context.Context) ([]route, *flow.Solution, error) {
	if in.oracle.Auto() && in.listed == nil && len(in.cost) > 2*firstPicks*len(in.mass) {
		return in.price(ctx)
	}
	routes := in.routes()
	solution, err := in.oracle.MinCost(ctx, in.network(routes))
	proof, ok := errors.AsType[*flow.InfeasibleError](err)
	if !ok {
		return routes, solution, err
	}
	if !in.units.decimal {
		if proof.Side, err = in.forgiveRounding(ctx, routes); err != nil {
			return nil, nil, err
		}
	}
	if proof.Side == nil {
		solution, err = in.oracle.MinCost(ctx, in.network(routes))
		return routes, solution, err
	}
	// A route that leaves the side has room for all of its source's mass or its target's, so the side
	// stays overfull without that source, or with that target.
	side := blocked(proof.Side)
	for _, r := range routes {
		if side[r.from] && !side[r.to] && in.amount[r.from] <= in.amount[r.to] {
			side[r.from] = false
		} else if side[r.from] {
			side[r.to] = true
		}
	}
	return nil, nil, side
}

// network gives each route one unit more room than it can use, so that none is ever full.
func (in *integral) network(routes []route) *flow.Network {
	net := flow.NewNetwork(len(in.amount))
	net.Grow(len(routes))
	for _, r := range routes {
		net.AddArc(int(r.from), int(r.to), min(in.amount[r.from], in.amount[r.to])+1, in.costs.whole(in.cost[r.index]))
	}
	for v, amount := range in.amount {
		if v >= in.sources {
			amount = -amount
		}
		net.SetSupply(v, amount)
	}
	return net
}

// forgiveRounding cuts the amounts down to what can be shipped, if only rounding stands in the way.
// Otherwise it returns an overfull side.
func (in *integral) forgiveRounding(ctx context.Context, routes []route) ([]bool, error) {
	net := in.network(routes)
	source, sink := net.AddVertex(), net.AddVertex()
	var held int64
	for v, amount := range in.amount {
		if net.SetSupply(v, 0); v < in.sources {
			held += amount
			net.AddArc(source, v, amount, 0)
		} else {
			net.AddArc(v, sink, amount, 0)
		}
	}
	most, err := in.oracle.MaxFlow(ctx, net, source, sink)
	if err != nil {
		return nil, err
	}
	if float64(held-most.Value.Int64()) > 1e-12*float64(held)+float64(len(in.amount))/float64(in.common) {
		return most.Side[:len(in.amount)], nil
	}
	copy(in.amount, most.Flow[len(routes):])
	return nil, nil
}

func (in *integral) read(routes []route, solution *flow.Solution) *plan {
	p := &plan{potential: make([]float64, len(in.mass))}
	var exact wide.Sum
	var magnitude float64
	var level int64
	for k, r := range routes {
		if solution.Flow[k] == 0 {
			continue
		}
		amount, cost := solution.Flow[k]*in.common, in.cost[r.index]
		mass, whole := float64(amount)/in.units.scale, in.costs.whole(cost)
		p.routes, p.mass, level = append(p.routes, r), append(p.mass, mass), solution.Potential[r.from]
		p.value += mass * cost
		p.gap += mass * (cost - float64(whole)/in.costs.scale)
		magnitude += mass * math.Abs(cost)
		exact.AddProduct(amount, whole)
	}
	if p.gap > 0 {
		p.relativeGap = p.gap / magnitude
	} else if in.costs.decimal && in.units.decimal {
		p.value, _ = fixed.Scale{Exp: -in.costs.places - in.units.places}.Rat(exact.Big()).Float64()
	}
	for v, x := range solution.Potential {
		p.potential[v] = float64(x-level) / in.costs.scale
	}
	return p
}
