package convex_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

func grid(side int) *graphkit.Graph[int, float64] {
	g, rng := graphkit.NewUndirected[int, float64](), rand.New(rand.NewPCG(1, 1))
	for v := range side * side {
		g.AddVertex(v)
	}
	for v := range side * side {
		if v%side > 0 {
			g.AddEdge(v-1, v, math.Exp(rng.NormFloat64()))
		}
		if v >= side {
			g.AddEdge(v-side, v, math.Exp(rng.NormFloat64()))
		}
	}
	return g
}

var acrossGrid = map[int]float64{0: 1, 143: -1}

func TestPNormMatchesCVXOPT(t *testing.T) {
	ct.Recorded(t, "pnorm", func(t *testing.T, c *ct.Case, engine flow.Option) {
		f, err := convex.PNorm(t.Context(), c.Graph(c.Weights), ct.ByVertex(c.Given), c.P, engine)
		ct.Must(t, err)
		ct.Near(t, "the value", f.Value, c.Value, 1e-7)
	})
}

// Parallel edges share d units in proportion to weight^(−1/(p−1)).
func TestParallelEdgesClosedForm(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, p := range []float64{1.001, 1.1, 2, 2.5, 10, 100} {
			for _, d := range []float64{1, 30, 0.02} {
				g, total := graphkit.NewUndirected[string, int64](), 0.0
				for _, w := range []int64{1, 2, 7} {
					g.AddEdge("s", "t", w)
					total += math.Pow(float64(w), -1/(p-1))
				}
				f, err := convex.PNorm(t.Context(), g, map[string]float64{"s": d, "t": -d}, p, engine)
				ct.Must(t, err)
				ct.Near(t, "the value", f.Value, math.Pow(d, p)*math.Pow(total, 1-p), 1e-9)
			}
		}
	})
}

func TestResistanceMatchesDenseSolver(t *testing.T) {
	g := grid(12)
	n := g.NumVertices()
	laplacian, current := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for _, e := range g.Edges() {
		for _, pair := range [][2]int{{e.From, e.To}, {e.To, e.From}} {
			laplacian.Set(pair[0], pair[0], laplacian.At(pair[0], pair[0])+1/e.Weight)
			laplacian.Set(pair[0], pair[1], -1/e.Weight)
		}
	}
	laplacian.Set(n-1, n-1, laplacian.At(n-1, n-1)+1) // grounds the sink
	current.SetVec(0, 1)
	current.SetVec(n-1, -1)
	var voltage mat.VecDense
	ct.Must(t, voltage.SolveVec(laplacian, current))
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		f, err := convex.Resistance(t.Context(), g, 0, n-1, engine, flow.WithTolerance(1e-14))
		ct.Must(t, err)
		ct.Near(t, "the resistance", f.Value, voltage.AtVec(0), 1e-11)
		for v := range n {
			ct.Within(t, "a voltage", (f.Potential[n-1]-f.Potential[v])/2, voltage.AtVec(v), 1e-6)
		}
	})
}

func twoLinks(demand float64, first, second convex.Arc) *convex.Network {
	net := convex.NewNetwork(2)
	first.To, second.To = 1, 1
	net.Add(first)
	net.Add(second)
	net.SetSupply(0, demand)
	net.SetSupply(1, -demand)
	return net
}

func TestCustomCosts(t *testing.T) {
	queue := func(capacity float64) convex.Arc { // infinite at its bound
		return convex.Arc{Upper: capacity, Cost: convex.Custom(func(f float64) (float64, float64, float64) {
			room := capacity - f
			return f / room, capacity / (room * room), 2 * capacity / (room * room * room)
		})}
	}
	huber := convex.Arc{Lower: math.Inf(-1), Upper: math.Inf(1), Cost: convex.Custom(func(f float64) (float64, float64, float64) {
		if math.Abs(f) > 1 {
			return math.Abs(f) - 0.5, math.Copysign(1, f), 0
		}
		return f * f / 2, f, 1
	})}
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		s, err := convex.Solve(t.Context(), twoLinks(8, queue(9), queue(4)), engine)
		ct.Must(t, err)
		ct.Near(t, "the delay", s.Value, 6.0/3+2.0/2, 1e-9) // room goes as the root of capacity
		s, err = convex.Solve(t.Context(), twoLinks(10, huber, convex.Arc{Upper: 5, Cost: convex.Power(0.25, 2)}), engine)
		ct.Must(t, err)
		ct.Near(t, "Huber's loss", s.Value, 7.5+1, 1e-9)
	})
}

func TestUnreachableToleranceGivesTheGapThatWasReached(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		want, err := convex.PNorm(t.Context(), grid(12), acrossGrid, 3, engine)
		ct.Must(t, err)
		f, err := convex.PNorm(t.Context(), grid(12), acrossGrid, 3, engine, flow.WithTolerance(1e-200))
		short, ok := errors.AsType[*convex.ToleranceError](err)
		if !ok || f == nil || short.Reached > 1e-12 {
			t.Fatalf("got %v", err)
		}
		ct.Near(t, "the gap", short.Reached, f.Gap/f.Value, 1e-9)
		ct.Near(t, "the value", f.Value, want.Value, 1e-9)
	})
}

