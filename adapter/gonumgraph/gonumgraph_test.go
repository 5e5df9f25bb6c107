package gonumgraph_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/gonumgraph"
	"github.com/graphkit/graphkit/flow"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func describe[W graphkit.Weight](g *graphkit.Graph[int64, W]) string {
	keys, _, _, _ := g.Arrays()
	all, link := []string{fmt.Sprint(keys)}, map[bool]string{false: "-", true: ">"}[g.Directed()]
	for _, e := range g.Edges() {
		all = append(all, fmt.Sprintf("%v%s%v:%v", e.From, link, e.To, e.Weight))
	}
	return strings.Join(all, " ")
}

type arc struct {
	from, to multi.Node
	weight   float64
}

// fill adds the edges that a graph of its kind can hold, and a lone node.
func fill(g gonumgraph.Graph) gonumgraph.Graph {
	g.(graph.NodeAdder).AddNode(simple.Node(5))
	for i, a := range []arc{{9, -4, 1.5}, {9, 70, 2}, {9, 70, 3}, {70, 70, 4}} {
		switch g := g.(type) {
		case graph.WeightedLineAdder:
			g.SetWeightedLine(g.NewWeightedLine(a.from, a.to, a.weight))
		case graph.LineAdder:
			g.SetLine(g.NewLine(a.from, a.to))
		case graph.WeightedEdgeAdder:
			if i < 2 {
				g.SetWeightedEdge(g.NewWeightedEdge(a.from, a.to, a.weight))
			}
		case graph.EdgeAdder:
			if i < 2 {
				g.SetEdge(g.NewEdge(a.from, a.to))
			}
		}
	}
	return g
}

func TestEveryKindOfGraphInARepeatableOrder(t *testing.T) {
	matrix := simple.NewDirectedMatrix(3, math.Inf(1), 0, math.Inf(1))
	matrix.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(2), T: simple.Node(0), W: 0})
	directed := fill(simple.NewWeightedDirectedGraph(0, 0)).(graph.WeightedDirected)
	const nodes = "[-4 5 9 70] "
	for want, g := range map[string]gonumgraph.Graph{
		nodes + "9>-4:1 9>70:1":                  fill(simple.NewDirectedGraph()),
		nodes + "-4-9:1 9-70:1":                  fill(simple.NewUndirectedGraph()),
		nodes + "9>-4:1.5 9>70:2":                directed,
		nodes + "-4-9:1.5 9-70:2":                fill(simple.NewWeightedUndirectedGraph(0, 0)),
		nodes + "-4-9:0.75 9-70:1":               graph.UndirectWeighted{G: directed},
		nodes + "9>-4:1 9>70:1 9>70:1 70>70:1":   fill(multi.NewDirectedGraph()),
		nodes + "-4-9:1 9-70:1 9-70:1 70-70:1":   fill(multi.NewUndirectedGraph()),
		nodes + "9>-4:1.5 9>70:2 9>70:3 70>70:4": fill(multi.NewWeightedDirectedGraph()),
		nodes + "-4-9:1.5 9-70:2 9-70:3 70-70:4": fill(multi.NewWeightedUndirectedGraph()),
		"[0 1 2] 2>0:0":                          matrix,
		"[]":                                     simple.NewDirectedGraph(),
	} {
		for range 20 {
			converted := must(gonumgraph.From(g))
			if got := describe(converted); got != want {
				t.Fatalf("%T: %s, want %s", g, got, want)
			}
			if got := describe(must(gonumgraph.From(must(gonumgraph.To(converted))))); got != want {
				t.Fatalf("%T there and back: %s, want %s", g, got, want)
			}
		}
	}
}

