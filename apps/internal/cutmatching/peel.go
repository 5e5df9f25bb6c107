package cutmatching

// This file takes single vertices off a piece, where a game for each would cost too much.

import (
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/flat"
)

// A shaving follows a piece from which cuts keep taking only a few vertices.
type shaving struct {
	shaved int     // the vertices that undecided games have cost it
	sparse float64 // if positive, the last game was undecided, and single vertices below this may follow its cut
}

// shavingSlack is how much denser than an undecided game's cut the vertices that follow it may be.
const shavingSlack = 1.25

// trim peels the vertices that are cuts below phi. If there are none, and undecided games keep
// costing the piece a few vertices each, it peels a quarter as many again as they have so far.
func (p *piece) trim(phi float64) (label []int32, count int) {
	if label, count = p.peel(phi, len(p.Mass)); count == 1 && p.sparse > 0 {
		label, count = p.peel(p.sparse, p.shaved/4)
		p.shaving = shaving{shaved: p.shaved + count - 1}
	}
	return label, count
}

// peel takes off, one after another, up to `most` vertices that are sparse cuts by themselves,
// which needs no game. It labels each of them, and the rest together, so that those cuts lead to lower labels.
func (g *Graph) peel(phi float64, most int) (label []int32, count int) {
	out, in := g.degrees()
	mass, total := slices.Clone(g.Mass), 0.0
	for _, x := range mass {
		total += x
	}
	at, queue := flat.BothWays(len(g.Mass), g.Tail, g.Head), cutgraph.Identity(len(g.Mass))
	label = make([]int32, len(g.Mass))
	var first, last int32 // the rest has the label 0 for now
	for i := 0; i < len(queue) && int(last-first) < min(most, len(g.Mass)-1); i++ {
		u := queue[i]
		if label[u] != 0 || min(out[u], in[u]) >= phi*min(mass[u], total-mass[u]) {
			continue
		}
		if total -= mass[u]; out[u] <= in[u] {
			last++
			label[u] = last
		} else {
			first--
			label[u] = first
		}
		for j := at.Start[u]; j < at.Start[u+1]; j++ {
			e, v := at.Edge[j], at.To[j]
			if label[v] != 0 {
				continue
			}
			w := g.Weight[max(e, ^e)]
			if queue = append(queue, v); e >= 0 {
				in[v] -= w
			} else {
				out[v] -= w
			}
			if g.ByVolume {
				mass[v], total = mass[v]-w, total-w
			}
		}
	}
	for v, i := range label { // what came off first lies farthest out
		switch {
		case i < 0:
			label[v] = -i - 1
		case i > 0:
			label[v] = last - first + 1 - i
		default:
			label[v] = -first
		}
	}
	return label, int(last-first) + 1
}
