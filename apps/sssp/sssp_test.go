package sssp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/gonumgraph"
	"github.com/graphkit/graphkit/apps/sssp"
	"github.com/graphkit/graphkit/flow"
)

type (
	intGraph   = graphkit.Graph[int, int64]
	cycleError = sssp.CycleError[int, int64]
)

var engines = []flow.Engine{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling}

func randomGraph(rng *rand.Rand) *intGraph {
	g, n, least := graphkit.NewDirected[int, int64](), 1+rng.IntN(7), -rng.Int64N(4)
	if rng.IntN(4) == 0 {
		g, least = graphkit.NewUndirected[int, int64](), least/3
	}
	for v := range n {
		g.AddVertex(v)
	}
	for range rng.IntN(2 * n) {
		if weight := least + rng.Int64N(9); weight == 5 {
			g.AddEdge(rng.IntN(n), rng.IntN(n), graphkit.Unlimited)
		} else {
			g.AddEdge(rng.IntN(n), rng.IntN(n), weight)
		}
	}
	return g
}

// bruteForce walks every simple path from the source, and every edge that closes one.
func bruteForce(g *intGraph, source int) (distance map[int]int64, negativeCycle bool) {
	distance, onPath := map[int]int64{}, map[int]int64{}
	var visit func(v int, length int64)
	visit = func(v int, length int64) {
		if before, ok := onPath[v]; ok {
			negativeCycle = negativeCycle || length < before
			return
		}
		if best, ok := distance[v]; !ok || length < best {
			distance[v] = length
		}
		onPath[v] = length
		for _, e := range g.Edges() {
			if e.Weight != graphkit.Unlimited && (e.From == v || !g.Directed() && e.To == v) {
				visit(e.From+e.To-v, length+e.Weight)
			}
		}
		delete(onPath, v)
	}
	visit(source, 0)
	return distance, negativeCycle
}

// walk returns the length of a walk, and fails if it is none.
func walk(t *testing.T, g *intGraph, vertices, edges []int) (length int64) {
	t.Helper()
	for i, e := range edges {
		edge, u, v := g.Edge(e), vertices[i], vertices[i+1]
		if (edge.From != u || edge.To != v) && (g.Directed() || edge.From != v || edge.To != u) {
			t.Fatalf("edge %d does not lead from %d to %d", e, u, v)
		}
		length += edge.Weight
	}
	return length
}

func checkTree(t *testing.T, g *intGraph, tree *sssp.Tree[int, int64], want map[int]int64) {
	t.Helper()
	for _, v := range g.Vertices() {
		d, err := tree.Distance(v)
		p, pathErr := tree.Path(v)
		if _, reached := want[v]; !reached {
			if !errors.Is(err, sssp.ErrUnreachable) || !errors.Is(pathErr, sssp.ErrUnreachable) {
				t.Fatalf("%d is unreachable, but the errors are %v and %v", v, err, pathErr)
			}
		} else if err != nil || pathErr != nil || d != want[v] || p.Value != d || p.Vertices[0] != tree.Source || walk(t, g, p.Vertices, p.Edges) != d {
			t.Fatalf("%v: distance %d and path %+v to %d, want %d", tree.Engines, d, p, v, want[v])
		}
	}
	if tree.Graph().NumEdges() != len(want)-1 {
		t.Fatalf("%d tree edges for %d vertices", tree.Graph().NumEdges(), len(want))
	}
	for _, e := range tree.Graph().Edges() {
		if want[e.From]+e.Weight != want[e.To] {
			t.Fatalf("the tree edge %v is not tight", e)
		}
	}
}

func TestEveryEngineAgreesWithBruteForce(t *testing.T) {
	for _, engine := range engines {
		rng := rand.New(rand.NewPCG(1, 1))
		for range 1500 {
			g := randomGraph(rng)
			want, negative := bruteForce(g, 0)
			var stats flow.Stats
			tree, err := sssp.From(t.Context(), g, 0, flow.WithEngine(engine), flow.WithStats(&stats))
			if proof, ok := errors.AsType[*cycleError](err); ok && negative {
				_, reached := want[proof.Vertices[0]]
				if length := walk(t, g, append(proof.Vertices, proof.Vertices[0]), proof.Edges); length >= 0 || length != proof.Value || !reached {
					t.Fatalf("%v: bad cycle %+v", engine, proof)
				}
				continue
			}
			if err != nil || negative {
				t.Fatalf("%v: error %v, negative cycle %t", engine, err, negative)
			}
			checkTree(t, g, tree, want)
			if engine != flow.Auto && (stats.OracleCalls() != 1 || slices.ContainsFunc(tree.Engines, func(name string) bool { return name != engine.Name() })) {
				t.Fatalf("%v: %d flows, on %v", engine, stats.OracleCalls(), tree.Engines)
			}
		}
	}
}

func TestPotentialsServeEverySourceAtOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 1000 {
		g := randomGraph(rng)
		p, err := sssp.Prepare(t.Context(), g, flow.WithEngine(engines[i%len(engines)]))
		if err != nil {
			proof, ok := errors.AsType[*cycleError](err)
			if !ok || !errors.Is(err, graphkit.ErrUnbounded) || walk(t, g, append(proof.Vertices, proof.Vertices[0]), proof.Edges) >= 0 {
				t.Fatal(err)
			}
			continue
		}
		for _, e := range g.Edges() {
			from, _ := p.Of(e.From)
			if to, _ := p.Of(e.To); e.Weight < to-from {
				t.Fatalf("the edge %v breaks the potentials %d and %d", e, from, to)
			}
		}
		trees := make([]*sssp.Tree[int, int64], g.NumVertices())
		var group sync.WaitGroup
		for source := range trees {
			group.Go(func() { trees[source], _ = p.From(t.Context(), source) })
		}
		group.Wait()
		for source, tree := range trees {
			want, _ := bruteForce(g, source)
			checkTree(t, g, tree, want)
		}
	}
}

func TestEveryEngineAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 120 {
		theirs, height := simple.NewWeightedDirectedGraph(0, math.Inf(1)), rng.Perm(60)
		theirs.AddNode(simple.Node(0))
		for range 200 {
			if u, v := rng.IntN(60), rng.IntN(60); u != v {
				theirs.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(u), T: simple.Node(v), W: float64(rng.IntN(20)-i%3+height[u]-height[v]) / 4})
			}
		}
		g, err := gonumgraph.From(theirs)
		if err != nil {
			t.Fatal(err)
		}
		want, ok := path.BellmanFordFrom(simple.Node(0), theirs)
		tree, err := sssp.From(t.Context(), g, 0, flow.WithEngine(engines[i%len(engines)]))
		if ok != (err == nil) || !ok && !errors.Is(err, graphkit.ErrUnbounded) {
			t.Fatalf("error %v, where gonum says %t", err, ok)
		}
		for _, id := range g.Vertices() {
			if !ok {
				break
			}
			if d, err := tree.Distance(id); (err != nil) != math.IsInf(want.WeightTo(id), 1) || err == nil && d != want.WeightTo(id) {
				t.Fatalf("distance %v, %v to %d, want %v", d, err, id, want.WeightTo(id))
			}
		}
	}
}

func TestErrors(t *testing.T) {
	g := graphkit.NewDirected[int, int64]()
	g.AddEdge(0, 1, -1<<62)
	g.AddEdge(1, 2, -1<<62-1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	tree, err := sssp.From(t.Context(), g, 1)
	if err != nil {
		t.Fatal(err)
	}
	g.AddVertex(3)
	failure := func(_ any, err error) error { return err }
	for name, c := range map[string][2]error{
		"nil graph":      {failure(sssp.From[int, int64](t.Context(), nil, 0)), graphkit.ErrInvalid},
		"unknown source": {failure(sssp.From(t.Context(), g, 9)), graphkit.ErrUnknownVertex},
		"later vertex":   {failure(tree.Distance(3)), graphkit.ErrUnknownVertex},
		"past 64 bits":   {failure(sssp.From(t.Context(), g, 0)), graphkit.ErrOverflow},
		"cancelled":      {failure(sssp.From(cancelled, g, 1)), context.Canceled},
		"max-flow only":  {failure(sssp.From(t.Context(), g, 1, flow.WithEngine(flow.PushRelabel))), flow.ErrUnsupported},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("%s: %v, want %v", name, c[0], c[1])
		}
	}
}
