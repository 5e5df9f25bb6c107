// Package lowstretch builds spanning trees of low stretch, in which the tree path between the ends
// of an edge is, on average, not much longer than the edge. It stands in for the paper's black
// box (thm:an).
//
// A tree is made in two passes. The first is Kruskal's rule on randomly perturbed lengths, where
// an edge counts as long as the walk between the centres of the clusters that it would join, so
// that clusters stay round. The second numbers the vertices in heavy-path preorder, which makes
// any tree path a few runs of consecutive numbers and any subtree a single run.
package lowstretch

import (
	"math"
	"math/rand/v2"
	"slices"
)

// None is the edge above the root of a component.
const None = math.MaxInt32

// A Tree spans each component of a graph. Its vertices have the places 1 to n, parents before
// children, and the root of each component hangs from the empty place 0.
// The zero Tree is ready for [Tree.Build].
type Tree struct {
	Place  []int32 // by vertex
	InTree []bool  // by edge

	// By place:
	Vertex []int32
	Parent []int32
	Top    []int32 // the first place of the heavy path
	Exit   []int32 // the parent of that place
	Size   []int32 // of the subtree
	Edge   []int32 // the signed edge that leads to the parent, or None

	clusters []cluster
	nodes    []node
	order    []int32
	queue    bucketQueue
}

// A cluster is a vertex's entry in the union-find forest, small so that the forest stays in cache.
type cluster struct {
	leader   int32  // at a cluster's centre, minus its size
	toLeader uint32 // shortened
}

// A node holds the XOR of its tree neighbours and edges, which is the parent once it is a leaf.
type node struct{ degree, parent, edge, below, heavy, free int32 }

// Build replaces t by a random tree of g, in O(m α(m)) time for lengths of bounded range.
// Lengths are at least zero; an edge of infinite length is left out.
func (t *Tree) Build(g Graph, length []float64, rng *rand.Rand) {
	t.join(g, length, rng.Uint64())
	t.layOut(g)
}

// centre returns the centre of a vertex's cluster, and the length of a walk there.
func (t *Tree) centre(v int32) (centre int32, distance float64) {
	c := &t.clusters[v]
	if c.leader < 0 {
		return v, 0
	}
	centre, distance = c.leader, widen(c.toLeader)
	for above := t.clusters[centre]; above.leader >= 0; above = t.clusters[centre] {
		centre, distance = above.leader, distance+widen(above.toLeader)
	}
	*c = cluster{centre, shorten(distance)}
	return centre, distance
}

// join picks the tree's edges.
func (t *Tree) join(g Graph, length []float64, random uint64) {
	t.clusters, t.InTree = Resize(t.clusters, g.Vertices), Zeros(t.InTree, len(g.Tail))
	for v := range t.clusters {
		t.clusters[v] = cluster{leader: -1}
	}
	q := &t.queue
	q.reset(length)
	for e, l := range length {
		random = random*6364136223846793005 + 1442695040888963407
		if l <= math.MaxFloat64 {
			l *= math.Float64frombits(0x3ff<<52 | random>>12) // from 1 to 2
			q.push(q.class(l), candidate{g.Tail[e], g.Head[e], int32(e), shorten(l)})
		}
	}
	missing := g.Vertices - 1
	for class := 0; class < len(q.buckets) && missing > 0; class++ {
		for block := q.pop(class); len(block) > 0; block = q.pop(class) {
			for _, e := range block {
				a, toA := t.centre(e.u)
				b, toB := t.centre(e.v)
				if a == b {
					continue
				}
				walk := toA + widen(e.length) + toB
				if later := q.class(walk); later > class {
					q.push(later, e)
					continue
				}
				sizeA, sizeB := -t.clusters[a].leader, -t.clusters[b].leader
				if sizeA < sizeB {
					a, b = b, a
				}
				t.clusters[a].leader, t.clusters[b] = -sizeA-sizeB, cluster{a, shorten(walk)}
				t.InTree[e.edge] = true
				missing--
			}
		}
	}
}

