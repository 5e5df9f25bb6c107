package almostlinear

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A staticTree finds cycles among the fundamental cycles of one low-stretch tree, and builds a new
// tree for each round. Between build and store it holds the flow, in the order of its places.
type staticTree struct {
	lowstretch.Tree
	net      *network
	rng      *rand.Rand
	counters *counters

	// By place:
	link       []link // looking towards the parent
	costToRoot []int64
	potential  []float64 // the barrier's slope, summed up to the root
	scratch    []float64

	chords []chord
	length []float64 // by arc
	fall   float64   // in cost, since takeFall
}

// A chord is an arc off the tree, standing for its fundamental cycle.
type chord struct {
	tail, head    int32 // places
	arc           int32
	light         bool    // far longer than its tree path
	cycleCost     float64 // an exact integer
	pathCurvature float64
	slack
	move float64
}

// noLink stands above the root of a component. It takes any flow and has no slope.
var noLink = newLink(1e100, 1e100)

func (tr *staticTree) descend(ctx context.Context, weight float64) {
	tr.build()
	tr.listChords()
	for range 2 {
		tr.moveLightChords(weight)
		tr.sweep(ctx, weight)
	}
	tr.store()
}

func (tr *staticTree) takeFall() float64 {
	fall := tr.fall
	tr.fall = 0
	return fall
}

func (tr *staticTree) build() {
	net := tr.net
	tr.length = lowstretch.Resize(tr.length, len(net.slack))
	for e, s := range net.slack {
		tr.length[e] = s.length()
	}
	tr.Build(net.Graph, tr.length, tr.rng)

	if places := net.Vertices + 1; tr.link == nil {
		tr.link, tr.costToRoot = make([]link, places), make([]int64, places)
		tr.potential, tr.scratch = make([]float64, places), make([]float64, places)
	}
	for x, e := range tr.Edge {
		switch above := tr.costToRoot[tr.Parent[x]]; {
		case e == lowstretch.None:
			tr.link[x], tr.costToRoot[x] = noLink, 0
		case e >= 0:
			tr.link[x], tr.costToRoot[x] = newLink(net.slack[e].room, net.slack[e].flow), above+net.cost[e]
		default:
			tr.link[x], tr.costToRoot[x] = newLink(net.slack[^e].flow, net.slack[^e].room), above-net.cost[^e]
		}
	}
	tr.chords = tr.chords[:0]
}

func (tr *staticTree) listChords() {
	net, depth := tr.net, tr.scratch
	depth[0] = 0
	for x := 1; x < len(depth); x++ {
		depth[x] = depth[tr.Parent[x]] + tr.link[x].curvature()
	}
	tr.chords = lowstretch.Resize(tr.chords, len(net.slack))[:0]
	for e, s := range net.slack {
		if tr.InTree[e] {
			continue
		}
		u, v := tr.Place[net.Tail[e]], tr.Place[net.Head[e]]
		// A long arc near the root can drown the path in rounding error. The path then counts as
		// short, which sends its cycle to the exact test in step.
		shared := depth[tr.Ancestor(u, v)]
		path, noise := depth[u]+depth[v]-2*shared, 1e-14*shared
		light := path+noise < 0.3*tr.length[e]*tr.length[e]
		if path < noise {
			path = 0
		}
		tr.chords = append(tr.chords, chord{tail: u, head: v, arc: int32(e), slack: s, pathCurvature: path, light: light,
			cycleCost: float64(net.cost[e] + tr.costToRoot[v] - tr.costToRoot[u])})
	}
}

// store hands the flow back to the network.
func (tr *staticTree) store() {
	slacks := tr.net.slack
	for x, e := range tr.Edge {
		if l := &tr.link[x]; e < 0 {
			slacks[^e] = slack{l.ahead, l.behind}
		} else if e != lowstretch.None {
			slacks[e] = slack{l.behind, l.ahead}
		}
	}
	for i := range tr.chords {
		slacks[tr.chords[i].arc] = tr.chords[i].slack
	}
}

