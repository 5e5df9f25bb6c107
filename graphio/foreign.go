package graphio

// Almost any text splits into rows of two words, so what is not an edge list has to be found out.

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// otherFormats are graph formats that are not read, known by their extension or by how they open.
var otherFormats = []struct{ name, extension, opening string }{
	{"LEDA", "gw", "leda.graph"},
	{"LEMON's LGF", "lgf", "@nodes"},
	{"GUESS's GDF", "gdf", "nodedef>"},
	{"SteinLib", "stp", "33d32945"},
	{"UCINET's DL", "dl", "dl n="},
	{"TSPLIB", "tsp", ""},
	{"Trivial Graph Format", "tgf", ""},
	{"graph6", "g6", ">>graph6<<"},
}

// checkOtherFormats is for a file that has none of the formats with a syntax of their own.
func (l *edgeListReader) checkOtherFormats() error {
	if l.opts.Format != "" || len(l.rows) == 0 {
		return nil
	}
	extension := extensionOf(l.reader.name)
	first := l.rows[0]
	for _, other := range otherFormats {
		if extension == other.extension || other.opening != "" && bytes.HasPrefix(bytes.ToLower(trim(first.text)), []byte(other.opening)) {
			return l.refuse("the format seems to be "+other.name+", which is not read", "export the graph as CSV or GraphML")
		}
	}
	return nil
}

func (l *edgeListReader) refuse(problem, remedy string) error {
	return &Error{File: l.reader.name, Line: l.rows[0].line, Text: string(l.rows[0].text), Problem: problem,
		Remedy: remedy + ", or give --format edgelist if it is one"}
}

// checkSyntax finds ways of listing edges that would be misread as: u v weight.
func (l *edgeListReader) checkSyntax() error {
	const remedy = "write one edge on each line, as: u v weight"
	if l.header != nil || len(l.rows) == 0 || l.opts.Format != "" || l.file.Stated != Unstated {
		return nil
	}
	switch {
	case l.separator == ' ' && l.listsNeighbours():
		return l.refuse("this is a list of neighbours, not of edges", remedy)
	case l.joinsEnds():
		return l.refuse("the first word of each row holds both ends of an edge", remedy)
	case l.width > 2 && share(l.rows, 1, func(cell string) bool { return strings.HasSuffix(cell, ":") }) == 1:
		return l.refuse("a colon follows the second name of each row", remedy)
	}
	widths := map[int]bool{}
	for _, r := range l.rows {
		widths[max(2, len(r.cells))] = true
	}
	if len(widths) > 2 && !l.hasDictionaries() {
		l.reader.warn(0, "the rows differ in length, and each is read as one edge; a list of neighbours or a triangle of distances must be rewritten as: u v weight")
	}
	return nil
}

var joinedEnds = regexp.MustCompile(`^([^-<>→]+?)\s*(<?--?>?|→)\s*([^-<>→]+)$`)

// joinsEnds reports whether the rows are like "a->b 3" or "a-b 3". A hyphen may be part of a name,
// and counts only if what follows it in one row comes before it in another.
func (l *edgeListReader) joinsEnds() bool {
	if l.width > 2 || share(l.rows, 1, isNumeric) != share(l.rows, 1, anything) {
		return false
	}
	tails, heads, arrows := map[string]bool{}, []string{}, false
	for _, r := range l.rows {
		match := joinedEnds.FindStringSubmatch(r.cells[0])
		if match == nil {
			return false
		}
		tails[match[1]], heads, arrows = true, append(heads, match[3]), arrows || match[2] != "-"
	}
	return arrows || slices.ContainsFunc(heads, func(head string) bool { return tails[head] })
}

// listsNeighbours reports whether the file has lines "u: v w", or is in the LGL format, where a
// line "# u" is followed by a line for each neighbour.
func (l *edgeListReader) listsNeighbours() bool {
	if share(l.rows, 0, func(cell string) bool { return strings.HasSuffix(cell, ":") }) == 1 {
		return true
	}
	if l.width > 2 || len(l.comments) == 0 || share(l.rows, 1, isNumeric) != share(l.rows, 1, anything) {
		return false
	}
	headings, lines := map[string]bool{}, 0
	for line := range bytes.Lines(l.sheet.sample()[:l.sheet.offsetOf(sampleRows)]) {
		if parts := splitWords(nil, line); len(parts) == 2 && string(parts[0]) == "#" {
			headings[string(parts[1])] = true
			lines++
		} else if len(parts) > 0 && isComment(parts[0]) {
			return false
		}
	}
	return lines > 1 && slices.ContainsFunc(l.rows, func(r row) bool { return headings[r.cells[0]] })
}
