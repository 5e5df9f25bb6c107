// Package pushrelabel is Goldberg and Tarjan's maximum flow algorithm.
package pushrelabel

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/residual"
)

// MaxFlow solves p in O(n²√m) time.
func MaxFlow(ctx context.Context, p *normal.MaxFlow, _ normal.Settings) (*normal.MaxFlowAnswer, error) {
	g := residual.New(p)
	n := int32(p.Vertices)
	s := &solver{Graph: g, n: n, label: make([]int32, n), current: make([]int32, n), excess: make([]int64, n),
		next: make([]int32, n), active: make([]int32, n+1), count: make([]int32, n+1), queue: make([]int32, 0, n)}
	for i := g.Start[p.Source]; i < g.Start[p.Source+1]; i++ {
		if a := &g.Arcs[i]; a.Head != p.Source {
			s.excess[a.Head] += a.Room
			g.Arcs[a.Reverse].Room += a.Room
			a.Room = 0
		}
	}
	if err := s.drain(ctx, p.Sink, p.Source); err != nil {
		return nil, err
	}
	if err := s.drain(ctx, p.Source, p.Sink); err != nil {
		return nil, err
	}
	return g.Answer(p), nil
}

type solver struct {
	*residual.Graph
	n                                          int32
	label, current, next, active, count, queue []int32
	excess                                     []int64
	top                                        int32
}

func (s *solver) relabelAll(target, barred int32) {
	for v := range s.label {
		s.label[v], s.active[v], s.count[v] = s.n, -1, 0
	}
	s.label[target], s.top = 0, 0
	queue := append(s.queue, target)
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		for _, a := range s.Arcs[s.Start[u]:s.Start[u+1]] {
			if v := a.Head; s.label[v] == s.n && v != barred && s.Arcs[a.Reverse].Room > 0 {
				d := s.label[u] + 1
				s.label[v], s.current[v], queue = d, s.Start[v], append(queue, v)
				s.count[d]++
				if s.excess[v] > 0 {
					s.next[v], s.active[d], s.top = s.active[d], v, d
				}
			}
		}
	}
}

func (s *solver) drain(ctx context.Context, target, barred int32) error {
	s.relabelAll(target, barred)
	for work := 0; s.top > 0; {
		u := s.active[s.top]
		if u < 0 {
			s.top--
			continue
		}
		s.active[s.top] = s.next[u]
		for d := s.label[u]; d < s.n; {
			i, end := s.current[u], s.Start[u+1]
			for ; i < end; i++ {
				if a := &s.Arcs[i]; a.Room > 0 && s.label[a.Head] == d-1 {
					x, v := min(a.Room, s.excess[u]), a.Head
					if s.excess[v] == 0 && v != target {
						s.next[v], s.active[d-1], s.top = s.active[d-1], v, max(s.top, d-1)
					}
					a.Room -= x
					s.Arcs[a.Reverse].Room += x
					s.excess[v] += x
					if s.excess[u] -= x; s.excess[u] == 0 {
						break
					}
				}
			}
			if s.current[u] = i; i < end {
				break
			}
			work += 12 + int(end-s.Start[u])
			s.count[d]--
			old := d
			d, s.current[u] = s.n, s.Start[u]
			for _, a := range s.Arcs[s.Start[u]:end] {
				if a.Room > 0 && a.Head != u && s.count[old] > 0 {
					d = min(d, s.label[a.Head]+1)
				}
			}
			s.label[u] = d
			s.count[d]++
		}
		if work > 12*int(s.n)+len(s.Arcs) {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.relabelAll(target, barred)
			work = 0
		}
	}
	return nil
}
