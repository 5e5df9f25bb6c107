// Package scaling scales the rows and columns of a matrix so that every line sums to 1.
//
// For a square matrix A with no negative entry, it finds positive factors such that the matrix of
// row[i]·A[i][j]·column[j] is doubly stochastic. That takes the bias out of a table of counts, and
// balances a linear system.
//
//	factors, err := scaling.Matrix(ctx, mat.NewDense(2, 2, []float64{1, 2, 3, 4}))
//
// [Entries] takes a sparse matrix, and [Graph] the adjacency matrix of a graph. Factors exist exactly
// when every positive entry lies on a positive diagonal, a choice of one entry from each row and
// column. Otherwise the error is an [*InfeasibleError] with the reason.
//
// The scaled matrix is a flow from the rows to the columns with an entropy cost, and the potentials
// of that flow are the logarithms of the factors (Chen et al., 2022). Working in
// logarithms lets entries and factors span any range.
package scaling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/keyed"
)

// Factors make every line of a matrix sum to 1. Rows and columns of a matrix are numbered from 0.
type Factors[K comparable] struct {
	// Rows and Columns are the factors. One that is beyond a float64 is 0 or +Inf here.
	Rows, Columns map[K]float64
	// LogRows and LogColumns are their natural logarithms, which are always finite.
	LogRows, LogColumns map[K]float64
	Deviation           float64 // the most by which a line's sum differs from 1
	Engines             []string
}

// An Entry is one element of a sparse matrix. Entries at the same place add up.
type Entry struct {
	Row, Column int
	Value       float64
}

// Entries scales a sparse matrix until each line's sum is within [flow.WithTolerance] of 1. If that
// cannot be reached, the error is a [*convex.ToleranceError], and the factors are returned too.
//
// It takes one exact flow to see that factors exist, and one convex flow to find them. Only
// [flow.Auto] and [flow.AlmostLinear] can solve that.
func Entries(ctx context.Context, rows, columns int, entries []Entry, opts ...flow.Option) (*Factors[int], error) {
	if min(rows, columns) < 0 || max(rows, columns) > maxLines {
		return nil, fmt.Errorf("%w: a matrix has from 0 to %d rows and columns, not %d × %d", graphkit.ErrInvalid, maxLines, rows, columns)
	}
	indices := make([]int, max(rows, columns))
	for i := range indices {
		indices[i] = i
	}
	return scale(ctx, indices[:rows], indices[:columns], entries, opts)
}

const maxLines = 1 << 24

// Matrix is [Entries] for a gonum matrix. If that is a [mat.NonZeroDoer], its zeros are not visited.
func Matrix(ctx context.Context, a mat.Matrix, opts ...flow.Option) (*Factors[int], error) {
	if dense, ok := a.(*mat.Dense); a == nil || ok && dense == nil {
		return nil, fmt.Errorf("%w: the matrix is nil", graphkit.ErrInvalid)
	}
	var entries []Entry
	add := func(i, j int, x float64) {
		if x != 0 {
			entries = append(entries, Entry{i, j, x})
		}
	}
	rows, columns := a.Dims()
	if sparse, ok := a.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
	} else {
		for k := range rows * columns {
			add(k/columns, k%columns, a.At(k/columns, k%columns))
		}
	}
	return Entries(ctx, rows, columns, entries, opts...)
}

// Graph is [Entries] for the matrix with a row and a column for each vertex, in which an edge from u
// to v is the entry (u, v). An undirected edge is also the entry (v, u).
func Graph[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Factors[K], error) {
	weights, err := keyed.Weights(g)
	if err != nil {
		return nil, err
	}
	keys, tail, head, _ := g.Arrays()
	entries := make([]Entry, 0, len(weights))
	for e, w := range weights {
		if entries = append(entries, Entry{int(tail[e]), int(head[e]), w}); !g.Directed() && tail[e] != head[e] {
			entries = append(entries, Entry{int(head[e]), int(tail[e]), w})
		}
	}
	return scale(ctx, keys, keys, entries, opts)
}

// A matrix is the bipartite graph of the positive entries. The columns follow the rows as vertices.
type matrix struct {
	rows, lines int
	row, column []int32
	log         []float64
}

