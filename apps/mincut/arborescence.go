package mincut

// Edmonds's algorithm, in Tarjan's O(m log n) form. From each vertex, follow cheapest arcs out until
// they reach what is already joined to the root. When they close a cycle, it becomes one new node,
// whose arcs cost what they do beyond the arc that they would replace. At the end the cycles are
// opened again, last first, each at the member through which its own arc leaves.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
)

const none = -1

// An arcHeap holds skew heaps of arcs by cost, in one array.
type arcHeap []heapNode

type heapNode struct {
	cost, owed  float64 // owed is yet to be added to all below
	left, right int32
}

func (h arcHeap) raise(e int32, amount float64) {
	if e != none {
		h[e].cost += amount
		h[e].owed += amount
	}
}

func (h arcHeap) settle(e int32) {
	h.raise(h[e].left, h[e].owed)
	h.raise(h[e].right, h[e].owed)
	h[e].owed = 0
}

func (h arcHeap) merge(a, b int32) (top int32) {
	hook := &top
	for a != none && b != none {
		if h[b].cost < h[a].cost {
			a, b = b, a
		}
		h.settle(a)
		*hook, hook = a, &h[a].left
		a, h[a].right = h[a].right, h[a].left
	}
	*hook = max(a, b)
	return top
}

// pop returns the heap without its top e.
func (h arcHeap) pop(e int32) int32 {
	h.settle(e)
	return h.merge(h[e].left, h[e].right)
}

// cheapestArborescence returns each vertex's arc out, on paths to the root of least total cost.
// Every vertex must have a path to the root.
func cheapestArborescence(ctx context.Context, n int, tail, head []int32, cost []float64) ([]int32, error) {
	// Nodes from n on are cycles. A node's cycle is the one that it is a member of, and group leads
	// to the outermost.
	heap, arcs := make(arcHeap, len(cost)), slices.Repeat([]int32{none}, 2*n)
	chosen, cycle, group := make([]int32, 2*n), slices.Repeat([]int32{none}, 2*n), cutgraph.Sets(cutgraph.Identity(2*n))
	for e, v := range tail {
		heap[e] = heapNode{cost[e], 0, none, none}
		arcs[v] = heap.merge(arcs[v], int32(e))
	}
	joined, onPath, nodes := make([]bool, 2*n), make([]bool, 2*n), int32(n)
	joined[root] = true
	var path []int32
	for start := range int32(n) {
		for u := group.Find(start); !joined[u]; {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			e := arcs[u]
			for group.Find(head[e]) == u {
				e = heap.pop(e)
			}
			chosen[u], arcs[u], onPath[u], path = e, heap.pop(e), true, append(path, u)
			heap.raise(arcs[u], -heap[e].cost)
			if u = group.Find(head[e]); onPath[u] && !joined[u] {
				for member := int32(none); member != u; path = path[:len(path)-1] {
					member = path[len(path)-1]
					cycle[member], group[member], arcs[nodes] = nodes, nodes, heap.merge(arcs[nodes], arcs[member])
				}
				u = nodes
				nodes++
			}
		}
		for _, u := range path {
			joined[u] = true
		}
		path = path[:0]
	}
	out, replaced := make([]int32, n), make([]bool, nodes)
	for u := nodes - 1; u > root; u-- {
		if e := chosen[u]; !replaced[u] {
			out[tail[e]] = e
			for inner := tail[e]; inner != u; inner = cycle[inner] {
				replaced[inner] = true
			}
		}
	}
	return out, nil
}
