package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A dimacsProblem gives the shape of the lines in one kind of DIMACS file.
type dimacsProblem struct {
	kind    string
	numbers []string // that an arc line has after its ends
	example string
}

var dimacsProblems = []dimacsProblem{
	{"sp", []string{"weight"}, "a TAIL HEAD WEIGHT"},
	{"min", []string{"lower", "capacity", "cost"}, "a TAIL HEAD LOWER CAPACITY COST"},
	{"max", []string{"capacity"}, "a TAIL HEAD CAPACITY"},
	{"asn", []string{"cost"}, "a LEFT RIGHT COST"},
	{"edge", []string{"weight"}, "e U V"},
}

type dimacsReader struct {
	*reader
	dimacsProblem
	vertices, arcs int64 // as declared
	problemLine    int
	highest        int64 // vertex named so far
	columns        []*field
	left           []int32 // of an assignment problem
}

func readDIMACS(r *reader) error {
	d := &dimacsReader{reader: r}
	var parts [][]byte
	for line, ok := r.next(); ok; line, ok = r.next() {
		if parts = sheetWords(parts[:0], line); len(parts) == 0 {
			continue
		}
		kind := parts[0][0] | 0x20
		var err error
		switch {
		case kind == 'c' || isComment(parts[0]):
		case kind == 'p' && len(parts[0]) == 1:
			err = d.problem(line, parts)
		case d.problemLine == 0 && (len(parts[0]) > 1 || len(parts) < 2 || !isDigit(parts[1][0])):
			r.note(r.line, "skipped the title %s", excerpt(string(line)))
		case d.problemLine == 0:
			err = r.fault(line, "the line comes before the problem line", "start the file with a line such as: p min VERTICES ARCS, or give another --format")
		case len(parts[0]) == 1 && (kind == 'a' || kind == 'e'):
			err = d.arc(line, parts)
		case len(parts[0]) == 1 && kind == 'n':
			err = d.node(line, parts)
		case len(parts[0]) == 1 && strings.IndexByte("dvxt", kind) >= 0:
			r.note(r.line, "skipped lines that hold no edge, such as %s", excerpt(string(line)))
		default:
			err = r.fault(line, "not a DIMACS line", "start it with c (comment), n (vertex), a (arc) or e (edge)")
		}
		if err != nil {
			return err
		}
	}
	return d.end()
}

func isProblemLine(parts [][]byte) bool {
	if len(parts) < 4 || !bytes.EqualFold(parts[0], []byte("p")) || isDigit(parts[1][0]) {
		return false
	}
	_, vertices := parseCount(parts[2])
	_, arcs := parseCount(parts[3])
	return vertices && arcs
}

// problemKind returns the place of a problem's name in dimacsProblems, or -1.
func problemKind(name []byte) int {
	kind := strings.ToLower(string(name))
	if kind == "col" || kind == "edges" || kind == "clq" {
		kind = "edge"
	}
	return slices.IndexFunc(dimacsProblems, func(p dimacsProblem) bool { return p.kind == kind })
}

func (d *dimacsReader) problem(line []byte, parts [][]byte) error {
	if d.problemLine > 0 {
		return d.fault(line, fmt.Sprintf("a second problem line, after that on line %d", d.problemLine), "put each problem in a file of its own")
	}
	if !isProblemLine(parts) {
		return d.fault(line, "the problem line is cut short", "write it as: p KIND VERTICES ARCS")
	}
	d.problemLine = d.line
	d.vertices, _ = parseCount(parts[2])
	d.arcs, _ = parseCount(parts[3])
	i := problemKind(parts[1])
	if i < 0 {
		d.note(d.line, "the problem name %s is unknown, and was read as sp", excerpt(string(parts[1])))
	}
	d.dimacsProblem = dimacsProblems[max(i, 0)]
	d.reserve(d.arcs, int64(6+2*(len(d.numbers)-1)))
	// A weight given by number counts the fields after the line's letter.
	position, _ := strconv.Atoi(d.opts.Weight)
	for k, name := range d.numbers {
		var f *field
		switch unwanted := d.opts.Role == AsCapacity && name == "cost" || d.opts.Role == AsCost && name == "capacity"; {
		case position == k+3:
			f = d.newField(name, meanings[name], true)
		case !unwanted || d.kind != "min" || d.opts.Weight != "":
			f = d.field(name)
		}
		d.columns = append(d.columns, f)
	}
	if position > len(d.numbers)+2 && position < 100 {
		d.columns = append(d.columns, make([]*field, position-3-len(d.numbers))...)
		d.columns = append(d.columns, d.newField("column "+d.opts.Weight, unknown, true))
	}
	return nil
}

