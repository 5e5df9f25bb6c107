package almostlinear

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A staticTree finds cycles among the fundamental cycles of one low-stretch tree, and builds a new
// tree for each round. Between load and store it holds the flow, in the order of its places.
type staticTree struct {
	lowstretch.Tree
	net    *network
	rng    *rand.Rand
	counts *counters
	batch  batch

	// By place:
	link       []link // looking towards the parent
	costToRoot []int64
	potential  []float64 // the barrier's slope, summed up to the root
	scratch    []float64

	chords     []chord
	length     []float64 // by live arc
	ups, downs []run     // the tree path that survey saw last
	fall       float64   // in cost, since measure
	barrier    float64   // at the last measure
}

// A chord is an arc off the tree, standing for its fundamental cycle.
type chord struct {
	tail, head    int32 // places
	arc           int32
	light         bool    // far longer than its tree path
	cycleCost     float64 // an exact integer
	pathCurvature float64
	slack
}

// noLink stands above the root of a component. It takes any flow and has no slope.
var noLink = newLink(1e100, 1e100)

// descend builds a tree and sweeps its cycles, after a batched step if one is asked for.
func (tr *staticTree) descend(ctx context.Context, weight float64, batched bool) (last pass) {
	if batched {
		tr.buildAhead(ctx, weight)
	} else {
		tr.build()
	}
	if ctx.Err() != nil {
		return last
	}
	tr.listChords()
	tr.measure(weight)
	if batched {
		tr.stepAll(tr.batch.move, weight)
		tr.counts.batchedDrop += tr.measure(weight)
	}
	tr.sizeUp()
	live := float64(len(tr.net.arcs))
	for sweeps := 1; sweeps <= int(maxSweeps); sweeps++ {
		hops := tr.counts.hops
		last = tr.sweep(ctx, weight)
		dear := float64(tr.counts.hops-hops) > cheapSweep*live
		handsOver := tr.counts.depth > 0 && last.blocked > handOver*live
		if ctx.Err() != nil || handsOver || sweeps > 1 && (dear || last.unrest < calmUnrest/4*tr.cycles()) {
			break
		}
	}
	tr.counts.dropByLevel[0] += tr.measure(weight)
	tr.store()
	return last
}

// cycles is the scale on which unrest is judged: the chords, and some allowance for a large tree.
// A dense network gets no more than a sparse one, since its arcs go aside only when it is calm.
func (tr *staticTree) cycles() float64 {
	return float64(min(len(tr.chords)+len(tr.net.arcs)/8+1, 3*tr.net.Vertices))
}

// build makes a new tree of the live arcs, and loads their flow.
func (tr *staticTree) build() {
	arcs := tr.net.arcs
	tr.length = lowstretch.Resize(tr.length, len(arcs))
	for e := range arcs {
		tr.length[e] = newLink(arcs[e].room, arcs[e].flow).curvature()
	}
	tr.span()
}

// buildAhead aims a batched step, and makes the tree for the lengths that will hold after it.
func (tr *staticTree) buildAhead(ctx context.Context, weight float64) {
	tr.length = lowstretch.Resize(tr.length, len(tr.net.arcs))
	if tr.batch.aim(ctx, tr.net, weight, tr.Place, tr.length); ctx.Err() == nil {
		tr.span()
	}
}

// shrink gives back the memory that a larger set of live arcs needed.
func (tr *staticTree) shrink() {
	tr.Tree, tr.batch = lowstretch.Tree{Place: tr.Place}, batch{duals: tr.batch.duals}
	tr.chords, tr.length = nil, nil
	tr.net.arcs = append(lowstretch.Resize([]liveArc(nil), len(tr.net.arcs))[:0], tr.net.arcs...)
}

func (tr *staticTree) span() {
	net := tr.net
	tr.Build(net.live, tr.length, tr.rng)
	if places := net.Vertices + 1; tr.link == nil {
		tr.link, tr.costToRoot = make([]link, places), make([]int64, places)
		tr.potential, tr.scratch = make([]float64, places), make([]float64, places)
	}
	tr.chords = tr.chords[:0]
	tr.load()
}

