package diffusion_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/diffusion"
)

// One edge joins a triangle to a larger group. Mass from a corner of the triangle finds it.
func ExampleSpread() {
	friends := graph.New(graph.StringHash)
	for _, pair := range []string{"ab", "bc", "ca", "cd", "de", "df", "dg", "ef", "eg", "fg"} {
		_ = friends.AddVertex(pair[:1])
		_ = friends.AddVertex(pair[1:])
		_ = friends.AddEdge(pair[:1], pair[1:])
	}
	g, err := dbgraph.From(friends)
	if err != nil {
		log.Fatal(err)
	}
	result, err := diffusion.Spread(context.Background(), g, map[string]float64{"a": 14}, diffusion.Params{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, conductance %.3f\n", result.Side, result.Conductance)
	// Output: [a b c], conductance 0.143
}
