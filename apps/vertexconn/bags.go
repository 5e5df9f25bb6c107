package vertexconn

// This file is the index of an undirected graph. A bag of level c is a set of more than c vertices,
// no two of which fewer than c vertices can separate. Any two then have c disjoint paths, even if
// they are adjacent. The components have level 1 and the blocks level 2.
//
// To go a level up, a bag drops the vertices of too low a degree, and is split along every
// separator that is too small: each side keeps the separator's vertices. A pair that is well
// enough connected therefore stays together in some piece, and its connectivity is the highest level
// of a bag that holds it. Small pieces could multiply, so their pairs are measured one by one.

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/strong"
)

type bags struct {
	component []int32
	level     []int32            // by bag
	holding   [][]int32          // by vertex: its bags, ascending
	measured  map[[2]int32]int32 // by pair, the lower vertex first
}

func (x *bags) value(u, v int32) int {
	if x.component[u] != x.component[v] {
		return 0
	}
	if value, ok := x.measured[[2]int32{min(u, v), max(u, v)}]; ok {
		return int(value)
	}
	few, many, best := x.holding[u], x.holding[v], int32(1)
	if len(few) > len(many) {
		few, many = many, few
	}
	for _, bag := range few {
		if _, both := slices.BinarySearch(many, bag); both {
			best = max(best, x.level[bag])
		}
	}
	return int(best)
}

func buildBags(ctx context.Context, oracle *flow.Oracle, g graph, k int) (*bags, error) {
	n := g.vertices()
	tail, head := g.sparseCertificate(k)
	x := &bags{holding: make([][]int32, n), measured: map[[2]int32]int32{}}
	x.component, _ = strong.InOrder(n, tail, head, false)
	for _, b := range blocks(n, tail, head) {
		if len(b.vertices) < 3 {
			continue
		}
		r := &refiner{bags: x, limit: k, name: b.vertices, inBag: make([]bool, len(b.vertices)),
			sweeper: newSweeper(oracle, newGraph(len(b.vertices), b.tail, b.head, false))}
		for r.record(r.all(), 2); len(r.pending) > 0; {
			next := r.pending[len(r.pending)-1]
			r.pending = r.pending[:len(r.pending)-1]
			if err := r.refine(ctx, next.vertices, next.level+1); err != nil {
				return nil, err
			}
		}
	}
	return x, nil
}

// A refiner works within one block, which no path between two of its vertices leaves.
type refiner struct {
	*bags
	*sweeper
	limit   int
	name    []int32 // each vertex's number in the whole graph
	pending []piece
	inBag   []bool // scratch
}

// A piece is a bag, or part of one.
type piece struct {
	vertices []int32
	level    int
}

func (r *refiner) record(vertices []int32, level int) {
	for _, v := range vertices {
		r.holding[r.name[v]] = append(r.holding[r.name[v]], int32(len(r.level)))
	}
	if r.level = append(r.level, int32(level)); level < r.limit {
		r.pending = append(r.pending, piece{vertices, level})
	}
}

// refine takes a piece to the level `need`. What splits off is left for later.
func (r *refiner) refine(ctx context.Context, bag []int32, need int) error {
	bag = slices.DeleteFunc(bag, func(v int32) bool { return r.out.degree(v) < need })
	// A separator that is too small misses one of any `need` roots. High degrees make fans short.
	slices.SortFunc(bag, func(u, v int32) int { return cmp.Or(r.out.degree(v)-r.out.degree(u), cmp.Compare(u, v)) })
	for i := 0; i < need && len(bag) > 2*need; i++ {
		var err error
		if bag, err = r.split(ctx, bag, bag[i], need); err != nil {
			return err
		}
	}
	if len(bag) <= 2*need {
		return r.measure(ctx, bag)
	}
	// Where the degrees leave room, find how far the level rises before anything splits again.
	level := min(r.limit, r.out.degree(bag[len(bag)-1]), len(bag)-1)
	if level <= need+1 {
		level = need
	}
	for i := 0; i < level && level > need; i++ {
		err := r.sweep(ctx, bag[i], bag, level, func(b *blockade) int {
			level = len(b.separator)
			return level
		})
		if err != nil {
			return err
		}
	}
	r.record(bag, level)
	return nil
}

// split returns the vertices that stay with the root, in order. Earlier roots are among them.
func (r *refiner) split(ctx context.Context, bag []int32, root int32, need int) ([]int32, error) {
	for _, v := range bag {
		r.inBag[v] = true
	}
	err := r.sweep(ctx, root, bag, need, func(b *blockade) int {
		off := slices.DeleteFunc(slices.Concat(b.behind, b.separator), func(v int32) bool { return !r.inBag[v] })
		r.pending = append(r.pending, piece{off, need - 1})
		for _, v := range b.behind {
			r.inBag[v] = false
		}
		return need
	})
	bag = slices.DeleteFunc(bag, func(v int32) bool { return !r.inBag[v] })
	for _, v := range bag {
		r.inBag[v] = false
	}
	return bag, err
}

// measure records the connectivity of each pair of vertices, which come by falling degree.
func (r *refiner) measure(ctx context.Context, vertices []int32) error {
	for i, u := range vertices {
		for _, v := range vertices[i+1:] {
			pair := [2]int32{min(r.name[u], r.name[v]), max(r.name[u], r.name[v])}
			if _, known := r.measured[pair]; known {
				continue
			}
			value, _, err := r.paths(ctx, u, v, r.limit)
			if err != nil {
				return err
			}
			r.measured[pair] = int32(value)
		}
	}
	return nil
}
