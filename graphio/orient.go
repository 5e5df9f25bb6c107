package graphio

import (
	"cmp"
	"context"
	"slices"
)

// divide gives the two columns separate name spaces, where the file or the caller wants that.
func (r *reader) divide() {
	f := r.file
	if r.sides != alwaysColumn && (r.sides != byColumn || !r.opts.TwoSided) {
		return
	}
	left, right := make([]int32, len(f.Names)), make([]int32, len(f.Names)) // 1 + the new number
	for e := range f.Tail {
		left[f.Tail[e]], right[f.Head[e]] = 1, 1
	}
	var names []string
	for v, name := range f.Names {
		if left[v] != 0 || right[v] == 0 { // a lone name is in the first column
			names = append(names, name)
			left[v] = int32(len(names))
		}
	}
	f.Left = len(names)
	shared := false
	for v, name := range f.Names {
		if right[v] != 0 {
			names = append(names, name)
			right[v], shared = int32(len(names)), shared || left[v] != 0
		}
	}
	for e := range f.Tail {
		f.Tail[e], f.Head[e] = left[f.Tail[e]]-1, right[f.Head[e]]-1
	}
	f.Names, f.TwoSided = names, r.opts.TwoSided
	if f.Supply != nil {
		f.Supply = constant(len(names), number{}) // formats with sides by column hold no supplies
	}
	if !f.TwoSided {
		if shared {
			f.Names = sidedNames(names, f.Left)
			r.note(0, "the two sides share names, so their vertices are called left:NAME and right:NAME")
		}
		f.Left = 0
	}
}

// sidedNames tells two sides' names apart.
func sidedNames(names []string, left int) []string {
	sided := make([]string, len(names))
	for v, name := range names {
		if sided[v] = "right:" + name; v < left {
			sided[v] = "left:" + name
		}
	}
	return sided
}

// orient settles the direction, and with it which edges stand for two and which pairs for one.
func (r *reader) orient() error {
	f := r.file
	f.Directed = cmp.Or(r.opts.Direction, f.Stated, r.opts.DefaultDirection) != Undirected
	switch {
	case f.TwoSided:
	case f.Directed && r.listedOnce:
		return r.addReverses(len(f.Tail), func(i int) int { return i })
	case f.Directed && f.Stated == Directed && len(r.twoWay) > 0:
		r.note(0, "the file mixes arcs with %d undirected edges; the reverse of each of those follows the file's last edge", len(r.twoWay))
		return r.addReverses(len(r.twoWay), func(i int) int { return int(r.twoWay[i]) })
	case !f.Directed && !r.opts.KeepMirrored && !r.listedOnce:
		if keep := f.mirrored(r.ctx); keep != nil {
			listed := len(f.Tail)
			f.retain(keep)
			f.Merged = true
			r.note(0, "every edge is listed both ways, so the %d listed are read as %d; --keep-mirrored keeps them all", listed, len(f.Tail))
		}
	}
	return nil
}

// addReverses appends the reverse of n edges, but for self loops.
func (r *reader) addReverses(n int, edge func(int) int) error {
	f, columns := r.file, r.file.edgeColumns()
	for i := range n {
		if e := edge(i); f.Tail[e] != f.Head[e] {
			r.line = f.Line(e)
			r.edge(f.Head[e], f.Tail[e])
			for _, c := range columns {
				c.add(c.at(e))
			}
		}
	}
	return r.failure()
}

