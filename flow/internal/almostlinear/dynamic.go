package almostlinear

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/chain"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/linkcut"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A dynamicTree finds cycles with the tree chain (algo:mincost), whose level 0 starts from a new
// static tree. Link-cut trees hold the flow on the chain's tree; other arcs keep theirs in the
// network. The chain sees gradients that lag behind the flow, so each cycle that it offers is
// measured again in the link-cut trees before any flow is sent.
type dynamicTree struct {
	net    *network
	static *staticTree
	chain  *chain.Chain
	flows  linkcut.Forest
	counts *counters
	weight float64

	// By live arc:
	cost                []float64 // reduced by the static tree, which keeps the sums small
	curvature, gradient []float64 // as the chain was last told
	drifted             []bool

	updates []int32 // the drifted arcs
	chords  []int32
}

func newDynamicTree(static *staticTree, depth int, seed uint64) *dynamicTree {
	// On a small network smaller pieces leave something for the deep levels.
	k := min(reduction, 2+math.Pow(float64(len(static.net.Tail)), 1/float64(depth+1)))
	return &dynamicTree{net: static.net, static: static, counts: static.counts,
		chain: chain.New(chain.Config{Depth: depth, Reduction: int(k), Squares: true, Seed: seed})}
}

func (dt *dynamicTree) descend(ctx context.Context, weight float64) (last pass) {
	if dt.static.build(); ctx.Err() != nil {
		return last
	}
	dt.build(weight)
	enough := enoughUnrest * float64(len(dt.net.arcs))
	for query := 1; ctx.Err() == nil; query++ {
		dt.followTree(ctx)
		last = dt.query(ctx)
		worthMore := float64(query) < someQueries || float64(query) < maxQueries && last.blocked > enough
		if !worthMore || ctx.Err() != nil || !dt.play(last.unrest > enough) {
			break
		}
	}
	dt.finish()
	return last
}

// query steps round the cycles that the chain offers, best first. The early steps block many of the
// later cycles, so it stops once a run of them has dropped the potential by less than 1 apiece.
func (dt *dynamicTree) query(ctx context.Context) (done pass) {
	most := 8 + patience*float64(len(dt.net.arcs))
	credit := most
	for i, cycle := range dt.chain.Query(queryRatio) {
		if credit < 0 || i&255 == 0 && ctx.Err() != nil {
			break
		}
		drop := dt.step(cycle)
		done.add(drop)
		credit = min(credit+drop-1, most)
	}
	return done
}

func (dt *dynamicTree) build(weight float64) {
	net, tr, m := dt.net, dt.static, len(dt.net.arcs)
	dt.weight, dt.updates = weight, dt.updates[:0]
	dt.cost, dt.drifted = lowstretch.Zeros(dt.cost, m), lowstretch.Zeros(dt.drifted, m)
	dt.curvature, dt.gradient = lowstretch.Resize(dt.curvature, m), lowstretch.Resize(dt.gradient, m)
	for e := range int32(m) {
		dt.cost[e] = float64(net.arcs[e].cost + tr.costToRoot[tr.Place[net.live.Head[e]]] - tr.costToRoot[tr.Place[net.live.Tail[e]]])
		edge := dt.describe(e)
		dt.curvature[e], dt.gradient[e] = edge.Curvature, edge.Gradient
	}
	dt.chain.Build(net.live, dt.curvature, dt.gradient, &tr.Tree)
	dt.flows.Build(net.live, &tr.Tree, dt.describe)
}

// finish hands the flow back to the network.
func (dt *dynamicTree) finish() {
	dt.flows.Each(dt.settle)
	for level, count := range dt.chain.Rebuilds {
		dt.counts.rebuilds[level] = float64(count)
	}
}

func (dt *dynamicTree) describe(e int32) linkcut.Edge {
	s := dt.net.arcs[e].slack
	l := newLink(s.room, s.flow)
	return linkcut.Edge{Ahead: s.room, Behind: s.flow, Gradient: dt.weight*dt.cost[e] + l.slope(), Curvature: l.curvature(),
		Tolerance: tolerance / (l.invAhead + l.invBehind)}
}

// settle copies an arc's flow from the link-cut trees to the network.
func (dt *dynamicTree) settle(e int32, edge linkcut.Edge) {
	dt.net.arcs[e].slack = slack{edge.Behind, edge.Ahead}
}

