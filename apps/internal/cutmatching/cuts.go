package cutmatching

// This file finds cuts and improves them. Every candidate goes to offer, which keeps the best.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
)

func (g *game) offer(side []bool) {
	if c := g.Cut(side); c.Sparsity < g.best.Sparsity {
		g.best, g.polished = c, false
	}
}

// ranked returns the vertices in the order of their entries in x.
func ranked(x []float64) []int32 {
	order := cutgraph.Identity(len(x))
	slices.SortFunc(order, func(u, v int32) int { return cmp.Or(cmp.Compare(x[u], x[v]), cmp.Compare(u, v)) })
	return order
}

// A shortlist finds the sparsest of many sets, each of which may be a side or its complement.
type shortlist struct {
	sparsity   float64
	index      int
	complement bool
}

func (s *shortlist) consider(index int, out, in, lighter float64) {
	if sparsity := min(out, in) / lighter; lighter > 0 && sparsity < s.sparsity {
		*s = shortlist{sparsity, index, in < out}
	}
}

// offerSet offers the vertices as a side, or all the others.
func (g *game) offerSet(vertices []int32, complement bool) {
	side := slices.Repeat([]bool{complement}, len(g.Mass))
	for _, v := range vertices {
		side[v] = !complement
	}
	g.offer(side)
}

// offerSingles offers the best cut that has one vertex on a side.
func (g *game) offerSingles() {
	out, in := g.degrees()
	s := shortlist{sparsity: math.Inf(1)}
	for v, mass := range g.Mass {
		s.consider(v, out[v], in[v], min(mass, g.total-mass))
	}
	g.offerSet([]int32{int32(s.index)}, s.complement)
}

// sweep offers the best cut between the start and the end of an order.
func (g *game) sweep(order []int32) {
	n := len(order)
	place := make([]int32, n)
	for i, v := range order {
		place[v] = int32(i)
	}
	// These hold the change, at each place, in the weight that crosses forwards and backwards.
	forward, backward := make([]float64, n), make([]float64, n)
	if !g.Directed {
		backward = forward
	}
	for e, w := range g.Weight {
		if i, j := place[g.Tail[e]], place[g.Head[e]]; i < j {
			forward[i], forward[j] = forward[i]+w, forward[j]-w
		} else {
			backward[j], backward[i] = backward[j]+w, backward[i]-w
		}
	}
	s := shortlist{sparsity: math.Inf(1)}
	var out, in, mass float64
	for i, v := range order[:n-1] {
		out, in, mass = out+forward[i], in+backward[i], mass+g.Mass[v]
		s.consider(i, out, in, min(mass, g.total-mass))
	}
	g.offerSet(order[:s.index+1], s.complement)
}

// polish improves the best cut until neither moving a vertex nor a flow gains a hundredth.
func (g *game) polish(ctx context.Context) error {
	for !g.polished {
		g.moveVertices()
		before := g.best.Sparsity
		if err := g.improveByFlow(ctx); err != nil {
			return err
		}
		g.polished = g.best.Sparsity > 0.99*before
	}
	return nil
}

// moveVertices takes vertices across the best cut, one at a time, where that makes it sparser.
func (g *game) moveVertices() {
	const passes = 8
	c := g.best
	side := slices.Clone(c.Side)
	for pass, moved := 0, true; moved && pass < passes; pass++ {
		moved = false
		for u, mass := range g.Mass {
			gain := 0.0 // in the cut's weight, from having u inside rather than outside
			for i := g.at.Start[u]; i < g.at.Start[u+1]; i++ {
				switch e, inside := g.at.Edge[i], side[g.at.To[i]]; {
				case !inside && (e >= 0 || !g.Directed):
					gain += g.Weight[max(e, ^e)]
				case inside && (e < 0 || !g.Directed):
					gain -= g.Weight[max(e, ^e)]
				}
			}
			if side[u] {
				gain, mass = -gain, -mass
			}
			next := Cut{weight: c.weight + gain, inside: c.inside + mass, outside: c.outside - mass}
			if next.lighter() > 1e-9*c.lighter() && next.weight*c.lighter() < c.weight*next.lighter() {
				c, side[u], moved = next, !side[u], true
			}
		}
	}
	g.offer(side)
}

// improveByFlow is a step of Andersen and Lang's method. It spreads the lighter side's mass over
// each side, and sends it from one to the other at the congestion that the best cut just allows.
// Whatever blocks that flow is sparser.
func (g *game) improveByFlow(ctx context.Context) error {
	const resolution = 256
	c, congestion := g.best, 1/g.best.Sparsity
	unit := g.unitFor(resolution*min(c.inside+c.outside, 4096*c.lighter())/c.lighter(), congestion)
	supply := make([]int64, len(g.Mass))
	for v, mass := range g.Mass {
		if amount := unit * mass * c.lighter(); c.Side[v] {
			supply[v] = int64(amount / c.inside)
		} else {
			supply[v] = -int64(math.Ceil(amount / c.outside))
		}
	}
	_, blocked, err := g.route(ctx, supply, unit*congestion)
	if blocked != nil {
		g.offer(blocked)
	}
	return err
}

// widen looks for a larger cut below phi when the best one is lopsided. A smooth random vector
// puts each loosely attached set on one side of its median, and one flow then finds many such
// sets at once. Without this, each would cost a decomposition a game of its own.
func (g *game) widen(ctx context.Context, smooth []float64) error {
	if g.best.lighter() > g.total/8 {
		return nil
	}
	unit := g.unitFor(16, 1/g.phi)
	supply := g.bisect(ranked(smooth), unit)
	for range 2 {
		_, blocked, err := g.route(ctx, supply, unit/g.phi)
		if err != nil {
			return err
		}
		if blocked != nil {
			if c := g.Cut(blocked); c.Sparsity < g.phi && c.lighter() > 2*g.best.lighter() {
				g.best = c
			}
		}
		negate(supply)
	}
	return nil
}
