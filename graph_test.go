package graphkit_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
)

func ExampleGraph() {
	g := graphkit.NewDirected[string, float64]()
	g.AddEdge("Oslo", "Rome", 2.5)
	g.AddEdge("Oslo", "Rome", 4)
	g.AddVertex("Bern")
	for e, edge := range g.Edges() {
		fmt.Println(e, edge.From, edge.To, edge.Weight)
	}
	fmt.Println(g.NumVertices(), "vertices")
	// Output:
	// 0 Oslo Rome 2.5
	// 1 Oslo Rome 4
	// 3 vertices
}

func TestFromArraysLeavesTheCallersSlicesAlone(t *testing.T) {
	keys, ends, weights := []string{"a", "b", "spare"}, []int32{0, 1, 7}, []int64{5, 6}
	g, err := graphkit.FromArrays(false, keys[:2], ends[:1], ends[1:2], weights[:1])
	if err != nil {
		t.Fatal(err)
	}
	g.AddEdge("b", "c", 9)
	if got := fmt.Sprint(keys, ends, weights, g.Edge(0), g.Edge(1)); got != "[a b spare] [0 1 7] [5 6] {a b 5} {b c 9}" {
		t.Error(got)
	}
	if _, err := g.Index("spare"); !errors.Is(err, graphkit.ErrUnknownVertex) {
		t.Errorf("Index of a missing key: %v", err)
	}
}

func TestFromArraysNamesTheFault(t *testing.T) {
	for _, c := range []struct {
		keys []string
		head []int32
		want string
	}{
		{[]string{"a", "a"}, []int32{1}, "a is listed twice"},
		{[]string{"a", "b"}, []int32{2}, "joins 0 and 2"},
		{[]string{"a", "b"}, []int32{-1}, "joins 0 and -1"},
		{[]string{"a", "b"}, nil, "0 heads"},
	} {
		_, err := graphkit.FromArrays(true, c.keys, []int32{0}, c.head, []int64{1})
		if !errors.Is(err, graphkit.ErrInvalid) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
