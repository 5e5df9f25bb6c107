package convex

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/floating"
)

// Relative gaps, as the weight predicts them, that steer follow.
const (
	earlyTrial = 1e3   // times the tolerance: the judge is asked from here on
	finalGap   = 0.2   // times the tolerance: the weight is small enough
	finestGap  = 1e-11 // the judge is asked from here on, whatever the tolerance
)

// follow runs an engine until the judge is satisfied or nothing more is gained.
func (b *barrier) follow(ctx context.Context, engine descent, judge *judge, oracle *flow.Oracle) error {
	magnitude := b.magnitude()
	first, shown := b.weight*b.walls, 0.0
	lastGap, lastMagnitude, idle := math.Inf(1), magnitude, 0
	for sinceTrial := 0; !judge.satisfied() && len(b.pieces) > 0; sinceTrial++ {
		predicted := b.weight * b.walls / magnitude
		b.noise = 1e-27 * magnitude
		shrink, err := engine.round(ctx, predicted < finalGap*judge.tolerance)
		if err != nil {
			return err
		}
		oracle.Count("convex_rounds", 1)
		b.rebalance()
		near, vanishing := predicted < max(earlyTrial*judge.tolerance, finestGap), magnitude < 1e-20*first
		if idle++; shrink < 1 && predicted > max(judge.tolerance, finestGap) {
			idle = 0
		}
		exhausted := idle > engine.patience() || b.weight < 1e-280
		overdue := sinceTrial >= 10 && (near || vanishing || idle >= 10)
		if exhausted || overdue || near && shrink < 1 || b.walls == 1 {
			gap, err := b.trial(ctx, judge, vanishing)
			if err != nil {
				return err
			}
			sinceTrial, magnitude = 0, b.magnitude()
			if gap < 0.9*lastGap || magnitude < lastMagnitude/2 || magnitude > 2*lastMagnitude {
				lastGap, lastMagnitude, idle = min(gap, lastGap), magnitude, 0
			} else if exhausted {
				return nil
			}
		}
		if shrink < 1 {
			b.weight, magnitude = max(b.weight*shrink, 1e-290), b.magnitude()
			shown = max(shown, min(0.99, math.Log(first/(b.weight*b.walls))/math.Log(first/(finalGap*judge.tolerance*magnitude))))
			if floating.Finite(shown) {
				oracle.Progress(shown)
			}
		}
	}
	return nil
}

// trial offers the judge the current flow, first with the pieces that near a bound put on it.
// It returns the least relative gap. If the cost seems to be vanishing, as where a free route exists,
// every small flow is put on its bound too.
func (b *barrier) trial(ctx context.Context, judge *judge, vanishing bool) (float64, error) {
	var flows, work float64
	for i, x := range b.x {
		flows += x * x
		work += math.Abs(x * (b.potential[b.Tail[i]] - b.potential[b.Head[i]]))
	}
	// On the central path slack·force = weight, where the force is what holds a piece off its bound.
	// The bound is near if the slack is the smaller of the two, each beside its typical size.
	near := math.Sqrt(b.weight * flows / (work + b.weight*b.walls))
	rules := []func(p *piece, x float64) bool{func(p *piece, x float64) bool {
		slack := p.slack(x)
		if slack > near {
			return false
		}
		_, _, curvature := p.cost.at(x)
		return curvature*slack*slack <= b.weight // or its own cost holds it where it is
	}}
	if vanishing {
		rules = append(rules, func(p *piece, x float64) bool { return p.slack(x) < 1e-6*b.scale })
	}
	least := math.Inf(1)
	b.prices = append(b.prices[:0], b.potential...)
	for _, rule := range rules {
		if b.purify(rule, 16*epsilon*math.Sqrt(flows)) {
			gap, err := judge.offer(ctx, b.join(b.purified), b.prices)
			if least = min(least, gap); err != nil || judge.satisfied() {
				return least, err
			}
		}
	}
	gap, err := judge.offer(ctx, b.join(b.x), b.prices)
	return min(least, gap), err
}

// purify is the rounding step: the chosen pieces go to their nearer bound, and the tree takes up the
// difference. It reports whether the result is feasible, up to noise.
func (b *barrier) purify(chosen func(p *piece, x float64) bool, noise float64) bool {
	b.purified = append(b.purified[:0], b.x...)
	for i, x := range b.x {
		if p := &b.pieces[i]; chosen(p, x) {
			if b.purified[i] = p.upper; x-p.lower <= p.upper-x {
				b.purified[i] = p.lower
			}
		}
	}
	b.unsent = excess(b.unsent, b.freeSupply, b.Tail, b.Head, b.purified)
	feasible := true
	route(&b.tree, b.unsent, func(i int32, amount float64) {
		p, x := &b.pieces[i], b.purified[i]
		if p.slack(x) == 0 && math.Abs(amount) <= noise {
			return
		}
		b.purified[i] = max(p.lower, min(p.upper, x+amount))
		feasible = feasible && math.Abs(x+amount-b.purified[i]) <= noise
	})
	return feasible
}
