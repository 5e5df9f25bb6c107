package scc

// A forest keeps the strongly connected components of a graph that loses arcs and whose nodes may
// split. Each component has a random root, a tree of paths from it and a tree of paths to it, in
// the manner of Even and Shiloach. Losing an arc outside the trees costs nothing. Otherwise:
//
//  1. The node below the arc takes another parent of lower rank if it has one, or one whose
//     rank can be lowered, which is a short detour. If not it comes loose, and its children try the same.
//  2. A breadth-first search from the rest of the tree takes back the loose nodes that it reaches.
//  3. Those that either tree lacks have left the root's component. Tarjan's algorithm on them alone
//     finds their components, and each gets a root and trees.

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/strong"
)

const (
	none    = -1
	spacing = 1 << 24 // between the ranks of a parent and a new child, which leaves room for detours

	// A repair may look at this many nodes for detours, and a few more for each orphan.
	firstCredit, creditEach = 64, 2
)

type forest struct {
	tail, head []int32 // by arc; none once it is deleted
	component  []int32 // by node; a number below count
	count      int
	trees      [2]tree
	rng        *rand.Rand
	work       int // arcs looked at

	local, loosened, lost, queue []int32 // scratch
	anchors                      []anchor
}

// A tree is one direction of the forest, written as if its arcs led away from the roots.
type tree struct {
	from, to []int32
	// in and out list arcs by node. Arcs that no longer count are dropped as they are met.
	in, out [][]int32
	parent  []int32 // an arc, or none
	rank    []int64 // rises along every path of the tree
	loose   []bool
	orphans []int32 // nodes whose parent has gone since the last repair
}

// An anchor is an arc from the tree to a loose node, with the rank that it offers.
type anchor struct {
	rank int64
	arc  int32
}

// newForest keeps tail and head. It starts with the given nodes, and has room for more.
func newForest(nodes, room int, tail, head []int32, rng *rand.Rand) *forest {
	f := &forest{tail: tail, head: head, component: make([]int32, room), local: make([]int32, room), rng: rng}
	in, out := listArcs(room, head, tail), listArcs(room, tail, head)
	f.trees = [2]tree{{from: tail, to: head, in: in, out: out}, {from: head, to: tail, in: out, out: in}}
	for i := range f.trees {
		t := &f.trees[i]
		t.parent, t.rank, t.loose = make([]int32, room), make([]int64, room), make([]bool, room)
	}
	f.regroup(cutgraph.Identity(nodes))
	return f
}

// listArcs lists at one end the arcs that are neither loops nor deleted.
func listArcs(nodes int, end, other []int32) [][]int32 {
	ends, arcs := make([]int32, 0, len(end)), make([]int32, 0, len(end))
	for a, x := range end {
		if x != other[a] {
			ends, arcs = append(ends, x), append(arcs, int32(a))
		}
	}
	at, lists := flat.Outgoing(nodes, ends, arcs), make([][]int32, nodes)
	for x := range lists {
		lists[x] = slices.Clip(at.To[at.Start[x]:at.Start[x+1]])
	}
	return lists
}

// each calls visit with the arcs of a list that still join x to its own component, and with their
// other ends, until it returns false.
func (f *forest) each(lists [][]int32, end, other []int32, x int32, visit func(a, y int32) bool) {
	list := lists[x]
	for i := 0; i < len(list); {
		f.work++
		a := list[i]
		if end[a] != x || f.component[other[a]] != f.component[x] {
			list[i], list = list[len(list)-1], list[:len(list)-1]
		} else if i++; !visit(a, other[a]) {
			break
		}
	}
	lists[x] = list
}

// move gives an arc new ends, or deletes it if they are none. Call repair afterwards.
func (f *forest) move(a, tail, head int32) {
	oldTail, oldHead := f.tail[a], f.head[a]
	if tail == oldTail && head == oldHead {
		return
	}
	for i := range f.trees {
		if t := &f.trees[i]; t.parent[t.to[a]] == a {
			t.parent[t.to[a]], t.orphans = none, append(t.orphans, t.to[a])
		}
	}
	f.tail[a], f.head[a] = tail, head
	if tail == head {
		return
	}
	t, unlisted := &f.trees[0], oldTail == oldHead
	if unlisted || tail != oldTail {
		t.out[tail] = append(t.out[tail], a)
	}
	if unlisted || head != oldHead {
		t.in[head] = append(t.in[head], a)
	}
}

// add puts a node that has split from another in that one's component. Call repair afterwards.
func (f *forest) add(x, origin int32) {
	f.component[x] = f.component[origin]
	for i := range f.trees {
		t := &f.trees[i]
		t.parent[x], t.rank[x], t.orphans = none, 0, append(t.orphans, x)
	}
}

// repair mends the trees. It returns the nodes that have new components, until the next call.
func (f *forest) repair() []int32 {
	f.lost = f.lost[:0]
	for i := range f.trees {
		t := &f.trees[i]
		if len(t.orphans) == 0 {
			continue
		}
		f.loosen(t)
		f.reattach(t)
		for _, x := range f.loosened {
			if t.loose[x] && (i == 0 || !f.trees[0].loose[x]) {
				f.lost = append(f.lost, x)
			}
		}
	}
	if len(f.lost) > 0 {
		f.regroup(f.lost)
	}
	return f.lost
}

