package lowstretch

import "github.com/graphkit/graphkit/internal/pages"

// A Graph is an undirected multigraph whose edges have an orientation, to give flows and
// gradients a sign. A signed edge is e when walked from tail to head, and ^e when walked back.
type Graph struct {
	Vertices   int
	Tail, Head []int32
}

// Ends returns the vertex that a signed edge leaves and the one it enters.
func (g *Graph) Ends(signed int32) (from, to int32) {
	if signed < 0 {
		return g.Head[^signed], g.Tail[^signed]
	}
	return g.Tail[signed], g.Head[signed]
}

// Unsigned returns the edge that a signed edge walks.
func Unsigned(signed int32) int32 { return signed ^ signed>>31 }

// An Adjacency lists the signed edges that leave each vertex: those of v are from Start[v] on.
type Adjacency struct{ Start, Signed []int32 }

// Build lists, for each edge, the directions that ways allows.
func (a *Adjacency) Build(g *Graph, ways func(edge int) (forward, backward bool)) {
	a.Start = Zeros(a.Start, g.Vertices+2)
	for e, u := range g.Tail {
		forward, backward := ways(e)
		if forward {
			a.Start[u+2]++
		}
		if backward {
			a.Start[g.Head[e]+2]++
		}
	}
	for v := range g.Vertices {
		a.Start[v+2] += a.Start[v+1]
	}
	a.Signed = Resize(a.Signed, int(a.Start[g.Vertices+1]))
	for e, u := range g.Tail {
		forward, backward := ways(e)
		if forward {
			a.Signed[a.Start[u+1]] = int32(e)
			a.Start[u+1]++
		}
		if v := g.Head[e]; backward {
			a.Signed[a.Start[v+1]] = ^int32(e)
			a.Start[v+1]++
		}
	}
}

// From returns the signed edges that leave a vertex.
func (a *Adjacency) From(v int32) []int32 { return a.Signed[a.Start[v]:a.Start[v+1]] }

// Resize returns a slice of n elements with arbitrary contents, in s's array if that has room.
// A new array has some room to spare.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return pages.Make[T](n + n/8)[:n]
}

// Zeros is [Resize] with the elements cleared.
func Zeros[T any](s []T, n int) []T {
	s = Resize(s, n)
	clear(s)
	return s
}
