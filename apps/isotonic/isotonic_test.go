package isotonic_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/isotonic"
	"github.com/graphkit/graphkit/flow"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

var trials = flag.Int("trials", 150, "random orders for each engine")

func TestMatchesPeers(t *testing.T) {
	ct.Recorded(t, "isotonic", func(t *testing.T, c *ct.Case, engine flow.Option) {
		p := c.P
		if p == 0 {
			p = math.Inf(1)
		}
		r, err := isotonic.Fit(t.Context(), c.Graph(nil), ct.ByVertex(c.Given), ct.ByVertex(c.Weights), p, engine)
		ct.Must(t, err)
		ct.Near(t, "the value", r.Value, c.Value, 1e-7)
		for v, x := range c.Solution {
			ct.Within(t, "a fit", r.Fit[v], x, 1e-6)
		}
	})
}

// bruteForce tries every way to pool the vertices, each pool at its own best level.
func bruteForce(c *ct.Case) float64 {
	n := len(c.Given)
	loss := func(set int, x float64) (total float64) {
		for v := range n {
			if miss := math.Abs(x - c.Given[v]); set>>v&1 == 1 && math.IsInf(c.P, 1) {
				total = max(total, c.Weights[v]*miss)
			} else if set>>v&1 == 1 {
				total += c.Weights[v] * math.Pow(miss, c.P)
			}
		}
		return total
	}
	levels := slices.Clone(c.Given)
	for set := 1; set < 1<<n; set++ {
		low, high := slices.Min(c.Given), slices.Max(c.Given)
		for range 90 {
			if third := (high - low) / 3; loss(set, low+third) < loss(set, high-third) {
				high -= third
			} else {
				low += third
			}
		}
		levels = append(levels, low)
	}
	slices.Sort(levels)
	// best[set] is the least loss of a set that is closed downwards, on the levels so far.
	best := slices.Repeat([]float64{math.Inf(1)}, 1<<n)
	best[0] = 0
	for _, x := range slices.Compact(levels) {
		for set := range best {
			if slices.ContainsFunc(c.Edges, func(e [2]int) bool { return set>>e[1]&1 > set>>e[0]&1 }) {
				continue
			}
			for v := range n {
				if rest := best[set&^(1<<v)]; set>>v&1 == 1 && math.IsInf(c.P, 1) {
					best[set] = min(best[set], max(rest, loss(1<<v, x)))
				} else if set>>v&1 == 1 {
					best[set] = min(best[set], rest+loss(1<<v, x))
				}
			}
		}
	}
	return best[len(best)-1]
}

func randomOrder(rng *rand.Rand, n int) *ct.Case {
	c := &ct.Case{Directed: true, P: []float64{1, 1.01, 1.5, 2, 2, 3, 12, math.Inf(1)}[rng.IntN(8)]}
	chain, ties, unit := rng.IntN(4) == 0, rng.IntN(2) == 0, math.Pow(10, float64(rng.IntN(9)-4))
	for v := range n {
		y, w := rng.NormFloat64()+float64(v)/float64(n), math.Exp(rng.NormFloat64())
		if ties {
			y, w = float64(rng.IntN(4)), float64(rng.IntN(4))
		}
		c.Given, c.Weights = append(c.Given, y*unit), append(c.Weights, w)
		for k := rng.IntN(4); k > 0 && v > 0 && !chain; k-- {
			c.Edges = append(c.Edges, [2]int{max(0, v-1-rng.IntN(12)), v})
		}
		if chain && v > 0 {
			c.Edges = append(c.Edges, [2]int{v - 1, v})
		}
	}
	return c
}

func fit(t *testing.T, c *ct.Case, engine flow.Option) float64 {
	t.Helper()
	r, err := isotonic.Fit(t.Context(), c.Graph(nil), ct.ByVertex(c.Given), ct.ByVertex(c.Weights), c.P, engine)
	if err != nil {
		t.Errorf("p = %v on %d vertices: %v", c.P, len(c.Given), err)
		return math.NaN()
	}
	for _, e := range c.Edges {
		if !(r.Fit[e[0]] <= r.Fit[e[1]]) {
			t.Fatalf("the fit falls along %v", e)
		}
	}
	return r.Value
}

