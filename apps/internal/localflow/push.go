package localflow

// A flow is found in passes. Each pass is a breadth-first search from the source that sends flow
// down its own tree whenever it meets a sink, and goes on. When the first arc of a branch fills
// up, the other branches may take over its vertices, so that with sinks all around one pass
// usually does it. A pass that has stopped finding sinks is abandoned for a fresh one, and a pass
// that finds none at all has listed the source's side of a minimum cut.
//
// Two guards bound the cost. Each time the work doubles, a short search runs backwards from the
// sinks, so a cut that hugs them costs no more than its small side. And a flow that has cost many
// times the size of the graph is finished by the oracle.

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow"
)

const (
	firstCheck = 256 // the work after which the guards first run
	backShare  = 8   // the backward search gets one part in this many
	patience   = 64  // passes over the whole graph before the oracle takes over
)

const dropped = math.MaxInt32 // the rank of a vertex that the source no longer reaches

// A Result describes a flow from one vertex to all sinks.
type Result struct {
	Value int64
	// Weakest is the least level of a sink that took flow.
	Weakest int64
	// Side is nil if Value reached the limit. Otherwise it lists one side of a minimum cut, until
	// the next call of Push: the source's, or the sinks' if AroundSinks.
	Side        []int32
	AroundSinks bool
}

type search struct {
	*Graph
	Result
	source           int32
	threshold, limit int64
	began, check     int64 // the work at the start, and at which the guards run next
}

// Push sends flow from source, which must have no level, to the vertices whose level is at least
// threshold, until limit is reached or no more fits. There must be such a vertex.
func (g *Graph) Push(ctx context.Context, oracle *flow.Oracle, source int32, threshold, limit int64) (Result, error) {
	s := search{Graph: g, Result: Result{Weakest: math.MaxInt64}, source: source, threshold: threshold, limit: limit,
		began: g.Work, check: g.Work + firstCheck}
	for s.Value < limit && s.Side == nil {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		s.pass()
		if s.Value < limit && s.Side == nil && s.exhausted() {
			if err := s.finishByOracle(ctx, oracle); err != nil {
				return Result{}, err
			}
			s.began = g.Work
		}
	}
	return s.Result, nil
}

func (s *search) exhausted() bool { return s.Work-s.began > patience*int64(s.live) }

func (s *search) pass() {
	vertices, arcs, stamp, threshold := s.Vertices, s.Arcs, s.newStamp(), s.threshold
	queue, began := s.queue[:0], s.Work
	defer func() { s.queue = queue }()

	root := &vertices[s.source]
	root.stamp, root.rank, queue = stamp, 0, append(queue, s.source)
	s.Work += int64(root.End - root.First)
	for i := root.First; i < root.End; i++ {
		a := &arcs[i]
		if a.Room == 0 {
			continue
		}
		if v := &vertices[a.Head]; v.level >= threshold {
			if s.augment(s.source, i); s.Value >= s.limit {
				return
			}
		} else if v.stamp != stamp {
			v.stamp, v.rank, v.up, v.branch, queue = stamp, int32(len(queue)), a.Reverse, i, append(queue, a.Head)
		}
	}

	before, giveUp := s.Value, int64(math.MaxInt64)
	for next := 1; next < len(queue); next++ {
		name := queue[next]
		u := &vertices[name]
		branch := u.branch
		if int(u.rank) != next || arcs[branch].Room == 0 {
			continue
		}
		i := u.First
		for ; i < u.End; i++ {
			a := &arcs[i]
			if a.Room == 0 {
				continue
			}
			if v := &vertices[a.Head]; v.level >= threshold {
				sent, open := s.augment(name, i)
				if sent {
					giveUp = 2*s.Work - began + firstCheck
				}
				if !open {
					break
				}
			} else if v.stamp != stamp || a.Head != s.source && arcs[v.branch].Room == 0 {
				v.stamp, v.rank, v.up, v.branch, queue = stamp, int32(len(queue)), a.Reverse, branch, append(queue, a.Head)
			}
		}
		s.Work += int64(i-u.First) + 1
		if s.Value >= s.limit || s.Work > giveUp || s.Work > s.check && s.guard(s.Value > before) {
			return
		}
	}
	if s.Value == before {
		s.Side = queue
	}
}

// augment sends what fits from the source to u and then along the arc last. It reports whether it
// sent any, and whether u can take more.
func (s *search) augment(u, last int32) (sent, open bool) {
	for s.Value < s.limit {
		if s.Arcs[last].Room == 0 {
			return sent, true
		}
		if !s.findPath(u) {
			break
		}
		amount := min(s.limit-s.Value, s.Arcs[last].Room)
		for _, i := range s.path {
			amount = min(amount, s.Arcs[i].Room)
		}
		s.send(last, amount)
		for _, i := range s.path {
			s.send(i, amount)
		}
		s.Value, s.Weakest, sent = s.Value+amount, min(s.Weakest, s.Vertices[s.Arcs[last].Head].level), true
		if u != s.source && s.Arcs[s.Vertices[u].branch].Room == 0 {
			break
		}
	}
	return sent, false
}

