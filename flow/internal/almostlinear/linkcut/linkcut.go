// Package linkcut holds a flow on a changing forest, with sums and updates along paths in amortised
// logarithmic time, and reports the edges whose flow has drifted (algo:LCT).
//
// It is Sleator and Tarjan's structure on splay trees, with a node for each vertex and each edge.
// An edge carries a quadratic model of its cost, so a gradient follows the flow to first order until
// Detect asks for it to be refreshed.
package linkcut

import (
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// An Edge describes an edge, or sums up a path, in the direction of travel.
type Edge struct {
	// Ahead and Behind are how far the flow can rise and fall. The flow is held in them.
	// For a path they are the least of its edges'.
	Ahead, Behind float64
	// Gradient rises by Curvature with each unit of flow. For a path both are sums.
	Gradient, Curvature float64
	// Tolerance is how much more flow may be sent, either way, before Detect reports the edge:
	// the paper's ε/ℓ. For a path it is the least.
	Tolerance float64
}

// Reversed returns the edge as seen from its other end.
func (e Edge) Reversed() Edge {
	e.Ahead, e.Behind, e.Gradient = e.Behind, e.Ahead, -e.Gradient
	return e
}

func (e *Edge) send(amount, total float64) {
	e.Ahead -= amount
	e.Behind += amount
	e.Gradient += amount * e.Curvature
	e.Tolerance -= total
}

func (e *Edge) extend(next *Edge) {
	if next.Ahead < e.Ahead {
		e.Ahead = next.Ahead
	}
	if next.Behind < e.Behind {
		e.Behind = next.Behind
	}
	if next.Tolerance < e.Tolerance {
		e.Tolerance = next.Tolerance
	}
	e.Gradient += next.Gradient
	e.Curvature += next.Curvature
}

// nothing is a vertex's own edge, and the sum of an empty path.
var nothing = Edge{Ahead: math.Inf(1), Behind: math.Inf(1), Tolerance: math.Inf(1)}

// A shape is a node's place in its splay tree. Shapes are kept apart from the much larger nodes, so
// that climbing a tree misses the cache less.
type shape struct {
	child  [2]int32
	parent int32 // at the root of a splay tree, the node that the path hangs from
}

// A node's own and sum look from its left to its right, and are up to date but for what its
// ancestors have yet to push. What it has yet to push itself is a reversal, then a flow.
type node struct {
	signed         int32 // its edge, walked from left to right
	own, sum       Edge
	amount, total  float64 // the flow to push, and the sum of its absolute parts
	flip, modified bool
}

// A Forest is a set of link-cut trees. The zero value is ready for [Forest.Build].
type Forest struct {
	nodes    []node  // 0 is nil; the vertex at place x is 2x, and at first the edge above it is 2x − 1
	shapes   []shape // by node
	ofEdge   []int32 // 0 for an edge outside the forest
	place    []int32
	graph    lowstretch.Graph
	free     []int32
	stack    []int32
	detected []int32
	exposed  [2]int32 // the ends of the path that is one splay tree with its root at the second, if any
}

// Build starts from a spanning tree of g, in linear time. The function describes each of the tree's
// edges from tail to head. Neither g nor the tree may change while f is in use.
func (f *Forest) Build(g lowstretch.Graph, tree *lowstretch.Tree, describe func(e int32) Edge) {
	f.graph, f.place, f.free, f.detected, f.exposed = g, tree.Place, f.free[:0], f.detected[:0], [2]int32{}
	f.nodes, f.ofEdge = lowstretch.Resize(f.nodes, 2*g.Vertices+1), lowstretch.Zeros(f.ofEdge, len(g.Tail))
	f.shapes = lowstretch.Zeros(f.shapes, len(f.nodes))
	f.nodes[0] = node{own: nothing, sum: nothing}
	for x := int32(1); int(x) <= g.Vertices; x++ {
		f.nodes[2*x] = node{own: nothing, signed: lowstretch.None}
		if up := tree.Edge[x]; up == lowstretch.None {
			f.nodes[2*x-1], f.free = node{signed: lowstretch.None}, append(f.free, 2*x-1)
		} else {
			e := lowstretch.Unsigned(up)
			f.nodes[2*x-1], f.ofEdge[e] = node{own: oriented(describe(e), ^up), signed: ^up}, 2*x-1
		}
	}
	for top := int32(1); int(top) <= g.Vertices; {
		end := top + 1
		for int(end) <= g.Vertices && tree.Top[end] == top {
			end++
		}
		first := 2*top - 1
		if tree.Parent[top] == 0 {
			first++
		}
		f.balance(first, 2*end-1, 2*tree.Parent[top])
		top = end
	}
}

func oriented(e Edge, signed int32) Edge {
	if signed < 0 {
		return e.Reversed()
	}
	return e
}

// balance makes the nodes from first up to end a balanced splay tree, and returns its root.
func (f *Forest) balance(first, end, parent int32) int32 {
	if first == end {
		return 0
	}
	x := first + (end-first)/2
	f.shapes[x] = shape{[2]int32{f.balance(first, x, x), f.balance(x+1, end, x)}, parent}
	f.pull(x)
	return x
}

// Link adds an edge between two trees, described from tail to head.
func (f *Forest) Link(e int32, edge Edge) {
	x := f.free[len(f.free)-1]
	f.free, f.ofEdge[e] = f.free[:len(f.free)-1], x
	tail, head := f.vertex(f.graph.Tail[e]), f.vertex(f.graph.Head[e])
	f.evert(head)
	f.shapes[head].parent, f.shapes[x] = x, shape{parent: tail}
	f.nodes[x] = node{signed: e, own: edge, sum: edge, modified: true}
}

// Cut removes an edge, and returns its last state from tail to head.
func (f *Forest) Cut(e int32) Edge {
	x := f.ofEdge[e]
	f.expose(f.graph.Tail[e], f.graph.Head[e])
	edge := f.Get(e)
	for _, side := range f.shapes[x].child {
		f.shapes[side].parent = 0
	}
	f.nodes[x], f.shapes[x], f.ofEdge[e], f.free = node{signed: lowstretch.None}, shape{}, 0, append(f.free, x)
	return edge
}

// Get returns an edge of the forest, from tail to head.
func (f *Forest) Get(e int32) Edge {
	x := f.ofEdge[e]
	f.splay(x)
	f.exposed = [2]int32{}
	return oriented(f.nodes[x].own, f.nodes[x].signed)
}

// Set replaces an edge of the forest, described from tail to head.
func (f *Forest) Set(e int32, edge Edge) {
	f.Get(e)
	x := f.ofEdge[e]
	f.nodes[x].own, f.nodes[x].modified = oriented(edge, f.nodes[x].signed), true
	f.pull(x)
}

// Path sums up the path between two vertices of one tree.
func (f *Forest) Path(from, to int32) Edge {
	if from == to {
		return nothing
	}
	return f.nodes[f.expose(from, to)].sum
}

// Send adds flow to the path between two vertices of one tree.
func (f *Forest) Send(from, to int32, amount float64) {
	if from == to {
		return
	}
	root := f.expose(from, to)
	f.send(root, amount, math.Abs(amount))
	if f.nodes[root].sum.Tolerance <= 0 {
		f.collect(root)
	}
}

// collect lists the edges of a splay tree that have no tolerance left.
func (f *Forest) collect(x int32) {
	n := &f.nodes[x]
	f.push(x)
	if n.own.Tolerance <= 0 {
		n.own.Tolerance, f.detected = math.Inf(1), append(f.detected, lowstretch.Unsigned(n.signed))
	}
	for _, child := range f.shapes[x].child {
		if f.nodes[child].sum.Tolerance <= 0 {
			f.collect(child)
		}
	}
	f.pull(x)
}

// Detect returns the edges that have used up their tolerance since the last call. Each has an
// infinite one until it is Set. The list is valid until the next Send.
func (f *Forest) Detect() []int32 {
	detected := f.detected
	f.detected = detected[:0]
	return detected
}

// Each visits, in linear time, each edge that may have changed since Build, from tail to head.
func (f *Forest) Each(visit func(e int32, edge Edge)) {
	stack := f.stack[:0]
	for root := int32(1); int(root) < len(f.nodes); root++ {
		if f.side(root) >= 0 {
			continue
		}
		for stack = append(stack, root); len(stack) > 0; {
			x := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			f.push(x)
			n := &f.nodes[x]
			if n.modified && n.signed != lowstretch.None {
				visit(lowstretch.Unsigned(n.signed), oriented(n.own, n.signed))
			}
			for _, child := range f.shapes[x].child {
				if child != 0 {
					stack = append(stack, child)
				}
			}
		}
	}
	f.stack = stack
}
