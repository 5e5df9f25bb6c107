package rounding

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

func TestRoundKeepsSuppliesAndLowersCost(t *testing.T) {
	var tree lowstretch.Tree
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 30)
		tree.Build(g, length, rng)
		net := &Network{Graph: g, Capacity: slices.Repeat([]int64{2000}, len(length))}
		flow := slices.Repeat([]int64{1000 * One}, len(length))
		for e := range int32(len(flow)) { // a random circulation, added to a whole flow
			net.Cost = append(net.Cost, rng.Int64N(7)-3)
			amount := rng.Int64N(One)
			for _, signed := range tree.AppendPath([]int32{e}, g.Head[e], g.Tail[e]) {
				flow[lowstretch.Unsigned(signed)] += int64(signed>>31|1) * amount
			}
		}
		before := slices.Clone(flow)
		if !net.Round(t.Context(), flow) {
			t.Fatalf("seed %d: refused", seed)
		}
		excess, dearer := make([]int64, g.Vertices), int64(0)
		for e, f := range flow {
			change := f*One - before[e]
			if change <= -One || change >= One {
				t.Fatalf("seed %d: arc %d moved by a unit or more", seed, e)
			}
			excess[g.Tail[e]] -= change
			excess[g.Head[e]] += change
			dearer += change * net.Cost[e]
		}
		if dearer > 0 || slices.Max(excess) != 0 {
			t.Fatalf("seed %d: the cost rose by %d, with excess %v", seed, dearer, excess)
		}
	}
}

func TestProofsRejectWhatIsFalse(t *testing.T) {
	// Two routes from 0 to 2, each for one unit: through 1 at cost 2, and directly at cost 3.
	net := &Network{Graph: lowstretch.Graph{Vertices: 3, Tail: []int32{0, 1, 0}, Head: []int32{1, 2, 2}},
		Capacity: []int64{1, 1, 1}, Cost: []int64{1, 1, 3}}
	prove := func(flow ...int64) bool { return net.Prove(t.Context(), flow, make([]int64, 3)) }
	if !prove(1, 1, 0) || prove(0, 0, 1) {
		t.Error("Prove must accept the cheaper route alone")
	}
	if got := net.Blocked([]int64{1, 1, 1}, []int64{3, 0, -3}); !slices.Equal(got, []bool{true, false, false}) {
		t.Errorf("blocked set %v", got)
	}
	if got := net.Blocked([]int64{1, 1, 0}, []int64{2, 0, -2}); got != nil {
		t.Errorf("a feasible problem has the blocked set %v", got)
	}
}
