package simplex

// A start from a coarser graph, for problems such as the earth mover's distance on a mesh.
//
// An arc is wide if it can take the whole supply and its cost is not negative. Vertices are
// gathered into stars, each a centre and neighbours joined to it by wide arcs both ways. The
// coarse graph has a vertex for each star, and an arc for the cheapest way from one centre to the
// next. Its optimal tree, found in the same manner, and the spokes of the stars make a tree of the
// fine graph that is right in the large, so the pivots that remain are few and local.

import (
	"bytes"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A branch ties a vertex to its parent in a forest. Any of the three may be none.
type branch struct {
	parent   int32
	up, down int32 // an arc to the parent, and one from it
}

// stars is a division of the vertices.
type stars struct {
	count  int
	star   []int32
	spokes []branch // to the centre
}

// startCoarse plants a tree in an empty working set, unless the graph does not coarsen.
func (w *workingSet) startCoarse() error {
	p, n := w.p, len(w.place)
	volume := p.Volume()
	if n < plainBelow || volume == 0 || !mayShrink(p, volume) {
		return nil
	}
	tails, heads := slices.Clone(p.Tail), slices.Clone(p.Head)
	for a := range tails {
		if !wide(p, a, volume) {
			tails[a], heads[a] = none, none
		}
	}
	out := newBuckets(n, tails)
	if err := w.work.Spend(4 * copyWork * len(tails)); err != nil {
		return err
	}
	division := gatherStars(p, out, newBuckets(n, heads))
	if err := w.work.Spend(4 * copyWork * len(tails)); err != nil || division.count > n/4*3 {
		return err
	}
	coarse, origin := division.contract(p, out, volume)
	if err := w.work.Spend(4 * copyWork * len(tails)); err != nil || len(origin) > len(tails)/10*9 {
		return err
	}
	sub := newWorkingSet(coarse, w.work)
	err := sub.solveFromCoarse()
	w.pivots, w.levels = sub.pivots, sub.levels+1
	if err != nil {
		return err
	}
	w.mesh = true
	w.plant(division.expand(p, sub, origin), p.Supply)
	return nil
}

// solveFromCoarse solves the whole problem, from a coarser graph if there is one.
func (w *workingSet) solveFromCoarse() error {
	if err := w.startCoarse(); err != nil {
		return err
	}
	switch {
	case w.levels > 0 || len(w.place) < plainBelow:
		return w.solveAll()
	case len(w.taken)/denseDegree >= len(w.place):
		return w.solveDense()
	}
	return w.solveOrRestart(firstTry)
}

func wide(p *normal.MinCost, a int, volume int64) bool {
	return p.Capacity[a] >= volume && p.Cost[a] >= 0
}

// mayShrink is a cheap first test: stars need vertices that wide arcs both enter and leave.
func mayShrink(p *normal.MinCost, volume int64) bool {
	const leaves, enters = 1, 2
	ends := make([]uint8, len(p.Supply))
	for a, u := range p.Tail {
		if wide(p, a, volume) {
			ends[u] |= leaves
			ends[p.Head[a]] |= enters
		}
	}
	return bytes.Count(ends, []byte{leaves | enters}) > len(ends)/4
}

// gatherStars makes a centre of each vertex that is in no star when its turn comes. The others
// join the centre that is nearest there and back.
func gatherStars(p *normal.MinCost, out, in buckets) stars {
	n := len(p.Supply)
	s := stars{star: slices.Repeat([]int32{none}, n), spokes: make([]branch, n)}
	trip := slices.Repeat([]int64{math.MaxInt64}, n)
	back := slices.Repeat([]int32{none}, n) // each vertex's cheapest arc to the latest centre that it touches
	for centre := range int32(n) {
		if s.star[centre] != none {
			continue
		}
		id := int32(s.count)
		s.count++
		s.star[centre], s.spokes[centre], trip[centre] = id, branch{none, none, none}, -1
		for _, a := range in.of(centre) {
			if b := back[p.Tail[a]]; b == none || p.Head[b] != centre || p.Cost[a] < p.Cost[b] {
				back[p.Tail[a]] = a
			}
		}
		for _, a := range out.of(centre) {
			v := p.Head[a]
			if b := back[v]; b != none && p.Head[b] == centre && p.Cost[a]+p.Cost[b] < trip[v] {
				s.star[v], s.spokes[v], trip[v] = id, branch{centre, b, a}, p.Cost[a]+p.Cost[b]
			}
		}
	}
	return s
}

// contract returns the coarse problem, and the arc of p that each of its arcs crosses by.
func (s stars) contract(p *normal.MinCost, out buckets, volume int64) (*normal.MinCost, []int32) {
	room := len(out.items) * 2 / 3
	coarse := &normal.MinCost{
		Supply: make([]int64, s.count),
		Tail:   make([]int32, 0, room), Head: make([]int32, 0, room), Cost: make([]int64, 0, room),
	}
	origin := make([]int32, 0, room)
	for v, b := range p.Supply {
		coarse.Supply[s.star[v]] += b
	}
	costOf := func(a int32) int64 {
		if a == none {
			return 0
		}
		return p.Cost[a]
	}
	members, limit := newBuckets(s.count, s.star), normal.WordLimits(s.count, 0).Cost
	latest := slices.Repeat([]int32{none}, s.count) // the latest coarse arc into each star
	for from := range int32(s.count) {
		begin := int32(len(origin))
		for _, u := range members.of(from) {
			lead := costOf(s.spokes[u].down)
			for _, a := range out.of(u) {
				v := p.Head[a]
				to, cost := s.star[v], lead+p.Cost[a]+costOf(s.spokes[v].up)
				switch i := latest[to]; {
				case to == from || cost > limit:
				case i < begin:
					latest[to], origin = int32(len(origin)), append(origin, a)
					coarse.Tail, coarse.Head, coarse.Cost = append(coarse.Tail, from), append(coarse.Head, to), append(coarse.Cost, cost)
				case cost < coarse.Cost[i]:
					coarse.Cost[i], origin[i] = cost, a
				}
			}
		}
	}
	coarse.Capacity = slices.Repeat([]int64{volume + 1}, len(origin))
	return coarse, origin
}

// expand joins the stars by the tree of the solved coarse problem. It uses up the spokes.
func (s stars) expand(p *normal.MinCost, coarse *workingSet, origin []int32) []branch {
	branches := s.spokes
	for id, at := range coarse.place {
		i := coarse.labels[at].arc
		if i == none {
			continue
		}
		a := origin[coarse.ids[i]]
		exit, way := p.Tail[a], branch{p.Head[a], a, none}
		if s.star[exit] != int32(id) {
			exit, way = p.Head[a], branch{p.Tail[a], none, a}
		}
		if spoke := branches[exit]; spoke.parent != none {
			branches[spoke.parent] = branch{exit, spoke.down, spoke.up}
		}
		branches[exit] = way
	}
	return branches
}

// plant makes a forest the solver's tree, numbered depth first. A branch that cannot carry its
// subtree's supply and stay strongly feasible gives way to an artificial arc.
func (w *workingSet) plant(branches []branch, supply []int64) {
	p, n := w.p, len(branches)
	parents, order := make([]int32, n), make([]int32, 0, n)
	var stack []int32
	for v, b := range branches {
		if parents[v] = b.parent; b.parent == none {
			stack = append(stack, int32(v))
		}
	}
	for children := newBuckets(n, parents); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack, order = append(stack[:len(stack)-1], children.of(v)...), append(order, v)
	}
	net := slices.Clone(supply)
	for _, v := range slices.Backward(order) {
		b, f := branches[v], net[v]
		if f >= 0 && b.up != none && f < p.Capacity[b.up] || f < 0 && b.down != none && -f <= p.Capacity[b.down] {
			net[b.parent] += f
		} else {
			parents[v] = none
		}
	}
	w.reserve(len(p.Tail))
	for _, v := range order {
		switch f := net[v]; {
		case parents[v] == none:
			w.place[v] = w.addVertex(f)
		case f >= 0:
			w.takeTail(branches[v].up, f)
		default:
			w.takeHead(branches[v].down, -f)
		}
	}
}
