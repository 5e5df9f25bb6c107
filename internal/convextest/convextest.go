// Package convextest holds what the tests of convex flows share, above all the answers of other
// solvers that record.py has recorded.
package convextest

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

//go:embed recorded.json
var recorded []byte

// A Case is an input with a peer's answer.
type Case struct {
	Problem, Peer string
	P, Entropy    float64 // a P of 0 is infinite
	Directed      bool
	Edges         [][2]int
	Weights       []float64 // of the edges, of the vertices, or a matrix by rows
	Given, To     []float64 // by vertex: supplies, masses or values
	Value         float64
	Solution      []float64 // nil unless it is unique
}

// Graph returns the case's edges, with the given weights or else 1.
func (c *Case) Graph(weights []float64) *graphkit.Graph[int, float64] {
	g := graphkit.NewUndirected[int, float64]()
	if c.Directed {
		g = graphkit.NewDirected[int, float64]()
	}
	for v := range c.Given {
		g.AddVertex(v)
	}
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(c.Edges))
	}
	for e, ends := range c.Edges {
		g.AddEdge(ends[0], ends[1], weights[e])
	}
	return g
}

// OnBothEngines runs a test under flow.Auto and under flow.AlmostLinear.
func OnBothEngines(t *testing.T, test func(t *testing.T, engine flow.Option)) {
	t.Helper()
	for _, engine := range []flow.Builtin{flow.Auto, flow.AlmostLinear} {
		t.Run(engine.Name(), func(t *testing.T) { test(t, flow.WithEngine(engine)) })
	}
}

// Recorded runs a test on each case of a problem, under both engines.
func Recorded(t *testing.T, problem string, test func(t *testing.T, c *Case, engine flow.Option)) {
	t.Helper()
	var cases []*Case
	if err := json.Unmarshal(recorded, &cases); err != nil {
		t.Fatal(err)
	}
	if cases = slices.DeleteFunc(cases, func(c *Case) bool { return c.Problem != problem }); len(cases) == 0 {
		t.Fatalf("nothing is recorded for %s", problem)
	}
	for i, c := range cases {
		t.Run(fmt.Sprintf("%d %s", i, c.Peer), func(t *testing.T) {
			OnBothEngines(t, func(t *testing.T, engine flow.Option) { test(t, c, engine) })
		})
	}
}

// Near fails the test unless got is within tolerance·|want| of want.
func Near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	Within(t, what, got, want, tolerance*math.Abs(want))
}

// Within fails the test unless got is within a distance of want.
func Within(t *testing.T, what string, got, want, distance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= distance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Must fails the test at once on an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// ByVertex returns a slice as a map from its indices.
func ByVertex(xs []float64) map[int]float64 {
	numbers := make(map[int]float64, len(xs))
	for v, x := range xs {
		numbers[v] = x
	}
	return numbers
}
