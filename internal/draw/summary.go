package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/words"
)

// What a reader can take in.
const (
	mostWhole    = 80  // vertices of a graph that is drawn whole
	mostShown    = 36  // vertices shown of a larger one
	mostEdges    = 260 // edges shown of a graph that is drawn whole
	mostInPart   = 90  // edges shown of a larger one
	mostParallel = 4   // edges shown between two vertices
	mostLabelled = 60  // edges with a label
	mostGroups   = 6   // nodes that stand for many
	mostBranches = 4   // plain edges followed from one vertex
)

// A summary chooses what to show of a picture.
type summary struct {
	Picture
	node   map[int32]int // of each vertex that is shown
	shown  []int32
	widest float64
	figure *figure
}

func summarise(p *Picture) *figure {
	s := &summary{Picture: *p, node: map[int32]int{}, figure: &figure{title: short(p.Title, 110), directed: p.Directed, columns: p.Left > 0}}
	if s.Group == nil {
		s.Group = func(int) int { return 0 }
	}
	if s.Strong == nil {
		s.Strong = func(int) bool { return false }
	}
	if len(s.Names) <= mostWhole {
		for v := range s.Names {
			s.show(int32(v))
		}
	} else {
		s.chooseVertices()
	}
	s.addNodes()
	edges := s.chooseEdges()
	s.addLinks(edges)
	s.addMany()
	if p.Legend != "" {
		s.figure.captions = append(s.figure.captions, words.Safe(p.Legend))
	}
	if len(s.shown) < len(s.Names) || len(edges) < len(s.Tail) {
		s.figure.captions = append(s.figure.captions, s.caption(edges))
	}
	return s.figure
}

func (s *summary) caption(edges []int) string {
	caption := fmt.Sprintf("Showing %d of %s and %d of %s", len(s.shown), words.Count(len(s.Names), "vertex"), len(edges), words.Count(len(s.Tail), "edge"))
	strong, shown := 0, 0
	for e := range s.Tail {
		if s.Strong(e) {
			if strong++; slices.Contains(edges, e) {
				shown++
			}
		}
	}
	if strong > 0 {
		caption += fmt.Sprintf(", with %d of the %d in red", shown, strong)
	}
	if len(s.shown) < len(s.Names) {
		return caption + ". Dashed lines lead to the rest."
	}
	return caption + "."
}

func (s *summary) show(v int32) {
	if !s.has(v) {
		s.node[v], s.shown = len(s.shown), append(s.shown, v)
	}
}

func (s *summary) has(v int32) bool {
	_, ok := s.node[v]
	return ok
}

// size returns the magnitude of an edge's width, and 0 for one that is not a number.
func (s *summary) size(e int) float64 {
	if s.Width == nil || math.IsNaN(s.Width(e)) {
		return 0
	}
	return min(math.Abs(s.Width(e)), math.MaxFloat64)
}

// byInterest orders edges: strong ones first, and then wide ones.
func (s *summary) byInterest(a, b int) int {
	switch strong := s.Strong(a); {
	case strong == s.Strong(b):
		return cmp.Compare(s.size(b), s.size(a))
	case strong:
		return -1
	}
	return 1
}

// chooseVertices starts from the terminals and the red vertices, and then takes the most
// interesting edge at a vertex that is shown, or a strong one elsewhere, until the figure is full.
func (s *summary) chooseVertices() {
	for _, v := range s.Terminals[:min(len(s.Terminals), mostShown/3)] {
		s.show(int32(v))
	}
	for v := range s.Names {
		if s.Group(v) == Alert && len(s.shown) < mostShown/2 {
			s.show(int32(v))
		}
	}
	var frontier []int
	isShown, searched, elsewhere := make([]bool, len(s.Names)), 0, 0
	for len(s.shown) < mostShown {
		for ; searched < len(s.shown); searched++ {
			isShown[s.shown[searched]] = true
			frontier = append(frontier, s.branches(s.shown[searched], isShown)...)
		}
		covered := func(e int) bool { return isShown[s.Tail[e]] && isShown[s.Head[e]] }
		frontier = slices.DeleteFunc(frontier, covered)
		for elsewhere < len(s.Tail) && (!s.Strong(elsewhere) || covered(elsewhere)) {
			elsewhere++
		}
		choices := frontier
		if elsewhere < len(s.Tail) {
			choices = append(slices.Clip(frontier), elsewhere)
		}
		if len(choices) == 0 {
			s.show(s.busiest(isShown))
			continue
		}
		e := slices.MinFunc(choices, s.byInterest)
		s.show(s.Tail[e])
		s.show(s.Head[e])
	}
}

// branches returns the few most interesting edges from a vertex to others that are not shown.
func (s *summary) branches(v int32, isShown []bool) []int {
	var edges []int
	for e, u := range s.Tail {
		if u == v && !isShown[s.Head[e]] || s.Head[e] == v && !isShown[u] {
			edges = append(edges, e)
		}
	}
	slices.SortStableFunc(edges, s.byInterest)
	return edges[:min(len(edges), mostBranches)]
}

