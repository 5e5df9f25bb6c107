package convex

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/floating"
)

// A Cost is a convex function of an arc's flow. The zero value costs nothing.
type Cost struct {
	linear, entropy float64
	power           power
	more            *terms // nil in the common case
}

// A power is weight·|flow|^exponent.
type power struct{ weight, exponent float64 }

type terms struct {
	powers []power
	funcs  []Func
	err    error
}

// A Func is a user's own cost. It returns its value and its first and second derivatives at a flow
// within the arc's bounds. It must be convex, with a continuous slope except perhaps at zero, and
// finite strictly between the bounds; at a bound it may be +Inf.
type Func func(flow float64) (value, slope, curvature float64)

// Linear returns the cost c·flow.
func Linear(c float64) Cost {
	if !floating.Finite(c) {
		return badCost(fmt.Errorf("the linear cost is %v", c))
	}
	return Cost{linear: c}
}

// Power returns the cost weight·|flow|^p, for a finite p ≥ 1 and a weight ≥ 0.
func Power(weight, p float64) Cost {
	switch {
	case !floating.Finite(p) || p < 1:
		return badCost(fmt.Errorf("the exponent is %v, and must be finite and at least 1", p))
	case !floating.Finite(weight) || weight < 0:
		return badCost(fmt.Errorf("the weight is %v, and must be finite and at least 0", weight))
	}
	return Cost{power: power{weight, p}}
}

// Entropy returns the cost weight·flow·log(flow), for a weight ≥ 0. The arc's lower bound must be
// at least 0.
func Entropy(weight float64) Cost {
	if !floating.Finite(weight) || weight < 0 {
		return badCost(fmt.Errorf("the entropy weight is %v, and must be finite and at least 0", weight))
	}
	return Cost{entropy: weight}
}

// Custom returns the cost that f computes. The duality gap is a proof only if f is convex and its
// derivatives are right.
func Custom(f Func) Cost {
	if f == nil {
		return badCost(errors.New("the cost function is nil"))
	}
	return Cost{more: &terms{funcs: []Func{f}}}
}

// Sum returns the sum of costs.
func Sum(costs ...Cost) Cost {
	var sum Cost
	var more terms
	for _, c := range costs {
		sum.linear += c.linear
		sum.entropy += c.entropy
		switch {
		case c.power.weight == 0:
		case sum.power.weight == 0 || sum.power.exponent == c.power.exponent:
			sum.power = power{sum.power.weight + c.power.weight, c.power.exponent}
		default:
			more.powers = append(more.powers, c.power)
		}
		if c.more != nil {
			more = terms{slices.Concat(more.powers, c.more.powers), slices.Concat(more.funcs, c.more.funcs), errors.Join(more.err, c.more.err)}
		}
	}
	if more.powers != nil || more.funcs != nil || more.err != nil {
		sum.more = &terms{more.powers, more.funcs, more.err}
	}
	return sum
}

func badCost(err error) Cost { return Cost{more: &terms{err: err}} }

// raise returns x^p for x ≥ 0, several times faster than math.Pow.
func raise(x, p float64) float64 {
	switch p {
	case 0:
		return 1
	case 0.5:
		return math.Sqrt(x)
	case 1:
		return x
	case 2:
		return x * x
	case 3:
		return x * x * x
	}
	return math.Exp(p * math.Log(x))
}

func (t power) at(x float64) (value, slope, curvature float64) {
	size := math.Abs(x)
	if t.exponent == 2 {
		return t.weight * x * x, 2 * t.weight * x, 2 * t.weight
	}
	if size == 0 {
		return 0, 0, 0
	}
	mean := t.weight * raise(size, t.exponent-1)
	return mean * size, math.Copysign(t.exponent*mean, x), t.exponent * (t.exponent - 1) * mean / size
}

// at returns the cost of a flow and its derivatives.
func (c *Cost) at(x float64) (value, slope, curvature float64) {
	value, slope = c.linear*x, c.linear
	if c.power.weight > 0 {
		v, s, k := c.power.at(x)
		value, slope, curvature = value+v, slope+s, k
	}
	if c.entropy > 0 {
		if x <= 0 {
			slope = math.Inf(-1)
		} else {
			log := math.Log(x)
			value, slope, curvature = value+c.entropy*x*log, slope+c.entropy*(log+1), curvature+c.entropy/x
		}
	}
	if c.more != nil {
		for _, t := range c.more.powers {
			v, s, k := t.at(x)
			value, slope, curvature = value+v, slope+s, curvature+k
		}
		for _, f := range c.more.funcs {
			v, s, k := f(x)
			value, slope, curvature = value+v, slope+s, curvature+k
		}
	}
	return value, slope, curvature
}

// quadratic reports whether the cost is a parabola, which needs no barrier.
func (c *Cost) quadratic() bool {
	return c.power.weight > 0 && c.power.exponent == 2 && c.entropy == 0 && c.more == nil
}

// farSlope returns the limit of the cost of a further unit sent in a direction, +1 or −1.
func (c *Cost) farSlope(direction float64) float64 {
	if c.entropy > 0 || c.power.weight > 0 && c.power.exponent > 1 {
		return math.Inf(1)
	}
	if c.more == nil {
		return direction*c.linear + c.power.weight
	}
	_, near, _ := c.at(direction * 1e50)
	if _, far, _ := c.at(direction * 1e100); far == near && floating.Finite(far) {
		return direction * far
	}
	return math.Inf(1)
}
