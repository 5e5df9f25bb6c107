package simplex

// Dense problems, such as transport between all pairs, use few of their arcs, and copying the rest
// would take as long as solving. So arcs are priced where they lie in the problem, and the best
// of each run joins the solver. Those that have joined were good once and often are again, so
// each pivot also prices a short block of them.

import "math"

// denseDegree is the number of arcs for each vertex from which a problem is dense.
const denseDegree = 32

// solveDense solves the whole problem, starting from an empty working set.
func (w *workingSet) solveDense() error {
	for v := range w.place {
		w.takeVertex(int32(v))
	}
	m := len(w.taken)
	w.reserve(denseDegree / 2 * len(w.place))
	w.setGroupLimit()
	deck, pricer := newDeck(m, int(math.Sqrt(float64(m)))/2), pricer{block: shortestBlock, limit: longestList / 2}
	// clean counts the arcs dealt since the last pivot, and optimal is about the solver's arcs.
	for clean, optimal := 0, true; clean < m || !optimal; {
		from, to := deck.deal()
		clean += to - from
		if a := w.bestLeftOut(from, to); a != none {
			pricer.suggest(int32(len(w.arcs)))
			w.takeArc(a)
			best, _ := pricer.next(&w.solver)
			w.pivot(best.arc, best.reduced)
			clean, optimal = 0, false
		} else if !optimal && clean >= len(w.arcs) {
			if err := w.optimize(); err != nil {
				return err
			}
			clean, optimal = 0, true
		}
		if err := w.settle(to - from); err != nil {
			return err
		}
	}
	return nil
}

// bestLeftOut returns the most negative arc of a run that the solver lacks, or none. The solver
// must have taken all vertices, in order. Like firstBelow, it is faster out of line.
//
//go:noinline
func (w *workingSet) bestLeftOut(from, to int) int32 {
	costs := w.p.Cost[from:to]
	tails, heads := w.p.Tail[from:to][:len(costs)], w.p.Head[from:to][:len(costs)]
	labels, offsets := w.labels[root+1:], w.offsets
	best, least := none, int64(0)
	for i, c := range costs {
		u, v := &labels[uint32(tails[i])], &labels[uint32(heads[i])]
		if r := c + u.own - v.own + offsets[uint32(u.group)] - offsets[uint32(v.group)]; r < least && !w.taken[from+i] {
			best, least = from+i, r
		}
	}
	return int32(best)
}
