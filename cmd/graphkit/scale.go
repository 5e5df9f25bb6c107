package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphkit/graphkit/apps/scaling"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/keyed"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
)

func scaleCommand() *command {
	return &command{
		name:     "scale",
		category: categoryConvex,
		usage:    "factors for a matrix's rows and columns that make every line sum to 1",
		description: `MATRIX is square, with no negative entry: MatrixMarket, a dense table, or a list of row, column,
			entry. The tolerance bounds how far a line's sum is from 1. A matrix that cannot be scaled gets
			the reason.`,
		examples: []string{"scale examples/contacts.csv"},
		file:     "MATRIX",
		reads:    graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsStored, TwoSided: true, KeepMirrored: true},
		floating: true,
		run:      runScale,
		check:    verify.With(verify.Scale),
	}
}

// largestLog is that of the largest factor that is written as it is, well within a float64.
const largestLog = 700

func runScale(j *job) (*answer, error) {
	values, err := j.floatWeights("entry")
	if err != nil {
		return nil, err
	}
	if !j.graph.TwoSided {
		j.graph = j.graph.RowsAndColumns()
		values = j.graph.Weight.Floats()
	}
	g := j.graph
	rows, columns := g.Names[:g.Left], g.Names[g.Left:]
	entries := make([]scaling.Entry, len(values))
	for e, x := range values {
		entries[e] = scaling.Entry{Row: int(g.Tail[e]), Column: int(g.Head[e]) - g.Left, Value: x}
	}
	factors, err := timed(j, func() (*scaling.Factors[int], error) {
		return scaling.Entries(j.ctx, len(rows), len(columns), entries, j.options...)
	})
	r := &result.Scale{Tolerance: j.tolerance()}
	a := &answer{result: r}
	if proof, ok := errors.AsType[*scaling.InfeasibleError[int]](err); ok {
		named := &scaling.InfeasibleError[string]{Reason: proof.Reason, Rows: keyed.Pick(rows, proof.Rows), Columns: keyed.Pick(columns, proof.Columns)}
		if proof.Reason == scaling.StrayEntry {
			named.Row, named.Column = rows[proof.Row], columns[proof.Column]
			r.Entry = []string{named.Row, named.Column}
		}
		r.Status, r.Engines, r.Reason = result.Infeasible, proof.Engines, named.Error()
		r.Side = result.Sides[[]string]{Left: named.Rows, Right: named.Columns}
		a.say("infeasible: %s", r.Reason)
		j.showSides(a, r.Side, "row", "column")
		return a, nil
	}
	if err != nil && factors == nil {
		return nil, err
	}
	if err != nil {
		j.warn("the tolerance %g was not reached: a line's sum is %.3g from 1", r.Tolerance, factors.Deviation)
		r.Status = result.Approximate
	}
	logs := make([]float64, len(g.Names))
	for i := range rows {
		logs[i], logs[g.Left+i] = factors.LogRows[i], factors.LogColumns[i]
	}
	r.Engines, r.Deviation = factors.Engines, result.Float(factors.Deviation)
	r.LogRows, r.LogColumns = result.Map[float64]{Names: rows, Values: logs[:g.Left]}, result.Map[float64]{Names: columns, Values: logs[g.Left:]}
	if slices.ContainsFunc(logs, func(log float64) bool { return math.Abs(log) > largestLog }) {
		j.note("some factors are beyond the range of a float, so JSON has only log_rows and log_columns")
	} else {
		for i := range rows {
			r.Rows.Add(rows[i], factors.Rows[i])
			r.Columns.Add(columns[i], factors.Columns[i])
		}
	}
	a.say("scaled %d × %d: every line sums to 1 within %.2g", len(rows), len(columns), factors.Deviation)
	a.table = func() *table {
		kind := column{"line", func(out []byte, v int) []byte {
			if v < g.Left {
				return append(out, "row"...)
			}
			return append(out, "column"...)
		}}
		return vertexTable(g.Names, kind, column{"factor", func(out []byte, v int) []byte { return appendExp(out, logs[v], -1) }})
	}
	a.picture = func() *draw.Picture {
		scaled := make([]float64, len(values))
		for e, x := range values {
			scaled[e] = math.Exp(math.Log(x) + logs[g.Tail[e]] + logs[g.Head[e]])
		}
		picture := j.picture()
		picture.Width, picture.Legend = func(e int) float64 { return scaled[e] }, "Rows are on the left and columns on the right, each with its factor. Width is the scaled entry."
		picture.VertexLabel = func(v int) string { return string(appendExp([]byte("× "), logs[v], 3)) }
		return picture
	}
	return a, nil
}

// appendExp appends e^log with some digits, or with all if that is −1, even if it is beyond a float64.
func appendExp(out []byte, log float64, digits int) []byte {
	if math.Abs(log) <= largestLog {
		return strconv.AppendFloat(out, math.Exp(log), 'g', digits, 64)
	}
	power := math.Floor(log / math.Ln10)
	return fmt.Appendf(strconv.AppendFloat(out, math.Exp(log-power*math.Ln10), 'g', digits, 64), "e%+.0f", power)
}
