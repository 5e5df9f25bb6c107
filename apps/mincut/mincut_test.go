package mincut

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/apps/internal/localflow"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// checker returns a test that a cut parts the terminals and has the least value.
func checker(t *testing.T, g *cuttest.Graph, terminals []int, least *big.Rat) func(*Cut[int, int64], error) {
	return func(cut *Cut[int, int64], err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		side := make([]bool, g.NumVertices())
		for _, v := range cut.Side {
			side[v] = true
		}
		if !slices.ContainsFunc(terminals, func(v int) bool { return side[v] != side[terminals[0]] }) {
			t.Fatalf("%v: %v does not part %v", cut.Engines, cut.Side, terminals)
		}
		if !cuttest.Equal(cut.Exact, least) || !cuttest.Equal(least, cuttest.Value(g, func(v int) bool { return side[v] })) {
			t.Fatalf("%v: the cut %v weighs %v, and the least %v", cut.Engines, cut.Side, cut.Exact, least)
		}
		if cut.ErrorChance >= 1e-6 {
			t.Fatalf("the chance of error is %v", cut.ErrorChance)
		}
	}
}

func TestAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 1200 {
		n := 2 + rng.IntN(7)
		g := cuttest.Awkward(rng, n, trial%2 == 0)
		values, all := cuttest.Enumerate(g), rng.Perm(n)
		terminals, mask := all[:2+rng.IntN(n-1)], 0
		for _, v := range terminals {
			mask |= 1 << v
		}
		engines := []flow.Builtin{flow.Auto, flow.PushRelabel}
		if trial%25 == 0 {
			engines = flow.Builtins()
		}
		for _, engine := range engines {
			opts := []flow.Option{flow.WithEngine(engine), flow.WithSeed(uint64(trial))}
			least := values.Least(func(set int) bool { return set != 0 && set != len(values)-1 })
			checker(t, g, all, least)(Global(t.Context(), g, opts...))
			least = values.Least(func(set int) bool { return set&mask != 0 && set&mask != mask })
			checker(t, g, terminals, least)(Steiner(t.Context(), g, terminals, opts...))
			least = values.Least(func(set int) bool { return set>>all[0]&1 > set>>all[1]&1 })
			checker(t, g, all[:2], least)(Between(t.Context(), g, all[0], all[1], opts...))
		}
	}
}

// baseline returns the least cut that parts the terminals, by one flow for each.
func baseline(t *testing.T, g *cuttest.Graph, terminals []int) (least *big.Rat) {
	t.Helper()
	for i, v := range terminals {
		cut, err := Between(t.Context(), g, v, terminals[(i+1)%len(terminals)])
		if err != nil {
			t.Fatal(err)
		}
		if least == nil || cut.Exact.Cmp(least) < 0 {
			least = cut.Exact
		}
	}
	return least
}

func searchOf(t *testing.T, g *cuttest.Graph, opts ...flow.Option) *search {
	t.Helper()
	f, err := flat.Capacities(g)
	if err != nil {
		t.Fatal(err)
	}
	return newSearch(flow.NewOracle(append(opts, flow.WithEngine(flow.PushRelabel))...), cutgraph.Of(f), 0)
}

func (s *search) result(g *cuttest.Graph, err error) (*Cut[int, int64], error) {
	f, _ := flat.Capacities(g)
	cut := describe(g, f, s.best.Side, s.oracle)
	cut.ErrorChance = s.risk
	return cut, err
}

func TestAgainstOneFlowForEachVertex(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 4 * cuttest.Shapes {
		n, directed := 100+rng.IntN(200), trial/cuttest.Shapes%2 == 0
		g, all := cuttest.Shaped(rng, trial, n, directed), rng.Perm(n)
		global, steiner := checker(t, g, all, baseline(t, g, all)), checker(t, g, all[:n/4], baseline(t, g, all[:n/4]))
		for _, engine := range []flow.Builtin{flow.Auto, flow.PushRelabel} {
			global(Global(t.Context(), g, flow.WithEngine(engine)))
			steiner(Steiner(t.Context(), g, all[:n/4], flow.WithEngine(engine)))
		}
		s := searchOf(t, g)
		global(s.result(g, s.bothWays(func() error {
			residual, unlimited := localflow.New(s.graph)
			residual.Work = sweepBudget(residual) - int64(20*trial) + 1 // so that Hao–Orlin takes over at once, or midway
			return s.sweep(t.Context(), residual, unlimited, cutgraph.Identity(n))
		})))
		if !slices.Contains(s.oracle.Engines(), "hao-orlin") {
			t.Fatalf("trial %d ran on %v", trial, s.oracle.Engines())
		}
		if s := searchOf(t, g); !directed {
			global(s.result(g, s.isolateSamples(t.Context(), cutgraph.Identity(n), planSamples(n))))
		}
	}
}

