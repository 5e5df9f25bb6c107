package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

type pajekReader struct {
	*reader
	dialect
	section        string
	vertices, left int64 // as declared; left is the first mode of a two-mode network
	verticesLine   int
	highest        int64
	labels         map[int32]string
	byLabel        map[string]int32
	weights        *field
	cell           int64 // the next of a *Matrix
}

func readPajek(r *reader) error {
	p := &pajekReader{reader: r, dialect: dialect{separator: ' '}, labels: map[int32]string{}, byLabel: map[string]int32{}, weights: r.onlyField()}
	for line, ok := r.next(); ok && p.section != "done"; line, ok = r.next() {
		if line = trim(bytes.TrimRight(line, ",;")); len(line) == 0 || isComment(line) {
			continue
		}
		parts, closed := p.split(line)
		var err error
		switch {
		case len(parts) == 0:
		case p.section == "other" && !bytes.HasPrefix(bytes.ToLower(line), []byte("*network")):
		case line[0] == '*':
			err = p.heading(line)
		case p.section == "":
			r.note(r.line, "skipped the title %s", excerpt(string(line)))
		case !closed:
			err = r.fault(line, "a quotation mark is not closed", "close it")
		case p.section == "vertices":
			err = p.label(parts)
		case p.section == "matrix":
			err = p.cellRow(parts)
		default:
			err = p.links(line, parts)
		}
		if err != nil {
			return err
		}
	}
	return p.end()
}

func (p *pajekReader) heading(line []byte) error {
	if err := p.checkMatrix(); err != nil {
		return err
	}
	parts := sheetWords(nil, line)
	section, _, _ := strings.Cut(strings.ToLower(string(parts[0][1:])), ":")
	switch section {
	case "network", "vertices":
		if p.verticesLine > 0 {
			p.section = "done"
			p.warn(p.line, "only the file's first network is read")
			return nil
		}
		if section == "network" {
			p.section = ""
			return nil
		}
		if len(parts) < 2 || !allCounts(parts[1:2]) {
			return p.fault(line, "the number of vertices is missing", "write it as: *Vertices COUNT")
		}
		p.verticesLine = p.line
		if p.vertices, _ = parseCount(parts[1]); len(parts) > 2 {
			p.left, _ = parseCount(parts[2])
		}
		if p.left > p.vertices || p.vertices > maxCount {
			return p.fault(line, "the counts are out of range", "write it as: *Vertices COUNT [FIRST-MODE COUNT]")
		}
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		p.cell = 0
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		if p.section == "" { // a project's network may come later
			p.section = "other"
			return nil
		}
		p.note(p.line, "the sections from %s on hold no edges of the network, and are skipped", excerpt(string(parts[0])))
		p.ignore("vertex " + section)
		section = "done"
	case "description":
		return nil
	default:
		return p.fault(parts[0], "unknown Pajek section", "use *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix")
	}
	p.section = section
	return nil
}

func (p *pajekReader) id(text []byte) (int32, error) {
	v, ok := parseCount(text)
	if labelled, found := p.byLabel[string(text)]; !ok && found && p.section != "vertices" {
		return labelled, nil
	}
	if !ok || v == 0 || v > maxCount {
		return 0, p.fault(text, "not a vertex number", "number the vertices from 1")
	}
	if p.highest = max(p.highest, v); v > p.vertices && p.verticesLine > 0 {
		p.warn(p.line, "vertex %d is beyond the %d that the file declares", v, p.vertices)
	}
	return int32(v - 1), nil
}

func (p *pajekReader) label(parts [][]byte) error {
	v, err := p.id(parts[0])
	if err != nil || len(parts) < 2 {
		return err
	}
	if _, ok := p.labels[v]; ok {
		return p.fault(parts[0], "the vertex is listed twice", "list it once, and start the edges with *Edges or *Arcs")
	}
	label := unescaped(string(parts[1]))
	p.labels[v], p.byLabel[label] = label, v
	return nil
}

// pajekStyles are the keys that may follow an edge's ends in place of its weight.
var pajekStyles = strings.Fields("w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2")

