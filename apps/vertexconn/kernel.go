package vertexconn

// This file finds fans with the oracle. The kernel of a target is a ball around it that stops at
// members. A fan in the kernel is one in the graph, and a cut that keeps clear of the kernel's rim
// is one in the graph too. If the flow gives neither, the ball grows.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

// uncut is the capacity of an edge. No minimum cut pays it, since each vertex lets one unit through.
const uncut = 2

// A vertex v of a network is an arc from entry(v) to exit(v).
func entry(v int32) int { return 2 * int(v) }
func exit(v int32) int  { return 2*int(v) + 1 }

type kernels struct {
	adjacency
	oracle *flow.Oracle
	role   []role
	local  []int32 // by vertex: its number in the kernel, or none

	queue []int32   // the vertices met that are no members, the target first
	lists [][]int32 // the neighbours that were read, for the first few of the queue
	ends  []int32   // the members met
}

func newKernels(oracle *flow.Oracle, a adjacency, role []role) *kernels {
	return &kernels{adjacency: a, oracle: oracle, role: role, local: slices.Repeat([]int32{none}, len(role))}
}

func (k *kernels) fan(ctx context.Context, target int32, need int) (*blockade, error) {
	for budget := 2 * (need + 1); ; budget *= 2 {
		if whole := k.grow(target, budget); len(k.ends) < need && !whole {
			continue
		}
		inner := k.queue[:len(k.lists)]
		vertices := slices.Concat(inner, k.ends)
		net, rim := k.network(vertices)
		most, err := k.oracle.MaxFlow(ctx, net, exit(0), net.NumVertices()-1)
		if err != nil || most.Value.Int64() >= int64(need) {
			return nil, err
		}
		if slices.ContainsFunc(rim, func(i int32) bool { return most.Side[exit(i)] }) {
			continue
		}
		b := &blockade{}
		for i, v := range vertices {
			if most.Side[exit(int32(i))] {
				b.behind = append(b.behind, v)
			} else if most.Side[entry(int32(i))] {
				b.separator = append(b.separator, v)
			}
		}
		return b, nil
	}
}

// grow reads that many edges breadth first from the target, and reports whether there are no more.
func (k *kernels) grow(target int32, budget int) (whole bool) {
	k.queue, k.lists, k.ends = append(k.queue[:0], target), k.lists[:0], k.ends[:0]
	k.local[target] = 0
	for i := 0; i < len(k.queue) && budget > 0; i++ {
		list := k.of(k.queue[i])
		list = list[:min(len(list), budget)]
		k.lists, budget = append(k.lists, list), budget-len(list)
		for _, v := range list {
			if k.local[v] != none || k.role[v] == removed {
				continue
			}
			if k.local[v] = 0; k.role[v] == member {
				k.ends = append(k.ends, v)
			} else {
				k.queue = append(k.queue, v)
			}
		}
	}
	k.forget(k.queue)
	k.forget(k.ends)
	return budget > 0
}

func (k *kernels) forget(vertices []int32) {
	for _, v := range vertices {
		k.local[v] = none
	}
}

// network returns the kernel, whose last vertex is the sink, and the vertices that lack an edge in it.
func (k *kernels) network(vertices []int32) (net *flow.Network, rim []int32) {
	defer k.forget(vertices)
	sink := 2 * len(vertices)
	net = flow.NewNetwork(sink + 1)
	for i, v := range vertices {
		if k.local[v] = int32(i); i >= len(k.lists) {
			net.AddArc(entry(int32(i)), sink, 1, 0)
		} else if i > 0 {
			net.AddArc(entry(int32(i)), exit(int32(i)), 1, 0)
		}
	}
	for i, list := range k.lists {
		lacking := len(list) < k.degree(vertices[i])
		for _, v := range list {
			if j := k.local[v]; j > 0 {
				net.AddArc(exit(int32(i)), entry(j), uncut, 0)
			} else if j == none && k.role[v] != removed {
				lacking = true
			}
		}
		if lacking {
			rim = append(rim, int32(i))
		}
	}
	return net, rim
}
