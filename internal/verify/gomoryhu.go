package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/wide"
)

// GomoryHu checks that the edges form a spanning tree, that each weighs exactly its cut, and that
// the answers for pairs follow from the tree.
//
// With full, it finds a maximum flow between the ends of each edge. That settles all pairs, since
// any cut between two vertices parts the ends of some edge on their path. A tree that keeps its
// epsilon without being exact is only [Feasible].
func GomoryHu(ctx context.Context, g *input.Graph, r *result.GomoryHu, full bool) (Proof, error) {
	switch {
	case r.Status != result.Optimal:
		return "", unknownStatus(&r.Header)
	case g.Directed:
		return "", errors.New("a directed graph has no cut tree")
	case r.Epsilon < 0:
		return "", fmt.Errorf("epsilon is given as %v", r.Epsilon)
	}
	w, err := g.Capacities()
	if err != nil {
		return "", err
	}
	t, err := spanningTree(g, r)
	if err != nil {
		return "", err
	}
	t.weigh(g, w)
	total := new(big.Int)
	for _, v := range t.order[min(1, len(t.order)):] {
		edge := r.Tree[t.edge[v]]
		if err := sameValue(fmt.Sprintf("cut of the tree edge from %q to %q", edge.Source, edge.Target), edge.Weight, t.cut[v], w.Exp); err != nil {
			return "", err
		}
		if total == nil || t.cut[v] == nil {
			total = nil
		} else {
			total.Add(total, t.cut[v])
		}
	}
	if total == nil && w.Literal != nil {
		return "", w.Literal
	}
	if r.Source == nil && r.Sink == nil && r.Side == nil {
		err = sameValue("value", r.Value, total, w.Exp)
	} else {
		err = t.checkSide(g, w, r)
	}
	if err != nil {
		return "", err
	}
	for _, pair := range r.Pairs {
		if err := errors.Join(ctx.Err(), t.checkPair(g, w, pair)); err != nil {
			return "", err
		}
	}
	if !full {
		return Feasible, nil
	}
	return t.recompute(ctx, g, w, r.Epsilon)
}

// A cutTree hangs from vertex 0. Its slices are by vertex, and describe the edge to the parent.
type cutTree struct {
	order               []int // parents first
	parent, depth, edge []int
	cut                 []*big.Int // nil is infinite
}

func spanningTree(g *input.Graph, r *result.GomoryHu) (*cutTree, error) {
	n := len(g.Names)
	if len(r.Tree) != max(0, n-1) {
		return nil, fmt.Errorf("the tree has %d edges for %d vertices", len(r.Tree), n)
	}
	if r.Root != nil {
		if _, err := g.Vertex(*r.Root); err != nil {
			return nil, fmt.Errorf("root: %w", err)
		}
	}
	type link struct{ to, edge int }
	around := make([][]link, n)
	for e, edge := range r.Tree {
		ends, err := g.Vertices([]string{edge.Source, edge.Target})
		if err != nil {
			return nil, fmt.Errorf("tree: %w", err)
		}
		around[ends[0]] = append(around[ends[0]], link{ends[1], e})
		around[ends[1]] = append(around[ends[1]], link{ends[0], e})
	}
	t := &cutTree{order: make([]int, min(1, n), n), parent: make([]int, n), depth: make([]int, n), edge: make([]int, n)}
	for i := 0; i < len(t.order); i++ {
		u := t.order[i]
		for _, l := range around[u] {
			if l.to != 0 && t.depth[l.to] == 0 {
				t.parent[l.to], t.depth[l.to], t.edge[l.to], t.order = u, t.depth[u]+1, l.edge, append(t.order, l.to)
			}
		}
	}
	if len(t.order) < n {
		return nil, fmt.Errorf("the tree connects only %d of the %d vertices", len(t.order), n)
	}
	return t, nil
}

