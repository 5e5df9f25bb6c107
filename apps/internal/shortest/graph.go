// Package shortest computes shortest paths and potentials on numbered vertices, for packages sssp,
// negcycle and matching.
//
// [Graph.Tree] and [Graph.Potentials] choose the method. On a named engine it is the flow
// reduction of reduce.go. Under auto it is the first of these that applies:
//
//   - Dijkstra's algorithm, if no length is negative (dijkstra.go);
//   - the reduction, if a path's length might not fit in 62 bits;
//   - a few sweeps of Bellman–Ford, which settle graphs with paths of few arcs (sweep.go);
//   - one scan in topological order, if there is no cycle (order.go);
//   - Tarjan's label correcting (correct.go) and Goldberg and Radzik's (order.go), within budgets of work;
//   - Goldberg's scaling, whose worst case is far better (scaling.go).
package shortest

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/pages"
	"github.com/graphkit/graphkit/internal/wide"
)

const (
	// Unreached is the distance of a vertex that no path leads to.
	Unreached = graphkit.Unlimited
	// None stands for no edge.
	None = math.MaxInt32

	// maxSpan bounds the path lengths that the direct methods take, so that a few may be added.
	maxSpan = 1 << 61
)

// A Graph lists the arcs that leave each vertex. It is read-only once built.
type Graph struct {
	edges *flat.Graph
	start []int32 // vertex v's arcs are start[v] up to start[v+1]
	arcs  []arc
	short bool // the arcs hold their lengths, not their edges

	least, most int64 // the extreme lengths, with 0 among them
	// fall and rise bound how far below and above zero a simple path's length can lie.
	fall, rise int64
	// patience is the work, in passes over the graph, after which a method seems ill suited to it.
	patience int64
}

// An arc is one way along an edge. To keep it at eight bytes, it holds either its length or its
// edge, complemented where the arc runs from the edge's head to its tail.
type arc struct{ to, code int32 }

// A Tree holds shortest paths from one source.
type Tree struct {
	Distance []int64
	Parent   []int32 // the last edge of each path, complemented if walked backwards, or None
}

// A Cycle is a simple cycle of negative length: its edges in order, each complemented if walked
// backwards.
type Cycle []int32

