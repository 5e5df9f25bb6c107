package rounding

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

func (net *Network) listResidual(flow []int64) {
	net.arcs.Build(&net.Graph, func(e int) (bool, bool) { return flow[e] < net.Capacity[e], flow[e] > 0 })
}

// Prove changes a guess at the potentials until no residual arc has a negative reduced cost, which
// proves the integer flow optimal. It reports false if it meets a negative cycle instead, or if
// ctx ends.
//
// An arc strictly inside its bounds fixes the difference between its ends, so the vertices that such
// arcs join move as one block. Without that, each small error in the guess would travel the length
// of the network on its own.
func (net *Network) Prove(ctx context.Context, flow, potential []int64) bool {
	block, offset, level := net.blocks(flow, potential)
	between := Network{Graph: lowstretch.Graph{Vertices: len(level)}}
	for e, u := range net.Tail {
		v := net.Head[e]
		cost, forward, backward := net.Cost[e]+offset[u]-offset[v], flow[e] < net.Capacity[e], flow[e] > 0
		if block[u] == block[v] && (forward && cost < 0 || backward && cost > 0) {
			return false
		}
		if block[u] == block[v] || forward == backward {
			continue
		}
		if backward {
			u, v, cost = v, u, -cost
		}
		between.Tail, between.Head, between.Cost = append(between.Tail, block[u]), append(between.Head, block[v]), append(between.Cost, cost)
	}
	if !between.relax(ctx, level) {
		return false
	}
	for v := range potential {
		potential[v] = level[block[v]] + offset[v]
	}
	return true
}

// blocks returns each vertex's block and its potential within it, and for each block the mean of
// what the guess adds to those.
func (net *Network) blocks(flow, guess []int64) (block []int32, offset, level []int64) {
	net.arcs.Build(&net.Graph, func(e int) (bool, bool) {
		free := flow[e] > 0 && flow[e] < net.Capacity[e]
		return free, free
	})
	block, offset = slices.Repeat([]int32{-1}, net.Vertices), make([]int64, net.Vertices)
	queue := lowstretch.Resize(net.place, net.Vertices)
	net.place = queue
	for first := range int32(net.Vertices) {
		if block[first] >= 0 {
			continue
		}
		block[first], queue = int32(len(level)), append(queue[:0], first)
		above := 0.0
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			above += float64(guess[u] - offset[u] - guess[first])
			for _, arc := range net.arcs.From(u) {
				if _, v := net.Ends(arc); block[v] < 0 {
					block[v], offset[v] = block[u], offset[u]+int64(arc>>31|1)*net.Cost[lowstretch.Unsigned(arc)]
					queue = append(queue, v)
				}
			}
		}
		level = append(level, guess[first]+int64(math.Round(above/float64(len(queue)))))
	}
	return block, offset, level
}

// relax lowers labels until no arc's head is more than its cost above its tail, by Bellman and
// Ford's method. It reports false if there is a negative cycle, or if ctx ends.
func (net *Network) relax(ctx context.Context, label []int64) bool {
	net.arcs.Build(&net.Graph, func(int) (bool, bool) { return true, false })
	n := net.Vertices
	queue, queued, parent := make([]int32, n+1), make([]bool, n), make([]int32, n)
	for v := range parent {
		queue[v], queued[v], parent[v] = int32(v), true, -1
	}
	for front, back, work := 0, n, 0; front != back; {
		u := queue[front]
		if front++; front > n {
			front = 0
		}
		queued[u] = false
		for _, arc := range net.arcs.From(u) {
			v, lower := net.Head[arc], label[u]+net.Cost[arc]
			if work++; lower >= label[v] {
				continue
			}
			if label[v], parent[v] = lower, u; !queued[v] {
				queue[back], queued[v] = v, true
				if back++; back > n {
					back = 0
				}
			}
		}
		if work > 4*n {
			if work = 0; ctx.Err() != nil || net.hasCycle(parent) {
				return false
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
