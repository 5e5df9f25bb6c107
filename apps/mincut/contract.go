package mincut

// The direct method for global cuts of undirected graphs starts with the contraction of Nagamochi,
// Ono and Ibaraki. Scan the vertices so that the next is always the one most heavily attached to
// those scanned. When an edge raises a vertex's attachment to the weight of the best cut, no lighter
// cut parts its ends, so it is contracted. Attachments above that weight need no order (Henzinger,
// Noe and Schulz), and the vertices scanned so far are a cut that may be better.
//
// On most graphs a few scans leave nothing. On regular ones a scan contracts little, and what
// remains goes to the sweep, which is at its best there.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// contract needs finite weights whose sum fits.
func (s *search) contract(ctx context.Context) error {
	s.oracle.Ran("nagamochi-ibaraki")
	g := s.graph
	links, err := s.scan(ctx)
	if err != nil || s.best.Value.Sign() == 0 {
		return err
	}
	label, count := links.Labels()
	if count == 1 {
		return nil
	}
	return s.within(g.Contract(label, count), label, func(inner *search) error {
		if 4*len(inner.graph.Tail) < 3*len(g.Tail) {
			return inner.contract(ctx)
		}
		_, err := inner.direct(ctx, cutgraph.Identity(count))
		return err
	})
}

// scan offers the cuts that it meets, and returns the sets that no lighter cut divides.
func (s *search) scan(ctx context.Context) (cutgraph.Sets, error) {
	const scanned = -1
	g, n := s.graph, s.graph.Vertices
	degree, uniform := make([]int64, n), true
	for e, weight := range g.Weight {
		if u, v := g.Tail[e], g.Head[e]; u != v {
			degree[u] += weight
			degree[v] += weight
		}
		uniform = uniform && weight == g.Weight[0]
	}
	lightest := slices.Index(degree, slices.Min(degree))
	s.offer([]int32{int32(lightest)}, wide.Of(degree[lightest]))
	around := neighbours(g, uniform)

	best, value, bestPrefix := s.best.Value.Int64(), int64(0), 0
	attached, sets := make([]int64, n), cutgraph.Sets(cutgraph.Identity(n))
	weak := attachments{[]attachment{{weight: math.MaxInt64}}, make([]int32, n)}
	order := append(make([]int32, 0, n), int32(lightest)) // those scanned, and then the strongly attached
	for next := 0; next < n-1 && best > 0; next++ {
		if len(order) == next { // the heap is not empty, or the last cut would have weighed 0
			order = append(order, weak.entries[1].vertex)
			weak.remove(order[next])
		}
		if next%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		u := order[next]
		if value += degree[u] - 2*attached[u]; value < best {
			best, bestPrefix = value, next+1
		}
		attached[u] = scanned
		for i, end := around.Start[u], around.Start[u+1]; i < end; i++ {
			v, e := around.To[i], int32(0)
			if attached[v] == scanned {
				continue
			}
			if !uniform {
				e = max(around.Edge[i], ^around.Edge[i])
			}
			if attached[v] += g.Weight[e]; attached[v] < best {
				weak.raise(v, attached[v])
				continue
			}
			if sets.Join(u, v); weak.place[v] != queued {
				weak.remove(v)
				order = append(order, v)
			}
		}
	}
	s.offer(order[:bestPrefix], wide.Of(best))
	return sets, nil
}

// neighbours lists the edges at each vertex, without their numbers if all weigh the same.
func neighbours(g *cutgraph.Graph, uniform bool) flat.Incidence {
	if !uniform {
		return flat.BothWays(g.Vertices, g.Tail, g.Head)
	}
	start, to := make([]int32, g.Vertices+1), make([]int32, 2*len(g.Tail))
	for e, u := range g.Tail {
		start[u]++
		start[g.Head[e]]++
	}
	for v := range g.Vertices {
		start[v+1] += start[v]
	}
	for e, u := range g.Tail {
		v := g.Head[e]
		start[u]--
		to[start[u]] = v
		start[v]--
		to[start[v]] = u
	}
	return flat.Incidence{Start: start, To: to}
}

// attachments is a binary heap of vertices, heaviest on top, stored below a sentinel at index 0.
type attachments struct {
	entries []attachment
	place   []int32 // 0 until the vertex enters, and queued once it has left
}

type attachment struct {
	weight int64
	vertex int32
}

const queued = -1

func (h *attachments) put(i int32, a attachment) { h.entries[i], h.place[a.vertex] = a, i }

func (h *attachments) raise(v int32, weight int64) {
	i := h.place[v]
	if i == 0 {
		i, h.entries = int32(len(h.entries)), append(h.entries, attachment{})
	}
	for ; h.entries[i/2].weight < weight; i /= 2 {
		h.put(i, h.entries[i/2])
	}
	h.put(i, attachment{weight, v})
}

// remove takes v out, if it is in, for good.
func (h *attachments) remove(v int32) {
	i := h.place[v]
	if h.place[v] = queued; i == 0 {
		return
	}
	end := int32(len(h.entries) - 1)
	last := h.entries[end]
	if h.entries = h.entries[:end]; i == end {
		return
	}
	for child := 2 * i; child < end; child = 2 * i {
		if child+1 < end && h.entries[child+1].weight > h.entries[child].weight {
			child++
		}
		if h.entries[child].weight <= last.weight {
			break
		}
		h.put(i, h.entries[child])
		i = child
	}
	h.place[last.vertex] = i
	h.raise(last.vertex, last.weight)
}