func (tr *staticTree) load() {
	arcs := tr.net.arcs
	for x, e := range tr.Edge {
		if e == lowstretch.None {
			tr.link[x], tr.costToRoot[x] = noLink, 0
			continue
		}
		a := &arcs[lowstretch.Unsigned(e)]
		slacks, reversed := [2]float64{a.room, a.flow}, e>>31&1
		tr.link[x] = newLink(slacks[reversed], slacks[reversed^1])
		tr.costToRoot[x] = tr.costToRoot[tr.Parent[x]] + int64(e>>31|1)*a.cost
	}
	for i := range tr.chords {
		tr.chords[i].slack = arcs[tr.chords[i].arc].slack
	}
}

// store hands the flow back to the network.
func (tr *staticTree) store() {
	arcs := tr.net.arcs
	for x, e := range tr.Edge {
		if e != lowstretch.None {
			slacks, reversed := [2]float64{tr.link[x].behind, tr.link[x].ahead}, e>>31&1
			arcs[lowstretch.Unsigned(e)].slack = slack{slacks[reversed], slacks[reversed^1]}
		}
	}
	for i := range tr.chords {
		arcs[tr.chords[i].arc].slack = tr.chords[i].slack
	}
}

// sumCurvatures returns each place's curvature summed up to the root, in the scratch space.
func (tr *staticTree) sumCurvatures() []float64 {
	depth := tr.scratch
	depth[0] = 0
	for x := 1; x < len(depth); x++ {
		depth[x] = depth[tr.Parent[x]] + tr.link[x].curvature()
	}
	return depth
}

// pathCurvature returns the curvature between two places, and a bound on its rounding error.
// A long arc near the root can drown the path. The path then counts as short, which sends its
// cycle to the exact test in survey.
func (tr *staticTree) pathCurvature(depth []float64, x, y int32) (path, noise float64) {
	shared := depth[tr.Ancestor(x, y)]
	path, noise = depth[x]+depth[y]-2*shared, 1e-14*shared
	if path < noise {
		path = 0
	}
	return path, noise
}

func (tr *staticTree) components() (count int) {
	for root := int32(1); int(root) < len(tr.Size); root += tr.Size[root] {
		count++
	}
	return count
}

func (tr *staticTree) listChords() {
	net := tr.net
	tr.chords = lowstretch.Resize(tr.chords, len(net.arcs)-net.Vertices+tr.components()+1)
	count := int32(0)
	for e, in := range tr.InTree { // without a branch, which would be a coin toss
		tr.chords[count].arc = int32(e)
		step := int32(1)
		if in {
			step = 0
		}
		count += step
	}
	tr.chords = tr.chords[:count]
	for i := range tr.chords {
		c := &tr.chords[i]
		a := &net.arcs[c.arc]
		c.tail, c.head, c.slack = tr.Place[net.live.Tail[c.arc]], tr.Place[net.live.Head[c.arc]], a.slack
		c.cycleCost = float64(a.cost + tr.costToRoot[c.head] - tr.costToRoot[c.tail])
	}
}

// sizeUp compares each chord with its tree path.
func (tr *staticTree) sizeUp() {
	depth := tr.sumCurvatures()
	for i := range tr.chords {
		c := &tr.chords[i]
		path, noise := tr.pathCurvature(depth, c.tail, c.head)
		nearest := min(c.flow, c.room)
		c.pathCurvature, c.light = path, (path+noise)*nearest*nearest < lightShare
	}
}

func (tr *staticTree) updatePotentials() {
	for x := 1; x < len(tr.link); x++ {
		tr.potential[x] = tr.potential[tr.Parent[x]] + tr.link[x].slope()
	}
}

// price is the gradient of a chord's cycle without the chord's own barrier, as of the last
// updatePotentials: the weight times the chord's reduced cost.
func (tr *staticTree) price(c *chord, weight float64) float64 {
	return weight*c.cycleCost + (tr.potential[c.head] - tr.potential[c.tail])
}

