package dbgraph

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/dominikbraun/graph"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/internal/listing"
)

// To returns a copy of g as a weighted graph whose vertices are their own keys. To reach the values
// of the graph that g came from, look the keys up there.
//
// That library has only int weights and no parallel edges. So each edge has its exact weight in the
// attribute "weight" and as its Data, of type W, and the nearest int as its Weight. Parallel edges
// become one, and their weights add up, as capacities and flows do.
func To[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (graph.Graph[K, K], error) {
	if g == nil {
		return nil, listing.ErrNilGraph
	}
	traits := []func(*graph.Traits){graph.Weighted()}
	if g.Directed() {
		traits = append(traits, graph.Directed())
	}
	out := graph.New(func(key K) K { return key }, traits...)
	keys, tail, head, weights := g.Arrays()
	for _, key := range keys {
		if err := out.AddVertex(key); err != nil {
			return nil, fmt.Errorf("vertex %v: %w", key, err)
		}
	}
	parallel := map[[2]int32][]W{}
	for e, u := range tail {
		ends := [2]int32{u, head[e]}
		if !g.Directed() {
			ends = [2]int32{min(u, head[e]), max(u, head[e])}
		}
		parallel[ends] = append(parallel[ends], weights[e])
	}
	for ends, weights := range parallel {
		from, to := keys[ends[0]], keys[ends[1]]
		weight, ok := sum(weights)
		if !ok {
			return nil, fmt.Errorf("%w: the weights from %v to %v add up to more than 64 bits", graphkit.ErrOverflow, from, to)
		}
		nearest, text := spell(weight)
		if err := out.AddEdge(from, to, graph.EdgeWeight(nearest), graph.EdgeData(weight), graph.EdgeAttribute("weight", text)); err != nil {
			return nil, fmt.Errorf("the edge from %v to %v: %w", from, to, err)
		}
	}
	return out, nil
}

// sum adds weights as decimals, and reports whether the result fits. One that is not finite is the sum.
func sum[W graphkit.Weight](weights []W) (total W, ok bool) {
	if len(weights) == 1 {
		return weights[0], true
	}
	var exact, term big.Rat
	for _, w := range weights {
		_, text := spell(w)
		if _, finite := term.SetString(text); !finite {
			return w, true
		}
		exact.Add(&exact, &term)
	}
	if _, isInt := any(total).(int64); isInt {
		return W(exact.Num().Int64()), exact.Num().IsInt64() && exact.Num().Int64() != graphkit.Unlimited
	}
	nearest, _ := exact.Float64()
	return W(nearest), !math.IsInf(nearest, 0)
}

// spell returns the int nearest to a weight, and its text.
func spell[W graphkit.Weight](weight W) (nearest int, text string) {
	if x, isInt := any(weight).(int64); isInt {
		if x == graphkit.Unlimited {
			return math.MaxInt, "inf"
		}
		return int(max(math.MinInt, min(math.MaxInt, x))), strconv.FormatInt(x, 10)
	}
	x := float64(weight)
	switch text = strconv.FormatFloat(x, 'g', -1, 64); {
	case x >= math.MaxInt:
		return math.MaxInt, text
	case x > math.MinInt:
		return int(math.Round(x)), text
	}
	return math.MinInt, text
}
