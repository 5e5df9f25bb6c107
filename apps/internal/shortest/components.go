package shortest

import "context"

// components holds the strong components of the tight arcs, numbered so that every tight arc
// between two leads to the lower number.
type components struct {
	count     int32
	component []int32 // by vertex
	finished  []int32 // the vertices, by rising component

	low  []int32 // by vertex: the earliest open vertex that it is known to reach; 0 before its visit
	open []int32 // visited vertices that have no component yet
	path []visit
}

type visit struct{ vertex, position, number int32 }

func newComponents(n int32) components {
	return components{component: make([]int32, n), low: make([]int32, n)}
}

// findComponents is Tarjan's depth-first search, on a stack of its own.
func (s *scaler) findComponents(ctx context.Context) error {
	clear(s.low)
	s.count, s.finished = 0, s.finished[:0]
	visited := int32(0)
	enter := func(v int32) {
		visited++
		s.low[v], s.open, s.path = visited, append(s.open, v), append(s.path, visit{v, s.start[v], visited})
	}
	for _, root := range s.active {
		if s.low[root] == 0 {
			enter(root)
		}
		for len(s.path) > 0 {
			top := &s.path[len(s.path)-1]
			u := top.vertex
			for ; top.position < s.start[u+1]; top.position++ {
				if a := s.arcs[top.position]; s.reduced(u, a) <= 0 {
					if s.low[a.to] == 0 {
						break
					}
					s.low[u] = min(s.low[u], s.low[a.to])
				}
			}
			if top.position < s.start[u+1] {
				enter(s.arcs[top.position].to)
				continue
			}
			if s.low[u] == top.number {
				s.closeComponent(u)
			}
			s.path = s.path[:len(s.path)-1]
			if err := s.add(ctx, 1+len(s.leaving(u))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *components) closeComponent(root int32) {
	for v := int32(-1); v != root; {
		v, c.open = c.open[len(c.open)-1], c.open[:len(c.open)-1]
		c.component[v], c.low[v], c.finished = c.count, None, append(c.finished, v)
	}
	c.count++
}
