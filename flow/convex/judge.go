package convex

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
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

	// A ray is a way to send unlimited flow along an arc at a finite cost a unit. Potentials that
	// rise along it by more than that cost prove nothing.
	rays      flat.Incidence
	rayArc    []int32 // signed
	rayCost   []float64
	crossings flat.Incidence // the residual entries, by the component that they leave
}

func newJudge(ctx context.Context, s *start, tolerance float64) (*judge, error) {
	j := &judge{start: s, tolerance: tolerance, relativeGap: math.Inf(1)}
	var from, to []int32
	for e := range int32(len(s.arcs)) {
		a := &s.arcs[e]
		if !floating.Finite(a.upper) {
			if cost := a.cost.farSlope(1); floating.Finite(cost) {
				from, to, j.rayArc, j.rayCost = append(from, s.tail[e]), append(to, s.head[e]), append(j.rayArc, e), append(j.rayCost, cost)
			}
		}
		if !floating.Finite(a.lower) {
			if cost := a.cost.farSlope(-1); floating.Finite(cost) {
				from, to, j.rayArc, j.rayCost = append(from, s.head[e]), append(to, s.tail[e]), append(j.rayArc, ^e), append(j.rayCost, cost)
			}
		}
	}
	j.rays = flat.Outgoing(len(s.supply), from, to)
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
	if err := j.respectRays(ctx, potential); err != nil {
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

// respectRays lowers potentials until none rises along a ray by more than its cost, by Bellman and
// Ford's method. If rays form a negative cycle, it returns an [*UnboundedError].
func (j *judge) respectRays(ctx context.Context, potential []float64) error {
	if len(j.rayArc) == 0 {
		return nil
	}
	n := len(potential)
	queue, queued := make([]int32, n), slices.Repeat([]bool{true}, n)
	parent := slices.Repeat([]int32{lowstretch.None}, n) // the signed arc that last lowered a vertex
	for v := range queue {
		queue[v] = int32(v)
	}
	for front, waiting, scans := 0, n, 1; waiting > 0; scans++ {
		u := queue[front]
		front, waiting, queued[u] = (front+1)%n, waiting-1, false
		for i := j.rays.Start[u]; i < j.rays.Start[u+1]; i++ {
			v, ray := j.rays.To[i], j.rays.Edge[i]
			if limit := potential[u] + j.rayCost[ray]; potential[v]-limit > priceNoise(potential[u], potential[v], 0) {
				potential[v], parent[v] = limit, j.rayArc[ray]
				if !queued[v] {
					queue[(front+waiting)%n], queued[v] = v, true
					waiting++
				}
			}
		}
		if scans%(2*n) == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if cycle := j.cycleOf(parent); cycle != nil {
				return j.unlessRounding(cycle)
			}
		}
	}
	return nil
}

// cycleOf returns the signed arcs of a cycle among the parents, if there is one.
func (j *judge) cycleOf(parent []int32) []int32 {
	g := lowstretch.Graph{Tail: j.tail, Head: j.head}
	seenFrom := make([]int32, len(parent))
	for first := range int32(len(parent)) {
		v := first
		for seenFrom[v] == 0 && parent[v] != lowstretch.None {
			seenFrom[v] = first + 1
			v, _ = g.Ends(parent[v])
		}
		if seenFrom[v] != first+1 {
			continue
		}
		var cycle []int32
		for u := v; len(cycle) == 0 || u != v; u, _ = g.Ends(parent[u]) {
			cycle = append(cycle, parent[u])
		}
		slices.Reverse(cycle)
		return cycle
	}
	return nil
}

// unlessRounding returns a cycle of rays as a proof, or nil if its cost is zero up to rounding.
func (j *judge) unlessRounding(cycle []int32) error {
	g := lowstretch.Graph{Tail: j.tail, Head: j.head}
	proof, size := &UnboundedError{}, 0.0
	var cost floating.Sum
	for _, signed := range cycle {
		e := lowstretch.Unsigned(signed)
		slope := j.arcs[e].cost.farSlope(math.Copysign(1, float64(signed)))
		cost.Add(slope)
		size += math.Abs(slope)
		from, _ := g.Ends(signed)
		proof.Arcs, proof.Vertices = append(proof.Arcs, int(e)), append(proof.Vertices, int(from))
	}
	if cost.Total() >= -epsilon*size {
		return nil
	}
	proof.Vertices = append(proof.Vertices, proof.Vertices[0])
	return proof
}
