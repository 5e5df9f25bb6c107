package verify

// The convex problems are checked in floating point. A checker recomputes the objective from the
// solution and a lower bound from the duals, each as a sum that knows its own rounding error. The
// claimed value and gap must agree with those to within that error, and no more.

import (
	"fmt"
	"math"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

const (
	// roundoff is the relative error allowed in one term of a sum.
	roundoff = 0x1p-48
	// underflow is a gap that counts as none, since terms so small are not computed.
	underflow = 1e-265
	// leakage is the share of the total supply by which a vertex may be out of balance.
	leakage = 4e-12
	// loosest is the largest relative gap that is called optimal, whatever the result's tolerance.
	loosest = 1e-6
)

// A tally is a compensated sum, with the sum of its terms' magnitudes.
type tally struct{ high, low, size float64 }

func (t *tally) add(x float64) {
	next := t.high + x
	part := next - t.high
	t.high, t.low, t.size = next, t.low+(t.high-(next-part))+(x-part), t.size+math.Abs(x)
}

func (t *tally) sum() float64 { return t.high + t.low }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// checkValue compares a claimed value with the recomputed one.
func checkValue(claimed result.Number, actual tally) error {
	if !isFinite(actual.size) || !(math.Abs(claimed.Float64()-actual.sum()) <= 1e-11*actual.size) {
		return fmt.Errorf("the value is given as %v, but is %v", claimed, actual.sum())
	}
	return nil
}

// checkGap compares the claimed gap with what the objective and the lower bound leave between them.
// The tolerance is relative to the magnitude of the objective's terms.
func checkGap(h *result.Header, claimed result.Bounded, objective, bound tally) (Proof, error) {
	if h.Status == result.Approximate && claimed.Gap == result.Inf {
		return Feasible, nil
	}
	gap, noise := objective.sum()-bound.sum(), roundoff*(objective.size+bound.size)+underflow
	switch given := claimed.Gap.Float64(); {
	case !isFinite(gap) || !isFinite(noise):
		return "", fmt.Errorf("the gap is given as %v, but the duals prove no bound", claimed.Gap)
	case !(given >= 0 && gap <= given*(1+1e-6)+noise+1e-13*objective.size):
		return "", fmt.Errorf("the gap is given as %v, but the duals prove only %.3g", claimed.Gap, gap)
	case h.Status == result.Approximate:
		return Feasible, nil
	case !(given <= claimed.Tolerance*objective.size*(1+1e-6)):
		return "", fmt.Errorf("the result is called optimal, but its gap %v is above the tolerance %v", claimed.Gap, claimed.Tolerance)
	case objective.size > 0 && gap+noise-underflow > loosest*objective.size:
		return Feasible, nil // vast duals hide any gap in their rounding errors
	}
	return Optimal, nil
}

// solved reports whether a status says that there is a solution.
func solved(h *result.Header) bool {
	return h.Status == result.Optimal || h.Status == result.Approximate
}

// floatsOn returns a map's finite numbers by vertex, with 0 where it has none. It names vertices of
// one side of a two-sided graph, and with `all` set it must name every one.
func floatsOn(g *input.Graph, side graphio.Side, what string, numbers result.Map[float64], all bool) ([]float64, error) {
	count := len(g.Names)
	if g.TwoSided {
		if count = g.Left; side == graphio.RightSide {
			count = len(g.Names) - g.Left
		}
	}
	if all && len(numbers.Names) != count {
		return nil, fmt.Errorf("%s has %d entries for %d vertices", what, len(numbers.Names), count)
	}
	values := make([]float64, len(g.Names))
	for i, name := range numbers.Names {
		v, err := g.VertexOn(side, name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", what, err)
		}
		if values[v] = numbers.Values[i]; !isFinite(values[v]) {
			return nil, fmt.Errorf("the %s of %q is not a finite number", what, name)
		}
	}
	return values, nil
}

// floatsOnBoth is floatsOn for all vertices of a two-sided graph.
func floatsOnBoth(g *input.Graph, what string, left, right result.Map[float64], all bool) ([]float64, error) {
	values, err := floatsOn(g, graphio.LeftSide, what, left, all)
	if err != nil {
		return nil, err
	}
	rest, err := floatsOn(g, graphio.RightSide, what, right, all)
	if err != nil {
		return nil, err
	}
	return append(values[:g.Left], rest[g.Left:]...), nil
}

func asFloats(numbers result.Map[result.Number]) result.Map[float64] {
	floats := result.Map[float64]{Names: numbers.Names}
	for _, x := range numbers.Values {
		floats.Values = append(floats.Values, x.Float64())
	}
	return floats
}

// outflows checks that a flow has an entry for each edge, none negative in a directed graph, and
// returns what leaves each vertex less what enters it.
func outflows(g *input.Graph, flow []float64) ([]float64, error) {
	if len(flow) != len(g.Tail) {
		return nil, fmt.Errorf("the flow has %d entries for %d edges", len(flow), len(g.Tail))
	}
	sums := make([]tally, len(g.Names))
	for e, f := range flow {
		if f < 0 && g.Directed {
			return nil, fmt.Errorf("edge %d carries %v against its direction", e, f)
		}
		sums[g.Tail[e]].add(f)
		sums[g.Head[e]].add(-f)
	}
	out := make([]float64, len(sums))
	for v := range sums {
		out[v] = sums[v].sum()
	}
	return out, nil
}

// exponent returns a claimed p, which must be at least 1.
func exponent(p result.Number, infinite bool) (float64, error) {
	if x := p.Float64(); x >= 1 && (infinite || isFinite(x)) {
		return x, nil
	}
	return 0, fmt.Errorf("p cannot be %v", p)
}

// mostGain returns the greatest push·x − weight·x^p over x ≥ 0, the conjugate of a power. A push that
// is known only to within noise is taken at its least.
func mostGain(push, noise, weight, p float64) float64 {
	push = max(0, push-noise)
	switch {
	case push == 0 || p == 1 && push <= weight:
		return 0
	case p == 1 || weight == 0:
		return math.Inf(1)
	}
	return (1 - 1/p) * push * math.Pow(push/(p*weight), 1/(p-1))
}

// subtractConjugate lowers a bound by the most that an edge can gain from a fall in its ends' duals.
func subtractConjugate(bound *tally, from, to, weight, p float64, directed bool) {
	push := from - to
	if !directed {
		push = math.Abs(push)
	}
	bound.add(-mostGain(push, 0x1p-49*(math.Abs(from)+math.Abs(to)), weight, p))
}

// checkClosed checks that no usable edge leads out of a set.
func checkClosed(g *input.Graph, side []bool, usable func(e int) bool) error {
	for e, u := range g.Tail {
		if side[u] != side[g.Head[e]] && (side[u] || !g.Directed && !g.TwoSided) && usable(e) {
			return fmt.Errorf("edge %d leaves the side", e)
		}
	}
	return nil
}
