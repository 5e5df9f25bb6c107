package gomoryhu

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/wide"
)

// A Tree holds a minimum cut for every pair of a graph's vertices. It is safe for concurrent use,
// and unaffected by later additions to the graph. The zero value has no vertices.
type Tree[K comparable, W graphkit.Weight] struct {
	// Engines names what computed the tree.
	Engines []string
	// Epsilon is the argument of [Approximate], and zero for an exact tree.
	Epsilon float64

	rooted
	keys    []K
	index   map[K]int32
	indexed sync.Once
	graph   *cutgraph.Graph // nil in a loaded tree
	scale   fixed.Scale
	terms   int // how many rounded weights a cut can hold
}

var errNil = fmt.Errorf("%w: the tree is nil", graphkit.ErrInvalid)

// An Edge of the tree stands for the cut between the two parts that it joins.
type Edge[K comparable, W graphkit.Weight] struct {
	From, To          K
	graphkit.Total[W] // the weight of the cut
}

// Value returns the weight of a minimum cut between two vertices, in O(log n) time. An infinite
// one is [graphkit.Unlimited] or +Inf. If a finite one does not fit in W, the error wraps
// [graphkit.ErrOverflow], and [Tree.Total] has the answer.
func (t *Tree[K, W]) Value(source, sink K) (W, error) {
	edge, _, err := t.between(source, sink)
	if err != nil {
		return 0, err
	}
	return t.value(edge)
}

// Total is [Tree.Value] with the exact number and the bound on rounding.
func (t *Tree[K, W]) Total(source, sink K) (graphkit.Total[W], error) {
	edge, _, err := t.between(source, sink)
	if err != nil {
		return graphkit.Total[W]{}, err
	}
	return t.total(edge), nil
}

// MinCut returns a minimum cut between two vertices, whose Side holds source, in O(n + m) time.
// A tree from [Load] does not know the graph's edges, and leaves Edges nil.
func (t *Tree[K, W]) MinCut(source, sink K) (*graphkit.Cut[K, W], error) {
	edge, from, err := t.between(source, sink)
	if err != nil {
		return nil, err
	}
	side := t.side(edge, from)
	cut := &graphkit.Cut[K, W]{Total: t.total(edge), Engines: slices.Clone(t.Engines)}
	for v, in := range side {
		if in {
			cut.Side = append(cut.Side, t.keys[v])
		}
	}
	if t.graph != nil {
		cut.Edges, _ = t.graph.Leaving(side)
	}
	return cut, nil
}

// Edges yields the n − 1 edges: one from each vertex but the first, in the graph's order, towards
// the first. Components of the graph are joined by edges of weight zero.
func (t *Tree[K, W]) Edges() iter.Seq[Edge[K, W]] {
	return func(yield func(Edge[K, W]) bool) {
		for v := int32(1); t != nil && int(v) < len(t.keys); v++ {
			if !yield(Edge[K, W]{t.keys[v], t.keys[t.nodes[v].parent], t.total(v)}) {
				return
			}
		}
	}
}

// Weight returns the sum of the edges' weights, which is the same in all exact trees of a graph.
func (t *Tree[K, W]) Weight() graphkit.Total[W] {
	if t == nil {
		t = &Tree[K, W]{}
	}
	return fixed.Total[W](t.scale, t.sum(), t.terms*max(0, len(t.keys)-1))
}

// sum adds up the edges' weights, and returns nil if one is infinite.
func (t *Tree[K, W]) sum() *big.Int {
	var sum wide.Int
	for _, weight := range t.weight {
		if weight == cutgraph.Infinite() {
			return nil
		}
		sum = sum.Add(weight)
	}
	return sum.Big()
}

// Graph returns the tree as a graph, with the edges of [Tree.Edges]. It fails as [Tree.Value] does.
func (t *Tree[K, W]) Graph() (*graphkit.Graph[K, W], error) {
	if t == nil {
		return nil, errNil
	}
	g := graphkit.NewUndirected[K, W]()
	for _, key := range t.keys {
		g.AddVertex(key)
	}
	for v := int32(1); int(v) < len(t.keys); v++ {
		weight, err := t.value(v)
		if err != nil {
			return nil, err
		}
		g.AddEdge(t.keys[v], t.keys[t.nodes[v].parent], weight)
	}
	return g, nil
}

// between returns the lightest edge between two vertices, and the number of the first.
func (t *Tree[K, W]) between(source, sink K) (edge, from int32, err error) {
	if t == nil {
		return 0, 0, errNil
	}
	t.indexed.Do(func() {
		t.index = make(map[K]int32, len(t.keys))
		for v, key := range t.keys {
			t.index[key] = int32(v)
		}
	})
	from, found := t.index[source]
	if !found {
		return 0, 0, fmt.Errorf("%w: %v", graphkit.ErrUnknownVertex, source)
	}
	to, found := t.index[sink]
	if !found {
		return 0, 0, fmt.Errorf("%w: %v", graphkit.ErrUnknownVertex, sink)
	}
	if from == to {
		return 0, 0, fmt.Errorf("%w: %v is both the source and the sink", graphkit.ErrInvalid, source)
	}
	return t.lightest(from, to), from, nil
}

func (t *Tree[K, W]) total(edge int32) graphkit.Total[W] {
	return fixed.Total[W](t.scale, cutgraph.Big(t.weight[edge]), t.terms)
}

func (t *Tree[K, W]) value(edge int32) (W, error) {
	weight, infinite := t.weight[edge], fixed.Weight[W](t.scale, graphkit.Unlimited)
	if weight == cutgraph.Infinite() {
		return infinite, nil
	}
	value := fixed.Weight[W](t.scale, weight.Int64())
	if weight.Int64() == math.MaxInt64 {
		value = t.total(edge).Value
	}
	if value == infinite {
		return 0, fmt.Errorf("%w: a cut weighs %s; Total and Edges give it exactly",
			graphkit.ErrOverflow, t.total(edge).Exact.RatString())
	}
	return value, nil
}
