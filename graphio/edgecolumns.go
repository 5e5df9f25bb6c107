package graphio

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// assignColumns finds an edge list's ends and numbers, by name or else by position.
func (l *edgeListReader) assignColumns() error {
	if l.listsNeighbours() {
		return &Error{File: l.reader.name, Line: l.rows[0].line, Text: string(l.rows[0].text), Problem: "this is a list of neighbours, not of edges", Remedy: "write one edge on each line, as: u v weight, or give --format edgelist if it is one"}
	}
	l.findEnds()
	picked, err := l.pickedColumn()
	if err != nil {
		return err
	}
	l.dictionaries = picked < 0 && l.hasDictionaries()
	third, placed := l.freeColumn(max(l.from, l.to)), -1
	if picked < 0 && !l.dictionaries && !l.opts.Unweighted {
		placed = l.weightByPosition(third)
	}
	for k := range max(len(l.header), placed+1, picked+1) {
		name, m := l.headerAt(k), meanings[plainName(l.headerAt(k))]
		if k == placed {
			m = weight
		}
		if l.isTaken(k) || name == "" && k != picked && k != placed {
			continue
		}
		if name == "" {
			name = fmt.Sprintf("column %d", k+1)
		}
		if f := l.newField(name, m, k == picked); f != nil {
			f.cells = l.separator != ' ' && k < len(l.header)
			l.numbers = append(l.numbers, numberColumn{k, f})
		} else if l.passedOver == "" && !notWeights.MatchString(plainName(name)) && share(l.rows, k, isNumeric) > 0.5 {
			l.passedOver = name
		}
	}
	if l.header == nil && l.width > third+1 {
		l.warnOfFurtherColumns()
	} else if l.header == nil && l.opts.Format == "" && l.width == 3 && len(l.rows) == 3 && count(l.dialect, l.texts()).numeric == 3 && (l.opts.Bipartite || isHollow(l.rows)) {
		l.reader.warn(0, "the three rows are read as edges; if they are a matrix, give --format matrix")
	}
	style, err := l.notation(l.opts.Decimal, func(k int) bool {
		return slices.ContainsFunc(l.numbers, func(c numberColumn) bool { return c.index == k })
	})
	for _, c := range l.numbers {
		c.field.style = style
	}
	return err
}

// listsNeighbours reports whether the file has lines "u: v w", or is in the LGL format, where a
// line "# u" is followed by a line for each neighbour.
func (l *edgeListReader) listsNeighbours() bool {
	if l.header != nil || l.separator != ' ' || len(l.rows) == 0 || l.opts.Format != "" {
		return false
	}
	if share(l.rows, 0, func(cell string) bool { return strings.HasSuffix(cell, ":") }) == 1 {
		return true
	}
	if l.width > 2 || len(l.comments) == 0 || share(l.rows, 1, isNumeric) != share(l.rows, 1, anything) {
		return false
	}
	headings, lines := map[string]bool{}, 0
	for line := range bytes.Lines(l.sheet.sample()[:l.sheet.offsetOf(sampleRows)]) {
		if parts := words(nil, line); len(parts) == 2 && string(parts[0]) == "#" {
			headings[string(parts[1])] = true
			lines++
		} else if len(parts) > 0 && isComment(parts[0]) {
			return false
		}
	}
	return lines > 1 && slices.ContainsFunc(l.rows, func(r row) bool { return headings[r.cells[0]] })
}

func (l *edgeListReader) isTaken(k int) bool { return k == l.from || k == l.to || k == l.kind }

func (l *edgeListReader) hasDictionaries() bool {
	return l.separator == ' ' && share(l.rows, 2, func(cell string) bool { return cell[0] == '{' }) > 0
}

// findEnds sets the columns of the ends, and that of the direction if there is one.
func (l *edgeListReader) findEnds() {
	isDirection := func(cell string) bool { return directionOf([]byte(cell)) != Unstated }
	if l.header == nil && l.width > 2 && share(l.rows, 1, func(cell string) bool { return isDirection(cell) && !isLetter(rune(cell[0])) }) >= 0.5 {
		l.kind = 1 // a -> b
	}
	if k := slices.Index(plainNames(l.header), "type"); k >= 0 && share(l.rows, k, isDirection) >= 0.5 {
		l.kind = k
	}
	l.from, l.to = endColumns(l.header)
	first := 0
	if len(l.header) > 2 && l.header[0] == "" { // the row numbers of pandas and R
		first = 1
	}
	if l.from < 0 {
		l.from = l.freeColumn(first)
	}
	if l.to < 0 {
		l.to = l.freeColumn(first)
	}
}

