package graphio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
)

func Example() {
	saved := "From;To;Weight\r\nOslo;Berlin;4,5\r\nBerlin;Rome;7\r\n"
	file, err := graphio.Read(context.Background(), strings.NewReader(saved), "roads.csv", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	g, err := graphio.ToGraph[float64](file)
	if err != nil {
		log.Fatal(err)
	}
	for _, edge := range g.Edges() {
		fmt.Println(edge.From, edge.To, edge.Weight)
	}
	// Output:
	// Oslo Berlin 4.5
	// Berlin Rome 7
}

func ExampleScale() {
	text := "p min 2 1\nn 1 0.3\nn 2 -0.3\na 1 2 0 1.25 7\n"
	file, err := graphio.Read(context.Background(), strings.NewReader(text), "", graphio.Options{Role: graphio.AsNetwork})
	if err != nil {
		log.Fatal(err)
	}
	amounts, err := graphio.Scale(file.Capacity, file.Supply)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(amounts.Values, amounts.Places)
	// Output: [[125] [30 -30]] 2
}

func ExampleError() {
	_, err := graphio.Read(context.Background(), strings.NewReader("p max 2 1\na 1 2\n"), "pipes.max", graphio.Options{})
	fmt.Println(err)
	// Output: pipes.max:2: the line is cut short: "a 1 2"; write it as: a TAIL HEAD CAPACITY
}

func ExampleWrite() {
	g := graphkit.NewUndirected[string, float64]()
	g.AddEdge("Oslo", "New York", 0.1)
	file, err := graphio.FromGraph(g)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := graphio.Write(context.Background(), os.Stdout, "", file, graphio.WriteOptions{Format: graphio.EdgeList}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # graphkit edge list, undirected
	// # source target weight
	// Oslo "New York" 0.1
}
