package scc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutmatching"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/strong"
)

// layers keeps the components on an expander decomposition, for one phase. The lower layer holds
// the arcs within parts; its components are the cores, at first the parts themselves. The upper
// layer is the graph with each core contracted. What is cut off from a core is pruned: it becomes
// nodes of its own in the upper layer.
type layers struct {
	cores, contracted *forest
	tail, head        []int32 // by arc, deleted or not
	at                flat.Incidence

	inner     []bool // by arc: it lay within a component when the phase began
	deletions int    // of such arcs, that the phase has left
	budget    int    // for the work in the lower layer
}

// newLayers decomposes the graph of the arcs that are not gone.
func newLayers(ctx context.Context, oracle *flow.Oracle, n int, tail, head []int32, gone []bool, rng *rand.Rand) (*layers, error) {
	l := &layers{tail: tail, head: head, at: flat.BothWays(n, tail, head), inner: make([]bool, len(tail))}
	g := l.subgraph(func(a int) bool { return !gone[a] })
	component, _ := strong.InOrder(n, g.Tail, g.Head, true)
	for a, u := range tail {
		l.inner[a] = !gone[a] && u != head[a] && component[u] == component[head[a]]
	}
	g = l.subgraph(func(a int) bool { return l.inner[a] })
	g.Mass = cutmatching.Volumes(n, g.Tail, g.Head, g.Weight)

	// A part is O(log m/φ) deep, and that many scans of each arc pay for its trees.
	phi := 1 / (4 * math.Sqrt(float64(n+1)))
	l.deletions, l.budget = len(g.Tail)/2+1, int(float64(n+len(tail))/phi)
	parts, err := cutmatching.NewPlayer(oracle, phi).Decompose(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	oracle.Count("decompositions", 1)
	part := make([]int32, n)
	for i, p := range parts {
		for _, v := range p.Vertices {
			part[v] = int32(i)
		}
	}

	from, to := slices.Clone(tail), slices.Clone(head)
	for a := range from {
		if gone[a] || part[from[a]] != part[to[a]] {
			from[a], to[a] = none, none
		}
	}
	l.cores = newForest(n, n, from, to, rng)
	from, to = make([]int32, len(tail)), make([]int32, len(tail))
	for a := range from {
		if from[a], to[a] = l.ends(int32(a)); gone[a] {
			from[a], to[a] = none, none
		}
	}
	l.contracted = newForest(l.cores.count, n, from, to, rng)
	return l, nil
}

func (l *layers) subgraph(chosen func(a int) bool) cutmatching.Graph {
	g := cutmatching.Graph{Directed: true, ByVolume: true}
	for a, u := range l.tail {
		if chosen(a) {
			g.Tail, g.Head, g.Weight = append(g.Tail, u), append(g.Head, l.head[a]), append(g.Weight, 1)
		}
	}
	return g
}

// ends returns the cores that an arc joins.
func (l *layers) ends(a int32) (tail, head int32) {
	return l.cores.component[l.tail[a]], l.cores.component[l.head[a]]
}

// spent reports whether the decomposition is too old to be of use.
func (l *layers) spent() bool { return l.deletions <= 0 || l.cores.work > l.budget }

func (l *layers) delete(a int32) {
	if l.inner[a] {
		l.deletions--
	}
	l.contracted.move(a, none, none)
	if l.cores.tail[a] != none {
		core, before := l.cores.component[l.tail[a]], l.cores.count
		l.cores.move(a, none, none)
		pruned := l.cores.repair()
		for x := before; x < l.cores.count; x++ {
			l.contracted.add(int32(x), core)
		}
		for _, v := range pruned {
			for _, b := range l.at.Edge[l.at.Start[v]:l.at.Start[v+1]] {
				if b = max(b, ^b); l.contracted.tail[b] != none {
					tail, head := l.ends(b)
					l.contracted.move(b, tail, head)
				}
			}
		}
	}
	l.contracted.repair()
}