// freeColumn returns the first column from k on that is not taken and has no known name. It passes
// over an empty margin on the left, and the empty columns of a list that is lined up with tabs.
func (l *edgeListReader) freeColumn(k int) int {
	for ; ; k++ {
		switch {
		case l.isTaken(k), meanings[plainName(l.headerAt(k))] != unknown, slices.Contains(l.vacant, k):
		case (l.from < 0 || l.separator == '\t') && k < min(l.width-1, 20) && l.headerAt(k) == "" && share(l.rows, k, anything) == 0:
			l.vacant = append(l.vacant, k)
		default:
			return k
		}
	}
}

// weightByPosition returns the weight's column where no name gives it, or -1.
func (l *edgeListReader) weightByPosition(third int) int {
	if l.header == nil {
		// Words in the third column may be the rest of a name with spaces, and must be an error,
		// unless the names cannot have run over.
		if l.width > third && share(l.rows, third, anything) > 0 && share(l.rows, third, hasDigit) == 0 && len(l.rows) > 1 &&
			(l.separator != ' ' || share(l.rows, l.from, isNumeric)+share(l.rows, l.to, isNumeric) == 2) && share(l.rows, third, missingValue.MatchString) == 0 {
			l.reader.warn(0, "column %d holds no numbers, so every edge weighs 1; --weight picks a column", third+1)
			return -1
		}
		return third
	}
	var candidates []int
	for k, name := range l.header {
		if m := meanings[plainName(name)]; m != unknown && m != lower && !l.isTaken(k) {
			return -1
		} else if !l.isTaken(k) && m == unknown && name != "" && !notWeights.MatchString(plainName(name)) && share(l.rows, k, hasDigit) >= 0.5 {
			candidates = append(candidates, k)
		}
	}
	k := third
	switch {
	case len(l.header) == 3 && len(candidates) == 1:
		k = candidates[0]
	case third >= len(l.header) && len(candidates) == 0:
		return third
	case !slices.Contains(candidates, third):
		return -1
	}
	l.reader.note(0, "the weight is %s, by its position; --weight picks another column and --unweighted none", excerpt(l.header[k]))
	return k
}

// warnOfFurtherColumns is for a list without a header, where they may well be meant to be read.
func (l *edgeListReader) warnOfFurtherColumns() {
	l.ignore(fmt.Sprintf("column %d", l.width))
	switch numeric := count(l.dialect, l.texts()).numeric == len(l.rows); {
	case l.opts.Role == AsNetwork:
		l.reader.warn(0, "without a header only one number is read, as the cost; name the columns on a first line such as: source target capacity cost")
	case l.file.Stated != Unstated || l.opts.Weight != "" || l.opts.Format != "":
	case numeric && (l.opts.Bipartite || l.width == len(l.rows)):
		l.reader.warn(0, "each row is read as u v weight, and the rest is ignored; if the table is a matrix, give --format matrix")
	case l.separator == ',' && l.width == 4 && share(l.rows, 3, func(cell string) bool { return isDigit(cell[0]) && len(cell) <= 3 }) == 1:
		l.reader.warn(0, "column 4 is ignored; if it is part of the weight, put quotation marks around numbers with commas")
	}
}

// hasDigit reports whether a cell is a number, or an attempt at one such as "5 km" or "$5".
func hasDigit(cell string) bool {
	return isNumeric(cell) || strings.ContainsAny(cell, "0123456789") && !isLetter(rune(cell[0]))
}

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

// pickedColumn returns the column that the caller names as the weight, or -1.
func (l *edgeListReader) pickedColumn() (int, error) {
	want := l.opts.Weight
	if want == "" {
		return -1, nil
	}
	k := slices.Index(l.header, want)
	if k < 0 {
		k = slices.Index(plainNames(l.header), plainName(want))
	}
	if n, err := strconv.Atoi(want); k < 0 && err == nil && n >= 1 && n <= maxColumns {
		k = n - 1
	}
	fault := &Error{File: l.reader.name, Text: want, Problem: "no such column", Remedy: "the file has no header, so give the column's number, from 1"}
	switch {
	case k == l.from || k == l.to:
		fault.Problem, fault.Remedy = "the weight's column holds vertices", "give another; columns count from 1"
	case k >= 0, l.hasDictionaries():
		return k, nil
	case l.header == nil && meanings[plainName(want)] == weight:
		return l.freeColumn(l.to), nil
	case l.header != nil:
		fault.Remedy = "choose among " + excerpts(l.header)
	}
	return -1, fault
}
