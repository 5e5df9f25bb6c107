package flow

// Min-cost flow reaches an engine in four steps. Each arc starts at the flow nearest to zero that
// its bounds allow, and becomes one plain arc for each way that it can move from there. Capacities
// are cut off above what an optimum can need, which makes them all finite. Package scaling deals
// with large numbers. Last, if the answer presses against the cut-off of an unlimited arc, the
// problem is unbounded or its flows do not fit in an int64.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/scaling"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// A shipment is an amount to send on top of a network's supplies.
type shipment struct {
	source, sink int32
	amount       wide.Int
}

type cheapest struct{ flow, potential []int64 }

// blocked and endless are the proofs behind InfeasibleError and UnboundedError.
type (
	blocked struct {
		side      []bool
		imbalance *big.Int
	}
	endless struct {
		walk []int32 // arcs, complemented where the walk runs against them
		flow []int64
	}
)

func (*blocked) Error() string { return "infeasible" }
func (*endless) Error() string { return "unbounded" }

var errFlowOverflow = fmt.Errorf("%w: the flow on an unlimited arc would pass 2^63 − 1; "+
	"divide the capacities and supplies by a common factor", graphkit.ErrOverflow)

func (c *call) minCost(ctx context.Context, net *Network, extra shipment) (cheapest, error) {
	if c.solver.minCost == nil {
		return cheapest{}, c.oracle.errNoMinCost()
	}
	excess, err := net.excessAtRest()
	if err != nil {
		return cheapest{}, err
	}
	if extra.amount.Sign() != 0 {
		excess[extra.source] = excess[extra.source].Add(extra.amount)
		excess[extra.sink] = excess[extra.sink].Sub(extra.amount)
	}
	moves := movesOf(net, excess)
	answer, err := c.solveScaled(ctx, &moves.Problem)
	if err != nil {
		return cheapest{}, err
	}
	if answer.Blocked != nil {
		if net.leaks(answer.Blocked) {
			return cheapest{}, errFlowOverflow
		}
		return cheapest{}, &blocked{side: answer.Blocked}
	}
	flow := moves.apply(answer.Flow)
	if moves.pressed(answer.Potential) {
		cycle, err := c.negativeCycle(ctx, net)
		if err != nil {
			return cheapest{}, err
		}
		return cheapest{}, &endless{cycle, flow}
	}
	potential, err := narrow(answer.Potential)
	return cheapest{flow, potential}, err
}

func (c *call) solveScaled(ctx context.Context, p *scaling.Problem) (*scaling.Answer, error) {
	return scaling.Solve(ctx, p, scaling.Engine{Limits: c.solver.limits,
		Solve: func(ctx context.Context, p *normal.MinCost) (*normal.MinCostAnswer, error) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			answer, ran, err := c.solver.minCost(ctx, p, c.settings)
			c.record(ran)
			return answer, err
		}})
}

// excessAtRest returns what each vertex has left to send when every arc is at rest.
func (net *Network) excessAtRest() ([]wide.Int, error) {
	excess, total := make([]wide.Int, len(net.supply)), wide.Int{}
	for v, s := range net.supply {
		excess[v], total = wide.Of(s), total.Plus(s)
	}
	if total.Sign() != 0 {
		return nil, &blocked{slices.Repeat([]bool{true}, len(excess)), total.Big()}
	}
	for e := range net.lower {
		if x := net.rest(e); x != 0 {
			excess[net.tail[e]] = excess[net.tail[e]].Minus(x)
			excess[net.head[e]] = excess[net.head[e]].Plus(x)
		}
	}
	return excess, nil
}

// leaks reports whether an unlimited flow can leave the marked set.
func (net *Network) leaks(side []bool) bool {
	for e, u := range net.tail {
		if v := net.head[e]; side[u] && !side[v] && net.endless(int32(e)) || side[v] && !side[u] && net.endless(^int32(e)) {
			return true
		}
	}
	return false
}

// negativeCycle finds a negative cycle of unlimited arcs, in their cheapest unit circulation.
func (c *call) negativeCycle(ctx context.Context, net *Network) ([]int32, error) {
	n := net.NumVertices()
	unit, origin := &scaling.Problem{Supply: make([]wide.Int, n)}, []int32(nil)
	for e, cost := range net.cost {
		for _, e := range [2]int32{int32(e), ^int32(e)} {
			switch from, to := net.ends(e); {
			case !net.endless(e):
			case from != to:
				origin, unit.Tail, unit.Head = append(origin, e), append(unit.Tail, from), append(unit.Head, to)
				unit.Capacity, unit.Cost = append(unit.Capacity, 1), append(unit.Cost, cost)
			case cost < 0:
				return []int32{e}, nil
			}
			cost = -cost
		}
	}
	answer, err := c.solveScaled(ctx, unit)
	if err != nil {
		return nil, err
	}
	var used, tail, head []int32
	for i, amount := range answer.Flow {
		if amount > 0 {
			used, tail, head = append(used, int32(i)), append(tail, unit.Tail[i]), append(head, unit.Head[i])
		}
	}
	for cycle := range flat.Cycles(n, tail, head) {
		var cost wide.Int
		for j, i := range cycle {
			cycle[j], cost = origin[used[i]], cost.Plus(unit.Cost[used[i]])
		}
		if cost.Sign() < 0 {
			return cycle, nil
		}
	}
	return nil, errFlowOverflow
}

// narrow returns the potentials as int64 values, shifted together if they fit no other way.
func narrow(potential []wide.Int) ([]int64, error) {
	var lowest wide.Int
	for _, x := range potential {
		lowest = wide.Min(lowest, x)
	}
	shift := wide.Max(wide.Int{}, wide.Of(-math.MaxInt64).Sub(lowest))
	narrowed := make([]int64, len(potential))
	for v, x := range potential {
		if x = x.Add(shift); !x.Fits() {
			return nil, fmt.Errorf("%w: the potentials that prove the optimum span more than 64 bits; "+
				"divide the costs by a common factor", graphkit.ErrOverflow)
		}
		narrowed[v] = x.Int64()
	}
	return narrowed, nil
}
