// Package laplace solves linear systems in a graph's Laplacian, by conjugate gradients with the
// approximate Cholesky factor of Kyng and Sachdeva as the preconditioner.
//
// Exact elimination of a vertex joins its neighbours in a clique. Here a random tree with the
// clique's expected weights stands in for it, so the graph never grows. The factor is made of sums
// and products of positive numbers only, which lets conductances span any range.
package laplace

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A System is a graph with a conductance on each edge, and perhaps from each vertex to the ground.
type System struct {
	Tail, Head  []int32
	Conductance []float64
	Ground      []float64 // may be nil
}

// leak grounds each vertex by this share of its conductance, which keeps rounding errors from
// shifting a part of the graph that is all but cut off.
const leak = 1e-17

const maxIterations = 300

// A Solver keeps its arrays between systems. The zero value is ready.
type Solver struct {
	ends    []end // two for each edge; the other end of i is i^1
	first   []int32
	degree  []int32
	slot    []int32 // a neighbour's place in star; −1 if it has none
	buckets [][]int32
	star    []spoke
	later   []float64

	ground, spill []float64
	pivots        []pivot
	entries       []entry

	residual, search, image, smoothed []float64
}

// An end is an edge as one of its vertices lists it. A dead edge has no conductance.
type end struct {
	to, next    int32
	conductance float64
}

type spoke struct {
	to, end     int32
	conductance float64
}

// A pivot is a column of the factor, whose entries stop at `stop`.
type pivot struct {
	vertex, stop int32
	inverse      float64
}

type entry struct {
	to    int32
	share float64
}

// Solve sets x so that the current out of each vertex is its demand, until the error in the
// system's own norm has shrunk by the factor accuracy. It returns the number of iterations.
func (s *Solver) Solve(ctx context.Context, system System, demand, x []float64, accuracy float64, rng *rand.Rand) (int, error) {
	n := len(demand)
	s.load(system, n)
	if err := s.factor(ctx, rng); err != nil {
		return 0, err
	}
	s.residual = append(s.residual[:0], demand...)
	s.image, s.smoothed, s.search = lowstretch.Resize(s.image, n), lowstretch.Resize(s.smoothed, n), lowstretch.Resize(s.search, n)
	clear(x)
	clear(s.search)
	var first, previous float64
	for iteration := range maxIterations {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		size := s.precondition()
		keep := size / previous
		if iteration == 0 {
			first, keep = size, 0
		}
		if !(size > accuracy*accuracy*first) {
			return iteration, nil
		}
		for v, z := range s.smoothed {
			s.search[v] = z + keep*s.search[v]
		}
		energy := s.multiply(system)
		if !(energy > 0) {
			return iteration, nil
		}
		step := size / energy
		for v, d := range s.search {
			x[v] += step * d
			s.residual[v] -= step * s.image[v]
		}
		previous = size
	}
	return maxIterations, nil
}

// multiply sets image to the currents that search drives, and returns their energy.
func (s *Solver) multiply(system System) (energy float64) {
	x, y := s.search, s.image
	for v, g := range s.ground {
		y[v] = g * x[v]
		energy += y[v] * x[v]
	}
	for e, c := range system.Conductance {
		u, v := system.Tail[e], system.Head[e]
		drop := x[u] - x[v]
		y[u] += c * drop
		y[v] -= c * drop
		energy += c * drop * drop
	}
	return energy
}

// precondition solves the factor's system for the residual, and returns the product of the two.
func (s *Solver) precondition() (size float64) {
	z := s.smoothed
	copy(z, s.residual)
	from := int32(0)
	for _, p := range s.pivots {
		own := z[p.vertex]
		for _, e := range s.entries[from:p.stop] {
			z[e.to] += e.share * own
		}
		z[p.vertex], from = own*p.inverse, p.stop
		size += own * z[p.vertex]
	}
	for i, p := range slices.Backward(s.pivots) {
		if from = 0; i > 0 {
			from = s.pivots[i-1].stop
		}
		own := z[p.vertex]
		for _, e := range s.entries[from:p.stop] {
			own += e.share * z[e.to]
		}
		z[p.vertex] = own
	}
	return size
}

