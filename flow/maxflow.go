package flow

// Maximum flow starts from a feasible flow, which is zero unless there are supplies or lower
// bounds, and then needs a maximum flow of its own. Where the capacities are too large to add up
// in an int64, the engine first sees their leading bits only. What is left after such a phase is
// less than one unit for each arc, so the next phase can cut all capacities off there.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

type greatest struct {
	flow  []int64
	side  []bool
	value wide.Int
}

func (c *call) maxFlow(ctx context.Context, net *Network, source, sink int32) (most greatest, err error) {
	if p := net.asMaxFlow(source, sink); p != nil {
		answer, err := c.solveMaxFlow(ctx, p)
		if err != nil {
			return most, err
		}
		most.flow, most.side = answer.Flow, answer.Side
	} else {
		if most.flow, err = c.feasibleFlow(ctx, net, source, sink); err != nil {
			return most, err
		}
		path, bound := net.endlessPath(most.flow, source, sink)
		if path != nil {
			return most, &endless{path, most.flow}
		}
		if most.side, err = c.augment(ctx, net, most.flow, source, sink, bound); err != nil {
			return most, err
		}
	}
	most.value = wide.Of(net.supply[source]).Neg()
	for e, u := range net.tail {
		if u == source {
			most.value = most.value.Plus(most.flow[e])
		}
		if net.head[e] == source {
			most.value = most.value.Minus(most.flow[e])
		}
	}
	return most, nil
}

// asMaxFlow returns the network as an engine's problem, or nil if it needs more preparation.
func (net *Network) asMaxFlow(source, sink int32) *normal.MaxFlow {
	if slices.ContainsFunc(net.supply, func(s int64) bool { return s != 0 }) {
		return nil
	}
	p := &normal.MaxFlow{Vertices: len(net.supply), Tail: net.tail, Head: net.head, Capacity: net.upper, Source: source, Sink: sink}
	if net.lower != nil {
		p.Back = make([]int64, len(net.lower))
		for e, lower := range net.lower {
			p.Back[e] = -lower
		}
	}
	room := int64(normal.MaxVolume)
	for _, capacities := range [2][]int64{p.Capacity, p.Back} {
		for _, capacity := range capacities {
			if capacity < 0 || capacity > room {
				return nil
			}
			room -= capacity
		}
	}
	return p
}

// feasibleFlow meets the supplies and the bounds, with any amount going from source to sink.
func (c *call) feasibleFlow(ctx context.Context, net *Network, source, sink int32) ([]int64, error) {
	excess, err := net.excessAtRest()
	if err != nil {
		return nil, err
	}
	flow := make([]int64, net.NumArcs())
	for e := range net.lower {
		flow[e] = net.rest(e)
	}
	excess[source], excess[sink] = excess[source].Add(excess[sink]), wide.Int{}
	if !slices.ContainsFunc(excess, func(x wide.Int) bool { return x.Sign() != 0 }) {
		return flow, nil
	}

	// Merge the sink into the source, and send the excess from a new source to a new sink.
	n, m := int32(len(excess)), len(flow)
	merged := func(v int32) int32 {
		if v == sink {
			return source
		}
		return v
	}
	helper, total := &Network{supply: make([]int64, n+2)}, wide.Int{}
	for e, u := range net.tail {
		helper.push(merged(u), merged(net.head[e]), net.lowerOf(e), net.upper[e], 0)
	}
	for v, x := range excess {
		from, to := int32(v), n+1
		if x.Sign() > 0 {
			from, to, total = n, int32(v), total.Add(x)
		}
		for left := x.Abs(); left.Sign() > 0; left = left.Minus(Unlimited - 1) {
			helper.push(from, to, 0, min(left.Int64(), Unlimited-1), 0)
			flow = append(flow, 0)
		}
	}
	side, err := c.augment(ctx, helper, flow, n, n+1, total)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(flow[m:], helper.upper[m:]) {
		side[sink] = side[source]
		return nil, &blocked{side: side[:n]}
	}
	return flow[:m:m], nil
}

