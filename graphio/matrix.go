package graphio

import (
	"fmt"
	"math"
)

// A matrixShape describes a file whose edges were read as (row, column).
type matrixShape struct {
	rows, columns int64
	skew          bool
	right         []string // the columns' names, where they are to be a side of their own
}

// nameMatrix names the vertices of a matrix whose rows and columns are one set, or are wanted as two.
func (r *reader) nameMatrix(rows, columns []string) {
	f := r.file
	switch f.Names = rows; {
	case r.opts.TwoSided:
		r.matrix.right = columns
	case len(rows) != len(columns):
		r.note(0, "the matrix is %d by %d; row i and column i are one vertex", len(rows), len(columns))
		if len(columns) > len(rows) {
			f.Names = columns
		}
	}
}

// expandMatrix adds the entries that a symmetric or skew matrix leaves out, where they are needed,
// and makes the columns a side of their own if that is wanted.
func (r *reader) expandMatrix() error {
	f, shape := r.file, r.matrix
	if shape == nil {
		return nil
	}
	if r.bothHalves && r.listedOnce {
		if keep := f.mirrored(r.ctx); keep != nil {
			f.retain(keep)
			r.warn(0, "the symmetric matrix lists both its halves; each pair of entries is read once")
		}
	}
	if listed := len(f.Tail); shape.skew || r.listedOnce && r.opts.TwoSided {
		if err := r.addReverses(listed, func(e int) int { return e }); err != nil {
			return err
		}
		for e := listed; shape.skew && f.Weighted && e < len(f.Tail); e++ {
			if f.Weight.digits[e] == math.MinInt64 {
				f.Weight.file, f.Weight.lines = f.Name, f.lines
				return f.Weight.tooLarge(e)
			}
			f.Weight.digits[e] = -f.Weight.digits[e]
		}
	}
	if r.opts.TwoSided {
		f.TwoSided, f.Left, f.Names = true, len(f.Names), append(f.Names, shape.right...)
		for e := range f.Head {
			f.Head[e] += int32(f.Left)
		}
		if f.Supply != nil {
			f.Supply = constant(len(f.Names), number{})
		}
	}
	return nil
}

// cell reads one cell of a dense matrix. As in an adjacency matrix a zero is no edge, unless the
// matrix gives the costs between two sides; there an infinite cost is none.
func (r *reader) cell(i, j int32, text []byte, weights *field, style notation) error {
	x, result := parseNumber(text, style)
	costs := r.opts.Role == AsCost && !r.opts.Unweighted
	switch {
	case !result.ok():
		return r.badNumber(text, fmt.Sprintf("row %d, column %d", i+1, j+1), result)
	case x.digits == 0 && (!costs || !r.opts.TwoSided):
		r.note(0, "a zero in the dense matrix is read as no edge")
	case x == unlimited && costs:
		r.note(0, "inf in the dense matrix is read as no edge")
	default:
		if r.edge(i, j); weights != nil {
			weights.store(len(r.file.Tail)-1, x)
			weights.shortened = weights.shortened || result == shortened
		}
	}
	return nil
}
