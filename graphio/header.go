package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// endNames lists the usual names of an edge's two columns, the surest first.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"fromnodeid", "tonodeid"}, {"sourceid", "targetid"}, {"fromid", "toid"},
	{"sourcenode", "targetnode"}, {"fromnode", "tonode"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"origin", "dest"},
	{"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}, {"id1", "id2"}, {"startid", "endid"}, {"startnode", "endnode"},
	// From here on, they could as well be two vertices.
	{"tail", "head"}, {"left", "right"}, {"worker", "job"}, {"worker", "task"}, {"parent", "child"}, {"sender", "receiver"},
	{"sender", "recipient"}, {"start", "end"}, {"source", "sink"}, {"row", "column"}, {"row", "col"}, {"u", "v"},
}

const sureEndNames = 21

// notWeights matches the names of numeric columns that are not taken as the weight by position.
var notWeights = regexp.MustCompile(`^(id|edgeid|key|index|label|name|type|kind|year|date|datetime|ts|timeset)$|timestamp`)

// endColumns returns the columns that a header names as the ends, or -1.
func endColumns(header []string) (from, to int) {
	names := plainNames(header)
	if from, to, _ = namedEnds(names); from >= 0 {
		return from, to
	}
	if from, to = pairedEnds(names); from >= 0 {
		return from, to
	}
	if len(names) > 2 && (names[0] == "id" || edgeNumbers.MatchString(names[0])) {
		if from, to, _ = namedEnds(names[1:]); from >= 0 {
			return from + 1, to + 1
		}
	}
	return slices.IndexFunc(names, func(name string) bool { return name == "source" || name == "from" }),
		slices.IndexFunc(names, func(name string) bool { return name == "target" || name == "to" })
}

// edgeNumbers matches the names of a first column that numbers the edges.
var edgeNumbers = regexp.MustCompile(`^(edge|link|arc)(id|no|nr|number|index)$`)

// notEnds matches what is left of names such as valid_from and source_port.
var notEnds = regexp.MustCompile(`time|date|year|day|valid|type|label|^(port|lat|lon|lng|x|y)$`)

// pairedEnds returns two columns that are named alike but for their end, as from_city and to_city are.
func pairedEnds(names []string) (from, to int) {
	for _, pair := range [][2]string{{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"origin", "destination"}, {"origin", "dest"}, {"source", "destination"}} {
		for from, name := range names[:min(len(names), maxTableColumns)] {
			before, after, found := strings.Cut(name, pair[0])
			if found && (before == "" || after == "") && !notEnds.MatchString(before+after) {
				if to = slices.Index(names, before+pair[1]+after); to >= 0 {
					return from, to
				}
			}
		}
	}
	return -1, -1
}

func plainNames(cells []string) []string {
	names := make([]string, len(cells))
	for k, cell := range cells {
		names[k] = plainName(cell)
	}
	return names
}

func namedEnds(names []string) (from, to int, sure bool) {
	for i, pair := range endNames {
		from, to = slices.Index(names, pair[0]), slices.Index(names, pair[1])
		if from >= 0 && to >= 0 && (i < sureEndNames || from+to == 1 || pair[0] == "u" || pair[0] == "tail") {
			return from, to, i < sureEndNames
		}
	}
	return -1, -1, false
}

// isKnownHeader reports whether a row names both ends beyond doubt.
func isKnownHeader(cells []string) bool {
	_, _, sure := namedEnds(plainNames(cells))
	return sure && !slices.ContainsFunc(cells[:min(3, len(cells))], isNumeric)
}

