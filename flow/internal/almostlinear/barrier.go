package almostlinear

import "math"

// A link is an arc seen in one direction: its slack ahead and behind, and their inverses.
type link struct{ ahead, behind, invAhead, invBehind float64 }

func newLink(ahead, behind float64) link {
	r := 1 / (ahead * behind)
	return link{ahead, behind, behind * r, ahead * r}
}

func (l link) pushed(x float64) link { return newLink(l.ahead-x, l.behind+x) }

// slope and curvature are the barrier's first two derivatives.
func (l link) slope() float64     { return l.invAhead - l.invBehind }
func (l link) curvature() float64 { return l.invAhead*l.invAhead + l.invBehind*l.invBehind }

// walls sums the inverse slacks on one side of a cycle.
type walls struct{ sum, squares, nearest float64 }

func (w walls) with(x float64) walls {
	if x > w.nearest {
		w.nearest = x
	}
	return walls{w.sum + x, w.squares + x*x, w.nearest}
}

// stepLength solves g = d·a/(1 − d·p) + d·b/(1 + d·q) for d. The right side bounds the rise in the
// barrier's slope from above: a and b are the curvatures ahead and behind, and 1/p and 1/q the
// distances to those walls. Unlike a Newton step, this one leaves a wall in one go.
func stepLength(g, a, p, b, q float64) float64 {
	square, linear := a*q-b*p+g*p*q, a+b+g*(p-q)
	root := linear*linear + 4*square*g
	if root > 0 {
		root = math.Sqrt(root)
	} else {
		root = 0
	}
	var d float64
	switch {
	case linear > 0:
		d = 2 * g / (linear + root)
	case square > 0:
		d = (root - linear) / (2 * square)
	default:
		return 0.5 / p
	}
	if d*p > 1 {
		return 1 / p
	}
	return d
}

// wallMargin keeps a step from using more than 99% of any slack.
const wallMargin = 1.01

// safeStep returns a step against a gradient of size g that does not pass the potential's minimum.
func safeStep(g float64, ahead, behind walls) float64 {
	return stepLength(g, ahead.squares, wallMargin*ahead.nearest, behind.squares, behind.squares/behind.sum)
}

// leastDrop is a lower bound on the drop in potential over a safe step d: the integral of the
// bound that stepLength uses.
func leastDrop(g, d float64, ahead, behind walls) float64 {
	// rise is that integral for one side, over d²·curvature.
	rise := func(x float64) float64 {
		if math.Abs(x) < 1e-4 {
			return 0.5
		}
		return (x - math.Log1p(x)) / (x * x)
	}
	return g*d - d*d*(ahead.squares*rise(-d*ahead.nearest)+behind.squares*rise(d*behind.squares/behind.sum))
}

// lineSearch returns how much to send round a cycle, or 0 if its ratio is too poor.
func lineSearch(gradient float64, ahead, behind walls) float64 {
	if gradient*gradient < goodRatio*goodRatio*(ahead.squares+behind.squares)/8 {
		return 0
	}
	sign := 1.0
	if gradient > 0 {
		ahead, behind, sign = behind, ahead, -1
	}
	d := safeStep(math.Abs(gradient), ahead, behind)
	if far := 1 - 1.5*d*ahead.nearest; far > 0 {
		d *= 1 + (overRelax-1)*far
	}
	return sign * d
}

// A product of many positive numbers keeps its exponent apart, so that it cannot overflow.
type product struct {
	mantissa float64
	exponent int64
}

func (p product) times(x float64) product {
	const fraction, one = 1<<52 - 1, 1023
	bits := math.Float64bits(x)
	p = product{p.mantissa * math.Float64frombits(bits&fraction|one<<52), p.exponent + int64(bits>>52) - one}
	if p.mantissa > 0x1p500 {
		p = product{p.mantissa * 0x1p-500, p.exponent + 500}
	}
	return p
}

func (p product) log() float64 { return math.Log(p.mantissa) + float64(p.exponent)*math.Ln2 }
