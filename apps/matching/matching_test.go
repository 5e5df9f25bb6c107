package matching_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/matching"
	"github.com/graphkit/graphkit/flow"
)

// A task is a directed graph whose sides share keys, with a goal and a workload.
type task struct {
	g    *graphkit.Graph[int, int64]
	goal matching.Goal[int]
	work matching.Workload[int]
}

func (k task) String() string {
	_, tail, head, weight := k.g.Arrays()
	return fmt.Sprintf("%v -> %v, weights %v, %+v, %+v", tail, head, weight, k.goal, k.work)
}

func randomTask(rng *rand.Rand, side, edges int, weight func() int64, loaded bool) task {
	k := task{g: graphkit.NewDirected[int, int64](), goal: matching.Goal[int]{Objective: matching.Objective(rng.IntN(3)), Size: matching.Size(rng.IntN(3))}}
	for v := range side {
		k.g.AddVertex(v)
	}
	lefts, rights := 1+rng.IntN(side), 1+rng.IntN(side)
	if loaded {
		k.work = matching.Workload[int]{Demand: matching.Sides[map[int]int64]{Left: map[int]int64{}, Right: map[int]int64{}}, Capacity: []int64{}}
	}
	for range rng.IntN(edges + 1) {
		u, v := rng.IntN(lefts), rng.IntN(rights)
		k.g.AddEdge(u, v, weight())
		if loaded {
			k.work.Demand.Left[u], k.work.Demand.Right[v] = rng.Int64N(4), rng.Int64N(4)
			k.work.Capacity = append(k.work.Capacity, []int64{0, 1, 1, 2, graphkit.Unlimited}[rng.IntN(5)])
		}
	}
	return k
}

// demands returns the demand of each vertex of each side.
func (k task) demands() (left, right map[int]int64) {
	left, right = map[int]int64{}, map[int]int64{}
	for _, edge := range k.g.Edges() {
		if left[edge.From], right[edge.To] = 1, 1; k.work.Capacity != nil {
			left[edge.From], right[edge.To] = k.work.Demand.Left[edge.From], k.work.Demand.Right[edge.To]
		}
	}
	return left, right
}

func (k task) capacity(e int) int64 {
	if k.work.Capacity == nil {
		return 1
	}
	return k.work.Capacity[e]
}

func sum(demand map[int]int64, keys []int) (total int64) {
	for key, x := range demand {
		if keys == nil || slices.Contains(keys, key) {
			total += x
		}
	}
	return total
}

// sign is 1 where the least weight is wanted, −1 for the greatest, and 0 for neither.
func (k task) sign() int { return []int{1, -1, 0}[k.goal.Objective] }

// bruteForce tries every matching, and returns the best weight and the greatest size.
func (k task) bruteForce() (best *big.Int, most int64) {
	left, right := k.demands()
	bestSize := int64(0)
	var try func(e int, size int64, weight *big.Int)
	try = func(e int, size int64, weight *big.Int) {
		if e == k.g.NumEdges() {
			most = max(most, size)
			if k.goal.Size == matching.AnySize && k.sign() != 0 {
				size = 0
			}
			if best == nil || size > bestSize || size == bestSize && weight.Cmp(best)*k.sign() < 0 {
				best, bestSize = weight, size
			}
			return
		}
		edge := k.g.Edge(e)
		for x := range 1 + min(k.capacity(e), left[edge.From], right[edge.To]) {
			left[edge.From], right[edge.To] = left[edge.From]-x, right[edge.To]-x
			part := new(big.Int).Mul(big.NewInt(x), big.NewInt(edge.Weight))
			try(e+1, size+x, part.Add(part, weight))
			left[edge.From], right[edge.To] = left[edge.From]+x, right[edge.To]+x
		}
	}
	if try(0, 0, new(big.Int)); k.sign() == 0 {
		best = big.NewInt(most)
	}
	return best, most
}

