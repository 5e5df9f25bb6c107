package convex

// Batched steps move along a sum of many tree cycles at once. Routing the sum takes one pass over the
// tree, however long the cycles are.

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/floating"
)

const (
	mixAccuracy  = 1e-3 // the share of the squared gradient at which a mixture is good enough
	maxMixRounds = 150
)

// moveLightChords moves along the sum of the light chords' cycles, in one pass over the tree.
func (cs *cycleSteps) moveLightChords() {
	cs.updateHeights()
	inflow := cs.scratch
	clear(inflow)
	var slope, curvature float64
	for i := range cs.chords {
		c := &cs.chords[i]
		if c.move = 0; c.light() {
			g := cs.cycleGradient(c)
			c.move = max(-c.radius, min(c.radius, -g/(c.curvature+c.pathCurvature)))
			slope += g * c.move
			curvature += c.curvature * c.move * c.move
			inflow[c.head] += c.move
			inflow[c.tail] -= c.move
		}
	}
	if !(slope < 0) {
		return
	}
	scale := 1.0
	for x := len(inflow) - 1; x > 0; x-- {
		d, l := inflow[x], &cs.links[x]
		inflow[cs.tree.Parent[x]] += d
		curvature += l.curvature * d * d
		if scale*math.Abs(d) > l.radius {
			scale = l.radius / math.Abs(d)
		}
	}
	scale = min(scale, -slope/curvature)
	cs.fall -= scale * (slope + scale*curvature/2)
	for x, e := range cs.tree.Edge {
		if e != lowstretch.None && cs.links[x].push(scale*inflow[x]) {
			cs.refresh(e, &cs.links[x])
		}
	}
	for i := range cs.chords {
		if c := &cs.chords[i]; c.push(scale * c.move) {
			cs.refresh(c.piece, &c.model)
		}
	}
}

// A mixture is a chord's part in moveAllChords.
type mixture struct {
	tail, head                  int32
	curvature                   float64
	amount, pull, search, image float64
}

// moveAllChords moves along one sum of all the tree's cycles, mixed by conjugate gradients. Where many
// cycles share a long tree edge, steps round one at a time undo each other, and this does not.
// The models are out of date after it.
func (cs *cycleSteps) moveAllChords(ctx context.Context) error {
	cs.updateHeights()
	cs.mixtures = cs.mixtures[:0]
	size := 0.0
	for i := range cs.chords {
		c := &cs.chords[i]
		pull := -cs.cycleGradient(c)
		cs.mixtures = append(cs.mixtures, mixture{tail: c.tail, head: c.head, curvature: c.curvature, pull: pull})
		size += pull / c.curvature * pull
	}
	mixtures, parent, load := cs.mixtures, cs.tree.Parent, cs.scratch
	for round, keep, enough := 0, 0.0, size*mixAccuracy; round < maxMixRounds && size > enough; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(load)
		for i := range mixtures {
			m := &mixtures[i]
			m.search = m.pull/m.curvature + keep*m.search
			load[m.head] += m.search
			load[m.tail] -= m.search
		}
		for x := len(load) - 1; x > 0; x-- {
			load[parent[x]] += load[x]
		}
		load[0] = 0
		for x := 1; x < len(load); x++ { // the load becomes the change in height
			load[x] = load[parent[x]] + load[x]*cs.links[x].curvature
		}
		energy := 0.0
		for i := range mixtures {
			m := &mixtures[i]
			m.image = m.curvature*m.search + (load[m.head] - load[m.tail])
			energy += m.image * m.search
		}
		step, next := size/energy, 0.0
		if !(step > 0) || !floating.Finite(step) {
			break
		}
		for i := range mixtures {
			m := &mixtures[i]
			m.amount += step * m.search
			m.pull -= step * m.image
			next += m.pull / m.curvature * m.pull
		}
		size, keep = next, next/size
		cs.mixRounds++
	}

	direction := cs.length // not needed again in this round
	clear(direction)
	cs.unsent = lowstretch.Resize(cs.unsent, cs.Vertices)
	clear(cs.unsent)
	for k, m := range mixtures {
		if i := cs.chords[k].piece; m.head != m.tail {
			cs.unsent[cs.Head[i]] += m.amount
			cs.unsent[cs.Tail[i]] -= m.amount
		}
		direction[cs.chords[k].piece] = m.amount
	}
	route(&cs.tree, cs.unsent, func(i int32, amount float64) { direction[i] = amount })
	step, slope := cs.lineSearch(direction, 2)
	if step > 0 {
		cs.fall -= step * slope / 2
	}
	return nil
}
