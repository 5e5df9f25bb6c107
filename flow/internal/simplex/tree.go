package simplex

// The spanning tree and its potentials.
//
// A pivot moves a subtree and adds a constant to all its potentials, and on large graphs that is
// most of the textbook method's time. Here the tree is divided into connected groups of about
// √n vertices, and a potential is a vertex's own part plus an offset that its group shares.
// The groups form a tree of their own. Moving a subtree splits one group at the cut, visits one
// offset for each group below it, and merges neighbours that have become small.

// root is the artificial vertex at the top of the tree, and also its group.
const root = 0

type node struct {
	parent int32
	mark   uint32 // the last search for a cycle that came by
}

// A tie is the arc from a vertex to its parent.
type tie struct {
	up, down int64 // how much more can be sent to the parent, and from it
}

type label struct {
	own   int64 // the potential, less the group's offset
	group int32
	arc   int32 // the arc to the parent; none if it is artificial
}

type group struct {
	parent, top, size int32
}

type tree struct {
	nodes    []node
	ties     []tie
	labels   []label
	children forest

	groups     []group
	offsets    []int64
	subgroups  forest
	spare      []int32 // groups that are not in use
	groupLimit int32   // no merge makes a group larger

	turn   uint32 // picks the groups to try merging
	effort int    // work that the meter has not been told of

	vertexQueue, groupQueue []int32
}

func (t *tree) potential(v int32) int64 {
	l := t.labels[v]
	return l.own + t.offsets[l.group]
}

// addLeaf adds a vertex whose potential is its parent's plus rise. Its group may grow past the
// limit, as pivots split it where that matters.
func (t *tree) addLeaf(parent, arc int32, link tie, rise int64) int32 {
	v, above := int32(len(t.nodes)), t.labels[parent]
	t.nodes, t.ties = append(t.nodes, node{parent: parent}), append(t.ties, link)
	t.labels, t.children = append(t.labels, label{above.own + rise, above.group, arc}), append(t.children, family{child: none})
	t.children.link(v, parent)
	t.groups[above.group].size++
	return v
}

func (t *tree) newGroup() int32 {
	if last := len(t.spare) - 1; last >= 0 {
		g := t.spare[last]
		t.spare = t.spare[:last]
		return g
	}
	t.groups, t.offsets, t.subgroups = append(t.groups, group{}), append(t.offsets, 0), append(t.subgroups, family{})
	return int32(len(t.groups) - 1)
}

// regroup hands v, and the members of its group below it, to the group named to.
func (t *tree) regroup(v, to int32) {
	labels, children, queue := t.labels, t.children, t.vertexQueue
	from := labels[v].group
	shift := t.offsets[from] - t.offsets[to]
	labels[v].group = to
	labels[v].own += shift
	queue[0] = children[v].child
	moved, visited := int32(1), 0
	for end := present(queue[0]); visited < end; visited++ {
		u := queue[visited]
		f, l := children[u], &labels[u]
		queue[end] = f.next
		end += present(f.next)
		if l.group != from {
			t.subgroups.cut(l.group, from)
			t.subgroups.link(l.group, to)
			t.groups[l.group].parent = to
			continue
		}
		l.group = to
		l.own += shift
		moved++
		queue[end] = f.child
		end += present(f.child)
	}
	t.groups[from].size -= moved
	t.groups[to].size += moved
	t.effort += stepWork * visited
}

// split makes v the top of a group, and returns that group.
func (t *tree) split(v int32) int32 {
	above := t.labels[v].group
	if t.groups[above].top == v {
		return above
	}
	g := t.newGroup()
	t.groups[g], t.offsets[g], t.subgroups[g].child = group{parent: above, top: v}, t.offsets[above], none
	t.regroup(v, g)
	t.subgroups.link(g, above)
	return g
}

// holds reports whether v is in the subtree of top.
func (t *tree) holds(top, v int32) bool {
	if t.children[top].child == none {
		return v == top
	}
	highest := t.split(top)
	g := t.labels[v].group
	if t.subgroups[highest].child != none {
		for g != highest && g != root {
			g = t.groups[g].parent
			t.effort++
		}
	}
	return g == highest
}

// raise adds to the potentials in the subtree of v, and lists its groups. The list is valid
// until the next call.
func (t *tree) raise(v int32, by int64) []int32 {
	groups := t.subgroups.descendants(t.split(v), t.groupQueue)
	for _, g := range groups {
		t.offsets[g] += by
	}
	return groups
}

// merge dissolves g into the group above it.
func (t *tree) merge(g int32) {
	above := t.groups[g].parent
	t.subgroups.cut(g, above)
	t.regroup(t.groups[g].top, above)
	t.spare = append(t.spare, g)
}

// rehang cuts a subtree off, turns it over, and ties it to parent by the given arc. The stem is
// the path from its new top up to its old one, and shift is the change in its potentials.
func (t *tree) rehang(stem []int32, parent, arc int32, link tie, shift int64) {
	if v := stem[0]; len(stem) == 1 && t.children[v].child == none && t.groups[t.labels[v].group].top != v {
		t.moveLeaf(v, parent, arc, link, shift)
		return
	}
	groups := t.raise(stem[len(stem)-1], shift)
	above := t.labels[parent].group
	for _, v := range stem {
		l := &t.labels[v]
		t.children.cut(v, t.nodes[v].parent)
		t.children.link(v, parent)
		if g := l.group; g != above {
			t.subgroups.cut(g, t.groups[g].parent)
			t.subgroups.link(g, above)
			t.groups[g].parent, t.groups[g].top = above, v
			above = g
		}
		t.nodes[v].parent, parent = parent, v
		t.ties[v], link = link, tie{up: t.ties[v].down, down: t.ties[v].up}
		l.arc, arc = arc, l.arc
	}
	t.effort += stepWork * (len(groups) + 2*len(stem))
	// One merge is tried at the new tie, and one at a group picked in turn, which keeps
	// old splits from piling up.
	t.turn++
	top, other := t.labels[stem[0]].group, groups[t.turn*0x9e3779b1>>8%uint32(len(groups))]
	if other != top {
		t.mergeIfSmall(other)
	}
	t.mergeIfSmall(top)
}

// moveLeaf is rehang for a leaf that shares its parent's group, and goes on to share the new one's.
func (t *tree) moveLeaf(v, parent, arc int32, link tie, shift int64) {
	from, to := t.labels[v].group, t.labels[parent].group
	t.children.cut(v, t.nodes[v].parent)
	t.children.link(v, parent)
	t.nodes[v].parent, t.ties[v], t.labels[v] = parent, link, label{t.potential(v) + shift - t.offsets[to], to, arc}
	t.groups[from].size--
	t.groups[to].size++
}

func (t *tree) mergeIfSmall(g int32) {
	if own := t.groups[g]; own.size+t.groups[own.parent].size <= t.groupLimit {
		t.merge(g)
	}
}