// Gonum's own maximum flow needs IDs from 0, so it gets a copy with those.
func TestMaxFlowAgreesWithDinicOnAnyIDs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	spread := func(v int) simple.Node { return simple.Node(1000*v - 2500) }
	for i := range 300 {
		n := 2 + rng.IntN(10)
		dense, sparse := simple.NewWeightedDirectedGraph(0, 0), simple.NewWeightedDirectedGraph(0, 0)
		for v := range n {
			dense.AddNode(simple.Node(v))
			sparse.AddNode(spread(v))
		}
		for range 4 * n {
			if u, v, w := rng.IntN(n), rng.IntN(n), float64(rng.IntN(40))/4; u != v && !dense.HasEdgeBetween(int64(u), int64(v)) {
				dense.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(u), T: simple.Node(v), W: w})
				sparse.SetWeightedEdge(simple.WeightedEdge{F: spread(u), T: spread(v), W: w})
			}
		}
		net := must(gonumgraph.NetworkFromFuncs(sparse, gonumgraph.Funcs[float64]{
			Capacity: func(e gonumgraph.Edge) (float64, error) { return e.(graph.WeightedEdge).Weight(), nil },
		}))
		engine := flow.Builtins()[i%len(flow.Builtins())]
		got := must(net.MaxFlow(t.Context(), spread(0).ID(), spread(1).ID(), flow.WithEngine(engine))).Sent.Value
		if want := network.MaxFlowDinic(dense, simple.Node(0), simple.Node(1), -1); got != want {
			t.Fatalf("%v on %s: %v, want %v", engine, describe(net.Graph()), got, want)
		}
	}
}

// A dotGraph keeps the attributes that dot.Unmarshal gives its nodes and edges.
type (
	dotGraph struct{ *simple.DirectedGraph }
	dotNode  struct {
		graph.Node
		*attributes
	}
	dotEdge struct {
		graph.Edge
		*attributes
	}
	attributes = encoding.Attributes
)

func (g dotGraph) NewNode() graph.Node { return dotNode{g.DirectedGraph.NewNode(), &attributes{}} }

func (g dotGraph) NewEdge(from, to graph.Node) graph.Edge {
	return dotEdge{g.DirectedGraph.NewEdge(from, to), &attributes{}}
}

// Unmarshal renumbers the nodes, and the keys must be the graph's IDs and not the file's names.
func TestAttributesFromDOT(t *testing.T) {
	g := dotGraph{simple.NewDirectedGraph()}
	must(0, dot.Unmarshal([]byte(`digraph { 7 [b=2]; 3 [b=-2]; 7 -> 3 [u=inf, c="4"]; 3 -> 7 [u=5, c=1, l=1] }`), g))
	if got := describe(must(gonumgraph.FromAttribute[int64](g, "c"))); got != "[0 1] 0>1:4 1>0:1" {
		t.Error(got)
	}
	net := must(gonumgraph.NetworkFromAttributes[int64](g, adapter.Attributes{Capacity: "u", Lower: "l", Cost: "c", Supply: "b"}))
	if cost := must(net.MinCost(t.Context())).Cost.Value; cost != 13 {
		t.Errorf("cost %d, want 13", cost)
	}
}

func TestToTakesAnyKey(t *testing.T) {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("a", "b", graphkit.Unlimited)
	back := must(gonumgraph.To(g))
	if weight, _ := back.Weight(0, 1); back.Node(1).(gonumgraph.Node[string]).Key != "b" || !math.IsInf(weight, 1) {
		t.Errorf("node %v, weight %v", back.Node(1), weight)
	}
	g.AddEdge("b", "a", 1<<53+1)
	if _, err := gonumgraph.To(g); !errors.Is(err, graphkit.ErrOverflow) {
		t.Errorf("a weight that no float holds: %v", err)
	}
}

func TestBadInput(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	for name, err := range map[string]error{
		"nil":          failure(gonumgraph.From(nil)),
		"nil pointer":  failure(gonumgraph.From((*simple.WeightedDirectedGraph)(nil))),
		"nil to":       failure(gonumgraph.To[int, int64](nil)),
		"not a graph":  failure(gonumgraph.From(struct{ gonumgraph.Graph }{})),
		"no attribute": failure(gonumgraph.FromAttribute[int64](fill(simple.NewDirectedGraph()), "km")),
	} {
		if !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
