package sssp

import (
	"fmt"
	"iter"
	"math/big"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/shortest"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Tree holds a shortest path from one source to each vertex that it reaches. The distances are
// their own proof: no edge leads to a vertex by less than its distance, and each tree edge does so
// exactly. A Tree is safe for concurrent use while nothing is being added to the graph, and does
// not see what is added later.
type Tree[K comparable, W graphkit.Weight] struct {
	Source K
	// Rounding bounds how far a distance can lie from the true one because float64 weights were
	// rounded. It is zero if none was.
	Rounding float64
	Engines  []string // those that ran

	graph *graphkit.Graph[K, W]
	edges *flat.Graph
	paths shortest.Tree
}

// A Path is a shortest path, with its length.
type Path[K comparable, W graphkit.Weight] struct {
	graphkit.Total[W]
	Vertices []K   // from the source to the target
	Edges    []int // Edges[i] leads from Vertices[i] to Vertices[i+1]
}

// A Step says how a shortest path arrives at a vertex.
type Step[W graphkit.Weight] struct {
	Distance W
	Edge     int // the path's last edge, or −1 at the source
}

func newTree[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], edges *flat.Graph, source K, paths shortest.Tree, engines []string) *Tree[K, W] {
	return &Tree[K, W]{source, edges.Scale.Error * float64(edges.Vertices-1), engines, g, edges, paths}
}

// Distance returns the length of a shortest path to target, in constant time.
func (t *Tree[K, W]) Distance(target K) (W, error) {
	v, err := t.reached(target)
	if err != nil {
		return 0, err
	}
	return fixed.Weight[W](t.edges.Scale, t.paths.Distance[v]), nil
}

// Path returns a shortest path to target.
func (t *Tree[K, W]) Path(target K) (*Path[K, W], error) {
	v, err := t.reached(target)
	if err != nil {
		return nil, err
	}
	vertices, edges := shortest.Steps(t.graph, t.edges, t.paths.Walk(t.edges, v))
	total := fixed.Total[W](t.edges.Scale, big.NewInt(t.paths.Distance[v]), t.edges.Vertices-1)
	return &Path[K, W]{total, append(vertices, target), edges}, nil
}

// All yields each vertex that the source reaches, itself included, in the graph's order.
func (t *Tree[K, W]) All() iter.Seq2[K, Step[W]] {
	return func(yield func(K, Step[W]) bool) {
		for v, distance := range t.paths.Distance {
			if distance == shortest.Unreached {
				continue
			}
			step := Step[W]{fixed.Weight[W](t.edges.Scale, distance), -1}
			if edge := t.paths.Parent[v]; edge != shortest.None {
				step.Edge = shortest.Number(edge)
			}
			if !yield(t.graph.Key(v), step) {
				return
			}
		}
	}
}

// Graph returns the tree as a new directed graph, whose edges point away from the source.
func (t *Tree[K, W]) Graph() *graphkit.Graph[K, W] {
	tree := graphkit.NewDirected[K, W]()
	for key := range t.All() {
		tree.AddVertex(key)
	}
	for _, edge := range t.paths.Parent {
		if edge != shortest.None {
			from, to := shortest.Ends(t.edges, edge)
			tree.AddEdge(t.graph.Key(int(from)), t.graph.Key(int(to)), t.graph.Edge(shortest.Number(edge)).Weight)
		}
	}
	return tree
}

func (t *Tree[K, W]) reached(target K) (int32, error) {
	v, err := shortest.Index(t.graph, t.edges, target)
	if err == nil && t.paths.Distance[v] == shortest.Unreached {
		err = fmt.Errorf("%w from %v to %v", ErrUnreachable, t.Source, target)
	}
	return v, err
}
