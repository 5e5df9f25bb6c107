// Package isotonic fits values that must not fall along the edges of a directed acyclic graph.
//
// Measurements often break an order that is known to hold: a higher dose does not cure less, and a
// larger flat does not cost less. [Fit] returns the nearest values that respect the order.
//
//	order := graphkit.NewDirected[string, int64]()
//	order.AddEdge("10 mg", "20 mg", 1)
//	order.AddEdge("20 mg", "40 mg", 1)
//	cured := map[string]float64{"10 mg": 0.3, "20 mg": 0.5, "40 mg": 0.4}
//	regression, err := isotonic.Fit(ctx, order, cured, nil, 2)
//
// With p = 2, vertices that break the order are pooled at their weighted mean. With p = 1 they are
// pooled at a median, which outliers do not move. With p = +Inf the worst error is least.
//
// The proof of a fit is a flow along the edges, the dual of the problem. Under
// [flow.AlmostLinear] that flow is what is solved for, as in Chen et al. (2022).
package isotonic

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/floating"
	"github.com/graphkit/graphkit/internal/keyed"
)

// A Regression is a fit that never falls along an edge, with a bound on its distance from the best.
type Regression[K comparable] struct {
	Fit map[K]float64
	// Value is Σ weight·|fit − value|^p, or for p = +Inf the greatest weight·|fit − value|.
	Value float64
	Gap   float64 // no fit does better than Value − Gap
	// Flow, by edge, proves the gap. Let d be what flows out of a vertex less what flows in. No fit
	// does better than the sum over the vertices of the least weight·|x − value|^p + d·x, for x
	// within the range of the values. For p = +Inf the bound is Σ d·value / Σ |d|/weight.
	Flow    []float64
	Engines []string
}

// A CycleError says that the graph is no order.
type CycleError[K comparable] struct {
	Vertices []K
	Edges    []int // Edges[i] leads from Vertices[i] to the next vertex, and the last one to the first
}

func (e *CycleError[K]) Error() string {
	const shown = 20
	var walk strings.Builder
	for i, key := range e.Vertices {
		if i == shown {
			fmt.Fprintf(&walk, "(%d more) -> ", len(e.Vertices)-shown)
			break
		}
		fmt.Fprintf(&walk, "%v -> ", key)
	}
	if len(e.Vertices) > 0 {
		fmt.Fprint(&walk, e.Vertices[0])
	}
	return fmt.Sprintf("the order has a cycle: %s; remove one of its edges, or merge its vertices", &walk)
}

// Unwrap returns [graphkit.ErrInvalid].
func (e *CycleError[K]) Unwrap() error { return graphkit.ErrInvalid }

// Fit returns the values nearest to the given ones, in the weighted p-norm, that do not fall along
// any edge of order. The exponent p runs from 1 to +Inf. The weights of the edges are ignored.
//
// A vertex that is not in weights has the weight 1. Every vertex needs a value, unless its weight is
// 0. For p = 1 and +Inf, and at a weight of 0, the best fit may not be unique.
//
// If the order has a cycle, the error is a [*CycleError]. If the gap is above [flow.WithTolerance]
// times the value, it is a [*convex.ToleranceError], and the regression is returned too.
//
// Under [flow.Auto], a chain takes O(n) time at p = 2 ("pav"). Any other order is split again and
// again by minimum cuts ("partition"), typically O(log n) deep. At p = +Inf a few passes of O(m) time
// do ("envelope"); there a named engine solves one min-cost flow for each pass.
func Fit[K comparable, W graphkit.Weight](ctx context.Context, order *graphkit.Graph[K, W], values, weights map[K]float64, p float64, opts ...flow.Option) (*Regression[K], error) {
	oracle := flow.NewOracle(opts...)
	if err := floating.CheckTolerance(oracle.Tolerance()); err != nil {
		return nil, err
	}
	pr, err := newProblem(order, values, weights, p)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var best *answer
	switch {
	case math.IsInf(p, 1):
		best, err = pr.minimax(ctx, oracle)
	case oracle.Auto():
		best, err = pr.direct(ctx, oracle)
	default:
		best, err = pr.byDual(ctx, oracle, opts)
	}
	if err != nil {
		return nil, err
	}
	if !(best.value+best.gap <= math.MaxFloat64) || best.value < 1e-280 && pr.worstError(best.fit) > 1e-100 {
		return nil, fmt.Errorf("%w: at p = %v the error of the fit is outside the range of a float64; rescale the values, or use p = inf", graphkit.ErrOverflow, p)
	}
	keys, _, _, _ := order.Arrays()
	regression := &Regression[K]{keyed.Map(keys, best.fit), best.value, best.gap, best.flow, oracle.Engines()}
	if !best.within(oracle.Tolerance()) {
		return regression, &convex.ToleranceError{Tolerance: oracle.Tolerance(), Reached: best.gap / best.value}
	}
	return regression, nil
}
