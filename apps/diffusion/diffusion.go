// Package diffusion spreads mass from seed vertices, and finds the cluster round them.
//
// Each vertex can keep as much mass as its degree, and passes the rest on. [Spread] finds the flow
// that does so at the least Σ |flow|^p. Mass crosses a bottleneck only at a high price, so the
// heights that drive the flow drop sharply there, and a sweep over them finds the cut.
//
//	result, err := diffusion.Spread(ctx, g, map[string]float64{"ada": 60}, diffusion.Params{})
//	cluster := result.Side
//
// Give two or three times the volume (the sum of the degrees) that the cluster is thought to have.
// A larger p, such as 4, makes bottlenecks count for more. Flow problems are solved only on the
// part of the graph that the mass comes near.
package diffusion

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/keyed"
)

// Params are the variants of a diffusion. The zero value is the usual one.
type Params struct {
	P float64 // the exponent, finite and at least 1; zero stands for 2
	// Weighted makes an edge of weight w count as w parallel edges: it adds w to its ends' degrees
	// and to a cut, and costs w·|flow/w|^P. Otherwise weights are ignored.
	Weighted bool
}

// A Result is a diffusion with its proof, and the cluster that it finds.
type Result[K comparable] struct {
	Value float64   // the cost of Flow
	Flow  []float64 // by edge; negative against the written order of an undirected edge
	// Height holds the vertices that are full and press mass outwards; every other has the height 0.
	// At the optimum an edge's drop in height is the slope of its cost.
	Height map[K]float64
	Gap    float64 // no flow costs less than Value − Gap, as the heights prove

	// Side is the sweep cut: of the sets made of the seeds and all vertices above some height, the
	// one of least conductance. It is in the graph's order.
	Side  []K
	Edges []int // those that leave Side
	// Conductance is the weight of Edges over the volume of Side or of the rest, whichever is less.
	// It is 1 if that volume is 0.
	Conductance float64
	Engines     []string
}

// Spread diffuses the mass that starts at each seed. In a directed graph it follows the edges, and a
// degree counts edges in and out. Self loops count for nothing.
//
// If there is more mass than the vertices that it can reach will hold, the error is a
// [*convex.InfeasibleError] of K. With a [*convex.ToleranceError], the result is returned too.
//
// After O(m) time to index the graph, it solves a few convex flows on a region that doubles until
// the mass stays inside it. Only [flow.Auto] and [flow.AlmostLinear] can solve those.
func Spread[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], seeds map[K]float64, params Params, opts ...flow.Option) (*Result[K], error) {
	pr, err := newProblem(g, seeds, params)
	if err != nil {
		return nil, err
	}
	keys, _, _, _ := g.Arrays()
	oracle := flow.NewOracle(opts...)
	a, err := pr.solve(ctx, oracle, opts)
	if proof, ok := errors.AsType[*convex.InfeasibleError[int]](err); ok {
		return nil, &convex.InfeasibleError[K]{Side: keyed.Pick(keys, proof.Side), Excess: proof.Excess, Engines: oracle.Engines()}
	}
	if err != nil {
		return nil, err
	}
	r := &Result[K]{Value: a.value, Flow: a.flow, Gap: a.gap, Height: map[K]float64{}, Edges: []int{}, Engines: oracle.Engines()}
	for v, height := range a.height {
		if height > 0 {
			r.Height[keys[v]] = height
		}
	}
	var side []bool
	side, r.Conductance = pr.sweep(a.height)
	r.Side = flat.Keys(g, side)
	for e, u := range pr.Tail {
		if side[u] != side[pr.Head[e]] && (side[u] || !pr.Directed) {
			r.Edges = append(r.Edges, e)
		}
	}
	if !(a.gap <= oracle.Tolerance()*a.value) {
		return r, &convex.ToleranceError{Tolerance: oracle.Tolerance(), Reached: a.gap / a.value}
	}
	return r, nil
}

type problem struct {
	*flat.Graph
	edges        flat.Incidence
	weight       []float64 // by edge; 0 for a self loop
	mass, degree []float64
	total, p     float64
}

func newProblem[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], seeds map[K]float64, params Params) (*problem, error) {
	shape, err := flat.Shape(g)
	if err != nil {
		return nil, err
	}
	pr := &problem{Graph: shape, p: params.P, degree: make([]float64, shape.Vertices)}
	if pr.p == 0 {
		pr.p = 2
	}
	if !(pr.p >= 1) || math.IsInf(pr.p, 1) {
		return nil, fmt.Errorf("%w: the exponent is %v, and must be finite and at least 1", graphkit.ErrInvalid, pr.p)
	}
	if pr.mass, err = keyed.Column(g, seeds, "mass"); err != nil {
		return nil, err
	}
	for v, mass := range pr.mass {
		if pr.total += mass; mass < 0 {
			return nil, fmt.Errorf("%w: %v has the negative mass %v", graphkit.ErrInvalid, g.Key(v), mass)
		}
	}
	if pr.total == 0 || math.IsInf(pr.total, 1) {
		return nil, fmt.Errorf("%w: the seeds' mass is %v in all, and must be finite and above 0", graphkit.ErrInvalid, pr.total)
	}
	if !params.Weighted {
		pr.weight = slices.Repeat([]float64{1}, len(pr.Tail))
	} else if pr.weight, err = keyed.Weights(g); err != nil {
		return nil, err
	}
	for e, u := range pr.Tail {
		if u == pr.Head[e] {
			pr.weight[e] = 0
		}
		pr.degree[u] += pr.weight[e]
		pr.degree[pr.Head[e]] += pr.weight[e]
	}
	pr.edges = flat.BothWays(pr.Vertices, pr.Tail, pr.Head)
	return pr, nil
}

// An answer is a flow and heights on the whole graph, and what they prove.
type answer struct {
	flow, height []float64
	value, gap   float64
}

// solve grows the region wherever mass presses on its rim, until it presses nowhere.
func (pr *problem) solve(ctx context.Context, oracle *flow.Oracle, opts []flow.Option) (*answer, error) {
	rg := newRegion(pr)
	rg.grow(func(v int32) bool { return pr.mass[v] > pr.degree[v] })
	for tolerance, retried := oracle.Tolerance()/4, false; ; {
		solution, err := convex.Solve(ctx, rg.network(), append(slices.Clip(opts), flow.WithTolerance(tolerance))...)
		if proof, ok := errors.AsType[*convex.InfeasibleError[int]](err); ok {
			oracle.Ran(proof.Engines...)
			blocked := make([]bool, len(rg.vertices)+1)
			for _, i := range proof.Side {
				blocked[i] = true
			}
			if rg.grow(func(v int32) bool { return blocked[rg.place[v]] }) {
				continue
			}
			for k, i := range proof.Side {
				proof.Side[k] = int(rg.vertices[i])
			}
			slices.Sort(proof.Side)
			return nil, proof
		}
		_, short := errors.AsType[*convex.ToleranceError](err)
		if err != nil && !short {
			return nil, err
		}
		oracle.Ran(solution.Engines...)
		a := rg.read(solution)
		switch {
		case rg.grow(func(v int32) bool { return a.height[v] > 0 }):
		case short || retried || a.gap <= oracle.Tolerance()*a.value:
			oracle.Count("region_edges", float64(len(rg.used)))
			return a, nil
		default:
			tolerance, retried = tolerance/1e3, true
		}
	}
}