// followTree brings the link-cut trees in line with the chain's tree.
func (dt *dynamicTree) followTree(ctx context.Context) {
	cuts, links := dt.chain.TreeChanges()
	for i, e := range cuts {
		if i&1023 == 1023 && ctx.Err() != nil {
			return
		}
		dt.settle(e, dt.flows.Cut(e))
	}
	for i, e := range links {
		if i&1023 == 1023 && ctx.Err() != nil {
			return
		}
		dt.flows.Link(e, dt.describe(e))
	}
}

// play tells the chain which arcs have drifted, and plays one round of the rebuilding game.
// It reports false when level 0 is to be rebuilt, which the next static tree does.
func (dt *dynamicTree) play(foundGood bool) bool {
	for _, e := range dt.updates {
		edge := dt.describe(e)
		dt.drifted[e], dt.curvature[e], dt.gradient[e] = false, edge.Curvature, edge.Gradient
		dt.chain.Update(e, edge.Curvature, edge.Gradient)
	}
	dt.updates = dt.updates[:0]
	if foundGood {
		return dt.chain.Refresh()
	}
	return dt.chain.Fix()
}

// refreshed notes an arc for the chain if its gradient is now far from what the chain was told.
func (dt *dynamicTree) refreshed(e int32, now linkcut.Edge) {
	change := now.Gradient - dt.gradient[e]
	if !dt.drifted[e] && change*change > drift*drift*min(now.Curvature, dt.curvature[e]) {
		dt.drifted[e], dt.updates = true, append(dt.updates, e)
	}
}

// pathAfter returns the ends of the tree path from one of the cycle's chords to the next.
func (dt *dynamicTree) pathAfter(i int) (from, to int32) {
	_, from = dt.net.live.Ends(dt.chords[i])
	to, _ = dt.net.live.Ends(dt.chords[(i+1)%len(dt.chords)])
	return from, to
}

// survey measures the cycle through the chords.
func (dt *dynamicTree) survey() (gradient float64, ahead, behind walls) {
	for i, signed := range dt.chords {
		own, path := dt.describe(lowstretch.Unsigned(signed)), dt.flows.Path(dt.pathAfter(i))
		if signed < 0 {
			own = own.Reversed()
		}
		gradient += own.Gradient + path.Gradient
		// Of a path only the nearest walls are known. The rest of its curvature is taken to be
		// ahead, which can only shorten the step.
		a, b := 1/path.Ahead, 1/path.Behind
		ahead, behind = ahead.with(1/own.Ahead).with(a), behind.with(1/own.Behind).with(b)
		ahead.squares += max(0, path.Curvature-a*a-b*b)
	}
	return gradient, ahead, behind
}

// step moves round a cycle if its ratio is still good, and returns the drop to first order.
func (dt *dynamicTree) step(cycle chain.Cycle) float64 {
	dt.chords = dt.chain.AppendChords(dt.chords[:0], cycle)
	gradient, ahead, behind := dt.survey()
	if gradient > 0 || gradient*gradient < chainRatio*chainRatio*(ahead.squares+behind.squares) {
		return 0
	}
	d := safeStep(-gradient, ahead, behind)
	for i := len(dt.chords) - 1; i >= 0; i-- { // the last path is still exposed
		e, along := lowstretch.Unsigned(dt.chords[i]), float64(dt.chords[i]>>31|1)*d
		s := &dt.net.arcs[e].slack
		s.flow, s.room = s.flow+along, s.room-along
		dt.refreshed(e, dt.describe(e))
		from, to := dt.pathAfter(i)
		dt.flows.Send(from, to, d)
	}
	for _, e := range dt.flows.Detect() {
		dt.settle(e, dt.flows.Get(e))
		edge := dt.describe(e)
		dt.flows.Set(e, edge)
		dt.refreshed(e, edge)
		dt.counts.detections++
	}
	dt.counts.step(cycle.Level, -gradient*d)
	if cycle.Spanner {
		dt.counts.spannerSteps++
	}
	if dt.counts.measured {
		dt.counts.dropByLevel[cycle.Level] += leastDrop(-gradient, d, ahead, behind)
	}
	return -gradient * d
}