// checkProof checks all that the documentation of Matching promises.
func (k task) checkProof(t *testing.T, m *matching.Matching[int, int64]) {
	t.Helper()
	left, right := k.demands()
	covered := sum(left, append([]int{}, m.Cover.Left...)) + sum(right, append([]int{}, m.Cover.Right...))
	units, size, total := make([]int64, k.g.NumEdges()), int64(0), new(big.Int)
	for _, p := range m.Pairs {
		edge := k.g.Edge(p.Edge)
		if k.sign() == 0 {
			edge.Weight = 1
		}
		units[p.Edge], size, left[p.Left], right[p.Right] = p.Units, size+p.Units, left[p.Left]-p.Units, right[p.Right]-p.Units
		if edge != (graphkit.Edge[int, int64]{From: p.Left, To: p.Right, Weight: p.Weight}) || p.Units < 1 || p.Units > k.capacity(p.Edge) || min(left[p.Left], right[p.Right]) < 0 {
			t.Fatalf("%v: bad pair %+v", k, p)
		}
		total.Add(total, new(big.Int).Mul(big.NewInt(p.Units), big.NewInt(p.Weight)))
	}
	if size != m.Size || m.Exact.Cmp(new(big.Rat).SetInt(total)) != 0 {
		t.Fatalf("%v: size %d and weight %v, but the pairs make %d and %v", k, m.Size, m.Exact, size, total)
	}
	for e, edge := range k.g.Edges() {
		if !slices.Contains(m.Cover.Left, edge.From) && !slices.Contains(m.Cover.Right, edge.To) {
			covered += k.capacity(e)
		}
		slack := big.NewInt(edge.Weight)
		slack.Sub(slack, big.NewInt(m.Potential.Left[edge.From])).Sub(slack, big.NewInt(m.Potential.Right[edge.To]))
		if sign := slack.Sign() * k.sign(); sign < 0 && units[e] < k.capacity(e) || sign > 0 && units[e] > 0 {
			t.Fatalf("%v: edge %d breaks the potentials of %+v", k, e, m)
		}
	}
	if covered != size && (k.goal.Size != matching.AnySize || k.sign() == 0) {
		t.Fatalf("%v: the cover %v makes %d, not %d", k, m.Cover, covered, size)
	}
	k.checkSide(t, left, m.Unmatched.Left, m.Potential.Left)
	k.checkSide(t, right, m.Unmatched.Right, m.Potential.Right)
}

func (k task) checkSide(t *testing.T, missing map[int]int64, unmatched []int, potential map[int]int64) {
	t.Helper()
	sign := int64(k.sign())
	var top *big.Int
	if k.goal.Size == matching.AnySize {
		top = new(big.Int)
	} else if len(unmatched) > 0 {
		top = big.NewInt(potential[unmatched[0]])
	}
	for v, x := range missing {
		if (x > 0) != slices.Contains(unmatched, v) {
			t.Fatalf("%v: vertex %d lacks %d, and Unmatched is %v", k, v, x, unmatched)
		}
		if top != nil {
			if c := int64(big.NewInt(potential[v]).Cmp(top)) * sign; c > 0 || c < 0 && x > 0 {
				t.Fatalf("%v: potentials %v, with %v unmatched", k, potential, unmatched)
			}
		}
	}
}

func (k task) checkHall(t *testing.T, proof *matching.InfeasibleError[int]) {
	t.Helper()
	own, other := k.demands()
	set, neighbours, flipped := proof.Set.Left, proof.Neighbours.Right, sum(other, nil) < sum(own, nil)
	if flipped {
		own, other, set, neighbours = other, own, proof.Set.Right, proof.Neighbours.Left
	}
	offered := map[int]int64{}
	for e, edge := range k.g.Edges() {
		if flipped {
			edge.From, edge.To = edge.To, edge.From
		}
		if slices.Contains(set, edge.From) && k.capacity(e) > 0 {
			offered[edge.To] = min(other[edge.To], offered[edge.To]+min(k.capacity(e), 9))
		}
	}
	if wanted, available := sum(own, set), sum(offered, nil); wanted != proof.Wanted || available != proof.Available || wanted <= available || len(neighbours) != len(offered) {
		t.Fatalf("%v: %+v wants %d and can get %d", k, proof, wanted, available)
	}
}

func (k task) checkByBruteForce(t *testing.T, engine flow.Engine, mayOverflow bool) {
	t.Helper()
	m, err := matching.Assign(t.Context(), k.g, k.goal, k.work, flow.WithEngine(engine))
	best, most := k.bruteForce()
	left, right := k.demands()
	proof, blocked := errors.AsType[*matching.InfeasibleError[int]](err)
	switch {
	case engine == flow.PushRelabel && k.sign() != 0 && errors.Is(err, flow.ErrUnsupported):
	case blocked != (k.goal.Size == matching.Perfect && most < min(sum(left, nil), sum(right, nil))):
		t.Fatalf("%v on %v: error %v, at a size of %d", k, engine, err, most)
	case blocked:
		k.checkHall(t, proof)
	case mayOverflow && errors.Is(err, graphkit.ErrOverflow):
	case err != nil || m.Exact.Cmp(new(big.Rat).SetInt(best)) != 0:
		t.Fatalf("%v on %v: %+v, %v; want %v", k, engine, m, err, best)
	case engine != flow.Auto && slices.ContainsFunc(m.Engines, func(name string) bool { return name != engine.Name() }):
		t.Fatalf("%v ran for %v", m.Engines, engine)
	default:
		k.checkProof(t, m)
	}
}

