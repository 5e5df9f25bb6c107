package graphkit

import (
	"fmt"
	"iter"
	"math"
)

// Weight is the type of a graph's weights and of the answers about it.
//
// With int64, answers are exact, and [Unlimited] is an infinite capacity. With float64, each
// weight is read as the shortest decimal that prints it, so 0.1 + 0.2 is 0.3; where those digits
// do not all fit in 64-bit integers they are rounded, and [Total.Rounding] bounds the effect.
// +Inf is an infinite capacity, and NaN is an error.
type Weight interface{ int64 | float64 }

// Unlimited is the int64 weight of an edge with infinite capacity.
const Unlimited = math.MaxInt64

// An Edge joins two vertices. In an undirected graph, From and To keep the order given.
type Edge[K comparable, W Weight] struct {
	From, To K
	Weight   W
}

// A Graph is a weighted multigraph whose vertices are named by keys of type K. Parallel edges
// and self loops are allowed. Vertices and edges are numbered from 0 in the order they were
// added, and results name edges by those numbers. It holds up to 2³¹ − 1 of each.
//
// The zero value is an empty undirected graph. Many goroutines may read a Graph at once, as long
// as none adds to it.
type Graph[K comparable, W Weight] struct {
	directed   bool
	keys       []K
	index      map[K]int32
	tail, head []int32
	weight     []W
}

// NewDirected returns an empty directed graph.
func NewDirected[K comparable, W Weight]() *Graph[K, W] { return &Graph[K, W]{directed: true} }

// NewUndirected returns an empty undirected graph.
func NewUndirected[K comparable, W Weight]() *Graph[K, W] { return &Graph[K, W]{} }

// FromArrays returns the graph whose edge i runs from keys[tail[i]] to keys[head[i]]. It keeps
// the slices without copying them and never writes to them; the caller must not either.
func FromArrays[K comparable, W Weight](directed bool, keys []K, tail, head []int32, weight []W) (*Graph[K, W], error) {
	if len(head) != len(tail) || len(weight) != len(tail) {
		return nil, fmt.Errorf("%w: %d tails, %d heads and %d weights: give one of each for every edge",
			ErrInvalid, len(tail), len(head), len(weight))
	}
	if max(len(keys), len(tail)) > math.MaxInt32 {
		return nil, fmt.Errorf("%w: a graph holds at most %d vertices and as many edges", ErrInvalid, math.MaxInt32)
	}
	n, m := len(keys), len(tail)
	index := make(map[K]int32, n)
	for v, key := range keys {
		if index[key] = int32(v); len(index) <= v {
			return nil, fmt.Errorf("%w: vertex %v is listed twice", ErrInvalid, key)
		}
	}
	for e := range tail {
		if min(tail[e], head[e]) < 0 || int(max(tail[e], head[e])) >= n {
			return nil, fmt.Errorf("%w: edge %d joins %d and %d, but there are %d vertices", ErrInvalid, e, tail[e], head[e], n)
		}
	}
	return &Graph[K, W]{directed, keys[:n:n], index, tail[:m:m], head[:m:m], weight[:m:m]}, nil
}

// AddVertex adds a vertex unless it is there already, and returns its number.
func (g *Graph[K, W]) AddVertex(key K) int {
	v, ok := g.index[key]
	if !ok {
		if g.index == nil {
			g.index = map[K]int32{}
		}
		v = int32(len(g.keys))
		g.index[key] = v
		g.keys = append(g.keys, key)
	}
	return int(v)
}

// AddEdge adds an edge, and its ends if they are new, and returns the edge's number.
func (g *Graph[K, W]) AddEdge(from, to K, weight W) int {
	g.tail = append(g.tail, int32(g.AddVertex(from)))
	g.head = append(g.head, int32(g.AddVertex(to)))
	g.weight = append(g.weight, weight)
	return len(g.tail) - 1
}

// Directed reports whether edges run one way only.
func (g *Graph[K, W]) Directed() bool { return g.directed }

// NumVertices returns the number of vertices.
func (g *Graph[K, W]) NumVertices() int { return len(g.keys) }

// NumEdges returns the number of edges.
func (g *Graph[K, W]) NumEdges() int { return len(g.tail) }

// Key returns the key of vertex v, which must be below NumVertices.
func (g *Graph[K, W]) Key(v int) K { return g.keys[v] }

// Index returns the number of a vertex, or an error that wraps [ErrUnknownVertex].
func (g *Graph[K, W]) Index(key K) (int, error) {
	v, ok := g.index[key]
	if !ok {
		return 0, fmt.Errorf("%w: %v", ErrUnknownVertex, key)
	}
	return int(v), nil
}

// Edge returns edge e, which must be below NumEdges.
func (g *Graph[K, W]) Edge(e int) Edge[K, W] {
	return Edge[K, W]{g.keys[g.tail[e]], g.keys[g.head[e]], g.weight[e]}
}

// Vertices yields the number and key of each vertex, in order.
func (g *Graph[K, W]) Vertices() iter.Seq2[int, K] {
	return func(yield func(int, K) bool) {
		for v, key := range g.keys {
			if !yield(v, key) {
				return
			}
		}
	}
}

// Edges yields each edge with its number, in order.
func (g *Graph[K, W]) Edges() iter.Seq2[int, Edge[K, W]] {
	return func(yield func(int, Edge[K, W]) bool) {
		for e := range g.tail {
			if !yield(e, g.Edge(e)) {
				return
			}
		}
	}
}

// Arrays returns the graph's own storage, in the form that [FromArrays] takes. The caller must
// not write to it.
func (g *Graph[K, W]) Arrays() (keys []K, tail, head []int32, weight []W) {
	n, m := len(g.keys), len(g.tail)
	return g.keys[:n:n], g.tail[:m:m], g.head[:m:m], g.weight[:m:m]
}