// sweep steps round each fundamental cycle that has a good ratio.
func (tr *staticTree) sweep(ctx context.Context, weight float64) (done pass) {
	thresholds := [2]float64{goodRatio * goodRatio, 1}
	stale := -1
	for i := range tr.chords {
		if tr.counts.hops > stale {
			if ctx.Err() != nil || tr.counts.depth > 0 && done.blocked > giveUp*float64(len(tr.length)) {
				break
			}
			tr.updatePotentials()
			stale = tr.counts.hops + int(refreshHops*float64(len(tr.link)))
		}
		c := &tr.chords[i]
		own, kind := newLink(c.room, c.flow), 0
		if c.light {
			kind = 1
		}
		if g := tr.price(c, weight) + own.slope(); g*g > thresholds[kind]*(own.curvature()+pathShare*c.pathCurvature) {
			if drop := tr.step(c, weight); drop > 0 {
				done.add(drop)
			}
		}
	}
	return done
}

// step measures a chord's cycle afresh, and moves round it if its ratio is still good.
// It returns the drop in potential to first order.
func (tr *staticTree) step(c *chord, weight float64) float64 {
	own := newLink(c.room, c.flow)
	ahead, behind := tr.survey(c)
	ahead, behind = ahead.with(own.invAhead), behind.with(own.invBehind)
	gradient := weight*c.cycleCost + ahead.sum - behind.sum
	d := lineSearch(gradient, ahead, behind)
	if d != 0 {
		tr.push(c, d)
		tr.counts.step(0)
	}
	return -gradient * d
}

// A run is the links from one place up to, but not including, another on a heavy path.
type run struct{ from, to int32 }

// survey sums the walls on the tree path of a chord's cycle, and remembers the path for push.
func (tr *staticTree) survey(c *chord) (ahead, behind walls) {
	ups, downs := tr.ups[:0], tr.downs[:0]
	u, v := c.tail, c.head
	for topU, topV := tr.Top[u], tr.Top[v]; topU != topV; {
		if u > v {
			downs, u = append(downs, run{topU, u + 1}), tr.Exit[u]
			topU = tr.Top[u]
		} else {
			ups, v = append(ups, run{topV, v + 1}), tr.Exit[v]
			topV = tr.Top[v]
		}
	}
	if u > v {
		downs = append(downs, run{v + 1, u + 1})
	} else {
		ups = append(ups, run{u + 1, v + 1})
	}
	tr.ups, tr.downs = ups, downs
	behind, ahead = tr.addWalls(downs, behind, ahead)
	return tr.addWalls(ups, ahead, behind)
}

func (tr *staticTree) addWalls(runs []run, up, down walls) (_, _ walls) {
	// Positive floats order as their bits do, and a maximum of integers needs no branch.
	nearestUp, nearestDown := math.Float64bits(up.nearest), math.Float64bits(down.nearest)
	hops := 0
	for _, r := range runs {
		path := tr.link[r.from:r.to]
		hops += len(path)
		for i := range path {
			a, b := path[i].invAhead, path[i].invBehind
			up.sum, up.squares = up.sum+a, up.squares+a*a
			down.sum, down.squares = down.sum+b, down.squares+b*b
			nearestUp, nearestDown = max(nearestUp, math.Float64bits(a)), max(nearestDown, math.Float64bits(b))
		}
	}
	tr.counts.hops += hops
	up.nearest, down.nearest = math.Float64frombits(nearestUp), math.Float64frombits(nearestDown)
	return up, down
}

// push sends flow round the cycle that survey saw last.
func (tr *staticTree) push(c *chord, d float64) {
	c.flow, c.room = c.flow+d, c.room-d
	for _, r := range tr.ups {
		path := tr.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(d)
		}
	}
	for _, r := range tr.downs {
		path := tr.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(-d)
		}
	}
	tr.fall -= d * c.cycleCost
}

// measure returns how far the potential has dropped since its last call, if statistics are wanted.
func (tr *staticTree) measure(weight float64) (drop float64) {
	if !tr.counts.measured {
		return 0
	}
	slacks := product{mantissa: 1}
	for i := range tr.link {
		slacks = slacks.times(tr.link[i].ahead * tr.link[i].behind)
	}
	for i := range tr.chords {
		slacks = slacks.times(tr.chords[i].flow * tr.chords[i].room)
	}
	barrier := -slacks.log()
	drop, tr.barrier, tr.fall = tr.barrier-barrier+weight*tr.fall, barrier, 0
	return drop
}
