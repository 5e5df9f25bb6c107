package shortest

// Goldberg's scaling algorithm, in O(√n · m · log W) steps of a priority queue.
//
// Lengths are rounded up to their leading bits, and one more bit comes in with each phase. Doubling
// the last phase's potentials leaves every reduced length at −1 or more. Call an arc tight if its
// reduced length is at most 0, and a vertex faulty if an arc of −1 enters it. A round finds the
// strong components of the tight arcs; an arc of −1 inside one closes a negative cycle. Otherwise
// each vertex has a level, the least length of a tight path that ends there. Of k faulty vertices,
// √k share a level or √k lie on one path, and either set can be mended in one go with no new fault.
//
// Lowering every vertex to its level at once usually mends far more, but has no such guarantee.
// So rounds do that, and take the sure step only after a round that mended too few.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/radix"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/strong"
)

type scaler struct {
	*Graph
	meter
	active    []int32 // the vertices to work on, ascending; no arc leaves them
	shift     int     // the bits of each length that are still rounded away
	potential []int64

	// The strong components of the tight arcs, each of which leads to the same or a lower number.
	tight     flat.Incidence
	count     int
	component []int32 // by vertex
	level     []int32 // by component
	via       []int32 // by component: the last edge of the path behind its level, or None

	drop   []int32 // by vertex: what the round adds to its potential
	parent []int32 // by vertex: the edge that passed the drop on, or None
	queue  radix.Heap
}

// scale returns potentials that hold on the active vertices, or a negative cycle among them.
func (g *Graph) scale(ctx context.Context, oracle *flow.Oracle, active []int32) ([]int64, Cycle, error) {
	oracle.Ran(nameScaling)
	return g.newScaler(active).run(ctx, false)
}

func (g *Graph) newScaler(active []int32) *scaler {
	n := g.vertices()
	return &scaler{Graph: g.withEdges(), active: active, potential: make([]int64, n), tight: flat.Incidence{Start: make([]int32, n+1)},
		level: make([]int32, n), via: make([]int32, n), drop: make([]int32, n), parent: make([]int32, n)}
}

func (s *scaler) run(ctx context.Context, alwaysSure bool) ([]int64, Cycle, error) {
	for s.shift = bits.Len64(uint64(-s.least)) - 1; s.shift >= 0; s.shift-- {
		for v := range s.potential {
			s.potential[v] *= 2
		}
		if cycle, err := s.phase(ctx, alwaysSure); cycle != nil || err != nil {
			return nil, cycle, err
		}
	}
	return s.potential, nil, nil
}

func (s *scaler) reduced(u int32, a arc) int64 {
	return -(-s.length(a) >> s.shift) + s.potential[u] - s.potential[a.to]
}

func (s *scaler) phase(ctx context.Context, alwaysSure bool) (Cycle, error) {
	for before := 2 * len(s.active); ; {
		if err := s.findComponents(ctx); err != nil {
			return nil, err
		}
		faulty, inner := s.findLevels()
		if inner != None {
			return s.closeWalk([]int32{inner}), nil
		}
		if len(faulty) == 0 {
			return nil, nil
		}
		var cycle Cycle
		var err error
		if mended := before - len(faulty); alwaysSure || 4*mended*mended < len(faulty) {
			cycle, err = s.sureStep(ctx, faulty)
		} else {
			err = s.lower(ctx, func(v int32) int32 { return s.level[s.component[v]] })
		}
		if cycle != nil || err != nil {
			return cycle, err
		}
		before = len(faulty)
	}
}

func (s *scaler) findComponents(ctx context.Context) error {
	tight, active := &s.tight, s.active
	tight.To = tight.To[:0]
	for u := range s.vertices() {
		if len(active) > 0 && active[0] == u {
			active = active[1:]
			for _, a := range s.leaving(u) {
				if s.reduced(u, a) <= 0 {
					tight.To = append(tight.To, a.to)
				}
			}
			if err := s.add(ctx, 1+len(s.leaving(u))); err != nil {
				return err
			}
		}
		tight.Start[u+1] = int32(len(tight.To))
	}
	s.component, s.count = strong.Components(*tight)
	return nil
}

// findLevels sets level and via, and lists the faulty vertices. It stops at an edge of −1 inside a
// component, which it returns.
func (s *scaler) findLevels() (faulty []int32, inner int32) {
	for c := range s.count {
		s.level[c], s.via[c] = 0, None
	}
	listed := s.drop
	clear(listed)
	components := make([]int32, len(s.active))
	for i, v := range s.active {
		components[i] = s.component[v]
	}
	for _, u := range slices.Backward(flat.Outgoing(s.count, components, s.active).To) {
		from := s.component[u]
		for _, a := range s.leaving(u) {
			length := s.reduced(u, a)
			if length > 0 {
				continue
			}
			to := s.component[a.to]
			if length < 0 && from == to {
				return nil, a.code
			}
			if length < 0 && listed[a.to] == 0 {
				faulty, listed[a.to] = append(faulty, a.to), 1
			}
			if level := s.level[from] + int32(length); level < s.level[to] {
				s.level[to], s.via[to] = level, a.code
			}
		}
	}
	return faulty, None
}

