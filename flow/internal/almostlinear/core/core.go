// Package core keeps the core graph of a changing graph (def:coregraph): what is left when each
// component of a rooted forest is contracted to its root.
//
// An edge's image has the edge's gradient plus that of the tree path between its ends, so a cycle of
// images has exactly the gradient of the cycle that it lifts to (lemma:gradcorrect). Its length is
// the edge's times an overestimate of its stretch, so the cycle is no shorter than its lift
// (lemma:lencorrect). When a forest edge changes it leaves the forest, and the new roots split
// vertices of the core graph. Gradients of images are unaffected by that, and a length changes
// only if the stretch outgrows its overestimate.
package core

import (
	"github.com/graphkit/graphkit/flow/internal/almostlinear/forest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// Headroom is the factor by which an overestimate exceeds the detour that it was made for.
const Headroom = 1.5

// A Kind says what an edge is to the core graph.
type Kind uint8

// The kinds of edge.
const (
	Deleted    Kind = iota
	Contracted      // in the forest
	Loop            // within a component; its image has the length of its cycle in the forest
	Crossing        // between components
)

// An Edge is an edge of the graph together with its image.
type Edge struct {
	Gradient, Length float64 // of the image
	From, To         int32   // the image's ends, which are components of the forest
	Kind             Kind

	changed    bool
	tail, head int32    // places
	next       [2]int32 // the next signed edge out of the tail, and out of the head
	ownLength  float64
}

// A Graph is a graph with its core graph. The zero value is ready for [Graph.Build].
type Graph struct {
	Edges []Edge

	forest    forest.Forest
	tree      *lowstretch.Tree
	potential []float64 // by place: the gradient of the tree path to the top
	first     []int32   // by place: a signed edge that leaves it
	treePath  []float64
	changed   []int32
}

// Build contracts g along a forest within the tree, whose pieces have about the given volume.
// It takes O(m log n) time. The tree must not change while c is in use.
func (c *Graph) Build(g lowstretch.Graph, length, gradient []float64, tree *lowstretch.Tree, volume int32) {
	c.tree, c.changed = tree, c.changed[:0]
	c.treePath = lowstretch.Resize(c.treePath, len(length))
	c.forest.Build(g, length, tree, volume, c.treePath)
	c.potential, c.first = lowstretch.Resize(c.potential, g.Vertices+1), lowstretch.Resize(c.first, g.Vertices+1)
	for x, e := range tree.Edge {
		c.first[x] = lowstretch.None
		switch above := c.potential[tree.Parent[x]]; {
		case e == lowstretch.None:
			c.potential[x] = 0
		case e >= 0:
			c.potential[x] = above + gradient[e]
		default:
			c.potential[x] = above - gradient[^e]
		}
	}
	c.Edges = lowstretch.Resize(c.Edges, len(length))
	for i, l := range length {
		e := &c.Edges[i]
		c.connect(int32(i), tree.Place[g.Tail[i]], tree.Place[g.Head[i]])
		a, b := c.forest.Nodes[e.tail], c.forest.Nodes[e.head]
		e.From, e.To, e.ownLength, e.changed = a.Component, b.Component, l, false
		e.Gradient = gradient[i] + (c.potential[e.head] - c.potential[e.tail])
		switch {
		case e.From != e.To:
			e.Kind, e.Length = Crossing, l+Headroom*(a.ToRoot+b.ToRoot)
		case tree.InTree[i]:
			e.Kind, e.Length = Contracted, l
		default:
			e.Kind, e.Length = Loop, l+c.treePath[i]
		}
	}
}

func (c *Graph) connect(i, tail, head int32) {
	e := &c.Edges[i]
	e.tail, e.head = tail, head
	e.next[0], c.first[tail] = c.first[tail], i
	e.next[1], c.first[head] = c.first[head], ^i
}

// Vertices returns the number of vertices of the core graph.
func (c *Graph) Vertices() int { return int(c.forest.Components) }

// Stretch returns the overestimate of an edge's stretch.
func (c *Graph) Stretch(e int32) float64 { return c.Edges[e].Length / c.Edges[e].ownLength }

// place adds any vertex that the graph has gained since Build.
func (c *Graph) place(v int32) int32 {
	if int(v) < len(c.tree.Place) {
		return c.tree.Place[v]
	}
	for int(v)+1 >= len(c.first) {
		c.forest.AddVertex()
		c.first, c.potential = append(c.first, lowstretch.None), append(c.potential, 0)
	}
	return v + 1
}

// Joins reports whether an edge runs from u to v.
func (c *Graph) Joins(e, u, v int32) bool {
	return c.Edges[e].tail == c.place(u) && c.Edges[e].head == c.place(v)
}

// Insert adds an edge and returns its number. Its ends may be new vertices.
func (c *Graph) Insert(u, v int32, length, gradient float64) int32 {
	e := int32(len(c.Edges))
	c.Edges = append(c.Edges, Edge{Kind: Loop})
	c.connect(e, c.place(u), c.place(v))
	c.Update(e, length, gradient)
	return e
}

// Update gives an edge a new length and gradient.
func (c *Graph) Update(i int32, length, gradient float64) {
	c.release(i)
	e := &c.Edges[i]
	e.ownLength, e.Gradient = length, gradient+(c.potential[e.head]-c.potential[e.tail])
	c.project(i, true)
}

// Delete removes an edge.
func (c *Graph) Delete(e int32) {
	c.release(e)
	c.Edges[e].Kind = Deleted
	c.note(e)
}

// release takes an edge out of the forest, and follows the vertex splits that this causes.
func (c *Graph) release(i int32) {
	f := &c.forest
	if c.Edges[i].Kind != Contracted {
		return
	}
	f.Remove(max(c.Edges[i].tail, c.Edges[i].head))
	for _, x := range f.Severed {
		c.Edges[lowstretch.Unsigned(c.tree.Edge[x])].Kind = Loop // until projected
	}
	for _, x := range f.Moved {
		for signed := c.first[x]; signed != lowstretch.None; {
			i := lowstretch.Unsigned(signed)
			e := &c.Edges[i]
			if e.Kind == Crossing || e.Kind == Loop && f.Nodes[e.tail].Component != f.Nodes[e.head].Component {
				c.project(i, false)
			}
			signed = e.next[signed>>31&1]
		}
	}
	f.Moved, f.Severed = f.Moved[:0], f.Severed[:0]
}

// project brings an image's ends and length up to date. The ends of a loop mean nothing.
func (c *Graph) project(i int32, afresh bool) {
	e := &c.Edges[i]
	e.From, e.To = c.forest.Nodes[e.tail].Component, c.forest.Nodes[e.head].Component
	detour := c.forest.Detour(e.tail, e.head)
	if e.From == e.To {
		e.Kind, e.Length = Loop, e.ownLength+detour
	} else if afresh || e.Kind != Crossing || e.Length < e.ownLength+detour {
		e.Kind, e.Length = Crossing, e.ownLength+Headroom*detour
	}
	c.note(i)
}

func (c *Graph) note(e int32) {
	if !c.Edges[e].changed {
		c.Edges[e].changed, c.changed = true, append(c.changed, e)
	}
}

// Changes returns the edges whose images changed since the last call. The list is valid until the
// next change.
func (c *Graph) Changes() []int32 {
	changed := c.changed
	for _, e := range changed {
		c.Edges[e].changed = false
	}
	c.changed = changed[:0]
	return changed
}

// AppendLift appends the cycle of the graph that a cycle of images stands for (def:lifted): its
// signed edges, joined by paths in the forest.
func (c *Graph) AppendLift(lifted, cycle []int32) []int32 {
	ends := func(signed int32) (from, to int32) {
		if signed < 0 {
			return c.Edges[^signed].head, c.Edges[^signed].tail
		}
		return c.Edges[signed].tail, c.Edges[signed].head
	}
	for i, signed := range cycle {
		_, x := ends(signed)
		y, _ := ends(cycle[(i+1)%len(cycle)])
		if lifted = append(lifted, signed); x != y {
			lifted = c.tree.AppendPath(lifted, c.tree.Vertex[x], c.tree.Vertex[y])
		}
	}
	return lifted
}
