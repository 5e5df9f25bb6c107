package vertexconn

import (
	"context"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

// A Link is a greatest set of paths between two vertices that share no other, with its proof.
type Link[K comparable] struct {
	Value int // the number of Paths
	Paths []Path[K]
	// Adjacent reports whether an edge leads from the source to the sink. It is then the first path,
	// and no set of vertices separates the two.
	Adjacent bool
	// Separator meets every path from the source to the sink other than a single edge, and has one
	// vertex on each such path of Paths. Of all such sets it is the nearest to the source.
	Separator []K
	Engines   []string // those that ran
}

// A Path leads along Edges[i] from Vertices[i] to Vertices[i+1].
type Path[K comparable] struct {
	Vertices []K
	Edges    []int
}

// Between returns the disjoint paths from source to sink, by one maximum flow on 2n vertices.
func Between[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], source, sink K, opts ...flow.Option) (*Link[K], error) {
	f, err := flat.Shape(g)
	if err != nil {
		return nil, err
	}
	s, t, err := findPair(g.Index, source, sink)
	if err != nil {
		return nil, err
	}
	link := &Link[K]{Paths: []Path[K]{}}
	net := flow.NewNetwork(2 * f.Vertices)
	var edges []int32 // by arc
	add := func(e int, u, v int32) {
		switch {
		case u == s && v == t && !link.Adjacent:
			link.Adjacent, link.Paths = true, append(link.Paths, Path[K]{[]K{source, sink}, []int{e}})
		case u != v && u != t && v != s && (u != s || v != t):
			net.AddArc(exit(u), entry(v), uncut, 0)
			edges = append(edges, int32(e))
		}
	}
	for e, u := range f.Tail {
		if add(e, u, f.Head[e]); !f.Directed {
			add(e, f.Head[e], u)
		}
	}
	for v := range int32(f.Vertices) {
		net.AddArc(entry(v), exit(v), 1, 0)
	}
	most, err := flow.MaxFlow(ctx, net, exit(s), entry(t), opts...)
	if err != nil {
		return nil, err
	}

	onward := make([]int, f.Vertices) // the arc by which flow leaves each vertex
	var first []int
	for a := range edges {
		if u := net.Arc(a).From / 2; most.Flow[a] > 0 && u == int(s) {
			first = append(first, a)
		} else if most.Flow[a] > 0 {
			onward[u] = a
		}
	}
	for _, a := range first {
		path := Path[K]{Vertices: []K{source}}
		for v := int(s); v != int(t); a = onward[v] {
			v = net.Arc(a).To / 2
			path.Vertices, path.Edges = append(path.Vertices, g.Key(v)), append(path.Edges, int(edges[a]))
		}
		link.Paths = append(link.Paths, path)
	}
	cut := make([]bool, f.Vertices)
	for v := range int32(f.Vertices) {
		cut[v] = most.Side[entry(v)] && !most.Side[exit(v)]
	}
	link.Value, link.Separator, link.Engines = len(link.Paths), flat.Keys(g, cut), most.Engines
	return link, nil
}

// findPair returns the numbers of two different vertices.
func findPair[K comparable](index func(K) (int, error), source, sink K) (s, t int32, err error) {
	u, err := index(source)
	if err != nil {
		return 0, 0, err
	}
	v, err := index(sink)
	if err != nil {
		return 0, 0, err
	}
	if u == v {
		return 0, 0, fmt.Errorf("%w: %v is both the source and the sink", graphkit.ErrInvalid, source)
	}
	return int32(u), int32(v), nil
}
