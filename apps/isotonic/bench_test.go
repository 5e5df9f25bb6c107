package isotonic_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/apps/isotonic"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

func BenchmarkGrid(b *testing.B) {
	const side = 100
	for _, rise := range []float64{0, 1, 10} {
		c, rng := &ct.Case{Directed: true}, rand.New(rand.NewPCG(2, 2))
		for v := range side * side {
			c.Given = append(c.Given, rise*float64(v/side+v%side)/side+0.3*rng.NormFloat64())
			if v%side > 0 {
				c.Edges = append(c.Edges, [2]int{v - 1, v})
			}
			if v >= side {
				c.Edges = append(c.Edges, [2]int{v - side, v})
			}
		}
		order, values := c.Graph(nil), ct.ByVertex(c.Given)
		b.Run(fmt.Sprint("rise ", rise), func(b *testing.B) {
			for b.Loop() {
				if _, err := isotonic.Fit(b.Context(), order, values, nil, 2); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
