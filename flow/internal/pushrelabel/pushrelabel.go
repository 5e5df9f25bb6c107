// Package pushrelabel is Goldberg and Tarjan's maximum flow algorithm.
//
// Each vertex has a label, a lower bound on its distance to a deficit. The vertex with excess and
// the highest label pushes to neighbours one label lower, and raises its label when it has none.
// Three rules make this fast. A breadth-first search resets all labels from time to time. When a
// label falls out of use, all vertices above it are cut off at once. And a push first finds a
// short path of such neighbours, relabelling dead ends as it goes, so that excess seldom has to
// come back (Goldberg's partial augment-relabel).
//
// Where all that is slow, excess is poured along the widest paths now and then; see pour.go.
//
// A second pass of the same kind returns the excess that reached no deficit.
package pushrelabel

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/residual"
)

const (
	pathLength   = 8       // the most arcs that one push follows
	searchPeriod = 2       // the work between searches, in relabels of every vertex
	relabelWork  = 12      // the cost of a relabel beside its scan, in arcs
	pushWork     = 3       // the cost of a push, in arcs
	firstPour    = 16      // the effort before the first pour, in periods between searches
	pollWork     = 1 << 16 // arcs scanned between looks at the context
	none         = -1
)

// MaxFlow solves p.
func MaxFlow(ctx context.Context, p *normal.MaxFlow, s normal.Settings) (*normal.MaxFlowAnswer, error) {
	if residual.Narrow(p) {
		return Finish(ctx, residual.New[int32](p), s)
	}
	return Finish(ctx, residual.New[int64](p), s)
}

// Finish completes the flow in g.
func Finish[A residual.Amount](ctx context.Context, g *residual.Graph[A], settings normal.Settings) (*normal.MaxFlowAnswer, error) {
	n := len(g.Excess)
	s := &solver[A]{Graph: g, dead: int32(n), label: make([]int32, n), nodes: make([]node, n), levels: make([]level, n+1), queue: make([]int32, 0, n)}
	if err := s.drain(ctx); err != nil {
		return nil, err
	}
	stranded := false
	for v, intake := range g.Intake {
		g.Excess[v] -= intake
		stranded = stranded || g.Excess[v] > 0
	}
	if stranded {
		if err := s.drain(ctx); err != nil {
			return nil, err
		}
	}
	for v, intake := range g.Intake {
		g.Excess[v] += intake
	}
	settings.Tally.Add("pushes", float64(s.pushes))
	settings.Tally.Add("pours", float64(s.poured))
	settings.Tally.Add("relabels", float64(s.relabels))
	settings.Tally.Add("global_relabels", float64(s.searches))
	return g.Answer(), nil
}

type node struct {
	current        int32 // no earlier arc leads one label down
	nextActive     int32
	next, previous int32 // among the vertices of its label
}

// A level holds the vertices of one label, and those of them with excess.
type level struct{ first, firstActive int32 }

type solver[A residual.Amount] struct {
	*residual.Graph[A]
	dead   int32 // the label of a vertex that reaches no deficit
	label  []int32
	nodes  []node
	levels []level
	queue  []int32

	top, topActive int32 // no level above these is in use
	work           int   // of relabelling, in arcs
	nextPour       int   // an effort

	pushes, relabels, searches, poured int
}

// effort measures all work so far, in arcs.
func (s *solver[A]) effort() int { return s.work + pushWork*s.pushes }

// drain moves excess to deficits until none can reach one.
func (s *solver[A]) drain(ctx context.Context) error {
	period := searchPeriod * (relabelWork*len(s.label) + len(s.Arcs))
	for nextSearch, nextPoll := s.work, s.effort(); ; {
		if s.effort() >= nextPoll {
			if err := ctx.Err(); err != nil {
				return err
			}
			if s.effort() >= max(firstPour*period, s.nextPour) {
				if err := s.pours(ctx); err != nil {
					return err
				}
				nextSearch, s.nextPour = s.work, s.effort()+s.effort()/2
			}
			nextPoll = s.effort() + min(period, pollWork)
		}
		if s.work >= nextSearch {
			s.search()
			nextSearch = s.work + period
		}
		for s.topActive >= 0 && s.levels[s.topActive].firstActive == none {
			s.topActive--
		}
		if s.topActive < 0 {
			return nil
		}
		l := &s.levels[s.topActive]
		u := l.firstActive
		l.firstActive = s.nodes[u].nextActive
		s.discharge(u)
	}
}