// findHeader takes a title and a header off the sample.
func (l *edgeListReader) findHeader() {
	t := l.sheet
	const mostTitles = 10
	if l.opts.Header == NoHeader || len(t.rows) == 0 {
		return
	}
	if first := t.rows[0]; l.opts.Header == DetectHeader && (len(first.cells) < 3 || !isUnlike(first, t.rows[1:])) && l.commentedHeader() {
		return
	}
	// Whatever comes before a known header, and is not shaped like it, is a title.
	if at := slices.IndexFunc(t.rows[:min(mostTitles, len(t.rows))], func(r row) bool { return isKnownHeader(r.cells) }); at >= 0 &&
		!slices.ContainsFunc(t.rows[:at], func(r row) bool { return len(r.cells) == len(t.rows[at].cells) && recurs(r, t.rows[at+1:]) }) {
		for range at {
			t.takeTitle()
		}
		l.takeHeader()
		return
	}
	for i := 0; i < mostTitles && len(t.rows) > 1 && l.isTitle(t.rows[0], t.rows[1:]); i++ {
		t.takeTitle()
	}
	first, rest := t.rows[0], t.rows[1:]
	switch {
	case l.opts.Header == HasHeader:
		l.takeHeader()
	case isUnlike(first, rest):
		l.takeHeader()
		t.note(first.line, "%s is read as a header; if it is an edge, give --no-header", excerpt(string(trim(first.text))))
	case len(rest) > 2 && len(first.cells) >= 2 && t.separator != ' ' && !slices.ContainsFunc(first.cells, isNumeric) && !recurs(first, rest):
		t.warn(first.line, "%s is read as an edge; if it names the columns, give --header", excerpt(string(trim(first.text))))
	case l.opts.Header == DetectHeader && standsApart(first, rest):
		t.warn(first.line, "%s is read as an edge, though it touches no other; if it is a title or names the columns, put # before it",
			excerpt(string(trim(first.text))))
	}
}

// standsApart reports whether the first row is two words that no other row has, while each of the
// next rows shares an end with another.
func standsApart(first row, rest []row) bool {
	const compared = 20
	if len(rest) < 2 || len(first.cells) < 2 || slices.ContainsFunc(first.cells[:2], isNumeric) || recurs(first, rest) {
		return false
	}
	for i, r := range rest[:min(compared, len(rest))] {
		if !recurs(r, rest[:i]) && !recurs(r, rest[i+1:]) {
			return false
		}
	}
	return true
}

func (l *edgeListReader) takeHeader() {
	t := l.sheet
	l.header, t.hasNames = t.take().cells, true
	// R's write.table leaves the row names without a heading.
	if t.width == len(l.header)+1 && len(t.rows) > 0 {
		for i, r := range t.rows {
			if n, ok := parseCount(r.cells[0]); !ok || n != int64(i+1) || len(r.cells) != t.width || !bytes.HasPrefix(r.text, []byte(`"`)) {
				return
			}
		}
		l.header = append([]string{""}, l.header...)
	}
}

// findCounts takes a first row "VERTICES EDGES" off a list of weighted edges between numbers.
func (l *edgeListReader) findCounts() {
	if l.header != nil || l.opts.Header == NoHeader || len(l.rows) < 3 || len(l.rows[0].cells) != 2 {
		return
	}
	first, rest := l.rows[0], l.rows[1:]
	n, _ := parseCount(first.cells[0])
	m, _ := parseCount(first.cells[1])
	within := func(cell string) bool { v, ok := parseCount(cell); return ok && v <= n }
	if (m == int64(len(rest)) || m > int64(len(rest)) && !l.complete) && share(rest, 0, within) == 1 && share(rest, 1, within) == 1 &&
		!slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) < 3 }) {
		l.take()
		l.declared = m
		l.reader.note(first.line, "%d and %d are read as the counts of vertices and edges; if they are an edge, give --no-header", n, m)
	}
}

// commentedHeader takes the columns' names from a comment such as "# source target capacity cost".
func (l *edgeListReader) commentedHeader() bool {
	cells := l.namesInComment()
	if cells == nil || slices.Equal(plainNames(cells), plainNames(l.rows[0].cells)) {
		return false
	}
	l.header, l.skip = cells, max(l.skip, l.comments[len(l.comments)-1].line)
	return true
}

// namesInComment returns the cells of the last opening comment if they name the columns, or else nil.
func (t *sheet) namesInComment() []string {
	if len(t.comments) == 0 {
		return nil
	}
	cells := t.strings(bytes.TrimLeft(t.comments[len(t.comments)-1].text, "#%/ "))
	// Prose such as "# to from" is no reason to turn edges round.
	if from, to, _ := namedEnds(plainNames(cells)); len(cells) != t.width || from != 0 || to != 1 {
		return nil
	}
	return cells
}

