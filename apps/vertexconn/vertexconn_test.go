package vertexconn_test

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/apps/vertexconn"
	"github.com/graphkit/graphkit/flow"
)

var engines = []flow.Builtin{flow.Auto, flow.PushRelabel}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// reaches reports whether a path of two or more edges leads from s to t and avoids a set.
func reaches(g *cuttest.Graph, s, t int, avoid func(v int) bool) bool {
	seen := make([]bool, g.NumVertices())
	seen[s] = true
	for grew := true; grew; {
		grew = false
		step := func(u, v int) {
			if seen[u] && !seen[v] && !avoid(v) && (u != s || v != t) {
				seen[v], grew = true, true
			}
		}
		for _, e := range g.Edges() {
			if step(e.From, e.To); !g.Directed() {
				step(e.To, e.From)
			}
		}
	}
	return seen[t]
}

func joins(g *cuttest.Graph, e, u, v int) bool {
	edge := g.Edge(e)
	return edge.From == u && edge.To == v || !g.Directed() && edge.From == v && edge.To == u
}

// enumerate returns a pair's connectivity by trying every subset.
func enumerate(g *cuttest.Graph, s, t int) int {
	least := g.NumVertices()
	for set := range uint(1) << g.NumVertices() {
		if set&(1<<s|1<<t) == 0 && bits.OnesCount(set) < least && !reaches(g, s, t, func(v int) bool { return set>>v&1 == 1 }) {
			least = bits.OnesCount(set)
		}
	}
	for e := range g.NumEdges() {
		if joins(g, e, s, t) {
			return least + 1
		}
	}
	return least
}

func checkCut(t *testing.T, g *cuttest.Graph, cut *vertexconn.Cut[int], want int) {
	t.Helper()
	n := g.NumVertices()
	if cut.Value != want || cut.Complete != (want >= n-1) || cut.Complete != (cut.Separator == nil) {
		t.Fatalf("got %+v, want the value %d, on %+v", cut, want, g)
	}
	if cut.Complete {
		return
	}
	place := make([]int, n)
	for _, v := range cut.Side {
		place[v]--
	}
	for _, v := range cut.Separator {
		place[v] += 2
	}
	if len(cut.Separator) != want || !slices.Contains(place, -1) || !slices.Contains(place, 0) || slices.Contains(place, 1) {
		t.Fatalf("%+v does not divide %d vertices in three", cut, n)
	}
	for _, e := range g.Edges() {
		if place[e.From]+place[e.To] == -1 && (place[e.From] == -1 || !g.Directed()) {
			t.Fatalf("edge %v gets round %+v", e, cut)
		}
	}
}

func checkLink(t *testing.T, g *cuttest.Graph, link *vertexconn.Link[int], source, sink, want int) {
	t.Helper()
	used, direct := map[int]bool{}, 0
	for _, path := range link.Paths {
		if path.Vertices[0] != source || path.Vertices[len(path.Edges)] != sink {
			t.Fatalf("path %v has the wrong ends", path)
		}
		if len(path.Edges) == 1 {
			direct++
		}
		for i, e := range path.Edges {
			if v := path.Vertices[i]; !joins(g, e, v, path.Vertices[i+1]) || i > 0 && used[v] {
				t.Fatalf("paths %v are broken or meet", link.Paths)
			}
			used[path.Vertices[i]] = true
		}
	}
	if link.Value != want || len(link.Paths) != want || len(link.Separator)+direct != want || link.Adjacent != (direct == 1) ||
		reaches(g, source, sink, func(v int) bool { return slices.Contains(link.Separator, v) }) {
		t.Fatalf("got %+v, want the value %d", link, want)
	}
}

func TestAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		n := 1 + rng.IntN(9)
		g := cuttest.Awkward(rng, n, trial%2 == 0)
		engine := flow.WithEngine(flow.Builtins()[trial/2%len(flow.Builtins())])
		k := 1 + rng.IntN(n)
		index, least := must(vertexconn.BuildIndex(t.Context(), g, k, engine)), n-1
		for pair := range n * n {
			if u, v := pair/n, pair%n; u != v {
				want := enumerate(g, u, v)
				if got := must(index.Value(u, v)); got != min(k, want) {
					t.Fatalf("index for k = %d has %d from %d to %d, want %d, on %+v", k, got, u, v, want, g)
				}
				if least = min(least, want); rng.IntN(n) == 0 {
					checkLink(t, g, must(vertexconn.Between(t.Context(), g, u, v, engine)), u, v, want)
				}
			}
		}
		checkCut(t, g, must(vertexconn.Global(t.Context(), g, engine)), least)
	}
}

// glued returns dense blobs that overlap in a few vertices, so that separators cross and nest.
func glued(rng *rand.Rand, n int, directed bool) *cuttest.Graph {
	g, name, degree := cuttest.Empty(n, directed), rng.Perm(n), 3+rng.IntN(6)
	for first := 0; first < n; {
		var blob []int
		for size := 2 + rng.IntN(n/2); len(blob) < size && first < n; first++ {
			blob = append(blob, name[first])
		}
		for range 2 + rng.IntN(4) {
			blob = append(blob, name[rng.IntN(first)])
		}
		for range degree {
			rng.Shuffle(len(blob), reflect.Swapper(blob))
			for i, u := range blob {
				g.AddEdge(u, blob[(i+1)%len(blob)], 1)
			}
		}
	}
	return g
}