func (d *dimacsReader) id(text []byte) (int32, error) {
	v, ok := parseCount(text)
	if !ok || v == 0 || v > maxCount {
		return 0, d.fault(text, "not a vertex number", fmt.Sprintf("number the vertices from 1 to %d", d.vertices))
	}
	if v > d.highest {
		if d.highest = v; v > d.vertices {
			d.warn(d.line, "vertex %d is beyond the %d that the file declares", v, d.vertices)
		}
	}
	return int32(v - 1), nil
}

func (d *dimacsReader) arc(line []byte, parts [][]byte) error {
	isEdge := parts[0][0]|0x20 == 'e'
	if want := 3 + len(d.numbers); len(parts) != want {
		optional := d.kind == "edge" || isEdge && d.kind == "sp"
		if len(parts) < 3 || len(parts) < want && !optional {
			return d.fault(line, "the line is cut short", "write it as: "+d.example)
		}
		if len(parts) > want && len(d.columns) == len(d.numbers) && !isComment(parts[want]) {
			d.note(d.line, "fields after %s are ignored", d.example)
		}
	}
	u, badTail := d.id(parts[1])
	v, badHead := d.id(parts[2])
	if badTail != nil || badHead != nil {
		return cmp.Or(badTail, badHead)
	}
	d.edge(u, v)
	if isEdge && d.kind != "edge" {
		d.markTwoWay()
	}
	for k, text := range parts[3:min(len(parts), 3+len(d.columns))] {
		d.put(d.columns[k], text)
	}
	return nil
}

func (d *dimacsReader) node(line []byte, parts [][]byte) error {
	if len(parts) < 2 || len(parts) < 3 && (d.kind == "min" || d.kind == "max") {
		return d.fault(line, "the line is cut short", "write it as: n VERTEX SUPPLY, or in a max-flow file as: n VERTEX s")
	}
	v, err := d.id(parts[1])
	if err != nil {
		return err
	}
	switch d.kind {
	case "min":
		return d.vertexAttribute(v, "supply", parts[2])
	case "asn":
		d.left = append(d.left, v)
	case "max":
		terminal, name := &d.file.Source, strconv.Itoa(int(v)+1)
		switch strings.ToLower(string(parts[2])) {
		case "s", "source":
		case "t", "sink":
			terminal = &d.file.Sink
		default:
			return d.fault(line, "the vertex is neither s nor t", "write: n VERTEX s, or: n VERTEX t")
		}
		if *terminal != "" && *terminal != name {
			return d.fault(line, "a second source or sink", "join them to one new vertex by arcs of capacity inf")
		}
		*terminal = name
	default:
		d.ignore("vertex weight")
		d.note(d.line, "vertex lines are ignored in this kind of problem")
	}
	return nil
}

func (d *dimacsReader) end() error {
	if d.problemLine == 0 {
		return &Error{File: d.name, Problem: "no DIMACS problem line", Remedy: "add one such as: p min VERTICES ARCS, or give another --format"}
	}
	f, n := d.file, max(d.vertices, d.highest)
	if err := d.checkDeclared(n, d.problemLine); err != nil {
		return err
	}
	if d.kind != "edge" || 2*d.arcs != int64(len(f.Tail)) { // colouring files often list both ways
		d.checkEdgeCount(d.arcs, len(f.Tail), d.problemLine)
	}
	f.Names = counted(1, int(n))
	if d.stateDirection(Directed); d.kind == "edge" {
		f.Stated = Undirected
	}
	if d.kind == "asn" && d.opts.TwoSided {
		if len(d.left) == 0 {
			d.left = f.Tail
		}
		return d.putLeftFirst(d.left, "list each left vertex, and no other, on an n line")
	}
	return nil
}
