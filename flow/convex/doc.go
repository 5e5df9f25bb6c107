// Package convex finds the cheapest flow when each arc's cost is a convex function of its flow.
//
// A [Network] is as in package flow, but in floating point and with a [Cost] on each arc:
// [Linear], [Power], [Entropy], a [Custom] function with its derivatives, or a [Sum] of them.
//
//	net := convex.NewNetwork(2)
//	net.AddArc(0, 1, convex.Power(1, 2))
//	net.AddArc(0, 1, convex.Sum(convex.Linear(1), convex.Power(1, 3)))
//	net.SetSupply(0, 2)
//	net.SetSupply(1, -2)
//	solution, err := convex.Solve(ctx, net)
//
// [PNorm] and [Resistance] ask the commonest questions of a labelled graph.
//
// # What an answer proves
//
// Every solution has a feasible flow, potentials, and the duality gap that they prove. Solving stops
// once the gap is within [flow.WithTolerance] of the cost. If it cannot get there, the error is a
// [*ToleranceError], and the best solution comes with it. The gap bounds the cost; where the cost is
// smooth, the flows themselves are right to about the square root of the gap.
//
// # Engines
//
// [flow.AlmostLinear] is the method of Chen et al. (2022), section "General Convex Objectives", on
// the same cycle-finding structures as min-cost flow. [flow.Auto] takes Newton steps ("newton"), or
// for entropy costs on a bipartite network Sinkhorn's iteration first ("sinkhorn"). Where arcs have
// bounds, either may start from one exact flow on the same engine.
package convex
