package transport_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"
	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/transport"
)

func ExampleExact() {
	routes := graph.New(graph.StringHash, graph.Directed(), graph.Weighted())
	for _, place := range []string{"mill", "port", "north", "south"} {
		_ = routes.AddVertex(place)
	}
	_ = routes.AddEdge("mill", "north", graph.EdgeWeight(2))
	_ = routes.AddEdge("mill", "south", graph.EdgeWeight(5))
	_ = routes.AddEdge("port", "south", graph.EdgeWeight(1))
	costs, err := dbgraph.From(routes)
	if err != nil {
		log.Fatal(err)
	}
	stock, orders := map[string]float64{"mill": 30, "port": 10}, map[string]float64{"north": 25, "south": 15}
	result, err := transport.Exact(context.Background(), costs, stock, orders)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Plan {
		fmt.Println(s.From, s.To, s.Mass)
	}
	fmt.Println("cost", result.Value)
	// Output:
	// mill north 25
	// mill south 5
	// port south 10
	// cost 85
}

// A smaller weight brings the plan nearer to the exact one, which costs nothing.
func ExampleEntropicMatrix() {
	costs, half := mat.NewDense(2, 2, []float64{0, 1, 1, 0}), []float64{0.5, 0.5}
	for _, weight := range []float64{1, 0.2, 0.0001} {
		result, err := transport.EntropicMatrix(context.Background(), costs, half, half, weight)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4f\n", result.Value)
	}
	// Output:
	// 0.2689
	// 0.0067
	// 0.0000
}