// layOut peels leaves to find parents and subtree sizes, then places heavy children first.
func (t *Tree) layOut(g Graph) {
	t.nodes = Zeros(t.nodes, g.Vertices)
	n, nodes := g.Vertices, t.nodes
	for e, in := range t.InTree { // without a branch, which would be a coin toss
		mask := int32(0)
		if in {
			mask = -1
		}
		tail, head := g.Tail[e], g.Head[e]
		u, v := &nodes[tail], &nodes[head]
		u.degree, u.parent, u.edge = u.degree-mask, u.parent^head&mask, u.edge^int32(e)&mask
		v.degree, v.parent, v.edge = v.degree-mask, v.parent^tail&mask, v.edge^^int32(e)&mask
	}
	t.Place = Resize(t.Place, n)
	for _, s := range []*[]int32{&t.Vertex, &t.Parent, &t.Top, &t.Exit, &t.Size, &t.Edge} {
		*s = Resize(*s, n+1)
	}
	t.Vertex[0], t.Parent[0], t.Top[0], t.Exit[0], t.Size[0], t.Edge[0] = -1, 0, 0, 0, int32(n+1), None
	for v, c := range t.clusters {
		if c.leader < 0 {
			nodes[v].degree += 2 // a root is never peeled
		}
	}
	order := Resize(t.order, n)[:0]
	for i := range nodes {
		for v := int32(i); nodes[v].degree == 1; v = nodes[v].parent {
			child := &nodes[v]
			p := &nodes[child.parent]
			if p.below == 0 || child.below > nodes[p.heavy].below {
				p.heavy = v
			}
			child.degree = 0
			p.degree, p.parent, p.edge, p.below = p.degree-1, p.parent^v, p.edge^^child.edge, p.below+child.below+1
			order = append(order, v)
		}
	}
	t.order = order

	put := func(v, x, parent, top, edge int32) {
		t.Place[v], t.Vertex[x], t.Parent[x], t.Top[x], t.Edge[x] = x, v, parent, top, edge
		t.Exit[x], t.Size[x] = t.Parent[top], nodes[v].below+1
		nodes[v].free = x + 2 + nodes[nodes[v].heavy].below
	}
	next := int32(1)
	for v := range nodes {
		if nodes[v].degree > 0 {
			put(int32(v), next, 0, next, None)
			next += nodes[v].below + 1
		}
	}
	for _, v := range slices.Backward(order) {
		child := &nodes[v]
		p, up := &nodes[child.parent], t.Place[child.parent]
		if p.heavy == v {
			put(v, up+1, up, t.Top[up], child.edge)
		} else {
			put(v, p.free, up, p.free, child.edge)
			p.free += child.below + 1
		}
	}
}

// Renamed returns the same tree in a subgraph, where edge e has the number names[e]. It shares t's
// places, and takes over the arrays of reuse for the rest.
func (t *Tree) Renamed(names []int32, edges int, reuse Tree) Tree {
	r := Tree{Place: t.Place, Vertex: t.Vertex, Parent: t.Parent, Top: t.Top, Exit: t.Exit, Size: t.Size,
		Edge: Resize(reuse.Edge, len(t.Edge)), InTree: Zeros(reuse.InTree, edges)}
	for x, signed := range t.Edge {
		if r.Edge[x] = None; signed != None {
			e := names[Unsigned(signed)]
			r.Edge[x], r.InTree[e] = e^signed>>31, true
		}
	}
	return r
}

// Ancestor returns the lowest common ancestor of two places, 0 if no path joins them.
func (t *Tree) Ancestor(x, y int32) int32 {
	for t.Top[x] != t.Top[y] {
		x, y = min(x, y), t.Exit[max(x, y)]
	}
	return min(x, y)
}

// AppendPath appends the signed edges of the tree path between two vertices of one component.
func (t *Tree) AppendPath(path []int32, from, to int32) []int32 {
	x, y := t.Place[from], t.Place[to]
	top := t.Ancestor(x, y)
	for ; x != top; x = t.Parent[x] {
		path = append(path, t.Edge[x])
	}
	turn := len(path)
	for ; y != top; y = t.Parent[y] {
		path = append(path, ^t.Edge[y])
	}
	slices.Reverse(path[turn:])
	return path
}
