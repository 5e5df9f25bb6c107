package mincut_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/mincut"
)

func links() *graphkit.Graph[string, float64] {
	g := graphkit.NewUndirected[string, float64]()
	g.AddEdge("Oslo", "Berlin", 4)
	g.AddEdge("Oslo", "Paris", 2.5)
	g.AddEdge("Berlin", "Paris", 8)
	g.AddEdge("Berlin", "Rome", 0.1)
	g.AddEdge("Paris", "Rome", 0.2)
	return g
}

func ExampleGlobal() {
	cut, err := mincut.Global(context.Background(), links())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Side, cut.Edges)
	// Output: 0.3 [Rome] [3 4]
}

func ExampleSteiner() {
	cut, err := mincut.Steiner(context.Background(), links(), []string{"Oslo", "Berlin", "Paris"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Side)
	// Output: 6.5 [Oslo]
}

func ExampleBetween() {
	pipes := graph.New(graph.StringHash, graph.Directed(), graph.Weighted())
	for _, place := range []string{"well", "tank", "town"} {
		_ = pipes.AddVertex(place)
	}
	_ = pipes.AddEdge("well", "tank", graph.EdgeWeight(5))
	_ = pipes.AddEdge("tank", "town", graph.EdgeWeight(3))
	_ = pipes.AddEdge("well", "town", graph.EdgeWeight(1))

	g, err := dbgraph.From(pipes)
	if err != nil {
		log.Fatal(err)
	}
	cut, err := mincut.Between(context.Background(), g, "well", "town")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("value", cut.Value)
	for _, e := range cut.Edges {
		fmt.Println(g.Edge(e).From, "to", g.Edge(e).To, "carries", cut.Flow[e])
	}
	// Output:
	// value 4
	// tank to town carries 3
	// well to town carries 1
}
