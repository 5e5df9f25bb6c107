// Package scaling solves a min-cost flow problem with large numbers exactly, as a series of
// problems within an engine's limits (the paper's algo:costscaling and algo:capscaling).
//
// A star of dear arcs carries the supplies, which turns the problem into a circulation. Costs are
// then revealed from their leading bits down. After each phase the reduced costs are nearly
// right, so an arc whose reduced cost is large cannot change in the next, and that cost can be cut
// off at the limit. Within a phase, flow moves in ever smaller units. After each unit the optimum
// is less than one unit for each arc away, so residual capacities can be cut off likewise.
//
// The paper gains one bit in a phase. Here a phase gains as many as the limits allow.
package scaling

import (
	"context"
	"math/bits"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// A Problem is a [normal.MinCost] problem with no limit on its numbers.
type Problem struct {
	Tail, Head     []int32
	Capacity, Cost []int64
	Supply         []wide.Int
}

// An Answer is a [normal.MinCostAnswer] whose potentials may pass 64 bits. They span at most
// vertices · the greatest absolute cost, and if that passes 64 bits, as little as they can.
type Answer struct {
	Flow      []int64
	Potential []wide.Int
	Blocked   []bool
}

// An Engine solves problems within its limits.
type Engine struct {
	Solve  func(context.Context, *normal.MinCost) (*normal.MinCostAnswer, error)
	Limits func(vertices, arcs int) normal.Limits
}

// Solve hands p to the engine as it is if its numbers allow, and otherwise in phases.
// It overwrites p.Supply.
func Solve(ctx context.Context, p *Problem, engine Engine) (*Answer, error) {
	n := len(p.Supply)
	var dearest, widest, volume wide.Int
	for e, capacity := range p.Capacity {
		dearest = wide.Max(dearest, wide.Of(p.Cost[e]).Abs())
		widest, volume = wide.Max(widest, wide.Of(capacity)), volume.Plus(capacity)
	}
	supply := make([]int64, n)
	for v, s := range p.Supply {
		supply[v], widest, volume = s.Int64(), wide.Max(widest, s.Abs()), volume.Add(s.Abs())
	}
	limits := engine.Limits(n, len(p.Tail))
	if dearest.Int64() > limits.Cost || widest.Int64() > limits.Capacity || volume.Int64() > normal.MaxVolume {
		return inPhases(ctx, p, engine, dearest)
	}

	answer, err := engine.Solve(ctx, &normal.MinCost{Tail: p.Tail, Head: p.Head, Capacity: p.Capacity, Cost: p.Cost, Supply: supply})
	if err != nil {
		return nil, err
	}
	if answer.Blocked != nil {
		return &Answer{Blocked: answer.Blocked}, nil
	}
	potential, loose := p.Supply, false
	reach := wide.Product(dearest.Int64(), int64(n))
	for v, x := range answer.Potential {
		potential[v] = wide.Of(x).Minus(answer.Potential[0])
		loose = loose || reach.Less(potential[v].Abs().Lsh(1))
	}
	if loose {
		err = p.tighten(ctx, answer.Flow, potential)
	}
	return &Answer{Flow: answer.Flow, Potential: potential}, err
}

// A circulation is the problem's arcs followed by the star's, with the current flow.
type circulation struct {
	tail, head     []int32
	cost, capacity []wide.Int
	flow           []wide.Int
	potential      []wide.Int
	engine         Engine
	limits         normal.Limits
}

func inPhases(ctx context.Context, p *Problem, engine Engine, dearest wide.Int) (*Answer, error) {
	n, m := len(p.Supply), len(p.Tail)
	penalty := dearest.Plus(1).Lsh(bits.Len(uint(n))) // more than any path costs
	c := newCirculation(p, penalty, engine)
	if err := c.scaleCosts(ctx, penalty); err != nil {
		return nil, err
	}

	answer := &Answer{Flow: make([]int64, m), Potential: c.potential[:n]}
	for e := range answer.Flow {
		answer.Flow[e] = c.flow[e].Int64()
	}
	stuck, feasible := make([]bool, n), true
	for e := m; e < len(c.tail); e++ {
		if int(c.head[e]) == n && c.flow[e].Sign() > 0 {
			stuck[c.tail[e]], feasible = true, false
		}
	}
	if feasible {
		return answer, p.tighten(ctx, answer.Flow, answer.Potential)
	}
	flat.BothWays(n, p.Tail, p.Head).Reach(stuck, func(e, _ int32) bool { return p.open(answer.Flow, e) })
	return &Answer{Blocked: stuck}, nil
}

// open reports whether arc e, or its reverse if e is complemented, has room for more flow.
func (p *Problem) open(flow []int64, e int32) bool {
	if e < 0 {
		return flow[^e] > 0
	}
	return flow[e] < p.Capacity[e]
}

func newCirculation(p *Problem, penalty wide.Int, engine Engine) *circulation {
	hub := int32(len(p.Supply))
	c := &circulation{potential: make([]wide.Int, hub+1), engine: engine}
	add := func(u, v int32, cost, capacity, flow wide.Int) {
		c.tail, c.head = append(c.tail, u), append(c.head, v)
		c.cost, c.capacity, c.flow = append(c.cost, cost), append(c.capacity, capacity), append(c.flow, flow)
	}
	for e := range p.Tail {
		add(p.Tail[e], p.Head[e], wide.Of(p.Cost[e]), wide.Of(p.Capacity[e]), wide.Int{})
	}
	for v, s := range p.Supply {
		switch s.Sign() {
		case 1:
			add(int32(v), hub, penalty, s, s)
		case -1:
			add(hub, int32(v), penalty, s.Neg(), s.Neg())
		}
	}
	n, m := len(c.potential), len(c.tail)
	c.limits = engine.Limits(n, m)
	c.limits.Cost = max(c.limits.Cost, 8*int64(n))
	c.limits.Capacity = max(min(c.limits.Capacity, normal.MaxVolume/int64(2*m+1)), 16*int64(m+n))
	return c
}

// scaleCosts makes the flow optimal for the costs' leading bits, then for more and more of them.
func (c *circulation) scaleCosts(ctx context.Context, dearest wide.Int) error {
	limit := c.limits.Cost
	gain := bits.Len64(uint64(limit/int64(len(c.potential)+1))) - 1
	reduced := make([]int64, len(c.tail))
	for shift := dearest.ShiftToFit(limit - 1); ; {
		for e := range reduced {
			exact := c.cost[e].Rsh(shift).Add(c.potential[c.tail[e]]).Sub(c.potential[c.head[e]])
			reduced[e] = max(-limit, min(limit, exact.Int64()))
		}
		correction, err := c.scaleCapacities(ctx, reduced)
		if err != nil {
			return err
		}
		for v, x := range correction {
			c.potential[v] = c.potential[v].Plus(x)
		}
		if shift == 0 {
			return nil
		}
		// An engine's potentials may be far apart, and would then outgrow 128 bits.
		err = tighten(ctx, c.tail, c.head, c.potential, func(e int32) (wide.Int, bool) {
			if e < 0 {
				return c.cost[^e].Rsh(shift).Neg(), c.flow[^e].Sign() > 0
			}
			return c.cost[e].Rsh(shift), c.flow[e].Less(c.capacity[e])
		})
		if err != nil {
			return err
		}
		step := min(gain, shift)
		shift -= step
		for v, x := range c.potential {
			c.potential[v] = x.Lsh(step)
		}
	}
}

// scaleCapacities makes the flow optimal for the given costs, and returns the potentials.
func (c *circulation) scaleCapacities(ctx context.Context, cost []int64) ([]int64, error) {
	limit := c.limits.Capacity / 2 // on each side of the current flow
	gain := bits.Len64(uint64(limit/int64(len(cost)+1))) - 1
	var widest wide.Int
	for _, capacity := range c.capacity {
		widest = wide.Max(widest, capacity)
	}
	for shift := widest.ShiftToFit(limit); ; shift = max(0, shift-gain) {
		phase := &normal.MinCost{Supply: make([]int64, len(c.potential))}
		var arcs []int32
		for e, flow := range c.flow {
			down := min(limit, flow.Rsh(shift).Int64())
			up := min(limit, c.capacity[e].Sub(flow).Rsh(shift).Int64())
			if down+up == 0 {
				continue
			}
			arcs, c.flow[e] = append(arcs, int32(e)), flow.Sub(wide.Of(down).Lsh(shift))
			phase.Tail, phase.Head = append(phase.Tail, c.tail[e]), append(phase.Head, c.head[e])
			phase.Capacity, phase.Cost = append(phase.Capacity, down+up), append(phase.Cost, cost[e])
			phase.Supply[c.tail[e]] += down
			phase.Supply[c.head[e]] -= down
		}
		answer, err := c.engine.Solve(ctx, phase) // feasible: the flow taken out is a solution
		if err != nil {
			return nil, err
		}
		for i, e := range arcs {
			c.flow[e] = c.flow[e].Add(wide.Of(answer.Flow[i]).Lsh(shift))
		}
		if shift == 0 {
			return answer.Potential, nil
		}
	}
}
