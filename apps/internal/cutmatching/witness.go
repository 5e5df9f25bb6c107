package cutmatching

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/internal/flat"
)

// A Flow has an amount on each edge, in units of 2^Exponent.
type Flow struct {
	Amounts  []int64
	Exponent int
}

// A witness is the graph that the game has embedded so far.
type witness struct {
	flows      []Flow
	tail, head []int32 // the ends of each path
	amount     []float64
	load       []float64 // by edge of the game's graph
}

// embed takes a flow apart into paths, each of which becomes an edge of the witness. Saved results
// hold only the flows, so the rule is fixed; package expander states it.
func (g *game) embed(ctx context.Context, f Flow, surplus []int64) error {
	g.flows = append(g.flows, f)
	w, unit := newWalk(g.at, f.Amounts), math.Ldexp(1, f.Exponent)
	for source := range int32(len(surplus)) {
		for surplus[source] > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			sink := w.from(source, surplus)
			units := w.drain(0, min(surplus[source], -surplus[sink]))
			surplus[source], surplus[sink] = surplus[source]-units, surplus[sink]+units
			amount := unit * float64(units)
			for _, s := range w.steps {
				g.load[s.edge] += amount
			}
			w.retreat(0)
			g.tail, g.head, g.amount = append(g.tail, source), append(g.head, sink), append(g.amount, amount)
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
