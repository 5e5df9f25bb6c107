package vertexconn

// This file is the index of a directed graph. Each source has a row of its connectivities to all
// vertices, and most sources can share theirs.
//
// Call min(k, out-degree) a source's strength, and suppose that c sources of strength c, the pivots,
// turn out to have the same row. Another source of that strength has that row too, if
//
//   - it has c disjoint paths to the pivots: whatever is too small to cut the pivots off from a
//     vertex leaves one of those paths whole, so no entry is lower; and
//   - it has no edge to what lies behind the blockades that the last pivot met: they then block
//     it too, so no entry is higher.

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

const maxEntries = 1 << 29

// rows holds each source's row.
type rows [][]int32

func (x rows) value(u, v int32) int { return int(x[u][v]) }

// A kind is a row, with the sources that were last found to have it.
type kind struct{ row, pivots []int32 }

type rowBuilder struct {
	rows
	forward, backward *sweeper
	blocked           []bool // by source: it may not share the last row
	entries           int
}

func buildRows(ctx context.Context, oracle *flow.Oracle, g graph, k int) (rows, error) {
	n := g.vertices()
	b := &rowBuilder{rows: make(rows, n), blocked: make([]bool, n), forward: newSweeper(oracle, g), backward: newSweeper(oracle, g.reversed())}
	byStrength := make([][]int32, k+1)
	for _, v := range b.forward.rng.Perm(n) {
		strength := min(k, g.out.degree(int32(v)))
		byStrength[strength] = append(byStrength[strength], int32(v))
	}
	nowhere := make([]int32, n)
	for _, v := range byStrength[0] {
		b.rows[v] = nowhere
	}
	for strength := 1; strength <= k; strength++ {
		if err := b.fill(ctx, byStrength[strength], strength); err != nil {
			return nil, err
		}
	}
	return b.rows, nil
}

// fill gives rows to the sources of one strength.
func (b *rowBuilder) fill(ctx context.Context, sources []int32, strength int) error {
	kinds := map[uint64]*kind{} // by hash
	for i, u := range sources {
		if b.rows[u] != nil {
			continue
		}
		row, err := b.measure(ctx, u, strength)
		if err != nil {
			return err
		}
		hash := uint64(0)
		for _, value := range row {
			hash = hash*1099511628211 + uint64(value)
		}
		same := kinds[hash]
		if same == nil || !slices.Equal(same.row, row) {
			if b.entries += len(row); b.entries > maxEntries {
				return fmt.Errorf("%w: the index of this directed graph needs over %d entries; ask for each pair by itself", graphkit.ErrInvalid, maxEntries)
			}
			same = &kind{row: row}
			kinds[hash] = same
		}
		if b.rows[u] = same.row; b.forward.in.degree(u) == 0 {
			continue // no path leads here, so it is no use as a pivot
		}
		if same.pivots = append(same.pivots, u); len(same.pivots) == strength {
			if err := b.share(ctx, same, sources[i+1:]); err != nil {
				return err
			}
			same.pivots = same.pivots[:0]
		}
	}
	return nil
}

// share gives the pivots' row to those sources that are sure to have it.
func (b *rowBuilder) share(ctx context.Context, same *kind, sources []int32) error {
	var candidates []int32
	for _, u := range sources {
		if b.rows[u] == nil && !b.blocked[u] {
			candidates = append(candidates, u)
		}
	}
	need, wasted := len(same.pivots), 0
	err := b.backward.sweepFrom(ctx, same.pivots, candidates, need, func(found *blockade) int {
		for _, u := range found.behind {
			b.blocked[u] = true
		}
		if wasted += len(found.behind); wasted > 2*len(b.rows) { // these pivots are hard to reach
			for _, u := range candidates {
				if b.backward.role[u] == wanted {
					b.backward.role[u], b.blocked[u] = plain, true
				}
			}
		}
		return need
	})
	for _, u := range candidates {
		if !b.blocked[u] {
			b.rows[u] = same.row
		}
	}
	return err
}

// blockInto marks the sources that have an edge into some vertices behind a blockade. Any other
// source can reach those only through the blockade.
func (b *rowBuilder) blockInto(behind ...int32) {
	for _, v := range behind {
		for _, u := range b.forward.in.of(v) {
			b.blocked[u] = true
		}
	}
}

// measure returns a source's row, level by level. Its own entry is what the degrees allow.
func (b *rowBuilder) measure(ctx context.Context, source int32, strength int) ([]int32, error) {
	s := b.forward
	row := make([]int32, s.vertices())
	reached := s.out.reach(source, row)
	// What is out of reach lies behind an empty blockade, and no fan need look there.
	clear(b.blocked)
	defer clear(s.role)
	for v, value := range row {
		if value == 0 {
			s.role[v] = removed
			b.blockInto(int32(v))
		}
	}
	row[source] = int32(min(strength, s.in.degree(source)))
	targets := slices.Clone(reached[1:])
	for need := 2; need <= strength; need++ {
		targets = slices.DeleteFunc(targets, func(v int32) bool { return int(row[v]) < need-1 || s.in.degree(v) < need })
		for _, v := range targets {
			row[v] = int32(need)
		}
		err := s.sweep(ctx, source, targets, need, func(found *blockade) int {
			behind := found.behind
			if len(behind) > len(reached)/16 { // every target downstream would search it again
				behind = s.cutOff(source, found.separator, reached)
				s.assign(behind, plain)
			}
			for _, v := range behind {
				row[v] = min(row[v], int32(need-1))
			}
			b.blockInto(behind...)
			return need
		})
		if err != nil {
			return nil, err
		}
	}
	for _, v := range s.out.of(source) {
		value, found, err := s.paths(ctx, source, v, strength)
		if err != nil {
			return nil, err
		}
		if row[v] = int32(value); found != nil {
			b.blockInto(found.behind...)
		}
	}
	return row, ctx.Err()
}

// cutOff returns those of some vertices that the source cannot reach past a separator.
func (g graph) cutOff(source int32, separator, vertices []int32) []int32 {
	marks := make([]int32, g.vertices())
	for _, v := range separator {
		marks[v] = 1
	}
	g.out.reach(source, marks)
	return slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool { return marks[v] == 1 })
}

// reach marks with 1, and returns, the source and all that it reaches through vertices marked 0.
func (a adjacency) reach(source int32, marks []int32) []int32 {
	queue := []int32{source}
	marks[source] = 1
	for i := 0; i < len(queue); i++ {
		for _, v := range a.of(queue[i]) {
			if marks[v] == 0 {
				marks[v], queue = 1, append(queue, v)
			}
		}
	}
	return queue
}
