package simplex

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

const (
	// stride is how many vertices of equal key are scanned before their gains are applied.
	stride = 8192
	// worthTwoThreads is how many repay the waking of a second thread.
	worthTwoThreads = 1024
	// lookAhead is how many vertices' arcs are fetched from memory together.
	lookAhead = 64
)

type inArc struct {
	cost     int64
	tail, id int32
}

// A search is Dijkstra's algorithm, backwards from the vertices of a working set through those
// left out. No arc has a negative cost.
type search struct {
	*workingSet
	first []int32 // the arcs that enter v are those from first[v] up to first[v+1]
	in    []inArc
	via   []int32     // the arc that sets the potential of a vertex left out, or none
	best  []candidate // the most negative arc that leaves each vertex of the solver
	heap  radixHeap
	// The heap ignores this many low bits of a potential, which saves most of its sorting. A
	// vertex taken too early is simply scanned again.
	grain   int
	threads int

	batch  []entry
	halves [2]scanner
	path   []int32
}

func newSearch(w *workingSet, threads int) (*search, error) {
	p, n := w.p, len(w.place)
	first := countKeys(n, p.Head)
	in := make([]inArc, len(p.Head))
	err := w.work.Sweep(len(in), 2*copyWork, func(from, to int) {
		for a := from; a < to; a++ {
			at := &first[p.Head[a]+1]
			in[*at] = inArc{p.Cost[a], p.Tail[a], int32(a)}
			*at++
		}
	})
	return &search{workingSet: w, threads: threads, first: first, in: in, via: make([]int32, n)}, err
}

// run sets the price of every vertex, and returns the best arc of each vertex of the solver that
// has one of negative reduced cost.
func (s *search) run() ([]candidate, error) {
	var sum float64
	for _, a := range s.arcs {
		sum += math.Abs(float64(a.cost))
	}
	s.grain = bits.Len64(uint64(sum / float64(2*len(s.arcs)+1)))
	finished, err := s.attempt()
	if !finished && err == nil {
		s.grain, s.heap = 0, radixHeap{}
		_, err = s.attempt()
	}
	offers := s.best[:0]
	for _, c := range s.best {
		if c.reduced < 0 {
			offers = append(offers, c)
		}
	}
	return offers, err
}

// attempt gives up if the grain makes it scan each arc more than twice on average.
func (s *search) attempt() (bool, error) {
	price, place, grain := s.price, s.place, uint(s.grain)&63
	s.best = append(s.best[:0], make([]candidate, len(s.nodes))...)
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for v, at := range place {
		if at != root {
			price[v] = s.potential(at)
			low, high = min(low, price[v]), max(high, price[v])
		}
	}
	for v, at := range place {
		if s.via[v] = none; at == root {
			price[v] = low
		} else {
			s.heap.push(entry{uint64(high-price[v]) >> grain, int32(v), digest(price[v])})
		}
	}
	budget := 2 * (len(s.in) + len(place))
	for batch := s.heap.pop(s.batch); ; batch = s.heap.pop(batch) {
		if s.batch = batch; len(batch) == 0 {
			return true, nil
		}
		for entries := range slices.Chunk(batch, stride) {
			scanned := s.scan(entries)
			for _, half := range s.halves {
				s.apply(half.gains, high)
			}
			if budget -= scanned + len(entries); budget < 0 && grain > 0 {
				return false, nil
			}
			if err := s.work.Spend(scanned + scanWork*len(entries)); err != nil {
				return false, err
			}
		}
	}
}

// scan finds the gains of some vertices, and returns how many arcs it looked at. It changes no
// price, so its two halves can run at once.
func (s *search) scan(entries []entry) int {
	middle := len(entries) / 2
	if s.threads > 1 && len(entries) >= worthTwoThreads {
		var second sync.WaitGroup
		second.Go(func() { s.halves[1].scan(s, entries[middle:]) })
		s.halves[0].scan(s, entries[:middle])
		second.Wait()
	} else {
		s.halves[0].scan(s, entries[:middle])
		s.halves[1].scan(s, entries[middle:])
	}
	return s.halves[0].scanned + s.halves[1].scanned
}

// A gain is an arc that would raise its tail's price to reach.
type gain struct {
	reach    int64
	tail, id int32
}

// A fan is the arcs that enter one vertex.
type fan struct {
	price    int64
	from, to int32
}

// A scanner is one thread's share of a scan.
type scanner struct {
	gains   []gain
	scanned int
	touched int32    // keeps the compiler from dropping the reads that only fetch arcs
	_       [64]byte // keeps two scanners off one cache line
}

// scan would mostly wait for memory, so it first touches the arcs of many vertices in a loop that
// lets the processor wait for them all at once.
func (c *scanner) scan(s *search, entries []entry) {
	c.gains, c.scanned = c.gains[:0], 0
	price, in := s.price, s.in
	var fans [lookAhead]fan
	for some := range slices.Chunk(entries, lookAhead) {
		for i, e := range some {
			fans[i] = fan{price[e.vertex], s.first[e.vertex], s.first[e.vertex+1]}
		}
		var sum int32
		for _, f := range fans[:len(some)] {
			if f.from < f.to {
				sum += in[f.from].id + in[(f.from+f.to)>>1].id + in[f.to-1].id
			}
		}
		c.touched = sum
		for i, f := range fans[:len(some)] {
			if digest(f.price) == some[i].check {
				c.scanned += int(f.to - f.from)
				c.gains = appendGains(c.gains, in[f.from:f.to], price, f.price)
			}
		}
	}
}

// appendGains, like firstBelow, is faster out of line.
//
//go:noinline
func appendGains(gains []gain, arcs []inArc, price []int64, base int64) []gain {
	for _, a := range arcs {
		if reach := base - a.cost; reach > price[a.tail] {
			gains = append(gains, gain{reach, a.tail, a.id})
		}
	}
	return gains
}

// apply raises the prices of vertices left out, and notes the offers of the others.
func (s *search) apply(gains []gain, high int64) {
	price, grain := s.price, uint(s.grain)&63
	for _, g := range gains {
		reduced := price[g.tail] - g.reach
		if at := s.place[g.tail]; at != root {
			if reduced < s.best[at].reduced && !s.taken[g.id] {
				s.best[at] = candidate{reduced, g.id}
			}
		} else if reduced < 0 {
			price[g.tail], s.via[g.tail] = g.reach, g.id
			s.heap.push(entry{uint64(high-g.reach) >> grain, g.tail, digest(g.reach)})
		}
	}
}

// digest tells most heap entries that are out of date. The rest cost only a needless scan.
func digest(price int64) uint32 { return uint32(price ^ price>>32) }
