// Package rounding turns a nearly optimal fractional flow into an integer one, and proves or
// refutes it (lemma:finalpoint, lemma:computeDual). It does not optimise: each arc ends at the
// integer just below or just above its flow, and a flow that is not optimal is only rejected.
package rounding

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// Fractional flows are fixed-point numbers, so that conservation is exact.
const (
	FractionBits = 24
	One          = 1 << FractionBits
)

// A Network is a flow problem's arcs, with flows from 0 to Capacity.
type Network struct {
	lowstretch.Graph
	Capacity, Cost []int64

	arcs  lowstretch.Adjacency
	place []int32
}

// Round replaces a fixed-point flow that meets integer supplies by an integer flow that meets
// them too, by cancelling each cycle of fractional arcs in its cheaper direction. A flow within
// its bounds stays so and gets no dearer. One that is outside by less than a unit is moved towards
// them first; Round reports whether the result is within.
func (net *Network) Round(ctx context.Context, flow []int64) bool {
	fractional := func(e int32) bool { return flow[e]&(One-1) != 0 }
	net.arcs.Build(&net.Graph, func(e int) (bool, bool) { return fractional(int32(e)), fractional(int32(e)) })
	net.place = lowstretch.Resize(net.place, net.Vertices)
	onWalk := net.place // one more than the number of arcs walked to reach the vertex, or 0
	clear(onWalk)
	unseen := append([]int32(nil), net.arcs.Start...)

	// leave finds a fractional arc out of v other than the one just walked. Conservation says
	// that there is one unless the walk is empty.
	leave := func(v, back int32) int32 {
		list := net.arcs.Signed
		for i := unseen[v]; i < net.arcs.Start[v+1]; i++ {
			if !fractional(lowstretch.Unsigned(list[i])) {
				list[i] = list[unseen[v]]
				unseen[v]++
			} else if list[i] != back {
				return list[i]
			}
		}
		return lowstretch.None
	}
	var walk []int32
	work := 0
	for start := range int32(net.Vertices) {
		onWalk[start] = 1
		for v := start; ; {
			if work++; work&0xffff == 0 && ctx.Err() != nil {
				return false
			}
			back := int32(lowstretch.None)
			if len(walk) > 0 {
				back = ^walk[len(walk)-1]
			}
			arc := leave(v, back)
			if arc == lowstretch.None {
				break
			}
			walk = append(walk, arc)
			if _, v = net.Ends(arc); onWalk[v] == 0 {
				onWalk[v] = int32(len(walk)) + 1
				continue
			}
			first := int(onWalk[v]) - 1
			net.cancel(walk[first:], flow)
			for _, arc := range walk[first : len(walk)-1] {
				_, to := net.Ends(arc)
				onWalk[to] = 0
			}
			walk = walk[:first]
		}
		if len(walk) > 0 {
			return false // the flow was not conserved
		}
		onWalk[start] = 0
	}
	for e := range flow {
		if flow[e] >>= FractionBits; flow[e] < 0 || flow[e] > net.Capacity[e] {
			return false
		}
	}
	return true
}

// cancel moves flow round a cycle of fractional arcs until one of them is whole.
func (net *Network) cancel(cycle []int32, flow []int64) {
	var cost, violation int64
	forward, backward := int64(One), int64(One)
	for _, arc := range cycle {
		e, sign := lowstretch.Unsigned(arc), int64(arc>>31|1)
		part := sign * flow[e] & (One - 1)
		forward, backward = min(forward, One-part), min(backward, part)
		cost += sign * net.Cost[e]
		if flow[e] < 0 {
			violation -= sign
		} else if flow[e]>>FractionBits >= net.Capacity[e] {
			violation += sign
		}
	}
	move := forward
	if violation > 0 || violation == 0 && (cost > 0 || cost == 0 && backward < forward) {
		move = -backward
	}
	for _, arc := range cycle {
		flow[lowstretch.Unsigned(arc)] += int64(arc>>31|1) * move
	}
}
