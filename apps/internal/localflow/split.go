package localflow

// SplitOff divides an undirected graph along a cut, in time proportional to
// the arcs of the given side. In the graph returned, vertex i is side[i], and one more vertex
// stands for all the rest. In g, side[0] now stands for the whole side, whose other vertices are
// left with no arcs. None of the side keeps its level. Kept flow stays in g, and the new graph has none.
func (g *Graph) SplitOff(side []int32) *Graph {
	inside, outside := g.newStamp(), int32(len(side))
	for i, v := range side {
		g.Vertices[v].stamp, g.Vertices[v].rank, g.Vertices[v].level = inside, int32(i), NoLevel
	}
	vertices, arcs := make([]Vertex, len(side)+1), 0
	for i, v := range side {
		exits := int32(0)
		for _, a := range g.Around(v) {
			if g.Vertices[a.Head].stamp == inside {
				vertices[i].End++
			} else {
				exits = 1
			}
		}
		vertices[i].End += exits
		vertices[outside].End += exits
		arcs += int(vertices[i].End + exits)
	}
	part := allocate(vertices, arcs)

	var border []neighbour
	for i, v := range side {
		exit := int64(0)
		for k := g.Vertices[v].First; k < g.Vertices[v].End; k++ {
			a := g.Arcs[k]
			u, capacity := &g.Vertices[a.Head], g.capacity(a)
			if u.stamp == inside {
				if int32(i) < u.rank {
					part.join(int32(i), u.rank, capacity, capacity)
				}
				continue
			}
			if u.stamp != -inside {
				u.stamp, u.rank, border = -inside, int32(len(border)), append(border, neighbour{vertex: a.Head})
			}
			exit += capacity
			border[u.rank].to += a.Room
			border[u.rank].from += 2*capacity - a.Room
			g.remove(u, a.Reverse)
		}
		if exit > 0 {
			part.join(int32(i), outside, exit, exit)
		}
	}
	g.merge(side, border)
	return part
}

// A neighbour of a side has room to it and from it.
type neighbour struct {
	vertex   int32
	to, from int64
}

// remove takes arc i from u, and fills its place with u's last arc.
func (g *Graph) remove(u *Vertex, i int32) {
	u.End--
	g.live--
	g.Arcs[i] = g.Arcs[u.End]
	g.Arcs[g.Arcs[i].Reverse].Reverse = i
}

// merge drops the arcs of a side, and joins side[0] to the border, where each vertex has space.
func (g *Graph) merge(side []int32, border []neighbour) {
	var widest Vertex
	for _, v := range side {
		u := &g.Vertices[v]
		if u.End-u.First > widest.End-widest.First {
			widest = *u
		}
		g.live -= int(u.End - u.First)
		u.End = u.First
	}
	first := widest.First
	if int(widest.End-first) < len(border) {
		first = int32(len(g.Arcs))
		g.Arcs = append(g.Arcs, make([]Arc, len(border))...)
	}
	g.Vertices[side[0]].First, g.Vertices[side[0]].End = first, first
	for _, u := range border {
		g.join(side[0], u.vertex, u.to, u.from)
	}
	if g.live += 2 * len(border); len(g.Arcs) > g.live+g.live/2+len(g.Vertices) {
		g.compact()
	}
}

// compact closes the gaps between the vertices' arcs.
func (g *Graph) compact() {
	first, next := make([]int32, len(g.Vertices)), int32(0)
	for v, u := range g.Vertices {
		first[v] = next
		next += u.End - u.First
	}
	arcs := make([]Arc, 0, g.live+g.live/8)
	for v := range g.Vertices {
		for _, a := range g.Around(int32(v)) {
			a.Reverse += first[a.Head] - g.Vertices[a.Head].First
			arcs = append(arcs, a)
		}
	}
	for v := range g.Vertices {
		u := &g.Vertices[v]
		u.First, u.End = first[v], first[v]+u.End-u.First
	}
	g.Arcs = arcs
}
