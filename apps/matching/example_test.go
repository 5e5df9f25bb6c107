package matching_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/matching"
)

// Three vans, two calls, and the minutes that each van needs to get there.
func ExampleBest() {
	g := graphkit.NewDirected[string, float64]()
	g.AddEdge("van 1", "Harbour", 4.5)
	g.AddEdge("van 1", "Market", 6)
	g.AddEdge("van 2", "Harbour", 5)
	g.AddEdge("van 3", "Market", 12)

	m, err := matching.Best(context.Background(), g, matching.Goal[string]{})
	if err != nil {
		log.Fatal(err)
	}
	for _, pair := range m.Pairs {
		fmt.Println(pair.Left, "to", pair.Right)
	}
	fmt.Println(m.Value, "minutes; idle:", m.Unmatched.Left)
	// Output:
	// van 1 to Market
	// van 2 to Harbour
	// 11 minutes; idle: [van 3]
}

// Which tool fits which socket, in a graph of github.com/dominikbraun/graph.
func ExampleMaximum() {
	fits := graph.New(graph.StringHash, graph.Directed())
	for _, pair := range [][2]string{{"drill", "socket 1"}, {"drill", "socket 2"}, {"saw", "socket 1"}, {"lamp", "socket 1"}} {
		_, _ = fits.AddVertex(pair[0]), fits.AddVertex(pair[1])
		_ = fits.AddEdge(pair[0], pair[1])
	}
	g, err := dbgraph.From(fits)
	if err != nil {
		log.Fatal(err)
	}
	m, err := matching.Maximum(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	pairs, err := dbgraph.To(m.Graph())
	if err != nil {
		log.Fatal(err)
	}
	_, err = pairs.Edge("drill", "socket 2")
	fmt.Println(m.Size, "pairs; the drill takes socket 2:", err == nil)
	// Output: 2 pairs; the drill takes socket 2: true
}

// Two nurses cover five shifts, and neither works more than two nights.
func ExampleAssign() {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("nurse A", "day", 1)
	g.AddEdge("nurse A", "night", 2)
	g.AddEdge("nurse B", "day", 1)
	g.AddEdge("nurse B", "night", 5)
	work := matching.Workload[string]{Capacity: []int64{graphkit.Unlimited, 2, graphkit.Unlimited, 2}}
	work.Demand.Left = map[string]int64{"nurse A": 3, "nurse B": 2}
	work.Demand.Right = map[string]int64{"day": 2, "night": 3}

	m, err := matching.Assign(context.Background(), g, matching.Goal[string]{Size: matching.Perfect}, work)
	if err != nil {
		log.Fatal(err)
	}
	for _, pair := range m.Pairs {
		fmt.Println(pair.Left, pair.Right, pair.Units)
	}
	// Output:
	// nurse A day 1
	// nurse A night 2
	// nurse B day 1
	// nurse B night 1
}

func ExampleInfeasibleError() {
	g := graphkit.NewDirected[string, int64]()
	g.AddEdge("piano", "hall", 1)
	g.AddEdge("choir", "hall", 1)
	g.AddEdge("chess", "library", 1)
	g.AddEdge("chess", "attic", 1)

	_, err := matching.Best(context.Background(), g, matching.Goal[string]{Size: matching.Perfect})
	if hall, ok := errors.AsType[*matching.InfeasibleError[string]](err); ok {
		fmt.Println(hall.Set.Left, "can use only", hall.Neighbours.Right)
	}
	// Output: [piano choir] can use only [hall]
}
