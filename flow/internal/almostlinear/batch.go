package almostlinear

// Batched steps move along a sum of many fundamental cycles, in one pass over the tree.
// Each sets the chords' moves, and the tree's arcs carry what conservation then demands.

// spread returns the flow that the chords' moves send up each link, the cost of it all, and the
// greatest share of a link's slack that it uses.
func (tr *staticTree) spread() (inflow []float64, cost, strain float64) {
	inflow = tr.scratch
	clear(inflow)
	for i := range tr.chords {
		c := &tr.chords[i]
		cost += c.cycleCost * c.move
		inflow[c.head] += c.move
		inflow[c.tail] -= c.move
	}
	strain = 1e-300
	for x := len(inflow) - 1; x > 0; x-- {
		d, l := inflow[x], &tr.link[x]
		inflow[tr.Parent[x]] += d
		if d*l.invAhead > strain || -d*l.invBehind > strain {
			strain = max(d*l.invAhead, -d*l.invBehind)
		}
	}
	return inflow, cost, strain
}

// apply takes a share of the moves that spread has summed.
func (tr *staticTree) apply(inflow []float64, share, cost float64) {
	for x := 1; x < len(inflow); x++ {
		tr.link[x] = tr.link[x].pushed(share * inflow[x])
	}
	for i := range tr.chords {
		c := &tr.chords[i]
		c.flow, c.room = c.flow+share*c.move, c.room-share*c.move
	}
	tr.fall -= share * cost
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

// keepMoving goes on in the direction in which the flow has lately moved. Single cycles make slow
// progress along a wide, smooth circulation, and this step takes more of it at once.
func (tr *staticTree) keepMoving(weight float64) {
	arcs := tr.net.arcs
	slope, curvature := 0.0, 1e-300
	add := func(d float64, l link) {
		slope += d * l.slope()
		curvature += d * d * l.curvature()
	}
	for i := range tr.chords {
		c := &tr.chords[i]
		c.move = clamp(c.flow-arcs[c.arc].earlier, -momentumClip*c.flow, momentumClip*c.room)
		add(c.move, newLink(c.room, c.flow))
	}
	for e := range arcs {
		arcs[e].earlier += (1 - momentumMemory) * (arcs[e].flow - arcs[e].earlier)
	}
	inflow, cost, strain := tr.spread()
	for x := 1; x < len(inflow); x++ {
		add(inflow[x], tr.link[x])
	}
	if g := -(slope + weight*cost); g > 0 {
		strain = max(strain, momentumClip)
		tr.apply(inflow, min(0.8/strain, g/(curvature+g*strain)), cost)
	}
}

// moveLightChords moves each light chord to where it would be best on its own. Such cycles barely
// disturb each other, since their length is in the chord.
func (tr *staticTree) moveLightChords(weight float64) {
	tr.updatePotentials()
	slope := 0.0
	for i := range tr.chords {
		c := &tr.chords[i]
		if c.move = 0; !c.light {
			continue
		}
		own := newLink(c.room, c.flow)
		g := tr.price(c, weight) + own.slope()
		if a, b := own.invAhead, own.invBehind; g < 0 {
			c.move = min(stepLength(-g, a*a+c.pathCurvature, 1.01*a, b*b, b/2), 2*c.flow)
		} else {
			c.move = -min(stepLength(g, b*b+c.pathCurvature, 1.01*b, a*a, a/2), 2*c.room)
		}
		slope += g * c.move
	}
	inflow, cost, strain := tr.spread()
	curvature := 1e-300
	for x := 1; x < len(inflow); x++ {
		curvature += inflow[x] * inflow[x] * tr.link[x].curvature()
	}
	tr.apply(inflow, min(1, 0.5/strain, -slope/curvature), cost)
}
