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
	nodes   []node  // 0 is nil; the vertex at place x is 2x, and at first the edge above it is 2x − 1
	shapes  []shape // by node
	ofEdge  []int32 // 0 for an edge outside the forest
	place   []int32
	graph   lowstretch.Graph
	free    []int32
	sunk    []int32 // deep nodes that Send has visited
	stack   []int32
	exposed view // the last path, until an edge is linked or cut
}

// Build starts from a spanning tree of g, in linear time. The function describes each of the tree's
// edges from tail to head. Neither g nor the tree may change while f is in use.
func (f *Forest) Build(g lowstretch.Graph, tree *lowstretch.Tree, describe func(e int32) Edge) {
	f.graph, f.place, f.free, f.exposed = g, tree.Place, f.free[:0], view{}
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
	f.free, f.ofEdge[e], f.exposed = f.free[:len(f.free)-1], x, view{}
	root := f.access(f.vertex(f.graph.Head[e]))
	f.reverse(root)
	f.shapes[root].parent, f.shapes[x] = x, shape{parent: f.vertex(f.graph.Tail[e])}
	f.nodes[x] = node{signed: e, own: edge, sum: edge, modified: true}
}

// Cut removes an edge, and returns its last state from tail to head.
func (f *Forest) Cut(e int32) Edge {
	x := f.ofEdge[e]
	f.splay(x)
	edge, above, below := oriented(f.nodes[x].own, f.nodes[x].signed), f.shapes[x].child[0], f.shapes[x].child[1]
	if below == 0 { // the lower end starts a path that hangs from x
		_, lower := f.graph.Ends(f.nodes[x].signed)
		below = f.vertex(lower)
		f.splay(below)
		f.pull(below)
	}
	if f.shapes[below].parent = 0; above != 0 {
		f.shapes[above].parent = f.shapes[x].parent
	}
	f.nodes[x], f.shapes[x], f.ofEdge[e] = node{signed: lowstretch.None}, shape{}, 0
	f.free, f.exposed = append(f.free, x), view{}
	return edge
}

// Path sums up the path between two vertices of one tree.
func (f *Forest) Path(from, to int32) Edge {
	if from == to {
		return nothing
	}
	v := f.expose(from, to)
	sum := f.nodes[v.up].sum.Reversed()
	sum.extend(&f.nodes[v.down].sum)
	return sum
}

// A Detect is given an edge that has used up its tolerance, and returns what it is to be from now on.
// Both are from tail to head.
type Detect func(e int32, edge Edge) Edge

// Send adds flow to the path between two vertices of one tree, and passes detect each edge that is
// then out of tolerance. That takes logarithmic time for each.
func (f *Forest) Send(from, to int32, amount float64, detect Detect) {
	if from == to {
		return
	}
	v := f.expose(from, to)
	for _, root := range [2]int32{v.up, v.down} {
		if amount = -amount; root != 0 {
			f.send(root, amount, math.Abs(amount))
			f.collect(root, 0, detect)
		}
	}
	f.pull(v.turn)
	for _, x := range f.sunk { // splaying pays for the way down
		f.splay(x)
		f.pull(x)
		f.exposed = view{}
	}
	f.sunk = f.sunk[:0]
}

// deep is a depth that a splay tree reaches only when it is far out of balance.
const deep = 48

// collect finds the edges of a splay tree that have no tolerance left.
func (f *Forest) collect(x int32, depth int, detect Detect) {
	n := &f.nodes[x]
	if n.sum.Tolerance > 0 {
		return
	}
	f.push(x)
	if n.own.Tolerance <= 0 {
		n.own = oriented(detect(lowstretch.Unsigned(n.signed), oriented(n.own, n.signed)), n.signed)
		if depth > deep {
			f.sunk = append(f.sunk, x)
		}
	}
	for _, child := range f.shapes[x].child {
		f.collect(child, depth+1, detect)
	}
	f.pull(x)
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
