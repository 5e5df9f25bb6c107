package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// Transport checks that a plan moves the masses, and that its potentials prove its gap.
func Transport(_ context.Context, g *input.Graph, r *result.Transport, _ bool) (Proof, error) {
	g = g.RowsAndColumns()
	mass, err := floatsOnBoth(g, "mass", asFloats(r.From), asFloats(r.To), false)
	if err != nil {
		return "", err
	}
	if r.Entropy < 0 || slices.ContainsFunc(mass, func(x float64) bool { return x < 0 }) {
		return "", errors.New("a mass or the entropy weight is negative")
	}
	cost := g.Weight.Floats()
	if slices.Contains(cost, math.Inf(-1)) {
		return "", errors.New("a cost is -inf")
	}
	held, balanced := balanceMasses(mass, g.Left)
	if r.Status == result.Infeasible {
		return Optimal, checkOverfull(g, r.Side, mass, cost, balanced)
	}
	if !solved(&r.Header) {
		return "", unknownStatus(&r.Header)
	}
	if !balanced {
		return "", errors.New("the totals of the masses differ, so there is no plan")
	}

	var value, objective, bound tally
	moved, used := make([]tally, len(mass)), make([]bool, len(cost))
	for _, s := range r.Plan {
		if s.Edge < 0 || s.Edge >= len(cost) || used[s.Edge] {
			return "", fmt.Errorf("the plan lists edge %d, which is not in the file or is listed twice", s.Edge)
		}
		if from, to := g.Ends(s.Edge); from != s.Source || to != s.Target || !(s.Weight > 0) {
			return "", fmt.Errorf("edge %d does not carry %v from %q to %q", s.Edge, s.Weight, s.Source, s.Target)
		}
		used[s.Edge] = true
		moved[g.Tail[s.Edge]].add(s.Weight)
		moved[g.Head[s.Edge]].add(s.Weight)
		value.add(s.Weight * cost[s.Edge])
		objective.add(s.Weight * (cost[s.Edge] + r.Entropy*math.Log(s.Weight)))
	}
	potential, err := floatsOnBoth(g, "potential", r.Potential.Left, r.Potential.Right, true)
	if err != nil {
		return "", err
	}
	for v, x := range mass {
		sent := moved[v].sum()
		if !(math.Abs(sent-x) <= leakage*held) {
			return "", fmt.Errorf("the plan moves %v at %q, whose mass is %v", sent, g.Names[v], x)
		}
		// The bound is for the masses that the plan moves, which differ from the given by rounding.
		if v < g.Left {
			sent = -sent
		}
		bound.add(sent * potential[v])
	}
	for e, c := range cost {
		from, to := potential[g.Tail[e]], potential[g.Head[e]]
		reduced := c + (from - to) + 0x1p-50*(math.Abs(c)+math.Abs(from)+math.Abs(to))
		if r.Entropy > 0 {
			bound.add(-r.Entropy * math.Exp(-reduced/r.Entropy-1))
		} else if reduced < 0 {
			bound.add(reduced * min(mass[g.Tail[e]], mass[g.Head[e]]))
		}
	}
	if err := checkValue(r.Value, value); err != nil {
		return "", err
	}
	proof, err := checkGap(&r.Header, r.Bounded, objective, bound)
	if err == nil && objective.size == 0 && roundoff*bound.size > loosest*held*leastGain(cost, r.Entropy) {
		return Feasible, nil // the objective gives the duals' rounding errors no scale, and they may hide a gain
	}
	return proof, err
}

// leastGain returns the size of the smallest term that could take the objective below 0, for one
// unit of mass. It is infinite if there is none.
func leastGain(cost []float64, entropy float64) float64 {
	least := math.Inf(1)
	if entropy > 0 {
		least = entropy
	}
	for _, c := range cost {
		if c < 0 {
			least = min(least, -c)
		}
	}
	return least
}

// balanceMasses scales the targets' masses to the sources' total, if rounding explains the difference.
func balanceMasses(mass []float64, sources int) (held float64, balanced bool) {
	var from, to tally
	whole := true
	for v, x := range mass {
		if whole = whole && x == math.Round(x); v < sources {
			from.add(x)
		} else {
			to.add(x)
		}
	}
	held, needed := from.sum(), to.sum()
	if math.Abs(held-needed) <= 0x1p-51*held {
		return held, true
	}
	if whole && held < 1<<53 || !(math.Abs(held-needed) <= 1.0001e-4*max(held, needed)) {
		return held, false
	}
	for v := sources; v < len(mass); v++ {
		mass[v] *= held / needed
	}
	return held, true
}

// checkOverfull checks that some sources hold more than the targets that they reach.
func checkOverfull(g *input.Graph, names result.Sides[[]string], mass, cost []float64, balanced bool) error {
	side, err := markSides(g, "side", names)
	if err != nil || !balanced {
		return err
	}
	var surplus tally
	for v, x := range mass {
		if side[v] && v < g.Left {
			surplus.add(x)
		} else if side[v] {
			surplus.add(-x)
		}
	}
	if !(surplus.sum() > roundoff*surplus.size) {
		return errors.New("the side's targets can take all that its sources hold")
	}
	return checkClosed(g, side, func(e int) bool { return isFinite(cost[e]) })
}
