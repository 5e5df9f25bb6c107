package transport

// A full table has far more routes than a plan uses. Pricing solves the problem on a few routes for
// each source and target, adds those that the potentials then show to be too cheap, and repeats until
// there are none. A smaller problem of the same kind gives the first potentials.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

const (
	firstPicks  = 32 // routes for each source and target, at first
	laterPicks  = 24
	sampleShare = 3 // one vertex in this many is in the sample
)

func (in *integral) price(ctx context.Context) ([]route, *flow.Solution, error) {
	in.oracle.Ran("pricing")
	chosen := make([]bool, len(in.cost))
	var routes []route
	add := func(r route) {
		if !chosen[r.index] {
			chosen[r.index], routes = true, append(routes, r)
		}
	}
	in.northWest(add)
	potential, err := in.guess(ctx)
	if err != nil {
		return nil, nil, err
	}
	in.pick(potential, firstPicks, add)
	for {
		solution, err := in.oracle.MinCost(ctx, in.network(routes))
		if err != nil {
			return nil, nil, err
		}
		for v, x := range solution.Potential {
			potential[v] = float64(x - solution.Potential[0])
		}
		before := len(routes)
		if !in.pick(potential, laterPicks, add) || len(routes) == before {
			return routes[:before], solution, nil
		}
	}
}

// guess returns rough potentials, in whole units: those of a sample drawn in proportion to the masses,
// extended to the rest as far as the costs allow.
func (in *integral) guess(ctx context.Context) ([]float64, error) {
	size := max(1, min(in.sources, in.targets)/sampleShare)
	rows, columns := sample(in.mass[:in.sources], size), sample(in.mass[in.sources:], size)
	small := &problem{sources: size, targets: size, mass: slices.Repeat([]float64{1}, 2*size), cost: make([]float64, 0, size*size), largest: in.largest}
	for _, i := range rows {
		for _, j := range columns {
			small.cost = append(small.cost, in.cost[i*in.targets+j])
		}
	}
	coarse := &integral{problem: small, oracle: in.oracle, costs: in.costs}
	coarse.wholeMasses()
	_, solution, err := coarse.cheapest(ctx)
	if err != nil {
		return nil, err
	}
	potential := slices.Repeat([]float64{math.Inf(1)}, len(in.mass))
	targets := potential[in.sources:]
	for i := range in.sources {
		row, own := in.cost[i*in.targets:][:len(targets)], math.Inf(-1)
		for k, j := range columns {
			if x := float64(solution.Potential[size+k]-solution.Potential[0]) - row[j]*in.costs.scale; x > own {
				own = x
			}
		}
		for j, cost := range row {
			if x := own + cost*in.costs.scale; x < targets[j] {
				targets[j] = x
			}
		}
		potential[i] = own
	}
	return potential, nil
}

// sample returns the vertices at evenly spaced shares of the total mass.
func sample(mass []float64, size int) []int {
	picks, stride := make([]int, size), total(mass)/float64(size)
	v, passed := 0, mass[0]
	for k := range picks {
		for ; passed < (float64(k)+0.5)*stride && v+1 < len(mass); passed += mass[v] {
			v++
		}
		picks[k] = v
	}
	return picks
}

// northWest adds the routes of one feasible plan.
func (in *integral) northWest(add func(route)) {
	left := slices.Clone(in.amount)
	for i, j := 0, 0; i < in.sources && j < in.targets; {
		add(in.route(i, j))
		sent := min(left[i], left[in.sources+j])
		left[i], left[in.sources+j] = left[i]-sent, left[in.sources+j]-sent
		if left[i] == 0 && i+1 < in.sources {
			i++
		} else {
			j++
		}
	}
}

type candidate struct {
	reduced float64
	other   int32
}

// keep puts a candidate in its place among the best, and returns the worst that is kept.
func keep(best []candidate, c candidate) float64 {
	i := len(best) - 1
	for ; i > 0 && best[i-1].reduced > c.reduced; i-- {
		best[i] = best[i-1]
	}
	best[i] = c
	return best[len(best)-1].reduced
}

// pick adds the routes of least reduced cost at each source and target. It reports whether any
// reduced cost is negative.
func (in *integral) pick(potential []float64, count int, add func(route)) (negative bool) {
	best := slices.Repeat([]candidate{{math.Inf(1), -1}}, count*len(in.mass))
	bars := slices.Repeat([]float64{math.Inf(1)}, in.targets)
	targets, scale, zero := potential[in.sources:][:len(bars)], in.costs.scale, 0.0
	if in.costs.decimal {
		zero = -0.5
	}
	for i := range in.sources {
		own, bar := potential[i], math.Inf(1)
		for j, cost := range in.cost[i*in.targets:][:len(bars)] {
			reduced := cost*scale + (own - targets[j])
			if reduced < bar {
				bar = keep(best[i*count:][:count], candidate{reduced, int32(j)})
			}
			if reduced < bars[j] {
				bars[j] = keep(best[(in.sources+j)*count:][:count], candidate{reduced, int32(i)})
			}
		}
		negative = negative || best[i*count].reduced < zero
	}
	for k, c := range best {
		if v := k / count; c.other >= 0 && v < in.sources {
			add(in.route(v, int(c.other)))
		} else if c.other >= 0 {
			add(in.route(int(c.other), v-in.sources))
		}
	}
	return negative
}
