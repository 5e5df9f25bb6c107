package vertexconn

import (
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
)

// An adjacency lists each vertex's neighbours in one direction, once each and never itself.
type adjacency struct{ start, to []int32 }

func (a adjacency) vertices() int      { return len(a.start) - 1 }
func (a adjacency) of(v int32) []int32 { return a.to[a.start[v]:a.start[v+1]] }
func (a adjacency) degree(v int32) int { return int(a.start[v+1] - a.start[v]) }

// newAdjacency lists heads at tails, and tails at heads too if both is set. It leaves out the edges'
// numbers, which would double its size.
func newAdjacency(n int, tail, head []int32, both bool) adjacency {
	end := make([]int32, n+1)
	for e, u := range tail {
		end[u+1]++
		if both {
			end[head[e]+1]++
		}
	}
	for v := range n {
		end[v+1] += end[v]
	}
	to := make([]int32, end[n])
	for e, u := range tail {
		v := head[e]
		to[end[u]] = v
		end[u]++
		if both {
			to[end[v]] = u
			end[v]++
		}
	}
	a, listedAt, first := adjacency{make([]int32, n+1), to[:0]}, slices.Repeat([]int32{none}, n), int32(0)
	for u := range int32(n) {
		listedAt[u] = u
		for _, v := range to[first:end[u]] {
			if listedAt[v] != u {
				listedAt[v], a.to = u, append(a.to, v)
			}
		}
		first, a.start[u+1] = end[u], int32(len(a.to))
	}
	return a
}

const none = -1

// A graph is simple. If it is undirected, in and out are the same.
type graph struct {
	directed bool
	in, out  adjacency
}

func newGraph(n int, tail, head []int32, directed bool) graph {
	out := newAdjacency(n, tail, head, !directed)
	if !directed {
		return graph{false, out, out}
	}
	return graph{true, newAdjacency(n, head, tail, false), out}
}

func (g graph) reversed() graph { return graph{g.directed, g.out, g.in} }

func (g graph) vertices() int { return g.out.vertices() }

func (g graph) all() []int32 { return cutgraph.Identity(g.vertices()) }

// sparseCertificate returns at most k·n edges of an undirected graph that have the same separators
// of under k vertices, and the same connectivities up to k (Nagamochi and Ibaraki). It visits next
// the vertex with the most visited neighbours, and keeps each vertex's edges to the first k.
func (g graph) sparseCertificate(k int) (tail, head []int32) {
	const visited = -1
	count, stacks, top := make([]int32, g.vertices()), [][]int32{g.all()}, 0
	for top >= 0 {
		stack := stacks[top]
		if len(stack) == 0 {
			top--
			continue
		}
		u := stack[len(stack)-1]
		if stacks[top] = stack[:len(stack)-1]; int(count[u]) != top {
			continue
		}
		count[u] = visited
		for _, v := range g.out.of(u) {
			if count[v] == visited {
				continue
			}
			count[v]++
			c := int(count[v])
			if c == len(stacks) {
				stacks = append(stacks, nil)
			}
			if stacks[c], top = append(stacks[c], v), max(top, c); c <= k {
				tail, head = append(tail, u), append(head, v)
			}
		}
	}
	return tail, head
}
