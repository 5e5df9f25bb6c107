package convex

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/keyed"
)

// A PNormFlow is a [Solution] in terms of a graph.
type PNormFlow[K comparable] struct {
	Value     float64   // Σ weight·|flow|^p
	Flow      []float64 // by edge; negative against the written order of an undirected edge
	Potential map[K]float64
	Gap       float64 // no flow costs less than Value − Gap
	Engines   []string
}

// PNorm routes the supplies at the least Σ weight·|flow|^p, for a finite p ≥ 1. A vertex that is
// not in supply has none. Edges have no capacity, and in a directed graph they run one way.
//
// With p = 1 flow takes shortest paths, and as p grows it spreads more and more evenly. With p = 2
// it is the electrical flow for resistances equal to the weights, and a vertex's voltage is
// −Potential/2.
//
// It fails as [Solve] does, with an [*InfeasibleError] of K.
func PNorm[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], supply map[K]float64, p float64, opts ...flow.Option) (*PNormFlow[K], error) {
	if bad := Power(1, p).more; bad != nil {
		return nil, fmt.Errorf("%w: %w", graphkit.ErrInvalid, bad.err)
	}
	weights, err := keyed.Weights(g)
	if err != nil {
		return nil, err
	}
	keys, tail, head, _ := g.Arrays()
	net := NewNetwork(len(keys))
	if net.supply, err = keyed.Column(g, supply, "supply"); err != nil {
		return nil, err
	}
	lower := math.Inf(-1)
	if g.Directed() {
		lower = 0
	}
	net.Grow(len(weights))
	for e, w := range weights {
		net.Add(Arc{int(tail[e]), int(head[e]), lower, math.Inf(1), Power(w, p)})
	}
	solution, err := Solve(ctx, net, opts...)
	if proof, ok := errors.AsType[*InfeasibleError[int]](err); ok {
		return nil, &InfeasibleError[K]{keyed.Pick(keys, proof.Side), proof.Excess, proof.Engines}
	}
	if solution == nil {
		return nil, err
	}
	for e, f := range solution.Flow {
		if solution.Value < 1e-280 && f != 0 && weights[e] > 0 {
			return nil, fmt.Errorf("%w: at p = %v the cost is too small for a float64; multiply the supplies by a common factor", graphkit.ErrOverflow, p)
		}
	}
	return &PNormFlow[K]{solution.Value, solution.Flow, keyed.Map(keys, solution.Potential), solution.Gap, solution.Engines}, err
}

// Resistance returns the electrical flow of one unit from source to sink, where the weights are
// resistances. Its Value is the effective resistance between the two. If no path joins them, the
// error is an [*InfeasibleError] of K.
func Resistance[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], source, sink K, opts ...flow.Option) (*PNormFlow[K], error) {
	if source == sink {
		return nil, fmt.Errorf("%w: %v is both the source and the sink", graphkit.ErrInvalid, source)
	}
	return PNorm(ctx, g, map[K]float64{source: 1, sink: -1}, 2, opts...)
}
