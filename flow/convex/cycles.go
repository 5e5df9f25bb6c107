package convex

// This is the paper's method. A piece's gradient and length are the first derivative of its term
// in the barrier function and the square root of the second. A round builds a low-stretch tree on
// those lengths and steps round the tree cycles whose gradient is largest beside their length.
//
// As in the paper, gradients and lengths are approximate: a piece keeps a parabola for its term,
// and its cost is evaluated anew only once its flow has drifted (the paper's Detect). The tree's
// gradients, summed from the root, are the potentials.
//
// Two more ways to step serve other phases: sums of cycles where nearly all gradients change
// (batch.go), and the tree chain where few do (chained.go).

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/floating"
)

// The constants are chosen by measurement, on grids, random graphs and dense bipartite graphs.
const (
	overRelax = 1.3 // a step goes this far past the least value on its cycle
	sweeps    = 3   // over the chords of one tree
	// driftShare is the part of a model's radius that the flow may move before it is made anew.
	driftShare = 0.4

	headStart = 10 // times the barrier's first weight
	shrinkBy  = 0.3
	// The weight shrinks once these, over weight·walls, bound a round's fall and the distance left.
	fallBar, distanceBar = 0.1, 3
)

// A model is a parabola that stands for a piece's term.
type model struct {
	gradient, curvature float64 // at the current flow
	drift               float64 // flow that is not yet in the barrier's x
	radius              float64 // the longest step that the parabola is trusted for
}

func (m *model) push(d float64) (drifted bool) {
	m.gradient += m.curvature * d
	m.drift += d
	return math.Abs(m.drift) > driftShare*m.radius
}

func (m model) reversed() model { return model{-m.gradient, m.curvature, -m.drift, m.radius} }

// A chord is a piece off the tree, standing for its fundamental cycle.
type chord struct {
	model
	tail, head    int32 // places
	piece         int32
	pathCurvature float64
	move          float64
}

// light reports whether the chord is far longer than its tree path.
func (c *chord) light() bool { return c.pathCurvature < 0.3*c.curvature }

type cycleSteps struct {
	*barrier
	oracle *flow.Oracle
	rng    *rand.Rand

	models   []model // by piece
	length   []float64
	chords   []chord
	mixtures []mixture
	// By place:
	links           []model // looking towards the parent
	height, scratch []float64

	fall                   float64 // of the barrier function, in this round
	steps, hops, mixRounds int

	// Of the last sweep:
	threshold  float64 // the squared ratio of a good cycle
	goodCycles int

	chain *chainSteps // nil until it is needed

	waited int // rounds at this weight
}

func newCycleSteps(b *barrier, oracle *flow.Oracle, rng *rand.Rand) *cycleSteps {
	m, places := len(b.x), b.Vertices+1
	b.weight *= headStart
	return &cycleSteps{barrier: b, oracle: oracle, rng: rng, models: make([]model, m), length: make([]float64, m),
		links: make([]model, places), height: make([]float64, places), scratch: make([]float64, places)}
}

func (cs *cycleSteps) patience() int { return 300 }

func (cs *cycleSteps) round(ctx context.Context, final bool) (float64, error) {
	cs.fall, cs.steps, cs.hops, cs.mixRounds = 0, 0, 0, 0
	if cs.usesChain() {
		if err := cs.runChain(ctx); err != nil {
			return 0, err
		}
	}
	cs.build()
	if cs.waited > 0 {
		if err := cs.moveAllChords(ctx); err != nil {
			return 0, err
		}
		cs.build()
	}
	for range sweeps {
		cs.moveLightChords()
		if err := cs.sweep(ctx); err != nil {
			return 0, err
		}
	}
	cs.store()
	cs.oracle.Count("convex_steps", float64(cs.steps))
	cs.oracle.Count("convex_hops", float64(cs.hops))
	cs.oracle.Count("convex_batched_passes", float64(cs.mixRounds))
	return cs.pace(final), nil
}

// pace shrinks the weight once the flow is near the central path. If the weight ran ahead of the flow,
// steps would crawl along the bounds.
func (cs *cycleSteps) pace(final bool) float64 {
	distance := 0.0 // bounds the square of Newton's decrement
	for i := range cs.chords {
		c := &cs.chords[i]
		g := cs.cycleGradient(c)
		distance += g / c.curvature * g
	}
	unit := cs.weight * cs.walls
	if final {
		unit /= 10
	}
	if cs.waited++; max(cs.fall/fallBar, distance/distanceBar) > unit+cs.noise {
		return 1
	}
	cs.waited = 0
	return shrinkBy
}

// modelOf evaluates a piece at its flow.
func (b *barrier) modelOf(i int32) model {
	p, x := &b.pieces[i], b.x[i]
	gradient, curvature := p.derivatives(x, b.weight)
	radius := min(p.slack(x)/2, math.MaxFloat64)
	if c := &p.cost; c.more != nil {
		for range 60 {
			_, left := p.derivatives(x-radius, b.weight)
			if _, right := p.derivatives(x+radius, b.weight); max(left, right) < 4.5*curvature {
				break
			}
			radius /= 2
		}
	} else if c.power.exponent > 4 {
		radius = min(radius, math.Abs(x)/(c.power.exponent-2))
	}
	return model{gradient: gradient, curvature: max(1e-290, min(1e290, curvature)), radius: radius}
}

// refresh moves a signed piece's drift into its flow, and makes its model anew.
func (b *barrier) refresh(signed int32, m *model) {
	if i := ^signed; signed < 0 {
		b.x[i] = b.pieces[i].inside(b.x[i] - m.drift)
		*m = b.modelOf(i).reversed()
		return
	}
	b.x[signed] = b.pieces[signed].inside(b.x[signed] + m.drift)
	*m = b.modelOf(signed)
}

