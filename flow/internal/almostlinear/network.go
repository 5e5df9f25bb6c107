package almostlinear

import (
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A network is the problem with a hub and a star of dear arcs added, so that it has a flow
// strictly inside all bounds (lemma:initialpoint). The star's arcs come last.
type network struct {
	problem *normal.MinCost
	lowstretch.Graph
	capacity, cost []int64
	slack          []slack

	penalty     int64 // the cost of a star arc
	safePenalty int64 // at this cost an optimum uses the star only if it must
}

// An arc keeps both slacks, since either may be far below the precision of the other.
type slack struct {
	flow, room float64
}

func (s slack) length() float64 { return 1/s.flow + 1/s.room }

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

func newNetwork(p *normal.MinCost) *network {
	net := &network{problem: p, slack: make([]slack, len(p.Tail)),
		Graph:    lowstretch.Graph{Vertices: len(p.Supply) + 1, Tail: slices.Clip(p.Tail), Head: slices.Clip(p.Head)},
		capacity: slices.Clip(p.Capacity), cost: slices.Clip(p.Cost)}
	for e, c := range p.Capacity {
		net.slack[e] = slack{float64(c) / 2, float64(c) / 2}
	}
	return net
}

// start routes what it can of the vertices' excess over two trees, and gives the rest to the star.
// All amounts are sixteenths, so the first flow is conserved exactly.
func (net *network) start(tree *staticTree) {
	p := net.problem
	excess := make([]float64, net.Vertices)
	for v, s := range p.Supply {
		excess[v] = float64(s)
	}
	var dearest, total float64
	for e, s := range net.slack {
		excess[p.Tail[e]] -= s.flow
		excess[p.Head[e]] += s.flow
		c := math.Abs(float64(p.Cost[e]))
		dearest, total = max(dearest, c), total+c
	}
	for range 2 {
		tree.build()
		tree.route(excess)
		tree.store()
	}

	// A way through the hub takes two star arcs, and must cost more than any path.
	net.safePenalty = int64(min(total, dearest*float64(len(p.Supply))))/2 + 1
	net.penalty = min(net.safePenalty, int64(dearest)*int64(tree.height())+1)
	hub := int32(len(p.Supply))
	for v, x := range excess {
		if x == 0 {
			continue
		}
		from, to := int32(v), hub
		if x < 0 {
			from, to, x = to, from, -x
		}
		width := math.Ceil(2 * x)
		net.Tail, net.Head = append(net.Tail, from), append(net.Head, to)
		net.capacity, net.cost = append(net.capacity, int64(width)), append(net.cost, net.penalty)
		net.slack = append(net.slack, slack{x, width - x})
	}
}

// costRange bounds how far the cost is from the optimum.
func (net *network) costRange() (gap float64) {
	for e, s := range net.slack {
		if c := float64(net.cost[e]); c > 0 {
			gap += c * s.flow
		} else {
			gap -= c * s.room
		}
	}
	return gap
}

// gapTo returns how much dearer the present flow is than an integer one.
func (net *network) gapTo(flow []int64) (gap float64) {
	for e, s := range net.slack {
		above := s.flow - float64(flow[e])
		if s.room < s.flow {
			above = float64(net.capacity[e]-flow[e]) - s.room
		}
		gap += float64(net.cost[e]) * above
	}
	return max(gap, 0)
}

// stuckStar says when the star is too cheap: once it holds this many times the cost that the
// barrier alone would keep on all arcs.
const stuckStar = 200

// starCost returns the cost of the flow on the star, or 0 if that flow is too little to matter.
func (net *network) starCost() float64 {
	flow := 0.0
	for _, s := range net.slack[len(net.problem.Tail):] {
		flow += s.flow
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
	net.penalty = min(net.safePenalty, 8*net.penalty)
	for e := len(net.problem.Tail); e < len(net.cost); e++ {
		net.cost[e] = net.penalty
	}
	return true
}
