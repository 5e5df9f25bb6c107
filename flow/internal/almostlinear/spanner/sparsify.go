package spanner

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/expander"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

const (
	classBits = 4 // lengths in one class differ by less than 2^classBits
	// ClassWidth bounds the ratio of lengths between an edge and one on its first embedding.
	ClassWidth = 1 << classBits
	// treesPerExpander breadth-first trees stand in for the paper's sample of an expander's edges.
	treesPerExpander = 2
)

// An item is an edge of the graph that a sparsifier is given.
type item struct {
	from, to int32
	edge     int32 // the caller's name for it
	length   float32
}

// A sparsifier is the static procedure (alg:sparsify). In each class of lengths it merges parallel
// edges into the shortest, finds expanders, keeps two breadth-first trees of each, and embeds the
// expander's other edges in the tree that gives the shorter path. It repeats that on the edges
// between expanders (alg:decompose), and keeps what is left.
type sparsifier struct {
	rng *rand.Rand
	// keep and embed receive the verdict on each item. Each signed edge of a path has had its own
	// verdict by then: it was kept, or it is a twin's partner and may have been embedded.
	keep  func(edge int32)
	embed func(edge int32, path []int32)

	items, sorted []item
	class         []uint16
	counts        []int32
	local         []int32 // by the caller's vertex: its number in this class, plus one
	names         []int32 // the reverse
	partner       []int32
	twins         []twin
	graph         lowstretch.Graph
	parts         expander.Decomposition
	trees         [treesPerExpander][]branch
	kept          []bool
	queue         []int32
	path, best    []int32
}

// A twin runs parallel to a shorter edge.
type twin struct{ edge, signed int32 }

// A branch is a vertex's link to its parent in a breadth-first tree.
type branch struct{ parent, signed, depth int32 }

func (s *sparsifier) reserve(edges int) {
	s.items, s.class = lowstretch.Resize(s.items, edges)[:0], lowstretch.Resize(s.class, edges)[:0]
	s.twins = lowstretch.Resize(s.twins, edges)[:0]
}

// add queues an edge between different vertices.
func (s *sparsifier) add(edge, from, to int32, length float64) {
	bits := math.Float64bits(length)
	// The length within its class is all that is compared, and that fits a float32.
	within := math.Float64frombits(bits&(1<<(52+classBits)-1) | 1024<<52)
	s.items, s.class = append(s.items, item{from, to, edge, float32(within)}), append(s.class, uint16(bits>>(52+classBits)))
}

// run passes a verdict on all queued edges, whose ends are below vertices.
func (s *sparsifier) run(vertices int) {
	if len(s.items) == 0 {
		return
	}
	if len(s.local) < vertices {
		s.local = make([]int32, 2*vertices)
	}
	lowest := slices.Min(s.class)
	ends := make([]int32, int(slices.Max(s.class)-lowest)+2)
	for _, c := range s.class {
		ends[c-lowest+1]++
	}
	for c := 1; c < len(ends); c++ {
		ends[c] += ends[c-1]
	}
	s.sorted = lowstretch.Resize(s.sorted, len(s.items))
	for i, c := range s.class {
		s.sorted[ends[c-lowest]] = s.items[i]
		ends[c-lowest]++
	}
	begin := int32(0)
	for _, end := range ends[:len(ends)-1] {
		if end > begin {
			s.runClass(s.sorted[begin:end])
		}
		begin = end
	}
	s.items, s.class = s.items[:0], s.class[:0]
}

func (s *sparsifier) runClass(items []item) {
	s.names = s.names[:0]
	rename := func(v int32) int32 {
		if s.local[v] == 0 {
			s.names = append(s.names, v)
			s.local[v] = int32(len(s.names))
		}
		return s.local[v] - 1
	}
	for i := range items {
		items[i].from, items[i].to = rename(items[i].from), rename(items[i].to)
	}
	for _, v := range s.names {
		s.local[v] = 0
	}
	left := s.mergeParallel(items)
	for before := 2 * len(left); len(left) > 2*expander.MinDegree && 4*len(left) < 3*before; {
		before = len(left)
		left = s.thinExpanders(left)
	}
	for _, e := range left {
		s.keep(e.edge)
	}
	for _, t := range s.twins {
		s.path = append(s.path[:0], t.signed)
		s.embed(t.edge, s.path)
	}
}

