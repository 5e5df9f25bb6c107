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
// [flow.AlmostLinear] that flow is what is solved for, as in the paper's thm:isotonic.
package isotonic

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/flat"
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

type problem struct {
	*flat.Graph
	out         flat.Incidence
	sorted      []int32 // the vertices, each before its successors
	y, weight   []float64
	least, most float64 // of the values that have a weight
	p           float64
}

func newProblem[K comparable, W graphkit.Weight](order *graphkit.Graph[K, W], values, weights map[K]float64, p float64) (*problem, error) {
	shape, err := flat.Shape(order)
	switch {
	case err != nil:
		return nil, err
	case !(p >= 1):
		return nil, fmt.Errorf("%w: the exponent is %v, and must be at least 1", graphkit.ErrInvalid, p)
	case !shape.Directed && len(shape.Tail) > 0:
		return nil, fmt.Errorf("%w: an order is a directed graph, and this one is undirected", graphkit.ErrInvalid)
	}
	pr := &problem{Graph: shape, out: flat.Outgoing(shape.Vertices, shape.Tail, shape.Head), p: p, least: math.Inf(1), most: math.Inf(-1)}
	if cycle := pr.sort(); cycle != nil {
		proof := &CycleError[K]{}
		for _, e := range cycle {
			proof.Vertices, proof.Edges = append(proof.Vertices, order.Key(int(pr.Tail[e]))), append(proof.Edges, int(e))
		}
		return nil, proof
	}
	if pr.y, err = keyed.Column(order, values, "value"); err != nil {
		return nil, err
	}
	if pr.weight, err = keyed.Column(order, weights, "weight"); err != nil {
		return nil, err
	}
	for v, key := range order.Vertices() {
		if _, given := weights[key]; !given {
			pr.weight[v] = 1
		}
		if pr.weight[v] < 0 {
			return nil, fmt.Errorf("%w: %v has the negative weight %v", graphkit.ErrInvalid, key, pr.weight[v])
		}
		if pr.weight[v] == 0 {
			continue
		}
		if len(values) < pr.Vertices {
			if _, given := values[key]; !given {
				return nil, fmt.Errorf("%w: %v has no value; give it one, or the weight 0", graphkit.ErrInvalid, key)
			}
		}
		pr.least, pr.most = min(pr.least, pr.y[v]), max(pr.most, pr.y[v])
	}
	if pr.least > pr.most {
		pr.least, pr.most = 0, 0
	}
	if math.IsInf(pr.most-pr.least, 1) {
		return nil, fmt.Errorf("%w: the range of the values is beyond a float64; rescale them", graphkit.ErrOverflow)
	}
	for v, y := range pr.y {
		pr.y[v] = pr.clamp(y) // moves only those of no weight
	}
	return pr, nil
}

func (pr *problem) clamp(x float64) float64 { return max(pr.least, min(pr.most, x)) }

// sort sets sorted, or returns the edges of a cycle.
func (pr *problem) sort() (cycle []int32) {
	waiting := make([]int32, pr.Vertices)
	for _, v := range pr.Head {
		waiting[v]++
	}
	pr.sorted = make([]int32, 0, pr.Vertices)
	for v, count := range waiting {
		if count == 0 {
			pr.sorted = append(pr.sorted, int32(v))
		}
	}
	for i := 0; i < len(pr.sorted); i++ {
		for _, v := range pr.successors(pr.sorted[i]) {
			if waiting[v]--; waiting[v] == 0 {
				pr.sorted = append(pr.sorted, v)
			}
		}
	}
	if len(pr.sorted) == pr.Vertices {
		return nil
	}
	// Every vertex that is left has an edge from another, so walking back must come round.
	back, v := make([]int32, pr.Vertices), int32(0)
	for e, u := range pr.Tail {
		if waiting[u] > 0 {
			back[pr.Head[e]], v = int32(e), u
		}
	}
	for range pr.Vertices {
		v = pr.Tail[back[v]]
	}
	for u := v; len(cycle) == 0 || u != v; u = pr.Tail[back[u]] {
		cycle = append(cycle, back[u])
	}
	slices.Reverse(cycle)
	first := slices.Index(cycle, slices.Min(cycle))
	return slices.Concat(cycle[first:], cycle[:first])
}

func (pr *problem) successors(v int32) []int32 { return pr.out.To[pr.out.Start[v]:pr.out.Start[v+1]] }

// lift raises each entry to the greatest among its predecessors.
func (pr *problem) lift(x []float64) []float64 {
	for _, u := range pr.sorted {
		for _, v := range pr.successors(u) {
			x[v] = max(x[v], x[u])
		}
	}
	return x
}

// An answer is a fit, a flow, and what they prove.
type answer struct {
	fit, flow  []float64
	value, gap float64
}

func (a *answer) within(tolerance float64) bool { return a.gap <= tolerance*a.value }

// measure finds the value and the duality gap for a finite p.
func (pr *problem) measure(fit, flow []float64) *answer {
	a, outflow := &answer{fit: fit, flow: flow}, make([]float64, pr.Vertices)
	for e, f := range flow {
		outflow[pr.Tail[e]] += f
		outflow[pr.Head[e]] -= f
		a.gap += f * (fit[pr.Head[e]] - fit[pr.Tail[e]])
	}
	for v, d := range outflow {
		w, miss := pr.weight[v], fit[v]-pr.y[v]
		best := 0.0 // the miss that minimises loss + d·miss
		if pr.p > 1 && w > 0 {
			best = math.Copysign(math.Pow(math.Abs(d)/(pr.p*w), 1/(pr.p-1)), -d)
		} else if math.Abs(d) > w {
			best = math.Copysign(math.Inf(1), -d)
		}
		best = max(pr.least-pr.y[v], min(pr.most-pr.y[v], best))
		loss := pr.loss(w, miss)
		a.value += loss
		a.gap += max(0, loss-pr.loss(w, best)+d*(miss-best))
	}
	if a.value == 0 {
		clear(flow)
		a.gap = 0
	}
	return a
}

func (pr *problem) loss(weight, miss float64) float64 {
	switch {
	case weight == 0:
		return 0
	case pr.p == 2:
		return weight * miss * miss
	}
	return weight * math.Pow(math.Abs(miss), pr.p)
}

// worstError returns the greatest weight·|fit − value|.
func (pr *problem) worstError(fit []float64) (worst float64) {
	for v, x := range fit {
		worst = max(worst, pr.weight[v]*math.Abs(x-pr.y[v]))
	}
	return worst
}
