package scc_test

import (
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/apps/scc"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/strong"
)

// BenchmarkDeleteAll deletes, in random order, every arc of a graph like cut-directed 16384.
func BenchmarkDeleteAll(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := halves(rng, 8192, 6)
	order := rng.Perm(g.NumEdges())
	for _, engine := range []flow.Builtin{flow.Auto, flow.PushRelabel} {
		b.Run(engine.Name(), func(b *testing.B) {
			for b.Loop() {
				tracker, err := scc.Track(b.Context(), g, flow.WithEngine(engine))
				for i := 0; i < len(order) && err == nil; i++ {
					err = tracker.Delete(b.Context(), order[i])
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	var tail, head []int32
	for _, e := range order {
		tail, head = append(tail, int32(g.Edge(e).From)), append(head, int32(g.Edge(e).To))
	}
	b.Run("recompute-one-in-100", func(b *testing.B) {
		for b.Loop() {
			for i := 50; i < len(order); i += 100 {
				strong.InOrder(g.NumVertices(), tail[i:], head[i:], true)
			}
		}
	})
}
