package graphio

import (
	"fmt"
	"slices"
	"strings"
)

type marketReader struct {
	*reader
	array, pattern, complex bool
	entries                 int64 // as declared
	sizeLine                int
	weights                 *field
	i, j                    int64 // the next cell of an array
	above, below            bool  // whether there are entries on each side of the diagonal
}

func readMatrixMarket(r *reader) error {
	m := &marketReader{reader: r}
	r.matrix = &matrixShape{}
	var parts [][]byte
	hasBanner := false
	for line, ok := r.next(); ok; line, ok = r.next() {
		var err error
		switch parts = sheetWords(parts[:0], line); {
		case len(parts) == 0:
		case !hasBanner && m.sizeLine == 0 && opensMatrixMarket.Match(line):
			hasBanner, err = true, m.banner(line)
		case isComment(parts[0]):
		case m.sizeLine > 0 && m.array:
			err = m.cells(parts)
		case m.sizeLine > 0:
			err = m.entry(line, parts)
		case !hasBanner && !isDigit(parts[0][0]):
			r.note(r.line, "skipped the title %s", excerpt(string(line)))
		default:
			if !hasBanner {
				r.warn(r.line, "there is no %%%%MatrixMarket line, so %s is read as the size of a general matrix", excerpt(string(line)))
			}
			m.pattern = m.pattern || !hasBanner
			err = m.size(line, parts)
		}
		if err != nil {
			return err
		}
	}
	return m.end()
}

func (m *marketReader) banner(line []byte) error {
	parts := strings.FieldsFunc(strings.ToLower(string(line)), func(r rune) bool { return !isLetter(r) && r != '-' })
	for _, word := range parts[1:] {
		switch word {
		case "matrix", "coordinate", "real", "double", "integer", "unsigned-integer", "general":
		case "array":
			m.array = true
		case "pattern":
			m.pattern = true
		case "complex":
			m.complex = true
		case "symmetric", "hermitian":
			m.listedOnce = true
		case "skew-symmetric", "skew":
			m.matrix.skew = true
		default:
			return m.fault([]byte(word), "unknown kind of matrix", "write a first line such as: %%MatrixMarket matrix coordinate real general")
		}
	}
	if m.complex && (!m.opts.Unweighted || m.array) {
		return m.fault(line, "complex entries cannot be weights", "give --unweighted to use the pattern of a coordinate matrix")
	}
	return nil
}

func (m *marketReader) size(line []byte, parts [][]byte) error {
	if !allCounts(parts) || len(parts) != 3 && (!m.array || len(parts) != 2) {
		return m.fault(line, "not the matrix's size", "write it as: ROWS COLUMNS ENTRIES, or for an array: ROWS COLUMNS")
	}
	shape := m.matrix
	shape.rows, _ = parseCount(parts[0])
	shape.columns, _ = parseCount(parts[1])
	if max(shape.rows, shape.columns) > maxCount/2 {
		return m.fault(line, "the matrix is too large", fmt.Sprintf("keep it within %d rows and columns", maxCount/2))
	}
	if (m.listedOnce || shape.skew) && shape.rows != shape.columns {
		return m.fault(line, "a symmetric matrix must be square", "correct the size, or call the matrix general")
	}
	m.sizeLine, m.weights = m.line, m.onlyField()
	if m.array {
		if shape.skew {
			m.i = 1
		}
		return nil
	}
	m.entries, _ = parseCount(parts[2])
	m.reserve(m.entries, 4)
	return nil
}

