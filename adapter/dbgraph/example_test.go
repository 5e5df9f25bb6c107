package dbgraph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/gomoryhu"
)

func Example() {
	roads := graph.New(graph.StringHash, graph.Weighted())
	for _, city := range []string{"Oslo", "Berlin", "Rome"} {
		_ = roads.AddVertex(city)
	}
	_ = roads.AddEdge("Oslo", "Berlin", graph.EdgeWeight(4))
	_ = roads.AddEdge("Berlin", "Rome", graph.EdgeWeight(7))
	_ = roads.AddEdge("Oslo", "Rome", graph.EdgeWeight(1))

	g, err := dbgraph.From(roads)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := gomoryhu.Build(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	cut, err := tree.MinCut("Oslo", "Rome")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Side)
	// Output: 5 [Oslo]
}

// Ship 7.5 tonnes from a mill to a shop, by rail as far as it has room.
func ExampleNetworkFromAttributes() {
	routes := graph.New(graph.StringHash, graph.Directed())
	_ = routes.AddVertex("Mill", graph.VertexAttribute("stock", "7.5"))
	_ = routes.AddVertex("Station")
	_ = routes.AddVertex("Shop", graph.VertexAttribute("stock", "-7.5"))
	for _, r := range [][4]string{{"Mill", "Station", "5", "0.4"}, {"Station", "Shop", "inf", "0.2"}, {"Mill", "Shop", "10", "1.1"}} {
		_ = routes.AddEdge(r[0], r[1], graph.EdgeAttribute("tonnes", r[2]), graph.EdgeAttribute("price", r[3]))
	}

	net, err := dbgraph.NetworkFromAttributes[float64](routes, adapter.Attributes{Capacity: "tonnes", Cost: "price", Supply: "stock"})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := net.MinCost(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	used, err := dbgraph.To(plan.Graph())
	if err != nil {
		log.Fatal(err)
	}
	road, _ := used.Edge("Mill", "Shop")
	fmt.Println("cost", plan.Cost.Value, "with", road.Properties.Data, "by road")
	// Output: cost 5.75 with 2.5 by road
}