// planted returns a dense graph with weights of many sizes, whose least cut has `inside` vertices.
func planted(rng *rand.Rand, n, inside int, directed bool) *cuttest.Graph {
	g, name := cuttest.Empty(n, directed), rng.Perm(n)
	for u := range n {
		for k := range 12 {
			v := rng.IntN(n)
			if k < 4 && u < inside {
				v = (u + 1 + k%(inside-1)) % inside
			} else if k < 4 {
				v = inside + (u-inside+1+k*k)%(n-inside)
			}
			weight := 1 + rng.Int64N(20)
			if k < 4 {
				weight += 100_000
			}
			g.AddEdge(name[u], name[v], weight)
		}
	}
	return g
}

func TestSparsifiedPacking(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, inside := range []int{5, 60} {
		const n = 120
		g := planted(rng, n, inside, true)
		s := searchOf(t, g)
		checker(t, g, rng.Perm(n), baseline(t, g, rng.Perm(n)))(s.result(g, s.bothWays(func() error {
			for range 3 { // a start from a poor cut may fail, but improves it
				if done, err := s.bySideSize(t.Context(), 40, 1000); done || err != nil {
					return err
				}
			}
			return errors.New("the packing did not converge")
		})))
	}
}

func TestPackingThatDoesNotConverge(t *testing.T) {
	const n = 110 // too few vertices to sample from, and too many light arcs to pack
	rng, g := rand.New(rand.NewPCG(7, 7)), cuttest.Empty(n, true)
	for pair := range n * n {
		g.AddEdge(pair/n, pair%n, 1+rng.Int64N(1000))
	}
	var stats flow.Stats
	exact, _ := Global(t.Context(), g)
	checker(t, g, rng.Perm(n), exact.Exact)(Global(t.Context(), g, flow.WithEngine(flow.PushRelabel), flow.WithStats(&stats)))
	if packed := stats.Counters()["arborescences"]; packed < plainTrees {
		t.Errorf("%v arborescences were enough", packed)
	}
}

func TestFewFlowsWhateverTheThreads(t *testing.T) {
	const n = 1000
	rng := rand.New(rand.NewPCG(4, 4))
	for _, g := range []*cuttest.Graph{cuttest.Shaped(rng, 0, n, false), cuttest.Shaped(rng, 5, n, true)} {
		var stats flow.Stats
		exact, _ := Global(t.Context(), g)
		cut, err := Global(t.Context(), g, flow.WithEngine(flow.PushRelabel), flow.WithThreads(1), flow.WithStats(&stats))
		checker(t, g, rng.Perm(n), exact.Exact)(cut, err)
		if stats.OracleArcs() > int64(n*g.NumEdges()*3/4) {
			t.Errorf("%d oracle arcs for %d edges", stats.OracleArcs(), g.NumEdges())
		}
		if again, _ := Global(t.Context(), g, flow.WithEngine(flow.PushRelabel), flow.WithThreads(3)); !reflect.DeepEqual(cut, again) {
			t.Errorf("one thread gives %v, and three %v", cut, again)
		}
	}
}

func TestPlannedRisk(t *testing.T) {
	// With four terminals, a sample of two has one from each half in four cases of six.
	if p := planSamples(4); len(p.sizes) != 14 || math.Abs(p.risk*math.Pow(3, 13)-1) > 1e-9 {
		t.Errorf("four terminals: %+v", p)
	}
	if p := planSamples(16384); p.flows > 1638 || p.risk >= 1e-6 {
		t.Errorf("%d flows, with a risk of %v", p.flows, p.risk)
	}
}

