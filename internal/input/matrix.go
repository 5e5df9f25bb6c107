package input

import (
	"slices"

	"github.com/graphkit/graphkit/graphio"
)

// RowsAndColumns returns a graph as a two-sided one. A file with one set of vertices has each of them
// on both sides, and its edge from u to v is the entry (u, v). If it is undirected, the mirror images
// of its edges follow them.
func (g *Graph) RowsAndColumns() *Graph {
	if g.TwoSided {
		return g
	}
	n := int32(len(g.Names))
	f := *g.File
	f.Names, f.TwoSided, f.Left = slices.Concat(g.Names, g.Names), true, int(n)
	f.Tail, f.Head = slices.Clone(g.Tail), slices.Clone(g.Head)
	if !g.Directed {
		weights := g.Weight.Floats()
		for e, u := range g.Tail {
			if v := g.Head[e]; u != v {
				f.Tail, f.Head, weights = append(f.Tail, v), append(f.Head, u), append(weights, weights[e])
			}
		}
		f.Weight, _ = graphio.FloatColumn(weights) // a file holds no NaN
	}
	for e := range f.Head {
		f.Head[e] += n
	}
	return &Graph{File: &f}
}
