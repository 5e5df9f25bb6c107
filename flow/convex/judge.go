package convex

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/floating"
)

// A judge measures the duality gap of what the solvers offer, on the caller's own network, and
// keeps the best.
type judge struct {
	*start
	tolerance   float64
	best        Solution
	relativeGap float64 // of best

	rays      *rays
	crossings flat.Incidence // the residual entries, by the component that they leave
}

func newJudge(ctx context.Context, s *start, tolerance float64) (*judge, error) {
	j := &judge{start: s, tolerance: tolerance, relativeGap: math.Inf(1), rays: raysOf(s.Network)}
	if len(s.free) < len(s.arcs) {
		leaves := make([]int32, len(s.from))
		for i, v := range s.from {
			leaves[i] = s.component[v]
		}
		j.crossings = flat.Outgoing(s.components, leaves, s.to)
	}
	_, err := j.measure(ctx, s.flow, make([]float64, len(s.supply)))
	return j, err
}

func (j *judge) satisfied() bool { return j.relativeGap <= j.tolerance }

// offer returns the relative gap of a feasible flow. It changes the potentials as a proof needs.
func (j *judge) offer(ctx context.Context, flow, potential []float64) (float64, error) {
	relative, err := j.measure(ctx, flow, potential)
	if err == nil && math.IsInf(relative, 1) {
		// If the flow costs nothing, only a gap of zero will do, and equal potentials may give it.
		return j.measure(ctx, flow, make([]float64, len(potential)))
	}
	return relative, err
}

func (j *judge) measure(ctx context.Context, flow, potential []float64) (float64, error) {
	j.alignComponents(potential)
	if err := j.rays.respect(ctx, potential); err != nil {
		return 0, err
	}
	var value floating.Sum
	var gap, magnitude float64
	for e, f := range flow {
		if e&0xfff == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		a, from, to := &j.arcs[e], potential[j.tail[e]], potential[j.head[e]]
		cost, slope, _ := a.cost.at(f)
		value.Add(cost)
		magnitude += math.Abs(cost)
		gap += a.regret(f, cost, slope, from-to, 4*priceNoise(from, to, a.cost.linear))
	}
	relative := gap / magnitude
	switch {
	case gap == 0 && floating.Finite(magnitude), gap < 1e-270 && magnitude == 0:
		gap, relative = 0, 0
	case math.IsNaN(relative) || !floating.Finite(magnitude):
		gap, relative = math.Inf(1), math.Inf(1)
	}
	if relative < j.relativeGap || j.best.Flow == nil || !floating.Finite(j.best.Value) {
		j.relativeGap = relative
		j.best = Solution{Flow: append([]float64{}, flow...), Potential: slices.Clone(potential), Value: value.Total(), Gap: gap}
	}
	return relative, nil
}

// priceNoise is the rounding error in cost + from − to.
func priceNoise(from, to, cost float64) float64 {
	return epsilon * (math.Abs(from) + math.Abs(to) + math.Abs(cost))
}

// alignComponents lowers the potentials of whole components until no pinned arc would move.
func (j *judge) alignComponents(potential []float64) {
	if j.crossings.Start == nil {
		return
	}
	shift := make([]float64, j.components)
	for c := int32(j.components) - 1; c >= 0; c-- {
		for _, i := range j.crossings.Edge[j.crossings.Start[c]:j.crossings.Start[c+1]] {
			next := j.component[j.to[i]]
			if next == c {
				continue
			}
			e, direction := j.signed[i], 1.0
			if e < 0 {
				e, direction = ^e, -1
			}
			// The slope is taken a hair inside, since that of entropy is infinite at the bound.
			_, slope, _ := j.arcs[e].cost.at(j.flow[e] + direction*1e-300)
			if limit := potential[j.from[i]] + shift[c] + direction*slope - potential[j.to[i]]; floating.Finite(limit) {
				shift[next] = min(shift[next], limit)
			}
		}
	}
	for v, c := range j.component {
		potential[v] += shift[c]
	}
}
