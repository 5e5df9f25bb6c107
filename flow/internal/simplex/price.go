package simplex

import "math"

const (
	shortestBlock = 32
	// longestList bounds the candidates that are kept from one pivot to the next.
	longestList = 16
)

type candidate struct {
	reduced int64
	arc     int32
}

// A pricer chooses the arc of each pivot: the most negative among the next block of arcs and a
// short list of runners-up from earlier blocks.
type pricer struct {
	list        [longestList]candidate // the best first
	size, limit int
	block, at   int
}

// newPricer takes blocks in proportion to the root of the number of arcs. Local repairs do not
// get in each other's way, so for them a wide choice is worth less.
func newPricer(arcs int, mesh bool) pricer {
	share := 0.5
	if mesh {
		share = 0.15
	}
	block := max(shortestBlock, int(share*math.Sqrt(float64(arcs))))
	return pricer{block: block, limit: min(longestList, 1+block/8)}
}

// offer puts c on the list, and returns the reduced cost that the next offer must beat.
func (p *pricer) offer(c candidate) int64 {
	i := min(p.size, p.limit-1)
	p.size = i + 1
	for ; i > 0 && p.list[i-1].reduced > c.reduced; i-- {
		p.list[i] = p.list[i-1]
	}
	p.list[i] = c
	if p.size < p.limit {
		return 0
	}
	return p.list[p.limit-1].reduced
}

// suggest makes the next choice consider an arc. The head of the list was the last choice.
func (p *pricer) suggest(a int32) {
	at := min(max(p.size, 1), p.limit-1)
	p.list[at].arc, p.size = a, at+1
}

// next returns false if no arc has a negative reduced cost.
func (p *pricer) next(s *solver) (candidate, bool) {
	var bar int64
	old := p.list[min(1, p.size):p.size]
	p.size = 0
	for _, c := range old {
		a := s.arcs[c.arc]
		if c.reduced = a.cost + s.potential(a.from) - s.potential(a.to); c.reduced < 0 {
			bar = p.offer(c)
		}
	}
	m, seen := len(s.arcs), 0
	for seen < m && (seen < p.block || p.size == 0) {
		arcs := s.arcs[:min(p.at+p.block, m)]
		seen += len(arcs) - p.at
		for i, r := s.firstBelow(arcs, p.at, bar); i < len(arcs); i, r = s.firstBelow(arcs, i+1, bar) {
			bar = p.offer(candidate{r, int32(i)})
		}
		if p.at = len(arcs); p.at == m {
			p.at = 0
		}
	}
	s.effort += seen
	return p.list[0], p.size > 0
}

// firstBelow returns the first arc from i on whose reduced cost is below bar, or len(arcs).
// It is kept out of line so that its loop has the registers to itself.
//
//go:noinline
func (t *tree) firstBelow(arcs []arc, i int, bar int64) (int, int64) {
	labels, offsets := t.labels, t.offsets
	for ; uint(i) < uint(len(arcs)); i++ {
		a := &arcs[i]
		from, to := &labels[uint32(a.from)], &labels[uint32(a.to)]
		if r := a.cost + from.own - to.own + offsets[uint32(from.group)] - offsets[uint32(to.group)]; r < bar {
			return i, r
		}
	}
	return i, 0
}
