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
//
// Where weights change steadily, the order of the turns follows the graph's shape and flows travel
// far. Two rules deal with that:
//
//   - Nested cuts, as on a ring, would come off one vertex at a time. So when flows have cost a few
//     passes over the part, a random terminal leaps the queue. Its cut tends to halve the part.
//   - A far flow that fills all arcs of its source is kept, and the next vertex then finds its way
//     prepared. Both ends of that flow have a level of its value or more, so it changes no cut
//     that is lighter, and the later cuts are.

import (
	"context"
	"math"
	"math/rand/v2"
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
	settled    = -1 // an estimate

	cheapFlow      = 1024 // the work that a flow may take without any counting as wasted
	leapAfter      = 2    // passes over the part, of wasted work
	rearrangeAfter = 4    // passes over the part, at least, between two schedules
	farFlow        = 64   // a flow is kept if it uses this many arcs for each at its source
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
	schedule
	pivot    int32
	estimate []int64 // of the cut from the pivot, from above; settled once the vertex needs no turn
	inner    []localPart

	kept      int64 // the least level at either end of a flow that was kept
	stale     bool  // an estimate was too low, because the pivot has moved
	arranged  int64 // the work at which the schedule was made
	waste     int64 // the work since the last leap, on flows that did not end in a cut around one vertex
	leapDebt  int64 // grows with each leap that splits off little
	rng       *rand.Rand
	flowCount int
}

func newSweep(b *builder, p localPart) *sweep {
	n := len(p.roles)
	s := &sweep{builder: b, localPart: p, schedule: schedule{degree: make([]int64, n)}, estimate: make([]int64, n),
		rng: rand.New(rand.NewPCG(b.oracle.Seed(), uint64(n)))}
	terminals := 0
	for v, r := range p.roles {
		if s.degree[v] = p.graph.Degree(int32(v)); r.terminal() {
			terminals++
		}
	}
	for v, r := range p.roles {
		if !r.terminal() && min(terminals, len(p.graph.Around(int32(v)))) < busyPortal {
			s.estimate[v] = settled
		}
	}
	s.arrange()
	s.setPivot(s.order[slices.IndexFunc(s.order, func(v int32) bool { return p.roles[v].terminal() })])
	return s
}

// arrange gives each vertex that is not settled its degree as an estimate, and a first turn.
func (s *sweep) arrange() {
	s.order, s.waiting = make([]int32, 0, len(s.roles)), s.waiting[:0]
	for v, estimate := range s.estimate {
		if estimate != settled {
			s.estimate[v], s.order = s.degree[v], append(s.order, int32(v))
		}
	}
	localflow.ByDegree(s.order, s.degree, s.oracle.Seed())
	s.stale, s.arranged = false, s.graph.Work
}

// setPivot is called first, and then when the old pivot has been split off with all sinks. The ends
// of the kept flows went with them, so what is left of those is a circulation.
func (s *sweep) setPivot(v int32) {
	s.graph.ClearLevels()
	s.graph.SetLevel(v, math.MaxInt64)
	s.pivot, s.estimate[v], s.kept = v, settled, math.MaxInt64
}

func (s *sweep) run(ctx context.Context) error {
	for s.remaining() > 0 {
		if err := s.step(ctx); err != nil {
			return err
		}
	}
	for _, r := range s.roles {
		if !r.terminal() && r != gone {
			s.attach(r, s.roles[s.pivot])
		}
	}
	s.oracle.Count("local_flows", float64(s.flowCount))
	s.oracle.Count("local_steps", float64(s.graph.Work))
	return nil
}

func (s *sweep) step(ctx context.Context) error {
	size := int64(s.graph.Live())
	if s.stale && s.graph.Work-s.arranged > rearrangeAfter*(size+int64(len(s.roles))) {
		s.arrange()
		return nil
	}
	if s.waste > leapAfter*(size+s.leapDebt) {
		if v := s.random(s.rng); s.estimate[v] != settled && s.roles[v].terminal() {
			return s.leap(ctx, v)
		}
	}
	t := s.next()
	if t.first && len(s.order)%localflow.Batch == 0 {
		s.graph.Prefetch(s.order[:min(len(s.order), localflow.Batch)])
	}
	switch estimate := s.estimate[t.vertex]; estimate {
	case t.value:
		return s.take(ctx, t, false)
	case settled:
	default:
		s.add(turn{t.vertex, estimate, t.first})
	}
	return nil
}

