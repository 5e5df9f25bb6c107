// Package graphtest draws the graphs on which the tree chain's parts are tested, and holds the naive
// checks that their tests share.
package graphtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// Grid returns a square grid.
func Grid(side int32) lowstretch.Graph {
	g := lowstretch.Graph{Vertices: int(side * side)}
	for v := range side * side {
		if (v+1)%side > 0 {
			g.Tail, g.Head = append(g.Tail, v), append(g.Head, v+1)
		}
		if v+side < side*side {
			g.Tail, g.Head = append(g.Tail, v+side), append(g.Head, v)
		}
	}
	return g
}

// Uniform returns a graph with random edges, none a self loop.
func Uniform(rng *rand.Rand, vertices, edges int) lowstretch.Graph {
	g := lowstretch.Graph{Vertices: vertices}
	for range edges {
		u := rng.IntN(vertices)
		g.Tail, g.Head = append(g.Tail, int32(u)), append(g.Head, int32((u+1+rng.IntN(vertices-1))%vertices))
	}
	return g
}

// Random returns a grid, or a sparse or dense random graph that may be disconnected and have
// parallel edges, with lengths that are equal or spread over many orders of magnitude.
func Random(rng *rand.Rand, vertices int) (lowstretch.Graph, []float64) {
	n := 4 + rng.IntN(vertices-3)
	g := Grid(int32(math.Sqrt(float64(n))))
	if degree := rng.IntN(4); degree > 0 {
		g = Uniform(rng, n, degree*degree*n)
	}
	length, spread := make([]float64, len(g.Tail)), float64(rng.IntN(4))
	for e := range length {
		length[e] = math.Exp(spread * rng.NormFloat64())
	}
	return g, length
}

// Gradients returns normal random numbers.
func Gradients(rng *rand.Rand, edges int) []float64 {
	gradient := make([]float64, edges)
	for e := range gradient {
		gradient[e] = rng.NormFloat64()
	}
	return gradient
}

// Search explores the marked edges breadth first. It returns the signed edge by which it reached
// each vertex: lowstretch.None for the start, and for those it did not reach.
func Search(g lowstretch.Graph, marked []bool, start int32) (via []int32, order []int32) {
	out := make([][]int32, g.Vertices)
	for e, in := range marked {
		if in {
			out[g.Tail[e]] = append(out[g.Tail[e]], int32(e))
			out[g.Head[e]] = append(out[g.Head[e]], ^int32(e))
		}
	}
	via, order = slices.Repeat([]int32{lowstretch.None}, g.Vertices), []int32{start}
	for i := 0; i < len(order); i++ {
		for _, signed := range out[order[i]] {
			if _, v := g.Ends(signed); v != start && via[v] == lowstretch.None {
				via[v], order = signed, append(order, v)
			}
		}
	}
	return via, order
}

// Path returns the signed edges of a path of marked edges, and whether there is one.
func Path(g lowstretch.Graph, marked []bool, from, to int32) (path []int32, found bool) {
	via, _ := Search(g, marked, to)
	for from != to && via[from] != lowstretch.None {
		path = append(path, ^via[from])
		from, _ = g.Ends(via[from])
	}
	return path, from == to
}

// Length sums the lengths of signed edges.
func Length(path []int32, length []float64) (sum float64) {
	for _, signed := range path {
		sum += length[lowstretch.Unsigned(signed)]
	}
	return sum
}

// IsBridge reports whether an edge lies on no cycle.
func IsBridge(g lowstretch.Graph, e int) bool {
	others := slices.Repeat([]bool{true}, len(g.Tail))
	others[e] = false
	_, found := Path(g, others, g.Tail[e], g.Head[e])
	return !found
}

// IsSpanningForest reports whether the marked edges have no cycle and join the ends of every edge.
func IsSpanningForest(g lowstretch.Graph, marked []bool) bool {
	leader := slices.Repeat([]int32{-1}, g.Vertices)
	find := func(v int32) int32 {
		for leader[v] >= 0 {
			v = leader[v]
		}
		return v
	}
	for e, in := range marked {
		if a, b := find(g.Tail[e]), find(g.Head[e]); in && a == b {
			return false
		} else if in {
			leader[max(a, b)] = min(a, b)
		}
	}
	for e, u := range g.Tail {
		if find(u) != find(g.Head[e]) {
			return false
		}
	}
	return true
}
