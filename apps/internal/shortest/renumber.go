package shortest

// A long run of label correcting sends wave after wave down much the same paths, and spends its
// time waiting for memory. Numbering the vertices along those paths makes the reads sequential.

import "github.com/graphkit/graphkit/internal/pages"

const (
	// renumberAfter is the work, in passes over the graph, after which renumbering repays its cost.
	renumberAfter = 4
	// renumberFrom is the number of arcs below which a graph stays in the cache anyway.
	renumberFrom = 1 << 15
)

// alongPaths lists the vertices so that most come right after the one before them on their path.
func alongPaths(before []int32) (order []int32) {
	const inner, placed = 1, 2
	state := make([]uint8, len(before))
	for _, u := range before {
		if u != None {
			state[u] = inner
		}
	}
	order, free := make([]int32, len(before)), len(before)
	for _, skip := range [...]uint8{inner, placed} { // leaves first, for long paths
		for leaf := range before {
			if state[leaf] >= skip {
				continue
			}
			for v := int32(leaf); v != None && state[v] != placed; v = before[v] {
				free--
				order[free], state[v] = v, placed
			}
		}
	}
	return order
}

// renumber moves the corrector to a copy of its graph whose vertex i is order[i].
func (c *corrector) renumber(order []int32) {
	n := c.vertices()
	number := make([]int32, n+1)
	for i, v := range order {
		number[v] = int32(i)
	}
	number[n] = n
	g := *c.Graph
	g.start, g.arcs = make([]int32, 1, n+1), pages.Make[arc](len(c.arcs))[:0]
	moved, links := labels{make([]int64, n), make([]int32, n)}, make([]link, n+1)
	for _, v := range order {
		for _, a := range c.leaving(v) {
			g.arcs = append(g.arcs, arc{number[a.to], a.code})
		}
		g.start = append(g.start, int32(len(g.arcs)))
	}
	c.copyTo(moved, number)
	for v, l := range c.links {
		links[number[v]] = link{number[l.prev], number[l.next], l.depth, l.queued}
	}
	for i, v := range c.queue {
		c.queue[i] = number[v]
	}
	c.Graph, c.labels, c.links = &g, moved, links
}

// copyTo copies the labels to where each vertex v is called number[v].
func (l labels) copyTo(target labels, number []int32) {
	for v, u := range l.before {
		if u != None {
			u = number[u]
		}
		target.label[number[v]], target.before[number[v]] = l.label[v], u
	}
}