// leap settles a terminal out of turn.
func (s *sweep) leap(ctx context.Context, v int32) error {
	work, size := s.graph.Work, s.graph.Live()
	err := s.take(ctx, turn{v, s.estimate[v], false}, true)
	if s.waste, s.leapDebt = 0, s.leapDebt+s.graph.Work-work; s.graph.Live() < size-size/16 {
		s.leapDebt = 0
	}
	return err
}

// take settles a vertex or makes it wait.
func (s *sweep) take(ctx context.Context, t turn, leap bool) error {
	v := t.vertex
	q := localflow.Query{Source: v, Threshold: t.value, Limit: s.degree[v], Nearest: leap}
	if t.first {
		q.Threshold = 0
	}
	s.graph.SetLevel(v, localflow.NoLevel)
	for {
		r, proved, err := s.cut(ctx, q)
		if err != nil {
			return err
		}
		s.stale = s.stale || proved && r.Value > t.value
		switch {
		case !s.roles[v].terminal():
			s.setPortal(v, s.roles[v], min(r.Value, r.Weakest))
		case proved:
			s.split(v, r)
		case t.first && r.Value < t.value && !r.AroundSinks:
			for _, u := range r.Side {
				s.estimate[u] = min(s.estimate[u], r.Value)
			}
			s.graph.SetLevel(v, 0)
			s.add(turn{v, r.Value, false})
		case q.Threshold < t.value:
			t.value, t.first = min(t.value, r.Value), false
			q.Threshold = t.value
			continue
		default: // with fewer sinks the value cannot rise, so the next cut is proved
			q.Threshold = r.Value
			continue
		}
		return nil
	}
}

// cut runs one flow, and reports whether its cut is a minimum cut from the pivot.
func (s *sweep) cut(ctx context.Context, q localflow.Query) (r localflow.Result, proved bool, err error) {
	if q.Threshold > s.kept {
		s.dropKept()
	}
	work := s.graph.Work
	if r, err = s.graph.Push(ctx, s.oracle, q); err != nil {
		return r, false, err
	}
	s.flowCount++
	if r.Value > s.kept { // a lighter cut might part the ends of a kept flow
		s.graph.Undo()
		s.dropKept()
		return s.cut(ctx, q)
	}
	proved = r.Value <= r.Weakest
	switch {
	case !proved || r.Side != nil:
		s.waste += max(0, s.graph.Work-work-cheapFlow)
	case !q.Nearest && s.graph.Used() > farFlow*len(s.graph.Around(q.Source)):
		s.graph.Keep()
		s.kept = r.Value
	}
	if s.graph.Undo(); proved {
		r = s.graph.Smaller(q, r)
	}
	return r, proved, nil
}

func (s *sweep) dropKept() {
	s.graph.Drain()
	s.kept = math.MaxInt64
}

func (s *sweep) setPortal(v int32, portal role, level int64) {
	s.roles[v], s.estimate[v] = portal, settled
	s.graph.SetLevel(v, level)
}

// split makes a tree edge of a minimum cut between v and the pivot.
func (s *sweep) split(v int32, cut localflow.Result) {
	near, far := s.addEdge(wide.Of(cut.Value))
	if cut.Side == nil { // the cut is around v alone
		s.attach(near, s.roles[v])
		s.setPortal(v, far, cut.Value)
		return
	}
	roles := make([]role, 0, len(cut.Side)+1)
	for _, u := range cut.Side {
		roles = append(roles, s.roles[u])
		s.roles[u], s.estimate[u] = gone, settled
	}
	if p := (localPart{s.graph.SplitOff(cut.Side), append(roles, near)}); !s.finish(p.roles) {
		s.inner = append(s.inner, p)
	}
	if cut.AroundSinks {
		s.setPivot(v)
	}
	s.setPortal(cut.Side[0], far, cut.Value)
}
