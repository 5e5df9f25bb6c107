package almostlinear

import (
	"context"
	"math"
)

// A sweep goes over the chords of the static tree in three groups. The tree is divided into an inner
// half, which is a range of places, and an outer one. Cycles that keep to different halves share no
// arc, so those two groups can be swept at once. The cycles that use both come last.
const (
	inner = iota
	outer
	across
	groups
	long // marks a chord that its walker has left to the link-cut trees
)

// A walker steps round the cycles of one group.
type walker struct {
	tree       *staticTree
	chords     []chord
	ups, downs []run // the tree path that trace found last

	longHops          int // walked on long cycles in this pass
	hops, steps, left int
	fall              float64 // in cost
	done              pass

	_ [64]byte // keeps two walkers out of one cache line
}

// divide chooses the inner half: some subtrees that hang from one place.
func (tr *staticTree) divide() {
	half, centre := int32(len(tr.Size)/2), int32(0)
	for child := int32(1); child < centre+tr.Size[centre]; {
		if tr.Size[child] > half {
			centre, child = child, child+1
		} else {
			child += tr.Size[child]
		}
	}
	tr.inner = run{centre + 1, centre + 1}
	for end := centre + tr.Size[centre]; tr.inner.to < end && tr.inner.to-tr.inner.from+tr.Size[tr.inner.to]/2 < half; {
		tr.inner.to += tr.Size[tr.inner.to]
	}
}

func (tr *staticTree) groupOf(x, y int32) int {
	switch a, b := tr.inner.holds(x), tr.inner.holds(y); {
	case a != b:
		return across
	case a:
		return inner
	}
	return outer
}

// sweep steps round each fundamental cycle that has a good ratio.
func (tr *staticTree) sweep(ctx context.Context, weight float64) (done pass, hops int) {
	tr.net.pair.run(func() { tr.walkers[inner].sweep(ctx, weight, inner) }, func() { tr.walkers[outer].sweep(ctx, weight, outer) })
	tr.walkers[across].sweep(ctx, weight, across)
	before, left := tr.counts.hops, 0
	for i := range tr.walkers {
		done.unrest += tr.walkers[i].done.unrest
		done.blocked += tr.walkers[i].done.blocked
		left += tr.walkers[i].left
	}
	if tr.collect(); left > 0 && ctx.Err() == nil {
		tr.counts.dropByLevel[0] += tr.measure(weight)
		tr.store()
		rest := tr.dynamic.stepLong(ctx, weight, left)
		done.unrest, done.blocked = done.unrest+rest.unrest, done.blocked+rest.blocked
		tr.load()
		tr.measure(weight)
	}
	return done, tr.counts.hops - before
}

// collect takes over what the walkers have counted.
func (tr *staticTree) collect() {
	for i := range tr.walkers {
		w := &tr.walkers[i]
		tr.counts.hops += w.hops
		tr.counts.step(0, w.steps)
		tr.fall += w.fall
		w.hops, w.steps, w.left, w.fall, w.done = 0, 0, 0, 0, pass{}
	}
}

// updatePotentials sums the slopes in the part of the tree that a group's cycles use.
func (tr *staticTree) updatePotentials(group int) {
	all := run{1, int32(len(tr.link))}
	switch group {
	case inner: // the other half may be changing the place above, and no cycle here depends on it
		for top := tr.inner.from; top < tr.inner.to; top += tr.Size[top] {
			tr.potential[top] = tr.link[top].slope()
			tr.sumSlopes(run{top + 1, top + tr.Size[top]})
		}
	case outer:
		tr.sumSlopes(run{all.from, tr.inner.from})
		tr.sumSlopes(run{tr.inner.to, all.to})
	default:
		tr.sumSlopes(all)
	}
}

func (tr *staticTree) sumSlopes(places run) {
	for x := places.from; x < places.to; x++ {
		tr.potential[x] = tr.potential[tr.Parent[x]] + tr.link[x].slope()
	}
}

