package linkcut

import "github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"

func (f *Forest) vertex(v int32) int32 { return 2 * f.place[v] }

// side returns which child of its parent x is, or −1 at the root of a splay tree.
func (f *Forest) side(x int32) int {
	switch p := &f.shapes[f.shapes[x].parent]; x {
	case p.child[0]:
		return 0
	case p.child[1]:
		return 1
	}
	return -1
}

func (f *Forest) pull(x int32) {
	n := &f.nodes[x]
	n.sum = n.own
	if left := f.shapes[x].child[0]; left != 0 {
		n.sum.extend(&f.nodes[left].sum)
	}
	if right := f.shapes[x].child[1]; right != 0 {
		n.sum.extend(&f.nodes[right].sum)
	}
}

func (f *Forest) reverse(x int32) {
	n, s := &f.nodes[x], &f.shapes[x]
	s.child[0], s.child[1] = s.child[1], s.child[0]
	n.own, n.sum, n.amount, n.flip = n.own.Reversed(), n.sum.Reversed(), -n.amount, !n.flip
	if n.signed != lowstretch.None {
		n.signed = ^n.signed
	}
}

func (f *Forest) send(x int32, amount, total float64) {
	n := &f.nodes[x]
	n.own.send(amount, total)
	n.sum.send(amount, total)
	n.amount, n.total, n.modified = n.amount+amount, n.total+total, true
}

func (f *Forest) push(x int32) {
	n := &f.nodes[x]
	if !n.flip && n.total == 0 {
		return
	}
	for _, child := range f.shapes[x].child {
		if child == 0 {
			continue
		}
		if n.flip {
			f.reverse(child)
		}
		if n.total != 0 {
			f.send(child, n.amount, n.total)
		}
	}
	n.flip, n.amount, n.total = false, 0, 0
}

// rotate lifts x, which is the given child of its parent, and leaves x's own sum stale.
func (f *Forest) rotate(x int32, side int) {
	n := &f.shapes[x]
	p := n.parent
	parent := &f.shapes[p]
	if above := f.side(p); above >= 0 {
		f.shapes[parent.parent].child[above] = x
	}
	inner := n.child[side^1]
	if parent.child[side] = inner; inner != 0 {
		f.shapes[inner].parent = p
	}
	n.parent, n.child[side^1], parent.parent = parent.parent, p, x
	f.pull(p)
}

// splay lifts x to the root of its splay tree, and leaves its sum stale.
func (f *Forest) splay(x int32) {
	stack := f.stack[:0]
	for y := x; ; y = f.shapes[y].parent {
		if stack = append(stack, y); f.side(y) < 0 {
			break
		}
	}
	for i := len(stack) - 1; i >= 0; i-- {
		f.push(stack[i])
	}
	f.stack = stack
	for side := f.side(x); side >= 0; side = f.side(x) {
		p := f.shapes[x].parent
		switch above := f.side(p); above {
		case -1:
			f.rotate(x, side)
		case side:
			f.rotate(p, side)
			f.rotate(x, side)
		default:
			f.rotate(x, side)
			f.rotate(x, above)
		}
	}
}

// access makes the path from the root of x's tree to x one splay tree. It returns that splay tree's
// root, which is where the path leaves the one accessed before.
func (f *Forest) access(x int32) (root int32) {
	for ; x != 0; x, root = f.shapes[x].parent, x {
		f.splay(x)
		f.shapes[x].child[1] = root
		f.pull(x)
	}
	return root
}

// A view holds the path between two vertices as two splay trees, either of which may be empty.
// Both run downwards from the vertex where the path turns, which is the parent of down.
type view struct{ from, to, up, down, turn int32 }

// expose leaves the tree's root where it is, since reversing the path to it would cost more than the rest.
func (f *Forest) expose(from, to int32) view {
	v := view{from: f.vertex(from), to: f.vertex(to)}
	if v.from == f.exposed.from && v.to == f.exposed.to {
		return f.exposed
	}
	f.access(v.from)
	v.turn = f.access(v.to)
	if v.down = f.shapes[v.turn].child[1]; v.from != v.turn {
		f.splay(v.from)
		f.pull(v.from)
		v.up = v.from
	}
	f.exposed = v
	return v
}