func structured(rng *rand.Rand, trial, n int) *cuttest.Graph {
	if trial%3 == 0 {
		return cuttest.Shaped(rng, trial/6, n, trial%2 == 0)
	}
	return glued(rng, n, trial%2 == 0)
}

// One of any κ + 1 vertices is outside a least separator, so flows to and from those find it.
func TestGlobalAgainstOneFlowPerVertex(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 12 {
		n := 100 + rng.IntN(120)
		g, want := structured(rng, trial, n), n-1
		for root := 0; root <= want; root++ {
			for v := root + 1; v < n; v++ {
				if want = min(want, must(vertexconn.Between(t.Context(), g, root, v)).Value); g.Directed() {
					want = min(want, must(vertexconn.Between(t.Context(), g, v, root)).Value)
				}
			}
		}
		for _, engine := range engines {
			for seed := range uint64(4) {
				checkCut(t, g, must(vertexconn.Global(t.Context(), g, flow.WithEngine(engine), flow.WithSeed(seed))), want)
			}
		}
	}
}

// Two cliques share the vertex of least degree and one more, so only the later sweeps find the cut.
func TestSeparatorHoldsTheLeastDegree(t *testing.T) {
	for trial := range 4 {
		g := cuttest.Empty(22, trial%2 == 0)
		for pair := range 22 * 22 {
			u, v := pair/22, pair%22
			if low, high := min(u, v), max(u, v); low == 0 && high%10 >= 7 || low == 1 || low > 1 && (u < 12) == (v < 12) {
				g.AddEdge(u, v, 1)
			}
		}
		checkCut(t, g, must(vertexconn.Global(t.Context(), g, flow.WithEngine(engines[trial/2]))), 2)
	}
}

func TestIndexAgainstFlows(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		n, k := 20+rng.IntN(30)+trial/54*150, 2+rng.IntN(12)
		g := structured(rng, trial, n)
		var stats flow.Stats
		direct := must(vertexconn.BuildIndex(t.Context(), g, k))
		reduced := direct
		if n < 100 || !g.Directed() {
			reduced = must(vertexconn.BuildIndex(t.Context(), g, k, flow.WithEngine(flow.PushRelabel), flow.WithStats(&stats)))
		}
		calls := stats.OracleCalls()
		for query := range 120 {
			u, v := rng.IntN(n), rng.IntN(n)
			if e := g.Edge(rng.IntN(g.NumEdges())); query%4 == 0 {
				u, v = e.From, e.To
			}
			if u == v {
				continue
			}
			want := min(k, must(vertexconn.Between(t.Context(), g, u, v)).Value)
			if a, b := must(direct.Value(u, v)), must(reduced.Value(u, v)); a != want || b != want {
				t.Fatalf("trial %d: %d and %d from %d to %d, want %d", trial, a, b, u, v, want)
			}
		}
		if stats.OracleCalls() != calls {
			t.Fatal("a query ran a flow")
		}
	}
}

func TestNamedEngineNeedsFewArcs(t *testing.T) {
	for shape := range cuttest.Shapes {
		g := cuttest.Shaped(rand.New(rand.NewPCG(4, 4)), shape, 2000, false)
		var stats flow.Stats
		cut := must(vertexconn.Global(t.Context(), g, flow.WithEngine(flow.PushRelabel), flow.WithStats(&stats)))
		if stats.OracleArcs() > int64(g.NumVertices()*g.NumEdges()/10) || !slices.Equal(cut.Engines, []string{"pushrelabel"}) {
			t.Errorf("shape %d took %d arcs on %v", shape, stats.OracleArcs(), cut.Engines)
		}
	}
}

func TestBadInput(t *testing.T) {
	ctx, g := t.Context(), glued(rand.New(rand.NewPCG(5, 5)), 30, false)
	stopped, stop := context.WithCancel(ctx)
	stop()
	index := must(vertexconn.BuildIndex(ctx, g, 1<<62))
	g.AddVertex(30)
	for i, c := range []struct{ got, want error }{
		{errOf(vertexconn.Global[int, int64](ctx, nil)), graphkit.ErrInvalid},
		{errOf(vertexconn.Global(stopped, g)), context.Canceled},
		{errOf(vertexconn.Between(ctx, g, 1, 1)), graphkit.ErrInvalid},
		{errOf(vertexconn.Between(ctx, g, 1, 99)), graphkit.ErrUnknownVertex},
		{errOf(vertexconn.BuildIndex(ctx, g, 0)), graphkit.ErrInvalid},
		{errOf(vertexconn.BuildIndex(stopped, g, 3)), context.Canceled},
		{errOf(index.Value(1, 30)), graphkit.ErrUnknownVertex},
		{errOf(new(vertexconn.Index[int]).Value(1, 2)), graphkit.ErrInvalid},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
	for _, directed := range []bool{false, true} {
		checkCut(t, cuttest.Empty(0, directed), must(vertexconn.Global(ctx, cuttest.Empty(0, directed))), 0)
		must(vertexconn.BuildIndex(ctx, cuttest.Empty(0, directed), 2))
	}
}

func errOf[T any](_ T, err error) error { return err }
