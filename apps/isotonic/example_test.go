package isotonic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/isotonic"
)

// A higher dose does not cure less, so the last two shares are pooled, by their numbers of patients.
func ExampleFit() {
	doses := graph.New(graph.IntHash, graph.Directed())
	for _, dose := range []int{10, 20, 40} {
		_ = doses.AddVertex(dose)
	}
	_ = doses.AddEdge(10, 20)
	_ = doses.AddEdge(20, 40)
	order, err := dbgraph.From(doses)
	if err != nil {
		log.Fatal(err)
	}
	cured := map[int]float64{10: 0.3, 20: 0.6, 40: 0.4}
	patients := map[int]float64{10: 50, 20: 10, 40: 30}
	regression, err := isotonic.Fit(context.Background(), order, cured, patients, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %.2f %.2f\n", regression.Fit[10], regression.Fit[20], regression.Fit[40])
	// Output: 0.30 0.45 0.45
}
