package graphio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/graphkit/graphkit"
)

type tableReader struct {
	*sheet
	graph  *File
	opts   TableOptions
	table  *Table
	index  [2]map[string]int32 // of the left side or the only one, and of the right
	header []string
	style  notation

	nameAt, sideAt int   // columns; sideAt is -1 if there is none
	numbersAt      []int // columns
	bare           bool  // there are only numbers
	lines          []uint32
	seen           map[int32]int // the line of each vertex or edge so far
	between        map[[2]int32][]int32
}

func (r *tableReader) read(s *source) error {
	r.index, r.seen = [2]map[string]int32{{}, {}}, map[int32]int{}
	for v, name := range r.graph.Names {
		if r.graph.TwoSided && v >= r.graph.Left {
			r.index[1][name] = int32(v)
		} else {
			r.index[0][name] = int32(v)
		}
	}
	r.sheet = newSheet(s, 1, 0)
	// The graph's names settle what the text alone cannot: "New York" and "Dock 1,5".
	for _, separator := range []byte(",;\t \n") {
		if other := newSheet(s, 1, separator); r.fit(other) > r.fit(r.sheet) {
			r.sheet = other
		}
	}
	if err := r.layOut(); err != nil {
		return err
	}
	read := [...]func([][]byte) error{VertexNumbers: r.numbers, VertexList: r.list, PairList: r.pair, EdgeSelection: r.edge}
	if r.opts.Shape < 0 || int(r.opts.Shape) >= len(read) {
		return &Error{File: s.name, Problem: "unknown table shape"}
	}
	for cells := r.nextRow(); cells != nil; cells = r.nextRow() {
		if err := read[r.opts.Shape](cells); err != nil {
			return err
		}
	}
	for _, c := range r.table.Columns {
		c.lines = r.lines
	}
	if first, end := r.span(); r.bare && len(r.lines) != end-first {
		return &Error{File: s.name, Problem: fmt.Sprintf("%d bare numbers for %d vertices", len(r.lines), end-first), Remedy: "write each row as: vertex number"}
	}
	return nil
}

// fit counts the rows of a sheet that start with a vertex, or are all vertices in a list of them.
func (r *tableReader) fit(t *sheet) int {
	n := 0
	for _, row := range t.rows {
		if r.known(row.cells[0]) && (r.opts.Shape != VertexList || r.known(row.cells[len(row.cells)-1])) {
			n++
		}
	}
	return n
}

func (r *tableReader) known(name string) bool {
	_, left := r.index[0][name]
	_, right := r.index[1][name]
	return left || right
}

// span returns the range of vertices that the table may name.
func (r *tableReader) span() (first, end int) {
	switch f := r.graph; {
	case f.TwoSided && r.opts.Side == LeftSide:
		return 0, f.Left
	case f.TwoSided && r.opts.Side == RightSide:
		return f.Left, len(f.Names)
	}
	return 0, len(r.graph.Names)
}

func sideOf(word string) Side {
	switch strings.ToLower(word) {
	case "left":
		return LeftSide
	case "right":
		return RightSide
	}
	return EitherSide
}

var vertexHeadings = []string{"vertex", "vertices", "node", "nodes", "id", "name", "terminal", "terminals", "edge", "edges", "nodeid", "vertexid"}

// isHeading reports whether a first row is a title or a header. A misspelt vertex must not pass as one.
func (r *tableReader) isHeading(first row) bool {
	cells := first.cells
	if r.opts.Shape == VertexNumbers {
		if len(cells) == 1 && r.width > 1 {
			return !r.known(cells[0])
		}
		if len(cells) > r.width && !r.known(cells[0]) && !isNumeric(cells[1]) {
			return true
		}
		return !slices.ContainsFunc(cells[min(1, len(cells)-1):], func(cell string) bool { return isNumeric(cell) || missingValue.MatchString(cell) }) &&
			(!r.known(cells[0]) || slices.Contains(vertexHeadings, plainName(cells[0])))
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return r.known(cell) || isNumeric(cell) }) {
		return isKnownHeader(cells) && (!r.known(cells[0]) || !r.known(cells[1]))
	}
	from, _, _ := namedEnds(plainNames(cells))
	return from >= 0 || slices.Contains(vertexHeadings, plainName(cells[0])) || len(r.rows) > 1 && (standsOut(first, 0, r.rows[1:]) || isKnownHeader(r.rows[1].cells))
}

