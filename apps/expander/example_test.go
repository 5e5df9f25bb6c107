package expander_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/expander"
)

func ExampleSparsestCut() {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("home", "shop", 40)
	g.AddEdge("shop", "home", 40)
	g.AddEdge("shop", "cart", 10)
	g.AddEdge("cart", "pay", 30)
	g.AddEdge("pay", "cart", 30)
	g.AddEdge("pay", "home", 1)

	result, err := expander.SparsestCut(context.Background(), g, 0.05, expander.Volume)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %v, sparsity %.4f\n", result.Status, result.Side, result.Sparsity)
	// Output: cut: [cart pay], sparsity 0.0076
}

func ExampleDecompose() {
	friends := graph.New(graph.IntHash)
	for person := range 6 {
		_ = friends.AddVertex(person)
	}
	for _, pair := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 5}, {5, 3}} {
		_ = friends.AddEdge(pair[0], pair[1])
	}
	g, err := dbgraph.From(friends)
	if err != nil {
		log.Fatal(err)
	}
	d, err := expander.Decompose(context.Background(), g, 0.2, expander.Volume)
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range d.Parts {
		fmt.Printf("%v has no cut below %.2f\n", part.Vertices, part.LowerBound)
	}
	fmt.Println(len(d.Edges), "edge removed")
	// Unordered output:
	// [0 1 2] has no cut below 0.64
	// [3 4 5] has no cut below 0.64
	// 1 edge removed
}
