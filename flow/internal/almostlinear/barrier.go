package almostlinear

import "math"

const (
	// goodRatio is the paper's κ: a cycle is worth a step when its gradient is this share of its
	// length, with lengths added in squares.
	goodRatio = 0.5
	// overRelax lengthens steps that stay far from every bound.
	overRelax = 1.3
)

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

// lineSearch returns how much to send round a cycle, whose cost times the weight is given, or 0
// if its ratio is too poor.
func lineSearch(cost float64, ahead, behind walls) float64 {
	g, sign := cost+ahead.sum-behind.sum, 1.0
	if g*g < goodRatio*goodRatio*(ahead.squares+behind.squares)/8 {
		return 0
	}
	if g > 0 {
		ahead, behind, sign = behind, ahead, -1
	}
	d := stepLength(math.Abs(g), ahead.squares, 1.01*ahead.nearest, behind.squares, behind.squares/behind.sum)
	if far := 1 - 1.5*d*ahead.nearest; far > 0 {
		d *= 1 + (overRelax-1)*far
	}
	return sign * d
}
