package gomoryhu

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
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/flow"
)

type method struct {
	engine  flow.Builtin
	epsilon float64
}

var methods = []method{{flow.Auto, 0}, {flow.PushRelabel, 0}, {flow.PushRelabel, 0.5}}

func (m method) build(t *testing.T, g *cuttest.Graph, opts ...flow.Option) *Tree[int, int64] {
	t.Helper()
	tree, err := Approximate(t.Context(), g, m.epsilon, append(opts, flow.WithEngine(m.engine))...)
	if err != nil {
		t.Fatal(m, err)
	}
	return tree
}

// check tests the tree's cut for one pair against the least value.
func (m method) check(t *testing.T, g *cuttest.Graph, tree *Tree[int, int64], u, v int, least *big.Rat) {
	t.Helper()
	cut, err := tree.MinCut(u, v)
	if err != nil {
		t.Fatal(err)
	}
	side := make([]bool, g.NumVertices())
	for _, x := range cut.Side {
		side[x] = true
	}
	if !side[u] || side[v] || !cuttest.Equal(cut.Exact, cuttest.Value(g, func(x int) bool { return side[x] })) {
		t.Fatalf("%v: %v is no cut of weight %v between %d and %d", m, cut.Side, cut.Exact, u, v)
	}
	if least != nil && (cut.Exact == nil || cut.Exact.Cmp(new(big.Rat).Mul(least, new(big.Rat).SetFloat64(1+m.epsilon))) > 0) {
		t.Fatalf("%v: the cut between %d and %d weighs %v, and the least %v", m, u, v, cut.Exact, least)
	}
}

func TestAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 500 {
		n := 1 + rng.IntN(8)
		g := cuttest.Awkward(rng, n, false)
		values := cuttest.Enumerate(g)
		rare := method{flow.Builtins()[trial/8%len(flow.Builtins())], float64(trial / 8 % 2)}
		for _, m := range append(methods[:3:3], []method{rare}[:max(0, 1-trial%8)]...) {
			tree := m.build(t, g, flow.WithSeed(uint64(trial)))
			for u := range n {
				for v := range u {
					m.check(t, g, tree, u, v, values.Least(func(set int) bool { return set>>u&1 > set>>v&1 }))
				}
			}
		}
	}
}

func TestAgainstOneFlowForEachPair(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 3 * cuttest.Shapes {
		n := 100 + rng.IntN(200)
		g := cuttest.Shaped(rng, trial, n, false)
		for _, m := range methods[:2+max(0, 1-trial/cuttest.Shapes)] {
			m.checkByFlows(t, rng, g, 1)
		}
	}
}

// checkByFlows builds a tree, and holds one in `every` of its edges, and as many random pairs,
// against a maximum flow.
func (m method) checkByFlows(t *testing.T, rng *rand.Rand, g *cuttest.Graph, every int, opts ...flow.Option) {
	t.Helper()
	n, tree := g.NumVertices(), m.build(t, g, opts...)
	net := flow.NewNetwork(n)
	for _, e := range g.Edges() {
		net.AddEdge(e.From, e.To, e.Weight)
	}
	for e := range tree.Edges() {
		if rng.IntN(every) > 0 {
			continue
		}
		for _, to := range []int{e.To, (e.From + 1 + rng.IntN(n-1)) % n} {
			most, err := flow.MaxFlow(t.Context(), net, e.From, to)
			if err != nil {
				t.Fatal(err)
			}
			m.check(t, g, tree, e.From, to, new(big.Rat).SetInt(most.Value))
		}
	}
}

func TestLongShapes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, layout := range cuttest.Layouts() {
		for _, weighting := range cuttest.Weightings() {
			methods[0].checkByFlows(t, rng, layout.Graph(400, weighting, false), 40)
			methods[1].checkByFlows(t, rng, layout.Graph(150, weighting, false), 15)
		}
	}
}

// Without leaps, kept flows and new schedules, these take a pass over the graph for each vertex,
// and the last two many more.
func TestSteadyWeightsTakeLittleWork(t *testing.T) {
	for _, c := range []struct {
		layout, weighting string
		n, passes         int
	}{{"ring", "rising", 30000, 600}, {"ring", "valley", 8000, 600}, {"prism", "gentle", 4000, 800},
		{"beads", "gentle", 8000, 400}, {"wheel", "rising", 1500, 4000}, {"fan", "rising", 1500, 4000}} {
		var stats flow.Stats
		g := cuttest.Named(c.layout, c.weighting, c.n, false)
		methods[0].build(t, g, flow.WithStats(&stats))
		passes := int(stats.Counters()["local_steps"]) / (2 * g.NumEdges())
		if passes > c.passes {
			t.Errorf("%+v: %d passes", c, passes)
		}
	}
}

// Without kernels and leaps, ordered cuts take most of a full flow for each vertex of these.
func TestSteadyWeightsAskLittleOfTheOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for layout, flows := range map[string]int64{"ring": 80, "fan": 400, "mesh": 200} {
		var stats flow.Stats
		g := cuttest.Named(layout, "rising", 2500, false)
		methods[1].checkByFlows(t, rng, g, 100, flow.WithStats(&stats))
		if got := stats.OracleArcs() / int64(g.NumEdges()); got > flows {
			t.Errorf("%s: %d full flows", layout, got)
		}
	}
}

