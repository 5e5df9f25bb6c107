package scc

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Tracker holds the components of a graph less the edges deleted so far. Make one with [Track].
// Many goroutines may query it at once, as long as none calls Delete. It looks keys up in the
// graph, which must not be added to during a query.
type Tracker[K comparable] struct {
	keys   []K
	index  func(K) (int, error)
	oracle *flow.Oracle
	rng    *rand.Rand

	edges      int
	tail, head []int32 // by arc; an undirected edge e is the arcs e and e + edges
	gone       []bool

	direct *forest // under Auto
	layers *layers // otherwise
}

var errNil = fmt.Errorf("%w: the tracker is nil", graphkit.ErrInvalid)

// Track returns a tracker for g as it is now, and never changes g. It takes O(n + m) time under
// [flow.Auto], and one expander decomposition otherwise.
func Track[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Tracker[K], error) {
	f, err := flat.Shape(g)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := &Tracker[K]{index: g.Index, oracle: flow.NewOracle(opts...), edges: len(f.Tail), tail: f.Tail, head: f.Head}
	t.keys, _, _, _ = g.Arrays()
	if !f.Directed {
		t.tail, t.head = slices.Concat(f.Tail, f.Head), slices.Concat(f.Head, f.Tail)
	}
	t.gone, t.rng = make([]bool, len(t.tail)), rand.New(rand.NewPCG(t.oracle.Seed(), 0))
	if t.oracle.Auto() {
		t.oracle.Ran("even-shiloach")
		t.direct = newForest(f.Vertices, f.Vertices, slices.Clone(t.tail), slices.Clone(t.head), t.rng)
	} else if err := t.decompose(ctx); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Tracker[K]) decompose(ctx context.Context) error {
	l, err := newLayers(ctx, t.oracle, len(t.keys), t.tail, t.head, t.gone, t.rng)
	if err == nil {
		t.layers = l
	}
	return err
}

// Delete removes the edge with that number in the graph. After an error, as for an edge that is
// gone already, nothing has changed. Most deletions take constant time; the others take time for
// the edges at the vertices whose paths from or to their root must be found again, O(m) at worst.
func (t *Tracker[K]) Delete(ctx context.Context, edge int) error {
	switch {
	case t == nil:
		return errNil
	case edge < 0 || edge >= t.edges:
		return fmt.Errorf("%w: there is no edge %d among %d", graphkit.ErrInvalid, edge, t.edges)
	case t.gone[edge]:
		return fmt.Errorf("%w: edge %d is deleted already", graphkit.ErrInvalid, edge)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if t.layers != nil && t.layers.spent() {
		if err := t.decompose(ctx); err != nil {
			return err
		}
	}
	for a := edge; a < len(t.gone); a += t.edges {
		if t.gone[a] = true; t.layers != nil {
			t.layers.delete(int32(a))
		} else {
			t.direct.move(int32(a), none, none)
			t.direct.repair()
		}
	}
	return nil
}

// Count returns the number of components, in constant time.
func (t *Tracker[K]) Count() int {
	switch {
	case t == nil:
	case t.layers != nil:
		return t.layers.contracted.count
	case t.direct != nil:
		return t.direct.count
	}
	return 0
}

func (t *Tracker[K]) component(v int) int32 {
	if t.layers != nil {
		return t.layers.contracted.component[t.layers.cores.component[v]]
	}
	return t.direct.component[v]
}

// Connected reports whether u and v reach each other, in constant time.
func (t *Tracker[K]) Connected(u, v K) (bool, error) {
	if t == nil {
		return false, errNil
	}
	var components [2]int32
	for i, key := range [2]K{u, v} {
		if len(t.keys) == 0 {
			return false, fmt.Errorf("%w: %v", graphkit.ErrUnknownVertex, key)
		}
		x, err := t.index(key)
		if err != nil {
			return false, err
		}
		if x >= len(t.keys) {
			return false, fmt.Errorf("%w: %v was added after tracking began", graphkit.ErrUnknownVertex, key)
		}
		components[i] = t.component(x)
	}
	return components[0] == components[1], nil
}

// Components returns the components in the order of their first vertices, each in the graph's
// order. It takes O(n) time.
func (t *Tracker[K]) Components() [][]K {
	if t == nil {
		return nil
	}
	components, place := make([][]K, 0, t.Count()), make([]int32, t.Count())
	for v, key := range t.keys {
		c := t.component(v)
		if place[c] == 0 {
			components = append(components, nil)
			place[c] = int32(len(components))
		}
		components[place[c]-1] = append(components[place[c]-1], key)
	}
	return components
}

// Engines names what has run so far.
func (t *Tracker[K]) Engines() []string {
	if t == nil || t.oracle == nil {
		return nil
	}
	return t.oracle.Engines()
}
