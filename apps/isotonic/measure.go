package isotonic

import "math"

// An answer is a fit, a flow, and what they prove.
type answer struct {
	fit, flow  []float64
	value, gap float64
}

func (a *answer) within(tolerance float64) bool { return a.gap <= tolerance*a.value }

// measure finds the value and the duality gap for a finite p.
func (pr *problem) measure(fit, flow []float64) *answer {
	a, outflow := &answer{fit: fit, flow: flow}, make([]float64, pr.Vertices)
	for e, f := range flow {
		outflow[pr.Tail[e]] += f
		outflow[pr.Head[e]] -= f
		a.gap += f * (fit[pr.Head[e]] - fit[pr.Tail[e]])
	}
	for v, d := range outflow {
		w, miss := pr.weight[v], fit[v]-pr.y[v]
		best := 0.0 // the miss that minimises loss + d·miss
		if pr.p > 1 && w > 0 {
			best = math.Copysign(math.Pow(math.Abs(d)/(pr.p*w), 1/(pr.p-1)), -d)
		} else if math.Abs(d) > w {
			best = math.Copysign(math.Inf(1), -d)
		}
		best = max(pr.least-pr.y[v], min(pr.most-pr.y[v], best))
		loss := pr.loss(w, miss)
		a.value += loss
		a.gap += max(0, loss-pr.loss(w, best)+d*(miss-best))
	}
	if a.value == 0 {
		clear(flow)
		a.gap = 0
	}
	return a
}

func (pr *problem) loss(weight, miss float64) float64 {
	switch {
	case weight == 0:
		return 0
	case pr.p == 2:
		return weight * miss * miss
	}
	return weight * math.Pow(math.Abs(miss), pr.p)
}

// worstError returns the greatest weight·|fit − value|.
func (pr *problem) worstError(fit []float64) (worst float64) {
	for v, x := range fit {
		worst = max(worst, pr.weight[v]*math.Abs(x-pr.y[v]))
	}
	return worst
}
