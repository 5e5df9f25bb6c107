package lowstretch_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

func TestTreeAgainstNaivePaths(t *testing.T) {
	var tree lowstretch.Tree
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 60)
		if seed%4 == 0 {
			length[0], length[1], length[2] = 0, 1e300, 1e-300
		}
		tree.Build(g, length, rng)
		if !graphtest.IsSpanningForest(g, tree.InTree) {
			t.Fatalf("seed %d: no spanning forest", seed)
		}
		for x := int32(1); int(x) <= g.Vertices; x++ {
			p := tree.Parent[x]
			if p >= x || x+tree.Size[x] > p+tree.Size[p] || tree.Top[x] != x && (p != x-1 || tree.Top[p] != tree.Top[x]) {
				t.Fatalf("seed %d: place %d is not in heavy-path preorder", seed, x)
			}
			if p > 0 && tree.Top[x] == x && 2*tree.Size[x] > tree.Size[p] {
				t.Fatalf("seed %d: the light child %d is heavy", seed, x)
			}
		}
		for range 10 {
			u, v := rng.Int32N(int32(g.Vertices)), rng.Int32N(int32(g.Vertices))
			want, joined := graphtest.Path(g, tree.InTree, u, v)
			if joined != (tree.Ancestor(tree.Place[u], tree.Place[v]) > 0) || joined && !slices.Equal(tree.AppendPath(nil, u, v), want) {
				t.Fatalf("seed %d: wrong path from %d to %d", seed, u, v)
			}
		}
	}
}

// The mean stretch is at most 2·log₂ n (thm:an). A breadth-first tree of this grid has about 64.
func TestMeanStretch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, g := range []lowstretch.Graph{graphtest.Grid(128), graphtest.Uniform(rng, 4096, 20000)} {
		for _, spread := range []float64{0, 1, 5} {
			length := graphtest.Gradients(rng, len(g.Tail))
			for e, x := range length {
				length[e] = math.Exp(spread * x)
			}
			var tree lowstretch.Tree
			tree.Build(g, length, rng)
			total := 0.0
			for e, l := range length {
				total += graphtest.Length(tree.AppendPath(nil, g.Tail[e], g.Head[e]), length) / l
			}
			if mean := total / float64(len(length)); mean > 2*math.Log2(float64(g.Vertices)) {
				t.Errorf("%d vertices, spread %v: mean stretch %v", g.Vertices, spread, mean)
			}
		}
	}
}
