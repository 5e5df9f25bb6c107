// Package residual holds the residual graph that the maximum flow engines work on.
package residual

import "github.com/graphkit/graphkit/flow/internal/normal"

// An Arc is one direction of an edge.
type Arc struct {
	Head, Reverse int32
	Room          int64
}

// A Graph lists the arcs that leave each vertex.
type Graph struct {
	Start []int32 // vertex v's arcs are Start[v] up to Start[v+1]
	Arcs  []Arc
	slot  []int32 // by the problem's arc: its place in Arcs
}

// New returns the residual graph of the zero flow.
func New(p *normal.MaxFlow) *Graph {
	start := make([]int32, p.Vertices+2)
	for e, u := range p.Tail {
		start[u+2]++
		start[p.Head[e]+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	g := &Graph{start[:p.Vertices+1], make([]Arc, 2*len(p.Tail)), make([]int32, len(p.Tail))}
	next := start[1:]
	for e, u := range p.Tail {
		v, i := p.Head[e], next[u]
		next[u]++
		j := next[v]
		next[v]++
		g.Arcs[i], g.Arcs[j], g.slot[e] = Arc{v, j, p.Capacity[e]}, Arc{u, i, 0}, i
		if p.Back != nil {
			g.Arcs[j].Room = p.Back[e]
		}
	}
	return g
}

// Answer reads off the flow and the source's side.
func (g *Graph) Answer(p *normal.MaxFlow) *normal.MaxFlowAnswer {
	flow, side := make([]int64, len(p.Tail)), make([]bool, p.Vertices)
	for e, i := range g.slot {
		flow[e] = p.Capacity[e] - g.Arcs[i].Room
	}
	side[p.Source] = true
	for queue := []int32{p.Source}; len(queue) > 0; queue = queue[1:] {
		for _, a := range g.Arcs[g.Start[queue[0]]:g.Start[queue[0]+1]] {
			if a.Room > 0 && !side[a.Head] {
				side[a.Head], queue = true, append(queue, a.Head)
			}
		}
	}
	return &normal.MaxFlowAnswer{Flow: flow, Side: side}
}
