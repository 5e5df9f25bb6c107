package almostlinear

// moveLightChords is the batched step: it moves along the sum of the light chords' cycles, in one
// pass over the tree. Such cycles barely disturb each other, since their length is in the chord.
func (tr *staticTree) moveLightChords(weight float64) {
	tr.updatePotentials()
	inflow := tr.scratch
	clear(inflow)
	var slope, cost float64
	for i := range tr.chords {
		c := &tr.chords[i]
		if c.move = 0; !c.light {
			continue
		}
		g, own := tr.gradient(c, weight)
		if a, b := own.invAhead, own.invBehind; g < 0 {
			c.move = min(stepLength(-g, a*a+c.pathCurvature, 1.01*a, b*b, b/2), 2*c.flow)
		} else {
			c.move = -min(stepLength(g, b*b+c.pathCurvature, 1.01*b, a*a, a/2), 2*c.room)
		}
		slope += g * c.move
		cost += c.cycleCost * c.move
		inflow[c.head] += c.move
		inflow[c.tail] -= c.move
	}
	strain, curvature := 1e-300, 1e-300
	for x := len(inflow) - 1; x > 0; x-- {
		d, l := inflow[x], &tr.link[x]
		inflow[tr.Parent[x]] += d
		strain = max(strain, d*l.invAhead, -d*l.invBehind)
		curvature += d * d * l.curvature()
	}
	scale := min(1, 0.5/strain, -slope/curvature)
	for x := 1; x < len(inflow); x++ {
		tr.link[x] = tr.link[x].pushed(scale * inflow[x])
	}
	for i := range tr.chords {
		c := &tr.chords[i]
		c.flow, c.room = c.flow+scale*c.move, c.room-scale*c.move
	}
	tr.fall -= scale * cost
}
