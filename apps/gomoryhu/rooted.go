package gomoryhu

import (
	"slices"

	"github.com/graphkit/graphkit/internal/wide"
)

// A rooted tree hangs from vertex 0. An edge is named by its lower end.
//
// Each vertex has one pointer to a higher ancestor, laid out as in a skew binary number, so that
// O(log n) steps reach any ancestor (Myers's random-access stacks).
type rooted struct {
	nodes  []node
	weight []wide.Int // of the edge to the parent
	order  []int32    // parents first
}

type node struct {
	parent, depth int32
	jump, light   int32 // an ancestor, and the lightest edge on the way to it
}

// hang roots the edges ends[2e]–ends[2e+1]. It reports false if they are no tree on n vertices.
func hang(n int, ends []int32, weight []wide.Int) (t rooted, ok bool) {
	if n == 0 || len(weight) != n-1 {
		return t, n == 0 && len(weight) == 0
	}
	// Pluck the leaves. The sum of a vertex's places in ends names its last edge when one is left.
	left, last := make([]int32, n), make([]int32, n)
	for i, v := range ends {
		left[v]++
		last[v] += int32(i)
	}
	t = rooted{make([]node, n), make([]wide.Int, n), make([]int32, 0, n)}
	for v := range int32(n) {
		for v != 0 && left[v] == 1 {
			i := last[v]
			parent := ends[i^1]
			t.nodes[v].parent, t.weight[v], t.order = parent, weight[i/2], append(t.order, v)
			left[v], left[parent], last[parent] = 0, left[parent]-1, last[parent]-(i^1)
			v = parent
		}
	}
	if t.order = append(t.order, 0); len(t.order) < n {
		return rooted{}, false
	}
	slices.Reverse(t.order)
	for _, v := range t.order[1:] {
		parent := t.nodes[v].parent
		up := t.nodes[parent]
		far := t.nodes[up.jump]
		t.nodes[v] = node{parent, up.depth + 1, parent, v}
		if parent != 0 && up.depth-far.depth == far.depth-t.nodes[far.jump].depth {
			t.nodes[v].jump, t.nodes[v].light = far.jump, t.lighter(v, t.lighter(up.light, far.light))
		}
	}
	return t, true
}

// lighter returns the lighter of two edges, where 0 is none, and of equal ones the first by number.
func (t *rooted) lighter(e, f int32) int32 {
	if e == 0 || f != 0 && (t.weight[f].Less(t.weight[e]) || t.weight[f] == t.weight[e] && f < e) {
		return f
	}
	return e
}

// lightest returns the lightest edge between two different vertices.
func (t *rooted) lightest(u, v int32) (edge int32) {
	climb := func(v int32, jump bool) int32 {
		if jump {
			edge = t.lighter(edge, t.nodes[v].light)
			return t.nodes[v].jump
		}
		edge = t.lighter(edge, v)
		return t.nodes[v].parent
	}
	if t.nodes[u].depth < t.nodes[v].depth {
		u, v = v, u
	}
	for depth := t.nodes[v].depth; t.nodes[u].depth > depth; {
		u = climb(u, t.nodes[t.nodes[u].jump].depth >= depth)
	}
	for u != v {
		jump := t.nodes[u].jump != t.nodes[v].jump
		u, v = climb(u, jump), climb(v, jump)
	}
	return edge
}

// side marks the vertices on v's side of an edge.
func (t *rooted) side(edge, v int32) []bool {
	side := make([]bool, len(t.nodes))
	for _, u := range t.order[slices.Index(t.order, edge):] {
		side[u] = u == edge || side[t.nodes[u].parent]
	}
	if !side[v] {
		for u := range side {
			side[u] = !side[u]
		}
	}
	return side
}
