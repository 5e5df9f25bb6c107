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

// Diffuse checks that no vertex keeps more than its degree, that the heights prove the gap, and that
// the side is the best of the sets made of the seeds and all above some height, with the edges and
// conductance that are claimed.
func Diffuse(_ context.Context, g *input.Graph, r *result.Diffuse, _ bool) (Proof, error) {
	p, err := exponent(r.P, false)
	if err != nil {
		return "", err
	}
	mass, err := floatsOn(g, graphio.LeftSide, "mass", r.Mass, false)
	if err != nil {
		return "", err
	}
	if len(r.Mass.Values) == 0 || slices.Min(r.Mass.Values) < 0 || slices.Max(r.Mass.Values) == 0 {
		return "", errors.New("the seeds must have some mass, and none that is negative")
	}
	weight, degree := slices.Repeat([]float64{1}, len(g.Tail)), make([]float64, len(g.Names))
	if r.Weighted {
		if err := cmp.Or(g.Weight.CheckNonNegative("weight"), g.Weight.CheckFinite("weight")); err != nil {
			return "", err
		}
		weight = g.Weight.Floats()
	}
	for e, u := range g.Tail {
		if v := g.Head[e]; u != v {
			degree[u], degree[v] = degree[u]+weight[e], degree[v]+weight[e]
		}
	}
	side, err := g.Set(r.Side)
	if err != nil {
		return "", fmt.Errorf("side: %w", err)
	}
	var total, surplus tally
	for v, x := range mass {
		if total.add(x); side[v] {
			surplus.add(x - degree[v])
		}
	}
	if r.Status == result.Infeasible {
		if !(surplus.sum() > roundoff*total.size) {
			return "", errors.New("the side can hold its mass")
		}
		return Optimal, checkClosed(g, side, func(e int) bool { return weight[e] > 0 })
	}
	if !solved(&r.Header) {
		return "", unknownStatus(&r.Header)
	}

	out, err := outflows(g, r.Flow)
	if err != nil {
		return "", err
	}
	height, err := floatsOn(g, graphio.LeftSide, "height", r.Height, false)
	if err != nil {
		return "", err
	}
	var objective, bound tally
	for v, x := range mass {
		if !(x-out[v] <= degree[v]+leakage*total.size) {
			return "", fmt.Errorf("%q keeps %v, more than its degree %v", g.Names[v], x-out[v], degree[v])
		}
		if height[v] < 0 {
			return "", fmt.Errorf("the height of %q is negative", g.Names[v])
		}
		bound.add(x * height[v])
		bound.add(-degree[v] * height[v])
	}
	for e, w := range weight {
		if w == 0 && r.Flow[e] != 0 {
			return "", fmt.Errorf("edge %d has no weight, but carries %v", e, r.Flow[e])
		}
		if w > 0 {
			objective.add(w * math.Pow(math.Abs(r.Flow[e])/w, p))
			subtractConjugate(&bound, height[g.Tail[e]], height[g.Head[e]], math.Pow(w, 1-p), p, g.Directed)
		}
	}
	if err := checkValue(r.Value, objective); err != nil {
		return "", err
	}
	if err := checkSweep(g, r, side, mass, height); err != nil {
		return "", err
	}
	if err := checkConductance(g, r, side, weight, degree); err != nil {
		return "", err
	}
	if best := bestSweep(g, mass, height, weight, degree); best < r.Conductance.Float64()-1e-9 {
		return "", fmt.Errorf("the side has the conductance %v, but another sweep cut has %v", r.Conductance, best)
	}
	return checkGap(&r.Header, r.Bounded, objective, bound)
}

func checkSweep(g *input.Graph, r *result.Diffuse, side []bool, mass, height []float64) error {
	lowestIn, highestOut := math.Inf(1), 0.0
	for v, in := range side {
		switch {
		case mass[v] > 0 && !in:
			return fmt.Errorf("the side lacks the seed %q", g.Names[v])
		case !in:
			highestOut = max(highestOut, height[v])
		case mass[v] == 0:
			lowestIn = min(lowestIn, height[v])
		}
	}
	if lowestIn <= highestOut {
		return errors.New("the side is not the seeds and the vertices above some height")
	}
	leaving := []int{}
	for e, u := range g.Tail {
		if side[u] != side[g.Head[e]] && (side[u] || !g.Directed) {
			leaving = append(leaving, e)
		}
	}
	if !slices.Equal(leaving, r.Edges) {
		return fmt.Errorf("the edges are not the %d that leave the side", len(leaving))
	}
	return nil
}

func checkConductance(g *input.Graph, r *result.Diffuse, side []bool, weight, degree []float64) error {
	var cut, inside, outside float64
	for _, e := range r.Edges {
		cut += weight[e]
	}
	for v := range g.Names {
		if side[v] {
			inside += degree[v]
		} else {
			outside += degree[v]
		}
	}
	if conductance := conductanceOf(cut, inside, outside); !(math.Abs(r.Conductance.Float64()-conductance) <= 1e-9) {
		return fmt.Errorf("the conductance is given as %v, but is %v", r.Conductance, conductance)
	}
	return nil
}

func conductanceOf(cut, inside, outside float64) float64 {
	if min(inside, outside) > 1e-12*(inside+outside) {
		return cut / min(inside, outside)
	}
	return 1
}

// bestSweep returns the least conductance of the seeds and all vertices above some height. Heights
// that differ by less than a few parts in a million are not parted.
func bestSweep(g *input.Graph, mass, height, weight, degree []float64) float64 {
	const distinct = 1 - 2e-6
	var raised []int
	for v, x := range mass {
		if x == 0 && height[v] > 0 {
			raised = append(raised, v)
		}
	}
	slices.SortFunc(raised, func(u, v int) int { return cmp.Compare(height[v], height[u]) })
	// Set 0 is the seeds, and each further set has one more of the raised vertices.
	never := len(raised) + 1
	joins := make([]int, len(mass))
	for v, x := range mass {
		if x == 0 {
			joins[v] = never
		}
	}
	for i, v := range raised {
		joins[v] = i + 1
	}
	cutChanges, outside := make([][]float64, never+1), make([]float64, never+1)
	for e, w := range weight {
		from, to := joins[g.Tail[e]], joins[g.Head[e]]
		if !g.Directed && from > to {
			from, to = to, from
		}
		if from < to {
			cutChanges[from], cutChanges[to] = append(cutChanges[from], w), append(cutChanges[to], -w)
		}
	}
	added := make([]float64, never+1)
	for v, set := range joins {
		added[set] += degree[v]
	}
	for set := never; set > 0; set-- {
		outside[set-1] = outside[set] + added[set]
	}
	var cut tally
	inside, best := 0.0, math.Inf(1)
	for set := range never {
		for _, change := range cutChanges[set] {
			cut.add(change)
		}
		if inside += added[set]; set == 0 || set == len(raised) || height[raised[set]] < distinct*height[raised[set-1]] {
			best = min(best, conductanceOf(cut.sum(), inside, outside[set]))
		}
	}
	return best
}