// layOut takes the title and header off the sample, and finds the columns.
func (r *tableReader) layOut() error {
	for i := 0; i < 10 && len(r.rows) > 0 && r.isHeading(r.rows[0]); i++ {
		if len(r.rows) > 1 && (len(r.rows[0].cells) != r.width || r.isHeading(r.rows[1])) && r.separator == ' ' || len(r.rows[0].cells) < r.width {
			r.takeTitle()
			continue
		}
		first := r.take()
		r.header, r.hasNames = first.cells, true
		if !isKnownHeader(r.header) && !slices.Contains(vertexHeadings, plainName(r.header[0])) {
			r.note(first.line, "%s is read as a header", excerpt(string(trim(first.text))))
		}
		break
	}
	if r.opts.Shape != VertexNumbers {
		return nil
	}
	if r.width > maxTableColumns {
		return &Error{File: r.name, Problem: fmt.Sprintf("more than %d columns", maxTableColumns), Remedy: "put each vertex on a line of its own"}
	}
	r.sideAt = -1
	isSide := func(cell string) bool { return sideOf(cell) != EitherSide }
	for k := range min(r.width, 3) {
		if r.width > 2 && r.sideAt < 0 && share(r.rows, k, isSide) == 1 {
			r.sideAt = k
		}
	}
	if r.sideAt == 0 || len(r.header) > 2 && r.header[0] == "" {
		r.nameAt = 1
	}
	if k := slices.IndexFunc(plainNames(r.header), func(name string) bool { return slices.Contains(vertexHeadings, name) }); k > r.nameAt && share(r.rows, k, r.known) > share(r.rows, r.nameAt, r.known) ||
		k > 0 && meanings[plainName(r.header[0])] != unknown || k > 0 && isSupply(r.header[0]) {
		r.nameAt = k
	}
	if len(r.header) > r.nameAt && r.opts.Side == EitherSide {
		r.opts.Side = sideOf(r.header[r.nameAt])
	}
	if r.bare = r.width == 1 && len(r.rows) > 0 && share(r.rows, 0, isNumeric) == 1; r.bare {
		if first, end := r.span(); r.graph.Format != Matrix && outOfOrder(r.graph.Names[first:end]) {
			return &Error{File: r.name, Problem: "the table names no vertices, and " + cmp.Or(r.graph.Name, "the graph") + " does not have them in the order of their numbers", Remedy: "write each row as: vertex number"}
		}
		r.nameAt = -1
		r.note(0, "the table names no vertices, so its numbers go to them in the order of %s", r.graph.Name)
	}
	for k := range max(r.width, 2+min(r.nameAt, 0)) {
		if k == r.nameAt || k == r.sideAt || k == 0 && len(r.header) > 2 && r.header[0] == "" || len(r.numbersAt) > 0 && share(r.rows, k, hasDigit) == 0 || k < len(r.header) && k < r.width-1 && share(r.rows, k, hasDigit) == 0 {
			continue // a column of labels or remarks
		}
		name := fmt.Sprintf("column %d", k+1)
		if k < len(r.header) && r.header[k] != "" {
			name = r.header[k]
		}
		r.numbersAt = append(r.numbersAt, k)
		r.table.Columns = append(r.table.Columns, &Column{Name: name, file: r.name, amounts: true})
	}
	if len(r.numbersAt) == 0 {
		return &Error{File: r.name, Problem: "the table has no column of numbers", Remedy: "write each row as a vertex and then its numbers"}
	}
	var err error
	r.style, err = r.notation(r.opts.Decimal, func(k int) bool { return slices.Contains(r.numbersAt, k) })
	return err
}

// outOfOrder reports whether names are all numbers, and do not rise.
func outOfOrder(names []string) bool {
	numbers := make([]int64, len(names))
	for v, name := range names {
		var ok bool
		if numbers[v], ok = parseCount(name); !ok {
			return false
		}
	}
	return !slices.IsSorted(numbers)
}

func (r *tableReader) vertex(name []byte, side Side) (int32, error) {
	if len(name) == 0 {
		return 0, r.fault(nil, "the row names no vertex", "fill it in, or remove the row")
	}
	if !r.known(string(name)) {
		name = unguarded(name)
		// The two files may compose accents differently.
		for _, form := range []norm.Form{norm.NFC, norm.NFD} {
			if other := form.Bytes(name); !r.known(string(name)) && r.known(string(other)) {
				name = other
			}
		}
	}
	left, isLeft := r.index[0][string(name)]
	right, isRight := r.index[1][string(name)]
	where := r.graph.Name
	if where == "" {
		where = "the graph"
	}
	if r.graph.TwoSided && side != EitherSide {
		isLeft, isRight = isLeft && side == LeftSide, isRight && side == RightSide
		where = "the " + [...]string{"left", "right"}[min(uint8(side-1), 1)] + " side of " + where
	}
	switch {
	case isLeft && isRight:
		return 0, r.fault(name, "both sides have a vertex of this name", "write left or right before it")
	case isLeft:
		return left, nil
	case isRight:
		return right, nil
	}
	err := r.fault(name, "no such vertex in "+where, "spell it as it is there")
	err.Err = graphkit.ErrUnknownVertex
	return 0, err
}

