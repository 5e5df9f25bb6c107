// Package multigrid aims the batched step. Given a conductance on each edge and a demand at each
// vertex, it estimates the potentials whose differences, times the conductances, meet the demands.
//
// The method is conjugate gradients, each iteration guided by one pass down and up a hierarchy of
// contractions. A level is made by joining each vertex to its best-connected neighbour, and passing
// it smooths the error with a Gauss–Seidel sweep. Every loop runs flat over edges or vertices.
package multigrid

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

const (
	// A contracted graph is too stiff, so its correction is stretched.
	overCorrect = 1.4
	// A level is passed twice if it has this many times fewer edges than the last that was.
	repeatRatio = 6
	// Contraction barely thins an expander. A level that still has this share of the edges of the last
	// full one is bare: it keeps no edges, and moves each vertex by a share of its own demand.
	bareShare, bareDamping = 0.5, 0.5
	// A group reaches this many edges from the vertex that it formed round.
	reach = 2
)

// An Edge joins two different vertices, neither of them 0.
type Edge struct {
	U, V        int32
	Conductance float64 // positive and finite
}

// A Solver is ready to use as its zero value, and keeps its memory from one call to the next.
type Solver struct {
	levels []level
	pool   []Edge // holds the edges of all levels
	contractor
	solution, direction, image []float64
}

type level struct {
	edges   []Edge    // U > V, by rising U, and no two parallel
	bare    bool      // if so, edges is not kept
	inverse []float64 // of the sum of a vertex's conductances, or 0
	group   []int32   // the vertex of the next level; 0 if it has no edges

	demand, potential, scratch []float64
	first                      []float64 // the potentials of the first of two passes
}

// Solve returns potentials for the demands, which sum to zero in each component. It stops after the
// given number of iterations, or one that lowers the error's energy by less than enough. Each
// takes about linear time, and none raises that energy. Solve overwrites edges and demand.
// The result is finite, and valid until the next call.
func (s *Solver) Solve(ctx context.Context, edges []Edge, demand []float64, iterations int, enough float64) []float64 {
	n := len(demand)
	s.build(ctx, edges, n)
	s.solution, s.direction, s.image = lowstretch.Zeros(s.solution, n), lowstretch.Zeros(s.direction, n), lowstretch.Zeros(s.image, n)
	top := &s.levels[0]
	top.demand = demand
	solution, direction, image := s.solution[:n], s.direction[:n], s.image[:n]
	energy, greatest := 1.0, 0.0 // the direction's energy, and the greatest slope
	for range iterations {
		if ctx.Err() != nil {
			break
		}
		s.pass(0, len(top.edges))
		overlap, slope := dot(top.potential, image)/energy, 0.0
		for v, x := range top.potential[:n] {
			direction[v] = x - overlap*direction[v]
			slope += direction[v] * demand[v]
		}
		if greatest = max(greatest, slope); slope < 1e-14*greatest {
			break // what is left is rounding error, which no potentials can meet
		}
		clear(image)
		energy = top.addInflow(image, direction, 1)
		step := slope / energy
		if !(math.Abs(step*slope) < math.MaxFloat64) {
			break
		}
		for v, x := range direction {
			solution[v] += step * x
			demand[v] -= step * image[v]
		}
		if step*slope < enough {
			break
		}
	}
	return solution
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// addInflow adds a multiple of the demands that the potentials meet, and returns their energy.
func (l *level) addInflow(inflow, potential []float64, times float64) (energy float64) {
	for _, e := range l.edges {
		rise := potential[e.U] - potential[e.V]
		flow := e.Conductance * rise
		energy += flow * rise
		inflow[e.U] += times * flow
		inflow[e.V] -= times * flow
	}
	return energy
}

// pass estimates a level's potentials from its demands, which it may overwrite.
func (s *Solver) pass(at, lastRepeated int) {
	l := &s.levels[at]
	if l.bare {
		next := &s.levels[at+1]
		clear(next.demand)
		for v, g := range l.group {
			next.demand[g] += l.demand[v]
		}
		s.pass(at+1, lastRepeated)
		for v, g := range l.group {
			l.potential[v] = bareDamping*l.demand[v]*l.inverse[v] + next.potential[g]
		}
		return
	}
	if len(l.edges)*repeatRatio >= lastRepeated {
		s.correct(at, lastRepeated)
		return
	}
	s.correct(at, len(l.edges))
	l.first = append(l.first[:0], l.potential...)
	l.addInflow(l.demand, l.first, -1)
	s.correct(at, len(l.edges))
	for v, x := range l.first {
		l.potential[v] += x
	}
}

// correct sweeps up the vertices, has the next level deal with what is left, and sweeps down.
func (s *Solver) correct(at, lastRepeated int) {
	l := &s.levels[at]
	n := len(l.inverse)
	x, inverse, demand, sum, group := l.potential[:n], l.inverse, l.demand[:n], l.scratch[:n], l.group[:n]
	for v := range x {
		x[v] = demand[v] * inverse[v]
	}
	for _, e := range l.edges {
		x[e.U] += e.Conductance * inverse[e.U] * x[e.V]
	}
	if at+1 < len(s.levels) {
		next := &s.levels[at+1]
		left := next.demand
		clear(left)
		for _, e := range l.edges {
			left[group[e.V]] += e.Conductance * x[e.U]
		}
		s.pass(at+1, lastRepeated)
		for v, g := range group {
			x[v] += overCorrect * next.potential[g]
		}
	}
	copy(sum, demand)
	for _, e := range l.edges {
		sum[e.U] += e.Conductance * x[e.V]
	}
	for v := range x {
		x[v] = sum[v] * inverse[v]
	}
	for i := len(l.edges) - 1; i >= 0; i-- {
		e := l.edges[i]
		x[e.V] += e.Conductance * inverse[e.V] * x[e.U]
	}
}