// busiest returns the vertex with the most edges among those that are not shown.
func (s *summary) busiest(isShown []bool) int32 {
	degree := make([]int32, len(s.Names))
	for e, u := range s.Tail {
		degree[u]++
		degree[s.Head[e]]++
	}
	best := slices.Index(isShown, false)
	for v, d := range degree {
		if !isShown[v] && d > degree[best] {
			best = v
		}
	}
	return int32(best)
}

// chooseEdges returns the most interesting edges between the vertices that are shown.
func (s *summary) chooseEdges() []int {
	var edges, kept []int
	for e, u := range s.Tail {
		if s.has(u) && s.has(s.Head[e]) {
			edges = append(edges, e)
		}
	}
	slices.SortStableFunc(edges, s.byInterest)
	between, most := map[[2]int32]int{}, mostEdges
	if len(s.shown) < len(s.Names) {
		most = mostInPart
	}
	for _, e := range edges {
		pair := [2]int32{min(s.Tail[e], s.Head[e]), max(s.Tail[e], s.Head[e])}
		if between[pair]++; between[pair] <= mostParallel && len(kept) < most {
			kept = append(kept, e)
		}
	}
	return kept
}

func (s *summary) addNodes() {
	f := s.figure
	for _, v := range s.shown {
		n := node{name: short(s.Names[v], 22), right: int(v) >= s.Left}
		if n.fill, n.stroke = groupColours(s.Group(int(v))); s.VertexLabel != nil {
			n.label = short(s.VertexLabel(int(v)), 16)
		}
		f.nodes = append(f.nodes, n)
	}
	for _, v := range s.Terminals {
		if i, ok := s.node[int32(v)]; ok {
			f.nodes[i].ringed, f.ends = true, append(f.ends, i)
		}
	}
}

// addLinks styles the edges, which are in order of interest.
func (s *summary) addLinks(edges []int) {
	notable := 0
	for _, e := range edges {
		if size := s.size(e); size < math.MaxFloat64 {
			s.widest = max(s.widest, size)
		}
		if s.Strong(e) || s.size(e) > 0 {
			notable++
		}
	}
	wide := 0.0 // the edges' widths together, counted in the widest; the more, the thinner each
	for _, e := range edges {
		if size := s.size(e); size > 0 {
			wide += min(1, size/s.widest)
		}
	}
	spread := max(0.8, min(5.7, 60/wide))
	for i, e := range edges {
		l := link{from: s.node[s.Tail[e]], to: s.node[s.Head[e]], colour: plain, width: 1.3, layer: 1}
		if size := s.size(e); size > 0 {
			l.colour, l.width, l.layer = flowed, 1.3+spread*min(1, size/s.widest), 2
			if s.Width(e) < 0 {
				l.from, l.to, s.figure.directed = l.to, l.from, true
			}
		} else if s.Width != nil || len(edges) > mostLabelled && notable > 0 {
			l.colour, l.width, l.layer = faint, 1, 0
		}
		if s.Strong(e) {
			if l.colour, l.layer = red, 3; s.Width == nil {
				l.width = max(1.8, min(2.8, 80/float64(notable)))
			}
		}
		sparse := len(edges) <= mostLabelled && (len(edges) <= 3*len(s.shown) || notable == 0)
		if s.EdgeLabel != nil && (sparse || i < notable && notable <= mostLabelled || s.Strong(e) && i < mostLabelled) {
			l.label = short(s.EdgeLabel(e), 18)
		}
		s.figure.links = append(s.figure.links, l)
	}
}

// addMany adds a node for the hidden vertices of each large group, and a link to it from each
// vertex that has a neighbour among them.
func (s *summary) addMany() {
	type class struct {
		group int
		right bool
	}
	if len(s.shown) == len(s.Names) {
		return
	}
	f, node := s.figure, slices.Repeat([]int32{-1}, len(s.Names))
	var classes []class
	var counts []int
	for v := range s.Names {
		if i, ok := s.node[int32(v)]; ok {
			node[v] = int32(i)
			continue
		}
		c := class{s.Group(v), v >= s.Left}
		if len(classes) >= mostGroups && !slices.Contains(classes, c) {
			c.group = 0
		}
		k := slices.Index(classes, c)
		if k < 0 {
			k, classes, counts = len(classes), append(classes, c), append(counts, 0)
		}
		node[v] = int32(len(s.shown) + k)
		counts[k]++
	}
	for k, c := range classes {
		f.nodes = append(f.nodes, manyNode(counts[k], c.group, c.right))
	}
	joined := make([]bool, len(f.nodes)*len(f.nodes))
	for e, tail := range s.Tail {
		u, v := int(min(node[tail], node[s.Head[e]])), int(max(node[tail], node[s.Head[e]]))
		if v >= len(s.shown) && u != v && !joined[u*len(f.nodes)+v] {
			joined[u*len(f.nodes)+v] = true
			f.links = append(f.links, link{from: u, to: v, colour: faint, width: 0.8, layer: -1, dashed: true})
		}
	}
}

func manyNode(count, group int, right bool) node {
	n := node{name: fmt.Sprint(count, " more"), many: true, right: right}
	n.fill, n.stroke = groupColours(group)
	return n
}
