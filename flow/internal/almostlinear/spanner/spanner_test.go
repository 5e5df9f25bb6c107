package spanner

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

type model struct {
	lowstretch.Graph
	length  []float64
	deleted []bool
	paths   [][]int32 // as last seen; nil for an edge in the spanner
}

func newModel(s *Spanner, g lowstretch.Graph, length []float64, rng *rand.Rand) *model {
	s.Reset(len(length), rng)
	for e, l := range length {
		s.Set(int32(e), g.Tail[e], g.Head[e], l)
	}
	return &model{g, length, make([]bool, len(length)), make([][]int32, len(length))}
}

// repair checks that each embedding is a real, short, simple path and that Repair reported all
// changes. It returns the spanner's size and how many edges joined it.
func (m *model) repair(t *testing.T, s *Spanner) (size, joined int) {
	t.Helper()
	reported := make([]bool, len(m.length))
	for _, e := range s.Repair() {
		reported[e] = true
	}
	for e := range int32(len(m.length)) {
		var path []int32
		switch {
		case s.Has(e) && m.deleted[e]:
			t.Fatalf("the deleted edge %d is in the spanner", e)
		case s.Has(e):
			size++
			if m.paths[e] != nil {
				joined++
			}
		case !m.deleted[e]:
			path = s.Path(e)
			visited := []int32{m.Tail[e]}
			for _, signed := range path {
				from, to := m.Ends(signed)
				if from != visited[len(visited)-1] || slices.Contains(visited, to) || !s.Has(lowstretch.Unsigned(signed)) {
					t.Fatalf("edge %d: %v is no simple path in the spanner", e, path)
				}
				visited = append(visited, to)
			}
			if visited[len(visited)-1] != m.Head[e] || len(path) > MaxHops || graphtest.Length(path, m.length) > MaxStretch*m.length[e] {
				t.Fatalf("edge %d: %v is too long or ends wrongly", e, path)
			}
		}
		if !slices.Equal(path, m.paths[e]) {
			if m.paths[e] = slices.Clone(path); !reported[e] {
				t.Fatalf("edge %d changed unreported", e)
			}
		}
	}
	if len(s.Edges()) != size {
		t.Fatalf("Edges lists %d of %d", len(s.Edges()), size)
	}
	return size, joined
}

// change deletes an edge of the spanner or splits a vertex.
func (m *model) change(s *Spanner, rng *rand.Rand) {
	if kept := s.Edges(); len(kept) > 0 && rng.IntN(2) == 0 {
		e := kept[rng.IntN(len(kept))]
		m.deleted[e] = true
		s.Delete(e)
		return
	}
	v := rng.Int32N(int32(m.Vertices))
	for e := range m.length {
		for _, end := range []*int32{&m.Tail[e], &m.Head[e]} {
			if *end == v && !m.deleted[e] && rng.IntN(2) == 0 {
				*end = int32(m.Vertices)
				s.Set(int32(e), m.Tail[e], m.Head[e], m.length[e])
			}
		}
	}
	m.Vertices++
}

func TestEmbeddingsAreShortPaths(t *testing.T) {
	var s Spanner
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g, length := graphtest.Random(rng, 50)
		m := newModel(&s, g, length, rng)
		for range 25 {
			m.repair(t, &s)
			for range 1 + rng.IntN(4) {
				m.change(&s, rng)
			}
			if e := rng.IntN(len(length)); rng.IntN(2) == 0 { // reinsert, or change the length
				length[e], m.deleted[e] = length[e]*math.Exp(3*rng.NormFloat64()), false
				s.Set(int32(e), g.Tail[e], g.Head[e], length[e])
			}
		}
	}
}

// In one class of lengths the spanner has at most 3 edges for each vertex, and gains on average at
// most 4 for each deletion or split, whatever the density (thm:spanner).
func TestSparseWithLowRecourse(t *testing.T) {
	const n, updates = 200, 60
	var s Spanner
	for _, degree := range []int{8, 40} {
		rng := rand.New(rand.NewPCG(uint64(degree), 0))
		m := newModel(&s, graphtest.Uniform(rng, n, degree*n), slices.Repeat([]float64{1}, degree*n), rng)
		if size, _ := m.repair(t, &s); size > 3*n {
			t.Errorf("degree %d: the spanner has %d edges", degree, size)
		}
		recourse := 0
		for range updates {
			m.change(&s, rng)
			_, joined := m.repair(t, &s)
			recourse += joined
		}
		if recourse > 4*updates {
			t.Errorf("degree %d: %d edges joined in %d updates", degree, recourse, updates)
		}
	}
}
