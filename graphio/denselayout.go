package graphio

// A dense matrix has no syntax of its own, so it is told from a list of edges by its shape. First the
// table is laid out as if it were one: titles, a size line, labels and the grid of cells. Then the
// labels decide if there are two sets of them, and otherwise the grid does.

import (
	"slices"
	"strconv"
	"strings"
)

// isGap reports whether a dense matrix's cell is left out.
func isGap(cell string) bool { return cell == "" || cell == "-" }

func isCell(cell string) bool { return isGap(cell) || isNumeric(cell) }

func allCells(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isCell(cell) })
}

// A matrixLayout says which labels a dense table has.
type matrixLayout struct {
	titles     int      // rows to skip
	sized      bool     // after them, a row gives the size
	heading    []string // the row above the cells, or nil
	columns    []string // its labels
	rowLabels  bool
	labelsLast bool // the rows' labels are in the last column; in heading and body they are moved to the front
	body       []row
}

func layOutMatrix(t *sheet, header Header) matrixLayout {
	m := matrixLayout{body: t.rows}
	for len(m.body) > 2 && !isCell(m.body[0].cells[0]) && len(m.body[0].cells) < t.width-1 && !allCells(m.body[1].cells[1:]) ||
		len(m.body) > 1 && len(m.body[0].cells) == 1 && t.width > 2 && !isCell(m.body[0].cells[0]) {
		m.titles, m.body = m.titles+1, m.body[1:]
	}
	if m.sized = startsWithDenseSize(t, m.body); m.sized {
		m.body = m.body[1:]
	}
	if len(m.body) == 0 {
		return m
	}
	if m.labelsLast = len(m.body) > 1 && share(m.body[1:], 0, isCell) > 0.5 &&
		!slices.ContainsFunc(m.body[1:], func(r row) bool { return len(r.cells) != t.width || !isLabel(r.cells[t.width-1]) }); m.labelsLast {
		m.body = slices.Clone(m.body)
		for i, r := range m.body {
			if len(r.cells) == t.width {
				m.body[i].cells = lastFirst(slices.Clone(r.cells))
			} else {
				m.body[i].cells = append([]string{""}, r.cells...)
			}
		}
	}
	first := m.body[0].cells
	corner := first[0] == "" && len(m.body) > 1 && !slices.ContainsFunc(m.body[1:], func(r row) bool { return r.cells[0] == "" }) &&
		(len(m.body[1].cells) < 2 || !slices.ContainsFunc(m.body[1:], func(r row) bool {
			return len(r.cells) > 1 && slices.Contains(r.cells[1:2], "") && isNumeric(r.cells[0])
		}))
	numbered := countsUp(first) && (t.complete && len(m.body) == len(first)+1 || !t.complete && isHollow(m.body[1:]))
	if header == HasHeader || header == DetectHeader && (corner || numbered || !allCells(first[1:])) {
		m.heading, m.columns, m.body = first, first, m.body[1:]
	}
	m.rowLabels = share(m.body, 0, isCell) < 0.5 && len(m.body) > 0 || m.columns != nil && (first[0] == "" || len(first) == t.width-1)
	if m.rowLabels && len(m.columns) > 0 && (first[0] == "" || len(first) >= t.width) {
		m.columns = first[1:]
	}
	return m
}

func isLabel(cell string) bool { return !isCell(cell) && !missingValue.MatchString(cell) }

// lastFirst moves a row's last cell to its front, in place.
func lastFirst[T string | []byte](cells []T) []T {
	last := cells[len(cells)-1]
	copy(cells[1:], cells)
	cells[0] = last
	return cells
}

// countsUp reports whether a row is 0, 1, 2, … or 1, 2, 3, …, as pandas and people number columns.
func countsUp(cells []string) bool {
	return len(cells) > 2 && (slices.Equal(cells, counted(0, len(cells))) || slices.Equal(cells, counted(1, len(cells))))
}

