package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/internal/result"
)

// An embedded graph is the witness of an expander, without direction.
type embedded struct {
	mass  []float64
	pairs []weightedPair
}

type weightedPair struct {
	u, v   int32
	weight float64
}

// embed adds a pair for each path of some flows over the edges, and returns their congestion.
func (h *embedded) embed(ctx context.Context, edges []weightedPair, flows []result.WitnessFlow, directed bool) (congestion float64, err error) {
	if directed && len(flows)%2 == 1 {
		return 0, errors.New("the last flow is not undone")
	}
	load, owed := make([]float64, len(edges)), make([]int64, len(h.mass))
	for i, f := range flows {
		surplus, err := surplusOf(len(h.mass), edges, f, directed)
		if err != nil {
			return 0, fmt.Errorf("flow %d: %w", i+1, err)
		}
		if directed && i%2 == 1 && (f.Exponent != flows[i-1].Exponent || !slices.Equal(surplus, owed)) {
			return 0, fmt.Errorf("flow %d does not undo the one before", i+1)
		}
		for v, x := range surplus {
			owed[v] = -x
		}
		if err := h.addPaths(ctx, edges, f, surplus, load); err != nil {
			return 0, err
		}
	}
	for e, edge := range edges {
		congestion = max(congestion, load[e]/edge.weight)
	}
	return congestion, nil
}

// surplusOf returns how much more leaves each vertex than enters it.
func surplusOf(vertices int, edges []weightedPair, f result.WitnessFlow, directed bool) ([]int64, error) {
	const most = 1 << 61
	if len(f.Amounts) != len(edges) || f.Exponent < -400 || f.Exponent > 400 {
		return nil, fmt.Errorf("it has %d amounts for %d edges, and the exponent %d", len(f.Amounts), len(edges), f.Exponent)
	}
	surplus := make([]int64, vertices)
	for e, x := range f.Amounts {
		u, v := edges[e].u, edges[e].v
		surplus[u], surplus[v] = surplus[u]+x, surplus[v]-x
		if directed && x < 0 || min(x, surplus[u], surplus[v]) < -most || max(x, surplus[u], surplus[v]) > most {
			return nil, fmt.Errorf("the amount %d runs against its edge, or is too large", x)
		}
	}
	return surplus, nil
}

// addPaths takes a flow apart by the rule that the format states.
func (h *embedded) addPaths(ctx context.Context, edges []weightedPair, f result.WitnessFlow, surplus []int64, load []float64) error {
	type hop struct{ from, edge int32 }
	left, out := make([]int64, len(edges)), make([][]int32, len(surplus))
	for e, x := range f.Amounts {
		if left[e] = max(x, -x); x > 0 {
			out[edges[e].u] = append(out[edges[e].u], int32(e))
		} else if x < 0 {
			out[edges[e].v] = append(out[edges[e].v], int32(e))
		}
	}
	onPath := make([]bool, len(surplus))
	subtract := func(hops []hop, amount int64) int64 {
		for _, p := range hops {
			amount = min(amount, left[p.edge])
		}
		for _, p := range hops {
			left[p.edge], onPath[p.from] = left[p.edge]-amount, false
		}
		return amount
	}
	var path []hop
	for s := range int32(len(surplus)) {
		for surplus[s] > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			u := s
			for path = path[:0]; surplus[u] >= 0; {
				if onPath[u] {
					i := slices.IndexFunc(path, func(p hop) bool { return p.from == u })
					subtract(path[i:], math.MaxInt64)
					path = path[:i]
				}
				for left[out[u][0]] == 0 { // what enters a vertex with no deficit can leave it
					out[u] = out[u][1:]
				}
				e := out[u][0]
				path, onPath[u] = append(path, hop{u, e}), true
				u = edges[e].u + edges[e].v - u
			}
			units := subtract(path, min(surplus[s], -surplus[u]))
			surplus[s], surplus[u] = surplus[s]-units, surplus[u]+units
			amount := math.Ldexp(float64(units), f.Exponent)
			for _, p := range path {
				load[p.edge] += amount
			}
			h.pairs = append(h.pairs, weightedPair{s, u, amount})
		}
	}
	return nil
}

// gapExceeds reports whether it can prove that the second least λ with L·x = λ·mass·x is above the
// claim. It can if λ is 5% above. A false claim passes with a chance below 10⁻¹⁴.
//
// The test applies a Chebyshev polynomial to four vectors of independent normals, drawn afresh so
// that no result can be fitted to them. Together their components along any one eigenvector are
// longer than `faint`, but for a chance of faint⁴/8. If its eigenvalue were at most the claim, k steps
// would stretch them by cosh(k·θ), less what rounding can take away.
func (h *embedded) gapExceeds(ctx context.Context, claim float64) (bool, error) {
	const faint, leastRatio = 5e-4, 8e-6
	n := len(h.mass)
	degree, terms, top := make([]float64, n), make([]int, n), 0.0
	for _, p := range h.pairs {
		for _, v := range [2]int32{p.u, p.v} {
			degree[v] += p.weight
			terms[v]++
			top = max(top, 2.001*degree[v]/h.mass[v]) // above every eigenvalue
		}
	}
	claim = max(claim, leastRatio*top) // a smaller one would take too long
	low := 1.05 * claim
	if !(low < top) || math.IsInf(top, 1) {
		return false, nil
	}
	middle, radius := (top+low)/2, (top-low)/2
	theta := math.Acosh((middle - claim) / radius)
	rounding := 0x1p-50 * float64(slices.Max(terms)+16) * (1 + middle/radius) / (math.Sinh(theta) * (1 - math.Exp(-theta)))

	x, before, pull := make([][4]float64, n), make([][4]float64, n), make([][4]float64, n)
	for v := range x {
		for i := range 4 {
			x[v][i] = rand.NormFloat64() / math.Sqrt(h.mass[v])
		}
	}
	longest := h.length(x)
	h.centre(x)
	for k := 1.0; k*theta < 40; k++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		clear(pull)
		for _, p := range h.pairs {
			from, to, a, b := &pull[p.u], &pull[p.v], &x[p.u], &x[p.v]
			for i := range 4 {
				d := p.weight * (a[i] - b[i])
				from[i] += d
				to[i] -= d
			}
		}
		for v := range x {
			own, other := min(k, 2)*middle/radius, min(k, 2)/radius/h.mass[v]
			for i := range 4 {
				before[v][i] = own*x[v][i] - other*pull[v][i] - before[v][i]
			}
		}
		x, before = before, x
		h.centre(x)
		length := h.length(x)
		if longest = max(longest, length); length < (faint-rounding*longest)*math.Cosh(k*theta) {
			return true, nil
		}
		if !(rounding*longest < faint) {
			break
		}
	}
	return false, nil
}

// centre takes the constant vector, whose eigenvalue is 0, out of each of four.
func (h *embedded) centre(x [][4]float64) {
	var sum [4]float64
	total := 0.0
	for v, mass := range h.mass {
		total += mass
		for i := range 4 {
			sum[i] += mass * x[v][i]
		}
	}
	for i := range 4 {
		sum[i] /= total
	}
	for v := range x {
		for i := range 4 {
			x[v][i] -= sum[i]
		}
	}
}

func (h *embedded) length(x [][4]float64) float64 {
	square := 0.0
	for v, mass := range h.mass {
		for _, entry := range &x[v] {
			square += mass * entry * entry
		}
	}
	return math.Sqrt(square)
}
