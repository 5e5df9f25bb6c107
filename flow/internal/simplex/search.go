package simplex

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

const (
	// stride is how many pages of the heap are scanned before their gains are applied.
	stride = 48
	// worthTwoThreads is how many pages repay the waking of a second thread.
	worthTwoThreads = 16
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
	return &search{workingSet: w, threads: threads, first: first, in: in, via: make([]int32, n), best: make([]candidate, n+1)}, err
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
	s.best = s.best[:len(s.nodes)]
	clear(s.best)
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
	for least := s.heap.pop(); least != nil; least = s.heap.pop() {
		for pages := range slices.Chunk(least, stride) {
			s.scan(pages)
			var vertices, arcs int
			for i := range s.halves {
				half := &s.halves[i]
				s.apply(half.gains, high)
				vertices, arcs = vertices+half.vertices, arcs+half.arcs
			}
			if budget -= vertices + arcs; budget < 0 && grain > 0 {
				return false, nil
			}
			if err := s.work.Spend(arcs + scanWork*vertices); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// scan finds the gains of some vertices. It changes no price, so its two halves can run at once.
func (s *search) scan(pages [][]entry) {
	middle := len(pages) / 2
	if s.threads < 2 || len(pages) < worthTwoThreads {
		s.halves[0].scan(s, pages[:middle])
		s.halves[1].scan(s, pages[middle:])
		return
	}
	// Whoever is free first takes the second half, so a busy machine holds nothing up.
	var second sync.Once
	rest := func() { s.halves[1].scan(s, pages[middle:]) }
	go second.Do(rest)
	s.halves[0].scan(s, pages[:middle])
	second.Do(rest)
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
	gains          []gain
	vertices, arcs int      // how many it scanned
	touched        int32    // keeps the compiler from dropping the reads that only fetch arcs
	_              [64]byte // keeps two scanners off one cache line
}

// scan would mostly wait for memory, so it first touches the arcs of many vertices in a loop that
// lets the processor wait for them all at once.
func (c *scanner) scan(s *search, pages [][]entry) {
	c.gains, c.vertices, c.arcs = c.gains[:0], 0, 0
	price, in := s.price, s.in
	var fans [pageSize]fan
	for _, page := range pages {
		for i, e := range page {
			fans[i] = fan{price[e.vertex], s.first[e.vertex], s.first[e.vertex+1]}
		}
		var sum int32
		for _, f := range fans[:len(page)] {
			if f.from < f.to {
				sum += in[f.from].id + in[f.from+(f.to-f.from)>>1].id + in[f.to-1].id
			}
		}
		c.touched = sum
		for i, f := range fans[:len(page)] {
			if digest(f.price) == page[i].check {
				c.vertices++
				c.arcs += int(f.to - f.from)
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
