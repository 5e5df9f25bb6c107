package simplex

// Sifting, for problems in which few vertices have a supply.
//
// There most vertices carry no flow, and most pivots would only keep their shortest paths up to
// date, at many times the price of Dijkstra's algorithm. So the solver starts with the terminals
// alone. Each round gives the vertices left out the lowest potentials that their arcs allow
// (search.go). An arc that still has a negative reduced cost begins a path, through vertices left
// out, that would lower the cost: those paths join the solver, which optimizes again. A round
// that finds none has proved the flow optimal for the whole problem.
//
// At the full penalty the solver would meet every demand by whatever detours it has so far, and
// the potentials of those detours would draw in the whole graph. So the penalty starts at the cost
// of a typical path, and grows from round to round.

import (
	"cmp"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

const (
	// Sifting is tried if one vertex in this many, at most, is a terminal.
	verticesPerTerminal = 8
	// After this many rounds the penalty is full, and after twice as many sifting gives way to
	// the whole problem.
	patientRounds = 18
	// The penalty doubles once the unmet demands are fewer than one terminal in this many.
	stragglers = 64
	// longPath is the mean number of arcs from which the first paths show a mesh.
	longPath = 32
)

// terminalsOf lists the vertices that have a supply. It returns none if there are too many to
// sift, or if an arc has a negative cost.
func terminalsOf(p *normal.MinCost) []int32 {
	var terminals []int32
	for v, b := range p.Supply {
		if b != 0 {
			if terminals = append(terminals, int32(v)); len(terminals)*verticesPerTerminal > len(p.Supply) {
				return nil
			}
		}
	}
	if slices.ContainsFunc(p.Cost, func(c int64) bool { return c < 0 }) {
		return nil
	}
	return terminals
}

// sift reports whether it has solved the problem. If not, it leaves a start for the whole of it.
func (w *workingSet) sift(terminals []int32, threads int) (bool, error) {
	w.reserve(min(len(w.taken), len(w.place)))
	for _, v := range terminals {
		w.takeVertex(v)
	}
	s, err := newSearch(w, threads)
	if err != nil {
		return false, err
	}
	// settled tells that the part is solved for good: no demand is unmet, or the solver has
	// optimized at the full penalty.
	for unmet, settled := 0, true; ; {
		offers, err := s.run()
		if err != nil {
			return false, err
		}
		if w.rounds++; len(offers) == 0 && settled {
			return true, nil
		}
		if w.rounds == 1 && s.deep(offers) || w.rounds > 2*patientRounds || len(w.arcs) > len(w.taken)/2 {
			s.takeForest()
			w.mesh = w.rounds == 1
			w.setPenalty(w.fullPenalty)
			return false, nil
		}
		s.takeBest(offers, len(terminals)+len(w.nodes)/2)
		if err := w.optimize(); err != nil {
			return false, err
		}
		if settled = w.penalty == w.fullPenalty; !settled {
			unmet = w.setPenalty(w.nextPenalty(len(offers) == 0, unmet > 0 && unmet < len(terminals)/stragglers))
			settled = unmet == 0
		}
	}
}

// takeBest takes up to quota offers with their paths. The first offers, made at the full
// penalty, also tell the cost of a typical path.
func (s *search) takeBest(offers []candidate, quota int) {
	if s.rounds == 1 || len(offers) > quota {
		slices.SortFunc(offers, func(a, b candidate) int {
			return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.arc, b.arc))
		})
	}
	for _, offer := range offers[:min(quota, len(offers))] {
		s.takePath(s.p.Head[offer.arc])
		s.takeArc(offer.arc)
	}
	if s.rounds == 1 {
		if median := s.fullPenalty + offers[len(offers)/2].reduced; median < s.fullPenalty/2 {
			s.setPenalty(max(1, median+median/4))
		}
	}
}

// nextPenalty grows slowly while it holds back much of the demand.
func (w *workingSet) nextPenalty(idle, nearlyMet bool) int64 {
	switch {
	case w.rounds >= patientRounds || idle && w.penalty > w.fullPenalty/8:
		return w.fullPenalty
	case idle:
		return 8 * w.penalty
	case nearlyMet:
		return min(w.fullPenalty, 2*w.penalty)
	}
	return min(w.fullPenalty, w.penalty+w.penalty/5+1)
}

// deep reports whether the offered paths are long, as on a mesh. There each round could move a
// path only a little, and the forest of shortest paths is the better start.
func (s *search) deep(offers []candidate) bool {
	room := longPath * len(offers)
	for _, offer := range offers {
		for v := s.p.Head[offer.arc]; s.place[v] == root && room >= 0; v = s.p.Head[s.via[v]] {
			room--
		}
	}
	return room < 0
}

// takePath adds the path that the search found from v to the solver's vertices.
func (s *search) takePath(v int32) {
	s.path = s.path[:0]
	for ; s.place[v] == root; v = s.p.Head[s.via[v]] {
		s.path = append(s.path, s.via[v])
	}
	for _, a := range slices.Backward(s.path) {
		s.takeTail(a, 0)
	}
}

// takeForest adds every path that the search found.
func (s *search) takeForest() {
	s.reserve(len(s.taken))
	for v, a := range s.via {
		if a != none {
			s.takePath(int32(v))
		}
	}
}
