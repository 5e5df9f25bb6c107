package costscaling

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/mincosttest"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

var engine = mincosttest.Engine{MinCost: MinCost, Limits: Limits}

func TestEngine(t *testing.T) { engine.Test(t) }

// A path of the dearest arcs spreads the prices as far as they can go.
func TestLongestPathDoesNotOverflow(t *testing.T) {
	for _, n := range []int{2, 3, 50, 3000} {
		for _, sign := range []int64{1, -1} {
			p := &normal.MinCost{Supply: make([]int64, n)}
			p.Supply[0], p.Supply[n-1] = 1, -1
			for v := range int32(n - 1) {
				p.Tail, p.Head = append(p.Tail, v), append(p.Head, v+1)
				p.Capacity, p.Cost = append(p.Capacity, 2), append(p.Cost, sign*Limits(n, n).Cost)
			}
			if answer := engine.Solve(t, p, normal.Settings{Threads: 1}); answer.Blocked != nil {
				t.Errorf("a path of %d vertices is blocked", n)
			}
		}
	}
}

func TestProgressRises(t *testing.T) {
	var shares []float64
	engine.Solve(t, mincosttest.Circulation(rand.New(rand.NewPCG(1, 1)), 100),
		normal.Settings{Threads: 1, Progress: func(share float64) { shares = append(shares, share) }})
	if len(shares) < 2 || !slices.IsSorted(shares) || shares[0] <= 0 || slices.Max(shares) > 1 {
		t.Errorf("got shares %v", shares)
	}
}
