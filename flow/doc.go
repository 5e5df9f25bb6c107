// Package flow solves min-cost flow and maximum flow exactly, with proofs.
//
// A [Network] has vertices numbered from 0. Each arc has a lower and an upper bound on its flow
// and a cost for each unit. Each vertex has a supply: what must flow out of it, less what flows in.
// A negative supply is a demand.
//
//	net := flow.NewNetwork(3)
//	net.AddArc(0, 1, 10, 2) // capacity 10, cost 2
//	net.AddArc(1, 2, flow.Unlimited, 1)
//	net.SetSupply(0, 7)
//	net.SetSupply(2, -7)
//	solution, err := flow.MinCost(ctx, net)
//
// [MinCost] returns the flow and potentials that prove it cheapest, [MaxFlow] the flow and a
// minimum cut, and [CheapestMaxFlow] both. Where no solution exists, the error is an
// [*InfeasibleError] or an [*UnboundedError] that holds the proof. [Verify] checks all five.
//
// # Engines
//
// [Auto], the default, takes the fastest exact way. [WithEngine] names another: [AlmostLinear] is
// the interior point method of Chen, Kyng, Liu, Peng, Probst Gutenberg and Sachdeva (2022), with
// practical constants, so that its answers are exact but the paper's time bound is not guaranteed.
// A named engine never hands its work to another, and every result lists the engines that ran.
// Implement [Engine] to supply your own.
//
// # Numbers
//
// Any int64 data is solved, on every engine, as long as each single flow and potential of the
// answer fits in an int64; totals are big integers. Otherwise the error wraps
// [graphkit.ErrOverflow].
package flow
