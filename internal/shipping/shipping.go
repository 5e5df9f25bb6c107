// Package shipping sends as much of some supplies to their demands as a network allows.
package shipping

import (
	"context"
	"errors"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

// Most returns the flow by arc and the supply that stays unsent. If there is any, side marks a set
// that it cannot leave. The network has no supplies or costs of its own, and is used up.
func Most(ctx context.Context, oracle *flow.Oracle, net *flow.Network, supply []int64) (sent []int64, unsent int64, side []bool, err error) {
	var held, surplus int64
	for _, x := range supply {
		held, surplus = held+max(0, x), surplus+x
	}
	// A maximum flow that sends everything fills every arc from the source, which leaves an interior
	// point method no interior. The plain question of feasibility is far easier for it. A surplus of
	// less than a unit a vertex, which rounding leaves, comes off the largest supply.
	builtin, _ := oracle.Engine().(flow.Builtin)
	if slight := max(surplus, -surplus); builtin == flow.AlmostLinear && held > 0 && slight <= min(int64(len(supply)), held>>40) {
		largest := slices.Index(supply, slices.Max(supply))
		for v, x := range supply {
			net.SetSupply(v, x)
		}
		net.SetSupply(largest, supply[largest]-surplus)
		solution, err := oracle.MinCost(ctx, net)
		if err == nil {
			return solution.Flow, 0, nil, nil
		}
		if _, infeasible := errors.AsType[*flow.InfeasibleError](err); !infeasible {
			return nil, 0, nil, err
		}
	}
	arcs, source, sink := net.NumArcs(), net.AddVertex(), net.AddVertex()
	for v, x := range supply {
		if net.SetSupply(v, 0); x > 0 {
			net.AddArc(source, v, x, 0)
		} else if x < 0 {
			net.AddArc(v, sink, -x, 0)
		}
	}
	most, err := oracle.MaxFlow(ctx, net, source, sink)
	if err != nil {
		return nil, 0, nil, err
	}
	return most.Flow[:arcs], held - most.Value.Int64(), most.Side[:len(supply)], nil
}
