// Package strong finds strongly connected components.
package strong

import (
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
)

// Components numbers the strongly connected components of the graph whose arcs run from tail to
// head, or both ways if it is not directed. No arc leads to a component of a lower number.
// It is Tarjan's algorithm, in O(n + m) time and without recursion.
func Components(vertices int, tail, head []int32, directed bool) (component []int32, count int) {
	list := flat.BothWays
	if directed {
		list = flat.Outgoing
	}
	out := list(vertices, tail, head)
	component = slices.Repeat([]int32{-1}, vertices)
	next := slices.Clone(out.Start)
	order, low := make([]int32, vertices), make([]int32, vertices)
	var path, open []int32
	clock := int32(0)
	enter := func(v int32) {
		clock++
		order[v], low[v] = clock, clock
		path, open = append(path, v), append(open, v)
	}
	for root := range int32(vertices) {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			u := path[len(path)-1]
			if next[u] < out.Start[u+1] {
				v := out.To[next[u]]
				if order[v] == 0 {
					enter(v)
					continue // the arc is looked at again when v is done
				}
				if component[v] < 0 {
					low[u] = min(low[u], low[v])
				}
				next[u]++
				continue
			}
			path = path[:len(path)-1]
			if low[u] == order[u] {
				for component[u] < 0 {
					component[open[len(open)-1]] = int32(count)
					open = open[:len(open)-1]
				}
				count++
			}
		}
	}
	for v, c := range component {
		component[v] = int32(count) - 1 - c
	}
	return component, count
}