// recurs reports whether one of a row's first two cells is an end in another row.
func recurs(r row, others []row) bool {
	ends := r.cells[:min(2, len(r.cells))]
	return slices.ContainsFunc(others, func(other row) bool {
		return slices.ContainsFunc(other.cells[:min(2, len(other.cells))], func(cell string) bool { return cell != "" && slices.Contains(ends, cell) })
	})
}

// standsOut reports whether a row has text in a column that otherwise holds numbers.
func standsOut(r row, k int, rest []row) bool {
	return k < len(r.cells) && r.cells[k] != "" && !isNumeric(r.cells[k]) && share(rest, k, isNumeric) >= 0.9
}

var missingValue = regexp.MustCompile(`(?i)^(na|n/a|#n/a|null|none|nil|-+|\?+|#[a-z/0]+[!?]|\W*\d.*)$`)

// isUnlike reports whether a first row is a header, going by how it differs from the rest.
func isUnlike(first row, rest []row) bool {
	cells := first.cells
	if len(cells) < 2 {
		return false
	}
	if len(cells) > 2 && isNumeric(cells[2]) || isNumeric(cells[0]) || isNumeric(cells[1]) {
		// pandas numbers the columns of a frame that has no names.
		return len(cells) > 2 && slices.Equal(cells[:3], []string{"", "0", "1"})
	}
	for _, cell := range cells[2:] {
		if meanings[plainName(cell)] != unknown {
			return true
		}
	}
	if recurs(first, rest) {
		return false
	}
	if from, _, _ := namedEnds(plainNames(cells)); from >= 0 && len(rest) > 0 {
		return true
	}
	for k := 2; k < len(cells); k++ {
		if standsOut(first, k, rest) && !missingValue.MatchString(cells[k]) {
			return true
		}
	}
	return standsOut(first, 0, rest) && standsOut(first, 1, rest) && (len(cells) == 2 || !missingValue.MatchString(cells[2]))
}

// isTitle reports whether a first row is neither data nor a header.
func (l *edgeListReader) isTitle(first row, rest []row) bool {
	cells := first.cells
	if len(cells) == 1 {
		// A lone name is an isolated vertex, unless it is nothing like the other names.
		if recurs(first, rest) || l.width < 2 || isNumeric(cells[0]) {
			return false
		}
		spaced := func(cell string) bool { return strings.Contains(cell, " ") }
		linked := func(cell string) bool { return strings.Contains(cell, "://") }
		if len(rest) > 1 && isUnlike(rest[0], rest[1:]) {
			return true
		}
		return share(rest, 0, isNumeric) >= 0.9 && share(rest, 1, isNumeric) >= 0.9 || linked(cells[0]) && share(rest, 0, linked) < 0.5 ||
			spaced(cells[0]) && share(rest, 0, spaced)+share(rest, 1, spaced) == 0
	}
	if isNumeric(cells[0]) || recurs(first, rest) {
		return false
	}
	if len(cells) == l.width {
		if len(rest) < 2 {
			return false
		}
		overHeader := len(rest[0].cells) == l.width && isUnlike(rest[0], rest[1:]) && standsOut(rest[0], l.width-1, rest[1:])
		return overHeader || len(cells) > 2 && isNumeric(cells[2]) && standsOut(first, 0, rest) && standsOut(first, 1, rest) && share(rest, 0, isNumeric)+share(rest, 1, isNumeric) == 2
	}
	if from, _, _ := namedEnds(plainNames(cells)); from >= 0 && from <= 1 && len(cells) <= l.width+1 {
		return false
	}
	if len(cells) > l.width && l.separator != ' ' && cells[0] != "" && isUnlike(first, rest) && len(rest[0].cells) <= l.width && !isUnlike(rest[0], rest[1:]) {
		return false // a header whose last columns are mostly empty
	}
	switch {
	case standsOut(first, 0, rest):
		return true
	case len(cells) == 2: // an edge without a weight, unless all the others have one
		return len(rest) > 1 && !slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) == 2 })
	}
	return !slices.Contains(cells[:3], "") && !isNumeric(cells[2]) && !missingValue.MatchString(cells[2])
}