func TestAlmostLinearRunsAloneAndOnTheChain(t *testing.T) {
	g := graphkit.NewDirected[int, float64]()
	for _, e := range grid(12).Edges() {
		g.AddEdge(e.From, e.To, e.Weight)
	}
	want, err := convex.PNorm(t.Context(), g, acrossGrid, 1.5)
	ct.Must(t, err)
	for depth := range 3 {
		var stats flow.Stats
		opts := []flow.Option{flow.WithEngine(flow.AlmostLinear), flow.WithChainDepth(depth), flow.WithStats(&stats)}
		f, err := convex.PNorm(t.Context(), g, acrossGrid, 1.5, opts...)
		ct.Must(t, err)
		ct.Near(t, "the value", f.Value, want.Value, 2e-9)
		counters, chained := stats.Counters(), stats.Series()["convex_chain_steps"]
		if !slices.Equal(f.Engines, []string{"almostlinear"}) || counters["convex_steps"] == 0 || counters["newton_steps"] > 0 || (len(chained) > 0) != (depth > 0) {
			t.Errorf("depth %d: engines %v, counters %v, chain %v", depth, f.Engines, counters, chained)
		}
		if again, _ := convex.PNorm(t.Context(), g, acrossGrid, 1.5, append(opts, flow.WithThreads(1))...); !reflect.DeepEqual(f, again) {
			t.Errorf("depth %d: a second run differs", depth)
		}
	}
}

func TestFreeRoutesCostExactlyNothing(t *testing.T) {
	g := graphkit.NewUndirected[int, float64]()
	for _, e := range grid(12).Edges() {
		if e.From < 12 && e.To < 12 || e.From%12 == 11 {
			e.Weight = 0
		}
		g.AddEdge(e.From, e.To, e.Weight)
	}
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, p := range []float64{1, 2, 3} {
			f, err := convex.PNorm(t.Context(), g, acrossGrid, p, engine)
			ct.Must(t, err)
			ct.Within(t, "the value and gap", f.Value+f.Gap, 0, 0)
		}
	})
}

func TestErrors(t *testing.T) {
	solve := func(a convex.Arc, opts ...flow.Option) error {
		_, err := convex.Solve(t.Context(), twoLinks(1, a, convex.Arc{Upper: 2}), opts...)
		return err
	}
	pnorm := func(g *graphkit.Graph[int, float64], supply map[int]float64, p float64) error {
		_, err := convex.PNorm(t.Context(), g, supply, p)
		return err
	}
	concave := convex.Custom(func(f float64) (float64, float64, float64) { return -f * f, -2 * f, -2 })
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, stopped := convex.PNorm(cancelled, grid(12), acrossGrid, 3)
	_, noNetwork := convex.Solve(t.Context(), nil)
	for _, c := range []struct {
		err, want error
		text      string
	}{
		{solve(convex.Arc{Lower: 1}), graphkit.ErrInvalid, "bounds"},
		{solve(convex.Arc{From: 2}), graphkit.ErrInvalid, "2 vertices"},
		{solve(convex.Arc{Cost: convex.Sum(convex.Linear(1), convex.Power(1, 0.5))}), graphkit.ErrInvalid, "exponent"},
		{solve(convex.Arc{Cost: convex.Linear(math.NaN())}), graphkit.ErrInvalid, "NaN"},
		{solve(convex.Arc{Cost: convex.Custom(nil)}), graphkit.ErrInvalid, "nil"},
		{solve(convex.Arc{Lower: -1, Cost: convex.Entropy(1)}), graphkit.ErrInvalid, "entropy"},
		{solve(convex.Arc{Upper: 1, Cost: concave}), graphkit.ErrInvalid, "convex"},
		{solve(convex.Arc{}, flow.WithTolerance(0)), graphkit.ErrInvalid, "tolerance"},
		{solve(convex.Arc{}, flow.WithEngine(flow.Simplex)), flow.ErrUnsupported, "auto, almostlinear"},
		{noNetwork, graphkit.ErrInvalid, "nil"},
		{pnorm(nil, nil, 2), graphkit.ErrInvalid, "nil"},
		{pnorm(grid(2), acrossGrid, 2), graphkit.ErrUnknownVertex, "143"},
		{pnorm(grid(2), nil, math.Inf(1)), graphkit.ErrInvalid, "exponent"},
		{pnorm(grid(2), map[int]float64{0: 1e9, 3: -1e9}, 50), graphkit.ErrOverflow, "rescale"},
		{pnorm(grid(2), map[int]float64{0: 1e-9, 3: -1e-9}, 50), graphkit.ErrOverflow, "too small"},
		{stopped, context.Canceled, ""},
	} {
		if !errors.Is(c.err, c.want) || !strings.Contains(c.err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", c.err, c.want, c.text)
		}
	}
}
