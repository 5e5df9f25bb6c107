package graphio

// An edge list, CSV or TSV file is read in three steps. The comments give a KONECT header. The first
// rows are tested against the rest, to tell a title and a header from data (header.go). Then the
// columns are assigned, by name or else by position, and the rows stream through.

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type edgeListReader struct {
	*reader
	*sheet
	header         []string
	meanings       []meaning // of the header's columns
	from, to, kind int       // columns; kind is Gephi's Type or an arrow, or -1
	queue          nameQueue
	numbers        []numberColumn
	vacant         []int // columns that were passed over because the sample has nothing in them
	dictionaries   bool  // the third column holds NetworkX's {'weight': 3}
	declared       int64 // edges, by a KONECT header, or -1
}

type numberColumn struct {
	index int
	field *field
}

func readEdgeList(r *reader) error {
	var separator byte
	if r.opts.Format == TSV {
		separator = '\t'
	}
	own := ownHeader.FindSubmatch(r.sample())
	if own != nil {
		separator = ' '
	}
	t := newSheet(r.source, 2, separator)
	if r.opts.Format == EdgeList && t.separator != ' ' && t.separator != '\t' && count(dialect{separator: ' '}, t.texts()).split == len(t.rows) {
		t = newSheet(r.source, 2, ' ')
	}
	if r.opts.Format == CSV && t.separator == ' ' {
		t = newSheet(r.source, 2, ',')
	}
	l := &edgeListReader{reader: r, sheet: t, kind: -1, declared: -1}
	r.sides = byColumn
	if own != nil {
		r.file.Stated, l.header = directionOf(own[1]), strings.Fields(string(own[2]))
	} else {
		if err := l.checkOtherFormats(); err != nil {
			return err
		}
		l.readKONECTHeader()
		if r.opts.Format == "" && r.file.Stated == Unstated {
			switch matrixLikeness(t, r.opts) {
			case surelyMatrix:
				r.file.Format = Matrix
				r.note(0, "the table is read as a matrix; if its rows are edges, give --format edgelist")
				return readMatrix(r)
			case maybeMatrix:
				r.warn(0, "each row is read as an edge; if the table is a matrix, give --format matrix")
			}
		}
		l.findHeader()
		l.findCounts()
	}
	switch {
	case t.separator == '\t' && l.header != nil:
		r.file.Format = TSV
	case t.separator != ' ' && t.separator != '\t':
		r.file.Format = CSV
	}
	if len(t.rows) > 0 {
		last := t.rows[len(t.rows)-1]
		perRow := max(4, int64(r.offsetOf(last.line)-r.offsetOf(t.rows[0].line-1))/int64(len(t.rows)))
		r.reserve(r.size/perRow+r.size/perRow/16, 4)
	}
	if err := l.assignColumns(); err != nil {
		return err
	}
	for cells := t.nextRow(); cells != nil; cells = t.nextRow() {
		if err := l.row(cells); err != nil {
			return err
		}
	}
	return l.end()
}

func (t *sheet) texts() [][]byte {
	var lines [][]byte
	for _, r := range t.rows {
		lines = append(lines, r.text)
	}
	return lines
}

// offsetOf returns the length of the sample's first lines.
func (s *source) offsetOf(lines int) int {
	size := 0
	for line := range bytes.Lines(s.sample()) {
		if lines--; lines < 0 {
			break
		}
		size += len(line)
	}
	return size
}

// ownHeader matches what writeEdgeList starts with, after which nothing has to be guessed.
var ownHeader = regexp.MustCompile(`^# graphkit edge list(?:, (directed|undirected))?\n# (source target[a-z ]*)\n`)

var konectHeader = regexp.MustCompile(`(?i)^%\s*(sym|asym|bip)(\s+[\w-]+)?[\s,;]*$`)

func (l *edgeListReader) readKONECTHeader() {
	for i, comment := range l.comments {
		match := konectHeader.FindSubmatch(comment.text)
		if match == nil {
			continue
		}
		l.file.Stated, l.sides = Undirected, oneSet
		switch strings.ToLower(string(match[1])) {
		case "asym":
			l.file.Stated = Directed
		case "bip":
			l.sides = alwaysColumn
		}
		if i+1 < len(l.comments) {
			if parts := splitWords(nil, l.comments[i+1].text[1:]); len(parts) == 3 {
				if m, ok := parseCount(parts[0]); ok {
					l.declared = m
				}
			}
		}
		return
	}
}

func directionOf(word []byte) Direction {
	switch {
	case bytes.EqualFold(word, []byte("directed")), string(word) == "->", string(word) == "→":
		return Directed
	case bytes.EqualFold(word, []byte("undirected")), bytes.EqualFold(word, []byte("mutual")), string(word) == "--", string(word) == "<->":
		return Undirected
	}
	return Unstated
}

func cellAt(cells [][]byte, k int) []byte {
	if k < len(cells) {
		return cells[k]
	}
	return nil
}

