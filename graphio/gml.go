package graphio

import (
	"bytes"
	"fmt"
	"strings"
)

// A GML file is a list of keys, each with a word, a "string" or a [ list ] as its value.
type gmlReader struct {
	*reader
	token    []byte
	labels   []string
	declared []bool // for each vertex
	graphs   int
}

func readGML(r *reader) error {
	g := &gmlReader{reader: r}
	r.line = 1
	err := g.list(0, func(key string, isList bool) error {
		if !isList || key != "graph" {
			return g.skip(isList, 1)
		}
		if g.graphs++; g.graphs > 1 {
			r.warn(r.line, "only the file's first graph is read")
			return g.skip(isList, 1)
		}
		return g.graph()
	})
	if err != nil {
		return err
	}
	if g.graphs == 0 {
		return &Error{File: r.name, Problem: "no graph [ ... ] in the GML file", Remedy: "check that it is complete, or give another --format"}
	}
	r.checkNodesDeclared(g.declared)
	r.preferLabels(r.names.strings(), g.labels, "ids")
	return nil
}

// scan reads the next token, and returns [ or ], " for a string, w for a word, or endOfText.
func (g *gmlReader) scan() (byte, error) {
	for g.skipBlanks(); g.peek(0) == '#'; g.skipBlanks() {
		g.skipLine()
	}
	g.token = g.token[:0]
	switch c := g.peek(0); c {
	case endOfText, '[', ']':
		return g.advance(), nil
	case '"':
		line := g.line
		g.advance()
		if g.token = g.appendWhile(g.token, func(c byte) bool { return c != '"' }); g.advance() == endOfText {
			g.line = line
			return 0, g.fault(g.token, "a quotation mark is not closed", "close it, and write one inside a string as &quot;")
		}
		return '"', nil
	}
	g.token = g.appendWhile(g.token, func(c byte) bool {
		return !blank[c] && c != '[' && c != ']' && c != '"' && (c != 0xc2 || g.peek(1) != 0xa0)
	})
	return 'w', nil
}

// list reads keys to the end of a list. It calls visit with the value in token, or just inside the value's own list.
func (g *gmlReader) list(depth int, visit func(key string, isList bool) error) error {
	if depth > maxDepth {
		return g.tooDeep()
	}
	for opened := g.line; ; {
		kind, err := g.scan()
		switch {
		case err != nil:
			return err
		case kind == ']' && depth > 0, kind == endOfText && depth == 0:
			return nil
		case kind == endOfText:
			return g.fault(nil, fmt.Sprintf("the file ends inside the [ of line %d", opened), "check that it is complete")
		case kind != 'w':
			return g.fault(append([]byte{kind}, g.token...), "a key is expected", "write each entry as: key value, and match every [ with one ]")
		case isDigit(g.token[0]):
			return g.fault(g.token, "a key is expected", "write each entry as: key value, with quotation marks around text")
		}
		key := string(g.token)
		if kind, err = g.scan(); err != nil {
			return err
		} else if kind == ']' || kind == endOfText {
			return g.fault([]byte(key), "the key has no value", "give it one, and check that the file is complete")
		}
		if lower := strings.ToLower(key); gmlKeys[lower] {
			key = lower
		}
		if err := visit(key, kind == '['); err != nil {
			return err
		}
	}
}

var gmlKeys = map[string]bool{"graph": true, "node": true, "edge": true, "directed": true, "id": true, "label": true, "source": true, "target": true}

func (g *gmlReader) skip(isList bool, depth int) error {
	if !isList {
		return nil
	}
	return g.list(depth, func(_ string, isList bool) error { return g.skip(isList, depth+1) })
}

func (g *gmlReader) graph() error {
	g.file.Stated = Undirected
	return g.list(1, func(key string, isList bool) error {
		switch {
		case isList && key == "node":
			return g.node()
		case isList && key == "edge":
			return g.link()
		case key == "node" || key == "edge":
			return g.fault(g.token, "[ is expected after "+key, "check the entry before it")
		case key == "directed":
			switch strings.ToLower(string(g.token)) {
			case "1", "true":
				g.file.Stated = Directed
			case "0", "false":
			default:
				return g.fault(g.token, "directed is neither 0 nor 1", "write one of them")
			}
		}
		return g.skip(isList, 2)
	})
}

func (g *gmlReader) node() error {
	type entry struct {
		key  string
		text []byte
	}
	var id []byte
	var label string
	var others []entry
	err := g.list(2, func(key string, isList bool) error {
		switch {
		case isList:
			return g.skip(isList, 3)
		case key == "id":
			id = bytes.Clone(g.token)
		case key == "label":
			label = unescaped(string(g.token))
		default:
			others = append(others, entry{key, bytes.Clone(g.token)})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(id) == 0 {
		if id = []byte(label); label == "" {
			return g.fault(nil, "the node has no id", "give it one")
		}
	}
	v := g.vertex(id)
	for len(g.labels) <= int(v) {
		g.labels, g.declared = append(g.labels, ""), append(g.declared, false)
	}
	if g.declared[v] {
		return g.fault(id, "two nodes have this id", "give each its own")
	}
	g.labels[v], g.declared[v] = label, true
	for _, other := range others {
		if err := g.vertexAttribute(v, other.key, other.text); err != nil {
			return err
		}
	}
	return nil
}

func (g *gmlReader) link() error {
	from, to, opened := int32(-1), int32(-1), g.line
	var attributes []attribute
	err := g.list(2, func(key string, isList bool) error {
		switch {
		case isList:
			return g.skip(isList, 3)
		case key == "source" && from < 0:
			from = g.vertex(g.token)
		case key == "target" && to < 0:
			to = g.vertex(g.token)
		case key == "source" || key == "target":
			return g.fault(g.token, "the edge has a second "+key, "write an edge [ ... ] for each edge")
		default:
			attributes = g.withAttribute(attributes, key, g.token)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if from < 0 || to < 0 {
		return &Error{File: g.name, Line: opened, Problem: "the edge lacks a source or a target", Remedy: "give both"}
	}
	g.edgeOn(opened, from, to)
	g.putAll(len(g.file.Tail)-1, attributes)
	return nil
}

func writeGML(w *writer) error {
	f := w.file
	names := w.oneNameSpace()
	w.loseTerminals()
	w.assumeDirection()
	w.checkMirrored()
	w.put("graph [\n")
	if f.Directed {
		w.put("  directed 1\n")
	}
	if w.hasParallelEdges() {
		w.put("  multigraph 1\n")
	}
	value := func(key string, x number) {
		if w.put(" ", key, " "); x.exponent == infinite {
			w.put(strings.ToUpper(x.String()))
		} else {
			w.number(x)
		}
	}
	for v, name := range names {
		if w.printf("  node [ id %d label \"%s\"", v, escaped(name, true)); f.Supply != nil {
			value("supply", f.Supply.at(v))
		}
		w.put(" ]\n")
	}
	columns := w.columns()
	for e := range w.edges {
		w.put("  edge [ source ").count(f.Tail[e]).put(" target ").count(f.Head[e])
		for _, c := range columns {
			value(c.name, c.at(e))
		}
		w.put(" ]\n")
	}
	w.put("]\n")
	return nil
}
