package localflow

import "math"

// The searches in this file list the sides of a cut, once a flow has filled it.

// A flood is the scratch space of such a search.
type flood struct {
	seen  []bool
	queue []int32
}

// start returns marks that are all false, and an empty queue.
func (f *flood) start(vertices int) (seen []bool, queue []int32) {
	if f.seen == nil {
		f.seen = make([]bool, vertices)
	}
	return f.seen, f.queue[:0]
}

// end clears the marks of the vertices in the queue.
func (f *flood) end(queue []int32) {
	for _, v := range queue {
		f.seen[v] = false
	}
	f.queue = queue
}

// fromSinks lists the sinks, and all that they reach by arcs that open accepts. It returns nil if
// the source is among those, or if finding out would take more work than the budget.
func (s *search) fromSinks(budget int64, open func(Arc) bool) []int32 {
	if budget -= int64(len(s.levelled)); budget < 0 {
		return nil
	}
	seen, queue := s.flood.start(len(s.Vertices))
	for _, v := range s.levelled {
		if s.Vertices[v].level >= s.Threshold && !seen[v] {
			seen[v], queue = true, append(queue, v)
		}
	}
	for next := 0; next < len(queue) && !seen[s.Source]; next++ {
		around := s.Around(queue[next])
		if budget -= int64(len(around)); budget < 0 {
			break
		}
		for _, a := range around {
			if !seen[a.Head] && open(a) {
				seen[a.Head], queue = true, append(queue, a.Head)
			}
		}
	}
	complete := budget >= 0 && !seen[s.Source]
	if s.flood.end(queue); !complete {
		return nil
	}
	return queue
}

// Smaller restates the result of the last Push by the other side, if its side has over half of the
// arcs. The two sides make the same cut.
func (g *Graph) Smaller(q Query, r Result) Result {
	arcs := 0
	for _, v := range r.Side {
		arcs += len(g.Around(v))
	}
	if !r.AroundSinks && 2*arcs > g.live { // the last pass has stamped just the source's side
		s := search{Graph: g, Query: q}
		r.Side, r.AroundSinks = s.fromSinks(math.MaxInt64, func(a Arc) bool { return g.Vertices[a.Head].stamp != g.stamp }), true
	}
	return r
}
