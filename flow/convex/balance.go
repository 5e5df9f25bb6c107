package convex

// A balancer is the direct method for entropy costs of one weight on a bipartite network. At the
// optimum each arc carries exp(−(cost + price)/weight − 1), so only the potentials are unknown.
//
// It starts at a high temperature, the entropy weight, where the problem is easy, and cools to the
// real one. At each temperature it runs Sinkhorn's iteration while that gains fast, and then takes
// damped Newton steps on the dual. Flows are kept as logarithms, so nothing underflows.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex/internal/laplace"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/floating"
)

const (
	cooling     = 4     // the ratio of one temperature to the next
	roughError  = 0.02  // in a vertex's flow, relative to its mass, at which to cool further
	finestError = 1e-14 // the same at the last temperature
	underflow   = -700  // logarithms below this are flows of zero
)

type balancer struct {
	*start
	lowstretch.Graph     // of the free arcs
	entropy, temperature float64
	logFlow, x           []float64 // by free arc
	// By vertex. Masses are scaled to a total of about 1, and are 0 where no arc is free.
	mass, sign, potential, through, shift []float64

	solver laplace.Solver
	system laplace.System
}

// newBalancer returns nil unless the free arcs are of the kind that a balancer solves.
func newBalancer(s *start) *balancer {
	if len(s.free) == 0 {
		return nil
	}
	n, entropy := len(s.supply), s.arcs[s.free[0]].cost.entropy
	for _, e := range s.free {
		a := &s.arcs[e]
		if !a.cost.pureEntropy() || a.cost.entropy != entropy || a.lower != 0 || floating.Finite(a.upper) ||
			s.freeSupply[s.tail[e]] <= 0 || s.freeSupply[s.head[e]] >= 0 {
			return nil
		}
	}
	b := &balancer{start: s, Graph: lowstretch.Graph{Vertices: n}, entropy: entropy}
	for _, byVertex := range []*[]float64{&b.mass, &b.sign, &b.potential, &b.through, &b.shift} {
		*byVertex = make([]float64, n)
	}
	m := len(s.free)
	b.Tail, b.Head, b.logFlow, b.x = make([]int32, m), make([]int32, m), make([]float64, m), make([]float64, m)
	least, most := math.Inf(1), math.Inf(-1)
	for i, e := range s.free {
		u, v, cost := s.tail[e], s.head[e], s.arcs[e].cost.linear
		b.Tail[i], b.Head[i], b.sign[u], b.sign[v] = u, v, 1, -1
		least, most = min(least, cost), max(most, cost)
	}
	b.temperature = max(entropy, most/16-least/16)
	for i, e := range s.free {
		b.logFlow[i] = (least - s.arcs[e].cost.linear) / b.temperature
	}
	for v, sign := range b.sign {
		b.mass[v], b.potential[v] = sign*s.freeSupply[v]/s.scale, -least*max(sign, 0)
	}
	return b
}

func (b *balancer) run(ctx context.Context, judge *judge, oracle *flow.Oracle, rng *rand.Rand) error {
	oracle.Ran("sinkhorn")
	for hottest := b.temperature; ; {
		target := roughError
		if b.temperature == b.entropy {
			target = finestError
		}
		b.normalise(b.Tail)
		b.normalise(b.Head)
		if err := b.sinkhorn(ctx, target, oracle); err != nil {
			return err
		}
		if err := b.newton(ctx, target, oracle, rng); err != nil {
			return err
		}
		if b.temperature == b.entropy {
			return b.finish(ctx, judge, rng)
		}
		oracle.Progress(math.Log(hottest/b.temperature) / math.Log(cooling*hottest/b.entropy))
		next := max(b.entropy, b.temperature/cooling)
		for i := range b.logFlow {
			b.logFlow[i] *= b.temperature / next
		}
		b.temperature = next
	}
}

func exp(x float64) float64 {
	if x < underflow {
		return 0
	}
	return math.Exp(x)
}

// absorb adds step·shift at both ends of each arc to the logarithm of its flow.
func (b *balancer) absorb(step float64) {
	for i := range b.logFlow {
		b.logFlow[i] += step * (b.shift[b.Tail[i]] + b.shift[b.Head[i]])
	}
	for v, d := range b.shift {
		b.potential[v] -= b.sign[v] * step * d * b.temperature
	}
}

// normalise gives each vertex of one side its mass, working in logarithms.
func (b *balancer) normalise(side []int32) {
	top := slices.Repeat([]float64{math.Inf(-1)}, b.Vertices)
	for i, v := range side {
		if b.logFlow[i] > top[v] {
			top[v] = b.logFlow[i]
		}
	}
	clear(b.through)
	for i, v := range side {
		if below := b.logFlow[i] - top[v]; below > -10 { // the rest is left to the iteration
			b.through[v] += math.Exp(below)
		}
	}
	for v, total := range b.through {
		if b.shift[v] = 0; total > 0 {
			b.shift[v] = math.Log(b.mass[v]/total) - top[v]
		}
	}
	b.absorb(1)
}

// evaluate sets the flows and their totals, and returns the largest relative error in a total.
func (b *balancer) evaluate() (worst float64) {
	clear(b.through)
	for i, log := range b.logFlow {
		b.x[i] = exp(log)
		b.through[b.Tail[i]] += b.x[i]
		b.through[b.Head[i]] += b.x[i]
	}
	for v, mass := range b.mass {
		if mass > 0 {
			worst = max(worst, math.Abs(b.through[v]/mass-1))
		}
	}
	return worst
}

