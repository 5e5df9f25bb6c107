// Package strong finds the strongly connected components of a directed graph.
package strong

import (
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
)

// Components numbers the components from 0, so that no edge leads to a higher number. It is
// Tarjan's linear-time method, without recursion.
func Components(out flat.Incidence) (component []int32, count int) {
	n := len(out.Start) - 1
	component = slices.Repeat([]int32{-1}, n)
	next := slices.Clone(out.Start[:n])
	rank, low := make([]int32, n), make([]int32, n) // places in open, from 1
	var path, open []int32
	enter := func(v int32) {
		path, open = append(path, v), append(open, v)
		rank[v], low[v] = int32(len(open)), int32(len(open))
	}
	for root := range int32(n) {
		if rank[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if next[v] < out.Start[v+1] {
				w := out.To[next[v]]
				if rank[w] == 0 {
					enter(w)
					continue
				}
				if next[v]++; component[w] < 0 {
					low[v] = min(low[v], low[w])
				}
				continue
			}
			if path = path[:len(path)-1]; low[v] == rank[v] {
				for _, w := range open[rank[v]-1:] {
					component[w] = int32(count)
				}
				open = open[:rank[v]-1]
				count++
			}
		}
	}
	return component, count
}

// InOrder numbers the components of the graph whose edges run from tail to head, or both ways if it
// is not directed, in topological order: no edge leads to a lower number.
func InOrder(vertices int, tail, head []int32, directed bool) (component []int32, count int) {
	list := flat.BothWays
	if directed {
		list = flat.Outgoing
	}
	component, count = Components(list(vertices, tail, head))
	for v, c := range component {
		component[v] = int32(count) - 1 - c
	}
	return component, count
}
