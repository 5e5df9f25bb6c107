package negcycle_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/negcycle"
)

// With −ln(rate) as the weight, a negative cycle is a round of trades that gains.
func Example_arbitrage() {
	rates := graph.New(graph.StringHash, graph.Directed())
	for _, currency := range []string{"EUR", "GBP", "USD"} {
		_ = rates.AddVertex(currency)
	}
	_ = rates.AddEdge("EUR", "GBP", graph.EdgeData(0.86))
	_ = rates.AddEdge("GBP", "EUR", graph.EdgeData(1.16))
	_ = rates.AddEdge("GBP", "USD", graph.EdgeData(1.28))
	_ = rates.AddEdge("USD", "EUR", graph.EdgeData(0.92))

	g, err := dbgraph.FromFunc(rates, func(e graph.Edge[string]) (float64, error) {
		return -math.Log(e.Properties.Data.(float64)), nil
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := negcycle.Find(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v gains %.2f%%\n", result.Cycle.Vertices, 100*math.Expm1(-result.Cycle.Value))
	// Output: [EUR GBP USD] gains 1.27%
}

// An edge from u to v of weight w says that v is at most w minutes after u. The potentials are
// times that meet every such rule.
func Example_schedule() {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("bake", "knead", -60) // the dough rests at least an hour
	g.AddEdge("knead", "bake", 90)  // and at most an hour and a half
	g.AddEdge("serve", "bake", -40)

	result, err := negcycle.Find(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range g.Vertices() {
		minute, err := result.Potential(step)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(step, minute)
	}
	// Output:
	// bake -40
	// knead -100
	// serve 0
}
