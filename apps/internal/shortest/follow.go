package shortest

// In a long run of label correcting, a label mostly falls by too little for any arc but one to gain
// by it. So each vertex remembers its most promising arc, and the label above which no other can
// gain. Labels only fall, so that bar stays safe however old it is.
//
// Where that arc was in the tree already, its far end is scanned at once. A gain then runs down a
// whole path before slower gains can overtake it and be undone.

import "math"

// A favourite is the only arc of a vertex that can gain, while the vertex's label is at least bar.
type favourite struct {
	bar int64
	arc arc
}

// noFavourite has its vertex look at all its arcs.
var noFavourite = favourite{bar: math.MaxInt64}

// follow scans u and then its favourites in turn, and returns the work done.
func (c *corrector) follow(u int32) (work int) {
	for {
		base, best := c.label[u], &c.favourites[u]
		if base < best.bar {
			arcs := c.leaving(u)
			if len(arcs) == 0 {
				return work
			}
			work += len(arcs)
			if *best = c.favouriteOf(arcs); base < best.bar {
				c.scan(u)
				best.bar = base
				return work
			}
		}
		work++
		v, length := best.arc.to, base+c.length(best.arc)
		if length >= c.label[v] {
			return work
		}
		again := c.before[v] == u && !c.links[v].queued
		if c.improve(u, v, length); !again || c.closed != None {
			c.enqueue(v)
			return work
		}
		u = v
	}
}

func (c *corrector) favouriteOf(arcs []arc) favourite {
	// An arc gains if its vertex's label is below its reach. The cap keeps Unreached from wrapping.
	highest, second, at := int64(math.MinInt64), int64(math.MinInt64), 0
	for i, a := range arcs {
		reach := min(c.label[a.to], 2*maxSpan+1) - c.length(a)
		second = max(second, min(highest, reach))
		if reach > highest {
			at = i
		}
		highest = max(highest, reach)
	}
	return favourite{second, arcs[at]}
}
