package graphio

import (
	"bytes"
	"regexp"
	"slices"
)

// The openings of the formats. Each may follow blank lines and the comments of its own syntax.
var (
	opensTable        = regexp.MustCompile(`(?i)^"?(source|from)"?[\t ,;]+"?(target|to)\b`)
	opensMatrixMarket = regexp.MustCompile(`(?im)^[\s"]*(%%MatrixMarket|%+\s*MatrixMarket[\s,;]+(matrix|vector))\b`)
	opensPajek        = regexp.MustCompile(`(?im)^[\s"]*\*(vertices[\s,;]+\d|network\b|(arcs|edges)(list)?\s*$)`)
	opensXML          = regexp.MustCompile(`(?i)^\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|svg)[\s>])`)
	opensJSON         = regexp.MustCompile(`^\s*(\{\s*("([^"\\]|\\.)*"\s*:|\}\s*$)|\[\s*([\[{]|\]\s*$))`)
	opensDOT          = regexp.MustCompile(`(?is)^` + dotGap + `*(strict` + dotGap + `+)?(di)?graph\b` + dotGap + `*("([^"\\]|\\.)*"|<[^{]*>|[^\s{"]+)?` + dotGap + `*\{`)
	opensGML          = regexp.MustCompile(`(?i)^(\s|#[^\n]*\n|\w+[ \t]+("[^"]*"|[\d.]+)\s)*graph\s*\[(\s|\w+\s|\w+\[|\])`)
)

const dotGap = `(?:\s|//[^\n]*\n|#[^\n]*\n|/\*.*?\*/)`

// detect finds a file's format from the start of its text, and failing that from its extension.
func (r *reader) detect() Format {
	text, hint := r.sample(), FormatOf(r.name)
	opening := firstLines(text, 5, isComment)
	start := text[:min(len(text), sampleSize/4)]
	switch {
	case ownHeader.Match(text), opensTable.Match(text):
		return EdgeList
	case opensMatrixMarket.Match(firstLines(text, 5, func([]byte) bool { return false })):
		return MatrixMarket
	case opensXML.Match(start):
		return GraphML
	case opensJSON.Match(start):
		return JSON
	case opensDOT.Match(start):
		return DOT
	case opensGML.Match(start):
		return GML
	case opensPajek.Match(opening):
		return Pajek
	case isDIMACS(text, hint == DIMACS):
		return DIMACS
	case r.isMETIS(hint == METIS):
		return METIS
	case hint == MatrixMarket && startsWithSize(opening):
		return MatrixMarket
	}
	// Damage near the start hides a format, and must not leave its syntax to be read as edges.
	head := text[:min(len(text), 4096)]
	switch {
	case (hint == JSON || bytes.Contains(head, []byte(`"nodes"`)) || bytes.Contains(head, []byte(`'nodes'`))) && bytes.ContainsAny(head, "{["):
		return JSON
	case hint == GraphML && bytes.Contains(head, []byte("<")), bytes.Contains(head, []byte("<graphml")):
		return GraphML
	case hint == GML && bytes.Contains(head, []byte("[")), gmlInside.Match(head):
		return GML
	case hint == DOT && dotHinted.Match(head), dotInside.Match(opening):
		return DOT
	}
	return EdgeList
}

var (
	gmlInside = regexp.MustCompile(`(?m)^\s*(node|edge)\s*\[\s*(id|source|label)\s`)
	dotHinted = regexp.MustCompile(`\{|--|->`)
	dotInside = regexp.MustCompile(`(?m)^\s*(strict\s+)?(di)?graph\b[^{\n]*\{\s*$`)
)

// firstLines returns the first n lines that are neither blank nor skipped, each cut to a modest length.
func firstLines(text []byte, n int, skip func([]byte) bool) []byte {
	var out []byte
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(line); len(line) > 0 && !skip(line) {
			out = append(append(out, line[:min(len(line), 1000)]...), '\n')
			if n--; n == 0 {
				break
			}
		}
	}
	return out
}

func allCounts(parts [][]byte) bool {
	return !slices.ContainsFunc(parts, func(part []byte) bool { _, ok := parseCount(part); return !ok })
}

// startsWithSize reports whether a matrix without a banner starts with "ROWS COLUMNS ENTRIES".
func startsWithSize(opening []byte) bool {
	var size [][]byte
	for line := range bytes.Lines(opening) {
		parts := splitWords(nil, line)
		if len(parts) < 2 || !allCounts(parts[:2]) || size == nil && (len(parts) != 3 || !allCounts(parts)) {
			return false
		}
		if size == nil {
			size = parts
		}
		for k := range 2 {
			index, _ := parseCount(parts[k])
			if limit, _ := parseCount(size[k]); index > limit {
				return false
			}
		}
	}
	return size != nil
}

// isDIMACS looks for a problem line, and for lines of arcs or vertices, which an edge list with the
// vertices a, c and p does not have.
func isDIMACS(text []byte, hinted bool) bool {
	var problem [][]byte
	typical, arcs, others := 0, 0, 0
	skip := func(line []byte) bool { return line[0]|0x20 == 'c' || isComment(line) }
	for line := range bytes.Lines(firstLines(text, 50, skip)) {
		parts := sheetWords(nil, line)
		if len(parts) == 0 {
			continue
		}
		letter := parts[0][0] | 0x20
		switch single := len(parts[0]) == 1; {
		case single && letter == 'p' && problem == nil && len(parts) > 1:
			problem = parts
		case single && (letter == 'a' || letter == 'e') && len(parts) > 2 && allCounts(parts[1:3]):
			if typical++; letter == 'a' && len(parts) > 3 {
				arcs++
			}
		case single && letter == 'n' && len(parts) > 1 && allCounts(parts[1:2]):
			typical++
		default:
			others++
		}
	}
	if problem == nil {
		return hinted && typical > others || arcs > 2 && others == 0
	}
	if isProblemLine(problem) {
		return typical > others || typical > 0 && others <= 3 || problemKind(problem[1]) >= 0 && (hinted || others <= 3)
	}
	return problemKind(problem[1]) >= 0 && typical > others
}