func scale[K comparable](ctx context.Context, rows, columns []K, entries []Entry, opts []flow.Option) (*Factors[K], error) {
	oracle := flow.NewOracle(opts...)
	// An empty problem finds a wrong engine or tolerance before any work is done.
	if _, err := convex.Solve(ctx, convex.NewNetwork(0), flow.WithEngine(oracle.Engine()), flow.WithTolerance(oracle.Tolerance())); err != nil {
		return nil, err
	}
	m := &matrix{rows: len(rows), lines: len(rows) + len(columns)}
	for _, e := range entries {
		switch {
		case e.Row < 0 || e.Row >= len(rows) || e.Column < 0 || e.Column >= len(columns):
			return nil, fmt.Errorf("%w: the entry (%d, %d) is outside a matrix of %d × %d", graphkit.ErrInvalid, e.Row, e.Column, len(rows), len(columns))
		case !(e.Value >= 0) || math.IsInf(e.Value, 1):
			return nil, fmt.Errorf("%w: the entry (%v, %v) is %v, and must be finite and at least 0", graphkit.ErrInvalid, rows[e.Row], columns[e.Column], e.Value)
		case e.Value > 0:
			fraction, exponent := math.Frexp(e.Value) // math.Log loses subnormal numbers on some machines
			m.row, m.column = append(m.row, int32(e.Row)), append(m.column, int32(m.rows+e.Column))
			m.log = append(m.log, math.Log(2*fraction)+float64(exponent-1)*math.Ln2)
		}
	}
	if err := checkPattern(ctx, m, rows, columns, oracle); err != nil {
		return nil, err
	}
	logs, deviation, err := m.solve(ctx, oracle, opts)
	if err != nil {
		return nil, err
	}
	factors := make([]float64, len(logs))
	for i, log := range logs {
		factors[i] = math.Exp(log)
	}
	f := &Factors[K]{keyed.Map(rows, factors), keyed.Map(columns, factors[m.rows:]),
		keyed.Map(rows, logs), keyed.Map(columns, logs[m.rows:]), deviation, oracle.Engines()}
	if !(deviation <= oracle.Tolerance()) {
		return f, &convex.ToleranceError{Tolerance: oracle.Tolerance(), Reached: deviation}
	}
	return f, nil
}

// solve returns the logarithm of each line's factor.
func (m *matrix) solve(ctx context.Context, oracle *flow.Oracle, opts []flow.Option) (logs []float64, deviation float64, err error) {
	// The largest entry of each line is made 1 first, so that the costs are small.
	first := make([]float64, m.lines)
	for _, side := range [][]int32{m.row, m.column} {
		top := slices.Repeat([]float64{math.Inf(-1)}, m.lines)
		for e, v := range side {
			top[v] = max(top[v], m.log[e]+first[m.row[e]])
		}
		for _, v := range side {
			first[v] = -top[v]
		}
	}
	net := convex.NewNetwork(m.lines)
	net.Grow(len(m.log))
	for e, log := range m.log {
		i, j := m.row[e], m.column[e]
		net.AddArc(int(i), int(j), convex.Sum(convex.Linear(-1-(log+first[i]+first[j])), convex.Entropy(1)))
	}
	for v := range m.lines {
		net.SetSupply(v, m.sign(v))
	}

	// The gap is about the sum of the squared errors in the lines. The first try counts on those being
	// spread evenly; the second does not.
	square := max(1e-30, min(1e-4, oracle.Tolerance()*oracle.Tolerance()))
	for _, tolerance := range []float64{square / 1e3, square / 1e3 / float64(m.lines+100)} {
		solution, err := convex.Solve(ctx, net, append(slices.Clip(opts), flow.WithTolerance(tolerance))...)
		_, short := errors.AsType[*convex.ToleranceError](err)
		if err != nil && !short {
			return nil, 0, err
		}
		oracle.Ran(solution.Engines...)
		next := make([]float64, m.lines)
		for v := range next {
			next[v] = first[v] - m.sign(v)*solution.Potential[v]
		}
		m.centre(next)
		if off := m.deviation(next); logs == nil || off < deviation {
			logs, deviation = next, off
		}
		if short || deviation <= oracle.Tolerance() {
			break
		}
	}
	return logs, deviation, nil
}

// sign is 1 for a row and −1 for a column.
func (m *matrix) sign(line int) float64 {
	if line < m.rows {
		return 1
	}
	return -1
}

func (m *matrix) deviation(logs []float64) (worst float64) {
	sums := make([]float64, m.lines)
	for e, log := range m.log {
		x := math.Exp(log + logs[m.row[e]] + logs[m.column[e]])
		sums[m.row[e]] += x
		sums[m.column[e]] += x
	}
	for _, sum := range sums {
		worst = max(worst, math.Abs(sum-1))
	}
	return worst
}