// weigh finds the cut of every tree edge. An edge of the graph counts for each tree edge between
// its ends, so its weight is added at both and taken off twice where their paths to the root meet.
func (t *cutTree) weigh(g *input.Graph, w *input.Weights) {
	n, meet := len(t.order), t.meeting()
	finite, unlimited := make([]wide.Int, n), make([]wide.Int, n)
	for e, weight := range w.Values {
		sums, u, v := finite, int(g.Tail[e]), int(g.Head[e])
		if weight == graphkit.Unlimited {
			sums, weight = unlimited, 1
		}
		top := meet(u, v)
		sums[u] = sums[u].Plus(weight)
		sums[v] = sums[v].Plus(weight)
		sums[top] = sums[top].Minus(weight).Minus(weight)
	}
	t.cut = make([]*big.Int, n)
	for _, v := range slices.Backward(t.order) {
		if unlimited[v].Sign() == 0 {
			t.cut[v] = finite[v].Big()
		}
		p := t.parent[v]
		finite[p], unlimited[p] = finite[p].Add(finite[v]), unlimited[p].Add(unlimited[v])
	}
}

// meeting returns the lowest common ancestor as a function, which climbs by heavy paths.
func (t *cutTree) meeting() func(u, v int) int {
	size, top := make([]int, len(t.order)), make([]int, len(t.order))
	for _, v := range slices.Backward(t.order) {
		if size[v]++; v != 0 {
			size[t.parent[v]] += size[v]
		}
	}
	for _, v := range t.order {
		if top[v] = v; 2*size[v] > size[t.parent[v]] {
			top[v] = top[t.parent[v]]
		}
	}
	return func(u, v int) int {
		for top[u] != top[v] {
			if t.depth[top[u]] < t.depth[top[v]] {
				u, v = v, u
			}
			u = t.parent[top[u]]
		}
		if t.depth[u] < t.depth[v] {
			return u
		}
		return v
	}
}

// checkPair checks that a pair's weight is the least on its path.
func (t *cutTree) checkPair(g *input.Graph, w *input.Weights, pair result.Edge) error {
	ends, err := g.Vertices([]string{pair.Source, pair.Target})
	if err != nil {
		return err
	}
	if ends[0] == ends[1] {
		return fmt.Errorf("%q is both ends of a pair", pair.Source)
	}
	var least *big.Int
	for u, v := ends[0], ends[1]; u != v; u = t.parent[u] {
		if t.depth[u] < t.depth[v] {
			u, v = v, u
		}
		if lighterCut(t.cut[u], least) {
			least = t.cut[u]
		}
	}
	return sameValue(fmt.Sprintf("cut between %q and %q", pair.Source, pair.Target), pair.Weight, least, w.Exp)
}

// checkSide checks the answer for a source and a sink.
func (t *cutTree) checkSide(g *input.Graph, w *input.Weights, r *result.GomoryHu) error {
	side, err := g.Set(r.Side)
	if err != nil {
		return fmt.Errorf("side: %w", err)
	}
	pair, err := cutPair(g, r.Source, r.Sink, side)
	if err != nil {
		return err
	}
	if pair == nil {
		return errors.New("there is a side, but no source")
	}
	_, value := edgesLeaving(g, w, side)
	if err := sameValue("value", r.Value, value, w.Exp); err != nil {
		return err
	}
	return t.checkPair(g, w, result.Edge{Source: *r.Source, Target: *r.Sink, Weight: r.Value})
}

func (t *cutTree) recompute(ctx context.Context, g *input.Graph, w *input.Weights, epsilon float64) (Proof, error) {
	c, proof := cutterOf(g, w), Optimal
	factor := new(big.Rat).SetFloat64(epsilon)
	factor.Add(factor, big.NewRat(1, 1))
	for _, v := range t.order[min(1, len(t.order)):] {
		least, err := c.minCut(ctx, v, t.parent[v], t.cut[v])
		if err != nil {
			return "", err
		}
		if !lighterCut(least, t.cut[v]) {
			continue
		}
		allowed := new(big.Rat).SetInt(least)
		if proof = Feasible; t.cut[v] == nil || allowed.Mul(allowed, factor).Cmp(new(big.Rat).SetInt(t.cut[v])) < 0 {
			return "", fmt.Errorf("the tree parts %q from %q with a cut of %v, but one of %v exists",
				g.Names[v], g.Names[t.parent[v]], result.Big(t.cut[v], w.Exp), result.Big(least, w.Exp))
		}
	}
	return proof, nil
}