func (r *tableReader) numbers(cells [][]byte) error {
	first, _ := r.span()
	v := int32(first + len(r.lines))
	if !r.bare {
		side := r.opts.Side
		if r.sideAt >= 0 {
			if side = sideOf(string(cellAt(cells, r.sideAt))); side == EitherSide || r.opts.Side != EitherSide && side != r.opts.Side {
				return r.fault(r.rowText(cells), "the row does not name the expected side", "write left or right")
			}
		}
		var err error
		if v, err = r.vertex(cellAt(cells, r.nameAt), side); err != nil {
			return err
		}
		if line, ok := r.seen[v]; ok {
			return r.fault(cells[r.nameAt], fmt.Sprintf("the vertex already has a row, on line %d", line), "give it one")
		}
		r.seen[v] = r.line
	}
	if width := max(r.width, len(r.header)); len(cells) > width || r.separator == ',' && r.header != nil && len(cells) > len(r.header) {
		return r.fault(r.rowText(cells), "the row has more cells than the others or the header", "give every row the same columns, and quote a name or number that holds the separator")
	}
	for i, k := range r.numbersAt {
		c, text := r.table.Columns[i], cellAt(cells, k)
		if len(text) == 0 {
			return r.fault(r.rowText(cells), "the row has no number in "+excerpt(c.Name), "write each row as a vertex and then its numbers")
		}
		x, result := parseNumber(text, r.style)
		if !result.ok() {
			return r.badNumber(text, c.Name, result)
		}
		c.add(x)
		c.shortened = c.shortened || result == shortened
	}
	r.table.Vertex, r.lines = append(r.table.Vertex, v), append(r.lines, lineNumber(r.line))
	return nil
}

func (r *tableReader) list(cells [][]byte) error {
	if len(r.header) > 1 {
		cells = cells[:1]
	}
	for _, cell := range cells {
		if len(cell) == 0 {
			continue
		}
		v, err := r.vertex(cell, r.opts.Side)
		if err != nil {
			return err
		}
		r.table.Vertex = append(r.table.Vertex, v)
	}
	return nil
}

func (r *tableReader) pair(cells [][]byte) error {
	from, to, _ := namedEnds(plainNames(r.header))
	if from < 0 {
		from, to = 0, 1
	}
	if len(cellAt(cells, from)) == 0 || len(cellAt(cells, to)) == 0 {
		return r.fault(r.rowText(cells), "the row does not name two vertices", "write it as: u v")
	}
	u, err := r.vertex(cells[from], LeftSide)
	if err != nil {
		return err
	}
	v, err := r.vertex(cells[to], RightSide)
	r.table.Vertex, r.table.Second = append(r.table.Vertex, u), append(r.table.Second, v)
	return err
}

func (r *tableReader) edge(cells [][]byte) error {
	f, t := r.graph, r.table
	if e, ok := parseCount(cells[0]); ok && len(cells) == 1 && r.width == 1 {
		if e >= int64(len(f.Tail)) {
			return r.fault(cells[0], "no such edge", fmt.Sprintf("the %d edges are numbered from 0", len(f.Tail)))
		}
		if line, ok := r.seen[int32(e)]; ok {
			return r.fault(cells[0], fmt.Sprintf("the edge is already on line %d", line), "list it once")
		}
		r.seen[int32(e)] = r.line
		t.Vertex, t.Second, t.Edge = append(t.Vertex, f.Tail[e]), append(t.Second, f.Head[e]), append(t.Edge, int32(e))
		return nil
	}
	if err := r.pair(cells); err != nil {
		return err
	}
	key := func(u, v int32) [2]int32 {
		if !f.Directed && u > v {
			u, v = v, u
		}
		return [2]int32{u, v}
	}
	if r.between == nil {
		r.between = make(map[[2]int32][]int32, len(f.Tail))
		for e, u := range f.Tail {
			r.between[key(u, f.Head[e])] = append(r.between[key(u, f.Head[e])], int32(e))
		}
	}
	last := len(t.Vertex) - 1
	ends := key(t.Vertex[last], t.Second[last])
	edges, ok := r.between[ends]
	if !ok {
		return r.fault(r.rowText(cells), "no such edge in the graph", "check its ends and their order")
	} else if len(edges) == 0 {
		return r.fault(r.rowText(cells), "the edge is listed more often than the graph has it", "remove the row")
	}
	r.between[ends] = edges[1:]
	t.Vertex[last], t.Second[last], t.Edge = f.Tail[edges[0]], f.Head[edges[0]], append(t.Edge, edges[0])
	return nil
}