func TestEveryEngineAgreesWithBruteForce(t *testing.T) {
	for _, engine := range flow.Builtins() {
		rng, rounds := rand.New(rand.NewPCG(1, 1)), 500
		if engine == flow.Auto {
			rounds = 5000
		}
		for i := range rounds {
			spread := int64(1) << rng.IntN(58) >> (i % 2 * 52)
			randomTask(rng, 5, 9, func() int64 { return rng.Int64N(2*spread+1) - spread }, i%3 == 0).checkByBruteForce(t, engine, false)
		}
	}
}

func TestExtremeWeightsNeverWrap(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	weights := []int64{math.MinInt64, -math.MaxInt64, -1 << 62, -1 << 59, 0, 1 << 59, 1 << 62, math.MaxInt64 - 1}
	for i := range 2000 {
		from := rng.IntN(len(weights))
		to := from + 1 + rng.IntN(len(weights)-from)
		k := randomTask(rng, 4, 7, func() int64 { return weights[from+rng.IntN(to-from)] }, i%3 == 0)
		k.checkByBruteForce(t, flow.Auto, to-from > 1)
	}
}

func TestAuctionProvesLargerProblems(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 200 {
		spread := int64(2) << rng.IntN(50)
		k := randomTask(rng, 200, 900, func() int64 { return rng.Int64N(spread) - spread/4 }, false)
		if k.goal.Size == matching.Perfect {
			k.goal.Size = matching.Largest
		}
		var stats flow.Stats
		m, err := matching.Best(t.Context(), k.g, k.goal, flow.WithStats(&stats))
		if err != nil || stats.OracleCalls() > 0 {
			t.Fatalf("task %d: error %v, %d flows", i, err, stats.OracleCalls())
		}
		k.checkProof(t, m)
	}
}

// The dear edges cannot all be avoided, so the prices outgrow 61 bits.
func TestFlowTakesOverFromTheAuction(t *testing.T) {
	const n, dear = 12, 1 << 58
	k := task{g: graphkit.NewDirected[int, int64]()}
	for u := range n {
		if k.g.AddEdge(u, u, dear); u > 0 {
			k.g.AddEdge(u, u-1, 0)
		}
	}
	var stats flow.Stats
	m, err := matching.Best(t.Context(), k.g, k.goal, flow.WithStats(&stats))
	if err != nil || m.Value != dear*n || stats.OracleCalls() == 0 || stats.Counters()["auction_work"] == 0 {
		t.Fatalf("error %v after %d flows and %v", err, stats.OracleCalls(), stats.Counters())
	}
	k.checkProof(t, m)
}

func directed[W graphkit.Weight](edges ...graphkit.Edge[string, W]) *graphkit.Graph[string, W] {
	g := graphkit.NewDirected[string, W]()
	for _, e := range edges {
		g.AddEdge(e.From, e.To, e.Weight)
	}
	return g
}

func edge[W graphkit.Weight](from, to string, weight W) graphkit.Edge[string, W] {
	return graphkit.Edge[string, W]{From: from, To: to, Weight: weight}
}

func TestFloats(t *testing.T) {
	g := directed(edge("a", "x", 0.1), edge("b", "y", 0.2), edge("c", "z", math.Inf(1)))
	if m, err := matching.Best(t.Context(), g, matching.Goal[string]{}); err != nil || m.Value != 0.3 || m.Size != 2 || m.Rounding != 0 {
		t.Errorf("%+v, %v", m, err)
	}
	if _, err := matching.Best(t.Context(), g, matching.Goal[string]{Size: matching.Perfect}); !errors.Is(err, graphkit.ErrInfeasible) {
		t.Errorf("an infinite edge was used: %v", err)
	}

	rng, dense := rand.New(rand.NewPCG(4, 4)), graphkit.NewDirected[int, float64]()
	for i := range 900 {
		dense.AddEdge(i/30, i%30, rng.Float64())
	}
	got, err := matching.Best(t.Context(), dense, matching.Goal[int]{})
	want, wantErr := matching.Best(t.Context(), dense, matching.Goal[int]{}, flow.WithEngine(flow.Simplex))
	if err != nil || wantErr != nil || got.Value != want.Value || got.Rounding == 0 || got.Rounding > 1e-12 {
		t.Errorf("%+v, %v; want %+v, %v", got, err, want, wantErr)
	}
}

