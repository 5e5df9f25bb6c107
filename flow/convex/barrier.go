package convex

// Both engines follow the central path of the paper's section "General Convex Objectives". They
// keep the flow strictly inside its bounds and lower
//
//	Σ cost(flow) − weight · Σ log(slack),
//
// where the weight, the paper's 1/t, shrinks as the flow nears the path. The paper puts a barrier
// on the epigraph of each cost. Here an arc that can run both ways is split at zero into two
// parallel pieces. On each, a power or an entropy plus the logarithm is self-concordant as it
// stands, so a user need give only the derivatives of the cost.

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/floating"
)

// A piece is a free arc, or the part of one on one side of zero.
type piece struct {
	arc
	// tilt adds weight·tilt·flow to the barrier, or it would push flow round a free cycle for ever.
	tilt   float64
	origin int32
}

// A barrier is the problem that the engines see, and their current point.
type barrier struct {
	lowstretch.Graph
	*start
	pieces    []piece
	x         []float64 // the flow, by piece
	potential []float64
	weight    float64
	noise     float64         // a fall in the barrier function that rounding errors can feign
	walls     float64         // the number of logarithms, at least 1
	tree      lowstretch.Tree // the engine's latest, on lengths that grow with curvature

	unsent, purified, whole, prices []float64 // scratch
}

// A descent is one engine's way to lower the barrier function.
type descent interface {
	// round moves the flow, sets the potentials and the tree, and returns the factor by which the
	// weight may now shrink. If final is set the weight is small enough, and accuracy is what counts.
	round(ctx context.Context, final bool) (shrink float64, err error)
	// patience is the number of rounds without gain after which none is to be expected.
	patience() int
}

func newBarrier(s *start) (*barrier, error) {
	n := len(s.supply)
	b := &barrier{Graph: lowstretch.Graph{Vertices: n}, start: s, potential: make([]float64, n), whole: slices.Clone(s.flow)}
	b.pieces = make([]piece, 0, len(s.free))
	inside := s.interior()
	for _, e := range s.free {
		a, f := s.arcs[e], inside[e]
		if a.lower >= 0 || a.upper <= 0 || a.cost.quadratic() {
			b.add(a, e, f)
			continue
		}
		both := min(s.scale/math.Sqrt(float64(len(s.free))), (a.upper-max(f, 0))/2, (min(f, 0)-a.lower)/2)
		b.add(arc{0, a.upper, a.cost}, e, max(f, 0)+both)
		b.add(arc{a.lower, 0, a.cost}, e, min(f, 0)-both)
	}
	for i, x := range b.x {
		p := &b.pieces[i]
		value, slope, curvature := p.cost.at(x)
		if math.IsNaN(value) || math.IsNaN(slope) || !(curvature >= 0) {
			return nil, fmt.Errorf("%w: at the flow %v, the cost of arc %d has the value %v, slope %v and curvature %v; it must be convex",
				graphkit.ErrInvalid, x, p.origin, value, slope, curvature)
		}
		if floating.Finite(p.lower) || floating.Finite(p.upper) {
			b.weight += math.Abs(slope) * min(math.Abs(x)+s.scale, x-p.lower, p.upper-x)
		}
		b.weight += math.Abs(value)
	}
	b.walls = max(b.walls, 1)
	if b.weight /= b.walls; b.weight == 0 {
		b.weight = 1
	}
	if !floating.Finite(b.weight) {
		return nil, fmt.Errorf("%w: the cost of the first flow is beyond a float64; rescale the supplies or the weights", graphkit.ErrOverflow)
	}
	return b, nil
}

func (b *barrier) add(a arc, origin int32, x float64) {
	p := piece{arc: a, origin: origin}
	switch {
	case a.cost.quadratic():
	case a.lower >= 0:
		p.tilt = 1 / b.scale
	default:
		p.tilt = -1 / b.scale
	}
	for _, bound := range [...]float64{a.lower, a.upper} {
		if floating.Finite(bound) {
			b.walls++
		}
	}
	b.pieces, b.x = append(b.pieces, p), append(b.x, p.inside(x))
	b.Tail, b.Head = append(b.Tail, b.tail[origin]), append(b.Head, b.head[origin])
}

