package gomoryhu

// The direct method. The heaviest terminal is the pivot, and the others take turns by falling
// degree. A vertex's level is a proved lower bound on its cut from the pivot. A terminal sends its
// flow not to the pivot but to all vertices with a level, which soon lie close by. If no sink that
// took flow has a level below the flow's value, the cut is a minimum cut from the pivot: a lighter
// one could not hold any of those sinks, and so would have stopped the flow. The cut's side is
// split off, and its portal gets the value as its level.
//
// A cut that is not proved still bounds the cuts of all in its side, which wait until the turns
// have come down to that value. They then send flow only to sinks of at least that level.
//
// Always the side with fewer arcs is split off. If that is the pivot's, the terminal whose turn it
// was becomes the pivot of what remains. Parts that are split off are solved in parallel.

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/localflow"
	"github.com/graphkit/graphkit/internal/parallel"
	"github.com/graphkit/graphkit/internal/wide"
)

const (
	gone role = math.MinInt32 // the role of a vertex that was split off
	// A portal with this many arcs, in a part with this many terminals, takes a turn to earn a
	// level. Otherwise every flow that came near it would search through it.
	busyPortal = 16
)

type localPart struct {
	graph *localflow.Graph
	roles []role
}

func (b *builder) byLocalFlows(ctx context.Context, whole localPart) error {
	b.oracle.Ran("localflow")
	for parts := []localPart{whole}; len(parts) > 0; {
		inner := make([][]localPart, len(parts))
		err := parallel.For(ctx, b.oracle.Threads(), len(parts), func(_, i int) error {
			s := newSweep(b, parts[i])
			parts[i] = localPart{}
			err := s.run(ctx)
			inner[i] = s.inner
			return err
		})
		if err != nil {
			return err
		}
		parts = slices.Concat(inner...)
	}
	return nil
}

// A sweep settles all terminals of one part against its pivot.
type sweep struct {
	*builder
	localPart
	pivot    int32
	degree   []int64
	estimate []int64 // an upper bound on the cut from the pivot; −1 once the vertex is settled
	order    []int32 // those whose first turn is still to come
	waiting  turns
	inner    []localPart
	flows    int
}

func newSweep(b *builder, p localPart) *sweep {
	s := &sweep{builder: b, localPart: p, degree: make([]int64, len(p.roles)), order: make([]int32, 0, len(p.roles))}
	for v, r := range p.roles {
		s.degree[v] = p.graph.Degree(int32(v))
		if r.terminal() {
			s.order = append(s.order, int32(v))
		}
	}
	if len(s.order) >= busyPortal {
		for v, r := range p.roles {
			if !r.terminal() && len(p.graph.Around(int32(v))) >= busyPortal {
				s.order = append(s.order, int32(v))
			}
		}
	}
	s.estimate = slices.Clone(s.degree)
	localflow.ByDegree(s.order, s.degree, b.oracle.Seed())
	s.setPivot(s.order[slices.IndexFunc(s.order, func(v int32) bool { return p.roles[v].terminal() })])
	return s
}

func (s *sweep) setPivot(v int32) {
	s.graph.ClearLevels()
	s.graph.SetLevel(v, math.MaxInt64)
	s.pivot, s.estimate[v] = v, -1
}

func (s *sweep) run(ctx context.Context) error {
	for len(s.order)+len(s.waiting) > 0 {
		var next turn
		if len(s.order) > 0 && (len(s.waiting) == 0 || s.degree[s.order[0]] >= s.waiting[0].value) {
			next, s.order = turn{s.order[0], s.degree[s.order[0]], true}, s.order[1:]
		} else {
			next = heap.Pop(&s.waiting).(turn)
		}
		if estimate := s.estimate[next.vertex]; estimate == next.value {
			if err := s.take(ctx, next); err != nil {
				return err
			}
		} else if estimate >= 0 {
			heap.Push(&s.waiting, turn{next.vertex, estimate, next.first})
		}
	}
	for _, r := range s.roles {
		if !r.terminal() && r != gone {
			s.attach(r, s.roles[s.pivot])
		}
	}
	s.oracle.Count("local_flows", float64(s.flows))
	s.oracle.Count("local_steps", float64(s.graph.Work))
	return nil
}

// take settles a vertex or makes it wait.
func (s *sweep) take(ctx context.Context, t turn) error {
	v, threshold := t.vertex, t.value
	if t.first {
		threshold = 0
	}
	s.graph.SetLevel(v, localflow.NoLevel)
	for {
		r, err := s.graph.Push(ctx, s.oracle, v, threshold, s.degree[v])
		if err != nil {
			return err
		}
		s.flows++
		proved := r.Value <= r.Weakest
		if proved {
			r = s.graph.Smaller(r, threshold)
		}
		s.graph.Undo()
		switch {
		case !s.roles[v].terminal():
			s.settled(v, s.roles[v], min(r.Value, r.Weakest))
		case proved:
			s.split(v, r)
		case t.first && r.Value < t.value && !r.AroundSinks:
			for _, u := range r.Side {
				s.estimate[u] = min(s.estimate[u], r.Value)
			}
			s.graph.SetLevel(v, 0)
			heap.Push(&s.waiting, turn{v, r.Value, false})
		case threshold < t.value:
			threshold, t.first = min(t.value, r.Value), false
			t.value = threshold
			continue
		default: // with fewer sinks the value cannot rise, so the next cut is proved
			threshold = r.Value
			continue
		}
		return nil
	}
}

func (s *sweep) settled(v int32, portal role, level int64) {
	s.roles[v], s.estimate[v] = portal, -1
	s.graph.SetLevel(v, level)
}

// split makes a tree edge of a minimum cut between v and the pivot.
func (s *sweep) split(v int32, cut localflow.Result) {
	near, far := s.addEdge(wide.Of(cut.Value))
	if cut.Side == nil { // the cut is around v alone
		s.attach(near, s.roles[v])
		s.settled(v, far, cut.Value)
		return
	}
	roles := make([]role, 0, len(cut.Side)+1)
	for _, u := range cut.Side {
		roles = append(roles, s.roles[u])
		s.roles[u], s.estimate[u] = gone, -1
	}
	if p := (localPart{s.graph.SplitOff(cut.Side), append(roles, near)}); !s.finish(p.roles) {
		s.inner = append(s.inner, p)
	}
	if cut.AroundSinks {
		s.setPivot(v)
	}
	s.settled(cut.Side[0], far, cut.Value)
}

// A turn is a vertex with the estimate that it had when it began to wait.
type turn struct {
	vertex int32
	value  int64
	first  bool // it has sent no flow yet
}

// turns is a heap with the greatest value on top. Equal ones come in a scattered order.
type turns []turn

func (h turns) Len() int      { return len(h) }
func (h turns) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *turns) Push(t any)   { *h = append(*h, t.(turn)) }

func (h turns) Less(i, j int) bool {
	const golden = 0x9e3779b9
	if h[i].value != h[j].value {
		return h[i].value > h[j].value
	}
	return uint32(h[i].vertex)*golden < uint32(h[j].vertex)*golden
}

func (h *turns) Pop() any {
	t := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return t
}
