package costscaling

import (
	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A halfArc is one direction of an arc, with all that a scan needs to know of it.
type halfArc struct {
	cost           int64 // reduced by the prices of earlier phases
	head           int32
	open, backOpen bool // whether this direction has room, and whether the other has
}

// graph is the residual graph of a flow that need not be conserved.
type graph struct {
	first  []int32 // the half arcs that leave v are those from first[v] up to first[v+1]
	arcs   []halfArc
	room   []int64
	mate   []int32 // the other direction
	excess []int64 // negative for a deficit
}

func (g *graph) build(p *normal.MinCost, work *meter.Meter) error {
	n, m := len(p.Supply), len(p.Tail)
	*g = graph{
		first: make([]int32, n+1), arcs: make([]halfArc, 2*m), room: make([]int64, 2*m),
		mate: make([]int32, 2*m), excess: append([]int64(nil), p.Supply...),
	}
	for a, u := range p.Tail {
		g.first[u+1]++
		g.first[p.Head[a]+1]++
	}
	for v := range n {
		g.first[v+1] += g.first[v]
	}
	return g.eachArc(p, work, func(a int, forth, back int32) {
		g.arcs[forth] = halfArc{cost: p.Cost[a], head: p.Head[a], open: true}
		g.arcs[back] = halfArc{cost: -p.Cost[a], head: p.Tail[a], backOpen: true}
		g.room[forth], g.mate[forth], g.mate[back] = p.Capacity[a], back, forth
	})
}

// eachArc visits the arcs of p with the places of their two halves.
func (g *graph) eachArc(p *normal.MinCost, work *meter.Meter, visit func(a int, forth, back int32)) error {
	next := append([]int32(nil), g.first...)
	return work.Sweep(len(p.Tail), 8, func(from, to int) {
		for a := from; a < to; a++ {
			u, v := p.Tail[a], p.Head[a]
			visit(a, next[u], next[v])
			next[u]++
			next[v]++
		}
	})
}

func (g *graph) leaving(v int32) []halfArc { return g.arcs[g.first[v]:g.first[v+1]] }

// push sends a positive amount along the half arc a, which leaves v.
func (g *graph) push(v, a int32, amount int64) {
	b := g.mate[a]
	forth, back := &g.arcs[a], &g.arcs[b]
	g.room[a] -= amount
	g.room[b] += amount
	open := g.room[a] > 0
	forth.open, forth.backOpen = open, true
	back.open, back.backOpen = true, open
	g.excess[v] -= amount
	g.excess[forth.head] += amount
}

// trapped marks the vertices that can reach no deficit. If one of them has an excess, they prove
// that the problem has no solution; otherwise trapped returns nil.
func (g *graph) trapped() []bool {
	side := make([]bool, len(g.excess))
	var queue []int32
	for v, e := range g.excess {
		if side[v] = e >= 0; e < 0 {
			queue = append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range g.leaving(queue[i]) {
			if a.backOpen && side[a.head] {
				side[a.head] = false
				queue = append(queue, a.head)
			}
		}
	}
	for v, e := range g.excess {
		if e > 0 && side[v] {
			return side
		}
	}
	return nil
}

// queue is a first-in, first-out set of vertices.
type queue struct {
	ring        []int32
	holds       []bool
	front, size int
}

func (q *queue) add(v int32) {
	if q.holds[v] {
		return
	}
	at := q.front + q.size
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at], q.holds[v] = v, true
	q.size++
}

func (q *queue) take() int32 {
	v := q.ring[q.front]
	if q.front++; q.front == len(q.ring) {
		q.front = 0
	}
	q.size--
	q.holds[v] = false
	return v
}