// New lists the arcs of a graph. An undirected edge gives two, and an infinite one none.
func New(edges *flat.Graph) (*Graph, error) {
	n := edges.Vertices
	if n >= math.MaxInt32-1 || !edges.Directed && len(edges.Tail) > math.MaxInt32/2 {
		return nil, fmt.Errorf("%w: shortest paths take under 2^31 vertices and arcs", graphkit.ErrInvalid)
	}
	g := &Graph{edges: edges, patience: 24}
	tail, head, both := edges.Tail, edges.Head, !edges.Directed
	start := make([]int32, n+2)
	var least, most int64
	for e, length := range edges.Weight {
		if length == graphkit.Unlimited {
			continue
		}
		least, most = min(least, length), max(most, length)
		start[tail[e]+2]++
		if both {
			start[head[e]+2]++
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	g.least, g.most = least, most
	g.short = math.MinInt32 <= least && most <= math.MaxInt32
	g.place(start[1:], start[n+1])
	g.start = start[:n+1]
	g.measure()
	return g, nil
}

// place makes the arcs, given where each vertex's first goes, and leaves next at their ends.
func (g *Graph) place(next []int32, size int32) {
	arcs, tail, head, both := pages.Make[arc](int(size)), g.edges.Tail, g.edges.Head, !g.edges.Directed
	for e, length := range g.edges.Weight {
		if length == graphkit.Unlimited {
			continue
		}
		u, v, forward, backward := tail[e], head[e], int32(e), ^int32(e)
		if g.short {
			forward, backward = int32(length), int32(length)
		}
		arcs[next[u]] = arc{v, forward}
		next[u]++
		if both {
			arcs[next[v]] = arc{u, backward}
			next[v]++
		}
	}
	g.arcs = arcs
}

// withEdges returns the same graph with arcs that hold their edges.
func (g *Graph) withEdges() *Graph {
	if !g.short {
		return g
	}
	long := *g
	long.short = false
	long.place(slices.Clone(g.start), int32(len(g.arcs)))
	return &long
}

func (g *Graph) length(a arc) int64 {
	if g.short {
		return int64(a.code)
	}
	return g.edges.Weight[Number(a.code)]
}

// lightest returns for each vertex v the first of the lightest edges from before[v] to v, or None
// where before[v] is None.
func (g *Graph) lightest(before []int32) []int32 {
	best, weight := filled[int32](g.vertices(), None), g.edges.Weight
	offer := func(v, edge int32) {
		if best[v] == None || weight[Number(edge)] < weight[Number(best[v])] {
			best[v] = edge
		}
	}
	head, both := g.edges.Head, !g.edges.Directed
	for e, u := range g.edges.Tail {
		v := head[e]
		if before[v] == u {
			offer(v, int32(e))
		}
		if both && before[u] == v {
			offer(u, ^int32(e))
		}
	}
	return best
}

// measure sets fall and rise: from the extreme lengths if that is enough, else from their sums.
func (g *Graph) measure() {
	n := int64(g.vertices())
	fall, rise := wide.Product(g.least, -n), wide.Product(g.most, n)
	if wide.Of(maxSpan).Less(fall.Add(rise)) {
		var below, above wide.Int
		for _, length := range g.edges.Weight {
			if length != graphkit.Unlimited {
				below, above = below.Minus(min(length, 0)), above.Plus(max(length, 0))
			}
		}
		fall, rise = wide.Min(fall, below), wide.Min(rise, above)
	}
	g.fall, g.rise = fall.Int64(), rise.Int64()
}

// narrow reports whether every simple path is short enough for the direct methods.
func (g *Graph) narrow() bool { return g.fall <= maxSpan && g.rise <= maxSpan-g.fall }

func (g *Graph) vertices() int32 { return int32(g.edges.Vertices) }

// size returns the work of one pass over the graph.
func (g *Graph) size() int64 { return int64(len(g.arcs)) + int64(g.vertices()) }

func (g *Graph) leaving(v int32) []arc { return g.arcs[g.start[v]:g.start[v+1]] }

// Ends returns where an edge starts and ends, or the reverse if it is complemented.
func Ends(edges *flat.Graph, edge int32) (from, to int32) {
	if edge < 0 {
		return edges.Head[^edge], edges.Tail[^edge]
	}
	return edges.Tail[edge], edges.Head[edge]
}

// Number returns an edge's number, whichever way it is walked.
func Number(edge int32) int { return int(max(edge, ^edge)) }

// search lists what the source reaches along the arcs that open accepts, nearest first, and gives
// the edge that led to each vertex, or None. The arcs must hold their edges.
func (g *Graph) search(source int32, open func(position int32) bool) (order, parent []int32) {
	order, parent = append(make([]int32, 0, g.vertices()), source), filled[int32](g.vertices(), None)
	for i := 0; i < len(order); i++ {
		for j, end := g.start[order[i]], g.start[order[i]+1]; j < end; j++ {
			if a := g.arcs[j]; parent[a.to] == None && a.to != source && (open == nil || open(j)) {
				order, parent[a.to] = append(order, a.to), a.code
			}
		}
	}
	return order, parent
}

// climb appends the edges that lead down to v from its ancestor top, or from its root, last first.
func climb(edges *flat.Graph, path, parent []int32, v, top int32) []int32 {
	for v != top && parent[v] != None {
		path = append(path, parent[v])
		v, _ = Ends(edges, parent[v])
	}
	return path
}

func filled[T int32 | int64](n int32, x T) []T {
	xs := make([]T, n)
	for i := range xs {
		xs[i] = x
	}
	return xs
}

// A meter counts work, and looks at the context now and then.
type meter struct{ work, nextLook int64 }

func (m *meter) add(ctx context.Context, work int) error {
	if m.work += int64(work); m.work < m.nextLook {
		return nil
	}
	m.nextLook = m.work + 1<<16
	return ctx.Err()
}