func TestThreadsAndWork(t *testing.T) {
	const n = 1000
	rng := rand.New(rand.NewPCG(3, 3))
	for shape := range cuttest.Shapes {
		g := cuttest.Shaped(rng, shape, n, false)
		var weights []int64
		for _, m := range methods[:2] {
			var stats flow.Stats
			tree := m.build(t, g, flow.WithThreads(1), flow.WithStats(&stats))
			if !reflect.DeepEqual(tree.nodes, m.build(t, g, flow.WithThreads(3)).nodes) {
				t.Errorf("shape %d, %v: the tree depends on the threads", shape, m)
			}
			if baseline := int64(n * g.NumEdges()); stats.OracleArcs() > baseline/5 {
				t.Errorf("shape %d, %v: %d oracle arcs, against %d for a flow a vertex", shape, m, stats.OracleArcs(), baseline)
			}
			weights = append(weights, tree.Weight().Value)
		}
		if weights[0] != weights[1] {
			t.Errorf("shape %d: the methods' trees weigh %v", shape, weights)
		}
	}
}

func TestCostlyFlowsGoToTheOracle(t *testing.T) {
	const side = 40 // of a grid whose weights span many powers of two
	rng, g := rand.New(rand.NewPCG(6, 6)), cuttest.Empty(side*side, false)
	for v := range side * (side - 1) {
		g.AddEdge(v, v+1, int64(math.Exp2(30*rng.Float64())))
		g.AddEdge(v, v+side, int64(math.Exp2(30*rng.Float64())))
	}
	var stats flow.Stats
	got, want := methods[0].build(t, g, flow.WithStats(&stats)).Weight(), methods[1].build(t, g).Weight()
	if got.Value != want.Value || stats.OracleCalls() == 0 {
		t.Errorf("weight %d after %d calls, want %d after some", got.Value, stats.OracleCalls(), want.Value)
	}
}

func TestNumbers(t *testing.T) {
	floats := graphkit.NewUndirected[string, float64]()
	floats.AddEdge("a", "b", 0.1)
	floats.AddEdge("b", "a", 0.2)
	floats.AddEdge("b", "c", math.Inf(1))
	tree, err := Build(t.Context(), floats)
	if err != nil {
		t.Fatal(err)
	}
	for pair, want := range map[[2]string]float64{{"a", "c"}: 0.3, {"b", "c"}: math.Inf(1)} {
		if got, err := tree.Value(pair[0], pair[1]); got != want || err != nil {
			t.Errorf("%v: %v, %v; want %v", pair, got, err, want)
		}
	}
	if cut, _ := tree.MinCut("c", "a"); !slices.Equal(cut.Edges, []int{0, 1}) || !slices.Equal(cut.Side, []string{"b", "c"}) {
		t.Errorf("cut %+v", cut)
	}

	huge := cuttest.Empty(2, false)
	huge.AddEdge(0, 1, graphkit.Unlimited-1)
	huge.AddEdge(0, 1, 1)
	wide := methods[0].build(t, huge)
	if _, err := wide.Value(0, 1); !errors.Is(err, graphkit.ErrOverflow) {
		t.Errorf("a finite cut of 2⁶³ − 1 gives %v", err)
	}
	if total, _ := wide.Total(0, 1); !cuttest.Equal(total.Exact, big.NewRat(math.MaxInt64, 1)) {
		t.Errorf("total %v", total.Exact)
	}
}

func TestBadInput(t *testing.T) {
	negative, path := cuttest.Empty(2, false), cuttest.Empty(0, false)
	negative.AddEdge(0, 1, -1)
	path.AddEdge(0, 1, 1)
	for name, g := range map[string]*cuttest.Graph{"nil": nil, "directed": cuttest.Empty(2, true), "negative": negative} {
		if _, err := Build(t.Context(), g); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%s graph: %v", name, err)
		}
	}
	for _, epsilon := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := Approximate(t.Context(), path, epsilon); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("epsilon %v: %v", epsilon, err)
		}
	}
	tree := methods[0].build(t, path)
	path.AddEdge(1, 2, 1)
	if _, err := tree.Value(0, 2); !errors.Is(err, graphkit.ErrUnknownVertex) {
		t.Errorf("a later vertex: %v", err)
	}
	if _, err := tree.MinCut(1, 1); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("one vertex twice: %v", err)
	}
	for _, none := range []*Tree[int, int64]{nil, {}} {
		_, err := none.Value(0, 1)
		if g, _ := none.Graph(); err == nil || none.Weight().Value != 0 || len(slices.Collect(none.Edges())) > 0 || (g == nil) != (none == nil) {
			t.Errorf("a tree with no vertices gives %v and %v", err, g)
		}
	}
	if empty := methods[0].build(t, cuttest.Empty(0, false)); empty.Weight().Exact.Sign() != 0 {
		t.Error("the empty tree has weight")
	}
}

func TestCancel(t *testing.T) {
	g := cuttest.Shaped(rand.New(rand.NewPCG(4, 4)), 0, 500, false)
	for _, m := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Approximate(ctx, g, m.epsilon, flow.WithEngine(m.engine), flow.WithProgress(func(float64) { cancel() }))
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: %v", m, err)
		}
	}
}
