package vertexconn

import "slices"

// A block is a greatest subgraph that no single vertex disconnects.
type block struct {
	vertices   []int32
	tail, head []int32 // as places in vertices
}

// blocks returns the blocks of a simple undirected graph, by Hopcroft and Tarjan's search.
func blocks(n int, tail, head []int32) []block {
	a := newAdjacency(n, tail, head, true)
	next := slices.Clone(a.start)
	order, low := make([]int32, n), make([]int32, n)
	// A vertex is at home in the block of the edge by which it was reached. In any other it is first.
	home, place := slices.Repeat([]int32{none}, n), make([]int32, n)
	var (
		found      []block
		path, open []int32
		clock      int32
	)
	reach := func(v int32) {
		clock++
		order[v], low[v], path, open = clock, clock, append(path, v), append(open, v)
	}
	for root := range int32(n) {
		if order[root] == 0 {
			reach(root)
		}
		for len(path) > 0 {
			u := path[len(path)-1]
			if next[u] < a.start[u+1] {
				v := a.to[next[u]]
				if next[u]++; order[v] == 0 {
					reach(v)
				} else {
					low[u] = min(low[u], order[v])
				}
				continue
			}
			if path = path[:len(path)-1]; len(path) == 0 {
				break
			}
			parent := path[len(path)-1]
			if low[parent] = min(low[parent], low[u]); low[u] < order[parent] {
				continue
			}
			vertices := []int32{parent}
			for home[u] == none {
				v := open[len(open)-1]
				home[v], place[v] = int32(len(found)), int32(len(vertices))
				open, vertices = open[:len(open)-1], append(vertices, v)
			}
			found = append(found, block{vertices: vertices})
		}
	}
	for e, u := range tail {
		v := head[e]
		if order[u] > order[v] {
			u, v = v, u
		}
		b, from := &found[home[v]], int32(0)
		if home[u] == home[v] {
			from = place[u]
		}
		b.tail, b.head = append(b.tail, from), append(b.head, place[v])
	}
	return found
}
