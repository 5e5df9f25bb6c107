package verify

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit"
)

func TestCutterAgreesWithEveryCut(t *testing.T) {
	type edge struct {
		u, v     int
		capacity int64
		directed bool
	}
	const n = 6
	r := rand.New(rand.NewPCG(3, 3))
	for range 500 {
		c, edges := newCutter(n), make([]edge, r.IntN(16))
		for i := range edges {
			edges[i] = edge{r.IntN(n), r.IntN(n), []int64{0, 1, 2, 5, graphkit.Unlimited - 1, graphkit.Unlimited}[r.IntN(6)], r.IntN(2) == 0}
			c.add(edges[i].u, edges[i].v, edges[i].capacity, edges[i].directed)
		}
		var want *big.Int
		for side := 1; side < 1<<n; side += 4 { // with vertex 0 and without vertex 1
			sum, finite := new(big.Int), true
			for _, e := range edges {
				if from, to := side>>e.u&1, side>>e.v&1; from > to || from < to && !e.directed {
					sum, finite = sum.Add(sum, big.NewInt(e.capacity)), finite && e.capacity != graphkit.Unlimited
				}
			}
			if finite && (want == nil || sum.Cmp(want) < 0) {
				want = sum
			}
		}
		if got, err := c.minCut(t.Context(), 0, 1, nil); err != nil || got.String() != want.String() {
			t.Fatalf("%v: got %v (%v), want %v", edges, got, err, want)
		}
	}
}