// inside returns x, or the nearest flow off the bounds if rounding has taken x to one.
func (p *piece) inside(x float64) float64 {
	switch {
	case x <= p.lower:
		return p.lower + max(epsilon*math.Abs(p.lower), 1e-140)
	case x >= p.upper:
		return p.upper - max(epsilon*math.Abs(p.upper), 1e-140)
	}
	return x
}

func (p *piece) slack(x float64) float64 { return min(x-p.lower, p.upper-x) }

// derivatives returns those of the piece's term in the barrier function.
func (p *piece) derivatives(x, weight float64) (gradient, curvature float64) {
	_, gradient, curvature = p.cost.at(x)
	below, above := 1/(x-p.lower), 1/(p.upper-x)
	return gradient + weight*(above-below+p.tilt), curvature + weight*(above*above+below*below)
}

// rebalance takes the rounding errors of many steps out of the flow, as far as the tree has room.
func (b *barrier) rebalance() {
	b.unsent = excess(b.unsent, b.freeSupply, b.Tail, b.Head, b.x)
	route(&b.tree, b.unsent, func(i int32, amount float64) {
		if math.Abs(amount) < b.pieces[i].slack(b.x[i])/8 {
			b.x[i] += amount
		}
	})
}

// magnitude returns the sum of the magnitudes of the arcs' costs, on which the tolerance rests.
func (b *barrier) magnitude() (total float64) {
	for e, f := range b.join(b.x) {
		value, _, _ := b.arcs[e].cost.at(f)
		total += math.Abs(value)
	}
	return total
}

// join returns the flow by arc, in scratch space.
func (b *barrier) join(x []float64) []float64 {
	for _, e := range b.free {
		b.whole[e] = 0
	}
	for i := range b.pieces {
		b.whole[b.pieces[i].origin] += x[i]
	}
	return b.whole
}

// lineSearch moves the flow along a circulation to near the least value of the barrier function,
// by at most `longest` times the circulation. It returns the multiple, and the slope at the start.
func (b *barrier) lineSearch(direction []float64, longest float64) (step, slope float64) {
	for i, d := range direction {
		if p := &b.pieces[i]; d > 0 {
			longest = min(longest, 0.99*(p.upper-b.x[i])/d)
		} else if d < 0 {
			longest = min(longest, 0.99*(p.lower-b.x[i])/d)
		}
	}
	along := func(step float64) (slope, curvature float64) {
		for i, d := range direction {
			if p := &b.pieces[i]; d != 0 {
				g, h := p.derivatives(p.inside(b.x[i]+step*d), b.weight)
				// The potentials add nothing round a circulation, and keep the terms small.
				slope += d * (g + (b.potential[b.Tail[i]] - b.potential[b.Head[i]]))
				curvature += d * d * h
			}
		}
		return slope, curvature
	}
	if slope, _ = along(0); !(slope < 0) {
		return 0, slope
	}
	step = searchLine(along, slope, longest)
	for i, d := range direction {
		b.x[i] = b.pieces[i].inside(b.x[i] + step*d)
	}
	return step, slope
}

// searchLine returns a step, of at most `longest`, at which a convex function's slope is small
// beside its first slope, which is negative. It tries 1, then Newton's method within a bracket.
func searchLine(along func(step float64) (slope, curvature float64), first, longest float64) float64 {
	short, long, step := 0.0, math.Inf(1), min(1, longest)
	for try := range 50 {
		slope, curvature := along(step)
		if math.Abs(slope) <= -0.1*first || slope < 0 && step == longest {
			return step
		}
		if slope < 0 {
			short = step
		} else {
			long = step
		}
		step = min(step-slope/curvature, longest)
		if !(short < step && step < long) || try >= 2 && floating.Finite(long) {
			step = (short + min(long, longest)) / 2
		}
		if long-short < 0.05*short {
			break
		}
	}
	return short
}
