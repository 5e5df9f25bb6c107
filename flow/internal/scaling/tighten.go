package scaling

import (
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
	var queue wide.Heap[int32]
	for v, x := range potential {
		queue.Push(x.Neg(), int32(v))
	}
	for count := 0; !queue.Empty(); count++ {
		if count%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		_, u := queue.Pop()
		if done[u] {
			continue
		}
		done[u] = true
		for i := arcs.Start[u]; i < arcs.Start[u+1]; i++ {
			v := arcs.To[i]
			if cost, open := residual(arcs.Edge[i]); open && distance[u].Add(cost).Less(distance[v]) {
				distance[v] = distance[u].Add(cost)
				queue.Push(distance[v].Sub(potential[v]), v)
			}
		}
	}
	copy(potential, distance)
	return nil
}