func TestUndirectedGraphsAreTwoColoured(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 500 {
		g, n := graphkit.NewUndirected[int, int64](), 1+rng.IntN(9)
		for range rng.IntN(9) {
			g.AddEdge(rng.IntN(n), rng.IntN(n), 1)
		}
		m, err := matching.Maximum(t.Context(), g)
		if odd, ok := errors.AsType[*matching.OddCycleError[int]](err); ok {
			for i, e := range odd.Edges {
				u, v, edge := odd.Vertices[i], odd.Vertices[(i+1)%len(odd.Edges)], g.Edge(e)
				if min(u, v) != min(edge.From, edge.To) || max(u, v) != max(edge.From, edge.To) || len(odd.Edges)%2 == 0 || slices.Index(odd.Vertices, u) != i {
					t.Fatalf("%+v is no odd cycle", odd)
				}
			}
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		used, cover := map[int]bool{}, slices.Concat(m.Cover.Left, m.Cover.Right)
		for _, p := range m.Pairs {
			used[p.Left], used[p.Right] = true, true
		}
		for _, edge := range g.Edges() {
			if !slices.Contains(cover, edge.From) && !slices.Contains(cover, edge.To) || len(used) != 2*len(cover) {
				t.Fatalf("%+v is not proved", m)
			}
		}
	}
}

func TestChosenSides(t *testing.T) {
	g := graphkit.NewUndirected[string, int64]()
	g.AddEdge("job", "cook", 1)
	g.AddVertex("baker")
	g.AddVertex("other job")
	_, err := matching.Best(t.Context(), g, matching.Goal[string]{Size: matching.Perfect, Left: []string{"cook", "baker"}})
	if hall, ok := errors.AsType[*matching.InfeasibleError[string]](err); !ok || !reflect.DeepEqual(hall.Set.Left, []string{"baker"}) {
		t.Errorf("the baker has no edge, yet the error is %v", err)
	}
	work := matching.Workload[string]{Demand: matching.Sides[map[string]int64]{Left: map[string]int64{"cook": 2}}}
	if m, err := matching.Assign(t.Context(), g, matching.Goal[string]{}, work); err != nil || m.Pairs[0].Left != "cook" {
		t.Errorf("a demand did not put the cook on the left: %+v, %v", m, err)
	}
}

func TestBadInput(t *testing.T) {
	type (
		goal = matching.Goal[string]
		work = matching.Workload[string]
	)
	demand := func(left, right map[string]int64) work {
		return work{Demand: matching.Sides[map[string]int64]{Left: left, Right: right}}
	}
	g, huge := directed(edge("a", "x", 1.0), edge("b", "y", math.Inf(1))), int64(1<<62)
	for name, c := range map[string]struct {
		g    *graphkit.Graph[string, float64]
		goal goal
		work work
		want error
	}{
		"nil graph":         {nil, goal{}, work{}, graphkit.ErrInvalid},
		"NaN":               {directed(edge("a", "x", math.NaN())), goal{}, work{}, graphkit.ErrInvalid},
		"infinite gain":     {g, goal{Objective: matching.Greatest}, work{}, graphkit.ErrInvalid},
		"unknown size":      {g, goal{Size: 7}, work{}, graphkit.ErrInvalid},
		"unknown left":      {g, goal{Left: []string{"q"}}, work{}, graphkit.ErrUnknownVertex},
		"edge within left":  {g, goal{Left: []string{"a", "b", "x"}}, work{}, graphkit.ErrInvalid},
		"edge within right": {g, goal{Left: []string{"a"}}, work{}, graphkit.ErrInvalid},
		"few capacities":    {g, goal{}, work{Capacity: []int64{1}}, graphkit.ErrInvalid},
		"negative capacity": {g, goal{}, work{Capacity: []int64{1, -1}}, graphkit.ErrInvalid},
		"unknown demand":    {g, goal{}, demand(map[string]int64{"q": 1}, nil), graphkit.ErrUnknownVertex},
		"negative demand":   {g, goal{}, demand(map[string]int64{"a": -1}, nil), graphkit.ErrInvalid},
		"wrong side":        {g, goal{}, demand(map[string]int64{"x": 1}, nil), graphkit.ErrInvalid},
		"huge demands":      {g, goal{}, demand(map[string]int64{"a": huge, "b": huge}, map[string]int64{"x": huge, "y": huge}), graphkit.ErrOverflow},
	} {
		if _, err := matching.Assign(t.Context(), c.g, c.goal, c.work); !errors.Is(err, c.want) {
			t.Errorf("%s: %v, want %v", name, err, c.want)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, size := range []matching.Size{matching.Largest, matching.AnySize} {
		if _, err := matching.Best(ctx, directed(edge("a", "x", -1.0)), matching.Goal[string]{Size: size}); !errors.Is(err, context.Canceled) {
			t.Errorf("size %d: %v", size, err)
		}
	}
}
