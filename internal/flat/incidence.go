package flat

// An Incidence lists the edges at each vertex, in edge order.
type Incidence struct {
	Start []int32 // vertex v's entries are Start[v] up to Start[v+1]
	Edge  []int32 // the edge's number, complemented (^e) where it is listed at its head
	To    []int32 // the edge's other end
}

// Outgoing lists each edge at its tail. Swap tail and head to list incoming edges.
func Outgoing(vertices int, tail, head []int32) Incidence {
	return incidence(vertices, tail, head, false)
}

// BothWays lists each edge at both of its ends, of which there must be under 2³¹ in all.
func BothWays(vertices int, tail, head []int32) Incidence {
	return incidence(vertices, tail, head, true)
}

func incidence(vertices int, tail, head []int32, both bool) Incidence {
	start := make([]int32, vertices+2)
	for e, u := range tail {
		start[u+2]++
		if both {
			start[head[e]+2]++
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	size := start[vertices+1]
	edge, to, next := make([]int32, size), make([]int32, size), start[1:]
	for e, u := range tail {
		v := head[e]
		edge[next[u]], to[next[u]] = int32(e), v
		next[u]++
		if both {
			edge[next[v]], to[next[v]] = ^int32(e), u
			next[v]++
		}
	}
	return Incidence{start[:vertices+1], edge, to}
}

// Reach extends a marked set to all that it reaches along the entries that open accepts. It calls
// open only for entries that lead to an unmarked vertex, and marks that vertex if open accepts.
func (in Incidence) Reach(marked []bool, open func(edge, to int32) bool) {
	queue := make([]int32, 0, len(marked))
	for v, ok := range marked {
		if ok {
			queue = append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		for j, end := in.Start[queue[i]], in.Start[queue[i]+1]; j < end; j++ {
			if to := in.To[j]; !marked[to] && open(in.Edge[j], to) {
				marked[to] = true
				queue = append(queue, to)
			}
		}
	}
}
