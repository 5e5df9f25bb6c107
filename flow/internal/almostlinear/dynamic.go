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

	// The arcs that the chain holds, and the static tree among them:
	graph lowstretch.Graph
	tree  lowstretch.Tree
	// By such an arc:
	arcs                []heldArc
	curvature, gradient []float64 // as the chain was last told

	names   []int32 // by live arc
	updates []int32 // the drifted arcs
	chords  []int32

	estimates []float64 // by level: the drop in potential, if statistics are wanted
}

func newDynamicTree(static *staticTree, depth int, seed uint64) *dynamicTree {
	// On a small network smaller pieces leave something for the deep levels.
	k := min(reduction, 2+math.Pow(float64(len(static.net.Tail)), 1/float64(depth+1)))
	return &dynamicTree{net: static.net, static: static, counts: static.counts, estimates: make([]float64, depth+1),
		chain: chain.New(chain.Config{Depth: depth, Reduction: int(k), Squares: true, Seed: seed})}
}

func (dt *dynamicTree) descend(ctx context.Context, weight float64) (last pass) {
	if dt.static.build(); ctx.Err() != nil {
		return last
	}
	dt.build(weight)
	enough := enoughUnrest * float64(len(dt.net.arcs))
	for query := 1; ctx.Err() == nil; query++ {
		var cycles []chain.Cycle
		dt.net.pair.run(func() { dt.followTree(ctx) }, func() { cycles = dt.chain.Query(queryRatio) })
		last = dt.stepWhileGood(ctx, len(cycles), func(i int) float64 { return dt.step(cycles[i]) })
		worthMore := query < someQueries || query < maxQueries && last.blocked > enough
		if !worthMore || ctx.Err() != nil || !dt.play(last.unrest > enough) {
			break
		}
	}
	dt.finish()
	return last
}

// stepWhileGood takes steps in order. The early ones block many of the later cycles, so it stops once
// a run of them has dropped the potential by less than 1 apiece.
func (dt *dynamicTree) stepWhileGood(ctx context.Context, cycles int, step func(i int) (drop float64)) (done pass) {
	most := 8 + patience*float64(len(dt.net.arcs))
	for i, credit := 0, most; i < cycles && credit >= 0; i++ {
		if i&255 == 0 && ctx.Err() != nil {
			break
		}
		drop := step(i)
		done.add(drop)
		credit = min(credit+drop-1, most)
	}
	return done
}

func (dt *dynamicTree) build(weight float64) {
	dt.holdShortest(weight)
	dt.net.pair.run(func() { dt.chain.Build(dt.graph, dt.curvature, dt.gradient, &dt.tree) },
		func() { dt.flows.Build(dt.graph, &dt.tree, dt.describe) })
}

// stepLong steps round the long cycles that a sweep of the static tree has left. They are cycles of
// level 0 that the chain need not look for, and only the link-cut trees are built.
func (dt *dynamicTree) stepLong(ctx context.Context, weight float64, count int) pass {
	dt.hold(weight, count, func(e int) bool { return dt.static.group[e] == long })
	dt.flows.Build(dt.graph, &dt.tree, dt.describe)
	cycles := dt.names[:0] // free until the next hold
	for e, in := range dt.tree.InTree {
		if !in {
			dt.static.group[dt.arcs[e].live], cycles = across, append(cycles, int32(e))
		}
	}
	dt.static.rng.Shuffle(len(cycles), func(i, j int) { cycles[i], cycles[j] = cycles[j], cycles[i] })
	done := dt.stepWhileGood(ctx, len(cycles), func(i int) float64 {
		dt.chords = append(dt.chords[:0], cycles[i])
		if gradient, _, _ := dt.survey(); gradient > 0 {
			dt.chords[0] = ^cycles[i]
		}
		return dt.send(0)
	})
	dt.finish()
	return done
}

func (dt *dynamicTree) describe(e int32) linkcut.Edge {
	s := &dt.arcs[e]
	l := newLink(s.room, s.flow)
	return linkcut.Edge{Ahead: s.room, Behind: s.flow, Gradient: dt.weight*s.cost + l.slope(), Curvature: l.curvature(),
		Tolerance: tolerance / (l.invAhead + l.invBehind)}
}

// settle copies an arc's flow from the link-cut trees to the arc.
func (dt *dynamicTree) settle(e int32, edge linkcut.Edge) {
	dt.arcs[e].slack = slack{edge.Behind, edge.Ahead}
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
		dt.arcs[e].drifted, dt.curvature[e], dt.gradient[e] = false, edge.Curvature, edge.Gradient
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
	if !dt.arcs[e].drifted && change*change > drift*drift*min(now.Curvature, dt.curvature[e]) {
		dt.arcs[e].drifted, dt.updates = true, append(dt.updates, e)
	}
}

// detect gives an arc of the tree the gradient and length of its present flow.
func (dt *dynamicTree) detect(e int32, edge linkcut.Edge) linkcut.Edge {
	dt.settle(e, edge)
	edge = dt.describe(e)
	dt.refreshed(e, edge)
	dt.counts.detections++
	return edge
}

// pathAfter returns the ends of the tree path from one of the cycle's chords to the next.
func (dt *dynamicTree) pathAfter(i int) (from, to int32) {
	_, from = dt.graph.Ends(dt.chords[i])
	to, _ = dt.graph.Ends(dt.chords[(i+1)%len(dt.chords)])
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
	drop := dt.send(cycle.Level)
	if drop > 0 && cycle.Spanner {
		dt.counts.spannerSteps++
	}
	return drop
}

// send is step for the cycle through the chords.
func (dt *dynamicTree) send(level int) float64 {
	gradient, ahead, behind := dt.survey()
	if gradient > 0 || gradient*gradient < chainRatio*chainRatio*(ahead.squares+behind.squares) {
		return 0
	}
	d := safeStep(-gradient, ahead, behind)
	for i := len(dt.chords) - 1; i >= 0; i-- { // the last path is still exposed
		e, along := lowstretch.Unsigned(dt.chords[i]), float64(dt.chords[i]>>31|1)*d
		s := &dt.arcs[e].slack
		s.flow, s.room = s.flow+along, s.room-along
		dt.refreshed(e, dt.describe(e))
		from, to := dt.pathAfter(i)
		dt.flows.Send(from, to, d, dt.detect)
	}
	dt.counts.step(level, 1)
	if dt.counts.measured {
		dt.estimates[level] += leastDrop(-gradient, d, ahead, behind)
	}
	return -gradient * d
}
