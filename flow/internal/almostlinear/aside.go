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

// reprice ends a round by setting arcs aside and bringing others back. That spoils the tree.
// It returns the unrest among the arcs that were aside.
func (tr *staticTree) reprice(ctx context.Context, weight float64) (unrest float64) {
	if ctx.Err() != nil {
		return 0
	}
	tr.updatePotentials()
	earlier := len(tr.net.aside)
	tr.setAside(ctx, weight)
	unrest = tr.bringBack(ctx, weight, earlier)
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

// setAside moves onto its bound each chord that is close to one, and whose price holds it there by
// far more than the price can be wrong.
func (tr *staticTree) setAside(ctx context.Context, weight float64) {
	net := tr.net
	for i := range tr.chords {
		if i&1023 == 1023 && ctx.Err() != nil {
			return
		}
		c := &tr.chords[i]
		price := tr.price(c, weight)
		if price*price < asideAt*asideAt*c.pathCurvature || !c.light {
			continue
		}
		full, d := false, -c.flow
		if price < 0 {
			full, d, price = true, c.room, -price
		}
		if price*math.Abs(d) > 4 || price*(c.flow+c.room) < 8 {
			continue
		}
		// Many such moves together must not wear down an arc of the tree.
		ahead, behind := tr.survey(c)
		if ahead.squares+behind.squares > 3*c.pathCurvature || d*ahead.nearest > 0.3 || -d*behind.nearest > 0.3 {
			continue
		}
		tr.push(c, d)
		a := asideArc{tail: net.live.Tail[c.arc], head: net.live.Head[c.arc], id: net.arcs[c.arc].id, full: full, alarm: price / weight / 3}
		if full {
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
	net, depth := tr.net, tr.sumCurvatures()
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
		ahead, behind := tr.survey(&c)
		length := math.Sqrt(ahead.squares + behind.squares)
		unrest += wakeUnrest * max(0, -weight*reduced*min(1/length, c.room)-1)
		cycleCost := a.cost + float64(tr.costToRoot[c.head]-tr.costToRoot[c.tail])
		if ahead.nearest*ahead.nearest > 4*(path+2*noise) || weight*cycleCost+ahead.sum-behind.sum > 2*wakeAt*length {
			continue // arcs brought back before it have used up the path's room, or changed its price
		}
		tr.push(&c, min(c.room/2, wakeShare/length))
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
