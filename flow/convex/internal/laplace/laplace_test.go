package laplace

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// randomSystem has loops, parallel and dead edges, and often several components.
// Its conductances span so many powers of ten.
func randomSystem(rng *rand.Rand, n int, decades float64) System {
	var s System
	for range rng.IntN(4 * n) {
		s.Tail, s.Head = append(s.Tail, rng.Int32N(int32(n))), append(s.Head, rng.Int32N(int32(n)))
		s.Conductance = append(s.Conductance, float64(min(1, rng.IntN(10)))*math.Pow(10, decades*rng.Float64()))
	}
	if rng.IntN(2) == 0 {
		s.Ground = make([]float64, n)
		for range 1 + n/10 {
			s.Ground[rng.IntN(n)] = math.Pow(10, decades*rng.Float64())
		}
	}
	return s
}

// drive returns the current out of each vertex at these potentials, and its energy.
func drive(s System, x []float64) (out []float64, energy float64) {
	out = make([]float64, len(x))
	for v, g := range s.Ground {
		out[v] = g * x[v]
		energy += g * x[v] * x[v]
	}
	for e, c := range s.Conductance {
		drop := x[s.Tail[e]] - x[s.Head[e]]
		out[s.Tail[e]] += c * drop
		out[s.Head[e]] -= c * drop
		energy += c * drop * drop
	}
	return out, energy
}

func TestSolveFindsPlantedPotentials(t *testing.T) {
	const accuracy, mostIterations = 1e-5, 30
	var solver Solver // shared, so that what one system leaves behind would show in the next
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 1 + rng.IntN(300)
		system := randomSystem(rng, n, float64(seed%4*4))
		planted, x := make([]float64, n), make([]float64, n)
		for v := range planted {
			planted[v] = rng.NormFloat64()
		}
		demand, energy := drive(system, planted)
		iterations, err := solver.Solve(t.Context(), system, demand, x, accuracy, rng)
		if err != nil || iterations > mostIterations {
			t.Fatalf("seed %d: %d iterations, error %v", seed, iterations, err)
		}
		for v := range x {
			x[v] -= planted[v]
		}
		// The solver measures its error through the factor, which is right up to a small multiple.
		if _, left := drive(system, x); !(left <= 10*accuracy*accuracy*energy) {
			t.Fatalf("seed %d: the error has energy %g, of %g", seed, left, energy)
		}
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	system := System{Tail: []int32{0}, Head: []int32{1}, Conductance: []float64{1}}
	_, err := new(Solver).Solve(ctx, system, []float64{1, -1}, make([]float64, 2), 1e-5, rand.New(rand.NewPCG(1, 1)))
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
