package convex_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/flow/convex"
)

// Traffic splits between two links, so that the time spent in their queues is least.
func ExampleSolve() {
	net := convex.NewNetwork(2)
	for _, capacity := range []float64{9, 4} {
		delay := convex.Custom(func(f float64) (value, slope, curvature float64) {
			room := capacity - f
			return f / room, capacity / (room * room), 2 * capacity / (room * room * room)
		})
		net.Add(convex.Arc{From: 0, To: 1, Upper: capacity, Cost: delay})
	}
	net.SetSupply(0, 8)
	net.SetSupply(1, -8)
	solution, err := convex.Solve(context.Background(), net)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f, delay %.3f\n", solution.Flow, solution.Value)
	// Output: [6.000 2.000], delay 3.000
}

func ExampleResistance() {
	circuit := graph.New(graph.StringHash, graph.Weighted())
	for _, node := range []string{"in", "middle", "out"} {
		_ = circuit.AddVertex(node)
	}
	_ = circuit.AddEdge("in", "middle", graph.EdgeWeight(100))
	_ = circuit.AddEdge("middle", "out", graph.EdgeWeight(200))
	_ = circuit.AddEdge("in", "out", graph.EdgeWeight(600))
	g, err := dbgraph.From(circuit)
	if err != nil {
		log.Fatal(err)
	}
	current, err := convex.Resistance(context.Background(), g, "in", "out")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f ohms\n", current.Value)
	// Output: 200.0 ohms
}
