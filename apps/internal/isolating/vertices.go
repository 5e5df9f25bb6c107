package isolating

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Separator is a set of vertices whose removal parts one terminal from the others.
type Separator struct {
	Side     []int32 // the terminal's component once Vertices are gone
	Vertices []int32 // no terminal is among them
}

// Vertices returns a least separator for each of two or more distinct terminals, in their order
// (Li, Nanongkai, Panigrahi, Saranurak and Yingchareonthawornchai, 2021). The graph is undirected,
// its weights are not read, and no edge may join two terminals.
//
// Each vertex v becomes an arc of capacity 1 from its entry 2v to its exit 2v + 1.
func Vertices(ctx context.Context, oracle *flow.Oracle, g *cutgraph.Graph, terminals []int32) ([]Separator, error) {
	whole := &cutgraph.Graph{Vertices: 2 * g.Vertices, Directed: true}
	for v := range int32(g.Vertices) {
		whole.Add(2*v, 2*v+1, 1)
	}
	for e, u := range g.Tail {
		whole.Add(2*u+1, 2*g.Head[e], uncut)
		whole.Add(2*g.Head[e]+1, 2*u, uncut)
	}
	var queries []cutgraph.Query
	for with, without := range halves(terminals) {
		queries = append(queries, cutgraph.Query{Graph: whole, Sources: bothEnds(with), Sinks: bothEnds(without)})
	}
	coarse, err := cutgraph.MinCuts(ctx, oracle, queries)
	if err != nil {
		return nil, err
	}
	region := regions(g, len(terminals), func(bit, v int) (with, without bool) {
		return coarse[bit].Side[2*v+1], !coarse[bit].Side[2*v]
	})
	keepConnected(g, region, terminals)
	return separateWithin(ctx, oracle, g, region, terminals)
}

// uncut is a capacity that the smallest minimum cut never pays, because at most one unit passes
// through either end of an edge that is not a terminal.
const uncut = 2

func bothEnds(vertices []int32) []int32 {
	ends := make([]int32, 0, 2*len(vertices))
	for _, v := range vertices {
		ends = append(ends, 2*v, 2*v+1)
	}
	return ends
}

// separateWithin cuts each terminal from all that lies beyond its region's neighbours.
func separateWithin(ctx context.Context, oracle *flow.Oracle, g *cutgraph.Graph, region, terminals []int32) ([]Separator, error) {
	around := flat.BothWays(g.Vertices, g.Tail, g.Head)
	local := slices.Repeat([]int32{-1}, g.Vertices)
	members, queries := make([][]int32, len(terminals)), make([]cutgraph.Query, len(terminals))
	for i, t := range terminals {
		piece, list, beyond := &cutgraph.Graph{Directed: true}, []int32{t}, []int32{}
		local[t] = 0
		for u := int32(0); int(u) < len(list); u++ {
			piece.Add(2*u, 2*u+1, 1)
			if int(region[list[u]]) != i {
				beyond = append(beyond, 2*u+1)
				continue
			}
			for _, v := range around.To[around.Start[list[u]]:around.Start[list[u]+1]] {
				if local[v] < 0 {
					local[v], list = int32(len(list)), append(list, v)
				}
				piece.Add(2*u+1, 2*local[v], uncut)
			}
		}
		for _, v := range list {
			local[v] = -1
		}
		piece.Vertices = 2*len(list) + 1 // the last is a sink even if the region has no neighbour
		members[i] = list
		queries[i] = cutgraph.Query{Graph: piece, Sources: []int32{0, 1}, Sinks: append(beyond, int32(2*len(list)))}
	}
	cuts, err := cutgraph.MinCuts(ctx, oracle, queries)
	if err != nil {
		return nil, err
	}
	separators := make([]Separator, len(terminals))
	for i, cut := range cuts {
		s := &separators[i]
		for u, v := range members[i] {
			if cut.Side[2*u+1] {
				s.Side = append(s.Side, v)
			} else if cut.Side[2*u] {
				s.Vertices = append(s.Vertices, v)
			}
		}
	}
	return separators, nil
}
