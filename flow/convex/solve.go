package convex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/floating"
)

// A Solution is a feasible flow, with potentials that bound its distance from the optimum.
type Solution struct {
	Flow  []float64 // by arc; within the bounds, and meeting the supplies up to rounding
	Value float64   // the cost of Flow
	// Potential prices each arc's flow at Potential[From] − Potential[To]. At the optimum, the flow
	// of each arc minimises cost + price·flow within its bounds.
	Potential []float64
	// Gap sums, over the arcs, how far cost + price·flow lies above that minimum. No flow costs
	// less than Value − Gap.
	Gap     float64
	Engines []string // those that ran
}

// A ToleranceError says that the gap could not be brought within the tolerance. The call that
// returns it also returns its best result, whose flow is feasible.
type ToleranceError struct {
	Tolerance float64 // the relative gap that was asked for
	Reached   float64 // the relative gap of the result
}

func (e *ToleranceError) Error() string {
	return fmt.Sprintf("the tolerance %g was not reached: the relative duality gap is %.3g", e.Tolerance, e.Reached)
}

// An InfeasibleError proves that no flow meets the supplies and the bounds. K is int for a
// [Network], and otherwise the type of the graph's keys.
type InfeasibleError[K comparable] struct {
	// Side is a set with more supply than can leave it. If the supplies do not sum to zero, it is
	// every vertex.
	Side []K
	// Excess is the supply that cannot leave Side. It is negative if demands exceed supplies.
	Excess  float64
	Engines []string // those that ran
}

func (e *InfeasibleError[K]) Error() string {
	if e.Excess < 0 {
		return fmt.Sprintf("no feasible flow: the demands exceed the supplies by %.6g", -e.Excess)
	}
	return fmt.Sprintf("no feasible flow: a set of %d vertices has %.6g more supply than can leave it", len(e.Side), e.Excess)
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError[K]) Unwrap() error { return graphkit.ErrInfeasible }

// An UnboundedError proves that the cost has no least value.
type UnboundedError struct {
	// Arcs is a cycle with no limit on its flow, round which each further unit lowers the cost.
	// Arcs[i] leads from Vertices[i] to Vertices[i+1], and the last vertex is the first.
	Arcs, Vertices []int
	Engines        []string // those that ran
}

func (e *UnboundedError) Error() string {
	return fmt.Sprintf("unbounded cost: a cycle of %d unlimited arcs has negative cost", len(e.Arcs))
}

// Unwrap returns [graphkit.ErrUnbounded].
func (e *UnboundedError) Unwrap() error { return graphkit.ErrUnbounded }

// Solve returns the cheapest flow that meets the supplies and the bounds, to within a gap of
// [flow.WithTolerance] times the sum of the magnitudes of the arcs' costs.
//
// If there is no flow, the error is an [*InfeasibleError] of int; a shortfall under 10⁻¹² of the
// total supply counts as rounding. If the cost has no least value, it is an [*UnboundedError].
// With a [*ToleranceError], the solution is returned too.
//
// Only [flow.Auto] and [flow.AlmostLinear] solve convex costs. A round of either takes near-linear
// time. Newton's method needs some tens of rounds and the cycle method some hundreds; neither
// number is guaranteed.
func Solve(ctx context.Context, net *Network, opts ...flow.Option) (*Solution, error) {
	oracle := flow.NewOracle(opts...)
	switch builtin, _ := oracle.Engine().(flow.Builtin); {
	case net == nil:
		return nil, fmt.Errorf("%w: the network is nil", graphkit.ErrInvalid)
	case net.err != nil:
		return nil, net.err
	case builtin != flow.Auto && builtin != flow.AlmostLinear:
		return nil, fmt.Errorf("%w: %s does not solve convex costs; choose from %s, %s",
			flow.ErrUnsupported, oracle.Engine().Name(), flow.Auto, flow.AlmostLinear)
	}
	if err := cmp.Or(floating.CheckTolerance(oracle.Tolerance()), ctx.Err()); err != nil {
		return nil, err
	}
	oracle.Progress(0)
	oracle.Count("convex_calls", 1)
	oracle.Count("convex_arcs", float64(len(net.arcs)))

	rng := rand.New(rand.NewPCG(oracle.Seed(), 2022))
	start, err := findStart(ctx, net, oracle, rng)
	if err != nil {
		return nil, err
	}
	judge, err := newJudge(ctx, start, oracle.Tolerance())
	if err == nil {
		err = improve(ctx, judge, oracle, rng)
	}
	if proof, ok := errors.AsType[*UnboundedError](err); ok {
		proof.Engines = oracle.Engines()
	}
	if err != nil {
		return nil, err
	}
	best := judge.best
	if !floating.Finite(best.Value) {
		return nil, fmt.Errorf("%w: the cost of every flow that was found is %v; rescale the supplies or the weights", graphkit.ErrOverflow, best.Value)
	}
	best.Engines = oracle.Engines()
	if !judge.satisfied() {
		return &best, &ToleranceError{oracle.Tolerance(), judge.relativeGap}
	}
	return &best, nil
}

// improve runs the engine until the judge is satisfied or no more can be gained.
func improve(ctx context.Context, judge *judge, oracle *flow.Oracle, rng *rand.Rand) error {
	if oracle.Auto() {
		if balancer := newBalancer(judge.start); balancer != nil {
			if err := balancer.run(ctx, judge, oracle, rng); err != nil || judge.satisfied() {
				return err
			}
		}
	}
	b, err := newBarrier(judge.start)
	if err != nil {
		return err
	}
	if oracle.Auto() {
		oracle.Ran("newton")
		return b.follow(ctx, newNewton(b, oracle, rng), judge, oracle)
	}
	oracle.Ran(flow.AlmostLinear.Name())
	return b.follow(ctx, newCycleSteps(b, oracle, rng), judge, oracle)
}
