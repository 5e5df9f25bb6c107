package convex

import (
	"math"

	"github.com/graphkit/graphkit/internal/floating"
)

// epsilon is the spacing of float64 at 1.
const epsilon = 0x1p-52

// response returns the flow within an arc's bounds that minimises cost + price·flow. It is infinite
// if that has no least value. A slope within noise of zero counts as zero.
func (a *arc) response(price, noise, near float64) float64 {
	c := &a.cost
	slope, t := c.linear+price, c.power
	var best float64
	switch {
	case c.more != nil || c.entropy > 0 && t.weight > 0:
		return a.search(price, noise, near)
	case c.entropy > 0:
		best = math.Exp(-slope/c.entropy - 1)
	case t.weight > 0 && t.exponent > 1:
		best = math.Copysign(raise(math.Abs(slope)/(t.weight*t.exponent), 1/(t.exponent-1)), -slope)
	case math.Abs(slope) > t.weight+noise:
		best = math.Copysign(math.Inf(1), -slope)
	}
	return max(a.lower, min(a.upper, best))
}

// search is response for any cost. It walks downhill from a flow with doubling strides, then halves
// the last one.
func (a *arc) search(price, noise, from float64) float64 {
	_, slope, curvature := a.cost.at(from)
	if slope += price; math.Abs(slope) <= noise {
		return from
	}
	direction, bound := 1.0, a.upper
	if slope > 0 {
		direction, bound = -1, a.lower
	}
	downhill := func(x float64) bool {
		_, slope, _ := a.cost.at(x)
		return direction*(slope+price) < -noise
	}
	stride := math.Abs(slope) / curvature
	if !floating.Finite(stride) || stride <= 0 {
		stride = math.Abs(from) + 1e-30
	}
	var beyond float64
	for ; ; stride *= 4 {
		if beyond = max(a.lower, min(a.upper, from+direction*stride)); !floating.Finite(beyond) {
			return beyond
		}
		if !downhill(beyond) {
			break
		}
		if from = beyond; from == bound {
			return bound
		}
	}
	for range 128 {
		middle := from + (beyond-from)/2
		if middle == from || middle == beyond {
			break
		}
		if downhill(middle) {
			from = middle
		} else {
			beyond = middle
		}
	}
	return from
}

// regret returns an arc's share of the duality gap: how far cost + price·flow lies above its least
// value within the bounds.
func (a *arc) regret(flow, value, slope, price, noise float64) float64 {
	c := &a.cost
	if c.pureEntropy() && a.lower == 0 && a.upper > math.MaxFloat64 && flow > 0 {
		if logRatio := -(slope + price) / c.entropy; logRatio < 1 { // of the response to the flow
			return c.entropy * flow * (math.Expm1(logRatio) - logRatio)
		}
	}
	best := a.response(price, noise, flow)
	if best == flow {
		return 0
	}
	least, _, _ := c.at(best)
	regret := value - least + price*(flow-best)
	if math.IsNaN(regret) || !floating.Finite(best) {
		return math.Inf(1)
	}
	return max(0, regret)
}

// pureEntropy reports whether the cost is an entropy term and at most a linear one.
func (c *Cost) pureEntropy() bool { return c.entropy > 0 && c.power.weight == 0 && c.more == nil }
