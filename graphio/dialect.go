package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A dialect is the way a table's lines divide into cells.
type dialect struct {
	separator byte // ' ' stands for any run of blanks
	aligned   bool // empty cells only line the others up
	least     int  // a line with fewer cells than this is cut at no-break spaces too
	cells     [][]byte
	unquoted  []byte
}

// isComment reports whether text starts a comment, or is the fence of a block copied from Markdown.
func isComment(text []byte) bool {
	return len(text) > 0 && (text[0] == '#' || text[0] == '%' || text[0] == '/' && len(text) > 1 && text[1] == '/' ||
		text[0] == '`' && bytes.HasPrefix(text, []byte("```")))
}

// trim takes blanks off both ends of a cell, no-break and zero-width spaces included.
func trim(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0]-'!' <= '~'-'!' && cell[n-1]-'!' <= '~'-'!' {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
}

var noBreakSpace = []byte("\u00a0")

// special marks the bytes that keep a line from being cut at blanks with no more ado.
var special = [256]bool{'"': true, '\'': true, '#': true, '%': true, '/': true, '`': true, '{': true, 0xc2: true, 0xe2: true, 0xe3: true}

// split returns the cells of a line, without empty ones at its end. They are valid until the next
// call. It reports false if the line ends inside quotation marks.
func (d *dialect) split(line []byte) ([][]byte, bool) {
	cells, closed := d.cells[:0], true
	d.unquoted = d.unquoted[:0]
	if d.separator == ' ' {
		cells, closed = d.splitAtBlanks(cells, line)
		if len(cells) < max(2, d.least) && bytes.Contains(line, noBreakSpace) {
			if more, ok := d.splitAtBlanks(nil, bytes.ReplaceAll(line, noBreakSpace, []byte{' '})); len(more) > len(cells) {
				cells, closed = more, ok
			}
		}
	} else {
		for more := true; more && closed && len(cells) <= maxColumns; {
			var cell []byte
			cell, line, more, closed = d.cut(line)
			if len(cell) > 0 || !d.aligned {
				cells = append(cells, cell)
			}
		}
		for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
			cells = cells[:len(cells)-1]
		}
	}
	d.cells = cells
	return cells, closed
}

// cut takes the first cell off a line with a separator.
func (d *dialect) cut(line []byte) (cell, rest []byte, more, closed bool) {
	end := 0
	for end < len(line) && line[end] != d.separator {
		end++
	}
	cell = trim(line[:end])
	if len(cell) > 0 && cell[0] == '"' {
		inner, after, ok := d.unquote(line[bytes.IndexByte(line, '"'):])
		if !ok {
			return cell, nil, false, false
		}
		if tail, rest, more := bytes.Cut(after, []byte{d.separator}); len(trim(tail)) == 0 {
			return inner, rest, more, true
		}
	}
	if end == len(line) {
		return cell, nil, false, true
	}
	return cell, line[end+1:], true, true
}

// unquote reads the quoted text at the start of a line, in which a doubled mark stands for one.
// Where that leaves the cell unfinished, a backslash before a mark escapes it, as R writes it.
func (d *dialect) unquote(line []byte) (inner, rest []byte, closed bool) {
	inner, rest, closed = d.unescape(line, line[0])
	if closed && len(rest) > 0 && rest[0] != d.separator && !blank[rest[0]] && bytes.HasSuffix(inner, []byte{'\\'}) {
		return d.unescape(line, '\\')
	}
	return inner, rest, closed
}

func (d *dialect) unescape(line []byte, escape byte) (inner, rest []byte, closed bool) {
	mark, start := line[0], len(d.unquoted)
	for i := 1; i < len(line); i++ {
		if line[i] == escape && i+1 < len(line) && line[i+1] == mark {
			i++
		} else if line[i] == mark {
			return d.unquoted[start:], line[i+1:], true
		}
		d.unquoted = append(d.unquoted, line[i])
	}
	return nil, nil, false
}

func (d *dialect) splitAtBlanks(cells [][]byte, line []byte) ([][]byte, bool) {
	for i := 0; i < len(line) && len(cells) <= maxColumns; i++ {
		if blank[line[i]] {
			continue
		}
		start := i
		if special[line[i]] {
			rest := line[i:]
			switch {
			case isComment(rest) && (len(cells) >= 2 || len(cells) == 1 && (len(rest) == 1 || blank[rest[1]])):
				return cells, true
			case rest[0] == '{' && len(cells) == 2: // NetworkX's dictionary of attributes
				return append(cells, trim(rest)), true
			case rest[0] == '"' || rest[0] == '\'':
				inner, after, closed := d.unquote(rest)
				if !closed && rest[0] == '"' {
					return append(cells, rest), false
				}
				if closed && (len(after) == 0 || blank[after[0]]) {
					cells, i = append(cells, inner), len(line)-len(after)
					continue
				}
			}
		}
		for i < len(line) && !blank[line[i]] {
			i++
		}
		if cell := trim(line[start:i]); len(cell) > 0 {
			cells = append(cells, cell)
		}
	}
	return cells, true
}

