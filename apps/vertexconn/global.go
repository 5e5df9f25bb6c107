package vertexconn

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/isolating"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// directName is the engine that results name for work done under [flow.Auto].
const directName = "fans"

// A Cut is a least set of vertices whose removal disconnects a graph.
type Cut[K comparable] struct {
	Value int // the graph's connectivity
	// Complete reports whether an edge leads from every vertex to every other. No removal then
	// disconnects the graph, and Separator and Side are nil.
	Complete bool
	// Separator has Value vertices, in the graph's order: none if the graph is not (strongly) connected.
	Separator []K
	// Side is cut off by the separator: no edge leads from it to the remaining vertices. In an
	// undirected graph it is no larger than they are.
	Side    []K
	Engines []string // those that ran
}

// Global returns the vertex connectivity κ of g and a separator of that size. A graph of fewer
// than two vertices has connectivity 0.
//
// It finds at most n + δ² fans in each direction, for the least degree δ. Each takes O(δ·m) time
// at worst, but the i-th tends to look at a share of 1/i of the graph. Memory is O(n + m).
func Global[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Cut[K], error) {
	f, err := flat.Shape(g)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &globalSearch{graph: newGraph(f.Vertices, f.Tail, f.Head, f.Directed), oracle: flow.NewOracle(opts...)}
	if s.oracle.Auto() {
		s.oracle.Ran(directName)
	}
	if s.offerNeighbours(); s.value >= f.Vertices-1 {
		return &Cut[K]{Value: max(0, f.Vertices-1), Complete: true, Engines: s.oracle.Engines()}, nil
	}
	if !s.oracle.Auto() && !s.directed && s.value > 0 {
		if err := s.isolateSamples(ctx); err != nil {
			return nil, err
		}
	}
	if err := s.sweepRoots(ctx); err != nil {
		return nil, err
	}
	beyond := s.entering // the side is what lies beyond the blockade
	if !s.directed {
		beyond = 2*len(s.best.behind) > f.Vertices-s.value
	}
	separator, side := make([]bool, f.Vertices), slices.Repeat([]bool{beyond}, f.Vertices)
	for _, v := range s.best.behind {
		side[v] = !beyond
	}
	for _, v := range s.best.separator {
		separator[v], side[v] = true, false
	}
	return &Cut[K]{Value: s.value, Separator: flat.Keys(g, separator), Side: flat.Keys(g, side), Engines: s.oracle.Engines()}, nil
}

type globalSearch struct {
	graph
	oracle *flow.Oracle

	value    int
	best     blockade
	entering bool // best keeps paths from entering what is behind it, rather than from leaving
}

// offer keeps a blockade if it is the least so far, together with some removed vertices.
func (s *globalSearch) offer(b *blockade, gone []int32, entering bool) {
	if size := len(b.separator) + len(gone); size < s.value {
		s.value, s.entering = size, entering
		s.best = blockade{slices.Clone(b.behind), slices.Concat(b.separator, gone)}
	}
}

func (s *globalSearch) offerNeighbours() {
	s.value = s.vertices() - 1
	for v := range int32(s.vertices()) {
		if min(s.out.degree(v), s.in.degree(v)) < s.value {
			s.offer(&blockade{[]int32{v}, s.out.of(v)}, nil, false)
			s.offer(&blockade{[]int32{v}, s.in.of(v)}, nil, true)
		}
	}
}

// isolateSamples thins the graph, and looks for balanced separators by the isolating cuts of small
// random samples. Any that it finds lower the need of every fan, and thin the graph further.
func (s *globalSearch) isolateSamples(ctx context.Context) error {
	n, rng := s.vertices(), rand.New(rand.NewPCG(s.oracle.Seed(), 1))
	thin := &cutgraph.Graph{Vertices: n}
	thinOut := func() {
		thin.Tail, thin.Head = s.sparseCertificate(s.value)
		s.graph = newGraph(n, thin.Tail, thin.Head, false)
	}
	thinOut()
	for size := 4; size <= min(16, n) && s.value > 0; size *= 4 {
		var sample []int32
		taken := make([]bool, n) // the sample and its neighbours
		for range size {
			if v := rng.Int32N(int32(n)); !taken[v] {
				sample, taken[v] = append(sample, v), true
				for _, u := range s.out.of(v) {
					taken[u] = true
				}
			}
		}
		if len(sample) < 2 {
			continue
		}
		separators, err := isolating.Vertices(ctx, s.oracle, thin, sample)
		if err != nil {
			return err
		}
		before := s.value
		for _, found := range separators {
			s.offer(&blockade{found.Side, found.Vertices}, nil, false)
		}
		if s.value < before {
			thinOut()
		}
	}
	return nil
}

// sweepRoots finds a least separator. One that avoids the pivot shows in a sweep from it. One that
// holds the pivot parts two of its neighbours, so those alone are the targets of the later sweeps,
// and their roots. Each root is then removed, as only separators that hold it remain to be found.
func (s *globalSearch) sweepRoots(ctx context.Context) error {
	pivot := int32(0)
	for v := range int32(s.vertices()) {
		if s.in.degree(v)+s.out.degree(v) < s.in.degree(pivot)+s.out.degree(pivot) {
			pivot = v
		}
	}
	sweepers := []*sweeper{newSweeper(s.oracle, s.graph)}
	if s.directed {
		sweepers = append(sweepers, newSweeper(s.oracle, s.reversed()))
	}
	roots := append([]int32{pivot}, s.out.of(pivot)...)
	for i := 0; i < s.value; i++ {
		for direction, w := range sweepers {
			targets := w.out.of(pivot)
			if i == 0 {
				targets = s.all()
			}
			err := w.sweep(ctx, roots[i], targets, s.value-i, func(b *blockade) int {
				s.offer(b, roots[:i], direction == 0)
				return s.value - i
			})
			if err != nil {
				return err
			}
			w.role[roots[i]] = removed
		}
	}
	return nil
}
