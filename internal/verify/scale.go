package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// Scale checks that factors make every line of a matrix sum to 1, or that none can.
func Scale(_ context.Context, g *input.Graph, r *result.Scale, _ bool) (Proof, error) {
	g = g.RowsAndColumns()
	if err := cmp.Or(g.Weight.CheckNonNegative("entry"), g.Weight.CheckFinite("entry")); err != nil {
		return "", err
	}
	entries := g.Weight.Floats()
	if r.Status == result.Infeasible {
		return Optimal, checkUnscalable(g, r, entries)
	}
	if !solved(&r.Header) {
		return "", unknownStatus(&r.Header)
	}
	logs, err := floatsOnBoth(g, "logarithm", r.LogRows, r.LogColumns, true)
	if err != nil {
		return "", err
	}
	if err := checkFactors(g, r, logs); err != nil {
		return "", err
	}
	sums := make([]tally, len(logs))
	for e, x := range entries {
		fraction, power := math.Frexp(x)
		scaled := fraction * math.Exp(float64(power)*math.Ln2+(logs[g.Tail[e]]+logs[g.Head[e]]))
		if x > 0 {
			sums[g.Tail[e]].add(scaled)
			sums[g.Head[e]].add(scaled)
		}
	}
	deviation, worst := r.Deviation.Float64(), 0.0
	for v := range sums {
		off, noise := math.Abs(sums[v].sum()-1), min(1e-9, roundoff*(750+math.Abs(logs[v])))
		if worst = max(worst, off); !(off <= deviation+noise) {
			return "", fmt.Errorf("the line %q sums to %v, which is farther from 1 than the deviation %v", g.Names[v], sums[v].sum(), r.Deviation)
		}
	}
	switch {
	case !(deviation >= 0):
		return "", fmt.Errorf("the deviation cannot be %v", r.Deviation)
	case r.Status == result.Optimal && !(deviation <= r.Tolerance):
		return "", fmt.Errorf("the result is called optimal, but its deviation %v is above the tolerance %v", r.Deviation, r.Tolerance)
	case r.Status == result.Approximate || worst > loosest:
		return Feasible, nil
	}
	return Optimal, nil
}

// checkFactors checks the factors against their logarithms. They may be missing only if one is vast.
func checkFactors(g *input.Graph, r *result.Scale, logs []float64) error {
	for _, log := range logs {
		if math.Abs(log) > 700 && r.Rows.Names == nil && r.Columns.Names == nil {
			return nil
		}
	}
	factors, err := floatsOnBoth(g, "factor", r.Rows, r.Columns, true)
	if err != nil {
		return err
	}
	for v, x := range factors {
		if !(math.Abs(math.Log(x)-logs[v]) <= roundoff*(1+math.Abs(logs[v]))) {
			return fmt.Errorf("the factor of %q is %v, but its logarithm is given as %v", g.Names[v], x, logs[v])
		}
	}
	return nil
}

func checkUnscalable(g *input.Graph, r *result.Scale, entries []float64) error {
	side, err := markSides(g, "side", r.Side)
	if err != nil || 2*g.Left != len(g.Names) {
		return err
	}
	if err := checkClosed(g, side, func(e int) bool { return entries[e] > 0 }); err != nil {
		return err
	}
	if len(r.Side.Left) > len(r.Side.Right) {
		return nil
	}
	if len(r.Side.Left) == len(r.Side.Right) && len(r.Entry) == 2 {
		for e, x := range entries {
			if row, column := g.Ends(e); row == r.Entry[0] && column == r.Entry[1] && x > 0 && !side[g.Tail[e]] && side[g.Head[e]] {
				return nil
			}
		}
	}
	return errors.New("the side's rows do not overfill its columns")
}
