package vertexconn

// This file finds fans by augmenting paths, searching backwards from the target. Think of each
// vertex as an entry and an exit, joined by an arc of capacity 1. A search reaches the entry of a
// neighbour, and goes on to its exit if no path uses it, or else back along that path. From the
// exit of a used vertex it may also turn back to the entry.
//
// Paths that leave the target by different neighbours are disjoint in the search tree, so one
// search augments along one path in each of its branches.

import (
	"context"
	"math"
	"slices"
)

// A mark holds what searches know of a vertex.
type mark struct {
	entered, exited uint32 // the last search to reach each
	before          int32  // the vertex before this one on its path from the target, or none
	from            int32  // the vertex whose exit led to this entry
}

// A visit is an exit that a search has reached.
type visit struct {
	vertex int32
	via    int32 // the vertex whose entry led here
	branch int32
}

type augmenter struct {
	adjacency
	role   []role
	marks  []mark
	search uint32

	queue   []visit
	place   []int32 // by vertex: its exit's place in the queue
	closed  []bool  // by branch: it has given its path
	used    []int32
	outcome blockade
}

func newAugmenter(a adjacency, role []role) *augmenter {
	return &augmenter{adjacency: a, role: role, marks: slices.Repeat([]mark{{before: none}}, len(role)), place: make([]int32, len(role))}
}

func (f *augmenter) fan(ctx context.Context, target int32, need int) (*blockade, error) {
	defer func() {
		for _, v := range f.used {
			f.marks[v].before = none
		}
		f.used = f.used[:0]
	}()
	for need > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		found := f.augment(target, need)
		if found == 0 {
			return f.blockade(), nil
		}
		need -= found
	}
	return nil, nil
}

// augment adds up to need paths by one breadth-first search, and returns how many.
func (f *augmenter) augment(target int32, need int) (found int) {
	if f.search++; f.search == math.MaxUint32 {
		for v := range f.marks {
			f.marks[v].entered, f.marks[v].exited = 0, 0
		}
		f.search = 1
	}
	f.marks[target].entered, f.marks[target].exited = f.search, f.search
	f.queue, f.closed = append(f.queue[:0], visit{vertex: target}), f.closed[:0]
	for _, v := range f.of(target) {
		f.closed = append(f.closed, false)
		if f.enter(v, target, int32(len(f.closed)-1)) {
			if found++; found == need {
				return found
			}
		}
	}
	// Closed branches may wall the others in or out, so a search does not go on for long in vain.
	work, limit := 0, math.MaxInt
	for i := 1; i < len(f.queue) && work < limit; i++ {
		u, branch := f.queue[i].vertex, f.queue[i].branch
		if f.closed[branch] {
			continue
		}
		if f.marks[u].before != none {
			f.enter(u, u, branch)
		}
		for _, v := range f.of(u) {
			if work++; f.enter(v, u, branch) {
				if found++; found == need {
					return found
				}
				limit = 2*work + 64*need
				break
			}
		}
	}
	return found
}

// enter reaches the entry of v from the exit of u, and reports whether that completed a path.
func (f *augmenter) enter(v, u, branch int32) bool {
	m := &f.marks[v]
	if m.entered == f.search || f.role[v] == removed {
		return false
	}
	m.entered, m.from = f.search, u
	next := m.before
	if next == none {
		if next = v; f.role[v] == member {
			f.reroute(v)
			f.closed[branch] = true
			return true
		}
	}
	if f.marks[next].exited != f.search {
		f.marks[next].exited, f.place[next] = f.search, int32(len(f.queue))
		f.queue = append(f.queue, visit{next, v, branch})
	}
	return false
}

// reroute augments along the search's path to the entry of v.
func (f *augmenter) reroute(v int32) {
	for {
		m := &f.marks[v]
		if m.before, f.used = m.from, append(f.used, v); m.from == v {
			m.before = none
		}
		if m.from == f.queue[0].vertex {
			return
		}
		v = f.queue[f.place[m.from]].via
	}
}

// blockade reads the cut off a search that found nothing.
func (f *augmenter) blockade() *blockade {
	b := &f.outcome
	b.behind, b.separator = b.behind[:0], b.separator[:0]
	for _, at := range f.queue {
		b.behind = append(b.behind, at.vertex)
	}
	for _, v := range f.used {
		if m := &f.marks[v]; m.entered == f.search && m.exited != f.search {
			m.entered, b.separator = 0, append(b.separator, v)
		}
	}
	return b
}
