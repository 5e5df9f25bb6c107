package graphio

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// A sheet reads the rows of an edge list, a side table or a matrix. It learns the separator from a
// sample, which its user then studies to find a title, a header and the way numbers are written.
type sheet struct {
	*source
	dialect
	rows     []row // the sample, without comments
	comments []row // those before the first row
	skip     int   // lines before the data
	width    int   // the usual number of cells
	hasNames bool  // a header has been read
	complete bool  // the sample holds every row
	joined   []byte
	dropped  row // the first comment that looks like a row
}

type row struct {
	line  int
	text  []byte
	cells []string
}

const sampleRows = 2000

// newSheet studies a table whose rows start with the given number of names. The separator may be 0.
func newSheet(s *source, names int, separator byte) *sheet {
	t := &sheet{source: s, complete: s.err != nil}
	var lines [][]byte
	number, size := 0, 0
	for line := range bytes.Lines(s.sample()) {
		number++
		line = bytes.TrimSuffix(line, []byte("\n"))
		text := trim(line)
		switch {
		case len(bytes.Trim(text, ",;\t \"")) == 0:
		case len(t.rows) == 0 && len(text) == 5 && bytes.EqualFold(text[:4], []byte("sep=")): // Excel's hint
			separator, t.skip = text[4], number
		case isComment(text):
			if len(t.rows) == 0 && len(t.comments) == sampleRows {
				t.comments = t.comments[:sampleRows-1] // the last may be a header
			}
			if len(t.rows) == 0 {
				t.comments = append(t.comments, row{line: number, text: text})
			}
		default:
			t.rows, lines, size = append(t.rows, row{line: number, text: line}), append(lines, line), size+len(line)
		}
		if len(t.rows) == sampleRows || len(t.rows) > 20 && size > sampleSize/8 {
			t.complete = false
			break
		}
	}
	if t.separator = separator; separator == 0 {
		t.separator = chooseSeparator(lines, names)
	}
	if t.separator == '\t' {
		tight := count(dialect{separator: '\t', aligned: true}, lines)
		t.aligned = tight.regular == tight.split && tight.regular > count(t.dialect, lines).regular
	}
	widths := map[int]int{}
	for i := range t.rows {
		cells := t.strings(t.rows[i].text)
		t.rows[i].cells = cells
		if widths[len(cells)]++; len(cells) > 1 && (t.width < 2 || widths[len(cells)] >= widths[t.width]) || t.width == 0 {
			t.width = len(cells)
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return len(r.cells) == 0 })
	t.least = t.width
	return t
}

// take removes the sample's first row from the data.
func (t *sheet) take() row {
	first := t.rows[0]
	t.rows, t.skip = t.rows[1:], first.line
	return first
}

func (t *sheet) takeTitle() {
	title := t.take()
	if len(title.cells) > 1 && len(title.cells) <= t.width {
		t.warn(title.line, "skipped the title %s; if it is an edge, give --no-header", excerpt(string(trim(title.text))))
	} else {
		t.note(title.line, "skipped the title %s", excerpt(string(trim(title.text))))
	}
}

// share returns the fraction of rows that pass a test in column k, among those that have a cell there.
func share(rows []row, k int, test func(string) bool) float64 {
	passed, filled := 0, 0
	for _, r := range rows {
		if k < len(r.cells) && r.cells[k] != "" {
			if filled++; test(r.cells[k]) {
				passed++
			}
		}
	}
	return float64(passed) / float64(max(filled, 1))
}

func anything(string) bool { return true }

