package diffusion_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/diffusion"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

var trials = flag.Int("trials", 100, "random graphs for each engine")

func TestMatchesCVXOPT(t *testing.T) {
	ct.Recorded(t, "diffusion", func(t *testing.T, c *ct.Case, engine flow.Option) {
		r, err := diffusion.Spread(t.Context(), c.Graph(nil), ct.ByVertex(c.Given), diffusion.Params{P: c.P}, engine)
		ct.Must(t, err)
		ct.Near(t, "the value", r.Value, c.Value, 1e-6)
	})
}

// From the end of a path, the edges carry 19, 17, 15, … of 20 units, however long the path is.
func TestPathClosedFormIsLocal(t *testing.T) {
	g := graphkit.NewUndirected[int, int64]()
	for v := range 20000 {
		g.AddEdge(v, v+1, 1)
	}
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, p := range []float64{1, 2, 4} {
			var stats flow.Stats
			r, err := diffusion.Spread(t.Context(), g, map[int]float64{0: 20}, diffusion.Params{P: p}, engine, flow.WithStats(&stats))
			ct.Must(t, err)
			want := 0.0
			for f := 19.0; f > 0; f -= 2 {
				want += math.Pow(f, p)
			}
			if slices.ContainsFunc(r.Flow[10:], func(f float64) bool { return f != 0 }) {
				t.Errorf("p = %v: flow goes on past the tenth edge: %v", p, r.Flow[10:20])
			}
			if ct.Near(t, "the value", r.Value, want, 1e-9); stats.Counters()["convex_arcs"] > 200 {
				t.Errorf("the flows had %v arcs", stats.Counters()["convex_arcs"])
			}
		}
	})
}

func TestSweepFindsAPlantedCluster(t *testing.T) {
	g := graphkit.NewUndirected[int, int64]()
	const size, cliques = 8, 6
	for v := range size * cliques {
		for u := v / size * size; u < v; u++ {
			g.AddEdge(u, v, 1)
		}
	}
	for k := range cliques {
		g.AddEdge(k*size, (k+1)%cliques*size+1, 1)
	}
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, p := range []float64{2, 4} {
			r, err := diffusion.Spread(t.Context(), g, map[int]float64{3: 120}, diffusion.Params{P: p}, engine)
			ct.Must(t, err)
			if !slices.Equal(r.Side, []int{0, 1, 2, 3, 4, 5, 6, 7}) || len(r.Edges) != 2 || r.Conductance != 2.0/58 {
				t.Errorf("p = %v: side %v, edges %v, conductance %v", p, r.Side, r.Edges, r.Conductance)
			}
		}
	})
}

// whole solves a diffusion as one flow on the whole graph, with each weight as parallel edges.
func whole(t *testing.T, c *ct.Case) (*convex.Solution, error) {
	n, total := len(c.Given), 0.0
	net, degree := convex.NewNetwork(n+1), make([]float64, n)
	for e, ends := range c.Edges {
		for k := 0.0; k < c.Weights[e] && ends[0] != ends[1]; k++ {
			arc := convex.Arc{From: ends[0], To: ends[1], Lower: math.Inf(-1), Upper: math.Inf(1), Cost: convex.Power(1, c.P)}
			if c.Directed {
				arc.Lower = 0
			}
			net.Add(arc)
			degree[ends[0]]++
			degree[ends[1]]++
		}
	}
	for v, mass := range c.Given {
		net.Add(convex.Arc{From: v, To: n, Upper: degree[v]})
		net.SetSupply(v, mass)
		total += mass
	}
	net.SetSupply(n, -total)
	return convex.Solve(t.Context(), net)
}

func TestRegionMatchesWholeGraph(t *testing.T) {
	for seed := range *trials {
		rng := rand.New(rand.NewPCG(uint64(seed), 8))
		n := 2 + rng.IntN(40)
		c := &ct.Case{Directed: rng.IntN(3) == 0, P: []float64{1, 1.1, 2, 2, 5}[rng.IntN(5)], Given: make([]float64, n)}
		for range 2 * n {
			u := rng.IntN(n)
			c.Edges, c.Weights = append(c.Edges, [2]int{u, (u + rng.IntN(4)) % n}), append(c.Weights, float64(rng.IntN(3)))
		}
		for range 1 + rng.IntN(2) {
			c.Given[rng.IntN(n)] += float64(1 + rng.IntN(20))
		}
		want, wantErr := whole(t, c)
		for _, engine := range []flow.Builtin{flow.Auto, flow.AlmostLinear} {
			r, err := diffusion.Spread(t.Context(), c.Graph(c.Weights), ct.ByVertex(c.Given), diffusion.Params{P: c.P, Weighted: true}, flow.WithEngine(engine))
			_, blocked := errors.AsType[*convex.InfeasibleError[int]](err)
			if blocked != (want == nil) || !blocked && err != nil || want != nil && wantErr != nil {
				t.Errorf("seed %d, %s: got %v, want %v", seed, engine, err, wantErr)
			} else if !blocked {
				ct.Near(t, "the value", r.Value, want.Value, 2e-9)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	g := (&ct.Case{Edges: [][2]int{{0, 1}}}).Graph([]float64{-1})
	spread := func(g *graphkit.Graph[int, float64], seeds map[int]float64, params diffusion.Params, opts ...flow.Option) error {
		_, err := diffusion.Spread(t.Context(), g, seeds, params, opts...)
		return err
	}
	one := map[int]float64{0: 1}
	for text, err := range map[string]error{
		"nil":                spread(nil, one, diffusion.Params{}),
		"mass is 0":          spread(g, nil, diffusion.Params{}),
		"negative mass":      spread(g, map[int]float64{0: -1}, diffusion.Params{}),
		"unknown vertex":     spread(g, map[int]float64{2: 1}, diffusion.Params{}),
		"exponent":           spread(g, one, diffusion.Params{P: 0.5}),
		"weight -1":          spread(g, one, diffusion.Params{Weighted: true}),
		"has 1 more supply":  spread(g, map[int]float64{0: 3}, diffusion.Params{}),
		"auto, almostlinear": spread(g, one, diffusion.Params{}, flow.WithEngine(flow.CostScaling)),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}
