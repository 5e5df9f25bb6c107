package mincut

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/wide"
)

// A search holds the best cut so far.
type search struct {
	oracle *flow.Oracle
	rng    *rand.Rand
	graph  *cutgraph.Graph
	best   cutgraph.Cut
	risk   float64 // the chance that a lighter cut was missed
}

// newSearch starts from the cut around one terminal.
func newSearch(oracle *flow.Oracle, g *cutgraph.Graph, terminal int32) *search {
	s := &search{oracle: oracle, rng: rand.New(rand.NewPCG(oracle.Seed(), 0)), graph: g}
	s.best.Side = g.Mark([]int32{terminal})
	_, s.best.Value = g.Leaving(s.best.Side)
	return s
}

func (s *search) run(ctx context.Context, terminals []int32) error {
	if s.oracle.Auto() && !s.graph.Directed && len(terminals) == s.graph.Vertices {
		if finite, label := s.graph.Finite(); finite.Vertices > 1 && finite.Fits() {
			return s.within(finite, label, func(inner *search) error { return inner.contract(ctx) })
		}
	}
	if s.oracle.Auto() {
		if solved, err := s.direct(ctx, terminals); solved || err != nil {
			return err
		}
	}
	switch {
	case !s.graph.Directed:
		return s.undirected(ctx, terminals)
	case len(terminals) == s.graph.Vertices && !s.oracle.Auto():
		return s.bothWays(func() error { return s.rooted(ctx) })
	}
	ring := make([]cutgraph.Query, len(terminals))
	for i := range ring {
		next := (i + 1) % len(ring)
		ring[i] = cutgraph.Query{Graph: s.graph, Sources: terminals[i : i+1], Sinks: terminals[next : next+1]}
	}
	return s.tryAll(ctx, ring)
}

// within runs a step on a contraction of the graph, in which vertex v is label[v].
func (s *search) within(contracted *cutgraph.Graph, label []int32, step func(inner *search) error) error {
	inner := &search{oracle: s.oracle, rng: s.rng, graph: contracted, best: cutgraph.Cut{Value: s.best.Value}}
	err := step(inner)
	if s.risk += inner.risk; inner.best.Side != nil {
		s.best = cutgraph.Cut{Side: make([]bool, len(label)), Value: inner.best.Value}
		for v, group := range label {
			s.best.Side[v] = inner.best.Side[group]
		}
	}
	return err
}

// bothWays runs a step on the graph, and if that is directed, on its reverse as well.
func (s *search) bothWays(step func() error) error {
	if !s.graph.Directed {
		return step()
	}
	for range 2 {
		if err := step(); err != nil {
			return err
		}
		s.graph = s.graph.Reversed()
		complement(s.best.Side)
	}
	return nil
}

// tryAll keeps the least of the queries' cuts, holding few of them at a time.
func (s *search) tryAll(ctx context.Context, queries []cutgraph.Query) error {
	const batchSize = 32
	for batch := range slices.Chunk(queries, batchSize) {
		cuts, err := cutgraph.MinCuts(ctx, s.oracle, batch)
		if err != nil {
			return err
		}
		for _, cut := range cuts {
			if cut.Value.Less(s.best.Value) {
				s.best = cut
			}
		}
	}
	return nil
}

// offer keeps a cut if it is the best so far.
func (s *search) offer(side []int32, value wide.Int) {
	if value.Less(s.best.Value) {
		s.best = cutgraph.Cut{Side: s.graph.Mark(side), Value: value}
	}
}

// sample returns k of the vertices at random, which it moves to the front.
func (s *search) sample(vertices []int32, k int) []int32 {
	for i := range k {
		j := i + s.rng.IntN(len(vertices)-i)
		vertices[i], vertices[j] = vertices[j], vertices[i]
	}
	return vertices[:k]
}

func complement(side []bool) {
	for v := range side {
		side[v] = !side[v]
	}
}

func count(side []bool) (size int) {
	for _, in := range side {
		if in {
			size++
		}
	}
	return size
}
