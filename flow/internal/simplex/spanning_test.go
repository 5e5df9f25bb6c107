package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/mincosttest"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

func addArc(p *normal.MinCost, u, v int, capacity, cost int64) {
	p.Tail, p.Head = append(p.Tail, int32(u)), append(p.Head, int32(v))
	p.Capacity, p.Cost = append(p.Capacity, capacity), append(p.Cost, cost)
}

// withTerminals moves the supplies to one new vertex and the demands to another.
func withTerminals(p *normal.MinCost) *normal.MinCost {
	n, volume := len(p.Supply), p.Volume()
	for v, b := range p.Supply {
		if p.Supply[v] = 0; b > 0 {
			addArc(p, n, v, b, 0)
		} else if b < 0 {
			addArc(p, v, n+1, -b, 0)
		}
	}
	p.Supply = append(p.Supply, volume, -volume)
	return p
}

const ribbonSize = 20000

// ribbon returns a long grid of shuffled vertices. For each vertex v, a unit goes from from(v) to to(v).
func ribbon(width int, twoWay bool, from, to func(v int) int) *normal.MinCost {
	const n = ribbonSize
	rng := rand.New(rand.NewPCG(8, 1))
	p, name := &normal.MinCost{Supply: make([]int64, n)}, rng.Perm(n)
	street := func(u, v int) {
		if addArc(p, name[u], name[v], int64(n-1), 1+rng.Int64N(100)); twoWay {
			addArc(p, name[v], name[u], int64(n/4), 1+rng.Int64N(100))
		}
	}
	for v := range n {
		if (v+1)%width != 0 {
			street(v, v+1)
		}
		if v+width < n {
			street(v, v+width)
		}
		p.Supply[name[from(v)]]++
		p.Supply[name[to(v)]]--
	}
	return p
}

func TestLongGraphsTakeLinearWork(t *testing.T) {
	const n = ribbonSize
	itself, opposite := func(v int) int { return v }, func(v int) int { return max(v, n-1-v) }
	for name, p := range map[string]*normal.MinCost{
		"path from one source":       ribbon(1, false, func(int) int { return 0 }, itself),
		"path to one sink":           ribbon(1, false, itself, func(int) int { return n - 1 }),
		"path from end to end":       ribbon(1, true, itself, opposite),
		"ladder from end to end":     ribbon(2, true, itself, opposite),
		"path between two terminals": withTerminals(ribbon(1, true, itself, opposite)),
	} {
		quanta := 0
		answer, err := Metered(meter.New(t.Context(), func() error { quanta++; return nil }), p, normal.Settings{Threads: 1})
		if err == nil {
			err = mincosttest.Check(p, answer)
		}
		if work := quanta * meter.Quantum / len(p.Tail); err != nil || answer.Blocked != nil || work > 5*firstTry {
			t.Errorf("%s: work of %d for each arc, error %v", name, work, err)
		}
	}
}

func TestRestartsAreSound(t *testing.T) {
	rng, restarts := rand.New(rand.NewPCG(9, 1)), 0
	const rounds = 1200
	for i := range rounds {
		n := 2 + rng.IntN(120)
		p := mincosttest.Mesh(rng, 1+rng.IntN(2), n)
		if i%2 == 0 {
			p = mincosttest.Awkward(rng, n, rng.IntN(3*n))
		}
		if i%3 == 0 {
			p = withTerminals(p)
			limit := normal.WordLimits(len(p.Supply), 0).Cost
			for a, c := range p.Cost {
				p.Cost[a] = max(-limit, min(limit, c))
			}
		}
		w := newWorkingSet(p, meter.New(t.Context(), nil))
		if err := w.solveOrRestart(rng.Int64N(3)); err != nil {
			t.Fatal(err)
		}
		checkTree(t, &w.solver)
		if err := mincosttest.Check(p, w.answer()); err != nil {
			t.Fatalf("problem %d: %v", i, err)
		}
		restarts += w.restarts
	}
	if restarts < rounds/4 {
		t.Errorf("only %d of %d problems started again", restarts, rounds)
	}
}