// startsWithDenseSize reports whether the first row is "N" or "ROWS COLUMNS", and true of the others.
func startsWithDenseSize(t *sheet, rows []row) bool {
	if len(rows) < 3 || len(rows[0].cells) > 2 || t.width < 3 {
		return false
	}
	size, below := rows[0].cells, int64(len(rows)-1)
	height, _ := parseCount(size[0])
	width := t.width
	if isLabel(rows[1].cells[0]) {
		width--
	}
	return size[len(size)-1] == strconv.Itoa(width) && (height == below || height > below && !t.complete)
}

// A likeness says how much a table looks like a dense matrix, and not like a list of edges.
type likeness int8

const (
	unlikeMatrix likeness = iota
	maybeMatrix
	surelyMatrix
)

func matrixLikeness(t *sheet, opts Options) likeness {
	m := layOutMatrix(t, opts.Header)
	if len(m.body) < 2 || t.width < 3 || opts.Weight != "" || t.namesInComment() != nil {
		return unlikeMatrix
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
	names := plainNames(m.heading)
	from, to := endColumns(m.heading)
	switch {
	case 3*bad > cells, share(m.body, 1, isCell) < 0.5, min(from, to) >= 0,
		slices.ContainsFunc(names, func(name string) bool { return meanings[name] != unknown }):
		return unlikeMatrix
	case m.columns != nil && m.rowLabels && m.labelsAgree(t, opts):
		return surelyMatrix
	case m.columns != nil && m.rowLabels && !m.labelsLast, bad > 1, slices.ContainsFunc(names, notWeights.MatchString) && !m.rowLabels,
		slices.ContainsFunc(m.body, func(r row) bool { return len(r.cells) != t.width }):
		return unlikeMatrix
	}
	return m.gridLikeness(t, opts)
}

// labelsAgree reports whether a table with two sets of labels is a matrix.
func (m matrixLayout) labelsAgree(t *sheet, opts Options) bool {
	rows, columns, shared := map[string]bool{}, map[string]bool{}, 0
	for _, label := range m.columns {
		columns[folded(label)] = true
	}
	for _, r := range m.body {
		if rows[r.cells[0]] = true; columns[folded(r.cells[0])] {
			shared++
		}
	}
	cornered := m.heading[0] == "" && share(m.body, 0, isCell) < 0.5
	switch {
	case m.labelsLast: // which may be remarks on edges
		return 2*shared > len(m.body)
	case allCells(m.columns) && len(m.columns) <= 3: // pandas heads a list of edges ",0,1,2"
		return cornered
	case 2*shared > len(m.body), cornered:
		return true
	}
	return opts.TwoSided && len(rows) == len(m.body) && (t.width > 3 || len(m.heading) < t.width && share(m.body, 0, isCell) == 0)
}

// gridLikeness judges by the cells, of which every row has the same number.
func (m matrixLayout) gridLikeness(t *sheet, opts Options) likeness {
	grid, width := slices.Clone(m.body), t.width
	if m.rowLabels {
		labels := make([]string, len(grid))
		for i, r := range grid {
			labels[i], grid[i].cells = r.cells[0], r.cells[1:]
		}
		if _, twice := repeated(labels); twice {
			return unlikeMatrix
		}
		width--
	}
	fraction := func(cell string) bool {
		return strings.ContainsAny(cell, ".,") && strings.Trim(cell[strings.IndexAny(cell, ".,")+1:], "0") != ""
	}
	fractions := share(grid, 0, fraction) > 0.5 && share(grid, 1, fraction) > 0.5 && share(grid, 2, fraction) > 0.5
	square, hollow := len(grid) == width, isHollow(grid)
	sides := opts.TwoSided && share(grid, width-1, isTime) < 1
	switch {
	case fractions && (square || opts.TwoSided),
		square && t.width > 3 && (width > 4 || hollow || width == 4 && sides),
		!square && t.width > 3 && m.sized,
		opts.TwoSided && width > 5 && m.columns == nil,
		!t.complete && width > len(grid):
		return surelyMatrix
	case square && width > 2 && (width > 3 && share(grid, 3, isTime) < 1 || hollow || sides), t.width > 3 && sides:
		return maybeMatrix
	}
	return unlikeMatrix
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
