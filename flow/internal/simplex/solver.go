package simplex

import (
	"math"

	"github.com/graphkit/graphkit/flow/internal/meter"
)

// unlimited is the capacity of an artificial arc.
const unlimited = 1 << 62

// An arc outside the tree is empty or full, and points the way that its flow can change. So one
// test finds the arcs worth a pivot: a negative reduced cost, which no arc of the tree has.
type arc struct {
	from, to int32
	cost     int64
}

func (a arc) reversed() arc { return arc{a.to, a.from, -a.cost} }

// A solver holds a feasible flow and its spanning tree. Vertices and arcs may be added between
// calls to optimize.
type solver struct {
	tree
	arcs     []arc
	ids      []int32 // the problem's number for each arc
	capacity []int64 // by the problem's numbers
	// penalty is the cost of an artificial arc from the root. Those to the root are free, and
	// one that leaves the tree is gone for good.
	penalty int64
	// mesh tells that the start is right in the large, and that what remains is local repair.
	mesh bool

	descent, ascent []int32 // the two halves of a pivot's cycle
	stamp           uint32
	work            *meter.Meter
	pivots          int
}

// init leaves a tree that has only the root, and room for the given number of vertices.
func (s *solver) init(vertices int) {
	n := vertices + 1
	s.nodes, s.ties, s.labels, s.children = make([]node, 1, n), make([]tie, 1, n), make([]label, 1, n), make(forest, 1, n)
	s.ties[root].down, s.labels[root].arc, s.children[root].child = unlimited, none, none
	const groups = 16
	s.groups, s.offsets, s.subgroups = make([]group, 1, groups), make([]int64, 1, groups), make(forest, 1, groups)
	s.groups[root].size, s.subgroups[root].child = 1, none
	n++
	scratch := make([]int32, 4*n)
	s.vertexQueue, s.groupQueue, s.descent, s.ascent = scratch[:n], scratch[n:2*n], scratch[2*n:3*n], scratch[3*n:]
}

// addVertex adds a vertex, and an artificial arc that carries its supply.
func (s *solver) addVertex(supply int64) int32 {
	if supply < 0 {
		return s.addLeaf(root, none, tie{up: -supply, down: unlimited}, s.penalty)
	}
	return s.addLeaf(root, none, tie{up: unlimited, down: supply}, 0)
}

// setPenalty changes the cost of the artificial arcs from the root, and returns how many are left.
func (s *solver) setPenalty(penalty int64) int {
	left := 0
	for v := s.children[root].child; v != none; v = s.children[v].next {
		if s.ties[v].down > s.ties[v].up {
			left++
			s.raise(v, penalty-s.penalty)
		}
	}
	s.penalty = penalty
	return left
}

// optimize pivots until no arc has a negative reduced cost.
func (s *solver) optimize() error {
	_, err := s.optimizeWithin(math.MaxInt64)
	return err
}

// optimizeWithin is optimize, but stops and returns false once it has done the given work.
func (s *solver) optimizeWithin(budget int64) (bool, error) {
	s.setGroupLimit()
	pricer := newPricer(len(s.arcs), s.mesh)
	for budget > 0 {
		best, found := pricer.next(s)
		if found {
			s.pivot(best.arc, best.reduced)
		}
		budget -= int64(s.effort)
		if err := s.settle(0); err != nil || !found {
			return !found, err
		}
	}
	return false, nil
}

// setGroupLimit balances the cost of splitting a group against that of visiting many.
func (s *solver) setGroupLimit() {
	s.groupLimit = int32(max(32, 1.25*math.Sqrt(float64(len(s.nodes)))))
}

// settle tells the meter of the tree's work, and of some more.
func (s *solver) settle(more int) error {
	work := s.effort + more
	s.effort = 0
	return s.work.Spend(work)
}
