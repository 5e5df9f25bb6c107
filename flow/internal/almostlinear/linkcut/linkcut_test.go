package linkcut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// All numbers are small integers, so the model and the trees must agree exactly.
func TestAgainstPlainEdges(t *testing.T) {
	var tree lowstretch.Tree
	var f Forest
	detections := 0
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 50)
		number := func(n int) float64 { return float64(1 + rng.IntN(n)) }
		draw := func() Edge { return Edge{number(999), number(999), number(99) - 50, number(9), number(30)} }
		model := make([]Edge, len(length))
		for e := range model {
			model[e] = draw()
		}
		tree.Build(g, length, rng)
		seen, in := slices.Clone(model), slices.Clone(tree.InTree)
		f.Build(g, &tree, func(e int32) Edge { return model[e] })

		for range 150 {
			e := rng.Int32N(int32(len(model)))
			u, v := g.Tail[e], g.Head[e]
			op := rng.IntN(4)
			if op < 2 {
				v = rng.Int32N(int32(g.Vertices))
			}
			path, joined := graphtest.Path(g, in, u, v)
			switch {
			case !joined:
			case op == 0:
				want := Edge{math.Inf(1), math.Inf(1), 0, 0, math.Inf(1)}
				for _, signed := range path {
					x := oriented(model[lowstretch.Unsigned(signed)], signed)
					want = Edge{min(want.Ahead, x.Ahead), min(want.Behind, x.Behind), want.Gradient + x.Gradient,
						want.Curvature + x.Curvature, min(want.Tolerance, x.Tolerance)}
				}
				if got := f.Path(u, v); got != want {
					t.Fatalf("seed %d: path %+v, want %+v", seed, got, want)
				}
			case op == 1:
				amount := number(11) - 6
				var got, want []int32
				for _, signed := range path {
					x, d := &model[lowstretch.Unsigned(signed)], float64(signed>>31|1)*amount
					*x = Edge{x.Ahead - d, x.Behind + d, x.Gradient + d*x.Curvature, x.Curvature, x.Tolerance - math.Abs(d)}
					if x.Tolerance <= 0 {
						want = append(want, lowstretch.Unsigned(signed))
					}
				}
				f.Send(u, v, amount, func(e int32, edge Edge) Edge {
					if edge != model[e] {
						t.Fatalf("seed %d: edge %+v, want %+v", seed, edge, model[e])
					}
					got, model[e] = append(got, e), draw()
					return model[e]
				})
				slices.Sort(got)
				if slices.Sort(want); !slices.Equal(got, want) {
					t.Fatalf("seed %d: detected %v, want %v", seed, got, want)
				}
				detections += len(got)
			default:
				out := lowstretch.Unsigned(path[rng.IntN(len(path))])
				if seen[out] = f.Cut(out); seen[out] != model[out] {
					t.Fatalf("seed %d: cut %+v, want %+v", seed, seen[out], model[out])
				}
				f.Link(e, model[e])
				in[out], in[e] = false, true
			}
		}
		f.Each(func(e int32, edge Edge) { seen[e] = edge })
		if !slices.Equal(seen, model) {
			t.Fatalf("seed %d: Each missed a change", seed)
		}
	}
	if detections < 500 {
		t.Errorf("only %d detections were checked", detections)
	}
}
