// Package isolating finds a minimum cut around each of many terminals with few maximum flows.
//
// The isolating cut of a terminal is the least cut between it and all the other terminals. Li and
// Panigrahi find all k of them at the price of ⌈log₂ k⌉ + 1 flows. Number the terminals, and for
// each bit find a minimum cut between those that have the bit and those that lack it. By
// submodularity, a terminal's smallest isolating cut lies on its own side of each of those cuts.
// The vertices that do so form the terminal's region. Regions are disjoint, so one flow inside
// each costs as much as one flow in the whole graph.
package isolating

import (
	"context"
	"math/bits"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/wide"
)

// A Cut is a set of vertices around one terminal.
type Cut struct {
	Terminal int32
	Side     []int32 // holds Terminal
	Value    wide.Int
}

// Edges returns the smallest minimum isolating cut of each of two or more distinct terminals, in
// their order. The sides are disjoint. The graph is undirected and has no unlimited edge.
func Edges(ctx context.Context, oracle *flow.Oracle, g *cutgraph.Graph, terminals []int32) ([]Cut, error) {
	var queries []cutgraph.Query
	for with, without := range halves(terminals) {
		queries = append(queries, cutgraph.Query{Graph: g, Sources: with, Sinks: without})
	}
	coarse, err := cutgraph.MinCuts(ctx, oracle, queries)
	if err != nil {
		return nil, err
	}
	region := regions(g, len(terminals), func(bit, v int) (with, without bool) {
		return coarse[bit].Side[v], !coarse[bit].Side[v]
	})
	keepConnected(g, region, terminals)
	return Within(ctx, oracle, g, region, terminals)
}

// Within returns, for each i, the smallest least cut that holds terminals[i] and only vertices
// whose region is i. A vertex in no region has −1. The graph may be directed.
func Within(ctx context.Context, oracle *flow.Oracle, g *cutgraph.Graph, region, terminals []int32) ([]Cut, error) {
	pieces, local := g.Pieces(region, len(terminals))
	queries, outside := make([]cutgraph.Query, len(terminals)), []int32{cutgraph.Outside}
	for i, t := range terminals {
		queries[i] = cutgraph.Query{Graph: pieces[i].Graph, Sources: local[t : t+1], Sinks: outside}
	}
	found, err := cutgraph.MinCuts(ctx, oracle, queries)
	if err != nil {
		return nil, err
	}
	cuts := make([]Cut, len(terminals))
	for i, cut := range found {
		cuts[i] = Cut{terminals[i], pieces[i].Lift(cut.Side), cut.Value}
	}
	return cuts, nil
}

// Flows returns the price of isolating k terminals, in flows on the whole graph.
func Flows(k int) int { return bits.Len(uint(k-1)) + 1 }

// halves yields, for each bit, the terminals whose position has that bit and those whose lacks it.
func halves(terminals []int32) func(yield func(with, without []int32) bool) {
	return func(yield func(with, without []int32) bool) {
		for bit := range Flows(len(terminals)) - 1 {
			var half [2][]int32
			for i, t := range terminals {
				half[i>>bit&1] = append(half[i>>bit&1], t)
			}
			if !yield(half[1], half[0]) {
				return
			}
		}
	}
}

// regions returns for each vertex the terminal, of k, that is on its side of every bit's cut, or −1.
func regions(g *cutgraph.Graph, k int, side func(bit, v int) (with, without bool)) []int32 {
	region := make([]int32, g.Vertices)
	for bit := range Flows(k) - 1 {
		for v := range region {
			with, without := side(bit, v)
			if with {
				region[v] |= 1 << bit
			}
			if !with && !without || int(region[v]) >= k {
				region[v] = -1
			}
		}
	}
	return region
}

// keepConnected takes out of each region the vertices that are not connected to its terminal.
func keepConnected(g *cutgraph.Graph, region, terminals []int32) {
	component, _ := g.Components(func(e int) bool { return region[g.Tail[e]] == region[g.Head[e]] })
	for v, i := range region {
		if i >= 0 && component[v] != component[terminals[i]] {
			region[v] = -1
		}
	}
}
