package vertexconn

// This file is the index of a directed graph. Whatever cuts u off from v with fewer than k vertices
// misses one of k pivots, and so cuts u off from that pivot or the pivot from v. Call a vertex
// sound, as a source, if its connectivity to every pivot is as high as k and its out-degree allow,
// and likewise as a sink. Between sound ends the degrees alone decide. Each unsound source has a
// row of its connectivities to all vertices, and each unsound sink a column.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/parallel"
)

const maxEntries = 1 << 30

type rows struct {
	graph
	limit int
	lines [2][][]int32 // by vertex: its row, and its column; nil where it is sound
}

func (x *rows) value(u, v int32) int {
	if row := x.lines[0][u]; row != nil {
		return int(row[v])
	}
	if column := x.lines[1][v]; column != nil {
		return int(column[u])
	}
	return min(x.limit, x.out.degree(u), x.in.degree(v))
}

func buildRows(ctx context.Context, oracle *flow.Oracle, g graph, k int) (*rows, error) {
	n, pivots, directions := g.vertices(), g.all(), [2]graph{g, g.reversed()}
	strength := func(v int32) int { return min(g.in.degree(v), g.out.degree(v)) }
	slices.SortFunc(pivots, func(u, v int32) int { return cmp.Or(strength(v)-strength(u), cmp.Compare(u, v)) })
	k = min(k, greatestDegree(g.in), greatestDegree(g.out))
	x := &rows{graph: g, limit: k}

	var unsound [2][]int32
	for d := range directions {
		towards := newSweeper(oracle, directions[1-d])
		weak := make([]bool, n)
		for _, pivot := range pivots[:k] {
			line, err := towards.line(ctx, pivot, k)
			if err != nil {
				return nil, err
			}
			for v, value := range line {
				if !weak[v] && int(value) < min(k, towards.in.degree(int32(v))) {
					weak[v], unsound[d] = true, append(unsound[d], int32(v))
				}
			}
		}
	}
	if count := len(unsound[0]) + len(unsound[1]); count > maxEntries/max(n, 1) {
		return nil, fmt.Errorf("%w: the index of this directed graph needs %d tables of %d entries; lower k, or ask for each pair by itself",
			graphkit.ErrInvalid, count, n)
	}
	for d, h := range directions {
		x.lines[d] = make([][]int32, n)
		sweepers := make([]*sweeper, min(oracle.Threads(), len(unsound[d])))
		err := parallel.For(ctx, oracle.Threads(), len(unsound[d]), func(worker, i int) (err error) {
			if sweepers[worker] == nil {
				sweepers[worker] = newSweeper(oracle, h)
			}
			v := unsound[d][i]
			sweepers[worker].seed.Seed(oracle.Seed(), uint64(v)) // whichever worker has it
			x.lines[d][v], err = sweepers[worker].line(ctx, v, k)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return x, nil
}

func greatestDegree(a adjacency) (greatest int) {
	for v := range int32(a.vertices()) {
		greatest = max(greatest, a.degree(v))
	}
	return greatest
}

// line returns the connectivity from the root to each vertex, up to k, and k for the root itself.
func (s *sweeper) line(ctx context.Context, root int32, k int) ([]int32, error) {
	line, limit := make([]int32, s.vertices()), min(k, s.out.degree(root))
	targets := []int32{root} // all that it reaches
	line[root] = int32(k)
	for i := 0; i < len(targets); i++ {
		for _, v := range s.out.of(targets[i]) {
			if line[v] == 0 {
				line[v], targets = 1, append(targets, v)
			}
		}
	}
	targets = targets[1:]
	for need := 2; need <= limit; need++ {
		targets = slices.DeleteFunc(targets, func(v int32) bool { return int(line[v]) < need-1 || s.in.degree(v) < need })
		for _, v := range targets {
			line[v] = int32(need)
		}
		err := s.sweep(ctx, root, targets, need, func(b *blockade) int {
			for _, v := range b.behind {
				line[v] = min(line[v], int32(need-1))
			}
			return need
		})
		if err != nil {
			return nil, err
		}
	}
	for _, v := range s.out.of(root) {
		value, err := s.paths(ctx, root, v, k)
		if err != nil {
			return nil, err
		}
		line[v] = int32(value)
	}
	return line, nil
}
