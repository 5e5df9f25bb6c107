package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/adapter/gonumgraph"
)

// A maximum flow, with the weights as capacities, and its edges as a gonum graph.
func Example() {
	pipes := simple.NewWeightedDirectedGraph(0, 0)
	for _, p := range []struct {
		from, to simple.Node
		litres   float64
	}{{10, 20, 0.1}, {10, 30, 0.7}, {20, 40, 0.5}, {30, 40, 0.2}} {
		pipes.SetWeightedEdge(pipes.NewWeightedEdge(p.from, p.to, p.litres))
	}

	g, err := gonumgraph.From(pipes)
	if err != nil {
		log.Fatal(err)
	}
	net, err := adapter.NewNetwork(g, adapter.Numbers[float64]{})
	if err != nil {
		log.Fatal(err)
	}
	most, err := net.MaxFlow(context.Background(), 10, 40)
	if err != nil {
		log.Fatal(err)
	}
	used, err := gonumgraph.To(most.Graph())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(most.Sent.Value, most.Side, used.WeightedEdge(10, 30).Weight())
	// Output: 0.3 [10 30] 0.2
}
