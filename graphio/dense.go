package graphio

import (
	"cmp"
	"fmt"
	"slices"
)

func readMatrix(r *reader) error {
	t := newSheet(r.source, 1, 0)
	if other := newSheet(r.source, 2, 0); other.width > t.width || other.width == t.width-1 && other.separator != ' ' {
		t = other
	}
	m := layOutMatrix(t, r.opts.Header)
	for range m.titles {
		t.takeTitle()
	}
	if m.sized {
		size := t.take()
		t.note(size.line, "%s is read as the size of the matrix", excerpt(string(trim(size.text))))
	}
	width := t.width
	if m.columns != nil {
		if heading := t.take(); !m.rowLabels && allCells(m.columns) && r.opts.Header == DetectHeader {
			t.note(heading.line, "the first row is read as the numbers of the columns; if it is part of the matrix, give --no-header")
		}
		width = len(m.columns)
	} else if m.rowLabels {
		width--
	}
	style, err := t.notation(r.opts.Decimal, func(k int) bool { return !m.rowLabels || k > 0 || m.labelsLast })
	if err != nil {
		return err
	}
	var rows nameSet
	n, weights := 0, r.onlyField()
	for cells := t.nextRow(); cells != nil; cells = t.nextRow() {
		if m.labelsLast {
			if len(cells) != width+1 {
				return r.fault(t.rowText(cells), fmt.Sprintf("the row does not have %d cells and then a label", width), "give every cell, with - for no edge")
			}
			lastFirst(cells)
		}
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
	if m.columns == nil && n != width && r.opts.Header == DetectHeader && countsUp(m.body[0].cells) {
		r.warn(m.body[0].line, "the first row is read as part of the matrix; if it numbers the columns, give --header")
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
	switch square := len(rows) == width && !r.opts.TwoSided; {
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
	for _, label := range []string{rows[len(rows)-1], cmp.Or(columns[max(0, len(columns)-1):]...)} {
		if slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, plainName(label)) {
			r.warn(0, "%s is read as a vertex; if it adds up the others, remove it", excerpt(label))
		}
	}
	if r.opts.TwoSided || m.columns == nil && !m.rowLabels {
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
