package shortest

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

func addEdge(f *flat.Graph, u, v int, weight int64) {
	f.Tail, f.Head, f.Weight = append(f.Tail, int32(u)), append(f.Head, int32(v)), append(f.Weight, weight)
}

func build(t *testing.T, f *flat.Graph) *Graph {
	t.Helper()
	g, err := New(f)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// hidden returns a random graph whose lengths are from `least` up, before a random potential is added.
func hidden(rng *rand.Rand, n, m int, least, spread int64) *flat.Graph {
	f, potential := &flat.Graph{Vertices: n, Directed: true}, make([]int64, n)
	for v := range potential {
		potential[v] = rng.Int64N(spread)
	}
	for range m {
		u, v := rng.IntN(n), rng.IntN(n)
		addEdge(f, u, v, least+rng.Int64N(8)+potential[u]-potential[v])
	}
	return f
}

// textbook is Bellman–Ford in big integers. It returns nil if it meets a negative cycle.
func textbook(f *flat.Graph, source int32) []*big.Int {
	distance := make([]*big.Int, f.Vertices)
	for v := range distance {
		if source == everywhere || int32(v) == source {
			distance[v] = new(big.Int)
		}
	}
	for range f.Vertices + 1 {
		changed := false
		for e, weight := range f.Weight {
			for _, edge := range []int32{int32(e), ^int32(e)} {
				u, v := Ends(f, edge)
				if edge < 0 && f.Directed || distance[u] == nil || weight == graphkit.Unlimited {
					continue
				}
				if d := new(big.Int).Add(distance[u], big.NewInt(weight)); distance[v] == nil || d.Cmp(distance[v]) < 0 {
					distance[v], changed = d, true
				}
			}
		}
		if !changed {
			return distance
		}
	}
	return nil
}

func checkCycle(t *testing.T, f *flat.Graph, cycle Cycle) {
	t.Helper()
	seen := map[int32]bool{}
	for i, edge := range cycle {
		_, to := Ends(f, edge)
		next, _ := Ends(f, cycle[(i+1)%len(cycle)])
		if to != next || seen[to] || edge < 0 && f.Directed || f.Weight[Number(edge)] == graphkit.Unlimited {
			t.Fatalf("%v is no simple cycle of %+v", cycle, f)
		}
		seen[to] = true
	}
	if Length(f, cycle).Sign() >= 0 {
		t.Fatalf("%v is not negative in %+v", cycle, f)
	}
}

// checkTree checks that the tree's edges are tight, and that no edge gives a shorter path.
func checkTree(t *testing.T, f *flat.Graph, source int32, tree Tree) {
	t.Helper()
	children := make([][]int32, f.Vertices)
	for v, edge := range tree.Parent {
		if edge != None {
			from, to := Ends(f, edge)
			if int(to) != v || tree.Distance[from]+f.Weight[Number(edge)] != tree.Distance[v] {
				t.Fatalf("vertex %d has a wrong parent edge", v)
			}
			children[from] = append(children[from], to)
		}
	}
	below := []int32{source}
	for i := 0; i < len(below) && i <= f.Vertices; i++ {
		below = append(below, children[below[i]]...)
	}
	reached := slices.DeleteFunc(slices.Clone(tree.Distance), func(d int64) bool { return d == Unreached })
	if len(below) != len(reached) || tree.Distance[source] != 0 {
		t.Fatalf("the tree spans %d of %d reached vertices", len(below), len(reached))
	}
	for e, u := range f.Tail {
		if d := tree.Distance[u]; d != Unreached && f.Weight[e] != Unreached && Length(f, []int32{int32(e)}).Plus(d).Minus(tree.Distance[f.Head[e]]).Sign() < 0 {
			t.Fatalf("edge %d gives a shorter path", e)
		}
	}
}

func TestScalingAgreesWithTheTextbook(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	cycles := 0
	for i := range 3000 {
		n := 1 + rng.IntN(24)
		f := hidden(rng, n, rng.IntN(3*n), -rng.Int64N(3), 1<<rng.IntN(40))
		if i%3 == 0 { // a long chain of faults, with ties and ways back
			f = &flat.Graph{Vertices: n, Directed: true}
			for v := 1; v < n; v++ {
				addEdge(f, v-1, v, -rng.Int64N(2))
				back := rng.IntN(v + 1)
				addEdge(f, v, back, -Length(f, chain(back, v)).Int64()-int64(rng.IntN(n+1)/n)+rng.Int64N(2))
			}
		}
		want := textbook(f, everywhere)
		for _, sure := range []bool{false, true} {
			g := build(t, f)
			got, cycle, err := g.newScaler(g.all()).run(t.Context(), sure)
			if err != nil || (cycle != nil) != (want == nil) {
				t.Fatalf("%+v: cycle %v, error %v", f, cycle, err)
			}
			if cycle != nil {
				cycles++
				checkCycle(t, f, cycle)
			}
			for v := range want {
				if got[v] != want[v].Int64() {
					t.Fatalf("%+v: potentials %v, want %v", f, got, want)
				}
			}
		}
	}
	if cycles < 1000 || cycles > 5000 {
		t.Errorf("%d of 6000 runs met a cycle: the test is lopsided", cycles)
	}
}

func chain(from, to int) (edges []int32) {
	for v := from; v < to; v++ {
		edges = append(edges, int32(2*v))
	}
	return edges
}

func TestExtremeWeightsNeverWrap(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	weights := []int64{math.MinInt64, -math.MaxInt64, -1 << 62, -1 << 61, -1 << 59, math.MinInt32 - 1, -1, 0, 1, 3,
		math.MaxInt32, 1 << 59, 1 << 61, 1 << 62, 1<<62 + 1, math.MaxInt64 - 1, math.MaxInt64}
	for range 4000 {
		f := &flat.Graph{Vertices: 1 + rng.IntN(6), Directed: rng.IntN(5) > 0}
		allowed := weights[rng.IntN(9):]
		for range rng.IntN(8) {
			addEdge(f, rng.IntN(f.Vertices), rng.IntN(f.Vertices), allowed[rng.IntN(len(allowed))])
		}
		g, want := build(t, f), textbook(f, 0)
		oracle := flow.NewOracle(flow.WithEngine([]flow.Engine{flow.Auto, flow.Simplex}[rng.IntN(2)]))
		tooFar := slices.ContainsFunc(want, func(d *big.Int) bool { return d != nil && (!d.IsInt64() || d.Int64() == Unreached) })
		check := func(tree Tree, err error) {
			if tooFar != errors.Is(err, graphkit.ErrOverflow) || !tooFar && err != nil {
				t.Fatalf("%+v: error %v, for the distances %v", f, err, want)
			}
			for v, d := range tree.Distance {
				if (want[v] == nil) != (d == Unreached) || want[v] != nil && want[v].Int64() != d {
					t.Fatalf("%+v: distances %v, want %v", f, tree.Distance, want)
				}
			}
		}
		if tree, cycle, err := g.Tree(t.Context(), oracle, 0); want == nil {
			checkCycle(t, f, cycle)
		} else {
			check(tree, err)
		}

		potential, cycle, err := g.Potentials(t.Context(), oracle)
		switch lowest := textbook(f, everywhere); {
		case lowest == nil:
			checkCycle(t, f, cycle)
		case err == nil:
			check(g.Dijkstra(t.Context(), oracle, 0, potential))
		case !errors.Is(err, graphkit.ErrOverflow) || slices.MinFunc(lowest, (*big.Int).Cmp).IsInt64():
			t.Fatalf("%+v: %v, though %v are potentials", f, err, lowest)
		}
	}
}

// deep returns a path of free arcs among tempting short cuts, with its vertices shuffled.
func deep(rng *rand.Rand, n int) (f *flat.Graph, name []int) {
	f, name = &flat.Graph{Vertices: n, Directed: true}, rng.Perm(n)
	for i := 1; i < n; i++ {
		addEdge(f, name[i-1], name[i], -1)
		for range 4 {
			u, v := rng.IntN(n), rng.IntN(n)
			addEdge(f, name[u], name[v], int64((u-v)*(u-v)/n+1+u-v))
		}
	}
	return f, name
}

func TestLongRunsSurviveRenumbering(t *testing.T) {
	const n = renumberFrom / 4
	f, name := deep(rand.New(rand.NewPCG(3, 3)), n)
	var stats flow.Stats
	tree, _, err := build(t, f).Tree(t.Context(), flow.NewOracle(flow.WithStats(&stats)), int32(name[0]))
	if err != nil || stats.Counters()["label_work"] < float64(3*renumberAfter/2*build(t, f).size()) {
		t.Fatalf("error %v after the work %v", err, stats.Counters())
	}
	checkTree(t, f, int32(name[0]), tree)

	addEdge(f, name[n-1], name[0], n-2)
	_, cycle, err := build(t, f).Tree(t.Context(), flow.NewOracle(), int32(name[0]))
	if err != nil || len(cycle) != n {
		t.Fatalf("a cycle of %d edges, error %v", len(cycle), err)
	}
	checkCycle(t, f, cycle)
}

// quadratic returns a graph on which label correcting takes k² steps: each vertex of a path
// improves a hub, which then scans its k leaves again. The path's arcs are negative and positive by
// turns, and have arcs back, so that no order helps.
func quadratic(k int) *flat.Graph {
	f, hub := &flat.Graph{Vertices: 2*k + 3, Directed: true}, k+1
	for i := range k {
		from, to, hill := (k+1-i)%(k+1), k-i, int64(5*(1-i%2))
		addEdge(f, from, to, 2*hill-6)
		addEdge(f, to, from, 7-2*hill)
		addEdge(f, to, hub, -hill)
		addEdge(f, hub, hub+1+i, 0)
	}
	return f
}

func TestOtherMethodsTakeOverFromQuadraticWork(t *testing.T) {
	for patience, want := range map[int64]string{24: nameOrdered, 0: nameScaling} {
		f := quadratic(3000)
		addEdge(f, f.Vertices-1, f.Vertices-1, -1) // out of the source's reach
		var stats flow.Stats
		oracle, g := flow.NewOracle(flow.WithStats(&stats)), build(t, f)
		g.patience = patience
		tree, cycle, err := g.Tree(t.Context(), oracle, 0)
		if err != nil || cycle != nil || !slices.Contains(oracle.Engines(), want) {
			t.Fatalf("cycle %v, error %v, engines %v", cycle, err, oracle.Engines())
		}
		checkTree(t, f, 0, tree)
		if work := stats.Counters()["label_work"]; work > float64((2*patience+6)*g.size()) {
			t.Errorf("label correcting did %v work on a graph of size %d", work, g.size())
		}

		f = quadratic(3000)
		addEdge(f, 1, 0, 2999)
		g = build(t, f)
		g.patience = patience
		if _, cycle, err = g.Tree(t.Context(), flow.NewOracle(), 0); err != nil {
			t.Fatal(err)
		}
		checkCycle(t, f, cycle)
		if _, cycle, err = g.Potentials(t.Context(), flow.NewOracle()); err != nil {
			t.Fatal(err)
		}
		checkCycle(t, f, cycle)
	}
}

// schedule returns a shuffled acyclic graph of negative arcs, whose shortest paths have n arcs.
func schedule(rng *rand.Rand, n int) (f *flat.Graph, name []int) {
	f, name = &flat.Graph{Vertices: n, Directed: true}, rng.Perm(n)
	for i := 1; i < n; i++ {
		addEdge(f, name[i-1], name[i], -1-rng.Int64N(1000))
		for range 4 {
			addEdge(f, name[i-1], name[i+rng.IntN(n-i)], -1-rng.Int64N(1000))
		}
	}
	return f, name
}

func TestSchedulesNeedNoScaling(t *testing.T) {
	const n = 20000
	rng := rand.New(rand.NewPCG(4, 4))
	f, name := schedule(rng, n)
	solve := func(passes int64, want ...string) {
		var stats flow.Stats
		oracle, g := flow.NewOracle(flow.WithStats(&stats)), build(t, f)
		tree, _, err := g.Tree(t.Context(), oracle, int32(name[0]))
		work := stats.Counters()["label_work"] / float64(g.size())
		if err != nil || !slices.Equal(oracle.Engines(), want) || work > float64(passes) {
			t.Fatalf("engines %v, %.1f passes, error %v", oracle.Engines(), work, err)
		}
		checkTree(t, f, int32(name[0]), tree)
	}
	solve(0, nameSweep, nameAcyclic)
	for range n / 10 { // deadlines
		early := rng.IntN(n)
		late := early + rng.IntN(n-early)
		addEdge(f, name[late], name[early], int64(1000*(late-early)))
	}
	solve(48, nameSweep, nameOrdered, nameCorrect)
}

// Each method must go on from whatever labels the others leave, and favourites must miss no gain.
func TestMethodsAgreeWithTheTextbookFromAnyStart(t *testing.T) {
	rng, oracle, ctx := rand.New(rand.NewPCG(5, 5)), flow.NewOracle(), t.Context()
	for i := range 3000 {
		n := 1 + rng.IntN(20)
		f, source := hidden(rng, n, rng.IntN(4*n), -rng.Int64N(2), 1<<rng.IntN(40)), int32(i%2-1)
		g, want := build(t, f), textbook(f, source)
		l := labels{filled[int64](int32(n), Unreached), filled[int32](int32(n), None)}
		if l.label[0] = 0; source == everywhere {
			clear(l.label)
		}
		var cycle Cycle
		err := g.newOrderer(l).settleAcyclic(ctx)
		if errors.Is(err, errBudget) {
			cycle, err = g.correct(ctx, oracle, l, rng.Int64N(g.size())-2)
		}
		if errors.Is(err, errBudget) {
			err = g.newOrderer(l).settle(ctx, rng.Int64N(3*g.size())-2)
		}
		if errors.Is(err, errBudget) {
			cycle, err = g.correctWith(ctx, oracle, l, rng.Int64N(g.size()/2+1)-1, math.MaxInt64)
		}
		if err != nil || (cycle != nil) != (want == nil) {
			t.Fatalf("%+v: cycle %v, error %v", f, cycle, err)
		}
		if cycle != nil {
			checkCycle(t, f, cycle)
		}
		for v, d := range want {
			if (d == nil) != (l.label[v] == Unreached) || d != nil && d.Int64() != l.label[v] {
				t.Fatalf("%+v: labels %v, want %v", f, l.label, want)
			}
		}
	}
}

func TestEveryMethodStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g, oracle := build(t, quadratic(10)), flow.NewOracle()
	l := labels{make([]int64, g.vertices()), make([]int32, g.vertices())}
	sweeping := g.sweep(ctx, 0, l)
	_, correcting := g.correct(ctx, oracle, l, g.budget())
	_, _, scaling := g.scale(ctx, oracle, g.all())
	ordering := g.newOrderer(l).settle(ctx, g.budget())
	_, narrow := g.Dijkstra(ctx, oracle, 0, nil)
	_, wide := g.wideDijkstra(ctx, 0, nil)
	for i, err := range []error{sweeping, correcting, ordering, scaling, narrow, wide} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("method %d returned %v", i, err)
		}
	}
}