// mirrored reports which edges to keep if each has a mirror image with the same numbers, and else
// returns nil. Of each pair it keeps the one listed first.
func (f *File) mirrored(ctx context.Context) []bool {
	columns := f.edgeColumns()
	// In a mirrored file any antisymmetric function of the edges sums to zero. Nearly all other
	// files fail this test, in one pass and with no memory.
	var balance uint64
	for e, u := range f.Tail {
		balance += mix(u, f.Head[e]) - mix(f.Head[e], u)
	}
	if balance != 0 {
		return nil
	}
	start := make([]int32, len(f.Names)+1)
	for e, u := range f.Tail {
		if u != f.Head[e] {
			start[min(u, f.Head[e])+1]++
		}
	}
	for v := range f.Names {
		start[v+1] += start[v]
	}
	if start[len(f.Names)] == 0 {
		return nil
	}
	// Group the edges by their lesser end, then sort each group by the greater end and the numbers.
	type entry struct {
		far  int32
		edge uint32 // twice its number, and 1 more if it runs from far
	}
	entries, next, keep := make([]entry, start[len(f.Names)]), slices.Clone(start), make([]bool, len(f.Tail))
	for e, u := range f.Tail {
		if v := f.Head[e]; u == v {
			keep[e] = true
		} else {
			entries[next[min(u, v)]] = entry{max(u, v), uint32(2*e) | uint32(v-u)>>31}
			next[min(u, v)]++
		}
	}
	compare := func(a, b entry) int {
		if a.far != b.far {
			return cmp.Compare(a.far, b.far)
		}
		for _, c := range columns {
			if x, y := c.at(int(a.edge/2)), c.at(int(b.edge/2)); x != y {
				return cmp.Or(cmp.Compare(x.digits, y.digits), cmp.Compare(x.exponent, y.exponent))
			}
		}
		return 0
	}
	for v := range f.Names {
		if v%4096 == 0 && ctx.Err() != nil {
			return nil
		}
		group := entries[start[v]:start[v+1]]
		slices.SortFunc(group, func(a, b entry) int {
			if order := compare(a, b); order != 0 {
				return order
			}
			return cmp.Compare(a.edge, b.edge)
		})
		unmatched := 0 // edges that leave v, less those that enter, among equal ones so far
		for i, at := range group {
			step := 1 - 2*int(at.edge%2)
			keep[at.edge/2] = unmatched*step >= 0
			unmatched += step
			if unmatched != 0 && (i+1 == len(group) || compare(at, group[i+1]) != 0) {
				return nil
			}
		}
	}
	return keep
}

func mix(u, v int32) uint64 {
	x := (uint64(u)<<32 | uint64(v)) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// retain drops the edges that are not marked.
func (f *File) retain(keep []bool) {
	f.Tail, f.Head, f.lines = retained(f.Tail, keep), retained(f.Head, keep), retained(f.lines, keep)
	for _, c := range f.edgeColumns() {
		c.digits, c.exponents = retained(c.digits, keep), retained(c.exponents, keep)
	}
}

func retained[T int16 | int32 | uint32 | int64](list []T, keep []bool) []T {
	out := list[:0]
	for i, x := range list {
		if keep[i] {
			out = append(out, x)
		}
	}
	return out
}

// putLeftFirst makes a file two-sided, given the vertices of its left side.
func (r *reader) putLeftFirst(left []int32, remedy string) error {
	f := r.file
	isLeft := make([]bool, len(f.Names))
	for _, v := range left {
		isLeft[v] = true
	}
	renumbered, names := make([]int32, len(f.Names)), make([]string, 0, len(f.Names))
	for _, side := range []bool{true, false} {
		f.Left = len(names)
		for v, name := range f.Names {
			if isLeft[v] == side {
				renumbered[v], names = int32(len(names)), append(names, name)
			}
		}
	}
	for e, u := range f.Tail {
		v := f.Head[e]
		if isLeft[u] == isLeft[v] {
			return &Error{File: r.name, Line: f.Line(e), Text: f.edgeText(e), Problem: "the edge joins two vertices of one side", Remedy: remedy}
		}
		f.Tail[e], f.Head[e] = min(renumbered[u], renumbered[v]), max(renumbered[u], renumbered[v])
	}
	f.Names, f.TwoSided = names, true
	return nil
}

// stateDirection sets the direction of a file whose undirected edges are listed in twoWay: it is
// directed if it has an arc, and otherwise as given if it has no edge.
func (r *reader) stateDirection(empty Direction) {
	switch f := r.file; {
	case len(r.twoWay) < len(f.Tail):
		f.Stated = Directed
	case len(f.Tail) > 0:
		f.Stated = Undirected
	default:
		f.Stated = empty
	}
}

// markTwoWay records that the last edge is undirected.
func (r *reader) markTwoWay() { r.twoWay = append(r.twoWay, int32(len(r.file.Tail)-1)) }
