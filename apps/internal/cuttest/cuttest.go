// Package cuttest makes graphs for the tests of cut algorithms, and solves small ones by trying
// every subset.
package cuttest

import (
	"math/big"
	"math/rand/v2"

	"github.com/graphkit/graphkit"
)

// A Graph has the keys 0 to n − 1, in order.
type Graph = graphkit.Graph[int, int64]

// Empty returns n vertices with no edges.
func Empty(n int, directed bool) *Graph {
	g := graphkit.NewUndirected[int, int64]()
	if directed {
		g = graphkit.NewDirected[int, int64]()
	}
	for v := range n {
		g.AddVertex(v)
	}
	return g
}

// Awkward returns a graph that may have loops, parallel edges, several components, and weights
// that are zero, tied, huge or unlimited.
func Awkward(rng *rand.Rand, n int, directed bool) *Graph {
	g, kind := Empty(n, directed), rng.IntN(6)
	for range rng.IntN(6*n + 1) {
		weight := [...]int64{1, rng.Int64N(3), rng.Int64N(100), 1 << rng.IntN(40), rng.Int64N(9), graphkit.Unlimited - 1 - rng.Int64N(3)}[kind]
		if kind == 4 && rng.IntN(6) == 0 {
			weight = graphkit.Unlimited
		}
		g.AddEdge(rng.IntN(n), rng.IntN(n), weight)
	}
	return g
}

// Shapes is the number of shapes that [Shaped] knows.
const Shapes = 6

// Shaped returns a connected graph, strongly so if directed, whose cuts have some structure.
func Shaped(rng *rand.Rand, shape, n int, directed bool) *Graph {
	g, heaviest := Empty(n, directed), []int64{1, 4, 1000}[rng.IntN(3)]
	join := func(u, v int, factor int64) {
		g.AddEdge(u, v, factor*(1+rng.Int64N(heaviest)))
		if directed {
			g.AddEdge(v, u, factor*(1+rng.Int64N(heaviest)))
		}
	}
	for v := 1; v < n; v++ {
		switch shape % Shapes {
		case 0: // a grid
			join(v, v-1, 1)
			join(v, max(0, v-12), 1)
		case 1: // a tree with a few more edges
			join(v, rng.IntN(v), 1)
			join(v, v-rng.IntN(2)*rng.IntN(v), 1)
		case 2: // clusters within clusters
			join(v, v-1, 1)
			join(v, min(n-1, v&^7+rng.IntN(8)), 50)
			join(v, min(n-1, v&^31+rng.IntN(32)), 3)
		case 3: // a ring that grows heavier
			join(v, v-1, int64(v))
			join(v, v%(n-1), 1)
		case 4: // heavy pairs in an expander
			join(v, v-1, 1+int64(v%2)*500)
			join(v, rng.IntN(n), 1)
		default: // dense clusters in a chain
			join(v, v-1, 1)
			for range 5 {
				join(v, min(n-1, v/40*40+rng.IntN(40)), 1)
			}
		}
	}
	return g
}

// Value returns the weight that leaves a set, or nil if it is infinite.
func Value(g *Graph, in func(v int) bool) *big.Rat {
	sum, term := new(big.Int), new(big.Int)
	for _, e := range g.Edges() {
		if in(e.From) != in(e.To) && (in(e.From) || !g.Directed()) {
			if e.Weight == graphkit.Unlimited {
				return nil
			}
			sum.Add(sum, term.SetInt64(e.Weight))
		}
	}
	return new(big.Rat).SetInt(sum)
}

// Values holds the [Value] of every subset, indexed by its bits.
type Values []*big.Rat

// Enumerate returns the value of every subset.
func Enumerate(g *Graph) Values {
	values := make(Values, 1<<g.NumVertices())
	for set := range values {
		values[set] = Value(g, func(v int) bool { return set>>v&1 == 1 })
	}
	return values
}

// Least returns the least value among the allowed subsets.
func (values Values) Least(allowed func(set int) bool) (least *big.Rat) {
	for set, value := range values {
		if value != nil && allowed(set) && (least == nil || value.Cmp(least) < 0) {
			least = value
		}
	}
	return least
}

// Equal compares two values, either of which may be infinite.
func Equal(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }
