package cuttest

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Layout joins about n vertices in a regular pattern, most of them with long paths.
type Layout struct {
	Name  string
	edges func(n int, join func(u, v int))
}

// Layouts returns the patterns on which flows tend to travel far.
func Layouts() []Layout {
	root := func(n int) int { return int(math.Sqrt(float64(n))) }
	return []Layout{
		{"path", func(n int, join func(u, v int)) { mesh(n, 1, false, join) }},
		{"ring", func(n int, join func(u, v int)) { mesh(n, 1, true, join) }},
		{"ladder", func(n int, join func(u, v int)) { mesh(n/2, 2, false, join) }},
		{"prism", func(n int, join func(u, v int)) { mesh(n/2, 2, true, join) }},
		{"band", func(n int, join func(u, v int)) { mesh(n/8, 8, true, join) }},
		{"mesh", func(n int, join func(u, v int)) { mesh(root(n), root(n), false, join) }},
		{"tube", func(n int, join func(u, v int)) { mesh(root(n), root(n), true, join) }},
		{"braid", func(n int, join func(u, v int)) {
			for i := range 3 * n {
				join(i/3, (i/3+i%3+1)%n)
			}
		}},
		{"wheel", func(n int, join func(u, v int)) {
			mesh(n-1, 1, true, func(u, v int) { join(u+1, v+1); join(0, u+1) })
		}},
		{"fan", func(n int, join func(u, v int)) { // a wheel with an open rim and doubled spokes
			mesh(n-1, 1, false, func(u, v int) { join(u+1, v+1); join(0, u+1); join(0, v+1) })
		}},
		{"stars", func(n int, join func(u, v int)) { // complete bipartite, with four on one side
			for i := 16; i < 4*n; i++ {
				join(i%4, i/4)
			}
		}},
		{"halin", func(n int, join func(u, v int)) { // a binary tree with a ring through its leaves
			for v := 1; v < n; v++ {
				join((v-1)/2, v)
			}
			mesh(n-n/2, 1, true, func(u, v int) { join(n/2+u, n/2+v) })
		}},
		{"barbell", func(n int, join func(u, v int)) {
			mesh(n, 1, false, join)
			clique(0, root(n), join)
			clique(n-root(n), root(n), join)
		}},
		{"beads", func(n int, join func(u, v int)) { // a ring of cliques
			mesh(n/5, 1, true, func(u, v int) { clique(5*u, 5, join); join(5*u+4, 5*v) })
		}},
		{"layers", func(n int, join func(u, v int)) {
			const width = 16
			rng := rand.New(rand.NewPCG(1, 1))
			for v := range n - n%width - width {
				join(v, v+width)
				join(v, v-v%width+width+rng.IntN(width))
				join(v, v-v%width+width+rng.IntN(width))
			}
		}},
	}
}

// mesh joins each vertex to the next in its row and in its column. If closed, the first row follows the last.
func mesh(rows, width int, closed bool, join func(u, v int)) {
	for v := range rows * width {
		if (v+1)%width != 0 {
			join(v, v+1)
		}
		if closed || v+width < rows*width {
			join(v, (v+width)%(rows*width))
		}
	}
}

func clique(first, size int, join func(u, v int)) {
	for v := range size {
		for u := range v {
			join(first+u, first+v)
		}
	}
}

// A Weighting gives a weight to the edge from u, one of n vertices.
type Weighting struct {
	Name   string
	weight func(rng *rand.Rand, u, n int64) int64
}

// Weightings returns weights that are equal, that change steadily, and that are random.
func Weightings() []Weighting {
	return []Weighting{
		{"equal", func(_ *rand.Rand, _, _ int64) int64 { return 1 }},
		{"rising", func(_ *rand.Rand, u, _ int64) int64 { return 1 + u }},
		{"gentle", func(_ *rand.Rand, u, n int64) int64 { return 10*n + u }},
		{"valley", func(_ *rand.Rand, u, n int64) int64 { return 1 + max(u-n/2, n/2-u) }},
		{"random", func(rng *rand.Rand, _, _ int64) int64 { return 1 + rng.Int64N(100) }},
		{"skewed", func(rng *rand.Rand, _, _ int64) int64 { return int64(math.Exp2(30 * rng.Float64())) }},
	}
}

// Graph returns the layout on at most n vertices, where n is 32 or more. If it is directed, each
// edge is an arc each way.
func (l Layout) Graph(n int, w Weighting, directed bool) *Graph {
	g, rng := Empty(0, directed), rand.New(rand.NewPCG(uint64(n), 0))
	l.edges(n, func(u, v int) {
		for g.NumVertices() <= max(u, v) {
			g.AddVertex(g.NumVertices())
		}
		if g.AddEdge(u, v, w.weight(rng, int64(u), int64(n))); directed {
			g.AddEdge(v, u, w.weight(rng, int64(v), int64(n)))
		}
	})
	return g
}

// Named returns the graph of the layout and the weighting with those names.
func Named(layout, weighting string, n int, directed bool) *Graph {
	layouts, weightings := Layouts(), Weightings()
	l := slices.IndexFunc(layouts, func(l Layout) bool { return l.Name == layout })
	w := slices.IndexFunc(weightings, func(w Weighting) bool { return w.Name == weighting })
	return layouts[l].Graph(n, weightings[w], directed)
}
