package automincost

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear"
	"github.com/graphkit/graphkit/flow/internal/costscaling"
	"github.com/graphkit/graphkit/flow/internal/mincosttest"
	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/simplex"
)

// atOnce returns some of the entrants, with no head start for simplex.
func atOnce(from, to int) []entrant {
	list := slices.Clone(entrants[from:to])
	for i := range list {
		list[i].work, list[i].quanta = 0, 0
	}
	return list
}

// chain is one path of negative costs, which gives simplex a single arc to find at each pivot.
func chain(n int32) *normal.MinCost {
	p := &normal.MinCost{Supply: make([]int64, n)}
	for v := range n {
		p.Tail, p.Head, p.Capacity, p.Cost = append(p.Tail, v), append(p.Head, (v+1)%n), append(p.Capacity, 3), append(p.Cost, 0)
	}
	p.Cost[0] = -1
	return p
}

func TestSmallProblemsGoToSimplexAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		p := mincosttest.Awkward(rng, 15, 50)
		answer, engines, err := MinCost(t.Context(), p, normal.Settings{Threads: 2})
		if err == nil {
			err = mincosttest.Check(p, answer)
		}
		if err != nil || !slices.Equal(engines, []string{"simplex"}) {
			t.Fatalf("got engines %v and error %v", engines, err)
		}
	}
}

func TestCostScalingRescuesSimplex(t *testing.T) {
	p := chain(20000)
	var tally normal.Tally
	answer, engines, err := MinCost(t.Context(), p, normal.Settings{Threads: 1, Tally: &tally})
	if err == nil {
		err = mincosttest.Check(p, answer)
	}
	counters, _ := tally.Snapshot()
	if err != nil || !slices.Equal(engines, []string{"simplex", "costscaling"}) || counters["pivots"] >= float64(len(p.Tail)/2) {
		t.Fatalf("got engines %v, counters %v and error %v", engines, counters, err)
	}
}

func TestRaceIsTheSameOnAnyThreads(t *testing.T) {
	for winner, test := range map[string]struct {
		p     *normal.MinCost
		alone func(context.Context, *normal.MinCost, normal.Settings) (*normal.MinCostAnswer, error)
		field []entrant
	}{
		"simplex":      {mincosttest.Circulation(rand.New(rand.NewPCG(2, 1)), 2000), simplex.MinCost, atOnce(0, 2)},
		"costscaling":  {chain(10000), costscaling.MinCost, atOnce(0, 1)},
		"almostlinear": {chain(10000), almostlinear.MinCost, atOnce(1, 2)},
	} {
		want, err := test.alone(t.Context(), test.p, normal.Settings{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		var first map[string]float64
		for _, threads := range []int{1, 2, 2, 8} {
			var tally normal.Tally
			got, engines, err := race(t.Context(), test.p, normal.Settings{Threads: threads, Tally: &tally}, test.field)
			counters, _ := tally.Snapshot()
			if first == nil {
				first = counters
			}
			if err != nil || len(engines) != 1+len(test.field) || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(counters, first) {
				t.Errorf("%s should win on %d threads: got engines %v, counters %v for %v, error %v", winner, threads, engines, counters, first, err)
			}
		}
	}
}

func TestCancellationStopsAllEngines(t *testing.T) {
	p := mincosttest.Circulation(rand.New(rand.NewPCG(3, 1)), 5000)
	for calls := range 6 {
		ctx := mincosttest.CancelledAfter(t.Context(), calls)
		if answer, _, err := race(ctx, p, normal.Settings{Threads: 1 + calls/3}, atOnce(0, 2)); answer != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled after %d checks: got error %v", calls, err)
		}
	}
}

func TestNumbersBeyondAnEngineKeepItOut(t *testing.T) {
	dear, wide := chain(5000), chain(5000)
	dear.Cost[0], wide.Capacity[0] = -normal.WordLimits(5000, 5000).Cost, 1<<40
	for p, want := range map[*normal.MinCost][]string{dear: {"simplex"}, wide: {"simplex", "costscaling"}} {
		answer, engines, err := race(t.Context(), p, normal.Settings{Threads: 1}, atOnce(0, 2))
		if err = errors.Join(err, mincosttest.Check(p, answer)); err != nil || !slices.Equal(engines, want) {
			t.Errorf("got engines %v for %v, and error %v", engines, want, err)
		}
	}
}

func BenchmarkFiftyArcs(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	problems := make([]*normal.MinCost, 64)
	for i := range problems {
		problems[i] = mincosttest.Awkward(rng, 16, 50)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, _, err := MinCost(b.Context(), problems[i%len(problems)], normal.Settings{Threads: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
