package adapter_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/flow"
)

type numbers = adapter.Numbers[float64]

// path returns the graph a, b, c… with the given capacities.
func path(directed bool, capacities ...float64) *graphkit.Graph[string, float64] {
	g := graphkit.NewUndirected[string, float64]()
	if directed {
		g = graphkit.NewDirected[string, float64]()
	}
	for i, capacity := range capacities {
		g.AddEdge(string(rune('a'+i)), string(rune('b'+i)), capacity)
	}
	return g
}

func network(t *testing.T, g *graphkit.Graph[string, float64], n numbers) *adapter.Network[string, float64] {
	t.Helper()
	net, err := adapter.NewNetwork(g, n)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestDecimalsAreExactOnEveryEngine(t *testing.T) {
	g := path(true, 0.3, math.Inf(1))
	g.AddEdge("a", "c", 0.2)
	net := network(t, g, numbers{Lower: []float64{0.1, 0, 0}, Cost: []float64{1.5, 0.25, 0.1}, Supply: []float64{0.25, 0, -0.25}})
	for _, engine := range []flow.Engine{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling} {
		f, err := net.MinCost(t.Context(), flow.WithEngine(engine))
		if err != nil || f.Cost.Value != 0.19 || f.Cost.Rounding != 0 || !reflect.DeepEqual(f.Flow, []float64{0.1, 0.1, 0.15}) {
			t.Fatalf("%v: %+v, %v", engine, f, err)
		}
		if rise := f.Potential["c"] - f.Potential["a"]; math.Abs(rise-0.1) > 1e-12 {
			t.Errorf("%v: the potential rises by %v along an edge in use that costs 0.1", engine, rise)
		}
		f, err = net.CheapestMaxFlow(t.Context(), "a", "c", flow.WithEngine(engine))
		if err != nil || f.Sent.Value != 0.25 || f.Cost.Value != 0.545 || !reflect.DeepEqual(f.Side, []string{"a"}) {
			t.Errorf("%v: %+v, %v", engine, f, err)
		}
	}
}

func TestUndirectedEdgesCarryFlowBackwards(t *testing.T) {
	for _, cost := range [][]float64{nil, {2, 3}} {
		f, err := network(t, path(false, 4, 1.5), numbers{Cost: cost}).CheapestMaxFlow(t.Context(), "c", "a")
		if err != nil || !reflect.DeepEqual(f.Flow, []float64{-1.5, -1.5}) || cost != nil && f.Cost.Value != 7.5 {
			t.Fatalf("costs %v: %+v, %v", cost, f, err)
		}
		if got, want := f.Graph().Edge(0), (graphkit.Edge[string, float64]{From: "b", To: "a", Weight: 1.5}); got != want {
			t.Errorf("the flow's graph has %v, want %v", got, want)
		}
	}
}

func TestRoundingBoundsTheError(t *testing.T) {
	rng, rounded := rand.New(rand.NewPCG(1, 1)), 0
	decimal := func(x float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
		return r
	}
	for range 200 {
		amount, cost := rng.Float64()/1000, []float64{rng.Float64() * 1e6, rng.Float64() / 1000}
		f, err := network(t, path(true, 1e3, 1e3), numbers{Cost: cost, Supply: []float64{amount, 0, -amount}}).MinCost(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want := new(big.Rat).Add(decimal(cost[0]), decimal(cost[1]))
		off, _ := want.Sub(want.Mul(want, decimal(amount)), f.Cost.Exact).Float64()
		if math.Abs(off) > f.Cost.Rounding || f.Cost.Rounding > 1e-6 {
			t.Fatalf("off by %v, with a bound of %v", off, f.Cost.Rounding)
		}
		if off != 0 {
			rounded++
		}
	}
	if rounded == 0 {
		t.Error("nothing was rounded")
	}
}

func TestThirdsBalance(t *testing.T) {
	supply := []float64{1, -1.0 / 3, -1.0 / 3, -1.0 / 3}
	f, err := network(t, path(true, 2, 2, 2), numbers{Cost: []float64{1, 1, 1}, Supply: supply}).MinCost(t.Context())
	if err != nil || f.Cost.Rounding == 0 || math.Abs(f.Cost.Value-2) > 1e-15 || supply[0] != 1 {
		t.Errorf("%+v, %v", f, err)
	}
}

func TestProofsOfNoOptimum(t *testing.T) {
	_, err := network(t, path(true, 2, 0.5), numbers{Supply: []float64{1, 0, -1}}).MinCost(t.Context())
	proof, ok := errors.AsType[*adapter.InfeasibleError[string]](err)
	if !ok || !errors.Is(err, graphkit.ErrInfeasible) || !reflect.DeepEqual(proof.Side, []string{"a", "b"}) {
		t.Errorf("%+v", err)
	}
	if _, err = network(t, path(true, 2), numbers{Supply: []float64{1, -0.999999}}).MinCost(t.Context()); err == nil || !strings.Contains(err.Error(), "sum to 1e-06") {
		t.Errorf("unbalanced supplies: %v", err)
	}
	_, err = network(t, path(false, math.Inf(1), math.Inf(1)), numbers{Cost: []float64{1, 1}}).MaxFlow(t.Context(), "c", "a")
	walk, ok := errors.AsType[*adapter.UnboundedError[string]](err)
	if !ok || !errors.Is(err, graphkit.ErrUnbounded) || !reflect.DeepEqual(walk.Edges, []int{1, 0}) || walk.Vertices[0] != "c" {
		t.Errorf("%+v", err)
	}
}

func TestBadInput(t *testing.T) {
	for name, c := range map[string]struct {
		g *graphkit.Graph[string, float64]
		n numbers
	}{
		"nil":                      {},
		"NaN capacity":             {g: path(true, math.NaN())},
		"negative capacity":        {g: path(true, -1)},
		"lower above capacity":     {path(true, 1), numbers{Lower: []float64{2}}},
		"infinite cost":            {path(true, 1), numbers{Cost: []float64{math.Inf(1)}}},
		"NaN supply":               {path(true, 1), numbers{Supply: []float64{0, math.NaN()}}},
		"few supplies":             {path(true, 1), numbers{Supply: []float64{0}}},
		"undirected lower":         {path(false, 1), numbers{Lower: []float64{1}}},
		"undirected negative cost": {path(false, 1), numbers{Cost: []float64{-1}}},
	} {
		if _, err := adapter.NewNetwork(c.g, c.n); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%s: %v", name, err)
		}
	}
	net := network(t, path(true, 1), numbers{})
	for sink, want := range map[string]error{"a": graphkit.ErrInvalid, "z": graphkit.ErrUnknownVertex} {
		if _, err := net.MaxFlow(t.Context(), "a", sink); !errors.Is(err, want) {
			t.Errorf("sink %s: %v", sink, err)
		}
	}
}
