package transport_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/transport"
	"github.com/graphkit/graphkit/flow"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

var trials = flag.Int("trials", 120, "random problems for each engine")

func solve(t *testing.T, costs *mat.Dense, from, to []float64, entropy float64, engine flow.Option) (*transport.Result[int], error) {
	t.Helper()
	r, err := transport.ExactMatrix(t.Context(), costs, from, to, engine)
	if entropy > 0 {
		r, err = transport.EntropicMatrix(t.Context(), costs, from, to, entropy, engine)
	}
	if err != nil {
		return nil, err
	}
	left, needed, total := slices.Clone(from), make([]float64, len(to)), 0.0
	for _, s := range r.Plan {
		left[s.From], needed[s.To], total = left[s.From]-s.Mass, needed[s.To]+s.Mass, total+s.Mass
	}
	for i, x := range left {
		ct.Within(t, "what a source keeps", x, 0, 1e-12*total)
		for j := range to {
			if reduced := costs.At(i, j) + r.FromPotential[i] - r.ToPotential[j]; entropy == 0 && reduced < -1e-11*(1+math.Abs(costs.At(i, j))) {
				t.Errorf("the route from %d to %d has the reduced cost %v", i, j, reduced)
			}
		}
	}
	for j, x := range needed {
		ct.Within(t, "what a target gets", x, to[j]*r.Rescale, 1e-12*total)
	}
	return r, nil
}

func TestMatchesPOT(t *testing.T) {
	ct.Recorded(t, "transport", func(t *testing.T, c *ct.Case, engine flow.Option) {
		r, err := solve(t, mat.NewDense(len(c.Given), len(c.To), c.Weights), c.Given, c.To, c.Entropy, engine)
		ct.Must(t, err)
		ct.Near(t, "the value", r.Value, c.Value, 1e-6)
		for _, s := range r.Plan {
			if c.Solution != nil {
				ct.Within(t, "a shipment", s.Mass, c.Solution[s.Edge], 1e-6)
			}
		}
	})
}

func shares(rng *rand.Rand, n int) []float64 {
	masses, total, kind := make([]float64, n), 0.0, rng.IntN(4)
	for i := range masses {
		if masses[i] = []float64{1, rng.Float64(), float64(rng.IntN(3)), math.Exp(-60 * rng.Float64())}[kind]; i == 0 {
			masses[i] = 1
		}
		total += masses[i]
	}
	for i := range masses {
		masses[i] /= total
	}
	return masses
}

func randomCosts(rng *rand.Rand, rows, columns int, closed float64) *mat.Dense {
	costs, ties := mat.NewDense(rows, columns, nil), rng.IntN(2) == 0
	costs.Apply(func(_, _ int, _ float64) float64 {
		switch {
		case rng.Float64() < closed:
			return math.Inf(1)
		case ties:
			return float64(rng.IntN(4))
		}
		return 4*rng.Float64() - 1
	}, costs)
	return costs
}

func TestExactMatchesLinearProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const rows, columns = 5, 7
	from, to := []float64{0.11, 0.23, 0.07, 0.42, 0.17}, []float64{0.051, 0.202, 0.143, 0.094, 0.305, 0.126, 0.079}
	sums := mat.NewDense(rows+columns, rows*columns, nil)
	for k := range rows * columns {
		sums.Set(k/columns, k, 1)
		sums.Set(rows+k%columns, k, 1)
	}
	for range 10 {
		costs := randomCosts(rng, rows, columns, 0)
		want, _, err := lp.Simplex(costs.RawMatrix().Data, sums.Slice(1, rows+columns, 0, rows*columns), slices.Concat(from[1:], to), 1e-12, nil)
		ct.Must(t, err)
		for _, engine := range []flow.Builtin{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling} {
			r, err := solve(t, costs, from, to, 0, flow.WithEngine(engine))
			ct.Must(t, err)
			ct.Within(t, engine.Name(), r.Value, want, 1e-12)
		}
	}
}

// The entropic plan costs no less than the exact one, and at most weight·log(routes) more.
func TestRandomProblems(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		blocked := 0
		for seed := range *trials {
			rng := rand.New(rand.NewPCG(uint64(seed), 4))
			rows, columns, entropy := 1+rng.IntN(9), 1+rng.IntN(9), math.Pow(10, -float64(rng.IntN(8)))
			costs, from, to := randomCosts(rng, rows, columns, float64(rng.IntN(2))*0.4), shares(rng, rows), shares(rng, columns)
			exact, err := solve(t, costs, from, to, 0, engine)
			smooth, smoothErr := solve(t, costs, from, to, entropy, engine)
			if err != nil || smoothErr != nil {
				checkBlocked(t, costs, from, to, err)
				checkBlocked(t, costs, from, to, smoothErr)
				blocked++
			} else if extra := smooth.Value - exact.Value; extra < -1e-10 || extra > entropy*math.Log(float64(rows*columns))+1e-10 {
				t.Errorf("the weight %v costs %v more", entropy, extra)
			}
			if t.Failed() {
				t.Fatalf("seed %d: %v onto %v at the weight %v and the costs\n%v", seed, from, to, entropy, mat.Formatted(costs))
			}
		}
		if blocked == 0 || blocked > *trials/2 {
			t.Errorf("%d problems had no plan", blocked)
		}
	})
}

