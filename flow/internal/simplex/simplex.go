// Package simplex solves min-cost flow by the primal network simplex method.
package simplex

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// An arc outside the tree points the way that its flow can change.
type arc struct {
	from, to int32
	cost     int64
}

// link is a vertex's tie to its parent.
type link struct {
	up, down int64 // the flow that can still be sent to the parent, and from it
	arc      int32 // negative for the artificial arc to the root
}

type node struct{ parent, size int32 }

type solver struct {
	p                *normal.MinCost
	arcs             []arc
	potential        []int64
	nodes            []node
	links            []link
	next, prev, last []int32
	block, cursor    int
}

// MinCost returns an optimal flow with its potentials, or a set that proves there is no flow.
func MinCost(ctx context.Context, p *normal.MinCost, settings normal.Settings) (*normal.MinCostAnswer, error) {
	s := newSolver(p)
	pivots := 0
	for ; ; pivots++ {
		if pivots&63 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		a := s.price()
		if a < 0 {
			break
		}
		s.pivot(a)
	}
	settings.Tally.Add("pivots", float64(pivots))
	return s.answer(), nil
}

func newSolver(p *normal.MinCost) *solver {
	n, m := len(p.Supply), len(p.Tail)
	s := &solver{p: p, arcs: make([]arc, m), potential: make([]int64, n+1), nodes: make([]node, n+1), links: make([]link, n+1),
		next: make([]int32, n+1), prev: make([]int32, n+1), last: make([]int32, n+1), block: max(10, int(math.Sqrt(float64(m))))}
	var dearest int64
	for a, c := range p.Cost {
		s.arcs[a] = arc{p.Tail[a], p.Head[a], c}
		dearest = max(dearest, c, -c)
	}
	root := int32(n)
	for i, b := range p.Supply {
		v := int32(i)
		s.nodes[v] = node{root, 1}
		s.next[v], s.prev[v+1], s.last[v] = v+1, v, v
		s.links[v] = link{1 << 62, b, -1}
		if b < 0 {
			s.links[v] = link{-b, 1 << 62, -1}
			s.potential[v] = dearest*int64(n) + 1
		}
	}
	s.nodes[root] = node{-1, root + 1}
	s.next[root], s.prev[0], s.last[root] = 0, root, max(0, root-1)
	return s
}

func (s *solver) price() int32 {
	best, least, pi := -1, int64(0), s.potential
	for seen := 0; seen < len(s.arcs) && best < 0; {
		end := min(s.cursor+s.block, len(s.arcs))
		for i, a := range s.arcs[s.cursor:end] {
			if r := a.cost + pi[a.from] - pi[a.to]; r < least {
				best, least = s.cursor+i, r
			}
		}
		seen += end - s.cursor
		s.cursor = end % len(s.arcs)
	}
	return int32(best)
}

func (s *solver) pivot(in int32) {
	a := s.arcs[in]
	nodes, links := s.nodes, s.links
	u, v := a.from, a.to
	roomFrom, roomTo, outFrom, outTo := int64(math.MaxInt64), int64(math.MaxInt64), u, v
	for u != v {
		if nodes[u].size < nodes[v].size {
			if r := links[u].down; r < roomFrom {
				roomFrom, outFrom = r, u
			}
			u = nodes[u].parent
		} else {
			if r := links[v].up; r <= roomTo {
				roomTo, outTo = r, v
			}
			v = nodes[v].parent
		}
	}
	join, capacity := u, s.p.Capacity[in]
	step := min(capacity, roomFrom, roomTo)
	if step > 0 {
		for u := a.from; u != join; u = nodes[u].parent {
			links[u].down -= step
			links[u].up += step
		}
		for u := a.to; u != join; u = nodes[u].parent {
			links[u].down += step
			links[u].up -= step
		}
	}
	reduced := a.cost + s.potential[a.from] - s.potential[a.to]
	switch step {
	case roomTo:
		s.release(outTo, nodes[outTo].parent)
		s.rehang(a.to, a.from, outTo, join, link{step, capacity - step, in}, reduced)
	case capacity:
		s.arcs[in] = arc{a.to, a.from, -a.cost}
	default:
		s.release(outFrom, outFrom)
		s.rehang(a.from, a.to, outFrom, join, link{capacity - step, step, in}, -reduced)
	}
}

// release points the arc above v, which leaves the tree, away from the vertex from.
func (s *solver) release(v, from int32) {
	if i := s.links[v].arc; i >= 0 && s.arcs[i].from != from {
		a := s.arcs[i]
		s.arcs[i] = arc{a.to, a.from, -a.cost}
	}
}

// rehang cuts off the subtree of out, makes top its root and hangs it below parent.
func (s *solver) rehang(top, parent, out, join int32, tie link, shift int64) {
	nodes, next, prev, last := s.nodes, s.next, s.prev, s.last
	size, oldLast, before := nodes[out].size, last[out], prev[out]
	after := next[oldLast]
	next[before], prev[after] = after, before
	for u := nodes[out].parent; u != join; u = nodes[u].parent {
		nodes[u].size -= size
	}
	for u := nodes[out].parent; u >= 0 && last[u] == oldLast; u = nodes[u].parent {
		last[u] = before
	}
	end := last[top]
	childLast, childBefore, childAfter := end, prev[top], next[end]
	for u := top; u != out; {
		u = nodes[u].parent
		ownBefore := prev[u]
		next[end], prev[u] = u, end
		end = childBefore
		if last[u] != childLast {
			next[end], prev[childAfter] = childAfter, end
			end = last[u]
			childLast, childAfter = end, next[end]
		}
		childBefore = ownBefore
	}
	for u, above, below := top, parent, int32(0); ; {
		old, oldTie := nodes[u], s.links[u]
		nodes[u], s.links[u], last[u] = node{above, size - below}, tie, end
		if u == out {
			break
		}
		u, above, below, tie = old.parent, u, old.size, link{oldTie.down, oldTie.up, oldTie.arc}
	}
	after = next[parent]
	next[parent], prev[top], next[end], prev[after] = top, parent, after, end
	for u := parent; u != join; u = nodes[u].parent {
		nodes[u].size += size
	}
	for u := parent; u >= 0 && last[u] == parent; u = nodes[u].parent {
		last[u] = end
	}
	for u := top; u != after; u = next[u] {
		s.potential[u] += shift
	}
}

func (s *solver) answer() *normal.MinCostAnswer {
	p, n := s.p, len(s.p.Supply)
	flow := make([]int64, len(s.arcs))
	for i, a := range s.arcs {
		if a.from != p.Tail[i] {
			flow[i] = p.Capacity[i]
		}
	}
	for v, l := range s.links[:n] {
		switch {
		case l.arc < 0 && min(l.up, l.down) > 0:
			return &normal.MinCostAnswer{Blocked: s.blocked()}
		case l.arc < 0:
		case p.Tail[l.arc] == int32(v):
			flow[l.arc] = l.down
		default:
			flow[l.arc] = l.up
		}
	}
	return &normal.MinCostAnswer{Flow: flow, Potential: s.potential[:n]}
}

func (s *solver) blocked() []bool {
	root := int32(len(s.p.Supply))
	side := make([]bool, root)
	for v := s.next[root]; v != root; v = s.next[v] {
		if parent := s.nodes[v].parent; parent != root {
			side[v] = side[parent]
		} else {
			side[v] = s.potential[v] == 0
		}
	}
	return side
}