// loosen finds each orphan a parent of lower rank, or else marks it loose and orphans its children.
func (f *forest) loosen(t *tree) {
	f.loosened = f.loosened[:0]
	credit := firstCredit
	for i := 0; i < len(t.orphans); i++ {
		x := t.orphans[i]
		f.each(t.in, t.to, t.from, x, func(a, y int32) bool {
			if t.rank[y] < t.rank[x] && !t.loose[y] {
				t.parent[x] = a
			}
			return t.parent[x] == none
		})
		if credit += creditEach; t.parent[x] == none {
			f.each(t.in, t.to, t.from, x, func(a, y int32) bool {
				if f.lower(t, y, t.rank[x], &credit) {
					t.parent[x] = a
				}
				return t.parent[x] == none && credit > 0
			})
		}
		if t.parent[x] != none {
			continue
		}
		t.loose[x], f.loosened = true, append(f.loosened, x)
		f.each(t.out, t.from, t.to, x, func(a, y int32) bool {
			if t.parent[y] == a {
				t.parent[y], t.orphans = none, append(t.orphans, y)
			}
			return true
		})
	}
	t.orphans = t.orphans[:0]
}

// lower tries to bring the ranks of y and its nearest ancestors below a limit, at one unit of credit
// for each. It fails if they hang from an orphan, or if there is no room between the ranks.
func (f *forest) lower(t *tree, y int32, limit int64, credit *int) bool {
	steps, top := int64(0), y
	for ; t.rank[top] >= limit; top = t.from[t.parent[top]] {
		if t.parent[top] == none || *credit == 0 {
			return false
		}
		steps++
		f.work++
		*credit--
	}
	step := (limit - t.rank[top]) / (steps + 1)
	if step == 0 || t.loose[top] {
		return false
	}
	for ; y != top; y = t.from[t.parent[y]] {
		limit -= step
		t.rank[y] = limit
	}
	return true
}

// reattach gives the loose nodes that the tree still reaches the least ranks that they can have.
func (f *forest) reattach(t *tree) {
	f.anchors = f.anchors[:0]
	for _, x := range f.loosened {
		best := anchor{arc: none}
		f.each(t.in, t.to, t.from, x, func(a, y int32) bool {
			if !t.loose[y] && (best.arc == none || t.rank[y]+spacing < best.rank) {
				best = anchor{t.rank[y] + spacing, a}
			}
			return true
		})
		if best.arc != none {
			f.anchors = append(f.anchors, best)
		}
	}
	slices.SortFunc(f.anchors, func(a, b anchor) int { return cmp.Compare(a.rank, b.rank) })
	f.queue = f.queue[:0]
	f.spread(t, f.anchors)
}

// spread searches the loose nodes breadth first, from those in the queue and from sorted anchors.
func (f *forest) spread(t *tree, anchors []anchor) {
	attach := func(a, x int32) bool {
		if t.loose[x] {
			t.loose[x], t.parent[x], t.rank[x], f.queue = false, a, t.rank[t.from[a]]+spacing, append(f.queue, x)
		}
		return true
	}
	for i := 0; i < len(f.queue) || len(anchors) > 0; {
		if len(anchors) > 0 && (i == len(f.queue) || anchors[0].rank <= t.rank[f.queue[i]]+spacing) {
			attach(anchors[0].arc, t.to[anchors[0].arc])
			anchors = anchors[1:]
		} else {
			f.each(t.out, t.from, t.to, f.queue[i], attach)
			i++
		}
	}
}

// regroup gives new components and trees to nodes that all had the same component.
func (f *forest) regroup(nodes []int32) {
	label, count := []int32{0}, len(nodes)
	if len(nodes) > 1 {
		label, count = f.componentsAmong(nodes)
	}
	roots, sizes := make([]int32, count), make([]int32, count)
	for i, x := range nodes {
		c := label[i]
		f.component[x] = int32(f.count) + c
		if sizes[c]++; f.rng.Int32N(sizes[c]) == 0 {
			roots[c] = x
		}
	}
	f.count += count
	for i := range f.trees {
		t := &f.trees[i]
		for _, x := range nodes {
			t.loose[x] = true
		}
		for _, x := range roots {
			t.loose[x], t.parent[x], t.rank[x] = false, none, 0
		}
		f.queue = append(f.queue[:0], roots...)
		f.spread(t, nil)
	}
}

func (f *forest) componentsAmong(nodes []int32) (label []int32, count int) {
	for i, x := range nodes {
		f.local[x], f.component[x] = int32(i), none
	}
	var tail, head []int32
	for i, x := range nodes {
		f.each(f.trees[0].out, f.tail, f.head, x, func(_, y int32) bool {
			tail, head = append(tail, int32(i)), append(head, f.local[y])
			return true
		})
	}
	return strong.InOrder(len(nodes), tail, head, true)
}
