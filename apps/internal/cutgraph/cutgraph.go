// Package cutgraph holds the graphs that cut reductions contract, divide and hand to the oracle.
package cutgraph

import (
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// The limits of the direct algorithms, which count in int64 and list both arcs of each edge in int32.
const (
	MaxVolume = 1 << 61
	MaxEdges  = 1 << 29
)

// A Graph is a list of edges with capacities, which may be [graphkit.Unlimited]. Only [Graph.Add]
// changes it.
type Graph struct {
	Vertices   int
	Directed   bool
	Tail, Head []int32
	Weight     []int64
}

// Of returns f as a Graph that shares its slices.
func Of(f *flat.Graph) *Graph { return &Graph{f.Vertices, f.Directed, f.Tail, f.Head, f.Weight} }

// Add adds an edge to a graph that is being built.
func (g *Graph) Add(from, to int32, capacity int64) {
	g.Tail, g.Head, g.Weight = append(g.Tail, from), append(g.Head, to), append(g.Weight, capacity)
}

// Infinite returns the value of a cut that holds an unlimited edge. It is above any finite sum.
func Infinite() wide.Int { return wide.Of(1).Lsh(95) }

// Plus adds a capacity to the value of a cut.
func Plus(value wide.Int, capacity int64) wide.Int {
	if capacity == graphkit.Unlimited || value == Infinite() {
		return Infinite()
	}
	return value.Plus(capacity)
}

// Big returns the value of a cut, or nil if it is infinite.
func Big(value wide.Int) *big.Int {
	if !value.Less(Infinite()) {
		return nil
	}
	return value.Big()
}

// Reversed returns g with every edge turned round.
func (g *Graph) Reversed() *Graph { return &Graph{g.Vertices, g.Directed, g.Head, g.Tail, g.Weight} }

// Degrees returns the value of the cut around each single vertex.
func (g *Graph) Degrees() []wide.Int {
	degree := make([]wide.Int, g.Vertices)
	for e, u := range g.Tail {
		if v := g.Head[e]; u != v {
			degree[u] = Plus(degree[u], g.Weight[e])
			if !g.Directed {
				degree[v] = Plus(degree[v], g.Weight[e])
			}
		}
	}
	return degree
}

// Leaving returns the edges that leave a set, and their capacity.
func (g *Graph) Leaving(side []bool) (edges []int, value wide.Int) {
	edges = []int{}
	for e, u := range g.Tail {
		if side[u] != side[g.Head[e]] && (side[u] || !g.Directed) {
			edges, value = append(edges, e), Plus(value, g.Weight[e])
		}
	}
	return edges, value
}

// Fits reports whether the weights are finite, and small enough to be added up in an int64 with
// room to spare.
func (g *Graph) Fits() bool {
	room := int64(MaxVolume)
	for _, weight := range g.Weight {
		if room -= weight; room <= 0 {
			return false
		}
	}
	return len(g.Weight) <= MaxEdges
}

// Mark returns a set of g's vertices as one flag for each vertex.
func (g *Graph) Mark(set []int32) []bool {
	marked := make([]bool, g.Vertices)
	for _, v := range set {
		marked[v] = true
	}
	return marked
}

// Components numbers, in order of their first vertex, the sets that the chosen edges connect.
func (g *Graph) Components(chosen func(e int) bool) (label []int32, count int) {
	sets := Sets(Identity(g.Vertices))
	for e, u := range g.Tail {
		if chosen(e) {
			sets.Join(u, g.Head[e])
		}
	}
	return sets.Labels()
}

// Finite contracts the unlimited edges of an undirected graph, which no finite cut can hold.
// Vertex v becomes label[v].
func (g *Graph) Finite() (contracted *Graph, label []int32) {
	if !slices.Contains(g.Weight, graphkit.Unlimited) {
		return g, Identity(g.Vertices)
	}
	label, count := g.Components(func(e int) bool { return g.Weight[e] == graphkit.Unlimited })
	return g.Contract(label, count), label
}

// Contract merges vertices with the same label, a number below count. It drops loops and edges of
// no capacity, and adds up parallel edges as far as their sum fits.
func (g *Graph) Contract(label []int32, count int) *Graph {
	kept := 0
	for e, u := range g.Tail {
		if label[u] != label[g.Head[e]] {
			kept++
		}
	}
	tail, head, weight := make([]int32, 0, kept), make([]int32, 0, kept), make([]int64, 0, kept)
	for e, capacity := range g.Weight {
		u, v := label[g.Tail[e]], label[g.Head[e]]
		if !g.Directed && u < v {
			u, v = v, u
		}
		if u != v {
			tail, head, weight = append(tail, u), append(head, v), append(weight, capacity)
		}
	}
	out := flat.Outgoing(count, tail, head)
	c := &Graph{count, g.Directed, tail[:0], head[:0], make([]int64, 0, len(tail))}
	latest := slices.Repeat([]int32{-1}, count) // the last edge that enters each vertex
	for u := range int32(count) {
		for i := out.Start[u]; i < out.Start[u+1]; i++ {
			v := out.To[i]
			latest[v] = c.merge(latest[v], u, v, weight[out.Edge[i]])
		}
	}
	return c
}

// merge adds capacity from u to v: to edge e, which enters v, if that exists, starts at u and has
// room, and otherwise as a new edge. It returns the edge to try next time.
func (g *Graph) merge(e, u, v int32, capacity int64) int32 {
	switch {
	case capacity == 0:
		return e
	case e >= 0 && g.Tail[e] == u && capacity < graphkit.Unlimited-g.Weight[e]:
		g.Weight[e] += capacity
		return e
	}
	g.Add(u, v, capacity)
	return int32(len(g.Tail) - 1)
}
