package simplex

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
		answer, err := MinCost(t.Context(), p, normal.Settings{Threads: 1})
		if err == nil {
			err = mincosttest.Check(p, answer)
		}
		if err != nil {
			t.Fatal(i, err)
		}
	}
}