// route sends each vertex's excess towards the root, in sixteenths, using at most 70% of any slack.
func (tr *staticTree) route(excess []float64) {
	share := func(slack float64) float64 { return math.Floor(0.7*16*slack) / 16 }
	for x := len(tr.link) - 1; x > 0; x-- {
		if l, v := tr.link[x], tr.Vertex[x]; tr.Parent[x] > 0 {
			sent := max(-share(l.behind), min(share(l.ahead), excess[v]))
			tr.link[x] = l.pushed(sent)
			excess[v] -= sent
			excess[tr.Vertex[tr.Parent[x]]] += sent
		}
	}
}

func (tr *staticTree) height() (height float64) {
	depth := tr.scratch
	depth[0] = -1
	for x := 1; x < len(depth); x++ {
		depth[x] = depth[tr.Parent[x]] + 1
		height = max(height, depth[x])
	}
	return height
}

func (tr *staticTree) updatePotentials() {
	for x := 1; x < len(tr.link); x++ {
		tr.potential[x] = tr.potential[tr.Parent[x]] + tr.link[x].slope()
	}
}

// gradient is that of the chord's cycle, as of the last updatePotentials.
func (tr *staticTree) gradient(c *chord, weight float64) (gradient float64, own link) {
	own = newLink(c.room, c.flow)
	return weight*c.cycleCost + (tr.potential[c.head] - tr.potential[c.tail]) + own.slope(), own
}

// sweep steps round each fundamental cycle that has a good ratio.
func (tr *staticTree) sweep(ctx context.Context, weight float64) {
	tr.updatePotentials()
	for i := range tr.chords {
		if i&1023 == 1023 && ctx.Err() != nil {
			return
		}
		c := &tr.chords[i]
		g, own := tr.gradient(c, weight)
		threshold := goodRatio * goodRatio
		if c.light {
			threshold = 1
		}
		if g*g > threshold*(own.curvature()+c.pathCurvature/4) {
			tr.step(c, own, weight)
		}
	}
}

// A run is the links from one place up to, but not including, another on a heavy path.
type run struct{ from, to int32 }

func (tr *staticTree) step(c *chord, own link, weight float64) {
	var upStore, downStore [32]run
	ups, downs := upStore[:0], downStore[:0]
	u, v := c.tail, c.head
	for topU, topV := tr.Top[u], tr.Top[v]; topU != topV; {
		if u > v {
			downs, u = append(downs, run{topU, u + 1}), tr.Parent[topU]
			topU = tr.Top[u]
		} else {
			ups, v = append(ups, run{topV, v + 1}), tr.Parent[topV]
			topV = tr.Top[v]
		}
	}
	if u > v {
		downs = append(downs, run{v + 1, u + 1})
	} else {
		ups = append(ups, run{u + 1, v + 1})
	}

	ahead, behind := walls{}.with(own.invAhead), walls{}.with(own.invBehind)
	hops := int32(0)
	for _, r := range ups {
		path := tr.link[r.from:r.to]
		for i := range path {
			ahead, behind = ahead.with(path[i].invAhead), behind.with(path[i].invBehind)
		}
		hops += r.to - r.from
	}
	for _, r := range downs {
		path := tr.link[r.from:r.to]
		for i := range path {
			ahead, behind = ahead.with(path[i].invBehind), behind.with(path[i].invAhead)
		}
		hops += r.to - r.from
	}
	tr.counters.hops += int(hops)
	d := lineSearch(weight*c.cycleCost, ahead, behind)
	if d == 0 {
		return
	}
	c.flow, c.room = c.flow+d, c.room-d
	for _, r := range ups {
		path := tr.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(d)
		}
	}
	for _, r := range downs {
		path := tr.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(-d)
		}
	}
	tr.fall -= d * c.cycleCost
	tr.counters.steps++
}
