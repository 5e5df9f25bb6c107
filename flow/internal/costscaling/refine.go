package costscaling

import (
	"errors"
	"math"
)

// pathLimit is how many arcs a path may have before flow is pushed along it.
const pathLimit = 4

// errTrapped ends the first phase when some excess can reach no deficit.
var errTrapped = errors.New("trapped excess")

// refine is one phase. It fills every arc of negative cost, and then moves the excess that this
// makes to the deficits, over admissible arcs: those with room and a negative reduced cost.
// Prices only fall, and no arc with room ever has a reduced cost below −ε.
func (s *solver) refine() error {
	err := s.eachVertex(func(v int32) {
		for i, a := range s.leaving(v) {
			if a.cost < 0 && a.open {
				at := s.first[v] + int32(i)
				s.push(v, at, s.room[at])
			}
		}
	})
	if err != nil {
		return err
	}
	for v, e := range s.excess {
		if e > 0 {
			s.active.add(int32(v))
		}
	}
	for due := s.relabels; s.active.size > 0; {
		for v := s.active.take(); s.excess[v] > 0; {
			if s.relabels >= due {
				if err := s.updatePrices(); err != nil {
					return err
				}
				due = s.relabels + len(s.price)
			}
			if err := s.advance(v); err != nil {
				return err
			}
		}
	}
	return nil
}

// admissible returns the first admissible arc of a vertex whose price is own. If there is none
// it returns len(arcs), and raises best to the highest price at which an arc would be tight.
// It is kept out of line so that its loop has the registers to itself.
//
//go:noinline
func admissible(arcs []halfArc, price []int64, own, best int64) (int, int64) {
	for i := range arcs {
		a := &arcs[i]
		tight := price[a.head] - a.cost
		if !a.open {
			tight = math.MinInt64
		}
		if tight > own {
			return i, best
		}
		best = max(best, tight)
	}
	return len(arcs), best
}

// advance grows an admissible path from start, lowering the price of each dead end that it backs
// out of, and pushes flow along it.
func (s *solver) advance(start int32) error {
	var path, tails [pathLimit]int32
	price, arcs, epsilon := s.price, s.arcs, int64(1)<<s.precision
	length, tip, work := 0, start, 0
	for length < pathLimit && s.excess[tip] >= 0 {
		at, end := s.current[tip], s.first[tip+1]
		i, best := admissible(arcs[at:end], price, price[tip], math.MinInt64)
		work += i + visitWork
		if a := at + int32(i); a < end {
			s.current[tip], path[length], tails[length] = a, a, tip
			tip = arcs[a].head
			length++
			continue
		}
		i, best = admissible(arcs[s.first[tip]:at], price, math.MaxInt64, best)
		work += i
		s.current[tip] = s.first[tip]
		s.relabels++
		if length == 0 {
			if best < -s.greatestFall {
				return errTrapped
			}
			price[tip] = best - epsilon
			return s.work.Spend(work)
		}
		length--
		price[tip] = max(best, price[tails[length]]+arcs[path[length]].cost) - epsilon
		tip = tails[length]
	}
	for i, a := range path[:length] {
		v := tails[i]
		s.push(v, a, min(s.excess[v], s.room[a]))
		if i > 0 && s.excess[v] > 0 {
			s.active.add(v)
		}
	}
	if s.excess[tip] > 0 {
		s.active.add(tip)
	}
	s.pushes += length
	return s.work.Spend(work + length*visitWork)
}
