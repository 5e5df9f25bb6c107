package scaling

import (
	"container/heap"
	"context"

	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

func (p *Problem) tighten(ctx context.Context, flow []int64, potential []wide.Int) error {
	return tighten(ctx, p.Tail, p.Head, potential, func(e int32) (wide.Int, bool) {
		if e < 0 {
			return wide.Of(p.Cost[^e]).Neg(), p.open(flow, e)
		}
		return wide.Of(p.Cost[e]), p.open(flow, e)
	})
}

// tighten replaces optimal potentials by those of the least span: each becomes the cost of the
// cheapest residual path that ends at its vertex. The old potentials make that one Dijkstra search.
// residual gives the cost of arc e, or of its reverse if e is complemented, and whether it is open.
func tighten(ctx context.Context, tail, head []int32, potential []wide.Int, residual func(e int32) (wide.Int, bool)) error {
	arcs := flat.BothWays(len(potential), tail, head)
	distance, done := make([]wide.Int, len(potential)), make([]bool, len(potential))
	queue := make(labels, len(potential))
	for v, x := range potential {
		queue[v] = label{x.Neg(), int32(v)}
	}
	heap.Init(&queue)
	for count := 0; len(queue) > 0; count++ {
		if count%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		u := queue.take()
		if done[u] {
			continue
		}
		done[u] = true
		for i := arcs.Start[u]; i < arcs.Start[u+1]; i++ {
			v := arcs.To[i]
			if cost, open := residual(arcs.Edge[i]); open && distance[u].Add(cost).Less(distance[v]) {
				distance[v] = distance[u].Add(cost)
				queue.put(label{distance[v].Sub(potential[v]), v})
			}
		}
	}
	copy(potential, distance)
	return nil
}

type label struct {
	key    wide.Int
	vertex int32
}

// labels is a heap. Its put and take go through heap.Fix, which boxes no value.
type labels []label

func (h *labels) put(l label) {
	*h = append(*h, l)
	heap.Fix(h, len(*h)-1)
}

func (h *labels) take() int32 {
	top, last := (*h)[0], len(*h)-1
	(*h)[0] = (*h)[last]
	if *h = (*h)[:last]; last > 0 {
		heap.Fix(h, 0)
	}
	return top.vertex
}

func (h labels) Len() int           { return len(h) }
func (h labels) Less(i, j int) bool { return h[i].key.Less(h[j].key) }
func (h labels) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *labels) Push(x any)        { *h = append(*h, x.(label)) }
func (h *labels) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