// notation finds out how the numbers in some columns are written. A number such as 1,234 that the
// others do not explain is an error, except between semicolons, which go with decimal commas.
func (t *sheet) notation(mark rune, wanted func(column int) bool) (notation, error) {
	switch mark {
	case '.':
		return groupedPoint, nil
	case ',':
		return groupedComma, nil
	}
	type example struct {
		line int
		text string
	}
	var point, comma, eitherComma, eitherPoint *example
	for _, r := range t.rows {
		for k, cell := range r.cells {
			if !wanted(k) || !strings.ContainsAny(cell, ".,") {
				continue
			}
			_, asPoint := parseNumber([]byte(cell), groupedPoint)
			_, asComma := parseNumber([]byte(cell), groupedComma)
			evidence := &eitherPoint
			switch {
			case !asPoint.ok() && !asComma.ok():
				continue
			case !asComma.ok():
				evidence = &point
			case !asPoint.ok():
				evidence = &comma
			case strings.Contains(cell, ","):
				evidence = &eitherComma
			}
			if *evidence == nil {
				*evidence = &example{r.line, cell}
			}
		}
	}
	switch {
	case point != nil && comma != nil:
		return plain, &Error{File: t.name, Line: comma.line, Text: comma.text, Remedy: "use one decimal mark throughout",
			Problem: fmt.Sprintf("a decimal comma, though line %d has the decimal point of %s", point.line, excerpt(point.text))}
	case comma != nil, point == nil && eitherComma != nil && eitherPoint == nil && t.separator == ';':
		if comma == nil {
			t.warn(eitherComma.line, "the comma in %s is read as a decimal mark; if it groups thousands, give --decimal .", eitherComma.text)
		} else if eitherPoint != nil {
			t.warn(eitherPoint.line, "the point in %s is read as grouping thousands, since the file has decimal commas", eitherPoint.text)
		}
		return groupedComma, nil
	case point != nil:
		return groupedPoint, nil
	case eitherComma != nil:
		return plain, &Error{File: t.name, Line: eitherComma.line, Text: eitherComma.text,
			Problem: "the comma may be a decimal mark or may group thousands", Remedy: "give the decimal mark as --decimal , or --decimal ."}
	case eitherPoint != nil && t.separator == ';':
		t.warn(eitherPoint.line, "the point in %s is read as a decimal mark; if it groups thousands, give --decimal ,", eitherPoint.text)
	}
	return plain, nil
}

// nextRow returns the cells of the next row of data, or nil at the end or after a failure.
func (t *sheet) nextRow() [][]byte {
	for {
		line, ok := t.next()
		if !ok {
			return nil
		}
		if t.line <= t.skip || len(line) == 0 {
			continue
		}
		if c := line[0]; (special[c] || c <= ' ') && isComment(trim(line)) && !t.isData(trim(line)) {
			continue
		}
		cells, closed := t.split(line)
		if !closed {
			if cells = t.continueRow(line); cells == nil {
				return nil
			}
		}
		if len(cells) > maxColumns {
			t.stop(t.fault(line, fmt.Sprintf("more than %d columns", maxColumns), "put each edge on a line of its own"))
			return nil
		}
		if len(cells) > 0 {
			return cells
		}
	}
}

// isData reports whether a line that starts like a comment is a row, such as "#go,#rust,5" under a
// CSV header. Elsewhere it is a comment, and the first that looks like a row is remembered.
func (t *sheet) isData(line []byte) bool {
	cells, closed := t.split(line)
	if closed && len(cells) != t.width || len(cells) == 0 || len(cells[0]) < 2 || blank[cells[0][1]] || cells[0][1] == cells[0][0] {
		return false
	}
	if t.hasNames && t.separator != ' ' {
		t.warn(t.line, "%s is read as a row, since it has every column; a comment needs a space after its mark", excerpt(string(line)))
		return true
	}
	if t.dropped.line == 0 {
		t.dropped = row{line: t.line, text: bytes.Clone(line)}
	}
	return false
}

// continueRow reads the rest of a row that has a line break inside quotation marks.
func (t *sheet) continueRow(line []byte) [][]byte {
	unclosed := t.fault(line, "a quotation mark is not closed", `close it, or write a mark inside quotes as ""`)
	t.joined = append(t.joined[:0], line...)
	for range maxCellLines {
		more, ok := t.next()
		if !ok || t.separator == ' ' || len(t.joined) > sampleSize {
			break
		}
		t.joined = append(append(t.joined, '\n'), more...)
		if bytes.IndexByte(more, '"') < 0 {
			continue
		}
		if cells, closed := t.split(t.joined); closed {
			if slices.ContainsFunc(cells, func(cell []byte) bool { return bytes.HasPrefix(cell, []byte(`"`)) }) {
				break // the mark that closed it opens a cell of a later row
			}
			return cells
		}
	}
	t.stop(unclosed)
	return nil
}

func (t *sheet) rowText(cells [][]byte) []byte { return bytes.Join(cells, []byte{t.separator}) }
