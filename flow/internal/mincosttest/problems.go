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

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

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
		extra := 1 + rng.Int64N(capacity)
		p.Supply[rng.IntN(n)] += extra
		p.Supply[rng.IntN(n)] -= extra
	}
	return p
}