func (s *Solver) load(system System, n int) {
	s.first, s.degree, s.slot = lowstretch.Resize(s.first, n), lowstretch.Resize(s.degree, n), lowstretch.Resize(s.slot, n)
	s.ground, s.ends = lowstretch.Resize(s.ground, n), lowstretch.Resize(s.ends, 2*len(system.Tail))[:0]
	for v := range n {
		s.first[v], s.degree[v], s.slot[v], s.ground[v] = -1, 0, -1, 0
	}
	copy(s.ground, system.Ground)
	for e, c := range system.Conductance {
		if u, v := system.Tail[e], system.Head[e]; u != v && c > 0 {
			i := int32(len(s.ends))
			s.ends = append(s.ends, end{v, s.first[u], c}, end{u, s.first[v], c})
			s.first[u], s.first[v] = i, i+1
			s.degree[u]++
			s.degree[v]++
			s.ground[u] += leak * c
			s.ground[v] += leak * c
		}
	}
	s.spill = append(s.spill[:0], s.ground...)
}

// eliminated is the degree of a vertex that is gone.
const eliminated = -1

// bucket groups degrees: exactly while they are small, then more and more coarsely.
func bucket(degree int32) int {
	class := 0
	for ; degree >= 16; degree /= 2 {
		class += 8
	}
	return class + int(degree)
}

// factor eliminates the vertices, each time one of about the least degree. A vertex is filed anew
// when its degree falls; one whose degree has risen is moved when its turn comes.
func (s *Solver) factor(ctx context.Context, rng *rand.Rand) error {
	s.pivots, s.entries = s.pivots[:0], s.entries[:0]
	s.buckets = lowstretch.Resize(s.buckets, 256)
	for i := range s.buckets {
		s.buckets[i] = s.buckets[i][:0]
	}
	file := func(v int32) int {
		class := bucket(s.degree[v])
		s.buckets[class] = append(s.buckets[class], v)
		return class
	}
	for v := range int32(len(s.degree)) {
		file(v)
	}
	for class := 0; len(s.pivots) < len(s.degree); {
		last := len(s.buckets[class]) - 1
		if last < 0 {
			class++
			continue
		}
		v := s.buckets[class][last]
		s.buckets[class] = s.buckets[class][:last]
		if s.degree[v] == eliminated {
			continue
		}
		if bucket(s.degree[v]) > class {
			file(v)
			continue
		}
		if len(s.pivots)&255 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s.gather(v)
		s.eliminate(v, rng)
		for _, spoke := range s.star {
			if bucket(s.degree[spoke.to]) <= class+2 {
				class = min(class, file(spoke.to))
			}
		}
	}
	return nil
}

// gather sets star to the neighbours of v by rising conductance, with parallel edges merged.
func (s *Solver) gather(v int32) {
	s.star = s.star[:0]
	for i := s.first[v]; i >= 0; i = s.ends[i].next {
		switch e := s.ends[i]; {
		case e.conductance == 0:
		case s.slot[e.to] >= 0:
			s.star[s.slot[e.to]].conductance += e.conductance
			s.ends[i^1].conductance = 0
			s.degree[e.to]--
		default:
			s.slot[e.to] = int32(len(s.star))
			s.star = append(s.star, spoke{e.to, i, e.conductance})
		}
	}
	for _, spoke := range s.star {
		s.slot[spoke.to] = -1
	}
	slices.SortFunc(s.star, func(a, b spoke) int { return cmp.Compare(a.conductance, b.conductance) })
}

// eliminate writes the column of v, and turns each spoke but the last into an edge to a later one.
func (s *Solver) eliminate(v int32, rng *rand.Rand) {
	k := len(s.star)
	s.later = lowstretch.Resize(s.later, k+1) // the conductance from each spoke on
	s.later[k] = 0
	for i, spoke := range slices.Backward(s.star) {
		s.later[i] = s.later[i+1] + spoke.conductance
	}
	inverse := 0.0
	if total := s.later[0] + s.spill[v]; total > 1e-300 {
		inverse = 1 / total
	}
	for i, spoke := range s.star {
		share := spoke.conductance * inverse
		s.entries = append(s.entries, entry{spoke.to, share})
		s.spill[spoke.to] += share * s.spill[v]
		conductance := share * s.later[i+1]
		if conductance == 0 {
			s.ends[spoke.end^1].conductance = 0
			s.degree[spoke.to]--
			continue
		}
		low, high := i+1, k-1
		for draw := rng.Float64() * s.later[i+1]; low < high; {
			if middle := (low + high + 1) / 2; s.later[middle] > draw {
				low = middle
			} else {
				high = middle - 1
			}
		}
		other := s.star[low].to
		s.ends[spoke.end^1].to, s.ends[spoke.end^1].conductance = other, conductance
		s.ends[spoke.end] = end{spoke.to, s.first[other], conductance}
		s.first[other] = spoke.end
		s.degree[other]++
	}
	s.pivots, s.degree[v] = append(s.pivots, pivot{v, int32(len(s.entries)), inverse}), eliminated
}
