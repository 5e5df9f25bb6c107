package forest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// check compares the forest with one found by search from its roots, and returns its total stretch.
func check(t *testing.T, f *Forest, g lowstretch.Graph, length []float64) (stretch float64) {
	t.Helper()
	tree, inForest := f.tree, make([]bool, len(length))
	var roots []int32
	for x := int32(1); int(x) <= g.Vertices; x++ {
		if f.Has(x) {
			inForest[lowstretch.Unsigned(tree.Edge[x])] = true
		}
		if f.IsRoot(x) {
			roots = append(roots, x)
		}
	}
	reached := 0
	for i, root := range roots {
		via, order := graphtest.Search(g, inForest, tree.Vertex[root])
		toRoot := make([]float64, g.Vertices)
		for _, v := range order[1:] {
			from, _ := g.Ends(via[v])
			toRoot[v] = toRoot[from] + length[lowstretch.Unsigned(via[v])]
			if got := f.Nodes[tree.Place[v]]; got.Component != f.Nodes[root].Component || math.Abs(got.ToRoot-toRoot[v]) > 1e-9*toRoot[v] {
				t.Fatalf("vertex %d has %+v, but is %v from root %d", v, got, toRoot[v], root)
			}
		}
		reached += len(order)
		if branch := tree.Ancestor(root, roots[max(i-1, 0)]); branch > 0 && !f.IsRoot(branch) {
			t.Fatalf("the roots are not branch-free at %d", branch)
		}
	}
	if reached != g.Vertices || len(roots) != int(f.Components) {
		t.Fatalf("%d roots of %d components reach %d of %d vertices", len(roots), f.Components, reached, g.Vertices)
	}
	for e, l := range length {
		stretch += 1 + f.Detour(tree.Place[g.Tail[e]], tree.Place[g.Head[e]])/l
	}
	return stretch
}

func TestForestAgainstSearch(t *testing.T) {
	var tree lowstretch.Tree
	var f Forest
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 70)
		tree.Build(g, length, rng)
		volume, treePath := 2+rng.Int32N(60), make([]float64, len(length))
		f.Build(g, length, &tree, volume, treePath)
		treeStretch, parts := 0.0, int32(g.Vertices)
		for e, l := range length {
			want := graphtest.Length(tree.AppendPath(nil, g.Tail[e], g.Head[e]), length)
			if math.Abs(treePath[e]-want) > 1e-6*want {
				t.Fatalf("seed %d: tree path %v, want %v", seed, treePath[e], want)
			}
			if treeStretch += 1 + want/l; tree.InTree[e] {
				parts--
			}
		}
		if most := parts + 4*int32(len(length))/volume; f.Components > most {
			t.Fatalf("seed %d: %d roots, want at most %d", seed, f.Components, most)
		}
		removed := false
		for step := range 12 {
			// lemma:validpi, for as long as the forest is the one that the congestions choose.
			if stretch := check(t, &f, g, length); !removed && stretch > 2*treeStretch {
				t.Fatalf("seed %d: stretch %v in the forest, %v in the tree", seed, stretch, treeStretch)
			}
			x, before := 1+rng.Int32N(int32(g.Vertices)), slices.Clone(f.Nodes)
			roots := f.Components
			if f.Moved, removed = f.Moved[:0], step >= 6; removed {
				f.Remove(x)
			} else {
				f.AddRoot(x)
			}
			if f.Components > roots+2 || removed && f.Has(x) || !removed && !f.IsRoot(x) || len(f.Moved) > 4*int(volume) {
				t.Fatalf("seed %d: a change at %d added %d roots and moved %d vertices", seed, x, f.Components-roots, len(f.Moved))
			}
			for y := 1; y < len(before); y++ {
				if (before[y] != f.Nodes[y]) != slices.Contains(f.Moved, int32(y)) {
					t.Fatalf("seed %d: Moved is wrong about %d", seed, y)
				}
			}
		}
	}
}

// With weights, the worst edge's mean stretch over a run of trees is at most 85% of that without,
// and within 5 times the mean edge's (lemma:strMWU).
func TestWeightsSpreadTheStretch(t *testing.T) {
	const trees = 24
	g, rng := graphtest.Grid(24), rand.New(rand.NewPCG(1, 0))
	m := len(g.Tail)
	length := graphtest.Gradients(rng, m)
	for e, x := range length {
		length[e] = math.Exp(x)
	}
	run := func(reweigh bool) (worst, mean float64) {
		weight, weighted := slices.Repeat([]float64{1}, m), make([]float64, m)
		stretch, average := make([]float64, m), make([]float64, m)
		var tree lowstretch.Tree
		for range trees {
			for e, l := range length {
				weighted[e] = l / weight[e]
			}
			tree.Build(g, weighted, rng)
			for e, l := range length {
				stretch[e] = graphtest.Length(tree.AppendPath(nil, g.Tail[e], g.Head[e]), length) / l
				average[e] += stretch[e] / trees
				mean += stretch[e] / trees / float64(m)
			}
			if reweigh {
				Reweigh(weight, stretch)
			}
		}
		return slices.Max(average), mean
	}
	plain, _ := run(false)
	if worst, mean := run(true); worst > 0.85*plain || worst > 5*mean {
		t.Errorf("worst stretch %v and mean %v with weights; worst %v without", worst, mean, plain)
	}
}
