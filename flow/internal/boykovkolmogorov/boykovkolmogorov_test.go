package boykovkolmogorov

import (
	"testing"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/residual"
)

// When the root of this path runs dry, each vertex in turn asks a distant descendant for its depth.
// Package automaxflow tests the flows.
func TestOneCascadeKeepsToTheBudget(t *testing.T) {
	const n, budget = 8000, 24
	p := &normal.MaxFlow{Vertices: n, Sink: n - 1}
	add := func(u, v int32, capacity int64) {
		p.Tail, p.Head, p.Capacity = append(p.Tail, u), append(p.Head, v), append(p.Capacity, capacity)
	}
	add(0, 1, 1)
	for v := int32(1); v < n-1; v++ {
		if add(v, v+1, 2); v < n/4 {
			add(n/2-v, v, 2)
		}
	}
	g := residual.New[int32](p)
	s := solver[int32]{Graph: g, nodes: make([]node, n), status: make([]status, n), size: n}
	s.plant()
	if err := s.run(t.Context(), budget); err != nil || s.done || s.work > 2*s.limit {
		t.Errorf("%d steps with a limit of %d; done %v, error %v", s.work, s.limit, s.done, err)
	}
}
