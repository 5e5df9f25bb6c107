package cutmatching

import (
	"math"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
)

// A Graph has positive weights and no self loop. Mass is the measure of each vertex.
type Graph struct {
	Directed   bool
	ByVolume   bool // masses are volumes, so they fall when edges are cut
	Mass       []float64
	Tail, Head []int32
	Weight     []float64
}

// A piece is an induced subgraph.
type piece struct {
	Graph
	Vertices, Edges []int32 // their numbers in the whole graph, ascending
	shaving
}

// whole returns g as a piece of itself.
func whole(g Graph) *piece {
	return &piece{Graph: g, Vertices: cutgraph.Identity(len(g.Mass)), Edges: cutgraph.Identity(len(g.Tail))}
}

// split returns the subgraph that each label below count induces.
func (p *piece) split(label []int32, count int) []*piece {
	pieces, local := make([]*piece, count), make([]int32, len(label))
	for i := range pieces {
		pieces[i] = &piece{Graph: Graph{Directed: p.Directed, ByVolume: p.ByVolume}}
	}
	for v, i := range label {
		q := pieces[i]
		local[v] = int32(len(q.Mass))
		q.Mass, q.Vertices = append(q.Mass, p.Mass[v]), append(q.Vertices, p.Vertices[v])
	}
	for e, u := range p.Tail {
		if v := p.Head[e]; label[u] == label[v] {
			q := pieces[label[u]]
			q.Tail, q.Head = append(q.Tail, local[u]), append(q.Head, local[v])
			q.Weight, q.Edges = append(q.Weight, p.Weight[e]), append(q.Edges, p.Edges[e])
		}
	}
	for _, q := range pieces {
		if p.ByVolume {
			q.Mass = Volumes(len(q.Mass), q.Tail, q.Head, q.Weight)
		}
		if 2*len(q.Mass) > len(p.Mass) {
			q.shaving = p.shaving
		}
	}
	return pieces
}

// Volumes returns the weight of the edges at each vertex, in either direction.
func Volumes(vertices int, tail, head []int32, weight []float64) []float64 {
	volume := make([]float64, vertices)
	for e, w := range weight {
		volume[tail[e]] += w
		volume[head[e]] += w
	}
	return volume
}

// degrees returns the weight that leaves each vertex and that enters it: one slice, if undirected.
func (g *Graph) degrees() (out, in []float64) {
	out, in = make([]float64, len(g.Mass)), make([]float64, len(g.Mass))
	if !g.Directed {
		in = out
	}
	for e, w := range g.Weight {
		out[g.Tail[e]] += w
		in[g.Head[e]] += w
	}
	return out, in
}

// A Cut is a set of vertices and the edges that leave it.
type Cut struct {
	Side     []bool
	Sparsity float64 // the weight of those edges over the lesser of the two masses

	weight, inside, outside float64
}

// lighter returns the mass of the lighter side.
func (c Cut) lighter() float64 { return min(c.inside, c.outside) }

// Cut measures a side. Its sparsity is infinite if either part has no mass.
func (g *Graph) Cut(side []bool) Cut {
	c := Cut{Side: side, Sparsity: math.Inf(1)}
	for v, mass := range g.Mass {
		if side[v] {
			c.inside += mass
		} else {
			c.outside += mass
		}
	}
	for e, u := range g.Tail {
		if side[u] != side[g.Head[e]] && (side[u] || !g.Directed) {
			c.weight += g.Weight[e]
		}
	}
	if c.lighter() > 0 {
		c.Sparsity = c.weight / c.lighter()
	}
	return c
}
