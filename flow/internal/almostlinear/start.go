package almostlinear

import (
	"context"
	"math"
	"slices"
)

// grain divides every amount of the first flow, so that floating point conserves it exactly.
const grain = 1.0 / 1024

// start makes the first flow (lemma:initialpoint) and returns the first weight. Cycles are slow to
// drain the star over long routes, so the longer they are, the lower the weight, which leaves the
// arcs more room. If much is left for the star even so, the routes were longer than guessed.
func (net *network) start(ctx context.Context, tree *staticTree) (weight float64) {
	arcs := float64(len(net.arcs))
	gap, hops := net.guess()
	weight = clamp(startWeight/(hops*hops), leastStart, 2) * arcs / gap
	for tries := 1; ; tries++ {
		excess, left := net.spread(ctx, tree, weight, int(min(routeTrees, 2+hops))), 0.0
		for _, x := range excess {
			left += math.Abs(x)
		}
		star := weight * float64(net.penalty) * left / arcs
		if star < heavyStar || tries == startTries || ctx.Err() != nil {
			net.addStar(excess)
			return weight
		}
		weight /= star
	}
}

// spread puts each arc about where the potential would have it if it were alone, routes what it can
// of the resulting excess over a few trees, and returns the rest.
func (net *network) spread(ctx context.Context, tree *staticTree, weight float64, trees int) []float64 {
	p := net.problem
	excess := make([]float64, net.Vertices)
	for v, s := range p.Supply {
		excess[v] = float64(s)
	}
	for e, c := range p.Cost {
		width := float64(p.Capacity[e])
		x := min(width/2, grain*math.Ceil(1/(2/width+weight*math.Abs(float64(c)))/grain))
		if c < 0 {
			x = width - x
		}
		net.arcs[e] = liveArc{slack{x, width - x}, c, int32(e)}
		excess[p.Tail[e]] -= x
		excess[p.Head[e]] += x
	}
	for range trees {
		tree.build()
		tree.route(excess)
		tree.store()
		if ctx.Err() != nil || !slices.ContainsFunc(excess, func(x float64) bool { return x != 0 }) {
			break
		}
	}
	return excess
}

// guess estimates how many arcs a unit of supply has to cross, and from that how far the optimum is
// above the cost of putting each arc at its cheaper bound. It also sets the star's first cost.
func (net *network) guess() (gap, hops float64) {
	p := net.problem
	cheap := make([]int64, len(p.Tail))
	var dearest, total float64
	for e, c := range p.Cost {
		if c < 0 {
			cheap[e] = p.Capacity[e]
		}
		size := math.Abs(float64(c))
		dearest, total = max(dearest, size), total+size
	}
	excess, distance := net.Reach(cheap, p.Supply)
	demand, crossings := 1.0, 1.0
	for v, x := range excess {
		if x < 0 {
			demand, crossings = demand-float64(x), crossings-float64(x)*float64(max(1, distance[v]))
		}
	}
	// The nearest supply may not be enough, so the star must compete with routes across the network.
	alone := make([]int64, len(excess))
	alone[max(0, slices.Index(distance, 0))] = 1
	clear(cheap)
	_, distance = net.Reach(cheap, alone)
	farthest := float64(slices.Max(distance))
	mean := total / float64(len(p.Tail))
	// A way through the hub takes two star arcs, and must cost more than any path.
	net.safePenalty = int64(min(total, dearest*float64(len(p.Supply))))/2 + 1
	net.penalty = min(net.safePenalty, int64(max(dearest, startPenalty*mean*farthest))+1)
	return max(demand, crossings*mean), crossings / demand
}

// route sends each vertex's excess towards the root, using at most 70% of any slack.
func (tr *staticTree) route(excess []float64) {
	share := func(slack float64) float64 { return grain * math.Floor(0.7*slack/grain) }
	for x := len(tr.link) - 1; x > 0; x-- {
		if l, v := tr.link[x], tr.Vertex[x]; excess[v] != 0 && tr.Parent[x] > 0 {
			sent := clamp(excess[v], -share(l.behind), share(l.ahead))
			tr.link[x] = l.pushed(sent)
			excess[v] -= sent
			excess[tr.Vertex[tr.Parent[x]]] += sent
		}
	}
}

// addStar joins each vertex that has an excess or a deficit to the hub, by an arc that carries it.
func (net *network) addStar(excess []float64) {
	hub, arcs := int32(net.Vertices-1), len(net.arcs)
	for _, x := range excess {
		if x != 0 {
			arcs++
		}
	}
	net.Tail, net.Head = copyWithRoom(net.Tail, arcs), copyWithRoom(net.Head, arcs)
	net.Capacity, net.Cost = copyWithRoom(net.Capacity, arcs), copyWithRoom(net.Cost, arcs)
	net.aside = make([]asideArc, 0, arcs)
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
		net.Capacity, net.Cost = append(net.Capacity, int64(width)), append(net.Cost, net.penalty)
		net.arcs = append(net.arcs, liveArc{slack{x, width - x}, net.penalty, int32(len(net.arcs))})
	}
	net.live.Tail, net.live.Head = slices.Clone(net.Tail), slices.Clone(net.Head)
}

func copyWithRoom[T any](s []T, room int) []T { return append(make([]T, 0, room), s...) }
