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

// MinCut checks that a cut parts what it should and has its edges and its value. A flow proves a
// cut between two vertices least. For the others, full finds a maximum flow from each terminal to
// the next, round a ring: any cut that parts the terminals lies across one of those steps.
func MinCut(ctx context.Context, g *input.Graph, r *result.MinCut, full bool) (Proof, error) {
	if r.Status != result.Optimal {
		return "", unknownStatus(&r.Header)
	}
	if r.ErrorChance < 0 || r.ErrorChance >= 1 {
		return "", fmt.Errorf("the error chance is given as %v", r.ErrorChance)
	}
	w, err := g.Capacities()
	if err != nil {
		return "", err
	}
	side, err := g.Set(r.Side)
	if err != nil {
		return "", fmt.Errorf("side: %w", err)
	}
	terminals, err := partedBy(g, r, side)
	if err != nil {
		return "", err
	}
	edges, value := edgesLeaving(g, w, side)
	if !slices.Equal(slices.Sorted(slices.Values(r.Edges)), edges) {
		return "", fmt.Errorf("the %d edges listed are not the %d that leave the side", len(r.Edges), len(edges))
	}
	if err := sameValue("value", r.Value, value, w.Exp); err != nil {
		return "", err
	}
	switch {
	case w.Literal != nil && (value == nil || !value.IsInt64()):
		return "", w.Literal
	case !r.Flow.IsZero() && r.Source == nil:
		return "", errors.New("there is a flow, but no source")
	case !r.Flow.IsZero():
		return Optimal, flowMeetsCut(g, w, r.Flow, terminals, value)
	case value != nil && value.Sign() == 0:
		return Optimal, nil
	case !full && r.Source == nil:
		return Feasible, nil
	}
	if g.Directed && r.Source == nil {
		terminals = append(terminals, terminals[0])
	}
	c := cutterOf(g, w)
	for i, sink := range terminals[1:] {
		least, err := c.minCut(ctx, terminals[i], sink, value)
		if err != nil {
			return "", err
		}
		if lighterCut(least, value) {
			return "", fmt.Errorf("a lighter cut, of %v, parts %q from %q", result.Big(least, w.Exp), g.Names[terminals[i]], g.Names[sink])
		}
	}
	return Optimal, nil
}

// partedBy returns the vertices that the cut is to part, once it has checked that side does so.
func partedBy(g *input.Graph, r *result.MinCut, side []bool) ([]int, error) {
	pair, err := cutPair(g, r.Source, r.Sink, side)
	switch {
	case err != nil:
		return nil, err
	case pair != nil && r.Terminals != nil:
		return nil, errors.New("there are both terminals and a source")
	case pair != nil:
		return pair, nil
	}
	names := r.Terminals
	if names == nil {
		names = g.Names
	}
	terminals, err := g.Vertices(names)
	if err != nil {
		return nil, fmt.Errorf("terminals: %w", err)
	}
	if !slices.ContainsFunc(terminals, func(v int) bool { return side[v] != side[terminals[0]] }) {
		return nil, errors.New("the side holds all or none of the vertices that it is to part")
	}
	slices.Sort(terminals)
	return slices.Compact(terminals), nil
}

// cutPair returns the source and the sink, if there are any, once it has checked that side parts them.
func cutPair(g *input.Graph, source, sink *string, side []bool) ([]int, error) {
	if source == nil && sink == nil {
		return nil, nil
	}
	if source == nil || sink == nil {
		return nil, errors.New("a source and a sink go together")
	}
	pair, err := g.Vertices([]string{*source, *sink})
	if err == nil && (!side[pair[0]] || side[pair[1]]) {
		return nil, errors.New("the side must hold the source and not the sink")
	}
	return pair, err
}

// edgesLeaving returns the edges of a cut and their weight, which is nil if it is infinite.
func edgesLeaving(g *input.Graph, w *input.Weights, side []bool) (edges []int, value *big.Int) {
	var sum wide.Int
	infinite := false
	for e, weight := range w.Values {
		if from, to := side[g.Tail[e]], side[g.Head[e]]; from && !to || to && !from && !g.Directed {
			edges, sum, infinite = append(edges, e), sum.Plus(weight), infinite || weight == graphkit.Unlimited
		}
	}
	if infinite {
		return edges, nil
	}
	return edges, sum.Big()
}

// flowMeetsCut checks that a flow fits the weights and carries the given value between a pair.
func flowMeetsCut(g *input.Graph, w *input.Weights, flow result.Numbers, pair []int, value *big.Int) error {
	amounts, err := flow.Scaled(w.Exp)
	if err != nil {
		return fmt.Errorf("flow: %w", err)
	}
	if len(amounts) != len(w.Values) {
		return fmt.Errorf("the flow has %d entries for %d edges", len(amounts), len(w.Values))
	}
	sent := make([]wide.Int, len(g.Names))
	for e, x := range amounts {
		if x > w.Values[e] || x < -w.Values[e] || x < 0 && g.Directed {
			return fmt.Errorf("edge %d cannot carry a flow of %v", e, result.Int(x, w.Exp))
		}
		sent[g.Tail[e]] = sent[g.Tail[e]].Plus(x)
		sent[g.Head[e]] = sent[g.Head[e]].Minus(x)
	}
	for v, x := range sent {
		if x.Sign() != 0 && !slices.Contains(pair, v) {
			return fmt.Errorf("the flow is not conserved at %q", g.Names[v])
		}
	}
	return sameValue("cut's value", result.Big(value, w.Exp), sent[pair[0]].Big(), w.Exp)
}

func cutterOf(g *input.Graph, w *input.Weights) *cutter {
	c := newCutter(len(g.Names))
	for e, weight := range w.Values {
		c.add(int(g.Tail[e]), int(g.Head[e]), weight, g.Directed)
	}
	return c
}

// lighterCut reports whether a < b, where nil is infinite.
func lighterCut(a, b *big.Int) bool { return a != nil && (b == nil || a.Cmp(b) < 0) }
