package isotonic

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/flat"
)

// byDual is the paper's reduction. Each edge costs the rise in value along it for each unit of flow,
// and a hub is joined to each vertex at the conjugate of its loss. The potentials of the cheapest
// circulation are the misses of the best fit.
func (pr *problem) byDual(ctx context.Context, oracle *flow.Oracle, opts []flow.Option) (*answer, error) {
	// Values and weights are put in units that make the largest flows about 1.
	var unit, heaviest float64
	for v, top := range pr.lift(slices.Clone(pr.y)) {
		unit, heaviest = max(unit, (top-pr.y[v])/2), max(heaviest, pr.weight[v])
	}
	if unit == 0 {
		unit = 1
	}
	hub := pr.Vertices
	net := convex.NewNetwork(hub + 1)
	net.Grow(len(pr.Tail) + hub)
	for e, u := range pr.Tail {
		net.AddArc(int(u), int(pr.Head[e]), convex.Linear((pr.y[pr.Head[e]]-pr.y[u])/unit))
	}
	for v, w := range pr.weight {
		if w > 0 {
			net.Add(pr.spoke(v, w/heaviest, (pr.most-pr.least)/unit))
		}
	}

	var best *answer
	for _, tolerance := range []float64{oracle.Tolerance() / 10, oracle.Tolerance() / 1e4} {
		solution, err := convex.Solve(ctx, net, append(slices.Clip(opts), flow.WithTolerance(tolerance))...)
		_, short := errors.AsType[*convex.ToleranceError](err)
		if err != nil && !short {
			return nil, err
		}
		oracle.Ran(solution.Engines...)
		fit, flows := make([]float64, hub), solution.Flow[:len(pr.Tail):len(pr.Tail)]
		for v := range fit {
			fit[v] = pr.clamp(pr.y[v] - unit*(solution.Potential[v]-solution.Potential[hub]))
		}
		pooled := pr.pool(pr.lift(fit), flows, unit)
		for e, f := range flows {
			if f != 0 {
				flows[e] = f * heaviest * math.Pow(unit, pr.p-1)
			}
		}
		for _, fit := range [][]float64{pooled, fit} {
			if a := pr.measure(fit, flows); best == nil || a.gap < best.gap/2 {
				best = a
			}
		}
		if short || best.within(oracle.Tolerance()) {
			break
		}
	}
	return best, nil
}

// spoke returns the arc from the hub to v, whose cost is the conjugate of weight·|miss|^p. No miss is
// larger than span.
func (pr *problem) spoke(v int, weight, span float64) convex.Arc {
	p := pr.p
	arc := convex.Arc{From: pr.Vertices, To: v, Lower: math.Inf(-1), Upper: math.Inf(1)}
	if p < 1.5 { // the conjugate is steep, and a bound keeps its first values finite
		arc.Upper = p * weight * math.Pow(2*span+2, p-1)
		arc.Lower = -arc.Upper
	}
	if p == 1 {
		return arc
	}
	q := p / (p - 1)
	if factor := (p - 1) * weight * math.Pow(p*weight, -q); factor < 1e100 {
		arc.Cost = convex.Power(factor, q)
		return arc
	}
	arc.Cost = convex.Custom(func(d float64) (value, slope, curvature float64) {
		if d == 0 {
			return 0, 0, 0
		}
		slope = math.Copysign(math.Pow(math.Abs(d)/(p*weight), q-1), d)
		return slope * d / q, slope, (q - 1) * slope / d
	})
	return arc
}

// pool rounds a fit: vertices that an edge with flow joins get their best common level.
func (pr *problem) pool(fit, flows []float64, unit float64) []float64 {
	edges := flat.BothWays(pr.Vertices, pr.Tail, pr.Head)
	pooled, pulls, seen := slices.Clone(fit), make([]float64, len(fit)), make([]bool, len(fit))
	var block []int32
	for first := range int32(len(fit)) {
		if seen[first] {
			continue
		}
		block, seen[first] = append(block[:0], first), true
		for i := 0; i < len(block); i++ {
			u := block[i]
			for j := edges.Start[u]; j < edges.Start[u+1]; j++ {
				if v, e := edges.To[j], edges.Edge[j]; !seen[v] && flows[max(e, ^e)] > math.Abs(fit[u]-fit[v])/unit {
					block, seen[v] = append(block, v), true
				}
			}
		}
		if slices.ContainsFunc(block, func(v int32) bool { return pr.weight[v] > 0 }) {
			level := pr.level(block, pr.least, pr.most, pulls)
			for _, v := range block {
				pooled[v] = level
			}
		}
	}
	return pr.lift(pooled)
}
