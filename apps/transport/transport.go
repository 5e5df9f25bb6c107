// Package transport moves one distribution of mass onto another at the least cost.
//
// The costs are a graph or a gonum matrix. An edge is a route from a source to a target, and its
// weight is the cost of a unit. Sources and targets are separate, even where they share a key.
//
//	costs := graphkit.NewDirected[string, float64]()
//	costs.AddEdge("mill", "bakery", 2.5)
//	...
//	result, err := transport.Exact(ctx, costs, stock, orders)
//
// [Exact] and [ExactMatrix] solve a min-cost flow; the value is the earth mover's distance.
// [Entropic] and [EntropicMatrix] add weight·mass·log(mass) to the cost of each route, which spreads
// the plan and makes it a smooth function of the input. They work in logarithms, so the weight may
// be as small as one likes.
//
// # Masses
//
// The two totals must agree. If the masses are not all whole numbers, the totals may differ by one
// part in 10,000, as those of rounded shares do; the targets' masses are then scaled to the
// sources' total.
package transport

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/floating"
	"github.com/graphkit/graphkit/internal/keyed"
)

// A Shipment is the mass that takes one route.
type Shipment[K comparable] struct {
	From, To K
	Edge     int // the route's number in a graph; in a matrix, From·columns + To
	Mass     float64
}

// A Result is a plan with its proof. For a matrix, K is the number of a row or column, from 0.
type Result[K comparable] struct {
	Value float64       // Σ cost·mass, without the entropy term
	Plan  []Shipment[K] // the routes that carry mass, in their order
	// A route's reduced cost is cost + FromPotential − ToPotential. In an exact plan that is never
	// negative, and zero where mass goes. In an entropic plan, mass = exp(−reduced cost/weight − 1).
	FromPotential, ToPotential map[K]float64
	// Gap bounds how far the plan's cost, with the entropy term, lies above the least.
	Gap float64
	// Rescale is the factor on the targets' masses that made the totals agree, usually 1.
	Rescale float64
	Engines []string
}

// Graph returns the plan as a directed graph whose weights are masses.
func (r *Result[K]) Graph() *graphkit.Graph[K, float64] {
	g := graphkit.NewDirected[K, float64]()
	for _, s := range r.Plan {
		g.AddEdge(s.From, s.To, s.Mass)
	}
	return g
}

// An InfeasibleError proves that there is no plan.
type InfeasibleError[K comparable] struct {
	// Every route from these sources leads to one of these targets. If the totals differ, they are
	// all sources and all targets.
	From, To []K
	Excess   float64 // the mass of From less that of To
	Engines  []string
}

func (e *InfeasibleError[K]) Error() string {
	if e.Excess < 0 {
		return fmt.Sprintf("no plan: the targets need %.6g more than the sources hold", -e.Excess)
	}
	return fmt.Sprintf("no plan: %d of the sources hold %.6g more than all the targets that they reach can take", len(e.From), e.Excess)
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError[K]) Unwrap() error { return graphkit.ErrInfeasible }

// Exact returns the cheapest plan that moves the masses `from` onto the masses `to`. A vertex that
// is not in a map has no mass. Each edge runs from its source to its target, as it was added, and an
// infinite cost closes it. If there is no plan, the error is an [*InfeasibleError].
//
// Costs and masses that are decimals of up to about 14 digits are solved exactly. Others are rounded
// to about 15 digits of the largest, and Gap bounds the effect of that on the costs. If it is above
// [flow.WithTolerance], the error is a [*convex.ToleranceError], and the result is returned too.
//
// It takes one min-cost flow. Where every route is open, [flow.Auto] solves a few small ones in its
// place, on the routes that the last potentials make cheap ("pricing").
func Exact[K comparable, W graphkit.Weight](ctx context.Context, costs *graphkit.Graph[K, W], from, to map[K]float64, opts ...flow.Option) (*Result[K], error) {
	l, err := fromGraph(costs, from, to)
	if err != nil {
		return nil, err
	}
	return l.solve(ctx, 0, opts)
}

// ExactMatrix is [Exact] for a matrix with a row for each source and a column for each target.
func ExactMatrix(ctx context.Context, costs mat.Matrix, from, to []float64, opts ...flow.Option) (*Result[int], error) {
	l, err := fromMatrix(costs, from, to)
	if err != nil {
		return nil, err
	}
	return l.solve(ctx, 0, opts)
}

// Entropic is [Exact] for the cost Σ cost·mass + weight·mass·log(mass), with a weight above 0.
// It takes one convex flow, which only [flow.Auto] and [flow.AlmostLinear] can solve.
func Entropic[K comparable, W graphkit.Weight](ctx context.Context, costs *graphkit.Graph[K, W], from, to map[K]float64, weight float64, opts ...flow.Option) (*Result[K], error) {
	if err := checkWeight(weight); err != nil {
		return nil, err
	}
	l, err := fromGraph(costs, from, to)
	if err != nil {
		return nil, err
	}
	return l.solve(ctx, weight, opts)
}

// EntropicMatrix is [Entropic] for a matrix, as in [ExactMatrix].
func EntropicMatrix(ctx context.Context, costs mat.Matrix, from, to []float64, weight float64, opts ...flow.Option) (*Result[int], error) {
	if err := checkWeight(weight); err != nil {
		return nil, err
	}
	l, err := fromMatrix(costs, from, to)
	if err != nil {
		return nil, err
	}
	return l.solve(ctx, weight, opts)
}

func checkWeight(weight float64) error {
	if !(weight > 0) || !floating.Finite(weight) {
		return fmt.Errorf("%w: the entropy weight is %v, and must be finite and above 0", graphkit.ErrInvalid, weight)
	}
	return nil
}

// A plan is a result in terms of a problem's own numbers.
type plan struct {
	routes      []route
	mass        []float64
	potential   []float64 // the sources', then the targets'
	value       float64
	gap         float64
	relativeGap float64
}

// blocked marks sources and targets, as in InfeasibleError.
type blocked []bool

func (blocked) Error() string { return "no plan" }

func (l *labelled[K]) solve(ctx context.Context, entropy float64, opts []flow.Option) (*Result[K], error) {
	oracle := flow.NewOracle(opts...)
	if err := floating.CheckTolerance(oracle.Tolerance()); err != nil {
		return nil, err
	}
	var p *plan
	rescale, err := l.balance()
	switch {
	case err != nil:
	case entropy > 0:
		p, err = l.entropic(ctx, entropy, oracle, opts)
	default:
		p, err = l.exact(ctx, oracle)
	}
	if err != nil {
		return nil, l.explain(err, oracle)
	}
	if !floating.Finite(p.value) {
		return nil, fmt.Errorf("%w: the cost of the plan is beyond a float64; rescale the costs or the masses", graphkit.ErrOverflow)
	}
	r := &Result[K]{Value: p.value, Plan: l.shipments(p), Gap: p.gap, Rescale: rescale, Engines: oracle.Engines(),
		FromPotential: keyed.Map(l.keys[:l.sources], p.potential), ToPotential: keyed.Map(l.keys[l.sources:], p.potential[l.sources:])}
	if !(p.relativeGap <= oracle.Tolerance()) {
		return r, &convex.ToleranceError{Tolerance: oracle.Tolerance(), Reached: p.relativeGap}
	}
	return r, nil
}