// findPath lists the arcs from u back to the source. Where the tree is broken, a vertex takes any
// parent that was reached before it, or else drops out of the pass.
func (s *search) findPath(u int32) bool {
	vertices, arcs, path := s.Vertices, s.Arcs, s.path[:0]
	for u != s.source {
		v := &vertices[u]
		s.Work++
		if up := arcs[v.up]; arcs[up.Reverse].Room > 0 && vertices[up.Head].rank < v.rank {
			u, path = up.Head, append(path, up.Reverse)
			continue
		}
		if s.adopt(v) {
			continue
		}
		if v.rank = dropped; len(path) == 0 {
			return false
		}
		u, path = arcs[path[len(path)-1]].Head, path[:len(path)-1]
	}
	for _, i := range path {
		vertices[arcs[i].Head].branch = path[len(path)-1]
	}
	s.path = path
	return true
}

// adopt gives v the earliest parent that can send to it, if there is one.
func (s *search) adopt(v *Vertex) bool {
	earliest := v.rank
	for i := v.First; i < v.End; i++ {
		a := &s.Arcs[i]
		if w := &s.Vertices[a.Head]; w.stamp == v.stamp && w.rank < earliest && s.Arcs[a.Reverse].Room > 0 {
			earliest, v.up = w.rank, i
		}
	}
	s.Work += int64(v.End - v.First)
	return earliest < v.rank
}

func (g *Graph) send(i int32, amount int64) {
	a := &g.Arcs[i]
	a.Room -= amount
	g.Arcs[a.Reverse].Room += amount
	g.touched = append(g.touched, i)
}

// guard reports whether the pass should end.
func (s *search) guard(gained bool) bool {
	spent := s.Work - s.began
	s.check = s.Work + spent + firstCheck
	if side := s.reachSinks(s.source, s.threshold, spent/backShare); side != nil {
		s.Side, s.AroundSinks = side, true
		return true
	}
	return gained && s.exhausted()
}

type backSearch struct {
	seen  []bool
	queue []int32
}

// reachSinks lists the vertices from which a sink can be reached. It returns nil if the source is
// among them, or if finding out would take more work than the budget.
func (g *Graph) reachSinks(source int32, threshold, budget int64) []int32 {
	if budget -= int64(len(g.levelled)); budget < 0 {
		return nil
	}
	if g.back.seen == nil {
		g.back.seen = make([]bool, len(g.Vertices))
	}
	seen, queue := g.back.seen, g.back.queue[:0]
	for _, v := range g.levelled {
		if g.Vertices[v].level >= threshold && !seen[v] {
			seen[v], queue = true, append(queue, v)
		}
	}
	for next := 0; next < len(queue) && budget >= 0 && !seen[source]; next++ {
		around := g.Around(queue[next])
		if budget -= int64(len(around)); budget < 0 {
			break
		}
		for _, a := range around {
			if !seen[a.Head] && g.Arcs[a.Reverse].Room > 0 {
				seen[a.Head], queue = true, append(queue, a.Head)
			}
		}
	}
	complete := budget >= 0 && !seen[source]
	for _, v := range queue {
		seen[v] = false
	}
	if g.back.queue = queue; !complete {
		return nil
	}
	return queue
}

// Smaller restates the result of the last Push by the sinks' side, if the source's side has over
// half of the arcs.
func (g *Graph) Smaller(r Result, threshold int64) Result {
	arcs := 0
	for _, v := range r.Side {
		arcs += len(g.Around(v))
	}
	if !r.AroundSinks && 2*arcs > g.live {
		r.Side, r.AroundSinks = g.reachSinks(r.Side[0], threshold, math.MaxInt64), true
	}
	return r
}

// finishByOracle adds a maximum flow of the residual graph.
func (s *search) finishByOracle(ctx context.Context, oracle *flow.Oracle) error {
	sink := len(s.Vertices)
	name := func(v int32) int {
		if s.Vertices[v].level >= s.threshold {
			return sink
		}
		return int(v)
	}
	net := flow.NewNetwork(sink + 1)
	var listed []int32
	for u := range int32(sink) {
		for i := s.Vertices[u].First; i < s.Vertices[u].End && name(u) != sink; i++ {
			if a := s.Arcs[i]; name(a.Head) > int(u) {
				net.Add(flow.Arc{From: int(u), To: name(a.Head), Lower: -s.Arcs[a.Reverse].Room, Upper: a.Room})
				listed = append(listed, i)
			}
		}
	}
	solution, err := oracle.MaxFlow(ctx, net, int(s.source), sink)
	if err != nil {
		return err
	}
	for e, i := range listed {
		if amount := solution.Flow[e]; amount != 0 {
			s.send(i, amount)
			if level := s.Vertices[s.Arcs[i].Head].level; level >= s.threshold {
				s.Weakest = min(s.Weakest, level)
			}
		}
	}
	s.Value += solution.Value.Int64()
	return nil
}
