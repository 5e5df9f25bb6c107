package simplex

import (
	"slices"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A workingSet is a solver for a part of a problem, with the maps between the two. The arcs left
// out carry no flow, and the vertices left out have no supply.
type workingSet struct {
	solver
	p     *normal.MinCost
	place []int32 // each vertex's number in the solver; root if it is left out
	taken []bool  // the arcs that the solver has
	price []int64 // the potentials by the problem's numbers, which sift sets for vertices left out
	// fullPenalty is over twice the cost of any path, so no optimum pays it if it can be avoided.
	fullPenalty              int64
	levels, rounds, restarts int
}

func newWorkingSet(p *normal.MinCost, work *meter.Meter) *workingSet {
	n := len(p.Supply)
	w := &workingSet{p: p, place: make([]int32, n), taken: make([]bool, len(p.Tail)), price: make([]int64, n)}
	w.fullPenalty = 2 * (p.Dearest()*int64(n) + 1)
	w.capacity, w.penalty, w.work = p.Capacity, w.fullPenalty, work
	w.init(n)
	return w
}

// reset leaves everything out again.
func (w *workingSet) reset() {
	w.solver = solver{arcs: w.arcs[:0], ids: w.ids[:0], capacity: w.capacity, penalty: w.fullPenalty, work: w.work, pivots: w.pivots}
	w.init(len(w.place))
	clear(w.place)
	clear(w.taken)
}

func (w *workingSet) takeVertex(v int32) {
	if w.place[v] == root {
		w.place[v] = w.addVertex(w.p.Supply[v])
	}
}

// takeArc adds an empty arc, whose ends the solver must have.
func (w *workingSet) takeArc(a int32) {
	p := w.p
	w.arcs = append(w.arcs, arc{w.place[p.Tail[a]], w.place[p.Head[a]], p.Cost[a]})
	w.ids, w.taken[a] = append(w.ids, a), true
}

// takeTail adds the tail of a as a leaf, which sends the given flow up to the arc's head.
func (w *workingSet) takeTail(a int32, flow int64) {
	p := w.p
	w.place[p.Tail[a]] = w.addLeaf(w.place[p.Head[a]], int32(len(w.arcs)), tie{p.Capacity[a] - flow, flow}, -p.Cost[a])
	w.takeArc(a)
}

// takeHead adds the head of a as a leaf, which gets the given flow from the arc's tail.
func (w *workingSet) takeHead(a int32, flow int64) {
	p := w.p
	w.place[p.Head[a]] = w.addLeaf(w.place[p.Tail[a]], int32(len(w.arcs)), tie{flow, p.Capacity[a] - flow}, p.Cost[a])
	w.takeArc(a)
}

// reserve makes room for a total of the given number of arcs.
func (w *workingSet) reserve(arcs int) {
	w.arcs, w.ids = slices.Grow(w.arcs, arcs-len(w.arcs)), slices.Grow(w.ids, arcs-len(w.ids))
}

// takeAll adds all that is missing. Its runs grow with the input, for the cache's sake, and are
// long on a mesh, where one repair leads to the next.
func (w *workingSet) takeAll() error {
	for v := range w.place {
		w.takeVertex(int32(v))
	}
	m := len(w.taken)
	w.reserve(m)
	run := max(1, min(m>>14, 16))
	if w.mesh {
		run = 1 << 16
	}
	for deck := newDeck(m, run); len(w.arcs) < m; {
		from, to := deck.deal()
		for a := from; a < to; a++ {
			if !w.taken[a] {
				w.takeArc(int32(a))
			}
		}
		if err := w.work.Spend(copyWork * (to - from)); err != nil {
			return err
		}
	}
	return nil
}

// answer reads the solver's optimum.
func (w *workingSet) answer() *normal.MinCostAnswer {
	p, stuck := w.p, false
	for v, at := range w.place {
		if at != root {
			w.price[v] = w.potential(at)
			stuck = stuck || w.labels[at].arc == none && min(w.ties[at].up, w.ties[at].down) > 0
		}
	}
	if stuck {
		return &normal.MinCostAnswer{Blocked: w.blocked()}
	}
	flow := make([]int64, len(p.Tail))
	for i, a := range w.ids {
		if w.arcs[i].from != w.place[p.Tail[a]] {
			flow[a] = p.Capacity[a]
		}
	}
	for _, at := range w.place {
		if i := w.labels[at].arc; i != none {
			a := w.ids[i]
			if flow[a] = w.ties[at].up; w.place[p.Tail[a]] == at {
				flow[a] = w.ties[at].down
			}
		}
	}
	return &normal.MinCostAnswer{Flow: flow, Potential: w.price}
}

// blocked proves that the flow left on artificial arcs has nowhere else to go. Every potential is
// within a path's cost of zero, as where supply is left, or of the penalty, as where demand is.
// An arc with room from the first kind to the second would have a negative reduced cost.
func (w *workingSet) blocked() []bool {
	side := make([]bool, len(w.price))
	for v, price := range w.price {
		side[v] = price < w.fullPenalty/2
	}
	return side
}
