package mincosttest

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// An Engine is a min-cost flow engine under test.
type Engine struct {
	MinCost func(context.Context, *normal.MinCost, normal.Settings) (*normal.MinCostAnswer, error)
	Limits  func(vertices, arcs int) normal.Limits
}

// Solve clamps the costs of p to the engine's limits and solves it. The test fails unless the
// answer's proof holds and p is otherwise unchanged.
func (e Engine) Solve(t *testing.T, p *normal.MinCost, s normal.Settings) *normal.MinCostAnswer {
	t.Helper()
	limit := e.Limits(len(p.Supply), len(p.Tail)).Cost
	for a, c := range p.Cost {
		p.Cost[a] = max(-limit, min(limit, c))
	}
	before := normal.MinCost{
		Tail: slices.Clone(p.Tail), Head: slices.Clone(p.Head),
		Capacity: slices.Clone(p.Capacity), Cost: slices.Clone(p.Cost), Supply: slices.Clone(p.Supply),
	}
	answer, err := e.MinCost(t.Context(), p, s)
	if err == nil {
		err = Check(&before, answer)
	}
	if err != nil {
		t.Fatalf("%d vertices, %d arcs: %v", len(p.Supply), len(p.Tail), err)
	}
	if !slices.Equal(p.Tail, before.Tail) || !slices.Equal(p.Head, before.Head) || !slices.Equal(p.Capacity, before.Capacity) ||
		!slices.Equal(p.Cost, before.Cost) || !slices.Equal(p.Supply, before.Supply) {
		t.Fatal("the engine changed its problem")
	}
	return answer
}

// Test runs the tests that every engine must pass.
func (e Engine) Test(t *testing.T) {
	t.Run("brute force", e.testBruteForce)
	t.Run("cancellation", e.testCancellation)
	t.Run("threads", e.testThreads)
	for _, family := range []struct {
		name  string
		count int
		draw  func(rng *rand.Rand) *normal.MinCost
	}{
		{"small", 4000, func(rng *rand.Rand) *normal.MinCost { n := rng.IntN(24); return Awkward(rng, n, rng.IntN(6*n+1)) }},
		{"large", 60, func(rng *rand.Rand) *normal.MinCost { return Awkward(rng, 100+rng.IntN(400), rng.IntN(2500)) }},
		{"few terminals", 80, func(rng *rand.Rand) *normal.MinCost { return FewTerminals(rng, 256+rng.IntN(200)) }},
		{"dense", 30, func(rng *rand.Rand) *normal.MinCost { return Transport(rng, 128+rng.IntN(20)) }},
		{"mesh", 60, func(rng *rand.Rand) *normal.MinCost { w := 1 + rng.IntN(30); return Mesh(rng, w, 800/w) }},
	} {
		t.Run(family.name, func(t *testing.T) {
			blocked := 0
			for seed := range family.count {
				if e.Solve(t, family.draw(rand.New(rand.NewPCG(uint64(seed), 1))), normal.Settings{Threads: 1}).Blocked != nil {
					blocked++
				}
			}
			if blocked == 0 || blocked > family.count*3/4 {
				t.Errorf("%d of %d problems have no solution: the family must test both outcomes", blocked, family.count)
			}
		})
	}
}

func (e Engine) testBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 1500 {
		n := 2 + rng.IntN(3)
		p := &normal.MinCost{Supply: make([]int64, n)}
		for range rng.IntN(9) {
			addArc(p, rng.IntN(n), rng.IntN(n), 1+rng.Int64N(3), rng.Int64N(9)-3)
		}
		addTrips(rng, p, rng.IntN(3), 2)
		answer := e.Solve(t, p, normal.Settings{Threads: 1})
		var got int64
		for a, f := range answer.Flow {
			got += f * p.Cost[a]
		}
		if want, feasible := cheapest(p, 0, slices.Clone(p.Supply)); feasible != (answer.Blocked == nil) || got != want {
			t.Fatalf("%+v: got %+v, want cost %d, feasible %t", p, answer, want, feasible)
		}
	}
}

// cheapest tries every flow on the arcs from a on that sends the supply that is left.
func cheapest(p *normal.MinCost, a int, left []int64) (least int64, feasible bool) {
	if a == len(p.Tail) {
		return 0, !slices.ContainsFunc(left, func(b int64) bool { return b != 0 })
	}
	for f := range p.Capacity[a] + 1 {
		left[p.Tail[a]] -= f
		left[p.Head[a]] += f
		if rest, ok := cheapest(p, a+1, left); ok && (!feasible || rest+f*p.Cost[a] < least) {
			least, feasible = rest+f*p.Cost[a], true
		}
		left[p.Tail[a]] += f
		left[p.Head[a]] -= f
	}
	return least, feasible
}

// expiring is a context that is cancelled once it has been asked a given number of times.
type expiring struct {
	context.Context
	asks chan struct{}
}

func (c expiring) Err() error {
	select {
	case c.asks <- struct{}{}:
		return nil
	default:
		return context.Canceled
	}
}

// CancelledAfter returns a context whose Err is nil for the first calls only.
func CancelledAfter(ctx context.Context, calls int) context.Context {
	return expiring{ctx, make(chan struct{}, calls)}
}

func (e Engine) testCancellation(t *testing.T) {
	p := Circulation(rand.New(rand.NewPCG(3, 1)), 5000)
	for calls := range 3 {
		if answer, err := e.MinCost(CancelledAfter(t.Context(), calls), p, normal.Settings{Threads: 2}); answer != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled after %d checks: got error %v", calls, err)
		}
	}
}

func (e Engine) testThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	const n = 8000
	p := &normal.MinCost{Supply: make([]int64, n)}
	addTrips(rng, p, 50, 5)
	for range 10 * n {
		addArc(p, rng.IntN(n), rng.IntN(n), 1+rng.Int64N(20), 1+rng.Int64N(3))
	}
	if !reflect.DeepEqual(e.Solve(t, p, normal.Settings{Threads: 1}), e.Solve(t, p, normal.Settings{Threads: 4})) {
		t.Error("the answer depends on the number of threads")
	}
}
