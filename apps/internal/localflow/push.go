package localflow

// A flow is found in passes. Each pass is a breadth-first search from the source that sends flow
// down its own tree whenever it meets a sink, and goes on. When the first arc of a branch fills
// up, the other branches may take over its vertices, so that with sinks all around one pass
// usually does it. A pass that has stopped finding sinks is abandoned for a fresh one, and a pass
// that finds none at all has listed the source's side of a minimum cut. Each vertex remembers one
// arc to a sink, its exit, so the search sees one step further than it has scanned.

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow"
)

// A pass that has sent flow ends when it has found no more in drySteps, plus one part in dryShare
// of its work so far.
const drySteps, dryShare = 64, 4

const dropped = math.MaxInt32 // the rank of a vertex that the source no longer reaches

// A Result describes a flow from one vertex to all sinks.
type Result struct {
	Value int64
	// Weakest is the least level of a sink that took flow.
	Weakest int64
	// Side is nil if Value reached the limit. Otherwise it lists one side of a minimum cut, until
	// the next search: the source's, or the sinks' if AroundSinks.
	Side        []int32
	AroundSinks bool
}

// A Query asks for a flow from one vertex, which must have no level, to all sinks.
type Query struct {
	Source int32
	// The sinks are the vertices whose level is at least Threshold. There must be one.
	Threshold int64
	Limit     int64 // the most to send
	// Nearest asks for the minimum cut nearest to the source, even if another is cheaper to find.
	Nearest bool
}

type search struct {
	*Graph
	Query
	Result
	began, check int64 // the work at the start, and at which the guards run next
}

// Push sends flow until the limit is reached or no more fits. [Graph.Undo] or [Graph.Keep] must
// follow before the graph is used otherwise.
func (g *Graph) Push(ctx context.Context, oracle *flow.Oracle, q Query) (Result, error) {
	s := g.newSearch(q)
	for s.Value < q.Limit && s.Side == nil {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		s.pass(ctx)
		if s.Value < q.Limit && s.Side == nil && s.exhausted() {
			if err := s.finishByOracle(ctx, oracle); err != nil {
				return Result{}, err
			}
			s.began = g.Work
		}
	}
	return s.Result, nil
}

func (g *Graph) newSearch(q Query) search {
	if n := len(g.Vertices); g.queue == nil { // growing them step by step would touch far more memory
		g.queue, g.links = make([]int32, 0, n), make([]link, 0, n)
	}
	if len(g.Arcs) > 64*len(g.changed) {
		g.changed = make([]uint64, cap(g.Arcs)/64+1)
	}
	return search{g, q, Result{Weakest: math.MaxInt64}, g.Work, g.Work + firstCheck}
}

// A link is an arc of the search tree.
type link struct{ parent, arc int32 }

func (s *search) pass(ctx context.Context) {
	began, before, giveUp := s.Work, s.Value, int64(math.MaxInt64)
	s.leaveSource()
	for next, sent := 1, s.Value; next < len(s.queue) && s.Value < s.Limit; next++ {
		if u := &s.Vertices[s.queue[next]]; int(u.rank) != next || s.Arcs[u.branch].Room == 0 {
			continue
		}
		if s.scan(s.queue[next]); s.Value > sent {
			sent, giveUp = s.Value, s.Work+(s.Work-began)/dryShare+drySteps
		}
		if s.Value >= s.Limit || s.Work > giveUp || s.Work > s.check && (ctx.Err() != nil || s.guard(s.Value > before)) {
			return
		}
	}
	if s.Value == before {
		s.Side = s.queue
	}
}

