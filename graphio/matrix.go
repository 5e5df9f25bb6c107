package graphio

import (
	"fmt"
	"math"
	"slices"
	"strings"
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
	case r.opts.Bipartite:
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
	if listed := len(f.Tail); shape.skew || r.listedOnce && r.opts.Bipartite {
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
	if r.opts.Bipartite {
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
	case x.digits == 0 && (!costs || !r.opts.Bipartite):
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

// isGap reports whether a dense matrix's cell is left out.
func isGap(cell string) bool { return cell == "" || cell == "-" }

func isCell(cell string) bool { return isGap(cell) || isNumeric(cell) }

func allCells(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isCell(cell) })
}

// A matrixLayout says which labels a dense table has.
type matrixLayout struct {
	titles    int      // rows to skip
	columns   []string // their labels, or nil
	rowLabels bool
	body      []row
}

func layOutMatrix(t *sheet, header Header) matrixLayout {
	m := matrixLayout{body: t.rows}
	for len(m.body) > 2 && !isCell(m.body[0].cells[0]) && len(m.body[0].cells) < t.width-1 && !allCells(m.body[1].cells[1:]) ||
		len(m.body) > 1 && len(m.body[0].cells) == 1 && t.width > 2 && !isCell(m.body[0].cells[0]) {
		m.titles, m.body = m.titles+1, m.body[1:]
	}
	if len(m.body) == 0 {
		return m
	}
	first := m.body[0].cells
	corner := first[0] == "" && len(m.body) > 1 && !slices.ContainsFunc(m.body[1:], func(r row) bool { return r.cells[0] == "" }) &&
		(len(m.body[1].cells) < 2 || !slices.ContainsFunc(m.body[1:], func(r row) bool {
			return len(r.cells) > 1 && slices.Contains(r.cells[1:2], "") && isNumeric(r.cells[0])
		}))
	if header == WithHeader || header == DetectHeader && (corner || !allCells(first[1:])) {
		m.columns, m.body = first, m.body[1:]
	}
	m.rowLabels = share(m.body, 0, isCell) < 0.5 && len(m.body) > 0 || m.columns != nil && (first[0] == "" || len(first) == t.width-1)
	if m.rowLabels && len(m.columns) > 0 && (first[0] == "" || len(first) >= t.width) {
		m.columns = first[1:]
	}
	return m
}

// isMatrix reports whether a table is a dense matrix and not a list of edges.
func isMatrix(t *sheet, opts Options) bool {
	m := layOutMatrix(t, opts.Header)
	if len(m.body) < 2 || t.width < 3 || opts.Weight != "" {
		return false
	}
	// A few bad cells leave it a matrix, whose reader will name them.
	cells, bad := 0, 0
	for _, r := range m.body {
		for _, cell := range r.cells[1:] {
			if cells++; !isCell(cell) {
				bad++
			}
		}
	}
	if 3*bad > cells || share(m.body, 1, isCell) < 0.5 {
		return false
	}
	if m.columns != nil {
		names := plainNames(t.rows[m.titles].cells)
		if from, _, _ := namedEnds(names); from >= 0 || slices.ContainsFunc(names, func(name string) bool { return meanings[name] != unknown }) || !m.rowLabels {
			return false
		}
		rows, columns, shared := map[string]bool{}, map[string]bool{}, 0
		for _, label := range m.columns {
			columns[folded(label)] = true
		}
		for _, r := range m.body {
			if rows[r.cells[0]] = true; columns[folded(r.cells[0])] {
				shared++
			}
		}
		switch {
		case allCells(m.columns) && len(m.columns) <= 3: // pandas heads a list of edges ",0,1,2"
			return names[0] == "" && share(m.body, 0, isCell) < 0.5
		case 2*shared > len(m.body), names[0] == "" && share(m.body, 0, isCell) < 0.5:
			return true
		}
		return opts.Bipartite && len(rows) == len(m.body) && (t.width > 3 || len(names) < t.width && share(m.body, 0, isCell) == 0)
	}
	if bad > 1 || m.rowLabels || slices.ContainsFunc(m.body, func(r row) bool { return len(r.cells) != t.width }) {
		return false
	}
	fraction := func(cell string) bool {
		return strings.ContainsAny(cell, ".,") && strings.Trim(cell[strings.IndexAny(cell, ".,")+1:], "0") != ""
	}
	fractions := share(m.body, 0, fraction) > 0.5 && share(m.body, 1, fraction) > 0.5 && share(m.body, 2, fraction) > 0.5
	square, hollow := len(m.body) == t.width, isHollow(m.body)
	switch {
	case square:
		return t.width > 4 || fractions || t.width == 4 && (hollow || opts.Bipartite && share(m.body, 3, isTime) < 1)
	case opts.Bipartite:
		return t.width > 5 || fractions
	}
	return !t.complete && t.width > len(m.body)
}

// isHollow reports whether a table's diagonal is all 0 or inf, as an adjacency matrix's usually is.
func isHollow(rows []row) bool {
	for i, r := range rows {
		if i < len(r.cells) {
			if x, result := parseNumber([]byte(r.cells[i]), plain); !result.ok() || x.digits != 0 && x != unlimited {
				return false
			}
		}
	}
	return true
}

func isTime(cell string) bool { return len(cell) >= 8 }

func readMatrix(r *reader) error {
	t := newSheet(r.source, 1, 0)
	if other := newSheet(r.source, 2, 0); other.width > t.width || other.width == t.width-1 && other.separator != ' ' {
		t = other
	}
	m := layOutMatrix(t, r.opts.Header)
	for range m.titles {
		t.takeTitle()
	}
	width := t.width
	if m.columns != nil {
		t.take()
		width = len(m.columns)
	} else if m.rowLabels {
		width--
	}
	style, err := t.notation(r.opts.Decimal, func(k int) bool { return k > 0 || !m.rowLabels })
	if err != nil {
		return err
	}
	var rows nameSet
	n, weights := 0, r.onlyField()
	for cells := t.nextRow(); cells != nil; cells = t.nextRow() {
		if n++; m.rowLabels {
			if len(cells[0]) == 0 {
				return r.fault(t.rowText(cells), "the row of the matrix has no label", "give it one, or remove the row")
			}
			if rows.number(cells[0]); rows.len() < n {
				return r.fault(cells[0], "two rows of the matrix have this label", "give each its own")
			}
			cells = cells[1:]
		}
		if len(cells) > width || len(cells) < width && t.separator == ' ' {
			return r.fault(t.rowText(cells), fmt.Sprintf("the row has %d cells, but the matrix has %d columns", len(cells), width), "give every cell, with - for no edge")
		}
		for j, text := range cells {
			if !isGap(string(text)) {
				if err := r.cell(int32(n-1), int32(j), text, weights, style); err != nil {
					return err
				}
			}
		}
	}
	if n == 0 {
		return &Error{File: r.name, Problem: "the matrix has no rows", Remedy: "give a row of numbers on each line"}
	}
	rowNames := rows.strings()
	if !m.rowLabels {
		rowNames = counted(1, n)
	}
	return r.labelMatrix(rowNames, m, width)
}

// labelMatrix names the vertices of a dense table. Read as one set, a row and a column are the same
// vertex if they have the same label.
func (r *reader) labelMatrix(rows []string, m matrixLayout, width int) error {
	r.matrix = &matrixShape{}
	columns := m.columns
	switch square := len(rows) == width && !r.opts.Bipartite; {
	case columns == nil && square:
		columns = rows
	case columns == nil:
		columns = counted(1, width)
	case !m.rowLabels && square:
		rows = columns
	}
	if name, ok := repeated(columns); ok {
		return &Error{File: r.name, Text: name, Problem: "two columns of the matrix have this label", Remedy: "give each its own"}
	}
	if r.opts.Bipartite || m.columns == nil && !m.rowLabels {
		r.nameMatrix(rows, columns)
		return nil
	}
	for _, name := range rows {
		r.vertex([]byte(name))
	}
	vertex := make([]int32, len(columns))
	for j, name := range columns {
		vertex[j] = r.vertex([]byte(name))
	}
	if n := r.names.len(); n > min(len(rows), len(columns)) && n < len(rows)+len(columns) {
		r.warn(0, "the rows and the columns share only some of their labels, so there are %d vertices", n)
	}
	for e, j := range r.file.Head {
		r.file.Head[e] = vertex[j]
	}
	return nil
}

// repeated returns a name that occurs twice.
func repeated(names []string) (string, bool) {
	var set nameSet
	for v, name := range names {
		if set.number([]byte(name)); set.len() <= v {
			return name, true
		}
	}
	return "", false
}
