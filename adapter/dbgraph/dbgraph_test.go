package dbgraph_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/sssp"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// join adds an edge, and its ends if they are new.
func join[K comparable](g graph.Graph[K, K], from, to K, opts ...func(*graph.EdgeProperties)) {
	_, _ = g.AddVertex(from), g.AddVertex(to)
	must(0, g.AddEdge(from, to, opts...))
}

func edges[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) string {
	var all []string
	for _, e := range g.Edges() {
		all = append(all, fmt.Sprintf("%v-%v:%v", e.From, e.To, e.Weight))
	}
	return strings.Join(all, " ")
}

// checkOrder builds a complete graph on keys in many orders, and expects them back as given.
func checkOrder[K comparable](t *testing.T, keys ...K) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		g, order := graph.New(func(key K) K { return key }), rng.Perm(len(keys))
		for i, u := range order {
			for _, v := range order[:i+1] {
				join(g, keys[u], keys[v])
			}
		}
		got, tail, head, _ := must(dbgraph.From(g)).Arrays()
		if !slices.Equal(got, keys) || len(tail) != len(keys)*(len(keys)+1)/2 {
			t.Fatalf("vertices %v with %d edges, want %v", got, len(tail), keys)
		}
		for e := range tail {
			if tail[e] > head[e] || e > 0 && slices.Compare([]int32{tail[e-1], head[e-1]}, []int32{tail[e], head[e]}) >= 0 {
				t.Fatalf("edges out of order: %v to %v", tail, head)
			}
		}
	}
}

func TestOrderIsRepeatableForAnyKeyAndCountsSelfLoops(t *testing.T) {
	type (
		name string
		cell struct {
			row  uint8
			name string
		}
		city struct {
			twin *city
			tags []string
		}
	)
	late, early := &city{tags: []string{"b"}}, &city{tags: []string{"a"}}
	late.twin, early.twin = late, early
	checkOrder(t, "", "10", "9", `a "b"`)
	checkOrder(t, -2, 9, 10)
	checkOrder[name](t, "a", "b", "c")
	checkOrder(t, math.Inf(-1), 0.5, 2)
	checkOrder(t, cell{1, "z"}, cell{2, "a"}, cell{2, "b"})
	checkOrder(t, [2]bool{false, true}, [2]bool{true, false}, [2]bool{true, true})
	checkOrder(t, nil, early, late)
	checkOrder[any](t, nil, 2i, 1, 2, "1")
}

func TestKeysAreTheHashes(t *testing.T) {
	type city struct{ name, country string }
	g := graph.New(func(c city) string { return c.name })
	must(0, g.AddVertex(city{"Oslo", "Norway"}))
	back := must(dbgraph.To(must(dbgraph.From(g))))
	if key := must(back.Vertex("Oslo")); must(g.Vertex(key)).country != "Norway" {
		t.Errorf("the key %q does not lead back to its value", key)
	}
}

func TestUnsetWeights(t *testing.T) {
	for _, c := range []struct {
		traits []func(*graph.Traits)
		weight int
		want   string
	}{
		{nil, 0, "a-b:1 b-c:1"},
		{nil, 5, "a-b:5 b-c:0"},
		{[]func(*graph.Traits){graph.Weighted()}, 0, "a-b:0 b-c:0"},
	} {
		g := graph.New(graph.StringHash, c.traits...)
		join(g, "a", "b", graph.EdgeWeight(c.weight))
		join(g, "c", "b")
		if got := edges(must(dbgraph.From(g))); got != c.want {
			t.Errorf("%s, want %s", got, c.want)
		}
	}
}

// The library's own ShortestPath cannot be trusted with this graph, but can with its tree.
func TestNegativeWeightsThereAndBack(t *testing.T) {
	g := graph.New(graph.StringHash, graph.Directed(), graph.Weighted())
	for _, e := range []graphkit.Edge[string, int64]{{From: "s", To: "a", Weight: 1}, {From: "s", To: "b", Weight: 5},
		{From: "b", To: "a", Weight: -9}, {From: "a", To: `"t"`, Weight: 1}, {From: "s", To: `"t"`, Weight: 1}} {
		join(g, e.From, e.To, graph.EdgeWeight(int(e.Weight)))
	}
	back := must(dbgraph.To(must(sssp.From(t.Context(), must(dbgraph.From(g)), "s")).Graph()))
	if got := must(graph.ShortestPath(back, "s", `"t"`)); !slices.Equal(got, []string{"s", "b", "a", `"t"`}) {
		t.Errorf("path %v", got)
	}
}

func TestToMergesParallelEdgesAndKeepsExactWeights(t *testing.T) {
	g := graphkit.NewUndirected[string, float64]()
	g.AddEdge("a", "b", 0.1)
	g.AddEdge("b", "a", 0.2)
	g.AddEdge("b", "b", 2.6)
	g.AddEdge("b", "c", 1)
	g.AddEdge("b", "c", math.Inf(1))
	back := must(dbgraph.To(g))
	if got := edges(must(dbgraph.FromAttribute[float64](back, "weight"))); got != "a-b:0.3 b-b:2.6 b-c:+Inf" {
		t.Errorf("attributes: %s", got)
	}
	if got := edges(must(dbgraph.From(back))); got != fmt.Sprint("a-b:0 b-b:3 b-c:", math.MaxInt) || must(back.Edge("a", "b")).Properties.Data != 0.3 {
		t.Errorf("weights: %s", got)
	}
	huge := graphkit.NewDirected[int, int64]()
	huge.AddEdge(1, 2, 1<<62)
	huge.AddEdge(1, 2, 1<<62)
	if _, err := dbgraph.To(huge); !errors.Is(err, graphkit.ErrOverflow) {
		t.Errorf("a sum past 64 bits: %v", err)
	}
}

func TestNetworkFromFuncs(t *testing.T) {
	g := graph.New(graph.IntHash, graph.Directed())
	join(g, 3, -3, graph.EdgeWeight(7))
	net := must(dbgraph.NetworkFromFuncs(g, dbgraph.Funcs[int, int64]{
		Cost:   func(e graph.Edge[int]) (int64, error) { return int64(e.Properties.Weight), nil },
		Supply: func(key int) (int64, error) { return int64(key), nil },
	}))
	if cost := must(net.MinCost(t.Context())).Cost.Value; cost != 21 {
		t.Errorf("cost %d, want 21", cost)
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	g := graph.New(graph.StringHash)
	join(g, "a", "b", graph.EdgeAttribute("km", "1.5"))
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"graph is nil":                           failure(dbgraph.From[int, int](nil)),
		"the graph is nil":                       failure(dbgraph.To[int, int64](nil)),
		"function is nil":                        failure(dbgraph.FromFunc[string, string, int64](g, nil)),
		"the edge from a to b":                   failure(dbgraph.FromAttribute[float64](g, "miles")),
		`"1.5", which is no int64`:               failure(dbgraph.FromAttribute[int64](g, "km")),
		`no attribute "price"`:                   failure(dbgraph.NetworkFromAttributes[float64](g, adapter.Attributes{Cost: "price"})),
		`no vertex has the attribute "supplies"`: failure(dbgraph.NetworkFromAttributes[float64](g, adapter.Attributes{Supply: "supplies"})),
	} {
		if !errors.Is(err, graphkit.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
}
