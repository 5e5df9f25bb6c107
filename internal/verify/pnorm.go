package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// PNorm checks that a flow meets the supplies, and that its potentials prove its gap.
func PNorm(_ context.Context, g *input.Graph, r *result.PNorm, _ bool) (Proof, error) {
	p, err := exponent(r.P, false)
	if err != nil {
		return "", err
	}
	if err := cmp.Or(g.Weight.CheckNonNegative("weight"), g.Weight.CheckFinite("weight")); err != nil {
		return "", err
	}
	supply, err := pnormSupply(g, r)
	if err != nil {
		return "", err
	}
	var total tally
	for _, x := range supply {
		total.add(x)
	}
	if r.Status == result.Infeasible {
		return Optimal, checkStranded(g, r.Side, supply, total)
	}
	if !solved(&r.Header) {
		return "", unknownStatus(&r.Header)
	}

	out, err := outflows(g, r.Flow)
	if err != nil {
		return "", err
	}
	potential, err := floatsOn(g, graphio.LeftSide, "potential", r.Potential, true)
	if err != nil {
		return "", err
	}
	var objective, bound tally
	for v, x := range supply {
		if !(math.Abs(out[v]-x) <= leakage*total.size) {
			return "", fmt.Errorf("%v flows out of %q, whose supply is %v", out[v], g.Names[v], x)
		}
		bound.add(-x * potential[v])
	}
	for e, w := range g.Weight.Floats() {
		if w > 0 {
			objective.add(w * math.Pow(math.Abs(r.Flow[e]), p))
		}
		subtractConjugate(&bound, potential[g.Head[e]], potential[g.Tail[e]], w, p, g.Directed)
	}
	if err := checkValue(r.Value, objective); err != nil {
		return "", err
	}
	return checkGap(&r.Header, r.Bounded, objective, bound)
}

func pnormSupply(g *input.Graph, r *result.PNorm) ([]float64, error) {
	if r.Source == nil && r.Sink == nil && r.Supply.Names != nil {
		return floatsOn(g, graphio.LeftSide, "supply", asFloats(r.Supply), false)
	}
	if r.Source == nil || r.Sink == nil || *r.Source == *r.Sink || r.Supply.Names != nil {
		return nil, errors.New("the result must have either a source and a different sink, or supplies")
	}
	return floatsOn(g, graphio.LeftSide, "terminal", result.Map[float64]{Names: []string{*r.Source, *r.Sink}, Values: []float64{1, -1}}, false)
}

// checkStranded checks that a set has supply and no way out, or is all vertices and out of balance.
func checkStranded(g *input.Graph, names []string, supply []float64, total tally) error {
	side, err := g.Set(names)
	if err != nil {
		return fmt.Errorf("side: %w", err)
	}
	var held tally
	for v, x := range supply {
		if side[v] {
			held.add(x)
		}
	}
	stuck := held.sum()
	if !slices.Contains(side, false) {
		stuck = math.Abs(stuck)
	}
	if !(stuck > roundoff*total.size) {
		return fmt.Errorf("the side's supply is %v, which need not leave it", held.sum())
	}
	return checkClosed(g, side, func(int) bool { return true })
}