// leaveSource starts a pass with the paths of one arc, and then those that an exit completes.
func (s *search) leaveSource() {
	root, stamp := &s.Vertices[s.Source], s.newStamp()
	s.queue, s.links = s.queue[:0], s.links[:0]
	s.reach(s.Source, link{}, 0)
	s.Work += int64(root.End - root.First)
	for i := root.First; i < root.End && s.Value < s.Limit; i++ {
		a := &s.Arcs[i]
		if a.Room == 0 {
			continue
		}
		if v := &s.Vertices[a.Head]; v.level >= s.Threshold {
			amount := min(a.Room, s.Limit-s.Value)
			s.send(i, amount, true)
			s.Value, s.Weakest = s.Value+amount, min(s.Weakest, v.level)
		} else if v.stamp != stamp {
			s.reach(a.Head, link{s.Source, i}, i)
		}
	}
	for _, name := range s.queue[1:] {
		if v := &s.Vertices[name]; s.Value < s.Limit && s.nearSink(v) {
			s.augment(name, v.exit)
		}
	}
}

// scan follows the arcs of a vertex of the tree, until its branch is full. It also stops when
// it has sent flow and the guards are due, since it may have many sinks at the end of a long path.
func (s *search) scan(name int32) {
	vertices, arcs, stamp, threshold, source := s.Vertices, s.Arcs, s.stamp, s.Threshold, s.Source
	u, before := &vertices[name], s.Value
	around := arcs[u.First:u.End]
	for k := range around {
		a := &around[k]
		if a.Room == 0 {
			continue
		}
		v, from, last := &vertices[a.Head], name, u.First+int32(k)
		if v.level < threshold {
			if v.stamp == stamp && (a.Head == source || v.branch == u.branch || arcs[v.branch].Room > 0) {
				continue
			}
			if s.reach(a.Head, link{name, last}, u.branch); !s.nearSink(v) {
				continue
			}
			from, last = a.Head, v.exit
		}
		s.augment(from, last)
		if s.Value >= s.Limit || u.rank == dropped || arcs[u.branch].Room == 0 || s.Value > before && s.Work > s.check {
			around = around[:k]
			break
		}
	}
	s.Work += int64(len(around)) + 1
}

// reach adds a vertex to the search tree.
func (s *search) reach(name int32, by link, branch int32) {
	v := &s.Vertices[name]
	v.stamp, v.rank, v.branch = s.stamp, int32(len(s.queue)), branch
	s.queue, s.links = append(s.queue, name), append(s.links, by)
}

// nearSink reports whether v's exit is an open arc to a sink.
func (s *search) nearSink(v *Vertex) bool {
	return v.exit >= v.First && v.exit < v.End && s.Arcs[v.exit].Room > 0 && s.Vertices[s.Arcs[v.exit].Head].level >= s.Threshold
}

// augment sends what fits from the source to u, by u's branch, and then along the arc last.
func (s *search) augment(u, last int32) {
	for s.Value < s.Limit && s.Arcs[last].Room > 0 && s.findPath(u) {
		amount := min(s.Limit-s.Value, s.Arcs[last].Room)
		for _, i := range s.path {
			amount = min(amount, s.Arcs[i].Room)
		}
		s.send(last, amount, true)
		for k, i := range s.path {
			s.send(i, amount, k == len(s.path)-1)
		}
		s.Value, s.Weakest = s.Value+amount, min(s.Weakest, s.Vertices[s.Arcs[last].Head].level)
		if s.Arcs[s.Vertices[u].branch].Room == 0 {
			return
		}
	}
}

// findPath lists the arcs from u back to the source. Where the tree is broken, a vertex takes any
// parent that was reached before it, or else drops out of the pass.
func (s *search) findPath(u int32) bool {
	vertices, arcs, path := s.Vertices, s.Arcs, s.path[:0]
	for u != s.Source {
		v := &vertices[u]
		s.Work++
		if up := s.links[v.rank]; arcs[up.arc].Room > 0 && vertices[up.parent].rank < v.rank {
			u, path = up.parent, append(path, up.arc)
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
	for _, a := range s.Arcs[v.First:v.End] {
		if w := &s.Vertices[a.Head]; w.stamp == v.stamp && w.rank < earliest && s.Arcs[a.Reverse].Room > 0 {
			earliest, s.links[v.rank] = w.rank, link{a.Head, a.Reverse}
		}
	}
	s.Work += int64(v.End - v.First)
	return earliest < v.rank
}
