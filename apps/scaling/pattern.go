package scaling

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/shipping"
	"github.com/graphkit/graphkit/internal/strong"
)

// A Reason is why a matrix cannot be scaled.
type Reason int

const (
	// NotSquare means that rows and columns differ in number, so both cannot sum to 1.
	NotSquare Reason = iota + 1
	// NoDiagonal means that Rows outnumber Columns, so the matrix has no positive diagonal.
	NoDiagonal
	// StrayEntry means that Rows are as many as Columns and fill them, so that the entry at Row and
	// Column would have to become 0. Factors can come ever closer to that, but never reach it.
	StrayEntry
)

// An InfeasibleError proves that no factors exist.
type InfeasibleError[K comparable] struct {
	Reason Reason
	// Every positive entry of Rows lies in Columns. For NotSquare they are all rows and all columns.
	Rows, Columns []K
	// For StrayEntry, a positive entry in one of Columns but in none of Rows.
	Row, Column K
	Engines     []string
}

func (e *InfeasibleError[K]) Error() string {
	const opening = "the matrix cannot be scaled: "
	switch {
	case e.Reason == NotSquare:
		return fmt.Sprintf(opening+"it is %d × %d, not square", len(e.Rows), len(e.Columns))
	case e.Reason == StrayEntry:
		return fmt.Sprintf(opening+"the entry (%v, %v) lies on no positive diagonal, so it would have to become 0", e.Row, e.Column)
	case len(e.Columns) == 0 && len(e.Rows) > 0:
		return fmt.Sprintf(opening+"row %v has no positive entry", e.Rows[0])
	}
	return fmt.Sprintf(opening+"%d rows have all their positive entries in only %d of the columns", len(e.Rows), len(e.Columns))
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError[K]) Unwrap() error { return graphkit.ErrInfeasible }

// checkPattern returns an [*InfeasibleError] unless every entry lies on a positive diagonal. Given
// one diagonal, an entry lies on another if it is on a cycle that alternates with the first.
func checkPattern[K comparable](ctx context.Context, m *matrix, rows, columns []K, oracle *flow.Oracle) error {
	proof := func(reason Reason, side []bool) *InfeasibleError[K] {
		e := &InfeasibleError[K]{Reason: reason, Engines: oracle.Engines()}
		for v, in := range side[:m.lines] {
			if in && v < m.rows {
				e.Rows = append(e.Rows, rows[v])
			} else if in {
				e.Columns = append(e.Columns, columns[v-m.rows])
			}
		}
		return e
	}
	if len(rows) != len(columns) {
		return proof(NotSquare, slices.Repeat([]bool{true}, m.lines))
	}
	net, supply := flow.NewNetwork(m.lines), make([]int64, m.lines)
	net.Grow(len(m.row) + m.lines)
	for e, i := range m.row {
		net.AddArc(int(i), int(m.column[e]), 2, 0)
	}
	for v := range supply {
		supply[v] = int64(m.sign(v))
	}
	diagonal, unmatched, side, err := shipping.Most(ctx, oracle, net, supply)
	if err != nil {
		return err
	}
	if unmatched > 0 {
		return proof(NoDiagonal, side)
	}
	from, to := slices.Clone(m.row), slices.Clone(m.column)
	for e, f := range diagonal {
		if f > 0 {
			from, to = append(from, m.column[e]), append(to, m.row[e])
		}
	}
	alternating := flat.Outgoing(m.lines, from, to)
	component, _ := strong.Components(alternating)
	for e, i := range m.row {
		if j := m.column[e]; component[i] != component[j] {
			side := make([]bool, m.lines)
			side[j] = true
			alternating.Reach(side, func(_, _ int32) bool { return true })
			stray := proof(StrayEntry, side)
			stray.Row, stray.Column = rows[i], columns[int(j)-m.rows]
			return stray
		}
	}
	return nil
}

// centre picks, among the equal ways to scale each block of the matrix, the one whose factors are
// nearest to 1. A symmetric matrix so gets the same factors for its rows as for its columns.
func (m *matrix) centre(logs []float64) {
	block, blocks := strong.Components(flat.BothWays(m.lines, m.row, m.column))
	low, high := slices.Repeat([]float64{math.Inf(1)}, blocks), slices.Repeat([]float64{math.Inf(-1)}, blocks)
	for v, b := range block {
		low[b], high[b] = min(low[b], m.sign(v)*logs[v]), max(high[b], m.sign(v)*logs[v])
	}
	for v, b := range block {
		logs[v] -= m.sign(v) * (low[b] + high[b]) / 2
	}
}
