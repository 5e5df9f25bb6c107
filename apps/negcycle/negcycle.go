// Package negcycle finds a cycle of negative weight, or proves that there is none.
//
// Such a cycle is a loop of trades that ends with more than it began, or a set of constraints
// x[v] − x[u] ≤ w that cannot all hold:
//
//	result, err := negcycle.Find(ctx, g)
//	if result.Cycle != nil {
//		fmt.Println(result.Cycle.Vertices, result.Cycle.Value)
//	}
//
// If there is none, [Result.Potential] gives numbers that meet all those constraints. They are the
// proof, since around any cycle the differences cancel and leave a weight of at least zero.
//
// An undirected edge can be walked both ways, so a negative one is a cycle by itself, there and
// back. An edge of infinite weight is never used.
package negcycle

import (
	"context"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/shortest"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Cycle has negative weight, and visits no vertex twice.
type Cycle[K comparable, W graphkit.Weight] struct {
	graphkit.Total[W]
	Vertices []K
	// Edges[i] leads from Vertices[i] to the next vertex, and the last one back to the first.
	Edges []int
}

// A Result holds a negative cycle or the proof that there is none.
type Result[K comparable, W graphkit.Weight] struct {
	Cycle *Cycle[K, W] // nil if there is none
	// Rounding is the most by which one float64 weight was rounded, and so the most by which an
	// edge may miss the inequality of [Result.Potential], apart from the potentials' last digit.
	Rounding float64
	Engines  []string // those that ran

	graph     *graphkit.Graph[K, W]
	edges     *flat.Graph
	potential []int64
}

// Potential returns a number for a vertex, such that no edge's
// Weight + Potential(From) − Potential(To) is negative. If there is a cycle there are no such
// numbers, and the error wraps [graphkit.ErrUnbounded].
func (r *Result[K, W]) Potential(key K) (W, error) {
	v, err := shortest.Index(r.graph, r.edges, key)
	switch {
	case err != nil:
		return 0, err
	case r.potential == nil:
		return 0, fmt.Errorf("%w: a graph with a negative cycle has no potentials", graphkit.ErrUnbounded)
	}
	return fixed.Weight[W](r.edges.Scale, r.potential[v]), nil
}

// Find looks for a negative cycle anywhere in g. It need not be the most negative one, which is
// NP-hard to find.
//
// On a named engine it solves one min-cost circulation with unit capacities, as in Chen et al.
// (2022), and takes the cycle from the flow or the potentials from its duals. [flow.Auto] runs
// variants of Bellman–Ford, and turns to Goldberg's scaling if those are slow, for O(√n·m·log W)
// queue steps at worst, where −W is the least weight. If the weights of a path can add up to more
// than 2⁶¹, it solves the circulation instead.
func Find[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Result[K, W], error) {
	arcs, edges, err := shortest.Of(g)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	potential, walk, err := arcs.Potentials(ctx, oracle)
	if err != nil {
		return nil, err
	}
	result := &Result[K, W]{Rounding: edges.Scale.Error, Engines: oracle.Engines(), graph: g, edges: edges}
	if walk == nil {
		result.potential = potential
		return result, nil
	}
	result.Cycle = &Cycle[K, W]{Total: fixed.Total[W](edges.Scale, shortest.Length(edges, walk).Big(), len(walk))}
	result.Cycle.Vertices, result.Cycle.Edges = shortest.Steps(g, edges, walk.FromFirstEdge())
	return result, nil
}
