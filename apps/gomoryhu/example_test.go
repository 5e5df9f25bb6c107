package gomoryhu_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/gomoryhu"
	"github.com/graphkit/graphkit/flow"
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

func ExampleBuild() {
	tree, err := gomoryhu.Build(context.Background(), links())
	if err != nil {
		log.Fatal(err)
	}
	cut, err := tree.MinCut("Oslo", "Rome")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Side, cut.Edges)
	fmt.Println(tree.Value("Berlin", "Paris"))
	// Output:
	// 0.3 [Oslo Berlin Paris] [3 4]
	// 10.6 <nil>
}

func ExampleBuild_dominikbraun() {
	roads := graph.New(graph.StringHash, graph.Weighted())
	for _, city := range []string{"Oslo", "Berlin", "Rome"} {
		_ = roads.AddVertex(city)
	}
	_ = roads.AddEdge("Oslo", "Berlin", graph.EdgeWeight(4))
	_ = roads.AddEdge("Berlin", "Rome", graph.EdgeWeight(2))
	_ = roads.AddEdge("Oslo", "Rome", graph.EdgeWeight(1))

	g, err := dbgraph.From(roads)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := gomoryhu.Build(context.Background(), g, flow.WithEngine(flow.AlmostLinear))
	if err != nil {
		log.Fatal(err)
	}
	for edge := range tree.Edges() {
		fmt.Println(edge.From, edge.To, edge.Value)
	}
	fmt.Println(tree.Engines)
	// Output:
	// Oslo Berlin 5
	// Rome Berlin 3
	// [almostlinear]
}

func ExampleApproximate() {
	tree, err := gomoryhu.Approximate(context.Background(), links(), 0.1, flow.WithEngine(flow.PushRelabel))
	if err != nil {
		log.Fatal(err)
	}
	value, err := tree.Value("Oslo", "Paris")
	fmt.Println(6.5 <= value && value <= 1.1*6.5, err)
	// Output: true <nil>
}

func ExampleLoad() {
	tree, err := gomoryhu.Build(context.Background(), links())
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := tree.Save(&file); err != nil {
		log.Fatal(err)
	}

	loaded, err := gomoryhu.Load[string, float64](&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded.Value("Oslo", "Paris"))
	// Output: 6.5 <nil>
}