func (m *marketReader) entry(line []byte, parts [][]byte) error {
	if len(parts) < 2 || len(parts) < 3 && !m.pattern {
		return m.fault(line, "the line is cut short", "write it as: ROW COLUMN VALUE")
	}
	if len(parts) > 3 && !m.complex && !isComment(parts[3]) {
		m.warn(m.line, "fields after ROW COLUMN VALUE are ignored")
	}
	i, _ := parseCount(parts[0])
	j, _ := parseCount(parts[1])
	if i < 1 || j < 1 || i > m.matrix.rows || j > m.matrix.columns {
		return m.fault(line, "the entry is outside the matrix", fmt.Sprintf("number the rows from 1 to %d and the columns from 1 to %d", m.matrix.rows, m.matrix.columns))
	}
	m.above, m.below = m.above || i < j, m.below || i > j
	if m.edge(int32(i-1), int32(j-1)); len(parts) > 2 && !isComment(parts[2]) {
		m.put(m.weights, parts[2])
	}
	return nil
}

// cells reads an array, which runs down each column in turn.
func (m *marketReader) cells(parts [][]byte) error {
	for _, text := range parts {
		if m.j >= m.matrix.columns || m.i >= m.matrix.rows {
			return m.fault(text, "more values than the matrix has cells", "correct its size")
		}
		if err := m.cell(int32(m.i), int32(m.j), text, m.weights, plain); err != nil {
			return err
		}
		if m.i++; m.i == m.matrix.rows {
			m.i, m.j = 0, m.j+1
			if m.matrix.skew {
				m.i = m.j + 1
			} else if m.listedOnce {
				m.i = m.j
			}
		}
	}
	return nil
}

func (m *marketReader) end() error {
	shape := m.matrix
	if m.sizeLine == 0 {
		return &Error{File: m.name, Problem: "the matrix has no size line", Remedy: "add one as: ROWS COLUMNS ENTRIES, or give another --format"}
	}
	if m.array && m.j < shape.columns && m.i < shape.rows {
		return m.fault(nil, fmt.Sprintf("the array is cut short before row %d of column %d", m.i+1, m.j+1), "give a value for every cell")
	}
	if !m.array {
		m.checkEdgeCount(m.entries, len(m.file.Tail), m.sizeLine)
	}
	if err := m.checkDeclared(max(shape.rows, shape.columns), m.sizeLine); err != nil {
		return err
	}
	m.bothHalves = m.above && m.below
	m.nameMatrix(counted(1, int(shape.rows)), counted(1, int(shape.columns)))
	if m.file.Stated = Directed; m.listedOnce {
		m.file.Stated = Undirected
	}
	return nil
}

func writeMatrixMarket(w *writer) error {
	f, column := w.file, w.oneColumn()
	w.loseAmounts()
	kind, symmetry := "pattern", "general"
	if column != nil {
		if kind = "integer"; slices.ContainsFunc(column.exponents, func(e int16) bool { return e != 0 }) {
			kind = "real"
		}
	}
	symmetric := !f.Directed && !f.TwoSided
	if symmetric {
		symmetry = "symmetric"
	}
	w.assumeDirection()
	w.printf("%%%%MatrixMarket matrix coordinate %s %s\n", kind, symmetry)
	var id []int32
	rows, columns := len(f.Names), len(f.Names)
	if f.TwoSided {
		rows, columns = f.Left, len(f.Names)-f.Left
		id = append(w.numberNames("% ", "row", f.Names[:f.Left]), w.numberNames("% ", "column", f.Names[f.Left:])...)
	} else {
		id = w.numbering("% ")
	}
	w.printf("%d %d %d\n", rows, columns, len(f.Tail))
	cells := make([]int64, 0, len(f.Tail))
	for e := range w.edges {
		i, j := id[f.Tail[e]], id[f.Head[e]]
		if symmetric && i < j {
			i, j = j, i
		}
		cells = append(cells, int64(i)<<32|int64(j))
		if w.count(i).put(" ").count(j); column != nil {
			w.put(" ").number(column.at(e))
		}
		w.put("\n")
	}
	if slices.Sort(cells); len(slices.Compact(cells)) < len(cells) {
		w.lose("parallel edges are written as repeated entries, which most other readers add up")
	}
	return nil
}
