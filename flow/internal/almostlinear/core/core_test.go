package core

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// A model is the graph as a plain list of edges.
type model struct {
	lowstretch.Graph
	length, gradient []float64
}

// check finds the forest's paths by search. An image's gradient must be that of the walk from root
// to root, but for a potential on the roots, and its length must be no less than the walk's.
func (m *model) check(t *testing.T, c *Graph) {
	t.Helper()
	inForest := make([]bool, len(c.Edges))
	for i, e := range c.Edges {
		inForest[i] = e.Kind == Contracted
	}
	root, toRoot, climb := make([]int32, m.Vertices), make([]float64, m.Vertices), make([]float64, m.Vertices)
	for r := range int32(m.Vertices) {
		if !c.forest.IsRoot(c.place(r)) {
			continue
		}
		via, order := graphtest.Search(m.Graph, inForest, r)
		root[r], climb[r] = r, c.potential[c.place(r)]
		for _, v := range order[1:] {
			from, _ := m.Ends(via[v])
			e := lowstretch.Unsigned(via[v])
			root[v], toRoot[v], climb[v] = r, toRoot[from]+m.length[e], climb[from]-float64(via[v]>>31|1)*m.gradient[e]
		}
	}
	for i, e := range c.Edges {
		if e.Kind == Deleted || e.Kind == Contracted {
			continue
		}
		u, v := m.Tail[i], m.Head[i]
		walk := m.length[i] + toRoot[u] + toRoot[v]
		if root[u] == root[v] {
			path, _ := graphtest.Path(m.Graph, inForest, u, v)
			walk = m.length[i] + graphtest.Length(path, m.length)
		} else if e.From != c.forest.Nodes[c.place(root[u])].Component || e.To != c.forest.Nodes[c.place(root[v])].Component {
			t.Fatalf("edge %d has the wrong ends: %+v", i, e)
		}
		gradient := m.gradient[i] + climb[v] - climb[u]
		if (e.Kind == Loop) != (root[u] == root[v]) || e.Length < walk*(1-1e-9) || math.Abs(e.Gradient-gradient) > 1e-9 {
			t.Fatalf("edge %d is %+v; its walk has length %v and gradient %v", i, e, walk, gradient)
		}
	}
}

func TestImagesUnderUpdates(t *testing.T) {
	var tree lowstretch.Tree
	var c Graph
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		m := &model{}
		m.Graph, m.length = graphtest.Random(rng, 40)
		m.gradient = graphtest.Gradients(rng, len(m.length))
		tree.Build(m.Graph, m.length, rng)
		c.Build(m.Graph, m.length, m.gradient, &tree, 4+rng.Int32N(40))
		for range 15 {
			m.check(t, &c)
			before, vertices := slices.Clone(c.Edges), c.Vertices()
			e, length, gradient := rng.Int32N(int32(len(before))), math.Exp(rng.NormFloat64()), rng.NormFloat64()
			switch op := rng.IntN(4); {
			case op == 0 || before[e].Kind == Deleted:
				u, v := rng.Int32N(int32(m.Vertices)), rng.Int32N(int32(m.Vertices)+1)
				m.Vertices = max(m.Vertices, int(v)+1)
				m.Tail, m.Head, m.length, m.gradient = append(m.Tail, u), append(m.Head, v), append(m.length, length), append(m.gradient, gradient)
				e = c.Insert(u, v, length, gradient)
			case op == 1:
				c.Delete(e)
			default:
				m.length[e], m.gradient[e] = length, gradient
				c.Update(e, length, gradient)
			}
			if c.Vertices() > vertices+2 {
				t.Fatalf("seed %d: one update split %d vertices", seed, c.Vertices()-vertices)
			}
			changes := c.Changes()
			for i, old := range before {
				now := c.Edges[i]
				same := old.Kind == now.Kind && old.Length == now.Length && old.From == now.From && old.To == now.To
				if !same && !slices.Contains(changes, int32(i)) || i != int(e) && old.Gradient != now.Gradient {
					t.Fatalf("seed %d: edge %d went from %+v to %+v", seed, i, old, now)
				}
			}
		}
	}
}