// search sets each label to the distance from the vertex to a deficit.
func (s *solver[A]) search() {
	s.searches++
	label, arcs, queue, dead := s.label, s.Arcs, s.queue, s.dead
	for v, x := range s.Excess {
		if label[v] = dead; x < 0 {
			label[v], queue = 0, append(queue, int32(v))
		}
	}
	s.top, s.topActive = none, none
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		d := label[u]
		s.nodes[u].current = s.Start[u]
		s.enter(u, d)
		if s.Excess[u] > 0 {
			s.activate(u, d)
		}
		for _, a := range arcs[s.Start[u]:s.Start[u+1]] {
			if label[a.Head] == dead && arcs[a.Reverse].Room > 0 {
				label[a.Head], queue = d+1, append(queue, a.Head)
			}
		}
	}
}

func (s *solver[A]) enter(v, d int32) {
	l := &s.levels[d]
	if d > s.top {
		s.top, *l = d, level{none, none}
	}
	s.nodes[v].next, s.nodes[v].previous = l.first, none
	if l.first != none {
		s.nodes[l.first].previous = v
	}
	l.first = v
}

func (s *solver[A]) activate(v, d int32) {
	l := &s.levels[d]
	s.nodes[v].nextActive, l.firstActive, s.topActive = l.firstActive, v, max(s.topActive, d)
}

// discharge pushes u's excess away, or cuts u off.
func (s *solver[A]) discharge(u int32) {
	label, arcs, excess, nodes := s.label, s.Arcs, s.Excess, s.nodes
	var path [pathLength + 1]int32 // vertices, each of which leads to the next by its current arc
	path[0] = u
	for tip := 0; ; {
		v := path[tip]
		i, end, below := nodes[v].current, s.Start[v+1], label[v]-1
		for i < end && (arcs[i].Room == 0 || label[arcs[i].Head] != below) {
			i++
		}
		if i == end {
			if s.relabel(v); label[u] == s.dead {
				return
			}
			tip = max(0, tip-1)
			continue
		}
		nodes[v].current = i
		tip++
		path[tip] = arcs[i].Head
		if tip < pathLength && excess[path[tip]] == 0 {
			continue
		}
		s.pushes += tip
		for j, v := range path[:tip] {
			a := &arcs[nodes[v].current]
			x := min(int64(a.Room), excess[v])
			a.Room -= A(x)
			arcs[a.Reverse].Room += A(x)
			excess[a.Head] += x
			if excess[v] -= x; j > 0 && excess[v] > 0 {
				s.activate(v, label[v])
			}
			if j == tip-1 && 0 < excess[a.Head] && excess[a.Head] <= x {
				s.activate(a.Head, below)
			}
		}
		if tip = 0; excess[u] == 0 {
			return
		}
	}
}

// relabel raises the label of a vertex that has no arc one label down.
func (s *solver[A]) relabel(v int32) {
	s.relabels++
	label, old, self := s.label, s.label[v], &s.nodes[v]
	if self.next != none {
		s.nodes[self.next].previous = self.previous
	}
	if self.previous != none {
		s.nodes[self.previous].next = self.next
	} else if s.levels[old].first = self.next; self.next == none {
		label[v] = s.dead
		s.cutOffAbove(old)
		return
	}
	start, lowest, best := s.Start[v], s.dead-1, 0
	arcs := s.Arcs[start:s.Start[v+1]]
	for i, a := range arcs {
		if a.Room > 0 && label[a.Head] < lowest {
			lowest, best = label[a.Head], i
		}
	}
	s.work += relabelWork + len(arcs)
	if label[v], self.current = lowest+1, start+int32(best); label[v] != s.dead {
		s.enter(v, lowest+1)
	}
}

// cutOffAbove removes the levels above an empty one, since no path can cross it.
func (s *solver[A]) cutOffAbove(gap int32) {
	for _, l := range s.levels[gap+1 : s.top+1] {
		for v := l.first; v != none; v = s.nodes[v].next {
			s.label[v] = s.dead
		}
	}
	s.top, s.topActive = gap-1, min(s.topActive, gap-1)
}
