package shortest

import (
	"context"
	"math/bits"
)

// sweepPasses bounds the work of sweep, in passes over the whole graph.
const sweepPasses = 8

// labels holds the shortest paths found so far.
type labels struct {
	label  []int64
	before []int32 // the vertex before each on its path, or None
}

// sweep is Bellman–Ford, with the vertices whose labels fell taken in the order of memory. A scan
// costs a fraction of one in correct, which keeps a tree, but deep graphs need many more of them
// and negative cycles go unnoticed. So it soon gives up, with errBudget.
func (g *Graph) sweep(ctx context.Context, source int32, l labels) error {
	waiting := make([]uint64, g.vertices()/64+1)
	for v := range g.vertices() {
		l.label[v], l.before[v] = Unreached, None
		if source == everywhere || v == source {
			l.label[v] = 0
			waiting[v/64] |= 1 << (v % 64)
		}
	}
	budget := sweepPasses * g.size()
	var work meter
	for busy := true; busy; {
		busy = false
		work.work += int64(len(waiting) / 4)
		for i, word := range waiting {
			if word == 0 {
				continue
			}
			waiting[i], busy = 0, true
			scanned, ok := g.sweepWord(l, waiting, int32(64*i), word)
			if err := work.add(ctx, scanned); err != nil {
				return err
			}
			if !ok || work.work > budget {
				return errBudget
			}
		}
	}
	return ctx.Err()
}

// sweepWord scans the vertices of one word of the waiting set, and returns the work done. It fails
// at a label below every simple path's length, before a negative cycle can make one wrap.
func (g *Graph) sweepWord(l labels, waiting []uint64, first int32, word uint64) (work int, ok bool) {
	label, before := l.label, l.before
	for ; word != 0; word &= word - 1 {
		u := first + int32(bits.TrailingZeros64(word))
		base, arcs := label[u], g.leaving(u)
		if base < -g.fall {
			return work, false
		}
		for _, a := range arcs {
			if v, length := uint32(a.to), base+g.length(a); length < label[v] {
				label[v], before[v] = length, u
				waiting[v/64] |= 1 << (v % 64)
			}
		}
		work += 1 + len(arcs)
	}
	return work, true
}
