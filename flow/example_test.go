package flow_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/graphkit/graphkit/flow"
)

func ExampleMinCost() {
	const mill, depot, shop = 0, 1, 2
	net := flow.NewNetwork(3)
	direct := net.AddArc(mill, shop, flow.Unlimited, 9)
	rail := net.AddArc(mill, depot, 6, 2)
	net.AddArc(depot, shop, 20, 3)
	net.SetSupply(mill, 10)
	net.SetSupply(shop, -10)

	solution, err := flow.MinCost(context.Background(), net, flow.WithEngine(flow.AlmostLinear))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", solution.Cost, "by", solution.Engines)
	fmt.Println("direct", solution.Flow[direct], "rail", solution.Flow[rail])
	fmt.Println("proved:", flow.Verify(net, solution) == nil)
	// Output:
	// cost 66 by [almostlinear]
	// direct 4 rail 6
	// proved: true
}

func ExampleMaxFlow() {
	net := flow.NewNetwork(4)
	net.AddEdge(0, 1, 8)
	net.AddEdge(1, 3, 8)
	net.AddEdge(0, 2, 5)
	net.AddEdge(3, 2, 2)
	net.SetVertexLimit(1, 3, 0)

	most, err := flow.MaxFlow(context.Background(), net, 0, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(most.Value, most.Flow, most.Side, most.CutVertices)
	// Output: 5 [3 3 2 -2] [true false true false] [1]
}

func ExampleInfeasibleError() {
	net := flow.NewNetwork(3)
	net.AddArc(0, 1, 10, 1)
	net.AddArc(1, 2, 4, 1)
	net.SetSupply(0, 5)
	net.SetSupply(2, -5)

	_, err := flow.MinCost(context.Background(), net)
	if proof, ok := errors.AsType[*flow.InfeasibleError](err); ok {
		fmt.Println(err)
		fmt.Println(proof.Side, flow.Verify(net, proof))
	}
	// Output:
	// no feasible flow: more must leave a set of 2 vertices than can
	// [true true false] <nil>
}
