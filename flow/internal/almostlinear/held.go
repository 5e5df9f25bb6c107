package almostlinear

import (
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A heldArc is a live arc that a dynamicTree has taken over from the network.
type heldArc struct {
	slack
	cost    float64 // reduced by the static tree, which keeps the sums small
	live    int32
	drifted bool
}

// holdShortest takes the static tree and the shortest of its chords. The longer ones have too little
// slack for the steps that the chain is there to find, and are left to the sweeps.
func (dt *dynamicTree) holdShortest(weight float64) {
	// Chords are ranked by the leading bits of their lengths.
	const shift = 50
	var histogram [1 << (63 - shift)]int32
	rank := func(e int) int { return int(math.Float64bits(dt.static.length[e]) >> shift) }
	for e, in := range dt.static.InTree {
		if !in {
			histogram[rank(e)]++
		}
	}
	room := int(chainChords*float64(dt.net.Vertices) + leastChords)
	last, spare := 0, room
	for ; last < len(histogram) && int(histogram[last]) <= spare; last++ {
		spare -= int(histogram[last])
	}
	dt.hold(weight, room, func(e int) bool {
		if rank(e) == last {
			spare--
			return spare >= 0
		}
		return rank(e) < last
	})
}

// hold takes the static tree and the chosen chords, of which there are at most so many.
func (dt *dynamicTree) hold(weight float64, chords int, chosen func(e int) bool) {
	net, tr, g := dt.net, dt.static, &dt.graph
	dt.weight, dt.updates = weight, dt.updates[:0]
	most := min(len(net.arcs), net.Vertices+chords)
	g.Vertices, g.Tail, g.Head = net.Vertices, lowstretch.Resize(g.Tail, most)[:0], lowstretch.Resize(g.Head, most)[:0]
	dt.arcs, dt.names = lowstretch.Resize(dt.arcs, most)[:0], lowstretch.Resize(dt.names, len(net.arcs))
	for e, in := range tr.InTree {
		if !in && !chosen(e) {
			continue
		}
		u, v := net.live.Tail[e], net.live.Head[e]
		cost := net.arcs[e].cost + tr.costToRoot[tr.Place[v]] - tr.costToRoot[tr.Place[u]]
		dt.names[e], g.Tail, g.Head = int32(len(dt.arcs)), append(g.Tail, u), append(g.Head, v)
		dt.arcs = append(dt.arcs, heldArc{slack: net.arcs[e].slack, cost: float64(cost), live: int32(e)})
	}
	dt.tree = tr.Renamed(dt.names, len(dt.arcs), dt.tree)
	dt.curvature, dt.gradient = lowstretch.Resize(dt.curvature, len(dt.arcs)), lowstretch.Resize(dt.gradient, len(dt.arcs))
	for e := range int32(len(dt.arcs)) {
		edge := dt.describe(e)
		dt.curvature[e], dt.gradient[e] = edge.Curvature, edge.Gradient
	}
}

// finish hands the flow back to the network. The steps could only estimate their drops in potential,
// so it measures the whole drop and shares that out in proportion.
func (dt *dynamicTree) finish() {
	dt.flows.Each(dt.settle)
	fall, gain := 0.0, product{mantissa: 1}
	for _, a := range dt.arcs {
		before := &dt.net.arcs[a.live].slack
		if dt.counts.measured && a.slack != *before {
			fall += a.cost * (before.flow - a.flow)
			gain = gain.times(a.flow * a.room / (before.flow * before.room))
		}
		*before = a.slack
	}
	total := 1e-300
	for _, drop := range dt.estimates {
		total += drop
	}
	for level, drop := range dt.estimates {
		dt.counts.dropByLevel[level] += drop / total * (dt.weight*fall + gain.log())
	}
	clear(dt.estimates)
	for level, count := range dt.chain.Rebuilds {
		dt.counts.rebuilds[level] = float64(count)
	}
}
