package mincosttest

import (
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

func addArc(p *normal.MinCost, u, v int, capacity, cost int64) {
	if u != v {
		p.Tail, p.Head = append(p.Tail, int32(u)), append(p.Head, int32(v))
		p.Capacity, p.Cost = append(p.Capacity, capacity), append(p.Cost, cost)
	}
}

// addTrips adds supplies and demands, of up to most each, at random vertices.
func addTrips(rng *rand.Rand, p *normal.MinCost, trips int, most int64) {
	for range trips {
		amount := 1 + rng.Int64N(most)
		p.Supply[rng.IntN(len(p.Supply))] += amount
		p.Supply[rng.IntN(len(p.Supply))] -= amount
	}
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// anyCosts returns a source of costs that are not negative, of a kind that is itself drawn: all
// zero, much tied, spread out, as large as the limits allow, or of every magnitude, and
// with or without outliers.
func anyCosts(rng *rand.Rand, n int) func() int64 {
	limit := normal.WordLimits(n, 0).Cost
	most, spread := oneOf(rng, 0, 1, 5, 10000, 10000, limit, limit), oneOf(rng, 1, 1, 50)
	outliers := oneOf(rng, 0, 0, 0.1, 0.4)
	return func() int64 {
		if rng.Float64() < outliers {
			return limit
		}
		return rng.Int64N(most>>rng.IntN(spread) + 1)
	}
}

// Awkward returns a problem of n vertices and at most m arcs. Its kind is drawn too: tied or
// extreme numbers, tight cuts, long thin graphs, circulations, and supplies that cannot be met.
func Awkward(rng *rand.Rand, n, m int) *normal.MinCost {
	p := &normal.MinCost{Supply: make([]int64, n)}
	if n < 2 {
		return p
	}
	capacity := oneOf(rng, 1, 3, 1000, normal.MaxVolume/int64(4*m+8))
	cost := oneOf(rng, 0, 1, 5, 10000, normal.WordLimits(n, m).Cost)
	cheapest := oneOf(rng, 0, 0, -cost, -cost/8, cost)
	span := oneOf(rng, n, n, min(n, 4))
	loaded, tight := oneOf(rng, 0, 0.02, 0.3, 1), rng.IntN(2) == 0
	for range m {
		u := rng.IntN(n)
		v := (u + n + rng.IntN(span) - span/2) % n
		c := 1 + rng.Int64N(capacity)
		addArc(p, u, v, c, cheapest+rng.Int64N(cost-cheapest+1))
		if rng.Float64() < loaded {
			if !tight {
				c = rng.Int64N(c + 1)
			}
			p.Supply[u] += c
			p.Supply[v] -= c
		}
	}
	if rng.IntN(3) == 0 {
		addTrips(rng, p, 1, capacity)
	}
	return p
}

// FewTerminals returns a random graph of n vertices, few of which have a supply.
func FewTerminals(rng *rand.Rand, n int) *normal.MinCost {
	p := &normal.MinCost{Supply: make([]int64, n)}
	addTrips(rng, p, 1+rng.IntN(n/20+1), oneOf[int64](rng, 1, 10, 40))
	cost := anyCosts(rng, n)
	for range n * oneOf(rng, 2, 4, 8, 12) {
		addArc(p, rng.IntN(n), rng.IntN(n), 1+rng.Int64N(20), cost())
	}
	return p
}

// Mesh returns a grid with some streets missing, one-way or narrow, and supplies at two
// vertices or at most of them.
func Mesh(rng *rand.Rand, width, height int) *normal.MinCost {
	n := width * height
	p := &normal.MinCost{Supply: make([]int64, n)}
	addTrips(rng, p, oneOf(rng, 1, n, n), oneOf[int64](rng, 1, 100))
	cost, flaws, wide := anyCosts(rng, n), oneOf(rng, 0, 0, 0.02, 0.2), max(1, p.Volume())
	street := func(u, v int) {
		switch {
		case rng.Float64() >= flaws:
			addArc(p, u, v, wide, cost())
		case rng.IntN(2) == 0:
			addArc(p, u, v, 1+rng.Int64N(5), oneOf[int64](rng, 1, -1)*cost())
		}
	}
	for v := range n {
		if (v+1)%width != 0 {
			street(v, v+1)
			street(v+1, v)
		}
		if v+width < n {
			street(v, v+width)
			street(v+width, v)
		}
	}
	return p
}

// Circulation returns a random graph of n vertices with many negative cycles and no supply.
func Circulation(rng *rand.Rand, n int) *normal.MinCost {
	p := &normal.MinCost{Supply: make([]int64, n)}
	for range 8 * n {
		addArc(p, rng.IntN(n), rng.IntN(n), 1+rng.Int64N(1000), rng.Int64N(10000)-3000)
	}
	return p
}

// Transport returns a problem with an arc from each of some sources to each of as many sinks.
func Transport(rng *rand.Rand, side int) *normal.MinCost {
	p := &normal.MinCost{Supply: make([]int64, 2*side)}
	cost, capacity, most, sign := anyCosts(rng, 2*side), oneOf[int64](rng, 1, 3, 1000), oneOf[int64](rng, 1, 10, 200), oneOf[int64](rng, 1, -1)
	for u := range side {
		amount := 1 + rng.Int64N(most)
		p.Supply[u] += amount
		p.Supply[side+rng.IntN(side)] -= amount
		for v := range side {
			addArc(p, u, side+v, capacity, sign*cost())
		}
	}
	return p
}
