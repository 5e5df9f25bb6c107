package almostlinear

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/multigrid"
)

// A batch aims a step along all fundamental cycles at once, for rounds in which nearly every arc
// has to move. It keeps a dual for each vertex, and has each arc move against the gradient that the
// duals leave it. With the right duals those moves are a circulation, close to Newton's step. The
// duals are only estimates, so the chords of a new tree move, and its arcs carry what conservation
// then demands.
type batch struct {
	duals  []dual    // by vertex
	move   []float64 // by live arc
	solver multigrid.Solver
	edges  []multigrid.Edge
	demand []float64
}

// A dual is in two parts, so that a reduced cost is precise however large the costs are.
type dual struct {
	whole int64
	part  float64
}

// maxDual is far above the cost of any path.
const maxDual = 1 << 50

// gradient returns the gradient that the duals leave a live arc.
func (b *batch) gradient(net *network, e int, weight float64) (float64, link) {
	a, from, to := &net.arcs[e], b.duals[net.live.Tail[e]], b.duals[net.live.Head[e]]
	own := newLink(a.room, a.flow)
	return weight*(float64(a.cost+to.whole-from.whole)+(to.part-from.part)) + own.slope(), own
}

// aim chooses each live arc's move, and writes the curvature that it would have after that.
// The places number the vertices so that neighbours are near in memory.
func (b *batch) aim(ctx context.Context, net *network, weight float64, place []int32, curvature []float64) {
	b.updateDuals(ctx, net, weight, place)
	// A few arcs may ask for more than their slack, and are clipped. To clip more would leave the
	// tree too much to carry, so beyond those all moves shrink together.
	const parts = 32
	var asking [2][parts * parts]int32 // by half of the arcs, and parts of a slack
	net.pair.halves(len(net.arcs), func(half, from, to int) {
		for e := from; e < to; e++ {
			g, own := b.gradient(net, e, weight)
			d := -g * b.move[e]
			b.move[e] = d
			asking[half][int(clamp(parts*max(d*own.invAhead, -d*own.invBehind), 0, parts*parts-1))]++
		}
	})
	most := parts * parts
	for clipped := int32(0); most > 1; most-- {
		if clipped += asking[0][most-1] + asking[1][most-1]; clipped > outliers {
			break
		}
	}
	scale := min(1, batchWall*parts/float64(most))
	net.pair.halves(len(net.arcs), func(_, from, to int) {
		for e := from; e < to; e++ {
			a := &net.arcs[e]
			d := clamp(scale*b.move[e], -batchWall*a.flow, batchWall*a.room)
			b.move[e], curvature[e] = d, newLink(a.room-d, a.flow+d).curvature()
		}
	})
}

// updateDuals leaves in move how far each arc gives way to a unit of gradient, and changes the duals
// so that the moves conserve flow.
func (b *batch) updateDuals(ctx context.Context, net *network, weight float64, place []int32) {
	if b.duals == nil {
		b.duals = make([]dual, net.Vertices)
	}
	b.move, b.edges = lowstretch.Resize(b.move, len(net.arcs)), lowstretch.Resize(b.edges, len(net.arcs))
	b.demand = lowstretch.Zeros(b.demand, net.Vertices+1)
	for e := range net.arcs {
		g, own := b.gradient(net, e, weight)
		// An arc that is pushed towards a bound is made stiffer, so that it stops short of it.
		give := 1 / (own.curvature() + stiffen*max(g*own.invBehind, -g*own.invAhead))
		u, v := place[net.live.Tail[e]], place[net.live.Head[e]]
		b.move[e], b.edges[e] = give, multigrid.Edge{U: u, V: v, Conductance: give}
		b.demand[u] += give * g
		b.demand[v] -= give * g
	}
	change := b.solver.Solve(ctx, b.edges, b.demand, aimIterations, aimError)
	for v, d := range b.duals {
		part := clamp(d.part+change[place[v]]/weight, float64(-maxDual-d.whole), float64(maxDual-d.whole))
		whole := math.Round(part)
		b.duals[v] = dual{d.whole + int64(whole), part - whole}
	}
}

// stepAll moves each chord by a share of its arc's move: as much as lowers the potential.
func (tr *staticTree) stepAll(move []float64, weight float64) {
	inflow, cost := tr.scratch, 0.0
	clear(inflow)
	for i := range tr.chords {
		c := &tr.chords[i]
		d := move[c.arc]
		cost += c.cycleCost * d
		inflow[c.head] += d
		inflow[c.tail] -= d
	}
	strain := batchWall // the greatest share of a slack that the whole move uses
	for x := len(inflow) - 1; x > 0; x-- {
		d, l := inflow[x], &tr.link[x]
		inflow[tr.Parent[x]] += d
		if d*l.invAhead > strain || -d*l.invBehind > strain {
			strain = max(d*l.invAhead, -d*l.invBehind)
		}
	}
	slopeAt := func(share float64) float64 {
		slope := weight * cost
		for x := 1; x < len(inflow); x++ {
			slope += inflow[x] * tr.link[x].pushed(share*inflow[x]).slope()
		}
		for i := range tr.chords {
			c := &tr.chords[i]
			d := move[c.arc]
			slope += d * newLink(c.room-share*d, c.flow+share*d).slope()
		}
		return slope
	}
	share := batchWall / strain
	for tries := 1; !(slopeAt(share) <= 0); tries++ { // the potential is convex, so it fell all the way
		if share *= 0.7; tries == 6 {
			return
		}
	}
	for x := 1; x < len(inflow); x++ {
		tr.link[x] = tr.link[x].pushed(share * inflow[x])
	}
	for i := range tr.chords {
		c := &tr.chords[i]
		c.flow, c.room = c.flow+share*move[c.arc], c.room-share*move[c.arc]
	}
	tr.fall -= share * cost
}

// clamp takes NaN to low.
func clamp(x, low, high float64) float64 {
	if !(x >= low) {
		return low
	}
	if x > high {
		return high
	}
	return x
}
