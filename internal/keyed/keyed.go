// Package keyed moves floating-point data between a graph's keys and its vertex numbers.
package keyed

import (
	"fmt"
	"math"

	"github.com/graphkit/graphkit"
)

// Weights returns the weights of g, each of which must be finite and at least zero.
func Weights[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) ([]float64, error) {
	if g == nil {
		return nil, fmt.Errorf("%w: the graph is nil", graphkit.ErrInvalid)
	}
	weights := make([]float64, g.NumEdges())
	for e, edge := range g.Edges() {
		if weights[e] = Float(edge.Weight); !(weights[e] >= 0) || math.IsInf(weights[e], 1) {
			return nil, fmt.Errorf("%w: edge %d, from %v to %v, has the weight %v, which must be finite and at least 0",
				graphkit.ErrInvalid, e, edge.From, edge.To, weights[e])
		}
	}
	return weights, nil
}

// Float returns a weight as a float64, in which [graphkit.Unlimited] is +Inf.
func Float[W graphkit.Weight](w W) float64 {
	if whole, ok := any(w).(int64); ok && whole == graphkit.Unlimited {
		return math.Inf(1)
	}
	return float64(w)
}

// Column returns finite numbers by vertex, with 0 for a vertex that has none. In errors, `what`
// names a number.
func Column[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], numbers map[K]float64, what string) ([]float64, error) {
	column := make([]float64, g.NumVertices())
	var first error // in alphabetical order, since a map has none
	for key, x := range numbers {
		v, err := g.Index(key)
		switch {
		case err != nil:
			err = fmt.Errorf("%w, which is given a %s", err, what)
		case math.IsNaN(x) || math.IsInf(x, 0):
			err = fmt.Errorf("%w: the %s of %v is %v", graphkit.ErrInvalid, what, key, x)
		default:
			column[v] = x
		}
		if err != nil && (first == nil || err.Error() < first.Error()) {
			first = err
		}
	}
	return column, first
}

// Map returns the numbers of a column by key.
func Map[K comparable](keys []K, column []float64) map[K]float64 {
	numbers := make(map[K]float64, len(keys))
	for v, key := range keys {
		numbers[key] = column[v] + 0 // −0 becomes 0
	}
	return numbers
}

// Pick returns the keys of some vertices.
func Pick[K comparable, V int | int32](keys []K, vertices []V) []K {
	picked := make([]K, len(vertices))
	for i, v := range vertices {
		picked[i] = keys[v]
	}
	return picked
}
