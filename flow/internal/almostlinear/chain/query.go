package chain

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/core"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A Cycle is one that a query found, in the direction in which its gradient is negative.
// It is valid until the next Build, Refresh or Fix.
type Cycle struct {
	Gradient float64 // exact, for the gradients that the chain was told
	Length   float64 // an overestimate
	Ratio    float64 // positive; the greater the better
	Level    int
	Spanner  bool // it closes through a spanner, not a tree

	signed int32 // the edge that closes it, on its level
}

// Query returns the cycles of at least the given ratio, best first, leaving out those that have not
// changed since an earlier query. It takes time linear in the number that have, and the list is
// valid until the next Query.
func (c *Chain) Query(ratio float64) []Cycle {
	c.cycles = lowstretch.Resize(c.cycles, len(c.forests))[:0]
	for at := range c.levels {
		l := &c.levels[at]
		for _, e := range l.unseen {
			if l.queued[e] = false; !l.allUnseen {
				c.consider(at, e, ratio)
			}
		}
		if l.allUnseen {
			for e := range l.core.Edges {
				c.consider(at, int32(e), ratio)
			}
		}
		l.unseen, l.allUnseen = l.unseen[:0], false
	}
	slices.SortFunc(c.cycles, func(a, b Cycle) int { return cmp.Compare(b.Ratio, a.Ratio) })
	return c.cycles
}

func (c *Chain) consider(at int, e int32, least float64) {
	l := &c.levels[at]
	edge := &l.core.Edges[e]
	gradient, length := edge.Gradient, edge.Length
	if edge.Kind != core.Loop {
		if edge.Kind != core.Crossing || l.spanner.Has(e) {
			return
		}
		for _, signed := range l.spanner.Path(e) {
			step := &l.core.Edges[lowstretch.Unsigned(signed)]
			gradient, length = gradient-float64(signed>>31|1)*step.Gradient, length+step.Length
		}
	}
	size := length
	if c.config.Squares {
		size = math.Sqrt(length)
	}
	if math.Abs(gradient) < least*size || gradient == 0 {
		return
	}
	if gradient > 0 {
		gradient, e = -gradient, ^e
	}
	c.cycles = append(c.cycles, Cycle{gradient, length, -gradient / size, at, edge.Kind == core.Crossing, e})
}

// inCore lists the signed edges of a cycle in the core graph of its level.
func (c *Chain) inCore(cycle Cycle) []int32 {
	c.walk = append(c.walk[:0], cycle.signed)
	walk := c.walk
	if cycle.Spanner {
		path := c.levels[cycle.Level].spanner.Path(lowstretch.Unsigned(cycle.signed))
		if cycle.signed < 0 {
			walk = append(walk, path...)
		} else {
			for _, signed := range slices.Backward(path) {
				walk = append(walk, ^signed)
			}
		}
	}
	c.walk = walk
	return walk
}

// rename applies a map of edges to a signed edge.
func rename(names []int32, signed int32) int32 {
	return names[lowstretch.Unsigned(signed)] ^ signed>>31
}

// AppendChords appends, in order, the few signed edges of a cycle that are off the chain's tree.
// Paths in that tree join each to the next.
func (c *Chain) AppendChords(chords []int32, cycle Cycle) []int32 {
	for _, signed := range c.inCore(cycle) {
		if base := rename(c.levels[cycle.Level].base, signed); c.forests[lowstretch.Unsigned(base)] == 0 {
			chords = append(chords, base)
		}
	}
	return chords
}

// AppendEdges appends all signed edges of a cycle, in order. No vertex is repeated.
func (c *Chain) AppendEdges(edges []int32, cycle Cycle) []int32 {
	walk := c.inCore(cycle)
	for at := cycle.Level; at > 0; at-- {
		l := &c.levels[at]
		c.lift = l.core.AppendLift(c.lift[:0], walk)
		walk = walk[:0]
		for _, signed := range c.lift {
			walk = append(walk, rename(l.above, signed))
		}
	}
	c.walk = walk
	return c.levels[0].core.AppendLift(edges, walk)
}
