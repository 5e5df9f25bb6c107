package localflow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/flow"
)

// Each flow is found twice, by passes and by the guard that calls the oracle, and held against
// a cut from the oracle. Then the cut's side is contracted, in the residual graph and in a copy.
func TestPushAndSplit(t *testing.T) {
	rng, oracle := rand.New(rand.NewPCG(1, 1)), flow.NewOracle()
	for shape := range 2 * cuttest.Shapes {
		const n = 150
		_, tail, head, weight := cuttest.Shaped(rng, shape, n, false).Arrays()
		graph := &cutgraph.Graph{Vertices: n, Tail: tail, Head: head, Weight: weight}
		g, unlimited := New(graph)
		g.stamp = math.MaxInt32 - 20 // so that the stamps wrap
		for live, step := cutgraph.Identity(n), 0; len(live) > 4 && step < 60; step++ {
			rng.Shuffle(len(live), func(i, j int) { live[i], live[j] = live[j], live[i] })
			source, sinks := live[0], live[1:2+rng.IntN(3)]
			g.ClearLevels()
			for _, v := range sinks {
				g.SetLevel(v, 7)
			}
			want, err := cutgraph.MinCuts(t.Context(), oracle, []cutgraph.Query{{Graph: graph, Sources: live[:1], Sinks: sinks}})
			if err != nil {
				t.Fatal(err)
			}

			q := Query{Source: source, Threshold: 7, Limit: unlimited, Nearest: step%2 == 0}
			guarded := g.newSearch(q)
			if err := guarded.finishByOracle(t.Context(), oracle); err != nil || guarded.Value != want[0].Value.Int64() || guarded.Weakest != 7 {
				t.Fatalf("the oracle sent %+v, %v; want %v", guarded.Result, err, want[0].Value)
			}
			if more, _ := g.Push(t.Context(), oracle, q); more.Value != 0 {
				t.Fatalf("%d more fits after the oracle's flow", more.Value)
			}
			g.Undo()

			r, err := g.Push(t.Context(), oracle, q)
			if err != nil {
				t.Fatal(err)
			}
			r = g.Smaller(q, r)
			g.Undo()
			side := graph.Mark(r.Side)
			if _, value := graph.Leaving(side); value != want[0].Value || r.Value != value.Int64() || side[source] == r.AroundSinks {
				t.Fatalf("%+v weighs %v, want %v", r, value, want[0].Value)
			}

			part, label := g.SplitOff(r.Side), cutgraph.Identity(n)
			if outside := part.Degree(int32(len(r.Side))); outside != r.Value || g.Degree(r.Side[0]) != r.Value {
				t.Fatalf("the portals of a cut of %d have the degrees %d and %d", r.Value, outside, g.Degree(r.Side[0]))
			}
			for _, v := range r.Side {
				label[v] = r.Side[0]
			}
			graph = graph.Contract(label, n)
			live = slices.DeleteFunc(live, func(v int32) bool { return label[v] != v })
		}
	}
}

func TestByDegree(t *testing.T) {
	rng, degree := rand.New(rand.NewPCG(2, 2)), make([]int64, 500)
	for v := range degree {
		degree[v] = rng.Int64() >> rng.IntN(64)
	}
	order := cutgraph.Identity(len(degree))
	ByDegree(order, degree, 1)
	if !slices.IsSortedFunc(order, func(u, v int32) int { return int(max(-1, min(1, degree[v]-degree[u]))) }) {
		t.Error("the degrees do not fall")
	}
	if slices.Sort(order); !slices.Equal(order, cutgraph.Identity(len(degree))) {
		t.Error("a vertex was lost")
	}
}

// A broom has a long handle, and a sink at the end of each bristle. Path by path, its flow is quadratic.
func TestBroomGoesToTheOracle(t *testing.T) {
	const handle, bristles = 5000, 5000
	broom := &cutgraph.Graph{Vertices: handle + 1 + bristles}
	for v := range int32(handle) {
		broom.Add(v, v+1, 2*bristles)
	}
	for v := range int32(bristles) {
		broom.Add(handle, handle+1+v, 1)
	}
	g, unlimited := New(broom)
	for v := range int32(bristles) {
		g.SetLevel(handle+1+v, 0)
	}
	r, err := g.Push(t.Context(), flow.NewOracle(), Query{Limit: unlimited})
	if err != nil || r.Value != bristles || g.Work > 2*patience*int64(g.Live()) {
		t.Errorf("sent %d in %d steps: %v", r.Value, g.Work, err)
	}
}
