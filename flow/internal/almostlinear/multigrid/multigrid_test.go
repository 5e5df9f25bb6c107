package multigrid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// errorAfter plants potentials, solves for the demands that they meet, and returns the energy of the
// error as a share of theirs.
func errorAfter(t *testing.T, s *Solver, g lowstretch.Graph, length []float64, rng *rand.Rand, iterations int) float64 {
	t.Helper()
	planted, demand := graphtest.Gradients(rng, g.Vertices+1), make([]float64, g.Vertices+1)
	for v := range planted {
		planted[v] += float64(v) // a smooth part, which sweeps alone do not find
	}
	var edges []Edge
	for e, l := range length {
		u, v := g.Tail[e]+1, g.Head[e]+1
		edges = append(edges, Edge{u, v, 1 / l})
		demand[u] += (planted[u] - planted[v]) / l
		demand[v] -= (planted[u] - planted[v]) / l
	}
	found := s.Solve(t.Context(), slices.Clone(edges), demand, iterations, 0)
	wrong, whole := 0.0, 1e-300
	for _, e := range edges {
		rise := planted[e.U] - planted[e.V]
		off := found[e.U] - found[e.V] - rise
		wrong += e.Conductance * off * off
		whole += e.Conductance * rise * rise
	}
	return wrong / whole
}

func TestFindsPlantedPotentials(t *testing.T) {
	var s Solver
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 200)
		if share := errorAfter(t, &s, g, length, rng, 12); !(share < 1e-6) {
			t.Errorf("seed %d: %g of the energy is wrong", seed, share)
		}
	}
}

func TestIterationsDoNotGrowWithSize(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, g := range []lowstretch.Graph{graphtest.Grid(20), graphtest.Grid(200), graphtest.Uniform(rng, 10000, 50000)} {
		length := make([]float64, len(g.Tail))
		for e := range length {
			length[e] = math.Exp(2 * rng.NormFloat64())
		}
		var s Solver
		if share := errorAfter(t, &s, g, length, rng, 15); !(share < 1e-6) {
			t.Errorf("%d vertices: %g of the energy is wrong", g.Vertices, share)
		}
	}
}
