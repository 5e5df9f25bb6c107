package costscaling

// A waiter is a vertex in a bucket. Lists end at waiter 0, which is unused.
type waiter struct{ vertex, next int32 }

// search is the scratch space of updatePrices.
type search struct {
	level   []int32
	buckets []int32 // the first waiter at each level
	waiters []waiter
}

// updatePrices lowers each price by the vertex's distance to a deficit, in steps of ε, so that
// every excess has an admissible path. It is Dial's search, backwards from the deficits, and
// stops at the last excess.
func (s *solver) updatePrices() error {
	level, buckets, price, waiters := s.level, s.buckets, s.price, s.waiters[:1]
	far, unreached := int32(len(buckets)), 0
	for v, e := range s.excess {
		level[v] = far
		if e < 0 {
			level[v] = 0
			waiters = append(waiters, waiter{int32(v), buckets[0]})
			buckets[0] = int32(len(waiters) - 1)
		} else if e > 0 {
			unreached++
		}
	}
	precision := uint(s.precision) & 63
	var at, top int32
	for unreached > 0 && at <= top {
		if buckets[at] == 0 {
			at++
			continue
		}
		w := waiters[buckets[at]]
		buckets[at] = w.next
		if level[w.vertex] != at {
			continue
		}
		if s.excess[w.vertex] > 0 {
			unreached--
		}
		own, arcs := price[w.vertex], s.leaving(w.vertex)
		for _, a := range arcs {
			if !a.backOpen {
				continue
			}
			if reach := (price[a.head]-a.cost-own)>>precision + 1 + int64(at); reach < int64(level[a.head]) {
				level[a.head], top = int32(reach), max(top, int32(reach))
				waiters = append(waiters, waiter{a.head, buckets[reach]})
				buckets[reach] = int32(len(waiters) - 1)
			}
		}
		if err := s.work.Spend(len(arcs) + visitWork); err != nil {
			return err
		}
	}
	clear(buckets[:top+1])
	s.waiters = waiters
	if unreached > 0 {
		if s.trapped() != nil {
			return errTrapped
		}
		at = far
	}
	// Vertices that the search did not reach fall with the last one that it did. The allowance
	// keeps those that are left out time after time from overflowing.
	at = int32(min(int64(at), s.allowance>>precision))
	s.allowance -= int64(at) << precision
	for v, l := range level {
		price[v] -= int64(min(l, at)) << precision
	}
	copy(s.current, s.first)
	return s.work.Spend(len(level))
}
