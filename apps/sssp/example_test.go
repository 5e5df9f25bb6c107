package sssp_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/sssp"
)

// An electric van gains charge downhill, so the way over the pass takes the least energy.
func ExampleFrom() {
	g := graphkit.NewDirected[string, float64]()
	g.AddEdge("Depot", "Harbour", 5.5)
	g.AddEdge("Depot", "Pass", 9.3)
	g.AddEdge("Pass", "Harbour", -5.5)
	g.AddVertex("Island")

	tree, err := sssp.From(context.Background(), g, "Depot")
	if err != nil {
		log.Fatal(err)
	}
	path, _ := tree.Path("Harbour")
	fmt.Println(path.Vertices, path.Value)
	_, err = tree.Distance("Island")
	fmt.Println(err)
	// Output:
	// [Depot Pass Harbour] 3.8
	// no path from Depot to Island
}

func ExampleCycleError() {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("a", "b", 1)
	g.AddEdge("b", "c", 2)
	g.AddEdge("c", "b", -3)

	_, err := sssp.From(context.Background(), g, "a")
	if cycle, ok := errors.AsType[*sssp.CycleError[string, int64]](err); ok {
		fmt.Println(cycle.Vertices, cycle.Edges, cycle.Value)
	}
	// Output: [b c] [1 2] -1
}

// All distances in a graph of github.com/dominikbraun/graph, at one Dijkstra for each source.
func ExamplePrepare() {
	roads := graph.New(graph.StringHash, graph.Directed(), graph.Weighted())
	_, _ = roads.AddVertex("Hill"), roads.AddVertex("Vale")
	_ = roads.AddEdge("Hill", "Vale", graph.EdgeWeight(-2))
	_ = roads.AddEdge("Vale", "Hill", graph.EdgeWeight(7))

	ctx := context.Background()
	g, err := dbgraph.From(roads)
	if err != nil {
		log.Fatal(err)
	}
	potentials, err := sssp.Prepare(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	for _, source := range g.Vertices() {
		tree, err := potentials.From(ctx, source)
		if err != nil {
			log.Fatal(err)
		}
		for target, step := range tree.All() {
			fmt.Println(source, target, step.Distance)
		}
	}
	// Output:
	// Hill Hill 0
	// Hill Vale -2
	// Vale Hill 7
	// Vale Vale 0
}
