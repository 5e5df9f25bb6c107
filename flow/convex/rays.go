package convex

// A ray is a way to send unlimited flow along an arc at a finite cost a unit. Potentials that rise
// along one by more than that cost prove nothing, so they are lowered until none does.
//
// That is Bellman and Ford's method, with Tarjan's subtree disassembly: when a potential falls, those
// that were derived from it wait for the fall to reach them. Otherwise a long path of rays would take
// quadratic time.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/floating"
)

type rays struct {
	net    *Network
	out    flat.Incidence
	signed []int32 // the arc of each
	cost   []float64
	scans  int // of vertices, so far
}

func raysOf(net *Network) *rays {
	r := &rays{net: net}
	var from, to []int32
	add := func(signed, u, v int32, bound float64) {
		if floating.Finite(bound) {
			return
		}
		if cost := r.costOf(signed); floating.Finite(cost) {
			from, to, r.signed, r.cost = append(from, u), append(to, v), append(r.signed, signed), append(r.cost, cost)
		}
	}
	for e := range int32(len(net.arcs)) {
		add(e, net.tail[e], net.head[e], net.arcs[e].upper)
		add(^e, net.head[e], net.tail[e], net.arcs[e].lower)
	}
	r.out = flat.Outgoing(len(net.supply), from, to)
	return r
}

func (r *rays) costOf(signed int32) float64 {
	return r.net.arcs[lowstretch.Unsigned(signed)].cost.farSlope(math.Copysign(1, float64(signed)))
}

// A derivation is the forest of the rays that last lowered each potential, as a list in preorder.
// Its last entry is the head of the list.
type derivation []struct {
	prev, next int32
	depth      int32 // 0 outside the forest, and at the head
	signed     int32 // the ray's arc
}

// attach makes v the first child of parent.
func (d derivation) attach(v, parent int32) {
	after := d[parent].next
	d[v].prev, d[v].next, d[v].depth = parent, after, d[parent].depth+1
	d[parent].next, d[after].prev = v, v
}

// detach takes the subtree of v out of the forest, and reports whether u was in it.
func (d derivation) detach(v, u int32) bool {
	if d[v].depth == 0 {
		return false
	}
	found, before, after := v == u, d[v].prev, d[v].next
	for ; d[after].depth > d[v].depth; after = d[after].next {
		found, d[after].depth = found || after == u, 0
	}
	d[before].next, d[after].prev = after, before
	return found
}

// respect lowers the potentials. If rays form a negative cycle, it returns an [*UnboundedError].
func (r *rays) respect(ctx context.Context, potential []float64) error {
	if len(r.signed) == 0 {
		return nil
	}
	head := int32(len(potential))
	forest, unscanned := make(derivation, head+1), slices.Repeat([]bool{true}, len(potential))
	forest[head].prev, forest[head].next = head, head
	var pass, queue []int32
	for {
		if len(queue) == 0 { // all at first, and later those that a fall was too slight to reach
			for v := range head {
				if unscanned[v] {
					forest.attach(v, head)
					queue = append(queue, v)
				}
			}
		}
		if pass, queue = queue, pass[:0]; len(pass) == 0 {
			return nil
		}
		for _, u := range pass {
			if !unscanned[u] || forest[u].depth == 0 {
				continue
			}
			if r.scans++; r.scans%4096 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			unscanned[u] = false
			for i := r.out.Start[u]; i < r.out.Start[u+1]; i++ {
				v, ray := r.out.To[i], r.out.Edge[i]
				if limit := potential[u] + r.cost[ray]; potential[v]-limit > priceNoise(potential[u], potential[v], 0) {
					if forest[v].signed = r.signed[ray]; forest.detach(v, u) {
						return r.unlessRounding(forest, v)
					}
					forest.attach(v, u)
					potential[v], unscanned[v], queue = limit, true, append(queue, v)
				}
			}
		}
	}
}

// unlessRounding returns the cycle through a vertex as a proof, or nil if its cost is zero up to
// rounding.
func (r *rays) unlessRounding(forest derivation, first int32) error {
	g := lowstretch.Graph{Tail: r.net.tail, Head: r.net.head}
	proof, size := &UnboundedError{Vertices: []int{int(first)}}, 0.0
	var cost floating.Sum
	for v := first; len(proof.Arcs) == 0 || v != first; {
		signed := forest[v].signed
		slope := r.costOf(signed)
		cost.Add(slope)
		size += math.Abs(slope)
		v, _ = g.Ends(signed)
		proof.Arcs, proof.Vertices = append(proof.Arcs, int(lowstretch.Unsigned(signed))), append(proof.Vertices, int(v))
	}
	if cost.Total() >= -epsilon*size {
		return nil
	}
	slices.Reverse(proof.Arcs)
	slices.Reverse(proof.Vertices)
	return proof
}