func checkBlocked(t *testing.T, costs *mat.Dense, from, to []float64, err error) {
	t.Helper()
	proof, ok := errors.AsType[*transport.InfeasibleError[int]](err)
	if !ok {
		t.Errorf("got %v", err)
		return
	}
	excess := 0.0
	for _, i := range proof.From {
		excess += from[i]
		for j := range to {
			if !math.IsInf(costs.At(i, j), 1) && !slices.Contains(proof.To, j) {
				t.Errorf("source %d reaches target %d", i, j)
			}
		}
	}
	for _, j := range proof.To {
		excess -= to[j]
	}
	if !(excess > 1e-13) {
		t.Errorf("the proof has the excess %v", excess)
	}
}

func TestPricingMatchesOneFlow(t *testing.T) {
	for seed := range *trials / 15 {
		rng := rand.New(rand.NewPCG(uint64(seed), 5))
		costs, from, to := randomCosts(rng, 130, 150, 0), shares(rng, 130), shares(rng, 150)
		priced, err := solve(t, costs, from, to, 0, nil)
		ct.Must(t, err)
		whole, err := solve(t, costs, from, to, 0, flow.WithEngine(flow.Simplex))
		ct.Must(t, err)
		if ct.Within(t, "the value", priced.Value, whole.Value, 1e-13); !slices.Contains(priced.Engines, "pricing") {
			t.Errorf("the engines are %v", priced.Engines)
		}
	}
}

// On the costs [[0, 1], [1, 0]], each crossing route carries 1/(2 + 2·exp(1/weight)).
func TestEntropicClosedForm(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, weight := range []float64{100, 1, 0.1, 1e-3, 1e-9} {
			r, err := solve(t, mat.NewDense(2, 2, []float64{1000, 1001, 1001, 1000}), []float64{0.5, 0.5}, []float64{0.5, 0.5}, weight, engine)
			ct.Must(t, err)
			ct.Within(t, "the value", r.Value, 1000+1/(1+math.Exp(1/weight)), 1e-6)
		}
	})
}

func TestRoundedMassesAndWideCosts(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		inf, third := math.Inf(1), 1.0/3
		for _, c := range []struct {
			costs, from, to []float64
			want, within    float64
		}{
			{[]float64{0.1, 9, 0.2, 9, 9, 0}, []float64{1, 1, 1}, []float64{2, 1}, 0.3, 0},
			{[]float64{1, 1, 1, 1, 1, 1}, []float64{0.3333, 0.3333, 0.3333}, []float64{0.5, 0.5}, 0.9999, 1e-14},
			{[]float64{1, inf, 1, inf, inf, 4}, []float64{third, third, third}, []float64{1 - third, third}, 2, 1e-14},
			{[]float64{third, 1e30, 0.3, 0.31, 0.3, 0.32}, []float64{1, 1, 1}, []float64{2, 1}, third + 0.61, 1e-14},
		} {
			r, err := solve(t, mat.NewDense(3, 2, c.costs), c.from, c.to, 0, engine)
			ct.Must(t, err)
			ct.Within(t, "the value", r.Value, c.want, c.within)
		}
	})
}

func TestGraphWithSharedKeysAndParallelRoutes(t *testing.T) {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("a", "a", 0)
	g.AddEdge("a", "b", 5)
	g.AddEdge("a", "b", 2)
	g.AddEdge("b", "b", graphkit.Unlimited)
	r, err := transport.Exact(t.Context(), g, map[string]float64{"a": 3}, map[string]float64{"a": 1, "b": 2})
	ct.Must(t, err)
	if want := []transport.Shipment[string]{{"a", "a", 0, 1}, {"a", "b", 2, 2}}; r.Value != 4 || !slices.Equal(r.Plan, want) || r.Graph().NumEdges() != 2 {
		t.Errorf("got %+v", r)
	}
}

func TestBadInput(t *testing.T) {
	one, unit := mat.NewDense(1, 1, []float64{1}), []float64{1}
	failure := func(_ *transport.Result[int], err error) error { return err }
	ctx := t.Context()
	for text, err := range map[string]error{
		"matrix is nil":      failure(transport.ExactMatrix(ctx, (*mat.Dense)(nil), nil, nil)),
		"graph is nil":       failure(transport.Exact[int, int64](ctx, nil, nil, nil)),
		"1 × 1":              failure(transport.ExactMatrix(ctx, one, nil, unit)),
		"NaN":                failure(transport.ExactMatrix(ctx, mat.NewDense(1, 1, []float64{math.NaN()}), unit, unit)),
		"mass of 0 is -1":    failure(transport.ExactMatrix(ctx, one, []float64{-1}, unit)),
		"need 1 more":        failure(transport.ExactMatrix(ctx, one, []float64{1e6}, []float64{1e6 + 1})),
		"hold 0.01 more":     failure(transport.ExactMatrix(ctx, one, unit, []float64{0.99})),
		"entropy weight":     failure(transport.EntropicMatrix(ctx, one, unit, unit, 0)),
		"auto, almostlinear": failure(transport.EntropicMatrix(ctx, one, unit, unit, 1, flow.WithEngine(flow.Simplex))),
		"only maximum flow":  failure(transport.ExactMatrix(ctx, one, unit, unit, flow.WithEngine(flow.PushRelabel))),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}
