package input

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/result"
)

// Sided returns the graph with two sides. A file with one set of vertices is two-coloured: in each
// connected piece the first edge runs from left to right, and a vertex with no edge goes to the
// larger side. Edges keep their numbers.
func (g *Graph) Sided() (*Graph, error) {
	if g.TwoSided {
		return g, nil
	}
	side, err := g.twoColour()
	if err != nil {
		return nil, err
	}
	file := *g.File
	file.TwoSided, file.Names = true, make([]string, 0, len(g.Names))
	number := make([]int32, len(g.Names))
	for _, s := range []graphio.Side{graphio.LeftSide, graphio.RightSide} {
		file.Left = len(file.Names)
		for v, name := range g.Names {
			if side[v] == s {
				number[v], file.Names = int32(len(file.Names)), append(file.Names, name)
			}
		}
	}
	file.Tail, file.Head = make([]int32, len(g.Tail)), make([]int32, len(g.Tail))
	for e, u := range g.Tail {
		file.Tail[e], file.Head[e] = min(number[u], number[g.Head[e]]), max(number[u], number[g.Head[e]])
	}
	return &Graph{File: &file}, nil
}

func (g *Graph) twoColour() ([]graphio.Side, error) {
	const either, left, right = graphio.EitherSide, graphio.LeftSide, graphio.RightSide
	in, side := flat.BothWays(len(g.Names), g.Tail, g.Head), make([]graphio.Side, len(g.Names))
	var queue []int32
	var count [right + 1]int
	for _, root := range g.Tail {
		if side[root] != either {
			continue
		}
		side[root], queue = left, append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			count[side[u]]++
			for _, v := range in.To[in.Start[u]:in.Start[u+1]] {
				if side[v] == side[u] {
					return nil, errors.New("the graph is not bipartite")
				}
				if side[v] == either {
					side[v], queue = left+right-side[u], append(queue, v)
				}
			}
		}
	}
	larger := right
	if count[left] > count[right] {
		larger = left
	}
	for v := range side {
		if side[v] == either {
			side[v] = larger
		}
	}
	return side, nil
}

// WholeNumbers returns a column of counts, in which inf is [graphkit.Unlimited].
func WholeNumbers(c *graphio.Column, what string) ([]int64, error) {
	counts := make([]int64, c.Len())
	for i := range counts {
		x, err := result.Parse(c.Text(i))
		var whole bool
		if counts[i], whole = x.Scaled(0); x == result.Inf {
			counts[i], whole = math.MaxInt64, true
		}
		if err != nil || !whole || counts[i] < 0 {
			return nil, c.ErrorAt(i, fmt.Sprintf("the %s is not a count", what), "give a whole number, 0 or more")
		}
	}
	return counts, nil
}

// Workload returns each vertex's demand and each edge's capacity in a two-sided graph. Without
// saved demands all are 1, and the file's capacities play no part.
func (g *Graph) Workload(saved *result.Sides[result.Map[int64]]) (demand, capacity []int64, err error) {
	demand, capacity = slices.Repeat([]int64{1}, len(g.Names)), slices.Repeat([]int64{1}, len(g.Tail))
	if saved == nil {
		return demand, capacity, nil
	}
	for i, numbers := range []result.Map[int64]{saved.Left, saved.Right} {
		for k, name := range numbers.Names {
			v, err := g.VertexOn(graphio.LeftSide+graphio.Side(i), name)
			if err != nil {
				return nil, nil, fmt.Errorf("demand: %w", err)
			}
			if demand[v] = numbers.Values[k]; demand[v] < 0 || demand[v] == graphkit.Unlimited {
				return nil, nil, fmt.Errorf("the demand of %q must be finite and not negative", name)
			}
		}
	}
	if g.Capacity != nil {
		capacity, err = WholeNumbers(g.Capacity, "capacity")
	}
	return demand, capacity, err
}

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
