package almostlinear

import (
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/rounding"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A network is the problem with a hub and a star of dear arcs added, so that it has a flow
// strictly inside all bounds (lemma:initialpoint). The star's arcs come last.
type network struct {
	problem          *normal.MinCost
	rounding.Network // all arcs

	// The live arcs, which are those not set aside:
	live  lowstretch.Graph
	arcs  []liveArc
	aside []asideArc

	pair pair

	penalty     int64 // the cost of a star arc
	safePenalty int64 // at this cost an optimum uses the star only if it must
}

// A liveArc is strictly inside its bounds.
type liveArc struct {
	slack
	cost int64
	id   int32
}

// An arc keeps both slacks, since either may be far below the precision of the other.
type slack struct {
	flow, room float64
}

// blockedVertex returns a proof of infeasibility if a vertex's own arcs cannot serve its supply.
// Otherwise supplies are no larger than sums of capacities.
func blockedVertex(p *normal.MinCost) []bool {
	unserved := slices.Clone(p.Supply)
	for e, c := range p.Capacity {
		if u := p.Tail[e]; unserved[u] > 0 {
			unserved[u] = max(0, unserved[u]-c)
		}
		if v := p.Head[e]; unserved[v] < 0 {
			unserved[v] = min(0, unserved[v]+c)
		}
	}
	v := slices.IndexFunc(unserved, func(x int64) bool { return x != 0 })
	if v < 0 {
		return nil
	}
	blocked := slices.Repeat([]bool{unserved[v] < 0}, len(unserved))
	blocked[v] = !blocked[v]
	return blocked
}

// newNetwork shares the problem's slices until addStar copies them.
func newNetwork(p *normal.MinCost) *network {
	net := &network{problem: p, arcs: make([]liveArc, len(p.Tail), len(p.Tail)+len(p.Supply))}
	net.Graph = lowstretch.Graph{Vertices: len(p.Supply) + 1, Tail: p.Tail, Head: p.Head}
	net.live, net.Capacity, net.Cost = net.Graph, p.Capacity, p.Cost
	return net
}

// gapTo returns how much dearer the present flow is than an integer one.
func (net *network) gapTo(flow []int64) (gap float64) {
	for _, a := range net.aside {
		gap += float64(net.Cost[a.id] * (a.flow(net) - flow[a.id]))
	}
	for _, s := range net.arcs {
		e := s.id
		above := s.flow - float64(flow[e])
		if s.room < s.flow {
			above = float64(net.Capacity[e]-flow[e]) - s.room
		}
		gap += float64(net.Cost[e]) * above
	}
	return max(gap, 0)
}

// starCost returns the cost of the flow on the star, or 0 if that flow is too little to matter.
func (net *network) starCost() float64 {
	flow := 0.0
	for i := range net.aside {
		if a := &net.aside[i]; int(a.id) >= len(net.problem.Tail) {
			flow += float64(a.flow(net))
		}
	}
	for _, s := range net.arcs {
		if int(s.id) >= len(net.problem.Tail) {
			flow += s.flow
		}
	}
	if flow < 0.5 {
		return 0
	}
	return flow * float64(net.penalty)
}

// raisePenalty makes the star dearer, unless it is dear enough for any problem.
func (net *network) raisePenalty() bool {
	if net.penalty == net.safePenalty {
		return false
	}
	net.penalty = min(net.safePenalty, 2*net.penalty)
	for e := len(net.problem.Tail); e < len(net.Cost); e++ {
		net.Cost[e] = net.penalty
	}
	for i := range net.arcs {
		net.arcs[i].cost = net.Cost[net.arcs[i].id]
	}
	for i := range net.aside {
		net.aside[i].setCost(net)
	}
	return true
}
