// Package sssp finds shortest paths from one source, in graphs whose weights may be negative.
//
//	tree, err := sssp.From(ctx, g, "Depot")
//	length, err := tree.Distance("Harbour")
//	path, err := tree.Path("Harbour") // path.Vertices, path.Edges, path.Value
//
// A vertex that no path leads to gives [ErrUnreachable]. If the source reaches a cycle of negative
// weight there are no shortest paths, and the error is a [*CycleError] that holds the cycle. One
// that it does not reach does no harm.
//
// For many sources, call [Prepare] once. Each [Potentials.From] then costs one run of Dijkstra's
// algorithm.
//
// An undirected edge can be walked both ways, so a negative one is a negative cycle by itself. An
// edge of infinite weight is never used. Sums never wrap: a distance that does not fit in an int64
// is an error that wraps [graphkit.ErrOverflow].
package sssp

import (
	"context"
	"errors"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/shortest"
	"github.com/graphkit/graphkit/apps/negcycle"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
)

// ErrUnreachable means that no path leads from the source to a vertex.
var ErrUnreachable = errors.New("no path")

// A CycleError proves that there are no shortest paths.
type CycleError[K comparable, W graphkit.Weight] struct {
	negcycle.Cycle[K, W]
	Engines []string // those that ran
}

func (e *CycleError[K, W]) Error() string {
	if len(e.Vertices) == 0 {
		return "negative cycle"
	}
	return fmt.Sprintf("negative cycle of weight %v through %v", e.Value, e.Vertices[0])
}

// Unwrap returns [graphkit.ErrUnbounded].
func (e *CycleError[K, W]) Unwrap() error { return graphkit.ErrUnbounded }

// From returns the shortest paths from source to every vertex that it reaches.
//
// On a named engine it solves one min-cost flow that sends a unit to each of those vertices, as in
// Chen et al. (2022), and reads the tree from the flow and the distances from its duals.
// [flow.Auto] runs Dijkstra's algorithm if no weight is negative, and takes linear time if there is
// no cycle. Otherwise it runs variants of Bellman–Ford, and turns to Goldberg's scaling if those
// are slow, for O(√n·m·log W) queue steps at worst, where −W is the least weight. If the weights of
// a path can add up to more than 2⁶¹ and some are negative, it solves the flow instead.
func From[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], source K, opts ...flow.Option) (*Tree[K, W], error) {
	arcs, edges, err := shortest.Of(g)
	if err != nil {
		return nil, err
	}
	s, err := g.Index(source)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	paths, cycle, err := arcs.Tree(ctx, oracle, int32(s))
	switch {
	case err != nil:
		return nil, err
	case cycle != nil:
		return nil, cycleError(g, edges, cycle, oracle)
	}
	return newTree(g, edges, source, paths, oracle.Engines()), nil
}

// Potentials holds a number for each vertex that makes every weight non-negative, as Weight +
// potential(From) − potential(To), and leaves the shortest paths the same. It is safe for
// concurrent use while nothing is being added to the graph, and does not see what is added later.
type Potentials[K comparable, W graphkit.Weight] struct {
	Engines []string // those that found the potentials

	graph     *graphkit.Graph[K, W]
	edges     *flat.Graph
	arcs      *shortest.Graph
	potential []int64
}

// Prepare finds potentials for g, in the way and the time of [negcycle.Find]. A negative cycle
// anywhere in g is a [*CycleError].
func Prepare[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Potentials[K, W], error) {
	arcs, edges, err := shortest.Of(g)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	potential, cycle, err := arcs.Potentials(ctx, oracle)
	switch {
	case err != nil:
		return nil, err
	case cycle != nil:
		return nil, cycleError(g, edges, cycle, oracle)
	}
	return &Potentials[K, W]{oracle.Engines(), g, edges, arcs, potential}, nil
}

// Of returns the potential of a vertex.
func (p *Potentials[K, W]) Of(key K) (W, error) {
	v, err := shortest.Index(p.graph, p.edges, key)
	if err != nil {
		return 0, err
	}
	return fixed.Weight[W](p.edges.Scale, p.potential[v]), nil
}

// From returns the shortest paths from source, by one run of Dijkstra's algorithm on a radix heap.
func (p *Potentials[K, W]) From(ctx context.Context, source K) (*Tree[K, W], error) {
	s, err := shortest.Index(p.graph, p.edges, source)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle()
	oracle.Ran(p.Engines...)
	paths, err := p.arcs.Dijkstra(ctx, oracle, s, p.potential)
	if err != nil {
		return nil, err
	}
	return newTree(p.graph, p.edges, source, paths, oracle.Engines()), nil
}

func cycleError[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], edges *flat.Graph, walk shortest.Cycle, oracle *flow.Oracle) error {
	e := &CycleError[K, W]{Engines: oracle.Engines()}
	e.Total = fixed.Total[W](edges.Scale, shortest.Length(edges, walk).Big(), len(walk))
	e.Vertices, e.Edges = shortest.Steps(g, edges, walk.FromFirstEdge())
	return e
}
