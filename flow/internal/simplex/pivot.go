package simplex

import "math"

// pivot sends flow round the cycle that an arc closes with the tree, and swaps the arc for one
// that the flow has filled.
//
// The tree stays strongly feasible: every vertex can send flow up to the root. That rules out
// cycling, and it means that only the way down to the arc can be blocked from the start. Most
// pivots on sparse problems are, and they end at the first blocked tie, without seeing the rest
// of the cycle.
func (s *solver) pivot(in int32, reduced int64) {
	s.pivots++
	a, nodes, ties := s.arcs[in], s.nodes, s.ties
	if s.stamp += 2; s.stamp == 0 {
		for v := range nodes {
			nodes[v].mark = 0
		}
		s.stamp = 2
	}
	// Climb from both ends in step, until one meets the other's trail.
	descent, ascent := s.descent, s.ascent
	fromMark, toMark := s.stamp, s.stamp+1
	var join int32
	mayBlock := true
	for i, u, v := 0, a.from, a.to; ; i++ {
		descent[i], ascent[i] = u, v
		if nodes[v].mark == fromMark {
			join = v
			break
		}
		nodes[v].mark = toMark
		if nodes[u].mark == toMark {
			join = u
			break
		}
		nodes[u].mark = fromMark
		if ties[u].down == 0 && mayBlock {
			if !s.holds(u, a.to) {
				s.effort += pivotWork
				s.release(u, u)
				s.rehang(descent[:i+1], a.to, in, tie{up: s.capacity[s.ids[in]]}, -reduced)
				return
			}
			mayBlock = false // u is at the join or above it
		}
		u, v = nodes[u].parent, nodes[v].parent
	}

	// Of the ties with least room, the last on the way round from the join must leave.
	downRoom, downAt, upRoom, upAt := int64(math.MaxInt64), 0, int64(math.MaxInt64), 0
	for i, u := range descent {
		if u == join {
			descent = descent[:i]
			break
		}
		if room := ties[u].down; room < downRoom {
			downRoom, downAt = room, i
		}
	}
	for i, v := range ascent {
		if v == join {
			ascent = ascent[:i]
			break
		}
		if room := ties[v].up; room <= upRoom {
			upRoom, upAt = room, i
		}
	}
	capacity := s.capacity[s.ids[in]]
	s.effort += pivotWork + stepWork*(len(descent)+len(ascent))
	step := min(capacity, downRoom, upRoom)
	for _, u := range descent {
		ties[u].down -= step
		ties[u].up += step
	}
	for _, v := range ascent {
		ties[v].down += step
		ties[v].up -= step
	}
	switch step {
	case upRoom:
		out := ascent[upAt]
		s.release(out, nodes[out].parent)
		s.rehang(ascent[:upAt+1], a.from, in, tie{up: step, down: capacity - step}, reduced)
	case capacity:
		s.arcs[in] = a.reversed()
	default:
		out := descent[downAt]
		s.release(out, out)
		s.rehang(descent[:downAt+1], a.to, in, tie{up: capacity - step, down: step}, -reduced)
	}
}

// release turns the arc above v, which is about to leave the tree, to start at from.
func (s *solver) release(v, from int32) {
	if a := s.labels[v].arc; a != none && s.arcs[a].from != from {
		s.arcs[a] = s.arcs[a].reversed()
	}
}
