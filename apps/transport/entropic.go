package transport

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
)

// finer is the share of the tolerance that an entropic plan aims at. Its Value leaves the entropy
// term out, so it is right only to about the square root of the gap.
const finer = 1e-5

// entropic is the paper's thm:entropyot: one arc a route, at a linear cost plus an entropy.
func (pr *problem) entropic(ctx context.Context, weight float64, oracle *flow.Oracle, opts []flow.Option) (*plan, error) {
	routes := pr.routes()
	net := convex.NewNetwork(len(pr.mass))
	net.Grow(len(routes))
	for _, r := range routes {
		net.AddArc(int(r.from), int(r.to), convex.Sum(convex.Linear(pr.cost[r.index]), convex.Entropy(weight)))
	}
	for v, mass := range pr.mass {
		if v >= pr.sources {
			mass = -mass
		}
		net.SetSupply(v, mass)
	}
	solution, err := convex.Solve(ctx, net, append(slices.Clip(opts), flow.WithTolerance(max(oracle.Tolerance()*finer, 1e-300)))...)
	var engines []string
	if proof, ok := errors.AsType[*convex.InfeasibleError[int]](err); ok {
		side := make(blocked, len(pr.mass))
		for _, v := range proof.Side {
			side[v] = true
		}
		engines, err = proof.Engines, side
	} else if solution != nil {
		engines, err = solution.Engines, nil
	}
	oracle.Ran(engines...)
	if err != nil {
		return nil, err
	}

	p := &plan{routes: routes[:0], mass: solution.Flow[:0], potential: solution.Potential, gap: solution.Gap}
	magnitude := 0.0
	for k, mass := range solution.Flow {
		if r := routes[k]; mass > 0 {
			p.routes, p.mass = append(p.routes, r), append(p.mass, mass)
			p.value += pr.cost[r.index] * mass
			magnitude += mass * math.Abs(pr.cost[r.index]+weight*math.Log(mass))
		}
	}
	if p.gap > 0 {
		p.relativeGap = p.gap / magnitude
	}
	return p, nil
}
