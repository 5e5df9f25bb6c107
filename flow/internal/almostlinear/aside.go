package almostlinear

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// An asideArc lies exactly on a bound and has no part in the potential. Most arcs of most problems
// end so, and leaving them out makes rounds cheaper and the rest of the flow steadier. The arc is
// turned so that flow from its tail to its head leaves the bound.
type asideArc struct {
	tail, head, id int32
	full           bool    // at the upper bound, and so reversed
	cost           float64 // from tail to head
	alarm          float64 // look again when the reduced cost is below this
}

func (a *asideArc) flow(net *network) int64 {
	if a.full {
		return net.Capacity[a.id]
	}
	return 0
}

func (a *asideArc) setCost(net *network) {
	if a.cost = float64(net.Cost[a.id]); a.full {
		a.cost = -a.cost
	}
}

// reprice ends a round by setting arcs aside and bringing others back. That spoils the tree, so it
// hands the flow back to the network.
// It returns the unrest among the arcs that were aside.
func (tr *staticTree) reprice(ctx context.Context, weight float64) (unrest float64) {
	if ctx.Err() != nil {
		return 0
	}
	tr.updatePotentials(across)
	tr.net.pair.run(func() { tr.walkers[inner].pin(ctx, weight) }, func() { tr.walkers[outer].pin(ctx, weight) })
	tr.walkers[across].pin(ctx, weight)
	earlier := len(tr.net.aside)
	tr.setAside(weight)
	unrest = tr.bringBack(ctx, weight, earlier)
	tr.collect()
	tr.store()

	net, kept := tr.net, 0
	if tr.counts.setAside-tr.counts.woken == len(net.Tail)-len(net.arcs) {
		return unrest // none was set aside
	}
	for i, a := range net.arcs {
		if a.flow != 0 && a.room != 0 {
			net.arcs[kept], net.live.Tail[kept], net.live.Head[kept] = a, net.live.Tail[i], net.live.Head[i]
			kept++
		}
	}
	net.arcs, net.live.Tail, net.live.Head = net.arcs[:kept], net.live.Tail[:kept], net.live.Head[:kept]
	return unrest
}

// pin moves onto its bound each chord that is close to one, and whose price holds it there by far
// more than the price can be wrong.
func (w *walker) pin(ctx context.Context, weight float64) {
	w.longHops = 0
	for i := range w.chords {
		if i&1023 == 1023 && ctx.Err() != nil {
			return
		}
		c := &w.chords[i]
		if !c.light {
			continue
		}
		price, d := w.tree.price(c, weight), -c.flow
		if price < 0 {
			price, d = -price, c.room
		}
		if price*price < asideAt*asideAt*c.pathCurvature || price*math.Abs(d) > 4 || price*(c.flow+c.room) < 8 {
			continue
		}
		if !w.affords(w.trace(c)) {
			continue
		}
		// Many such moves together must not wear down an arc of the tree.
		ahead, behind := w.survey()
		if ahead.squares+behind.squares <= 3*c.pathCurvature && d*ahead.nearest <= 0.3 && -d*behind.nearest <= 0.3 {
			w.push(c, d)
		}
	}
}

// setAside lists the chords that have been pinned.
func (tr *staticTree) setAside(weight float64) {
	net := tr.net
	for i := range tr.chords {
		c := &tr.chords[i]
		if c.flow != 0 && c.room != 0 {
			continue
		}
		a := asideArc{tail: net.live.Tail[c.arc], head: net.live.Head[c.arc], id: net.arcs[c.arc].id, full: c.room == 0,
			alarm: math.Abs(tr.price(c, weight)) / weight / 3}
		if a.full {
			a.tail, a.head = a.head, a.tail
		}
		a.setCost(net)
		net.aside = append(net.aside, a)
		tr.counts.setAside++
	}
}

// bringBack makes live again those of the first few arcs aside whose price no longer holds them,
// by sending a little flow round each one's cycle.
func (tr *staticTree) bringBack(ctx context.Context, weight float64, few int) (unrest float64) {
	net, depth, w := tr.net, tr.sumCurvatures(), &tr.walkers[across]
	dual := lowstretch.Resize(tr.length, net.Vertices) // by vertex
	tr.length = dual
	for x := 1; x < len(depth); x++ {
		dual[tr.Vertex[x]] = float64(tr.costToRoot[x]) + tr.potential[x]/weight
	}
	for i := few - 1; i >= 0; i-- {
		if i&1023 == 1023 && ctx.Err() != nil {
			break
		}
		a := &net.aside[i]
		reduced := a.cost + (dual[a.head] - dual[a.tail])
		if reduced >= a.alarm {
			continue
		}
		c := chord{tail: tr.Place[a.tail], head: tr.Place[a.head], slack: slack{0, float64(net.Capacity[a.id])}}
		path, noise := tr.pathCurvature(depth, c.tail, c.head)
		if price := weight * reduced; price > 0 && price*price > wakeAt*wakeAt*path {
			a.alarm = reduced / 2
			continue
		}
		w.trace(&c)
		ahead, behind := w.survey()
		length := math.Sqrt(ahead.squares + behind.squares)
		unrest += wakeUnrest * max(0, -weight*reduced*min(1/length, c.room)-1)
		cycleCost := a.cost + float64(tr.costToRoot[c.head]-tr.costToRoot[c.tail])
		if ahead.nearest*ahead.nearest > 4*(path+2*noise) || weight*cycleCost+ahead.sum-behind.sum > 2*wakeAt*length {
			continue // arcs brought back before it have used up the path's room, or changed its price
		}
		w.push(&c, min(c.room/2, wakeShare/length))
		if a.full {
			c.flow, c.room = c.room, c.flow
		}
		net.arcs = append(net.arcs, liveArc{c.slack, net.Cost[a.id], a.id})
		net.live.Tail, net.live.Head = append(net.live.Tail, net.Tail[a.id]), append(net.live.Head, net.Head[a.id])
		*a = net.aside[len(net.aside)-1]
		net.aside = net.aside[:len(net.aside)-1]
		tr.counts.woken++
	}
	return unrest
}
