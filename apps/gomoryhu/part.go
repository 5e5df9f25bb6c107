package gomoryhu

import (
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/isolating"
	"github.com/graphkit/graphkit/internal/wide"
)

// A part is a contracted graph on its way through one of the reductions.
type part struct {
	graph *cutgraph.Graph
	roles []role

	// For ordered cuts:
	pivot    int32
	estimate []wide.Int // a bound on each vertex's cut from the pivot; nil in a new part
	stalls   int        // how many divisions in a row left most terminals in this part

	// For isolating cuts:
	slack float64 // the factor by which the part's tree may be off
}

func (p part) terminals() (terminals []int32) {
	for v, r := range p.roles {
		if r.terminal() {
			terminals = append(terminals, int32(v))
		}
	}
	return terminals
}

// divide makes a tree edge of each of some disjoint cuts. It returns the part inside each cut, the
// part that remains, and the number that each vertex has there.
func (b *builder) divide(p part, cuts []isolating.Cut) (inner []part, rest part, label []int32) {
	within := slices.Repeat([]int32{-1}, p.graph.Vertices)
	for i, cut := range cuts {
		for _, v := range cut.Side {
			within[v] = int32(i)
		}
	}
	pieces, _ := p.graph.Pieces(within, len(cuts))
	for i, piece := range pieces {
		near, far := b.addEdge(cuts[i].Value)
		roles := append(make([]role, 0, piece.Vertices), near)
		for _, v := range piece.Vertex[1:] {
			roles = append(roles, p.roles[v])
		}
		inner, rest.roles = append(inner, part{graph: piece.Graph, roles: roles}), append(rest.roles, far)
	}
	label = within
	for v, i := range label {
		if i < 0 {
			label[v], rest.roles = int32(len(rest.roles)), append(rest.roles, p.roles[v])
		}
	}
	rest.graph = p.graph.Contract(label, len(rest.roles))
	return inner, rest, label
}