func (p *pajekReader) links(line []byte, parts [][]byte) error {
	isList := strings.HasSuffix(p.section, "list")
	if relation := parts[0]; len(relation) > 1 && relation[len(relation)-1] == ':' {
		parts = parts[1:]
	}
	if len(parts) < 1 || len(parts) < 2 && !isList {
		return p.fault(line, "the line is cut short", "write it as: U V [WEIGHT]")
	}
	u, err := p.id(parts[0])
	if err != nil {
		return err
	}
	heads := parts[1:]
	if !isList {
		heads = heads[:1]
	}
	for _, head := range heads {
		v, err := p.id(head)
		if err != nil {
			return err
		}
		if p.edge(u, v); p.section[0] == 'e' {
			p.markTwoWay()
		}
	}
	if !isList && len(parts) > 2 && !bytes.HasPrefix(parts[2], []byte("[")) && !slices.Contains(pajekStyles, string(parts[2])) {
		p.put(p.weights, parts[2])
	}
	return nil
}

// matrixSize returns the shape of a *Matrix, and the vertex of its first column.
func (p *pajekReader) matrixSize() (rows, columns, first int64) {
	if p.left > 0 {
		return p.left, p.vertices - p.left, p.left
	}
	return p.vertices, p.vertices, 0
}

func (p *pajekReader) cellRow(parts [][]byte) error {
	rows, columns, first := p.matrixSize()
	for _, text := range parts {
		if p.cell >= rows*columns {
			return p.fault(text, "more values than the matrix has cells", "correct the count on the *Vertices line")
		}
		if x, result := parseNumber(text, plain); !result.ok() {
			return p.badNumber(text, "the matrix", result)
		} else if x.digits != 0 {
			p.edge(int32(p.cell/columns), int32(first+p.cell%columns))
			p.put(p.weights, text)
		}
		p.cell++
	}
	return nil
}

func (p *pajekReader) checkMatrix() error {
	if rows, columns, _ := p.matrixSize(); p.section == "matrix" && p.cell < rows*columns {
		return p.fault(nil, fmt.Sprintf("the matrix is cut short after %d of its %d cells", p.cell, rows*columns), "give a value for every cell")
	}
	return nil
}

func (p *pajekReader) end() error {
	if p.section == "" || p.section == "other" {
		return &Error{File: p.name, Problem: "no *Vertices line in the Pajek file", Remedy: "add one, or give another --format"}
	}
	n := max(p.vertices, p.highest)
	if err := cmp.Or(p.checkMatrix(), p.checkDeclared(n, p.verticesLine)); err != nil {
		return err
	}
	labels := make([]string, n)
	for v, label := range p.labels {
		labels[v] = label
	}
	p.stateDirection(Undirected)
	ids := counted(1, int(n))
	if p.left == 0 || !p.opts.TwoSided {
		p.preferLabels(ids, labels, "numbers")
		return nil
	}
	p.preferLabels(ids[:p.left], labels[:p.left], "numbers")
	names := slices.Clone(p.file.Names)
	p.preferLabels(ids[p.left:], labels[p.left:], "numbers")
	p.file.Names = append(names, p.file.Names...)
	left := make([]int32, p.left)
	for v := range left {
		left[v] = int32(v)
	}
	return p.putLeftFirst(left, "correct the second count on the *Vertices line")
}

func writePajek(w *writer) error {
	f, column := w.file, w.oneColumn()
	w.loseAmounts()
	w.assumeDirection()
	w.checkMirrored()
	if w.printf("*Vertices %d", len(f.Names)); f.TwoSided {
		w.printf(" %d", f.Left)
	}
	for v, name := range w.names {
		w.printf("\n%d \"%s\"", v+1, escaped(name, false))
	}
	if f.Directed {
		w.put("\n*Arcs\n")
	} else {
		w.put("\n*Edges\n")
	}
	for e := range w.edges {
		if w.count(f.Tail[e] + 1).put(" ").count(f.Head[e] + 1); column != nil {
			w.put(" ").number(column.at(e))
		}
		w.put("\n")
	}
	return nil
}