func TestMatchesBruteForce(t *testing.T) {
	for seed := range *trials {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		c := randomOrder(rng, 1+rng.IntN(6))
		want := bruteForce(c)
		for _, engine := range []flow.Builtin{flow.Auto, flow.AlmostLinear} {
			ct.Near(t, engine.Name(), fit(t, c, flow.WithEngine(engine)), want, 1e-8)
		}
		if t.Failed() {
			t.Fatalf("seed %d: %+v", seed, c)
		}
	}
}

func TestEnginesAgreeOnLargerOrders(t *testing.T) {
	for seed := range *trials / 10 {
		c := randomOrder(rand.New(rand.NewPCG(uint64(seed), 2)), 150)
		ct.Near(t, "the value", fit(t, c, flow.WithEngine(flow.AlmostLinear)), fit(t, c, nil), 2e-9)
	}
}

func TestThreadsDoNotChangeTheFit(t *testing.T) {
	for seed := range uint64(4) {
		c := randomOrder(rand.New(rand.NewPCG(seed, 3)), 6000)
		alone, err := isotonic.Fit(t.Context(), c.Graph(nil), ct.ByVertex(c.Given), ct.ByVertex(c.Weights), 2, flow.WithThreads(1))
		ct.Must(t, err)
		shared, err := isotonic.Fit(t.Context(), c.Graph(nil), ct.ByVertex(c.Given), ct.ByVertex(c.Weights), 2, flow.WithThreads(4))
		if ct.Must(t, err); !reflect.DeepEqual(alone, shared) {
			t.Errorf("seed %d: the fits differ", seed)
		}
	}
}

func TestEnginesAreNamed(t *testing.T) {
	chain := &ct.Case{Directed: true, Edges: [][2]int{{0, 1}, {1, 2}}, Given: []float64{3, 1, 2}}
	for _, c := range []struct {
		engine flow.Builtin
		p      float64
		want   string
	}{{flow.Auto, 2, "pav"}, {flow.Auto, 1, "partition"}, {flow.Auto, math.Inf(1), "envelope"},
		{flow.AlmostLinear, 2, "almostlinear"}, {flow.AlmostLinear, math.Inf(1), "almostlinear"}, {flow.Simplex, math.Inf(1), "simplex"}} {
		r, err := isotonic.Fit(t.Context(), chain.Graph(nil), ct.ByVertex(chain.Given), nil, c.p, flow.WithEngine(c.engine))
		if err != nil || !slices.Equal(r.Engines, []string{c.want}) {
			t.Errorf("%+v: got %+v, %v", c, r, err)
		}
	}
	if _, err := isotonic.Fit(t.Context(), chain.Graph(nil), ct.ByVertex(chain.Given), nil, 2, flow.WithEngine(flow.Simplex)); !errors.Is(err, flow.ErrUnsupported) {
		t.Errorf("simplex gave %v", err)
	}
}

func TestCycleIsNamed(t *testing.T) {
	g := graphkit.NewDirected[string, int64]()
	for _, e := range []string{"za", "ab", "bc", "cd", "ca"} {
		g.AddEdge(e[:1], e[1:], 1)
	}
	_, err := isotonic.Fit(t.Context(), g, nil, nil, 2)
	cycle, ok := errors.AsType[*isotonic.CycleError[string]](err)
	if !ok || !slices.Equal(cycle.Edges, []int{1, 2, 4}) || !errors.Is(err, graphkit.ErrInvalid) || !strings.Contains(err.Error(), "a -> b -> c -> a") {
		t.Errorf("got %v", err)
	}
}

func TestBadInput(t *testing.T) {
	g := (&ct.Case{Directed: true, Edges: [][2]int{{0, 1}}}).Graph(nil)
	both := map[int]float64{0: 1, 1: 0}
	for text, c := range map[string]struct {
		g               *graphkit.Graph[int, float64]
		values, weights map[int]float64
		p               float64
	}{
		"nil":            {nil, both, nil, 2},
		"undirected":     {(&ct.Case{Edges: [][2]int{{0, 1}}}).Graph(nil), both, nil, 2},
		"exponent":       {g, both, nil, 0.5},
		"has no value":   {g, nil, nil, 2},
		"unknown vertex": {g, map[int]float64{0: 1, 5: 1}, nil, 2},
		"NaN":            {g, map[int]float64{0: 1, 1: math.NaN()}, nil, 2},
		"negative":       {g, both, map[int]float64{0: -1}, 2},
		"rescale":        {g, map[int]float64{0: 1e9, 1: 0}, nil, 100},
	} {
		if _, err := isotonic.Fit(t.Context(), c.g, c.values, c.weights, c.p); err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}