func (cs *cycleSteps) build() {
	for i := range cs.models {
		cs.models[i] = cs.modelOf(int32(i))
		cs.length[i] = math.Sqrt(cs.models[i].curvature)
	}
	t, depth := &cs.tree, cs.scratch
	t.Build(cs.Graph, cs.length, cs.rng)
	depth[0] = 0
	for x, e := range t.Edge {
		switch {
		case e == lowstretch.None:
			cs.links[x] = model{radius: math.Inf(1)}
		case e < 0:
			cs.links[x] = cs.models[^e].reversed()
		default:
			cs.links[x] = cs.models[e]
		}
		depth[x] = depth[t.Parent[x]] + cs.links[x].curvature
	}
	cs.chords = cs.chords[:0]
	for i, m := range cs.models {
		if !t.InTree[i] {
			u, v := t.Place[cs.Tail[i]], t.Place[cs.Head[i]]
			shared := depth[t.Ancestor(u, v)]
			// A long piece near the root can drown the path in rounding error, so that is added.
			path := depth[u] + depth[v] - 2*shared + 4*epsilon*shared
			cs.chords = append(cs.chords, chord{model: m, tail: u, head: v, piece: int32(i), pathCurvature: path})
		}
	}
}

// store hands the flow and the potentials back to the barrier.
func (cs *cycleSteps) store() {
	t := &cs.tree
	for x, e := range t.Edge {
		if e != lowstretch.None && cs.links[x].drift != 0 {
			cs.refresh(e, &cs.links[x])
		}
	}
	for i := range cs.chords {
		c := &cs.chords[i]
		cs.x[c.piece] = cs.pieces[c.piece].inside(cs.x[c.piece] + c.drift)
	}
	cs.updateHeights()
	for v, x := range t.Place {
		cs.potential[v] = -cs.height[x]
	}
}

// updateHeights sums the gradients from each place up to its root.
func (cs *cycleSteps) updateHeights() {
	for x := 1; x < len(cs.links); x++ {
		cs.height[x] = cs.height[cs.tree.Parent[x]] + cs.links[x].gradient
	}
}

// cycleGradient is as of the last updateHeights.
func (cs *cycleSteps) cycleGradient(c *chord) float64 {
	return c.gradient + (cs.height[c.head] - cs.height[c.tail])
}

// sweep steps round each tree cycle whose ratio is among the best.
func (cs *cycleSteps) sweep(ctx context.Context) error {
	cs.updateHeights()
	total := 0.0
	for i := range cs.chords {
		c := &cs.chords[i]
		g := cs.cycleGradient(c)
		total += min(g/(c.curvature+c.pathCurvature)*g, math.Abs(g)*c.radius)
	}
	mean := total / float64(len(cs.chords)+1)
	cs.threshold, cs.goodCycles = min(mean, cs.weight+mean/100), 0
	wasted := 0
	for i := range cs.chords {
		if i&255 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		c := &cs.chords[i]
		if g := cs.cycleGradient(c); g/(c.curvature+c.pathCurvature)*g > cs.threshold {
			hops, steps := cs.hops, cs.steps
			if cs.step(c); cs.steps > steps {
				cs.goodCycles++
			} else if wasted += cs.hops - hops; wasted > len(cs.links) {
				cs.updateHeights() // they had gone stale
				wasted = 0
			}
		}
	}
	return ctx.Err()
}

// stride returns how far to move round a cycle, which is 0 if its ratio is no longer good.
func (cs *cycleSteps) stride(cycle model) float64 {
	best := -cycle.gradient / cycle.curvature
	if !floating.Finite(best) || -best*cycle.gradient < cs.threshold/2 {
		return 0
	}
	d := max(-cycle.radius, min(cycle.radius, overRelax*best))
	cs.fall -= d * (cycle.gradient + d*cycle.curvature/2)
	cs.steps++
	return d
}

// A stretch is the links from one place up to, but not including, another on a heavy path.
// Its sign is +1 where the cycle climbs the tree.
type stretch struct {
	from, to int32
	sign     float64
}

// step moves round a chord's cycle, again if a radius cut the move short.
func (cs *cycleSteps) step(c *chord) {
	var store [64]stretch
	path, t := store[:0], &cs.tree
	u, v := c.tail, c.head
	for t.Top[u] != t.Top[v] {
		if u > v {
			path, u = append(path, stretch{t.Top[u], u + 1, -1}), t.Parent[t.Top[u]]
		} else {
			path, v = append(path, stretch{t.Top[v], v + 1, 1}), t.Parent[t.Top[v]]
		}
	}
	path = append(path, stretch{min(u, v) + 1, max(u, v) + 1, math.Copysign(1, float64(v-u))})
	for range 4 {
		gradient, curvature, radius := c.gradient, c.curvature, c.radius
		for _, s := range path {
			part, links := 0.0, cs.links[s.from:s.to]
			for i := range links {
				l := &links[i]
				part += l.gradient
				curvature += l.curvature
				if l.radius < radius {
					radius = l.radius
				}
			}
			gradient += s.sign * part
			cs.hops += len(links)
		}
		d := cs.stride(model{gradient: gradient, curvature: curvature, radius: radius})
		if d == 0 {
			return
		}
		if c.push(d) {
			cs.refresh(c.piece, &c.model)
		}
		for _, s := range path {
			along, links := s.sign*d, cs.links[s.from:s.to]
			for i := range links {
				if links[i].push(along) {
					cs.refresh(t.Edge[s.from+int32(i)], &links[i])
				}
			}
		}
		if math.Abs(gradient) < 1.5*radius*curvature {
			return
		}
	}
}