// mergeParallel returns the shortest edge between each two vertices, and lists the rest as twins.
func (s *sparsifier) mergeParallel(items []item) []item {
	n := len(s.names)
	s.counts, s.partner = lowstretch.Zeros(s.counts, n+1), lowstretch.Resize(s.partner, n)
	for _, e := range items {
		s.counts[min(e.from, e.to)+1]++
	}
	for v := range n {
		s.counts[v+1] += s.counts[v]
	}
	byLower := s.items[:len(items)] // free, now that the items are sorted
	for _, e := range items {
		byLower[s.counts[min(e.from, e.to)]] = e
		s.counts[min(e.from, e.to)]++
	}
	simple, begin := items[:0], int32(0)
	s.twins = s.twins[:0]
	for _, end := range s.counts[:n] {
		group := byLower[begin:end]
		for i, e := range group {
			s.partner[max(e.from, e.to)] = int32(i)
		}
		for i, e := range group {
			if best := &s.partner[max(e.from, e.to)]; e.length < group[*best].length {
				*best = int32(i)
			}
		}
		for _, e := range group {
			switch best := group[s.partner[max(e.from, e.to)]]; {
			case best.edge == e.edge:
				simple = append(simple, e)
			case best.from == e.from:
				s.twins = append(s.twins, twin{e.edge, best.edge})
			default:
				s.twins = append(s.twins, twin{e.edge, ^best.edge})
			}
		}
		begin = end
	}
	return simple
}

// thinExpanders deals with the edges inside expanders, and returns the others.
func (s *sparsifier) thinExpanders(items []item) []item {
	g := &s.graph
	g.Vertices, g.Tail, g.Head = len(s.names), lowstretch.Resize(g.Tail, len(items)), lowstretch.Resize(g.Head, len(items))
	for i, e := range items {
		g.Tail[i], g.Head[i] = e.from, e.to
	}
	s.parts.Build(*g, s.rng)
	if len(s.parts.Expanders) == 0 {
		return items
	}
	s.kept = lowstretch.Zeros(s.kept, len(items))
	for t := range s.trees {
		s.trees[t] = lowstretch.Zeros(s.trees[t], g.Vertices)
		for _, part := range s.parts.Expanders {
			s.grow(s.trees[t], part[s.rng.IntN(len(part))], items)
		}
	}
	left := items[:0]
	for i, e := range items {
		if part := s.parts.Part[e.from]; part == expander.Outside || part != s.parts.Part[e.to] {
			left = append(left, e)
		} else if !s.kept[i] {
			s.embed(e.edge, s.route(e.from, e.to))
		}
	}
	return left
}

// grow keeps a breadth-first tree of the root's expander.
func (s *sparsifier) grow(tree []branch, root int32, items []item) {
	tree[root].depth = 1
	s.queue = append(s.queue[:0], root)
	for i := 0; i < len(s.queue); i++ {
		u := s.queue[i]
		for _, a := range s.parts.Arcs(u) {
			if tree[a.To].depth > 0 || s.parts.Part[a.To] != s.parts.Part[root] {
				continue
			}
			e := lowstretch.Unsigned(a.Signed)
			tree[a.To] = branch{u, ^items[e].edge ^ a.Signed>>31, tree[u].depth + 1}
			s.queue = append(s.queue, a.To)
			if !s.kept[e] {
				s.kept[e] = true
				s.keep(items[e].edge)
			}
		}
	}
}

// route returns the shortest of the trees' paths between two vertices of an expander.
func (s *sparsifier) route(from, to int32) []int32 {
	for t, tree := range s.trees {
		up, down := s.path[:0], s.queue[:0]
		for u, v := from, to; u != v; {
			if tree[u].depth > tree[v].depth {
				up, u = append(up, tree[u].signed), tree[u].parent
			} else {
				down, v = append(down, ^tree[v].signed), tree[v].parent
			}
		}
		s.path, s.queue = up, down
		if t == 0 || len(up)+len(down) < len(s.best) {
			slices.Reverse(down)
			s.best = append(append(s.best[:0], up...), down...)
		}
	}
	return s.best
}
