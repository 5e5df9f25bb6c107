// Package residual holds the residual graph that the maximum flow engines work on.
//
// The source and the sink have no arcs in it. Their arcs start saturated, which leaves each other
// vertex with an excess or a deficit, and an engine's job is to move excess to deficits.
package residual

import (
	"math"
	"math/bits"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/internal/pages"
)

// Amount is the type of an arc's room. Half the width makes the graph a quarter smaller.
type Amount interface{ int32 | int64 }

// An Arc is one direction of an edge.
type Arc[A Amount] struct {
	Head, Reverse int32
	Room          A
}

// A Graph lists the arcs that leave each vertex.
type Graph[A Amount] struct {
	Start  []int32 // vertex v's arcs are Start[v] up to Start[v+1]
	Arcs   []Arc[A]
	Excess []int64 // negative for a deficit
	Intake []int64 // the capacity from the source, and so the most excess that a vertex may keep

	problem *normal.MaxFlow
	// slot holds the place in Arcs of each of the problem's arcs. It is wide so that it can become
	// the answer's flow.
	slot []int64
}

const (
	outside = -1 // the slot of a self loop, or of an arc at the source or the sink
	alone   = -2 // while building: an arc with no earlier opposite
)

// Narrow reports whether int32 holds every arc's room.
func Narrow(p *normal.MaxFlow) bool {
	for _, capacities := range [2][]int64{p.Capacity, p.Back} {
		for e, capacity := range capacities {
			if capacity > math.MaxInt32/2 && !terminal(p, p.Tail[e]) && !terminal(p, p.Head[e]) {
				return false
			}
		}
	}
	return true
}

func terminal(p *normal.MaxFlow, v int32) bool { return v == p.Source || v == p.Sink }

func back(p *normal.MaxFlow, e int) int64 {
	if p.Back == nil {
		return 0
	}
	return p.Back[e]
}

// New returns the residual graph in which only the source's and the sink's arcs carry flow.
func New[A Amount](p *normal.MaxFlow) *Graph[A] {
	g := &Graph[A]{problem: p, slot: pages.Make[int64](len(p.Tail)), Excess: pages.Make[int64](p.Vertices), Intake: pages.Make[int64](p.Vertices)}
	start := g.count()
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	g.Start, g.Arcs = start[:p.Vertices+1], pages.Make[Arc[A]](int(start[p.Vertices+1]))
	next, arcs, slots := start[1:], g.Arcs, g.slot
	for e, opposite := range slots {
		switch opposite {
		case outside:
		case alone:
			u, v := p.Tail[e], p.Head[e]
			i, j := next[u], next[v]
			next[u], next[v] = i+1, j+1
			arcs[i], arcs[j], slots[e] = Arc[A]{v, j, A(p.Capacity[e])}, Arc[A]{u, i, A(back(p, e))}, int64(i)
		default:
			i := arcs[slots[opposite]].Reverse
			arcs[i].Room, slots[e] = A(p.Capacity[e]), int64(i)
		}
	}
	return g
}

// count sums the excesses, and returns each vertex's degree, two places late. Two opposite arcs
// share one edge if a small table of recent arcs still holds the first when the second comes.
func (g *Graph[A]) count() []int32 {
	p := g.problem
	degree := make([]int32, p.Vertices+2)
	size := min(14, bits.Len(uint(len(p.Tail))))
	recent := make([]int32, 1<<size) // 1 + an arc that has no opposite yet
	for e, u := range p.Tail {
		v := p.Head[e]
		if terminal(p, u) || terminal(p, v) || u == v {
			g.slot[e] = outside
			g.saturate(u, v, p.Capacity[e])
			g.saturate(v, u, back(p, e))
			continue
		}
		if back(p, e) == 0 {
			cell := &recent[(uint64(min(u, v))<<32|uint64(max(u, v)))*0x9e3779b97f4a7c15>>(64-size)]
			if f := *cell - 1; f >= 0 && p.Tail[f] == v && p.Head[f] == u {
				g.slot[e], *cell = int64(f), 0
				continue
			}
			*cell = int32(e) + 1
		}
		g.slot[e] = alone
		degree[u+2]++
		degree[v+2]++
	}
	return degree
}

func (g *Graph[A]) saturate(from, to int32, capacity int64) {
	switch p := g.problem; {
	case from == p.Source && !terminal(p, to):
		g.Excess[to] += capacity
		g.Intake[to] += capacity
	case to == p.Sink && !terminal(p, from):
		g.Excess[from] -= capacity
	}
}

// Answer reads off the flow and the cut, and uses the graph up. No excess may be able to reach a
// deficit, and none may be above its vertex's intake.
func (g *Graph[A]) Answer() *normal.MaxFlowAnswer {
	p := g.problem
	side, queue := make([]bool, p.Vertices), make([]int32, 0, p.Vertices)
	side[p.Source] = true
	for v, x := range g.Excess {
		if x > 0 {
			side[v], queue = true, append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range g.Arcs[g.Start[queue[i]]:g.Start[queue[i]+1]] {
			if a.Room > 0 && !side[a.Head] {
				side[a.Head], queue = true, append(queue, a.Head)
			}
		}
	}
	flow := g.slot
	for e, i := range g.slot {
		if i == outside {
			flow[e] = g.carried(p.Tail[e], p.Head[e], p.Capacity[e]) - g.carried(p.Head[e], p.Tail[e], back(p, e))
		} else {
			flow[e] = max(-back(p, e), p.Capacity[e]-int64(g.Arcs[i].Room))
		}
	}
	return &normal.MaxFlowAnswer{Flow: flow, Side: side}
}

// carried returns the flow on an arc outside the graph, which takes back what is left at its end.
func (g *Graph[A]) carried(from, to int32, capacity int64) int64 {
	switch p := g.problem; {
	case from == p.Source && to != p.Source:
		unused := max(0, min(capacity, g.Excess[to]))
		g.Excess[to] -= unused
		return capacity - unused
	case to == p.Sink && from != p.Sink:
		unused := max(0, min(capacity, -g.Excess[from]))
		g.Excess[from] += unused
		return capacity - unused
	}
	return 0
}
