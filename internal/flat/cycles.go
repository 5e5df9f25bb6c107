package flat

import (
	"iter"
	"slices"
)

// Cycles splits edges that enter each vertex as often as they leave it into simple cycles, in linear
// time. It yields the numbers of each one's edges, in order, in a slice that it goes on to reuse.
func Cycles(vertices int, tail, head []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		out := Outgoing(vertices, tail, head)
		next, place := slices.Clone(out.Start), make([]int, vertices) // place: 1 + where the path leaves a vertex
		var path []int32
		for _, v := range tail {
			for next[v] < out.Start[v+1] {
				e := out.Edge[next[v]]
				path = append(path, e)
				next[v], place[v] = next[v]+1, len(path)
				if v = head[e]; place[v] == 0 {
					continue
				}
				cycle := path[place[v]-1:]
				path = path[:place[v]-1]
				for _, e := range cycle {
					place[tail[e]] = 0
				}
				if !yield(cycle) {
					return
				}
			}
		}
	}
}
