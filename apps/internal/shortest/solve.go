package shortest

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/pages"
)

// The names of the direct methods, as results list them.
const (
	nameDijkstra = "dijkstra"
	nameSweep    = "bellman-ford"
	nameAcyclic  = "topological"
	nameOrdered  = "goldberg-radzik"
	nameCorrect  = "tarjan"
	nameScaling  = "goldberg"
)

// everywhere, as a source, is an extra vertex with an arc of length 0 to each of the others.
const everywhere = -1

// Tree returns the shortest paths from source, or else a negative cycle that it reaches.
func (g *Graph) Tree(ctx context.Context, oracle *flow.Oracle, source int32) (Tree, Cycle, error) {
	if !oracle.Auto() || g.least < 0 && !g.narrow() {
		return g.treeByFlow(ctx, oracle, source)
	}
	var potential []int64
	if g.least < 0 {
		l, cycle, err := g.relax(ctx, oracle, source)
		if cycle == nil && err == nil {
			return Tree{l.label, g.lightest(l.before)}, nil, nil
		}
		if !errors.Is(err, errBudget) {
			return Tree{}, cycle, err
		}
		reached, _ := g.withEdges().search(source, nil)
		slices.Sort(reached)
		if potential, cycle, err = g.scale(ctx, oracle, reached); cycle != nil || err != nil {
			return Tree{}, cycle, err
		}
	}
	tree, err := g.Dijkstra(ctx, oracle, source, potential)
	return tree, nil, err
}

// Potentials returns numbers p under which no arc's length + p[from] − p[to] is negative, or else
// a negative cycle.
func (g *Graph) Potentials(ctx context.Context, oracle *flow.Oracle) ([]int64, Cycle, error) {
	// Labels start at zero and only fall, so here long arcs do no harm.
	if !oracle.Auto() || g.fall > maxSpan || g.least < 0 && g.most > 2*maxSpan {
		return g.potentialsByFlow(ctx, oracle)
	}
	l, cycle, err := g.relax(ctx, oracle, everywhere)
	if !errors.Is(err, errBudget) {
		return l.label, cycle, err
	}
	return g.scale(ctx, oracle, g.all())
}

func (g *Graph) all() []int32 {
	all := make([]int32, g.vertices())
	for v := range all {
		all[v] = int32(v)
	}
	return all
}

// relax tries the label-correcting methods in turn, each from the labels that the last one left. It
// returns errBudget if none ends.
func (g *Graph) relax(ctx context.Context, oracle *flow.Oracle, source int32) (labels, Cycle, error) {
	oracle.Ran(nameSweep)
	l := labels{pages.Make[int64](int(g.vertices())), make([]int32, g.vertices())}
	if err := g.sweep(ctx, source, l); !errors.Is(err, errBudget) {
		return l, nil, err
	}
	if err := g.newOrderer(l).settleAcyclic(ctx); !errors.Is(err, errBudget) {
		oracle.Ran(nameAcyclic)
		return l, nil, err
	}
	if cycle, err := g.correct(ctx, oracle, l, g.patience*g.size()); !errors.Is(err, errBudget) {
		return l, cycle, err
	}
	oracle.Ran(nameOrdered)
	ordered := g.newOrderer(l)
	err := ordered.settle(ctx, g.patience*g.size())
	if oracle.Count("label_work", float64(ordered.work)); !errors.Is(err, errBudget) {
		return l, nil, err
	}
	cycle, err := g.correct(ctx, oracle, l, g.budget())
	return l, cycle, err
}

// budget returns the work that label correcting may do: about what scaling would take, which is
// some passes over the graph for each bit of the most negative length.
func (g *Graph) budget() int64 {
	passesPerBit := g.patience / 3
	return passesPerBit * int64(4+bits.Len64(uint64(-g.least))) * g.size()
}
