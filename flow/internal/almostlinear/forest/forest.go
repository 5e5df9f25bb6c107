// Package forest keeps a rooted spanning forest inside a low-stretch tree, as roots are added and
// edges removed (lemma:globalstretch), and the multiplicative weights that make successive forests
// stretch different edges (lemma:strMWU).
//
// The first roots cut the tree into pieces of bounded volume. The set of roots is always
// branch-free: where the paths from two roots to the top meet, there is a root. Between any two
// neighbouring roots the edge of least congestion is left out (def:forestroots), which at most
// doubles the total stretch (lemma:validpi). A new root so takes part of one component, and
// the forest only ever loses edges.
//
// Vertices are named by their places in the tree, and a tree edge by the place below it.
package forest

import (
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A Forest is part of a tree, with one root in each component.
// The zero value is ready for [Forest.Build].
type Forest struct {
	Components int32
	Nodes      []Node // by place

	// Since the caller last emptied them: the places that changed component, and those whose
	// edge left the forest.
	Moved, Severed []int32

	tree *lowstretch.Tree
	// By place:
	toward     []int32 // the next place on the way to the root, 0 at a root
	cut        []bool  // the edge above is not in the forest
	skeleton   []bool  // the subtree holds a root
	length     []float64
	fromTop    []float64
	congestion []float64
	volume     []int32
	branches   []uint8
}

// A Node says where a vertex's root is.
type Node struct {
	Component int32
	ToRoot    float64 // the length of the path to the root
}

// Whole is the volume at which the forest is the tree itself.
const Whole = math.MaxInt32

// Build starts a forest in a tree of g, with a root for about every volume ends of edges. It writes
// the length of each edge's tree path to treePath. The tree must not change while f is in use.
func (f *Forest) Build(g lowstretch.Graph, length []float64, tree *lowstretch.Tree, volume int32, treePath []float64) {
	places := g.Vertices + 1
	f.tree, f.Components, f.Moved, f.Severed = tree, 0, f.Moved[:0], f.Severed[:0]
	f.Nodes, f.toward = lowstretch.Resize(f.Nodes, places), lowstretch.Resize(f.toward, places)
	f.length, f.fromTop = lowstretch.Zeros(f.length, places), lowstretch.Zeros(f.fromTop, places)
	f.cut, f.skeleton = lowstretch.Zeros(f.cut, places), lowstretch.Zeros(f.skeleton, places)
	f.congestion = lowstretch.Zeros(f.congestion, places)
	f.volume, f.branches = lowstretch.Zeros(f.volume, places), lowstretch.Zeros(f.branches, places)

	for x, e := range tree.Edge {
		if e != lowstretch.None {
			f.length[x] = length[lowstretch.Unsigned(e)]
			f.fromTop[x] = f.fromTop[tree.Parent[x]] + f.length[x]
		}
	}
	for e, l := range length {
		x, y := tree.Place[g.Tail[e]], tree.Place[g.Head[e]]
		f.volume[x]++
		f.volume[y]++
		if treePath[e] = l; tree.InTree[e] {
			continue
		}
		top := tree.Ancestor(x, y)
		treePath[e] = f.distanceVia(x, y, top)
		f.congestion[x] += 1 / l
		f.congestion[y] += 1 / l
		f.congestion[top] -= 2 / l
	}
	f.chooseRoots(volume)
	f.assignRoots()
}

// chooseRoots goes up the tree, and also sums the congestions (def:congestion).
func (f *Forest) chooseRoots(volume int32) {
	for x := int32(len(f.toward) - 1); x > 0; x-- {
		p := f.tree.Parent[x]
		if f.toward[x] = p; p == 0 || f.volume[x] >= volume || f.branches[x] > 1 {
			f.toward[x], f.skeleton[x] = 0, true
		} else {
			f.volume[p] += f.volume[x]
		}
		if f.skeleton[x] {
			f.skeleton[p], f.branches[p] = true, min(2, f.branches[p]+1)
		}
		f.congestion[p] += f.congestion[x]
		f.congestion[x] = max(0, f.congestion[x]) + 1/f.length[x]
	}
}

func (f *Forest) assignRoots() {
	parent := f.tree.Parent
	for root := int32(1); int(root) < len(f.toward); root++ {
		if f.toward[root] != 0 {
			continue
		}
		f.Nodes[root] = Node{Component: f.Components}
		f.Components++
		weakest := root
		for x := parent[root]; x > 0 && f.toward[x] != 0; x = parent[x] {
			if f.congestion[x] < f.congestion[weakest] {
				weakest = x
			}
		}
		f.cut[weakest] = true
		for x := root; x != weakest; x = parent[x] {
			f.attach(parent[x], x, f.length[x])
		}
	}
	for x := int32(1); int(x) < len(f.toward); x++ {
		if p := parent[x]; p > 0 && f.toward[x] == p {
			f.attach(x, p, f.length[x])
		}
	}
}

func (f *Forest) attach(x, to int32, length float64) {
	f.toward[x], f.Nodes[x] = to, Node{f.Nodes[to].Component, f.Nodes[to].ToRoot + length}
}

func (f *Forest) distanceVia(x, y, top int32) float64 {
	// The last term covers rounding, so that the result is never too small.
	return (f.fromTop[x] - f.fromTop[top]) + (f.fromTop[y] - f.fromTop[top]) + 1e-15*f.fromTop[top]
}

// Detour returns the length that the forest adds to an edge between two places, so that the edge's
// stretch is 1 + Detour/length (def:stretchf): the path between them if they share a root, and
// otherwise the paths to their roots.
func (f *Forest) Detour(x, y int32) float64 {
	switch a, b := f.Nodes[x], f.Nodes[y]; {
	case x == y:
		return 0
	case a.Component != b.Component:
		return a.ToRoot + b.ToRoot
	}
	return f.distanceVia(x, y, f.tree.Ancestor(x, y))
}

// Has reports whether the tree edge above a place is in the forest.
func (f *Forest) Has(x int32) bool { return !f.cut[x] }

// IsRoot reports whether a place is the root of its component.
func (f *Forest) IsRoot(x int32) bool { return f.toward[x] == 0 }

// AddVertex adds the next place, as a component of its own outside the tree.
func (f *Forest) AddVertex() {
	f.Nodes, f.toward = append(f.Nodes, Node{Component: f.Components}), append(f.toward, 0)
	f.Components++
}

// AddRoot makes a place a root, and at most one more to keep the roots branch-free.
// It takes time linear in the volume of a piece.
func (f *Forest) AddRoot(x int32) {
	if f.IsRoot(x) {
		return
	}
	branch := x
	for ; !f.skeleton[branch]; branch = f.tree.Parent[branch] {
		f.skeleton[branch] = true
	}
	f.split(branch)
	f.split(x)
}

// Remove takes the edge above a place out of the forest, by adding at most two roots.
func (f *Forest) Remove(x int32) {
	if f.cut[x] {
		return
	}
	f.congestion[x] = -1
	if p := f.tree.Parent[x]; f.toward[x] != p {
		x = p
	}
	f.AddRoot(x)
}

// split cuts the least congested edge between x and its root, and roots the part cut off at x.
func (f *Forest) split(x int32) {
	if f.IsRoot(x) {
		return
	}
	weakest := max(x, f.toward[x])
	for y := x; !f.IsRoot(y); y = f.toward[y] {
		if below := max(y, f.toward[y]); f.congestion[below] < f.congestion[weakest] {
			weakest = below
		}
	}
	f.cut[weakest], f.Severed = true, append(f.Severed, weakest)
	f.toward[x], f.Nodes[x] = 0, Node{Component: f.Components}
	f.Components++

	size := f.tree.Size
	next := len(f.Moved)
	for f.Moved = append(f.Moved, x); next < len(f.Moved); next++ {
		y := f.Moved[next]
		if p := f.tree.Parent[y]; !f.cut[y] && p != f.toward[y] {
			f.attach(p, y, f.length[y])
			f.Moved = append(f.Moved, p)
		}
		for child := y + 1; child < y+size[y]; child += size[child] {
			if !f.cut[child] && child != f.toward[y] {
				f.attach(child, y, f.length[child])
				f.Moved = append(f.Moved, child)
			}
		}
	}
}
