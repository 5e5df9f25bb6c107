package vertexconn_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/dbgraph"
	"github.com/graphkit/graphkit/apps/vertexconn"
)

func routes() *graphkit.Graph[string, int64] {
	g := graphkit.NewUndirected[string, int64]()
	for _, link := range [][2]string{
		{"Lisbon", "Porto"}, {"Lisbon", "Madrid"}, {"Porto", "Madrid"},
		{"Madrid", "Paris"}, {"Madrid", "Lyon"}, {"Paris", "Lyon"},
	} {
		g.AddEdge(link[0], link[1], 1)
	}
	return g
}

func ExampleGlobal() {
	cut, err := vertexconn.Global(context.Background(), routes())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.Separator)
	// Output: 1 [Madrid]
}

func ExampleBuildIndex() {
	index, err := vertexconn.BuildIndex(context.Background(), routes(), 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(index.Value("Lisbon", "Porto"))
	fmt.Println(index.Value("Lisbon", "Paris"))
	// Output:
	// 2 <nil>
	// 1 <nil>
}

func ExampleBetween() {
	relays := graph.New(graph.StringHash, graph.Directed())
	for _, name := range []string{"studio", "hill", "tower", "town"} {
		_ = relays.AddVertex(name)
	}
	for _, hop := range [][2]string{{"studio", "hill"}, {"studio", "tower"}, {"hill", "town"}, {"tower", "town"}} {
		_ = relays.AddEdge(hop[0], hop[1])
	}
	g, err := dbgraph.From(relays)
	if err != nil {
		log.Fatal(err)
	}
	link, err := vertexconn.Between(context.Background(), g, "studio", "town")
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range link.Paths {
		fmt.Println(path.Vertices)
	}
	fmt.Println("blocked by", link.Separator)
	// Output:
	// [studio hill town]
	// [studio tower town]
	// blocked by [hill tower]
}