// significant sets system to the arcs whose flow is over a share of the total at one of their ends.
func (b *balancer) significant(share float64) {
	s := &b.system
	s.Tail, s.Head, s.Conductance = s.Tail[:0], s.Head[:0], s.Conductance[:0]
	for i, x := range b.x {
		if u, v := b.Tail[i], b.Head[i]; x > share*b.through[u] || x > share*b.through[v] {
			s.Tail, s.Head, s.Conductance = append(s.Tail, u), append(s.Head, v), append(s.Conductance, x)
		}
	}
}

// sinkhorn scales the two sides in turn, for as long as the error falls fast.
func (b *balancer) sinkhorn(ctx context.Context, target float64, oracle *flow.Oracle) error {
	b.evaluate()
	b.significant(target * 1e-4)
	s, factor := &b.system, slices.Repeat([]float64{1}, b.Vertices)
	scaleSide := func(side, other []int32) (worst float64) {
		clear(b.through)
		for i, v := range side {
			b.through[v] += s.Conductance[i] * factor[other[i]]
		}
		for v, total := range b.through {
			if total > 0 {
				next := max(1e-30, min(1e30, b.mass[v]/total))
				worst, factor[v] = max(worst, math.Abs(math.Log(next/factor[v]))), next
			}
		}
		return worst
	}
	for iteration, earlier := 1, math.Inf(1); ; iteration++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		worst := max(scaleSide(s.Tail, s.Head), scaleSide(s.Head, s.Tail))
		if worst < target/2 || iteration%8 == 0 && !(worst < earlier/3) {
			oracle.Count("sinkhorn_iterations", float64(iteration))
			break
		}
		if iteration%8 == 0 {
			earlier = worst
		}
	}
	for v, f := range factor {
		b.shift[v] = math.Log(f)
	}
	b.absorb(1)
	return nil
}

// newton minimises the dual, whose Hessian is the Laplacian with the flows as conductances. Each
// vertex is grounded in proportion to its error, which bounds the step where that is near singular.
func (b *balancer) newton(ctx context.Context, target float64, oracle *flow.Oracle, rng *rand.Rand) error {
	demand := make([]float64, b.Vertices)
	b.system.Ground = make([]float64, b.Vertices)
	least, reach := math.Inf(1), 4.0
	for idle := 0; ; idle++ {
		worst := b.evaluate()
		if worst < least/2 {
			least, idle = worst, 0
		}
		if worst < target || idle > 100 || idle > 1 && worst < 1e-12 {
			return nil
		}
		b.significant(1e-6 * min(worst, 1e-2))
		for v, mass := range b.mass {
			demand[v] = b.sign[v] * (mass - b.through[v])
			b.system.Ground[v] = math.Abs(demand[v])/reach + 1e-15*mass
		}
		iterations, err := b.solver.Solve(ctx, b.system, demand, b.shift, 1e-3, rng)
		if err != nil {
			return err
		}
		oracle.Ran("newton")
		oracle.Count("newton_steps", 1)
		oracle.Count("cg_iterations", float64(iterations))
		first := 0.0
		for v := range b.shift {
			first -= demand[v] * b.shift[v]
			b.shift[v] *= b.sign[v]
		}
		if !(first < 0) {
			return nil
		}
		longest := 4.0
		if worst < 1e-5 { // rounding errors in the first slope could now feign a gain
			longest = 1
		}
		step := searchLine(func(step float64) (slope, curvature float64) {
			for i, x := range b.x {
				d := b.shift[b.Tail[i]] + b.shift[b.Head[i]]
				var gain float64
				if step*d > 20 {
					gain = exp(b.logFlow[i]+step*d) - x
				} else if x > 1e-40 {
					gain = x * math.Expm1(step*d)
				}
				slope += gain * d
				curvature += (x + gain) * d * d
			}
			return first + slope, curvature
		}, first, longest)
		b.absorb(step)
		if reach *= 4; step < 0.7 {
			reach = max(1, reach*step/4)
		}
		reach = min(reach, 1e6)
	}
}

// finish sends what error is left along the largest flows, and offers the result if it is feasible.
func (b *balancer) finish(ctx context.Context, judge *judge, rng *rand.Rand) error {
	b.evaluate()
	length := b.logFlow
	for i, x := range b.x {
		length[i], b.x[i] = 1/math.Sqrt(x+1e-30), x*b.scale
	}
	var tree lowstretch.Tree
	tree.Build(b.Graph, length, rng)
	lost := 0.0
	route(&tree, excess(nil, b.freeSupply, b.Tail, b.Head, b.x), func(i int32, amount float64) {
		if math.Abs(amount) < b.x[i]*1e-3 || math.Abs(amount) > b.dust && amount > -b.x[i] {
			b.x[i] += amount
		} else {
			lost = max(lost, math.Abs(amount))
		}
	})
	if lost > shortfallAllowed/10*b.scale {
		return nil
	}
	whole := slices.Clone(b.flow)
	for i, e := range b.free {
		whole[e] = b.x[i]
	}
	for v, sign := range b.sign {
		b.potential[v] -= max(sign, 0) * b.entropy * (1 + math.Log(b.scale))
	}
	_, err := judge.offer(ctx, whole, b.potential)
	return err
}