// sureStep mends the faulty vertices of the fullest level or those of the deepest path.
func (s *scaler) sureStep(ctx context.Context, faulty []int32) (Cycle, error) {
	deepest := int32(slices.Index(s.level[:s.count], slices.Min(s.level[:s.count])))
	crowd := make([]int, 1-s.level[deepest])
	for _, v := range faulty {
		crowd[-s.level[s.component[v]]]++
	}
	if most := slices.Max(crowd); most >= len(crowd) {
		fullest := -int32(slices.Index(crowd, most))
		for _, v := range s.active {
			if s.level[s.component[v]] <= fullest {
				s.potential[v]--
			}
		}
		return nil, nil
	}

	seed := make([]int32, s.vertices()) // the level of each vertex where the path steps down
	for c := deepest; s.via[c] != None; {
		u, v := Ends(s.edges, s.via[c])
		if s.level[s.component[u]] > s.level[c] {
			seed[v] = s.level[c]
		}
		c = s.component[u]
	}
	if err := s.lower(ctx, func(v int32) int32 { return seed[v] }); err != nil {
		return nil, err
	}
	// A fault is left on the path only if a drop came back to it from further down.
	for _, u := range s.active {
		for _, a := range s.leaving(u) {
			if seed[a.to] < 0 && s.reduced(u, a) < 0 {
				for _, v := range s.active {
					s.potential[v] -= int64(s.drop[v])
				}
				return s.closeWalk(s.walkBack(u, a)), nil
			}
		}
	}
	return nil, nil
}

// walkBack lists, last first, a walk from a's end down the deepest path, on to u the way its drop
// came, and along a. It leaves out the stretches inside components.
func (s *scaler) walkBack(u int32, a arc) []int32 {
	walk := climb(s.edges, []int32{a.code}, s.parent, u, everywhere)
	v, _ := Ends(s.edges, walk[len(walk)-1])
	for c := s.component[v]; c != s.component[a.to]; c = s.component[v] {
		walk = append(walk, s.via[c])
		v, _ = Ends(s.edges, s.via[c])
	}
	return walk
}

// lower adds each vertex's seed to its potential, and passes the drops on along the arcs as far as
// is needed to make no new fault.
func (s *scaler) lower(ctx context.Context, seed func(v int32) int32) error {
	floor := int64(-len(s.active))
	s.queue.Reset()
	for _, v := range s.active {
		if s.drop[v], s.parent[v] = seed(v), None; s.drop[v] < 0 {
			s.queue.Push(uint64(int64(s.drop[v])-floor), v)
		}
	}
	for !s.queue.Empty() {
		key, u := s.queue.Pop()
		base := int64(s.drop[u])
		if int64(key)+floor != base {
			continue
		}
		for _, a := range s.leaving(u) {
			if drop := base + max(0, s.reduced(u, a)); drop < int64(s.drop[a.to]) {
				s.drop[a.to], s.parent[a.to] = int32(drop), a.code
				s.queue.Push(uint64(drop-floor), a.to)
			}
		}
		if err := s.add(ctx, 1+len(s.leaving(u))); err != nil {
			return err
		}
	}
	for _, v := range s.active {
		s.potential[v] += int64(s.drop[v])
	}
	return nil
}

// closeWalk takes the edges of a negative closed walk, last first, and returns a negative cycle.
// Where one edge does not end at the next one's start, the two vertices share a component, and it
// fills the gap with tight arcs. No component has more than two gaps.
func (s *scaler) closeWalk(walk []int32) Cycle {
	closed, parent := slices.Clone(walk), filled[int32](s.vertices(), None)
	var queue []int32
	for i, edge := range walk {
		target, _ := Ends(s.edges, edge)
		_, origin := Ends(s.edges, walk[(i+1)%len(walk)])
		queue = append(queue[:0], origin)
		for j := 0; queue[j] != target; j++ {
			for _, a := range s.leaving(queue[j]) {
				if v := a.to; parent[v] == None && v != origin && s.component[v] == s.component[origin] && s.reduced(queue[j], a) <= 0 {
					queue, parent[v] = append(queue, v), a.code
				}
			}
		}
		closed = climb(s.edges, closed, parent, target, origin)
		for _, v := range queue {
			parent[v] = None
		}
	}
	return s.negativeAmong(closed)
}
