package flow_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

func network(supply []int64, arcs ...flow.Arc) *flow.Network {
	net := flow.NewNetwork(len(supply))
	for v, s := range supply {
		net.SetSupply(v, s)
	}
	for _, a := range arcs {
		net.Add(a)
	}
	return net
}

func arc(from, to int, capacity, cost int64) flow.Arc {
	return flow.Arc{From: from, To: to, Upper: capacity, Cost: cost}
}

func TestExtremeNumbers(t *testing.T) {
	const most, inf = math.MaxInt64, flow.Unlimited
	for _, c := range []struct {
		name, want string
		net        *flow.Network
	}{
		{"empty", "0", network(nil)},
		{"total past 128 bits", "-255211775190703847523743979278987952132", network([]int64{0, 0},
			arc(0, 0, most-1, math.MinInt64), arc(1, 1, most-1, -most), arc(1, 1, most-1, -most))},
		{"potentials span 64 bits", "18446744073709551614", network([]int64{1, 0, -1}, arc(0, 1, 2, most), arc(1, 2, 2, most))},
		{"potentials span more", "overflow", network([]int64{1, 0, 0, -1}, arc(0, 1, 2, most), arc(1, 2, 2, most), arc(2, 3, 2, most))},
		{"supplies sum past 64 bits", "18446744073709551612", network([]int64{most - 1, most - 1, 1 - most, 1 - most},
			arc(0, 2, inf, 1), arc(1, 3, inf, 1), arc(0, 3, inf, 2))},
		{"one flow past 64 bits", "overflow", network([]int64{most - 1, most - 1, 1 - most, 1 - most},
			arc(0, 1, inf, 1), arc(1, 2, inf, 1), arc(2, 3, inf, 2))},
		{"unlimited loop", "unbounded", network([]int64{0}, arc(0, 0, inf, -1))},
		{"infeasible before unbounded", "infeasible", network([]int64{1, -1}, arc(0, 0, inf, -1))},
		{"free arc", "-15", network([]int64{-5, 5}, flow.Arc{From: 0, To: 1, Lower: math.MinInt64, Upper: inf, Cost: 3})},
	} {
		for _, engine := range minCostEngines {
			solution, err := flow.MinCost(t.Context(), c.net, flow.WithEngine(engine))
			got := proved(t, c.net, solution, err)
			if err == nil {
				got = solution.Cost.String()
			}
			if got != c.want {
				t.Errorf("%s on %s: got %s, want %s", c.name, engine, got, c.want)
			}
		}
	}
}

func TestMaxFlowPast64Bits(t *testing.T) {
	wide := arc(0, 1, math.MaxInt64-1, 0)
	net := network([]int64{0, 0}, wide, wide, wide)
	for _, engine := range flow.Builtins() {
		most, err := flow.MaxFlow(t.Context(), net, 0, 1, flow.WithEngine(engine))
		if proved(t, net, most, err) != "optimal" || most.Value.String() != "27670116110564327418" {
			t.Errorf("%s: got %v, %v", engine, most, err)
		}
	}
}

func TestBackwardFlowDoesNotSlipPastALimit(t *testing.T) {
	net := network([]int64{0, 0}, flow.Arc{From: 1, To: 0, Lower: 2, Upper: 2})
	most, err := flow.MaxFlow(t.Context(), net, 0, 1)
	if proved(t, net, most, err) != "optimal" || !equals(most.Value, -2) {
		t.Fatalf("without a limit: %v, %v", most, err)
	}
	net.SetVertexLimit(1, 1, 0)
	if _, err := flow.MaxFlow(t.Context(), net, 0, 1); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("with a limit: %v", err)
	}
	if flow.Verify(net, most) == nil {
		t.Error("Verify accepts 2 units through a vertex of capacity 1")
	}
}

func TestBadInputIsNamed(t *testing.T) {
	two := []int64{0, 0}
	limited := network(two, flow.Arc{From: 0, To: 1, Lower: -1, Upper: 1})
	limited.SetVertexLimit(0, 5, -1)
	for want, net := range map[string]*flow.Network{
		"nil":                    nil,
		"not -3":                 flow.NewNetwork(-3),
		"from 0 to 7":            network(two, arc(0, 7, 1, 1)),
		"negative capacity -37":  network(two, arc(0, 1, -37, 1)),
		"lower bound 5 above":    network(two, flow.Arc{To: 1, Lower: 5, Upper: 4}),
		"give it as two arcs":    limited,
		"give it a finite bound": network(two, flow.Arc{To: 1, Lower: flow.Unlimited, Upper: flow.Unlimited}),
	} {
		if _, err := flow.MinCost(t.Context(), net); !errors.Is(err, graphkit.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := flow.MaxFlow(t.Context(), network(two), 1, 1); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("source equal to sink: %v", err)
	}
	if _, err := flow.MaxFlow(t.Context(), network(two), 0, 2); !errors.Is(err, graphkit.ErrUnknownVertex) {
		t.Errorf("sink out of range: %v", err)
	}
	if _, err := flow.MinCost(t.Context(), network(two), flow.WithEngine(flow.Builtin("simplx"))); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("unknown engine: %v", err)
	}
	_, err := flow.MinCost(t.Context(), network(two), flow.WithEngine(flow.PushRelabel))
	if !errors.Is(err, flow.ErrUnsupported) || !strings.Contains(err.Error(), "almostlinear, simplex, costscaling") {
		t.Errorf("pushrelabel on min-cost flow: %v", err)
	}
}

