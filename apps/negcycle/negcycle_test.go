package negcycle_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/negcycle"
	"github.com/graphkit/graphkit/flow"
)

func TestEveryEngineProvesItsAnswer(t *testing.T) {
	for _, engine := range []flow.Engine{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling} {
		rng, found := rand.New(rand.NewPCG(1, 1)), 0
		const rounds = 1000
		for i := range rounds {
			g, n := graphkit.NewDirected[int, int64](), 1+rng.IntN(20)
			if i%5 == 0 {
				g = graphkit.NewUndirected[int, int64]()
			}
			for range rng.IntN(3 * n) {
				g.AddEdge(rng.IntN(n), rng.IntN(n), rng.Int64N(12)-2)
			}
			result, err := negcycle.Find(t.Context(), g, flow.WithEngine(engine))
			if err != nil || engine != flow.Auto && slices.ContainsFunc(result.Engines, func(name string) bool { return name != engine.Name() }) {
				t.Fatalf("%v: %+v, %v", engine, result, err)
			}
			if result.Cycle != nil {
				found++
				checkCycle(t, g, result.Cycle)
				continue
			}
			for e, edge := range g.Edges() {
				from, fromErr := result.Potential(edge.From)
				to, toErr := result.Potential(edge.To)
				if fromErr != nil || toErr != nil || to-from > edge.Weight || !g.Directed() && from-to > edge.Weight {
					t.Fatalf("%v: edge %d breaks the potentials: %v, %v", engine, e, fromErr, toErr)
				}
			}
		}
		if found < rounds/5 || found > 4*rounds/5 {
			t.Errorf("%d of %d graphs have a cycle: the test is lopsided", found, rounds)
		}
	}
}

// lightestCycle tries every simple cycle, and returns 0 if none is negative.
func lightestCycle(g *graphkit.Graph[int, int64]) (lightest int64) {
	var extend func(start, at int, visited uint, length int64)
	extend = func(start, at int, visited uint, length int64) {
		step := func(from, to int, weight int64) {
			switch {
			case from != at || weight == graphkit.Unlimited:
			case to == start:
				lightest = min(lightest, length+weight)
			case to > start && visited>>to&1 == 0:
				extend(start, to, visited|1<<to, length+weight)
			}
		}
		for _, edge := range g.Edges() {
			if step(edge.From, edge.To, edge.Weight); !g.Directed() {
				step(edge.To, edge.From, edge.Weight)
			}
		}
	}
	for _, start := range g.Vertices() {
		extend(start, start, 0, 0)
	}
	return lightest
}

// Potentials hide the weights, so that half the edges are negative and few of the cycles.
func TestAgreesWithBruteForce(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(2, 2)), 0
	const rounds = 1500
	for i := range rounds {
		g, n := graphkit.NewDirected[int, int64](), 1+rng.IntN(7)
		height, unit := rng.Perm(n), int64(1)<<(i%3*27)
		if i%7 == 0 {
			g, height = graphkit.NewUndirected[int, int64](), make([]int, n)
		}
		for range rng.IntN(3 * n) {
			u, v := rng.IntN(n), rng.IntN(n)
			weight := (rng.Int64N(6) - 1 + int64(5*(height[u]-height[v]))) * unit
			if rng.IntN(10) == 0 {
				weight = graphkit.Unlimited
			}
			g.AddEdge(u, v, weight)
		}
		want := lightestCycle(g)
		if want < 0 {
			found++
		}
		for _, engine := range []flow.Engine{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling} {
			result, err := negcycle.Find(t.Context(), g, flow.WithEngine(engine))
			if err != nil || (result.Cycle != nil) != (want < 0) {
				t.Fatalf("graph %d on %v: %+v, %v; the lightest cycle weighs %d", i, engine, result, err, want)
			}
			if want < 0 {
				checkCycle(t, g, result.Cycle)
				if _, err := result.Potential(g.Key(0)); !errors.Is(err, graphkit.ErrUnbounded) {
					t.Fatalf("a potential beside a cycle: %v", err)
				}
			}
		}
	}
	if found < rounds/5 || found > 4*rounds/5 {
		t.Errorf("%d of %d graphs have a cycle: the test is lopsided", found, rounds)
	}
}

func checkCycle(t *testing.T, g *graphkit.Graph[int, int64], c *negcycle.Cycle[int, int64]) {
	t.Helper()
	var length int64
	for i, e := range c.Edges {
		edge, u, v := g.Edge(e), c.Vertices[i], c.Vertices[(i+1)%len(c.Vertices)]
		if (edge.From != u || edge.To != v) && (g.Directed() || edge.From != v || edge.To != u) || slices.Index(c.Vertices, u) != i {
			t.Fatalf("%+v is no simple cycle", c)
		}
		length += edge.Weight
	}
	if length >= 0 || length != c.Value {
		t.Fatalf("%+v weighs %d", c, length)
	}
}

func TestTotalPasses64Bits(t *testing.T) {
	g := graphkit.NewDirected[int, int64]()
	for v := range 4 {
		g.AddEdge(v, (v+1)%4, math.MinInt64)
	}
	result, err := negcycle.Find(t.Context(), g)
	if want := new(big.Rat).SetFloat64(-1 << 65); err != nil || result.Cycle.Exact.Cmp(want) != 0 || result.Cycle.Value != math.MinInt64 {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestFloatsAreDecimals(t *testing.T) {
	g := graphkit.NewDirected[int, float64]()
	g.AddEdge(0, 1, -0.1)
	g.AddEdge(1, 2, -0.2)
	g.AddEdge(2, 0, 0.3)
	if result, err := negcycle.Find(t.Context(), g); err != nil || result.Cycle != nil || result.Rounding != 0 {
		t.Errorf("a cycle of weight 0: %+v, %v", result, err)
	}
	g.AddEdge(0, 0, math.NaN())
	if _, err := negcycle.Find(t.Context(), g); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("NaN: %v", err)
	}
}