func (w *walker) sweep(ctx context.Context, weight float64, group int) {
	tr, thresholds := w.tree, [2]float64{goodRatio * goodRatio, 1}
	w.longHops = 0
	stale, refresh := -1, refreshHops*float64(len(tr.link))
	if group != across {
		refresh /= 2
	}
	for i := range w.chords {
		if w.hops > stale {
			if ctx.Err() != nil || tr.dynamic != nil && w.done.blocked > giveUp*float64(len(w.chords)) {
				return
			}
			tr.updatePotentials(group)
			stale = w.hops + int(refresh)
		}
		c := &w.chords[i]
		own, kind := newLink(c.room, c.flow), 0
		if c.light {
			kind = 1
		}
		if g := tr.price(c, weight) + own.slope(); g*g > thresholds[kind]*(own.curvature()+pathShare*c.pathCurvature) {
			if drop := w.step(c, weight); drop > 0 {
				w.done.add(drop)
			}
		}
	}
}

// step measures a chord's cycle afresh, and moves round it if its ratio is still good.
// It returns the drop in potential to first order.
func (w *walker) step(c *chord, weight float64) float64 {
	if !w.affords(w.trace(c)) {
		w.tree.group[c.arc] = long
		w.left++
		return 0
	}
	own := newLink(c.room, c.flow)
	ahead, behind := w.survey()
	ahead, behind = ahead.with(own.invAhead), behind.with(own.invBehind)
	gradient := weight*c.cycleCost + ahead.sum - behind.sum
	d := lineSearch(gradient, ahead, behind)
	if d != 0 {
		w.push(c, d)
		w.steps++
	}
	return -gradient * d
}

// A run is the places from one up to, but not including, another.
type run struct{ from, to int32 }

func (r run) holds(x int32) bool { return uint32(x-r.from) < uint32(r.to-r.from) }

// affords says whether to walk a path. On a long, thin network that would take quadratic time, so long
// paths are walked only until they have cost about as much as building the link-cut trees.
func (w *walker) affords(hops int) bool {
	if hops < longPath || w.tree.dynamic == nil {
		return true
	}
	w.longHops += hops
	return w.longHops < longWalks*len(w.tree.link)
}

// trace finds the tree path of a chord's cycle for survey and push, and returns its hops.
func (w *walker) trace(c *chord) (hops int) {
	tr, ups, downs := w.tree, w.ups[:0], w.downs[:0]
	u, v := c.tail, c.head
	for topU, topV := tr.Top[u], tr.Top[v]; topU != topV; {
		if u > v {
			downs, hops, u = append(downs, run{topU, u + 1}), hops+int(u+1-topU), tr.Exit[u]
			topU = tr.Top[u]
		} else {
			ups, hops, v = append(ups, run{topV, v + 1}), hops+int(v+1-topV), tr.Exit[v]
			topV = tr.Top[v]
		}
	}
	if u > v {
		downs = append(downs, run{v + 1, u + 1})
	} else {
		ups = append(ups, run{u + 1, v + 1})
	}
	w.ups, w.downs = ups, downs
	return hops + int(max(u-v, v-u))
}

// survey sums the walls on the path.
func (w *walker) survey() (ahead, behind walls) {
	behind, ahead = w.addWalls(w.downs, behind, ahead)
	return w.addWalls(w.ups, ahead, behind)
}

func (w *walker) addWalls(runs []run, up, down walls) (_, _ walls) {
	// Positive floats order as their bits do, and a maximum of integers needs no branch.
	nearestUp, nearestDown := math.Float64bits(up.nearest), math.Float64bits(down.nearest)
	hops := 0
	for _, r := range runs {
		path := w.tree.link[r.from:r.to]
		hops += len(path)
		for i := range path {
			a, b := path[i].invAhead, path[i].invBehind
			up.sum, up.squares = up.sum+a, up.squares+a*a
			down.sum, down.squares = down.sum+b, down.squares+b*b
			nearestUp, nearestDown = max(nearestUp, math.Float64bits(a)), max(nearestDown, math.Float64bits(b))
		}
	}
	w.hops += hops
	up.nearest, down.nearest = math.Float64frombits(nearestUp), math.Float64frombits(nearestDown)
	return up, down
}

// push sends flow round the cycle that trace found last.
func (w *walker) push(c *chord, d float64) {
	c.flow, c.room = c.flow+d, c.room-d
	for _, r := range w.ups {
		path := w.tree.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(d)
		}
	}
	for _, r := range w.downs {
		path := w.tree.link[r.from:r.to]
		for i := range path {
			path[i] = path[i].pushed(-d)
		}
	}
	w.fall -= d * c.cycleCost
}
