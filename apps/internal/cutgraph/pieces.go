package cutgraph

import (
	"slices"
)

// Outside is the vertex of a [Piece] that stands for the rest of the graph.
const Outside = 0

// A Piece is a set of vertices with all others merged into [Outside]. In a directed graph it
// lacks the edges that enter the set, since they leave none of its subsets.
type Piece struct {
	*Graph
	Vertex []int32 // the number of each vertex in the whole graph; −1 for Outside
}

// Pieces divides g by a number below count for each vertex, or −1 for a vertex in no piece.
// It also returns each vertex's number in its piece.
func (g *Graph) Pieces(piece []int32, count int) (pieces []Piece, local []int32) {
	pieces, local = make([]Piece, count), make([]int32, g.Vertices)
	graphs := make([]Graph, count)
	for i := range pieces {
		graphs[i] = Graph{Vertices: 1, Directed: g.Directed}
		pieces[i] = Piece{&graphs[i], append(make([]int32, 0, 2), -1)}
	}
	for v, i := range piece {
		if i >= 0 {
			p := &pieces[i]
			local[v], p.Vertex = int32(p.Vertices), append(p.Vertex, int32(v))
			p.Vertices++
		}
	}
	exit := slices.Repeat([]int32{-1}, g.Vertices) // each vertex's edge to Outside
	for e, u := range g.Tail {
		v, capacity := g.Head[e], g.Weight[e]
		i, j := piece[u], piece[v]
		if i == j && i >= 0 && u != v {
			graphs[i].merge(-1, local[u], local[v], capacity)
		}
		if i != j && i >= 0 {
			exit[u] = graphs[i].merge(exit[u], local[u], Outside, capacity)
		}
		if i != j && j >= 0 && !g.Directed {
			exit[v] = graphs[j].merge(exit[v], local[v], Outside, capacity)
		}
	}
	return pieces, local
}

// Lift returns the marked vertices of the piece by their numbers in the whole graph.
func (p Piece) Lift(marked []bool) []int32 {
	var set []int32
	for v, in := range marked {
		if in {
			set = append(set, p.Vertex[v])
		}
	}
	return set
}
