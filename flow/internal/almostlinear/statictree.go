package almostlinear

import (
	"context"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A staticTree finds cycles among the fundamental cycles of one low-stretch tree, and builds a new
// tree for each round. Between load and store it holds the flow, in the order of its places.
type staticTree struct {
	lowstretch.Tree
	net     *network
	rng     *rand.Rand
	counts  *counters
	dynamic *dynamicTree // nil at depth 0
	batch   batch

	// By place:
	link       []link // looking towards the parent
	costToRoot []int64
	potential  []float64 // the barrier's slope, summed up to the root
	scratch    []float64

	chords  []chord
	inner   run // half of the places
	walkers [groups]walker
	length  []float64 // by live arc
	group   []uint8   // by live arc
	fall    float64   // in cost, since measure
	barrier float64   // at the last measure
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
	for sweeps := 1; sweeps <= maxSweeps; sweeps++ {
		var hops int
		last, hops = tr.sweep(ctx, weight)
		dear := float64(hops) > cheapSweep*live
		handsOver := tr.dynamic != nil && last.blocked > handOver*live
		if ctx.Err() != nil || handsOver || sweeps > 1 && (dear || last.unrest < calmUnrest/4*tr.cycles()) {
			break
		}
	}
	tr.counts.dropByLevel[0] += tr.measure(weight)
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
	tr.net.pair.halves(len(arcs), func(_, from, to int) {
		for e := from; e < to; e++ {
			tr.length[e] = newLink(arcs[e].room, arcs[e].flow).curvature()
		}
	})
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
	tr.chords, tr.length, tr.walkers = nil, nil, [groups]walker{}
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
	tr.net.pair.run(func() {
		for x, e := range tr.Edge {
			if e != lowstretch.None {
				slacks, reversed := [2]float64{tr.link[x].behind, tr.link[x].ahead}, e>>31&1
				arcs[lowstretch.Unsigned(e)].slack = slack{slacks[reversed], slacks[reversed^1]}
			}
		}
	}, func() {
		for i := range tr.chords {
			arcs[tr.chords[i].arc].slack = tr.chords[i].slack
		}
	})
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

// listChords files the arcs that are off the tree under their groups.
func (tr *staticTree) listChords() {
	net := tr.net
	tr.divide()
	tr.group = lowstretch.Resize(tr.group, len(net.arcs))
	var next [2][groups + 1]int // by half of the arcs and group; the last is the tree's own
	net.pair.halves(len(net.arcs), func(half, from, to int) {
		var sizes [groups + 1]int
		for e := from; e < to; e++ {
			group := tr.groupOf(tr.Place[net.live.Tail[e]], tr.Place[net.live.Head[e]])
			if tr.InTree[e] {
				group = groups
			}
			tr.group[e] = uint8(group)
			sizes[group]++
		}
		next[half] = sizes
	})
	tr.chords = lowstretch.Resize(tr.chords, len(net.arcs)-next[0][groups]-next[1][groups])
	for group, start := 0, 0; group < groups; group++ {
		middle := start + next[0][group]
		end := middle + next[1][group]
		tr.walkers[group].tree, tr.walkers[group].chords = tr, tr.chords[start:end]
		next[0][group], next[1][group], start = start, middle, end
	}
	net.pair.halves(len(net.arcs), func(half, from, to int) {
		next := next[half]
		for e := from; e < to; e++ {
			if group := tr.group[e]; group < groups {
				a, tail, head := &net.arcs[e], tr.Place[net.live.Tail[e]], tr.Place[net.live.Head[e]]
				tr.chords[next[group]] = chord{tail: tail, head: head, arc: int32(e), slack: a.slack,
					cycleCost: float64(a.cost + tr.costToRoot[head] - tr.costToRoot[tail])}
				next[group]++
			}
		}
	})
}

// sizeUp compares each chord with its tree path.
func (tr *staticTree) sizeUp() {
	depth := tr.sumCurvatures()
	tr.net.pair.halves(len(tr.chords), func(_, from, to int) {
		for i := from; i < to; i++ {
			c := &tr.chords[i]
			path, noise := tr.pathCurvature(depth, c.tail, c.head)
			nearest := min(c.flow, c.room)
			c.pathCurvature, c.light = path, (path+noise)*nearest*nearest < lightShare
		}
	})
}

// price is the gradient of a chord's cycle without the chord's own barrier, as of the last
// updatePotentials: the weight times the chord's reduced cost.
func (tr *staticTree) price(c *chord, weight float64) float64 {
	return weight*c.cycleCost + (tr.potential[c.head] - tr.potential[c.tail])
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
