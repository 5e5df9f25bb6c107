package matching

import (
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/shortest"
	"github.com/graphkit/graphkit/internal/flat"
)

// A membership has a bit for each side that a vertex of the graph is on.
type membership uint8

const onLeft, onRight, onBoth membership = 1 << left, 1 << right, 1<<left | 1<<right

func (m membership) on(side int) bool { return m>>side&1 != 0 }

// findSides applies the rules of the package comment.
func findSides[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], f *flat.Graph, leftKeys []K, demands [2]map[K]int64) ([]membership, error) {
	listed := make([]membership, f.Vertices)
	var unknown error // the first in alphabetical order, since a map has none
	for side, demand := range demands {
		for key := range demand {
			if v, err := g.Index(key); err == nil {
				listed[v] |= 1 << side
			} else if unknown == nil || err.Error() < unknown.Error() {
				unknown = err
			}
		}
	}
	if unknown != nil {
		return nil, fmt.Errorf("a demand is given for an %w", unknown)
	}
	var member []membership
	switch {
	case leftKeys != nil:
		member = slices.Repeat([]membership{onRight}, f.Vertices)
		for _, key := range leftKeys {
			v, err := g.Index(key)
			if err != nil {
				return nil, fmt.Errorf("the left side lists an %w", err)
			}
			member[v] = onLeft
		}
	case f.Directed:
		member = make([]membership, f.Vertices)
		for e, u := range f.Tail {
			member[u] |= onLeft
			member[f.Head[e]] |= onRight
		}
	default:
		var cycle []int32
		if member, cycle = twoColour(f, listed); cycle != nil {
			vertices, edges := shortest.Steps(g, f, cycle)
			return nil, &OddCycleError[K]{vertices, edges}
		}
	}
	for v, sides := range listed {
		if member[v] == 0 {
			member[v] = sides
		}
		if sides&^member[v] != 0 {
			return nil, fmt.Errorf("%w: the demand of %v is given for the side that it is not on", graphkit.ErrInvalid, g.Key(v))
		}
	}
	return member, nil
}

// twoColour gives sides to the vertices with edges, or else returns an odd cycle. A connected
// piece takes its colours from its first listed vertex, or else from its first edge.
func twoColour(f *flat.Graph, listed []membership) (member []membership, cycle []int32) {
	in := flat.BothWays(f.Vertices, f.Tail, f.Head)
	member = make([]membership, f.Vertices)
	parent := make([]int32, f.Vertices)
	var queue []int32
	spread := func(root int32, side membership) []int32 {
		member[root], queue = side, append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			for j := in.Start[u]; j < in.Start[u+1]; j++ {
				switch v := in.To[j]; member[v] {
				case 0:
					member[v], parent[v], queue = member[u]^onBoth, in.Edge[j], append(queue, v)
				case member[u]:
					return closeCycle(f, parent, in.Edge[j])
				}
			}
		}
		return nil
	}
	for v := 0; v < len(listed) && cycle == nil; v++ {
		if listed[v] != 0 && member[v] == 0 {
			cycle = spread(int32(v), listed[v]&-listed[v])
		}
	}
	for e := 0; e < len(f.Tail) && cycle == nil; e++ {
		if member[f.Tail[e]] == 0 {
			cycle = spread(f.Tail[e], onLeft)
		}
	}
	return member, cycle
}

// closeCycle returns the cycle of an edge whose ends are equally deep in a search tree.
func closeCycle(f *flat.Graph, parent []int32, edge int32) []int32 {
	down, up := []int32{edge}, []int32(nil)
	for u, v := shortest.Ends(f, edge); u != v; {
		down, up = append(down, parent[u]), append(up, ^parent[v])
		u, _ = shortest.Ends(f, parent[u])
		v, _ = shortest.Ends(f, parent[v])
	}
	slices.Reverse(down)
	return append(down, up...)
}
