package almostlinear

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

var cases = flag.Int("cases", 750, "how many random networks each property test solves")

// check verifies an answer's certificate from first principles.
func check(p *normal.MinCost, a *normal.MinCostAnswer) error {
	if a.Blocked != nil {
		surplus := int64(0)
		for v, s := range p.Supply {
			if a.Blocked[v] {
				surplus += s
			}
		}
		for e, c := range p.Capacity {
			if a.Blocked[p.Tail[e]] && !a.Blocked[p.Head[e]] {
				surplus -= c
			}
		}
		if surplus <= 0 {
			return errors.New("the blocked set can send its supply")
		}
		return nil
	}
	excess := append([]int64(nil), p.Supply...)
	for e, c := range p.Capacity {
		f, reduced := a.Flow[e], p.Cost[e]+a.Potential[p.Tail[e]]-a.Potential[p.Head[e]]
		if f < 0 || f > c || f < c && reduced < 0 || f > 0 && reduced > 0 {
			return fmt.Errorf("arc %d: flow %d of %d at reduced cost %d", e, f, c, reduced)
		}
		excess[p.Tail[e]] -= f
		excess[p.Head[e]] += f
	}
	for v, x := range excess {
		if x != 0 {
			return fmt.Errorf("vertex %d keeps %d", v, x)
		}
	}
	return nil
}

// awkward draws a network from a mixture of degenerate shapes and of numbers up to the limits.
func awkward(rng *rand.Rand, vertices int) *normal.MinCost {
	n := 2 + rng.IntN(vertices)
	m := rng.IntN(n * (1 + rng.IntN(6)))
	limits := Limits(n, m)
	drawer := func(limit int64) func() int64 {
		return []func() int64{
			func() int64 { return 1 },
			func() int64 { return 1 + rng.Int64N(3) },
			func() int64 { return 1 + rng.Int64N(1000) },
			func() int64 { return 1 + rng.Int64N(limit) },
			func() int64 { return limit - rng.Int64N(3) },
			func() int64 { return 1 + rng.Int64N(limit)>>rng.IntN(40) },
			func() int64 { return []int64{1, 2, limit}[rng.IntN(3)] },
		}[rng.IntN(7)]
	}
	capacity, size := drawer(limits.Capacity), drawer(limits.Cost)
	shape, signs, fill := rng.IntN(4), rng.IntN(5), rng.IntN(4)
	p := &normal.MinCost{Supply: make([]int64, n)}
	for e := range m {
		u, v := rng.IntN(n), rng.IntN(n)
		switch shape {
		case 1: // long and thin
			v = (u + n + rng.IntN(5) - 2) % n
		case 2: // acyclic
			u, v = min(u, v), max(u, v)
		}
		if u == v {
			continue
		}
		c, cost := capacity(), size()
		switch {
		case signs == 0 && e == 0: // a maximum flow
			cost = -1
		case signs == 0, signs == 1 && rng.IntN(2) == 0:
			cost = 0
		case signs == 2 && rng.IntN(2) == 0:
			cost = -cost
		}
		f := []int64{0, rng.Int64N(c + 1), c * rng.Int64N(2), c * (rng.Int64N(10) / 9)}[fill]
		p.Tail, p.Head = append(p.Tail, int32(u)), append(p.Head, int32(v))
		p.Capacity, p.Cost = append(p.Capacity, c), append(p.Cost, cost)
		p.Supply[u] += f
		p.Supply[v] -= f
	}
	if rng.IntN(3) == 0 { // often just infeasible
		p.Supply[rng.IntN(n)]++
		p.Supply[rng.IntN(n)]--
	}
	return p
}

func TestAwkwardNetworks(t *testing.T) {
	for depth := range 4 {
		t.Run(fmt.Sprint("depth ", depth), func(t *testing.T) {
			infeasible, worst := 0, 0.0
			for seed := range uint64(*cases) {
				rng := rand.New(rand.NewPCG(seed, uint64(depth)))
				vertices := 25
				if seed%25 == 0 {
					vertices = 300
				}
				p, tally := awkward(rng, vertices), &normal.Tally{}
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
				answer, err := MinCost(ctx, p, normal.Settings{Seed: seed, ChainDepth: depth, Tally: tally})
				cancel()
				if err == nil {
					err = check(p, answer)
				}
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				if answer.Blocked != nil {
					infeasible++
				}
				counters, _ := tally.Snapshot()
				if worst = max(worst, counters["rounds"]); counters["rounds"] > 1000 {
					t.Errorf("seed %d: crawled for %v rounds", seed, counters["rounds"])
				}
			}
			if infeasible < *cases/20 || infeasible > *cases/2 {
				t.Errorf("%d of %d networks were infeasible", infeasible, *cases)
			}
			t.Log("most rounds:", worst)
		})
	}
}

func TestSameSeedSameAnswer(t *testing.T) {
	for seed := range uint64(20) {
		draw := func() *normal.MinCost { return awkward(rand.New(rand.NewPCG(seed, 9)), 100) }
		p, s := draw(), normal.Settings{Seed: seed, ChainDepth: 2}
		first, _ := MinCost(t.Context(), p, s)
		s.Tally = &normal.Tally{}
		second, _ := MinCost(t.Context(), p, s)
		if !reflect.DeepEqual(first, second) || !reflect.DeepEqual(p, draw()) {
			t.Fatalf("seed %d: the answers differ, or the problem changed", seed)
		}
	}
}
