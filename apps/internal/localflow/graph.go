// Package localflow finds many minimum cuts in one graph, each at a cost that depends on how far
// its flow has to travel and not on the size of the graph. It is the core of the direct cut
// algorithms, which arrange for most flows to find a sink close by.
package localflow

import (
	"math"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/pages"
	"github.com/graphkit/graphkit/internal/wide"
)

// NoLevel is the level of a vertex that is never a sink.
const NoLevel = -1

const cached = 1 << 14 // a graph with fewer arcs stays in the cache

// An Arc is one direction of an edge.
type Arc struct {
	Head, Reverse int32
	Room          int64 // the residual capacity
}

// A Vertex owns the arcs from First up to End.
type Vertex struct {
	First, End int32
	level      int64
	// exit is a hint: an arc to a vertex that was given a level. It may be out of date.
	exit int32
	// The vertex was number `rank` in pass `stamp`, on a path that left the source by the arc `branch`.
	stamp, rank, branch int32
}

// A Graph is a residual graph in which each vertex has a level. It serves one goroutine.
type Graph struct {
	Vertices []Vertex
	Arcs     []Arc
	// Work counts the arcs and vertices that searches have looked at.
	Work int64

	live        int      // the arcs that belong to a vertex
	levelled    []int32  // every vertex with a level, and some that have lost it
	changes     []change // since the last Undo or Keep
	changed     []uint64 // a bit for each arc in changes
	stamp       int32
	queue, path []int32
	links       []link // by rank
	prefetched  int64  // keeps the compiler from dropping the loads of Prefetch
	flood       flood
}

// New returns the residual graph of the zero flow, or nil if g's sums would not fit in an int64.
// It also returns the capacity that stands for an unlimited one, which is above any finite cut.
func New(g *cutgraph.Graph) (residual *Graph, unlimited int64) {
	vertices := make([]Vertex, g.Vertices)
	var finite wide.Int
	edges, endless := 0, int64(0)
	for e, capacity := range g.Weight {
		if u, v := g.Tail[e], g.Head[e]; u != v && capacity > 0 {
			vertices[u].End++
			vertices[v].End++
			edges++
			if capacity == graphkit.Unlimited {
				endless++
			} else {
				finite = finite.Plus(capacity)
			}
		}
	}
	if edges > cutgraph.MaxEdges || finite.Int64() >= cutgraph.MaxVolume/(endless+1) {
		return nil, 0
	}
	residual, unlimited = allocate(vertices, 2*edges), finite.Int64()+1
	for e, capacity := range g.Weight {
		if u, v := g.Tail[e], g.Head[e]; u != v && capacity > 0 {
			capacity = min(capacity, unlimited)
			if g.Directed {
				residual.join(u, v, capacity, 0)
			} else {
				residual.join(u, v, capacity, capacity)
			}
		}
	}
	return residual, unlimited
}

// allocate returns a graph with no arcs yet, and space for End of them at each vertex.
func allocate(vertices []Vertex, arcs int) *Graph {
	next := int32(0)
	for v := range vertices {
		count := vertices[v].End
		vertices[v] = Vertex{First: next, End: next, level: NoLevel}
		next += count
	}
	return &Graph{Vertices: vertices, Arcs: pages.Make[Arc](arcs + arcs/8)[:arcs], live: arcs}
}

// join adds an edge in the space after the arcs of u and of v.
func (g *Graph) join(u, v int32, forward, backward int64) {
	i, j := g.Vertices[u].End, g.Vertices[v].End
	g.Arcs[i], g.Arcs[j] = Arc{v, j, forward}, Arc{u, i, backward}
	g.Vertices[u].End, g.Vertices[v].End = i+1, j+1
}

// Around returns the arcs that leave v.
func (g *Graph) Around(v int32) []Arc { return g.Arcs[g.Vertices[v].First:g.Vertices[v].End] }

// Live returns the number of arcs that belong to a vertex.
func (g *Graph) Live() int { return g.live }

// Degree returns the residual capacity that leaves v.
func (g *Graph) Degree(v int32) (degree int64) {
	for _, a := range g.Around(v) {
		degree += a.Room
	}
	return degree
}

// SetLevel makes v a sink of the flows whose threshold is at most level.
func (g *Graph) SetLevel(v int32, level int64) {
	if g.Vertices[v].level == NoLevel && level != NoLevel {
		if g.levelled == nil {
			g.levelled = make([]int32, 0, len(g.Vertices))
		}
		g.levelled = append(g.levelled, v)
		for _, a := range g.Around(v) {
			g.Vertices[a.Head].exit = a.Reverse
		}
	}
	g.Vertices[v].level = level
}

// Batch is a good number of sources for [Graph.Prefetch].
const Batch = 32

// Prefetch loads into the cache what flows from some sources will look at first. A search waits
// for each of its loads in turn. These loops have no branch that depends on one, so theirs overlap.
func (g *Graph) Prefetch(sources []int32) {
	arcs, vertices, sum := g.Arcs, g.Vertices, int64(0)
	if len(arcs) < cached {
		return
	}
	last := int32(len(arcs) - 1)
	for _, v := range sources {
		sum += arcs[min(vertices[v].First, last)].Room + arcs[max(vertices[v].End-1, 0)].Room
	}
	for _, v := range sources {
		for _, a := range g.Around(v) {
			u := &vertices[a.Head]
			sum += arcs[min(u.exit&int32(u.level>>63), last)].Room // the exit, if u has no level
		}
	}
	g.prefetched = sum
}

// ClearLevels leaves no vertex a sink.
func (g *Graph) ClearLevels() {
	for _, v := range g.levelled {
		g.Vertices[v].level = NoLevel
	}
	g.levelled = g.levelled[:0]
}

// newStamp returns a stamp that no vertex has.
func (g *Graph) newStamp() int32 {
	if g.stamp == math.MaxInt32 {
		for v := range g.Vertices {
			g.Vertices[v].stamp = 0
		}
		g.stamp = 0
	}
	g.stamp++
	return g.stamp
}
