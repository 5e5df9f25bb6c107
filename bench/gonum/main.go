// Gonum times graphkit beside gonum's MaxFlowDinic and BellmanFordFrom, checks that their answers
// agree, and prints a table. Both start from the same gonum graph, so graphkit's times include the
// conversion. Each time is the least of the runs that fit in half a second.
//
//	go run ./bench/gonum
package main

import (
	"context"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"time"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/gonumgraph"
	"github.com/graphkit/graphkit/apps/sssp"
	"github.com/graphkit/graphkit/bench/internal/yard"
)

type digraph = simple.WeightedDirectedGraph

// A family lists the edges of a graph on the vertices 0 to n − 1.
type family struct {
	name string
	each func(rng *rand.Rand, n int, edge func(u, v int))
}

var families = []family{
	{"random", func(rng *rand.Rand, n int, edge func(u, v int)) {
		for u := range n {
			edge(u, (u+1)%n)
			for range 4 {
				edge(u, rng.IntN(n))
			}
		}
	}},
	{"grid", func(_ *rand.Rand, n int, edge func(u, v int)) {
		side := int(math.Sqrt(float64(n)))
		for u := range n {
			for _, v := range []int{u + 1, u + side} {
				if v < n && (v == u+side || v%side != 0) {
					edge(u, v)
					edge(v, u)
				}
			}
		}
	}},
}

func set(g *digraph, u, v, weight int) {
	if u != v {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(u), T: simple.Node(v), W: float64(weight)})
	}
}

// pipes joins a source, vertex n, to the first √n vertices, and the last √n to a sink, vertex n + 1.
func pipes(f family, n int) *digraph {
	g, rng := simple.NewWeightedDirectedGraph(0, 0), rand.New(rand.NewPCG(1, 1))
	f.each(rng, n, func(u, v int) { set(g, u, v, 1+rng.IntN(1000)) })
	for v := 0; v*v < n; v++ {
		set(g, n, v, 1e6)
		set(g, n-1-v, n+1, 1e6)
	}
	return g
}

// hills has many negative weights and no negative cycle.
func hills(f family, n int) *digraph {
	g, rng := simple.NewWeightedDirectedGraph(0, math.Inf(1)), rand.New(rand.NewPCG(1, 1))
	height := rng.Perm(n)
	f.each(rng, n, func(u, v int) { set(g, u, v, rng.IntN(1000)+height[v]-height[u]) })
	return g
}

// A solver returns a number that sums up its answer.
type solver func(ctx context.Context, g *digraph, n int) (float64, error)

func gonumFlow(_ context.Context, g *digraph, n int) (float64, error) {
	return network.MaxFlowDinic(g, simple.Node(n), simple.Node(n+1), -1), nil
}

func graphkitFlow(ctx context.Context, theirs *digraph, n int) (float64, error) {
	g, err := gonumgraph.From(theirs)
	if err != nil {
		return 0, err
	}
	net, err := adapter.NewNetwork(g, adapter.Numbers[float64]{})
	if err != nil {
		return 0, err
	}
	most, err := net.MaxFlow(ctx, int64(n), int64(n+1))
	if err != nil {
		return 0, err
	}
	return most.Sent.Value, nil
}

func gonumPaths(_ context.Context, g *digraph, n int) (sum float64, err error) {
	tree, ok := path.BellmanFordFrom(simple.Node(0), g)
	if !ok {
		return 0, graphkit.ErrUnbounded
	}
	for v := range int64(n) {
		sum += tree.WeightTo(v)
	}
	return sum, nil
}

func graphkitPaths(ctx context.Context, theirs *digraph, _ int) (sum float64, err error) {
	g, err := gonumgraph.From(theirs)
	if err != nil {
		return 0, err
	}
	tree, err := sssp.From(ctx, g, 0)
	if err != nil {
		return 0, err
	}
	for _, step := range tree.All() {
		sum += step.Distance
	}
	return sum, nil
}

// best returns a solver's answer and its least time in milliseconds.
func best(solve solver, g *digraph, n int) (answer, milliseconds float64) {
	milliseconds = math.Inf(1)
	for first := time.Now(); time.Since(first) < time.Second/2; {
		start := time.Now()
		var err error
		if answer, err = solve(context.Background(), g, n); err != nil {
			log.Fatal(err)
		}
		milliseconds = min(milliseconds, 1000*time.Since(start).Seconds())
	}
	return answer, milliseconds
}

func compare(function string, sizes []int, build func(family, int) *digraph, theirs, ours solver) (rows [][]string) {
	for _, f := range families {
		for _, n := range sizes {
			g := build(f, n)
			want, theirTime := best(theirs, g, n)
			got, ourTime := best(ours, g, n)
			if got != want {
				log.Fatalf("%s %d: %s gives %v, but graphkit gives %v", f.name, n, function, want, got)
			}
			rows = append(rows, []string{"`" + function + "`", f.name, strconv.Itoa(n), yard.Figure(theirTime, 2), yard.Figure(ourTime, 2)})
		}
	}
	return rows
}

func main() {
	log.SetFlags(0)
	yard.Table(os.Stdout, []string{"gonum function", "graph", "vertices", "gonum, ms", "graphkit, ms"}, 2, append(
		compare("MaxFlowDinic", []int{64, 1024}, pipes, gonumFlow, graphkitFlow),
		compare("BellmanFordFrom", []int{64, 16384}, hills, gonumPaths, graphkitPaths)...))
}
