package rounding

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

func (net *Network) listResidual(flow []int64) {
	net.arcs.Build(&net.Graph, func(e int) (bool, bool) { return flow[e] < net.Capacity[e], flow[e] > 0 })
}

// Prove lowers a guess at the potentials until no residual arc has a negative reduced cost, which
// proves the integer flow optimal. It reports false if it meets a negative cycle instead, or if
// ctx ends. The method is Bellman and Ford's, taking the vertices first in the order given; a
// good guess needs only a few passes.
func (net *Network) Prove(ctx context.Context, flow, potential []int64, order []int32) bool {
	net.listResidual(flow)
	n := net.Vertices
	queue, queued, parent := append(make([]int32, 0, n+1), order...)[:n+1], make([]bool, n), make([]int32, n)
	for v := range parent {
		queued[v], parent[v] = true, -1
	}
	for front, back, scans := 0, n, 1; front != back; scans++ {
		if scans%n == 0 && (ctx.Err() != nil || net.hasCycle(parent)) {
			return false
		}
		u := queue[front]
		if front++; front > n {
			front = 0
		}
		queued[u] = false
		for _, arc := range net.arcs.From(u) {
			var v int32
			label := potential[u]
			if arc >= 0 {
				v, label = net.Head[arc], label+net.Cost[arc]
			} else {
				v, label = net.Tail[^arc], label-net.Cost[^arc]
			}
			if label >= potential[v] {
				continue
			}
			if potential[v], parent[v] = label, u; !queued[v] {
				queue[back], queued[v] = v, true
				if back++; back > n {
					back = 0
				}
			}
		}
	}
	return true
}

// hasCycle reports whether the parent pointers close a cycle, which is then negative.
func (net *Network) hasCycle(parent []int32) bool {
	seenFrom := lowstretch.Zeros(net.place, len(parent))
	net.place = seenFrom
	for start := range int32(len(parent)) {
		v := start
		for ; v >= 0 && seenFrom[v] == 0; v = parent[v] {
			seenFrom[v] = start + 1
		}
		if v >= 0 && seenFrom[v] == start+1 {
			return true
		}
	}
	return false
}

// Reach returns what an integer flow within its bounds leaves of each vertex's supply, and the
// fewest residual arcs that lead to each vertex from one with some left, or −1.
func (net *Network) Reach(flow, supply []int64) (excess []int64, hops []int32) {
	excess, hops = slices.Clone(supply), slices.Repeat([]int32{-1}, len(supply))
	for e, f := range flow {
		excess[net.Tail[e]] -= f
		excess[net.Head[e]] += f
	}
	net.listResidual(flow)
	var queue []int32
	for v, x := range excess {
		if x > 0 {
			queue, hops[v] = append(queue, int32(v)), 0
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range net.arcs.From(queue[i]) {
			if _, v := net.Ends(arc); hops[v] < 0 {
				queue, hops[v] = append(queue, v), hops[queue[i]]+1
			}
		}
	}
	return excess, hops
}

// Blocked looks for proof that no flow meets the supplies, given an integer flow within its bounds
// that does not. It returns the vertices that an unsent supply reaches in the residual graph, if
// their supply exceeds the capacity that leaves them, and otherwise nil.
func (net *Network) Blocked(flow, supply []int64) []bool {
	excess, hops := net.Reach(flow, supply)
	reached, unsent := make([]bool, len(hops)), int64(0)
	for v, h := range hops {
		if h >= 0 {
			reached[v], unsent = true, unsent+excess[v]
		}
	}
	if unsent <= 0 {
		return nil
	}
	return reached
}