// endlessPath returns a path of unlimited arcs from source to sink. If there is none, it returns
// a bound on what can be added to the flow.
func (net *Network) endlessPath(flow []int64, source, sink int32) (path []int32, bound wide.Int) {
	var tail, head, arcs []int32
	for e := range int32(len(net.tail)) {
		for _, e := range [2]int32{e, ^e} {
			if net.endless(e) {
				from, to := net.ends(e)
				tail, head, arcs = append(tail, from), append(head, to), append(arcs, e)
			}
		}
	}
	side, via := make([]bool, len(net.supply)), make([]int32, len(net.supply))
	side[source] = true
	flat.Outgoing(len(side), tail, head).Reach(side, func(i, to int32) bool {
		via[to] = i
		return true
	})
	if side[sink] {
		for v := sink; v != source; v = tail[via[v]] {
			path = append(path, arcs[via[v]])
		}
		slices.Reverse(path)
		return path, bound
	}
	for e, u := range net.tail {
		if v := net.head[e]; side[u] && !side[v] {
			bound = bound.Plus(net.upper[e]).Minus(flow[e])
		} else if side[v] && !side[u] {
			bound = bound.Plus(flow[e]).Minus(net.lowerOf(e))
		}
	}
	return nil, bound
}

// augment adds a maximum flow, known to be at most bound, to the given one, and returns the cut.
func (c *call) augment(ctx context.Context, net *Network, flow []int64, source, sink int32, bound wide.Int) ([]bool, error) {
	p := &normal.MaxFlow{Vertices: len(net.supply), Tail: net.tail, Head: net.head, Source: source, Sink: sink,
		Capacity: make([]int64, len(flow)), Back: make([]int64, len(flow))}
	for {
		cutOff := bound.Plus(1)
		room := func(e int) (up, down wide.Int) {
			return wide.Min(cutOff, wide.Of(net.upper[e]).Minus(flow[e])), wide.Min(cutOff, wide.Of(flow[e]).Minus(net.lowerOf(e)))
		}
		var volume wide.Int
		for e := range flow {
			up, down := room(e)
			volume = volume.Add(up).Add(down)
		}
		shift := volume.ShiftToFit(normal.MaxVolume)
		for e := range flow {
			up, down := room(e)
			p.Capacity[e], p.Back[e] = up.Rsh(shift).Int64(), down.Rsh(shift).Int64()
		}
		answer, err := c.solveMaxFlow(ctx, p)
		if err != nil {
			return nil, err
		}
		for e, x := range answer.Flow {
			flow[e] += x << shift // the sum is within the arc's bounds, even if the term wraps
		}
		if shift == 0 {
			if net.leaks(answer.Side) {
				return nil, errFlowOverflow
			}
			return answer.Side, nil
		}
		bound = wide.Min(bound, wide.Of(int64(len(flow))).Lsh(shift))
	}
}

func (c *call) solveMaxFlow(ctx context.Context, p *normal.MaxFlow) (*normal.MaxFlowAnswer, error) {
	if c.solver.maxFlow == nil {
		return c.maxFlowByCost(ctx, p)
	}
	answer, ran, err := c.solver.maxFlow(ctx, p, c.settings)
	c.record(ran)
	return answer, err
}

// maxFlowByCost finds the cheapest circulation when only a return arc from sink to source pays.
func (c *call) maxFlowByCost(ctx context.Context, p *normal.MaxFlow) (*normal.MaxFlowAnswer, error) {
	m := len(p.Tail)
	net := &Network{supply: make([]int64, p.Vertices)}
	net.Grow(m + 1)
	var out, in int64
	add := func(from, to int32, capacity int64) {
		if from == p.Source {
			out += capacity
		}
		if to == p.Sink {
			in += capacity
		}
	}
	for e, u := range p.Tail {
		v, back := p.Head[e], int64(0)
		if p.Back != nil {
			back = p.Back[e]
		}
		net.push(u, v, -back, p.Capacity[e], 0)
		add(u, v, p.Capacity[e])
		add(v, u, back)
	}
	net.push(p.Sink, p.Source, 0, min(out, in), -1)
	circulation, err := c.minCost(ctx, net, shipment{})
	if err != nil {
		return nil, err
	}
	flow, side := circulation.flow[:m:m], make([]bool, p.Vertices)
	side[p.Source] = true
	flat.BothWays(p.Vertices, p.Tail, p.Head).Reach(side, func(e, _ int32) bool {
		if e < 0 {
			return flow[^e] > net.lowerOf(int(^e))
		}
		return flow[e] < p.Capacity[e]
	})
	return &normal.MaxFlowAnswer{Flow: flow, Side: side}, nil
}
