package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// Isotonic checks that a fit never falls along an edge, and that its flow proves its gap.
func Isotonic(_ context.Context, g *input.Graph, r *result.Isotonic, _ bool) (Proof, error) {
	p, err := exponent(r.P, true)
	switch {
	case err != nil:
		return "", err
	case !solved(&r.Header):
		return "", unknownStatus(&r.Header)
	case !g.Directed && len(g.Tail) > 0:
		return "", errors.New("an order is a directed graph")
	}
	y, err := floatsOn(g, graphio.LeftSide, "value", asFloats(r.Values), true)
	if err != nil {
		return "", err
	}
	weight := slices.Repeat([]float64{1}, len(y))
	if r.Weights.Names != nil {
		if weight, err = floatsOn(g, graphio.LeftSide, "weight", asFloats(r.Weights), true); err != nil {
			return "", err
		}
	}
	fit, err := floatsOn(g, graphio.LeftSide, "fit", r.Fit, true)
	if err != nil {
		return "", err
	}
	for e, u := range g.Tail {
		if v := g.Head[e]; fit[u] > fit[v] {
			return "", fmt.Errorf("the fit falls from %v at %q to %v at %q", fit[u], g.Names[u], fit[v], g.Names[v])
		}
	}
	out, err := outflows(g, r.Flow)
	if err != nil {
		return "", err
	}
	if slices.ContainsFunc(weight, func(w float64) bool { return w < 0 }) {
		return "", errors.New("a weight is negative")
	}

	var objective, bound tally
	if math.IsInf(p, 1) {
		objective, bound = worstMiss(y, weight, fit, out)
	} else {
		objective, bound = totalMiss(y, weight, fit, out, p)
		// The bound is Σ min(loss + out·miss) + Σ out·y, and the last is summed by edge to keep its digits.
		for e, f := range r.Flow {
			bound.add(f * (y[g.Tail[e]] - y[g.Head[e]]))
		}
	}
	if err := checkValue(r.Value, objective); err != nil {
		return "", err
	}
	return checkGap(&r.Header, r.Bounded, objective, bound)
}

// totalMiss returns the loss of a fit, and the sum of the least loss + out·miss. Some best fit lies
// within the range of the values, which bounds each miss.
func totalMiss(y, weight, fit, out []float64, p float64) (objective, bound tally) {
	least, most := math.Inf(1), math.Inf(-1)
	for v, w := range weight {
		if w > 0 {
			objective.add(w * math.Pow(math.Abs(fit[v]-y[v]), p))
			least, most = min(least, y[v]), max(most, y[v])
		}
	}
	for v, w := range weight {
		push, reach := math.Abs(out[v]), most-y[v]
		if out[v] > 0 {
			reach = y[v] - least
		}
		switch {
		case push == 0:
		case w == 0:
			bound.add(-push * reach)
		case push > p*w*math.Pow(reach, p-1):
			bound.add(w * math.Pow(reach, p))
			bound.add(-push * reach)
		default:
			bound.add(-mostGain(push, 0, w, p))
		}
	}
	return objective, bound
}

// worstMiss returns the greatest weighted miss of a fit, and Σ out·y / Σ |out|/weight.
func worstMiss(y, weight, fit, out []float64) (objective, bound tally) {
	var fall, give tally
	worst, origin := 0.0, math.NaN()
	for v, w := range weight {
		if worst = max(worst, w*math.Abs(fit[v]-y[v])); out[v] != 0 {
			if math.IsNaN(origin) {
				origin = y[v] // out sums to 0, so any origin will do
			}
			fall.add(out[v] * (y[v] - origin))
			give.add(math.Abs(out[v]) / w)
		}
	}
	if objective.add(worst); give.size > 0 && isFinite(give.size) {
		bound = tally{high: fall.sum() / give.sum(), size: fall.size / give.sum()}
	}
	return objective, bound
}
