package flow

import (
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/scaling"
	"github.com/graphkit/graphkit/internal/wide"
)

// moves holds the ways in which a network's flow can move from rest, as a plain problem.
type moves struct {
	scaling.Problem
	net *Network
	// origin names the network's arc behind each move, complemented where the move lowers its
	// flow. It is nil if the moves are the network's own arcs.
	origin []int32
	// risky is set if an unlimited arc may press against its cut-off.
	risky bool
}

func movesOf(net *Network, excess []wide.Int) *moves {
	m := &moves{net: net, Problem: scaling.Problem{Supply: excess}}
	plain := net.lower == nil
	for e := 0; plain && e < len(net.tail); e++ {
		plain = net.upper[e] > 0 && net.tail[e] != net.head[e]
	}
	if plain {
		m.Tail, m.Head, m.Capacity, m.Cost = net.tail, net.head, net.upper, net.cost
	} else {
		m.list()
	}

	// Some optimum is a sum of paths that carry the supplies and of negative cycles. Each cycle
	// has an arc of negative cost and, unless the problem is unbounded, one of finite capacity.
	var paths, negative, finite wide.Int
	for _, x := range excess {
		paths = paths.Add(wide.Max(x, wide.Int{}))
	}
	widest := int64(0)
	for i, capacity := range m.Capacity {
		widest = max(widest, capacity)
		if net.endless(m.arc(i)) {
			m.risky = m.risky || m.Cost[i] < 0
			continue
		}
		finite = finite.Plus(capacity)
		if m.Cost[i] < 0 {
			negative = negative.Plus(capacity)
		}
	}
	if m.risky {
		negative = finite
	}
	cutOff := paths.Add(negative).Plus(1).Int64()
	if widest > cutOff {
		if plain {
			m.Capacity = slices.Clone(m.Capacity)
		}
		for i, capacity := range m.Capacity {
			m.Capacity[i] = min(capacity, cutOff)
		}
	}
	m.risky = m.risky || !plain || cutOff == math.MaxInt64
	return m
}

func (m *moves) list() {
	net, size := m.net, 0
	for e, upper := range net.upper {
		if upper > net.rest(e) {
			size++
		}
		if net.lowerOf(e) < net.rest(e) {
			size++
		}
	}
	m.origin, m.Tail, m.Head = make([]int32, 0, size), make([]int32, 0, size), make([]int32, 0, size)
	m.Capacity, m.Cost = make([]int64, 0, size), make([]int64, 0, size)
	add := func(e int32, capacity, cost int64) {
		if from, to := net.ends(e); capacity > 0 && from != to {
			m.origin, m.Tail, m.Head = append(m.origin, e), append(m.Tail, from), append(m.Head, to)
			m.Capacity, m.Cost = append(m.Capacity, capacity), append(m.Cost, cost)
		}
	}
	for e, cost := range net.cost {
		add(int32(e), net.upper[e]-net.rest(e), cost)
		add(^int32(e), net.rest(e)-net.lowerOf(e), -cost)
	}
}

func (m *moves) arc(i int) int32 {
	if m.origin == nil {
		return int32(i)
	}
	return m.origin[i]
}

// apply returns the network's flow after the given moves, with each self loop at its cheaper bound.
func (m *moves) apply(amounts []int64) []int64 {
	if m.origin == nil {
		return amounts
	}
	net := m.net
	flow := make([]int64, net.NumArcs())
	for e := range flow {
		switch loop := net.tail[e] == net.head[e]; {
		case loop && net.cost[e] < 0 && !net.endless(int32(e)):
			flow[e] = net.upper[e]
		case loop && net.cost[e] > 0 && !net.endless(^int32(e)):
			flow[e] = net.lowerOf(e)
		default:
			flow[e] = net.rest(e)
		}
	}
	for i, e := range m.origin {
		if e < 0 {
			flow[^e] -= amounts[i]
		} else {
			flow[e] += amounts[i]
		}
	}
	return flow
}

// pressed reports whether the potentials ask for more flow on an unlimited arc.
func (m *moves) pressed(potential []wide.Int) bool {
	if !m.risky {
		return false
	}
	net := m.net
	for e, cost := range net.cost {
		up, down := net.endless(int32(e)), net.endless(^int32(e))
		if up || down {
			sign := potential[net.tail[e]].Sub(potential[net.head[e]]).Plus(cost).Sign()
			if up && sign < 0 || down && sign > 0 {
				return true
			}
		}
	}
	return false
}
