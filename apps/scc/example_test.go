package scc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/scc"
)

func ExampleTracker_Delete() {
	ctx := context.Background()
	streets := graphkit.NewDirected[string, int64]()
	streets.AddEdge("station", "market", 1)
	streets.AddEdge("market", "station", 1)
	streets.AddEdge("market", "harbour", 1)
	bridge := streets.AddEdge("harbour", "station", 1)

	tracker, err := scc.Track(ctx, streets)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tracker.Components())
	if err := tracker.Delete(ctx, bridge); err != nil {
		log.Fatal(err)
	}
	fmt.Println(tracker.Components())
	// Output:
	// [[station market harbour]]
	// [[station market] [harbour]]
}

func ExampleTrack() {
	imports := graph.New(graph.StringHash, graph.Directed())
	for _, module := range []string{"app", "lexer", "parser"} {
		_ = imports.AddVertex(module)
	}
	_ = imports.AddEdge("app", "parser")
	_ = imports.AddEdge("parser", "lexer")
	_ = imports.AddEdge("lexer", "parser")
	g, err := dbgraph.From(imports)
	if err != nil {
		log.Fatal(err)
	}
	tracker, err := scc.Track(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tracker.Count(), tracker.Components())
	// Output: 2 [[app] [lexer parser]]
}
