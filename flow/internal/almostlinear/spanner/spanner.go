// Package spanner keeps a sparse subgraph of a changing graph, and for every other edge an explicit
// short path in that subgraph between its ends (thm:spanner).
//
// The graph changes by deletions, insertions and vertex splits; a split moves one end of each edge
// that goes to the new vertex. [Spanner.Repair] then follows alg:updateSparsifier. A broken path
// still leads from each end of its edge to some vertex that the changes touched. The edge is
// projected onto those two vertices, the small graph of projections is sparsified, and each edge
// either joins the spanner or gets a new path from its own two stubs and those of edges that joined.
// The spanner so grows with the number of vertices touched, not the number of paths broken.
package spanner

import (
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

// An edge joins the spanner rather than take a path with more edges than MaxHops, or more than
// MaxStretch times its own length.
const (
	MaxHops    = 16
	MaxStretch = 4 * ClassWidth
)

type state uint8

const (
	absent state = iota
	kept
	embedded
	pending // until the next Repair
)

type edge struct {
	from, to int32
	length   float64
	path     int32 // where it starts in paths
	users    int32 // a list of the edges whose paths have held this one, 0 if empty
	hops     uint8
	// While pending: how many edges at the start and the end of the old path are still sound.
	prefix, suffix  uint8
	state           state
	touched, listed bool
}

type user struct{ edge, next int32 }

// A Spanner is a graph with its sparse subgraph and embedding.
// The zero value is ready for [Spanner.Reset].
type Spanner struct {
	edges    []edge
	vertices int
	paths    []int32
	users    []user
	indexed  bool    // whether the lists of users exist yet
	members  []int32 // the kept edges, and some that were
	touched  []int32
	report   []int32
	static   sparsifier

	walk, simple []int32
	position     []int32 // by vertex: one more than its position on a path, or 0
}

// Reset empties the graph, and makes room for edges numbered from 0.
func (s *Spanner) Reset(edges int, rng *rand.Rand) {
	s.edges, s.vertices, s.indexed = lowstretch.Zeros(s.edges, edges), 0, false
	s.paths, s.users = lowstretch.Resize(s.paths, 6*edges)[:0], lowstretch.Resize(s.users, 5*edges+1)[:1] // user 0 ends a list
	s.members, s.touched, s.report = lowstretch.Resize(s.members, edges)[:0], lowstretch.Resize(s.touched, edges)[:0], lowstretch.Resize(s.report, edges)[:0]
	s.static.reserve(edges)
	if s.static.rng = rng; s.static.keep == nil {
		s.static.keep, s.static.embed = s.keep, s.embed
	}
}

// Set inserts an edge between different vertices, or moves its ends or changes its length.
func (s *Spanner) Set(e, from, to int32, length float64) {
	for int(e) >= len(s.edges) {
		s.edges = append(s.edges, edge{})
	}
	x := &s.edges[e]
	x.from, x.to, x.length = from, to, length
	if x.state == absent {
		x.state, x.hops = pending, 0
	}
	s.vertices = max(s.vertices, int(from)+1, int(to)+1)
	s.touch(e)
}

// Delete removes an edge, if it is there.
func (s *Spanner) Delete(e int32) {
	if int(e) < len(s.edges) && s.edges[e].state != absent {
		s.edges[e].state = absent
		s.touch(e)
	}
}

func (s *Spanner) touch(e int32) {
	if !s.edges[e].touched {
		s.edges[e].touched, s.touched = true, append(s.touched, e)
	}
}

// Has reports whether an edge is in the spanner.
func (s *Spanner) Has(e int32) bool { return int(e) < len(s.edges) && s.edges[e].state == kept }

// Path returns the signed spanner edges that lead from the tail of an edge outside the spanner to
// its head, with no vertex repeated. The path is valid until the next change.
func (s *Spanner) Path(e int32) []int32 {
	x := &s.edges[e]
	return s.paths[x.path : x.path+int32(x.hops)]
}

// Edges lists the spanner, in time linear in its size. The list is valid until the next change.
func (s *Spanner) Edges() []int32 {
	s.members = slices.DeleteFunc(s.members, func(e int32) bool {
		s.edges[e].listed = s.Has(e)
		return !s.Has(e)
	})
	return s.members
}

// Repair restores the spanner and the paths after a batch of changes. It returns the edges that
// were set or deleted, and those with such an edge on their path; nothing else has changed.
// The list is valid until the next Repair.
func (s *Spanner) Repair() []int32 {
	if !s.indexed && len(s.paths) > 0 {
		s.indexed = true
		for e := range s.edges {
			if s.edges[e].state == embedded {
				s.index(int32(e))
			}
		}
	}
	for _, e := range s.touched {
		s.touchUsers(e)
	}
	if len(s.position) < s.vertices {
		s.position = make([]int32, 2*s.vertices)
	}
	for _, e := range s.touched {
		x := &s.edges[e]
		x.touched = false
		if x.state == embedded && !s.sound(e, s.Path(e)) {
			x.state = pending
		}
		if x.state == pending {
			from, to := s.project(e)
			s.static.add(e, from, to, x.length)
		}
	}
	s.static.run(s.vertices)
	s.report, s.touched = s.touched, s.report[:0]
	return s.report
}

func (s *Spanner) index(e int32) {
	for _, signed := range s.Path(e) {
		x := &s.edges[lowstretch.Unsigned(signed)]
		s.users = append(s.users, user{e, x.users})
		x.users = int32(len(s.users) - 1)
	}
}

// touchUsers touches the edges whose paths hold e, and forgets those whose paths no longer do.
func (s *Spanner) touchUsers(e int32) {
	for link := &s.edges[e].users; *link != 0; {
		u := &s.users[*link]
		holds := func(signed int32) bool { return lowstretch.Unsigned(signed) == e }
		if s.edges[u.edge].state == embedded && slices.ContainsFunc(s.Path(u.edge), holds) {
			s.touch(u.edge)
			link = &u.next
		} else {
			*link = u.next
		}
	}
}

func (s *Spanner) ends(signed int32) (from, to int32) {
	if signed < 0 {
		return s.edges[^signed].to, s.edges[^signed].from
	}
	return s.edges[signed].from, s.edges[signed].to
}

// sound reports whether a path is a short way through the spanner between the ends of an edge.
// Splits cannot make a path repeat a vertex.
func (s *Spanner) sound(e int32, path []int32) bool {
	at, length := s.edges[e].from, 0.0
	for _, signed := range path {
		from, to := s.ends(signed)
		step := &s.edges[lowstretch.Unsigned(signed)]
		if from != at || step.state != kept {
			return false
		}
		at, length = to, length+step.length
	}
	return at == s.edges[e].to && len(path) <= MaxHops && length <= MaxStretch*s.edges[e].length
}

// project finds how far an edge's old path is sound from either end (def:edgeProj).
func (s *Spanner) project(e int32) (from, to int32) {
	x, path := &s.edges[e], s.Path(e)
	from, to, x.prefix, x.suffix = x.from, x.to, 0, 0
	advance := func(at *int32, signed int32) bool {
		start, end := s.ends(signed)
		step := &s.edges[lowstretch.Unsigned(signed)]
		if start != *at || end == from || end == to || step.state != kept || step.length > ClassWidth*x.length {
			return false
		}
		*at = end
		return true
	}
	for x.prefix < x.hops && advance(&from, path[x.prefix]) {
		x.prefix++
	}
	for x.prefix+x.suffix < x.hops && advance(&to, ^path[x.hops-1-x.suffix]) {
		x.suffix++
	}
	return from, to
}

func (s *Spanner) keep(e int32) {
	x := &s.edges[e]
	if x.state = kept; !x.listed {
		x.listed, s.members = true, append(s.members, e)
	}
}

// stubs returns the sound start and end of the old path of an edge that is being repaired.
func (s *Spanner) stubs(e int32) (prefix, suffix []int32) {
	x, path := &s.edges[e], s.Path(e)
	return path[:x.prefix], path[x.hops-x.suffix:]
}

// embed turns a path of projections into a path for e in the spanner.
func (s *Spanner) embed(e int32, projections []int32) {
	prefix, suffix := s.stubs(e)
	walk := s.walk[:0]
	walk = append(walk, prefix...)
	for _, signed := range projections {
		start := len(walk)
		walk = s.appendProjection(walk, lowstretch.Unsigned(signed))
		if signed < 0 {
			reverse(walk[start:])
		}
	}
	walk = append(walk, suffix...)
	s.walk = walk
	path := walk
	if len(path) > 1 {
		path = s.eraseLoops(path)
	}
	if !s.sound(e, path) {
		s.keep(e)
		return
	}
	// The old stubs go before the new path, for any twin that has yet to be embedded through e.
	x := &s.edges[e]
	s.paths = append(append(s.paths, prefix...), suffix...)
	x.state, x.path, x.hops = embedded, int32(len(s.paths)), uint8(len(path))
	if s.paths = append(s.paths, path...); s.indexed {
		s.index(e)
	}
}

// appendProjection appends a walk in the spanner between the ends of an edge's projection.
func (s *Spanner) appendProjection(walk []int32, e int32) []int32 {
	x := &s.edges[e]
	var prefix, middle, suffix []int32
	if x.state == kept {
		prefix, suffix = s.stubs(e)
		middle = []int32{e}
	} else {
		end := x.path - int32(x.suffix)
		prefix, middle, suffix = s.paths[end-int32(x.prefix):end], s.Path(e), s.paths[end:x.path]
	}
	for _, signed := range slices.Backward(prefix) {
		walk = append(walk, ^signed)
	}
	walk = append(walk, middle...)
	for _, signed := range slices.Backward(suffix) {
		walk = append(walk, ^signed)
	}
	return walk
}

func reverse(walk []int32) {
	slices.Reverse(walk)
	for i := range walk {
		walk[i] = ^walk[i]
	}
}

// eraseLoops returns the simple path that a walk holds.
func (s *Spanner) eraseLoops(walk []int32) []int32 {
	start, _ := s.ends(walk[0])
	path := s.simple[:0]
	forget := func(keep int) {
		for _, signed := range path[keep:] {
			_, v := s.ends(signed)
			s.position[v] = 0
		}
	}
	s.position[start] = 1
	for _, signed := range walk {
		if _, v := s.ends(signed); s.position[v] > 0 {
			keep := int(s.position[v]) - 1
			forget(keep)
			path = path[:keep]
		} else {
			path = append(path, signed)
			s.position[v] = int32(len(path)) + 1
		}
	}
	forget(0)
	s.position[start], s.simple = 0, path
	return path
}
