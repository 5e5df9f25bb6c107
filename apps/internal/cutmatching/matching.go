package cutmatching

// This file is the matching player: it routes a bisection and takes the flow apart into pairs.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// maxSupply bounds the total of one flow, so that the loads of maxRounds rounds fit in an int64.
const maxSupply = 1 << 52

// unitFor returns the units of flow that stand for one unit of mass: a power of two that gives
// the lightest vertex, and the lightest edge at that congestion, `resolution` units or more.
func (g *game) unitFor(resolution, congestion float64) float64 {
	wanted := resolution / min(slices.Min(g.Mass), congestion*slices.Min(g.Weight))
	return math.Exp2(min(math.Ceil(math.Log2(wanted)), math.Floor(math.Log2(maxSupply/g.total))))
}

// bisect makes the first half of an order, by mass, supply its mass and the second half demand
// it. The vertex in the middle makes up the difference.
func (g *game) bisect(order []int32, unit float64) []int64 {
	supply := make([]int64, len(order))
	var before, after int64
	for v, mass := range g.Mass {
		supply[v] = -int64(math.Ceil(unit * mass))
		after -= supply[v]
	}
	for _, v := range order {
		own := -supply[v]
		if after -= own; before+own >= after {
			supply[v] = after - before
			break
		}
		supply[v], before = own, before+own
	}
	return supply
}

func negate(supply []int64) {
	for v := range supply {
		supply[v] = -supply[v]
	}
}

// route asks the oracle to ship the supplies over edges of `scale` times their weight. It returns
// the flow on each edge, or else the side of a cut that blocks it.
func (g *game) route(ctx context.Context, supply []int64, scale float64) (flows []int64, blocked []bool, err error) {
	n, m := len(supply), len(g.Tail)
	total := int64(0)
	for _, s := range supply {
		total += max(s, 0)
	}
	net := flow.NewNetwork(n + 2)
	net.Grow(m + n)
	for e, w := range g.Weight {
		u, v, capacity := int(g.Tail[e]), int(g.Head[e]), int64(min(math.Ceil(scale*w), float64(total)))
		if g.Directed {
			net.AddArc(u, v, capacity, 0)
		} else {
			net.AddEdge(u, v, capacity)
		}
	}
	for v, s := range supply {
		if s > 0 {
			net.AddArc(n, v, s, 0)
		} else if s < 0 {
			net.AddArc(v, n+1, -s, 0)
		}
	}
	most, err := g.oracle.MaxFlow(ctx, net, n, n+1)
	if err != nil {
		return nil, nil, err
	}
	if most.Value.Int64() < total {
		return nil, most.Side[:n], nil
	}
	return most.Flow[:m:m], nil, nil
}

// match routes the supplies and adds the flow to the witness. Each cut that blocks them is
// offered, and the congestion rises to what that cut needs. In a hurry, a cut below phi ends it.
func (g *game) match(ctx context.Context, supply []int64) error {
	for congestion := 1.1 / g.best.Sparsity; !g.interrupted(); {
		flows, blocked, err := g.route(ctx, supply, g.unit*congestion)
		if err != nil {
			return err
		}
		if blocked == nil {
			return g.embed(ctx, flows, slices.Clone(supply))
		}
		g.offer(blocked)
		congestion = max(1.25*congestion, 1.1/g.best.Sparsity)
	}
	return nil
}

// A witness is the graph that the game has embedded so far.
type witness struct {
	flows      [][]int64
	tail, head []int32 // the ends of each path
	amount     []float64
	load       []int64 // by edge of the game's graph
}

// embed takes a flow apart into paths, each of which becomes an edge of the witness. Saved results
// hold only the flows, so the rule is fixed: see [github.com/graphkit/graphkit/apps/expander.Witness].
func (g *game) embed(ctx context.Context, flows, surplus []int64) error {
	g.flows = append(g.flows, flows)
	w := newWalk(g.at, flows)
	for source := range int32(len(surplus)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for surplus[source] > 0 {
			sink := w.from(source, surplus)
			amount := w.drain(0, min(surplus[source], -surplus[sink]))
			surplus[source], surplus[sink] = surplus[source]-amount, surplus[sink]+amount
			for _, s := range w.steps {
				g.load[s.edge] += amount
			}
			w.retreat(0)
			g.tail, g.head, g.amount = append(g.tail, source), append(g.head, sink), append(g.amount, float64(amount))
		}
	}
	return nil
}

// A walk follows what is left of a flow.
type walk struct {
	next    []int32 // each vertex's first entry that may have flow left
	entries []entry
	steps   []step
	place   []int32 // the number of steps up to and including the one that leaves a vertex, or 0
}

type entry struct {
	to, edge int32
	left     int64
}

type step struct{ from, entry, edge int32 }

func newWalk(at flat.Incidence, flows []int64) *walk {
	n := len(at.Start) - 1
	w := &walk{next: make([]int32, n), place: make([]int32, n)}
	for u := range n {
		w.next[u] = int32(len(w.entries))
		for i := at.Start[u]; i < at.Start[u+1]; i++ {
			if e := at.Edge[i]; e >= 0 && flows[e] > 0 {
				w.entries = append(w.entries, entry{at.To[i], e, flows[e]})
			} else if e < 0 && flows[^e] < 0 {
				w.entries = append(w.entries, entry{at.To[i], ^e, -flows[^e]})
			}
		}
	}
	return w
}

// from walks to the first vertex that still lacks flow, and cancels the cycles that it closes.
func (w *walk) from(u int32, surplus []int64) int32 {
	for surplus[u] >= 0 {
		if before := int(w.place[u]) - 1; before >= 0 {
			w.drain(before, math.MaxInt64)
			w.retreat(before)
		}
		for w.entries[w.next[u]].left == 0 {
			w.next[u]++
		}
		i := w.next[u]
		w.steps = append(w.steps, step{u, i, w.entries[i].edge})
		w.place[u] = int32(len(w.steps))
		u = w.entries[i].to
	}
	return u
}

// drain takes as much as it can, up to limit, off the steps from the given one on.
func (w *walk) drain(first int, limit int64) int64 {
	for _, s := range w.steps[first:] {
		limit = min(limit, w.entries[s.entry].left)
	}
	for _, s := range w.steps[first:] {
		w.entries[s.entry].left -= limit
	}
	return limit
}

// retreat keeps only that many steps.
func (w *walk) retreat(steps int) {
	for _, s := range w.steps[steps:] {
		w.place[s.from] = 0
	}
	w.steps = w.steps[:steps]
}
