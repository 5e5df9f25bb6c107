package multigrid

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A contractor holds the scratch space for making levels.
type contractor struct {
	ends, seen []int32
	members    []member
}

// A member is a vertex that is choosing its group.
type member struct {
	neighbour int32 // the best connected, or 0
	depth     uint8 // how many such steps lead to the vertex that the group formed round
	chosen    bool  // by another as its neighbour
}

// build makes the levels, using edges as scratch space.
func (s *Solver) build(ctx context.Context, edges []Edge, vertices int) {
	s.levels, s.pool = s.levels[:0], lowstretch.Resize(s.pool, 2*len(edges))[:0]
	kept := 0 // by the last full level
	for len(s.levels) == 0 || len(edges) > 0 && ctx.Err() == nil {
		if len(s.levels) == cap(s.levels) {
			s.levels = append(s.levels, level{})
		} else {
			s.levels = s.levels[:len(s.levels)+1]
		}
		l := &s.levels[len(s.levels)-1]
		if cap(s.pool)-len(s.pool) < len(edges) {
			s.pool = slices.Grow(s.pool, len(edges))
		}
		l.edges = s.merge(s.pool[len(s.pool):][:len(edges)], edges, vertices)
		l.potential, l.scratch = lowstretch.Resize(l.potential, vertices), lowstretch.Resize(l.scratch, vertices)
		if len(s.levels) > 1 {
			l.demand = lowstretch.Resize(l.demand, vertices)
		}
		vertices = s.group(l)
		edges = edges[:len(l.edges)]
		count := 0
		for _, e := range l.edges { // without a branch, which would be a coin toss
			u, v := l.group[e.U], l.group[e.V]
			edges[count] = Edge{u, v, e.Conductance}
			if u != v {
				count++
			}
		}
		edges = edges[:count]
		if l.bare = len(s.levels) > 1 && count > 0 && float64(len(l.edges)) > bareShare*float64(kept); !l.bare {
			s.pool, kept = s.pool[:len(s.pool)+len(l.edges)], len(l.edges)
		}
	}
}

// merge writes the edges to sorted in the order of a level, with parallel ones made one.
func (c *contractor) merge(sorted, edges []Edge, vertices int) []Edge {
	c.ends, c.seen = lowstretch.Zeros(c.ends, vertices+1), lowstretch.Zeros(c.seen, vertices)
	ends, seen := c.ends, c.seen
	for _, e := range edges {
		ends[max(e.U, e.V)+1]++
	}
	for v := range vertices {
		ends[v+1] += ends[v]
	}
	for _, e := range edges {
		u := max(e.U, e.V)
		sorted[ends[u]] = Edge{u, min(e.U, e.V), e.Conductance}
		ends[u]++
	}
	count := int32(0)
	for _, e := range sorted {
		if i := seen[e.V]; i < count && sorted[i].U == e.U && sorted[i].V == e.V {
			sorted[i].Conductance += e.Conductance
		} else {
			sorted[count], seen[e.V] = e, count
			count++
		}
	}
	return sorted[:count]
}

// group sums each vertex's conductances and chooses its group. It returns the number of vertices of
// the next level, which leaves out at least a third of those that have edges.
func (c *contractor) group(l *level) int {
	n := len(l.potential)
	l.inverse, l.group, c.members = lowstretch.Zeros(l.inverse, n), lowstretch.Zeros(l.group, n), lowstretch.Zeros(c.members, n)
	members, best := c.members, l.scratch
	clear(best)
	for _, e := range l.edges {
		l.inverse[e.U] += e.Conductance
		l.inverse[e.V] += e.Conductance
		if e.Conductance > best[e.U] {
			best[e.U], members[e.U].neighbour = e.Conductance, e.V
		}
		if e.Conductance > best[e.V] {
			best[e.V], members[e.V].neighbour = e.Conductance, e.U
		}
	}
	for _, m := range members {
		members[m.neighbour].chosen = true
	}
	groups := int32(1)
	for v := range members {
		m := &members[v]
		u := m.neighbour
		if u == 0 {
			continue
		}
		l.inverse[v] = 1 / l.inverse[v]
		switch {
		case l.group[v] != 0:
		case l.group[u] == 0:
			l.group[v], l.group[u], m.depth = groups, groups, 1
			groups++
		case members[u].depth < reach || !m.chosen:
			l.group[v], m.depth = l.group[u], members[u].depth+1
		default:
			l.group[v] = groups
			groups++
		}
	}
	return int(groups)
}