func TestNamedEngineWorksAlone(t *testing.T) {
	net := grid(6, 1)
	for _, engine := range flow.Builtins() {
		var stats flow.Stats
		most, err := flow.MaxFlow(t.Context(), net, 0, 20, flow.WithEngine(engine), flow.WithStats(&stats))
		if err != nil {
			t.Fatal(err)
		}
		if alone := slices.Equal(most.Engines, []string{engine.Name()}); alone == (engine == flow.Auto) || len(most.Engines) == 0 {
			t.Errorf("%s: engines %v", engine, most.Engines)
		}
		if stats.OracleCalls() != 1 || stats.OracleArcs() != 120 {
			t.Errorf("%s: %d calls and %d arcs", engine, stats.OracleCalls(), stats.OracleArcs())
		}
	}
}

// spoiled is an engine whose answers are changed on the way out.
type spoiled func(*flow.Answer) *flow.Answer

func (spoiled) Name() string { return "spoiled" }

func (spoil spoiled) Solve(ctx context.Context, p *flow.Problem) (*flow.Answer, error) {
	answer, err := flow.Simplex.Solve(ctx, p)
	return spoil(answer), err
}

func TestOwnEngineIsChecked(t *testing.T) {
	net := grid(4, 1)
	both, err := flow.CheapestMaxFlow(t.Context(), net, 0, 9, flow.WithEngine(spoiled(func(a *flow.Answer) *flow.Answer { return a })))
	if proved(t, net, both, err) != "optimal" || !slices.Equal(both.Engines, []string{"spoiled"}) {
		t.Fatalf("an honest engine gave %v, %v", both, err)
	}
	for name, spoil := range map[string]spoiled{
		"nil":        func(*flow.Answer) *flow.Answer { return nil },
		"flow":       func(a *flow.Answer) *flow.Answer { a.Flow[0]++; return a },
		"potentials": func(a *flow.Answer) *flow.Answer { clear(a.Potential); return a },
		"blocked":    func(*flow.Answer) *flow.Answer { return &flow.Answer{Blocked: make([]bool, 16)} },
	} {
		if _, err := flow.MinCost(t.Context(), net, flow.WithEngine(spoil)); err == nil || !strings.Contains(err.Error(), "wrong answer") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBatchMatchesSingleCalls(t *testing.T) {
	net := grid(8, 2)
	var queries []flow.MaxFlowQuery
	for sink := 1; sink < 64; sink++ {
		queries = append(queries, flow.MaxFlowQuery{Network: net, Sink: sink})
	}
	oracle := flow.NewOracle(flow.WithThreads(4))
	batch, err := oracle.MaxFlows(t.Context(), queries)
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range batch {
		if want, err := flow.MaxFlow(t.Context(), net, 0, i+1); err != nil || !slices.Equal(got.Flow, want.Flow) {
			t.Fatalf("sink %d: %v", i+1, err)
		}
	}
	queries[40].Sink, queries[50].Sink = 0, 64
	if _, err := oracle.MaxFlows(t.Context(), queries); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("got %v, want the first failure", err)
	}
}

// A countdown is cancelled once it has been consulted a number of times, so that the cancellation
// falls inside the engine on a machine of any speed.
type countdown struct {
	context.Context
	left      chan struct{}
	cancel    func()
	cancelled chan time.Time
}

func (c *countdown) Err() error {
	select {
	case c.left <- struct{}{}:
	default:
		select {
		case c.cancelled <- time.Now():
		default:
		}
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancellationStopsEveryEngine(t *testing.T) {
	net := grid(200, 3)
	for _, engine := range flow.Builtins() {
		inner, cancel := context.WithCancel(t.Context())
		ctx := &countdown{inner, make(chan struct{}, 3), cancel, make(chan time.Time, 1)}
		var err error
		if engine == flow.PushRelabel {
			_, err = flow.MaxFlow(ctx, net, 0, 20100, flow.WithEngine(engine))
		} else {
			_, err = flow.MinCost(ctx, net, flow.WithEngine(engine))
		}
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", engine, err)
		} else if late := time.Since(<-ctx.cancelled); late > time.Second {
			t.Errorf("%s stopped %v after cancellation", engine, late)
		}
	}
}

func BenchmarkFiftyArcs(b *testing.B) {
	net := grid(4, 1) // 48 arcs
	net.AddArc(0, 15, 100, 9000)
	net.AddArc(12, 3, 100, 9000)
	b.Run("MinCost", func(b *testing.B) {
		for b.Loop() {
			if _, err := flow.MinCost(b.Context(), net); err != nil {
				b.Fatal(err)
			}
		}
	})
	plain := flow.NewNetwork(net.NumVertices())
	for e := range net.NumArcs() {
		plain.Add(net.Arc(e))
	}
	b.Run("MaxFlow", func(b *testing.B) {
		for b.Loop() {
			if _, err := flow.MaxFlow(b.Context(), plain, 0, 15); err != nil {
				b.Fatal(err)
			}
		}
	})
}