func (l *edgeListReader) row(cells [][]byte) error {
	r, t := l.reader, l.sheet
	from, to := cellAt(cells, l.from), cellAt(cells, l.to)
	if len(from) == 0 || len(to) == 0 {
		return l.loneName(cells)
	}
	if l.header != nil {
		if string(from) == l.headerAt(l.from) && string(to) == l.headerAt(l.to) && len(cells) == len(l.header) && len(cells) > 2 && !slices.ContainsFunc(cells, func(cell []byte) bool { return isNumeric(string(cell)) }) {
			r.note(r.line, "skipped a repeat of the header")
			return nil
		}
		if len(cells) > len(l.header) && len(l.header) > 2 && (t.separator == ',' || t.width <= len(l.header)) {
			return r.fault(t.rowText(cells), fmt.Sprintf("the row has %d cells, but the header has %d", len(cells), len(l.header)), "put quotation marks around a name or number that holds the separator, or name every column")
		}
		if t.separator != ' ' {
			from, to = unguarded(from), unguarded(to)
		}
	} else if len(cells) > t.width && len(cells) > 3 {
		r.warn(r.line, "%s has more cells than most rows, and the last are ignored; a row is one edge, and a name or number that holds the separator needs quotes", excerpt(string(t.rowText(cells))))
	}
	for _, k := range l.vacant {
		if len(cellAt(cells, k)) > 0 {
			return r.fault(t.rowText(cells), fmt.Sprintf("column %d is filled here but empty in the first rows", k+1), "name the columns in a header")
		}
	}
	l.queueEdge(from, to)
	for _, c := range l.numbers {
		r.put(c.field, cellAt(cells, c.index))
	}
	if l.kind >= 0 {
		switch word := cellAt(cells, l.kind); directionOf(word) {
		case Undirected:
			r.markTwoWay()
		case Unstated:
			if len(word) > 0 {
				return r.fault(word, "the edge's type is not like the others'", "write Directed or Undirected, or -> or --")
			}
		}
	}
	if l.dictionaries && len(cells) > 2 {
		return l.dictionary(cells[2])
	}
	return nil
}

// queueEdge adds an edge whose ends are filled in by numberEnds.
func (l *edgeListReader) queueEdge(from, to []byte) {
	const batch = 256
	if !l.admits(from, batch) || !l.admits(to, batch) {
		from, to = nil, nil // reading has been stopped
	}
	l.edge(0, 0)
	l.queue.add(from)
	if l.queue.add(to); len(l.queue.ends) == batch {
		l.numberEnds()
	}
}

func (l *edgeListReader) numberEnds() {
	ends, f := l.names.numberAll(&l.queue), l.file
	for e := len(f.Tail) - len(ends)/2; len(ends) > 0; e, ends = e+1, ends[2:] {
		f.Tail[e], f.Head[e] = ends[0], ends[1]
	}
}

func (l *edgeListReader) headerAt(k int) string {
	if k < len(l.header) {
		return l.header[k]
	}
	return ""
}

// loneName reads a row that lacks an end.
func (l *edgeListReader) loneName(cells [][]byte) error {
	r, name := l.reader, cellAt(cells, l.from)
	filled := 0
	for _, cell := range cells {
		filled += min(len(cell), 1)
	}
	if len(name) == 0 || filled > 1 {
		return r.fault(l.rowText(cells), "the row lacks one end of its edge", "name both ends, or remove the row")
	}
	if l.separator != ' ' && l.header != nil {
		name = unguarded(name)
	}
	if l.separator == ' ' && bytes.ContainsAny(name, ",;\u00a0") || l.separator != ' ' && bytes.ContainsAny(name, " \t,;") {
		r.warn(r.line, "%s is read as the name of an isolated vertex; if it is an edge, use the separator of the other rows", excerpt(string(name)))
	} else if _, isCount := parseCount(name); isCount && len(r.file.Tail) == 0 && l.width > 1 && l.header == nil {
		r.warn(r.line, "%s is read as the name of a vertex; if it is a count, put # before it", excerpt(string(name)))
	} else {
		r.note(r.line, "a lone name, such as %s, is read as a vertex", excerpt(string(name)))
	}
	l.numberEnds()
	r.vertex(name)
	return nil
}

var dictionaryEntry = regexp.MustCompile(`['"]([^'"]*)['"]\s*:\s*(?:np\.\w+\(([^)]*)\)|'([^']*)'|"([^"]*)"|([^,}]*))`)

// dictionary reads the attributes that NetworkX writes after an edge.
func (l *edgeListReader) dictionary(text []byte) error {
	if len(text) < 2 || text[0] != '{' || text[len(text)-1] != '}' {
		return l.reader.fault(text, "not a dictionary of attributes, as the other rows have", "write it as {'weight': 3}")
	}
	for _, match := range dictionaryEntry.FindAllSubmatch(text, -1) {
		l.putAll(len(l.file.Tail)-1, l.withAttribute(nil, string(match[1]), bytes.Join(match[2:], nil)))
	}
	return nil
}

func (l *edgeListReader) end() error {
	r, f := l.reader, l.file
	if err := r.failure(); err != nil {
		return err
	}
	if l.numberEnds(); r.names.len() == 0 && l.header == nil && f.Stated == Unstated {
		return &Error{File: r.name, Problem: "the file holds no vertex or edge", Remedy: "give one edge on each line, as: u v weight"}
	}
	if l.kind >= 0 {
		r.stateDirection(Unstated)
	}
	if m := len(f.Tail); l.header == nil && l.declared < 0 && m > 3 && string(r.names.name(f.Head[0])) == strconv.Itoa(m-1) {
		if n, ok := parseCount(r.names.name(f.Tail[0])); ok && n >= int64(r.names.len()-2) && n <= 2*int64(r.names.len()) && l.width == 2 {
			r.warn(f.Line(0), "%s is read as an edge; if it counts the vertices and edges, put # before it", excerpt(fmt.Sprint(n, m-1)))
		}
	}
	if l.declared >= 0 {
		r.checkEdgeCount(l.declared, len(f.Tail), 0)
	}
	if l.dropped.line > 0 {
		for v := range int32(r.names.len()) {
			if name := r.names.name(v); name[0] == l.dropped.text[0] {
				r.warn(l.dropped.line, "%s is read as a comment, though the vertex %s starts the same way; if it is an edge, quote its first name", excerpt(string(l.dropped.text)), excerpt(string(name)))
				break
			}
		}
	}
	return nil
}
