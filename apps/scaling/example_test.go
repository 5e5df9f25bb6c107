package scaling_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"
	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/scaling"
)

func ExampleMatrix() {
	a := mat.NewDense(2, 2, []float64{4, 1, 9, 4})
	factors, err := scaling.Matrix(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	a.Apply(func(i, j int, x float64) float64 { return factors.Rows[i] * x * factors.Columns[j] }, a)
	fmt.Printf("%.3f\n", a.RawMatrix().Data)
	// Output: [0.571 0.429 0.429 0.571]
}

// Both ends of a path have only its middle for a neighbour, and one column cannot fill two rows.
func ExampleGraph() {
	path := graph.New(graph.StringHash)
	for _, name := range []string{"left", "middle", "right"} {
		_ = path.AddVertex(name)
	}
	_ = path.AddEdge("left", "middle")
	_ = path.AddEdge("middle", "right")
	g, err := dbgraph.From(path)
	if err != nil {
		log.Fatal(err)
	}
	_, err = scaling.Graph(context.Background(), g)
	fmt.Println(err)
	// Output: the matrix cannot be scaled: 2 rows have all their positive entries in only 1 of the columns
}
