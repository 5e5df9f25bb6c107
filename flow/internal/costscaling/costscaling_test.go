package costscaling

import (
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/mincosttest"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

func TestProofs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 5000 {
		n := rng.IntN(60)
		p := mincosttest.Awkward(rng, n, rng.IntN(6*n+1))
		for a, c := range p.Cost {
			l := Limits(n, 0).Cost
			p.Cost[a] = max(-l, min(l, c))
		}
		answer, err := MinCost(t.Context(), p, normal.Settings{Threads: 1})
		if err == nil {
			err = mincosttest.Check(p, answer)
		}
		if err != nil {
			t.Fatal(i, err)
		}
	}
}