// strings returns a copy of a line's cells.
func (d *dialect) strings(line []byte) []string {
	cells, _ := d.split(line)
	out := make([]string, len(cells))
	for i, cell := range cells {
		out[i] = string(cell)
	}
	return out
}

// A tally says how well a separator fits some lines.
type tally struct {
	split   int // lines with two cells or more
	regular int // lines with the commonest such number of cells
	sound   int // lines with two cells, or a number in the third
	numeric int // lines with two cells or more, all of them numbers
}

func count(d dialect, lines [][]byte) tally {
	var t tally
	widths := map[int]int{}
	for _, line := range lines {
		cells := d.strings(line)
		if _, closed := d.split(line); len(cells) < 2 || !closed || d.separator != ' ' && !separates(line, d.separator) {
			continue
		}
		t.split++
		widths[len(cells)]++
		t.regular = max(t.regular, widths[len(cells)])
		if len(cells) == 2 || isNumeric(cells[2]) || strings.HasPrefix(cells[2], "{") {
			t.sound++
		}
		if !slices.ContainsFunc(cells, func(cell string) bool { return !isNumeric(cell) }) {
			t.numeric++
		}
	}
	return t
}

// separates reports whether a line has a separator outside any pair of quotation marks.
func separates(line []byte, separator byte) bool {
	quoted, paired := false, bytes.Count(line, []byte{'"'})%2 == 0
	for _, c := range line {
		if c == separator && !quoted {
			return true
		}
		quoted = quoted != (c == '"' && paired)
	}
	return false
}

// numberTail matches a line whose first comma is in a number or a dictionary after some names.
var numberTail = [...]*regexp.Regexp{
	1: regexp.MustCompile(`^\s*("[^"]*"|[^\s,]+)(\s+[^\s,]+)*\s+[-+]?[\d.]*\d,\d[\d.,eE+-]*(\s+[\d.,eE+-]+)*\s*$`),
	2: regexp.MustCompile(`^\s*(("[^"]*"|[^\s,]+)\s+){2,}([-+]?[\d.]*\d,\d[\d.,eE+-]*(\s+[\d.,eE+-]+)*\s*$|\{|#)`),
}

// chooseSeparator finds the separator of some lines that are neither blank nor comments, and that
// start with the given number of names.
func chooseSeparator(lines [][]byte, names int) byte {
	if whole := withoutBrokenRows(lines); len(whole) > 0 {
		lines = whole
	}
	if len(lines) > 400 {
		spread := slices.Clone(lines[:200])
		for i := range 200 {
			spread = append(spread, lines[200+i*(len(lines)-200)/200])
		}
		lines = spread
	}
	blanks := count(dialect{separator: ' '}, lines)
	best, most := byte(' '), 0
	for _, separator := range []byte("\t;,|") {
		if !slices.ContainsFunc(lines, func(line []byte) bool { return bytes.IndexByte(line, separator) >= 0 }) {
			continue
		}
		t := count(dialect{separator: separator}, lines)
		// Lines that the separator leaves whole are titles, lone names or a sign that it is none.
		whole, inNumbers, d := 0, 0, dialect{separator: separator}
		for _, line := range lines {
			if !separates(line, separator) && len(splitWords(nil, line)) > 1 {
				whole++
			} else if separator == ',' && numberTail[names].Match(line) {
				inNumbers++
			}
		}
		switch {
		case whole <= t.split && separator != '\t' && isKnownHeader(d.strings(lines[0])),
			whole == 0 && isKnownHeader(d.strings(lines[0])) && (t.regular >= blanks.regular || evenlyTabbed(lines)):
			return separator
		case t.split <= most || whole > t.split:
		case whole > 0 && blanks.regular > t.regular && blanks.sound == blanks.split && blanks.regular >= t.regular+whole:
		case separator == '\t' && blanks.regular >= t.regular && blanks.numeric > t.numeric && blanks.regular == blanks.split:
		case separator == '\t' && blanks.regular > t.regular && blanks.sound >= t.sound:
		case separator == ',' && inNumbers >= t.split:
		case separator != '\t' && names == 2 && t.sound == 0 && blanks.sound == len(lines) && !endsWords(lines, separator):
		default:
			best, most = separator, t.split
		}
	}
	return best
}

// withoutBrokenRows leaves out the lines of rows that have a line break inside quotation marks.
func withoutBrokenRows(lines [][]byte) [][]byte {
	inside := false
	return slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool {
		odd := bytes.Count(line, []byte{'"'})%2 == 1
		inside = inside != odd
		return inside || odd
	})
}

func evenlyTabbed(lines [][]byte) bool {
	tabs := func(line []byte) int { return bytes.Count(line, []byte{'\t'}) }
	return !slices.ContainsFunc(lines, func(line []byte) bool { return tabs(line) != tabs(lines[0]) })
}

// endsWords reports whether the separator is next to a blank on the last line, as in "a, b".
func endsWords(lines [][]byte, separator byte) bool {
	return bytes.Contains(lines[len(lines)-1], []byte{separator, ' '})
}