func TestArborescenceIsCheapest(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 300 {
		n := 2 + rng.IntN(5)
		var tail, head []int32
		var cost []float64
		for v := 1; v < n; v++ {
			for _, to := range []int{rng.IntN(v), rng.IntN(n), rng.IntN(n)} {
				tail, head, cost = append(tail, int32(v)), append(head, int32(to)), append(cost, float64(rng.IntN(20)))
			}
		}
		total := func(out []int32) (sum float64) {
			for v := 1; v < n; v++ {
				u := int32(v)
				for step := 0; step < n && u != root; step++ {
					u = head[out[u]]
				}
				if sum += cost[out[v]]; u != root || tail[out[v]] != int32(v) {
					return math.Inf(1)
				}
			}
			return sum
		}
		least, out := math.Inf(1), make([]int32, n)
		for code := range int(math.Pow(3, float64(n-1))) {
			for v := 1; v < n; v, code = v+1, code/3 {
				out[v] = int32(3*(v-1) + code%3)
			}
			least = min(least, total(out))
		}
		if out, err := cheapestArborescence(t.Context(), n, tail, head, cost); err != nil || total(out) != least {
			t.Fatalf("trial %d: %v, %v; want a cost of %v", trial, out, err, least)
		}
	}
}

func TestUnlimitedArcCarriesMoreThan64Bits(t *testing.T) {
	g := cuttest.Empty(4, true)
	for range 5 {
		g.AddEdge(0, 1, graphkit.Unlimited-1)
		g.AddEdge(2, 3, graphkit.Unlimited-2)
	}
	g.AddEdge(1, 2, graphkit.Unlimited)
	g.AddEdge(3, 0, graphkit.Unlimited)
	check := checker(t, g, []int{0, 1, 2, 3}, cuttest.Value(g, func(v int) bool { return v < 3 }))
	check(Between(t.Context(), g, 0, 3))
	check(Global(t.Context(), g))
	check(Global(t.Context(), g, flow.WithEngine(flow.PushRelabel)))
}

func TestBadInput(t *testing.T) {
	ctx, g, negative := t.Context(), cuttest.Shaped(rand.New(rand.NewPCG(6, 6)), 0, 50, false), cuttest.Empty(2, false)
	negative.AddEdge(0, 1, -1)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	fails := func(want error) func(*Cut[int, int64], error) {
		return func(_ *Cut[int, int64], err error) {
			if t.Helper(); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
	}
	fails(graphkit.ErrInvalid)(Global[int, int64](ctx, nil))
	fails(graphkit.ErrInvalid)(Global(ctx, cuttest.Empty(1, false)))
	fails(graphkit.ErrInvalid)(Global(ctx, negative))
	fails(graphkit.ErrInvalid)(Between(ctx, g, 1, 1))
	fails(graphkit.ErrInvalid)(Steiner(ctx, g, []int{1, 1}))
	fails(graphkit.ErrUnknownVertex)(Steiner(ctx, g, []int{1, 99}))
	fails(context.Canceled)(Global(cancelled, g))
	fails(context.Canceled)(Between(cancelled, g, 0, 1))
}

// In the order of their degrees, each of the ring's terminals sends flow all the way round. At the
// stars' hubs, each flow would scan the arcs that earlier ones filled.
func TestSteinerSweepTakesLittleWork(t *testing.T) {
	for _, layout := range []string{"ring", "stars"} {
		g, terminals := cuttest.Named(layout, "gentle", 12000, false), []int{}
		for v := 0; v < g.NumVertices(); v += 3 {
			terminals = append(terminals, v)
		}
		var stats flow.Stats
		cut, err := Steiner(t.Context(), g, terminals, flow.WithStats(&stats))
		if err != nil {
			t.Fatal(err)
		}
		want, err := Steiner(t.Context(), g, terminals[:3], flow.WithEngine(flow.PushRelabel)) // the lightest
		if passes := int(stats.Counters()["local_steps"]) / (2 * g.NumEdges()); err != nil || cut.Value != want.Value || passes > 150 {
			t.Errorf("%s: %d after %d passes; want %v, %v", layout, cut.Value, passes, want, err)
		}
	}
}
