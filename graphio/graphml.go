package graphio

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

type graphMLReader struct {
	*reader
	decoder  *xml.Decoder
	keys     map[string]string // the name for each id
	defaults []attribute       // of edges
	supplies [][2]string       // the name and default of each vertex key that gives supplies
	declared []bool            // for each vertex
	graphs   int
	fallback Direction
}

func readGraphML(r *reader) error {
	g := &graphMLReader{reader: r, decoder: xml.NewDecoder(r.source), keys: map[string]string{}}
	g.decoder.Entity = xml.HTMLEntity
	g.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // it is UTF-8 by now
	err := g.children(0, nil, func(root xml.StartElement) error {
		switch strings.ToLower(root.Name.Local) {
		case "graphml":
			return g.children(1, nil, g.topLevel)
		case "graph":
			return g.topLevel(root)
		case "html":
			return r.fault(nil, "the file is a web page", "download the graph's own file, by a link such as Raw")
		}
		return r.fault([]byte(root.Name.Local), "the XML is not GraphML, going by its root", "export the graph as GraphML, GML or CSV")
	})
	if err != nil {
		return err
	}
	if g.graphs == 0 {
		return &Error{File: r.name, Problem: "no <graph> in the GraphML file", Remedy: "check that it is complete, or give another --format"}
	}
	r.checkNodesDeclared(g.declared)
	if g.fallback != Unstated || len(r.twoWay) > 0 {
		r.stateDirection(g.fallback)
	}
	return nil
}

// children reads to the end of an element. It calls visit for each child, which must read to the
// child's end, and appends the text in between to text unless that is nil.
func (g *graphMLReader) children(depth int, text *[]byte, visit func(xml.StartElement) error) error {
	if depth > maxDepth {
		return g.tooDeep()
	}
	for {
		token, err := g.decoder.Token()
		g.line, _ = g.decoder.InputPos()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			detail := err.Error()
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				detail = syntax.Msg
			}
			return g.fault([]byte(detail), "the XML is not well formed", "check that the file is complete, and that & and < in names are written &amp; and &lt;")
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		case xml.CharData:
			if text != nil {
				*text = append(*text, token...)
			}
		}
	}
}

// content reads to the end of an element, and appends all its text unless text is nil.
func (g *graphMLReader) content(depth int, text *[]byte) error {
	return g.children(depth, text, func(xml.StartElement) error { return g.content(depth+1, text) })
}

func attr(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (g *graphMLReader) topLevel(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return g.key(element)
	case "graph":
		if g.graphs++; g.graphs == 1 {
			return g.graph(element, 2, Unstated)
		}
		g.warn(g.line, "only the file's first graph is read")
	}
	return g.content(2, nil)
}

func (g *graphMLReader) key(element xml.StartElement) error {
	id, domain := attr(element, "id"), cmp.Or(attr(element, "for"), "all")
	name := cmp.Or(attr(element, "attr.name"), id)
	if strings.HasSuffix(attr(element, "yfiles.type"), "graphics") {
		name = "label" // the only text in what yEd draws
	}
	g.keys[id] = name
	return g.children(2, nil, func(child xml.StartElement) error {
		var text []byte
		if err := g.content(3, &text); err != nil || child.Name.Local != "default" {
			return err
		}
		if domain == "edge" || domain == "all" {
			g.defaults = g.withAttribute(g.defaults, name, text)
		}
		if (domain == "node" || domain == "all") && isSupply(name) && len(g.supplies) < 2 {
			g.supplies = append(g.supplies, [2]string{name, string(text)})
		}
		return nil
	})
}

func (g *graphMLReader) graph(element xml.StartElement, depth int, direction Direction) error {
	if word := attr(element, "edgedefault"); word != "" {
		if direction = directionOf([]byte(word)); direction == Unstated {
			return g.fault([]byte(word), "unknown edgedefault", "write directed or undirected")
		}
	}
	g.fallback = cmp.Or(g.fallback, direction)
	return g.children(depth, nil, func(child xml.StartElement) error {
		switch child.Name.Local {
		case "node":
			return g.node(child, depth+1, direction)
		case "edge":
			return g.link(child, depth+1, direction)
		case "hyperedge":
			return g.fault(nil, "a hyperedge cannot be read", "replace it by edges to a vertex of its own")
		}
		return g.content(depth+1, nil)
	})
}

// data reads the children of a node or edge, and calls visit for each value.
func (g *graphMLReader) data(depth int, direction Direction, visit func(name string, text []byte) error) error {
	return g.children(depth, nil, func(child xml.StartElement) error {
		switch child.Name.Local {
		case "graph":
			g.note(g.line, "nested graphs are read as part of the whole, and a group as one more vertex")
			return g.graph(child, depth+1, direction)
		case "data":
			var text []byte
			if err := g.content(depth+1, &text); err != nil {
				return err
			}
			return visit(cmp.Or(g.keys[attr(child, "key")], attr(child, "key")), text)
		}
		return g.content(depth+1, nil)
	})
}

func (g *graphMLReader) node(element xml.StartElement, depth int, direction Direction) error {
	id := []byte(attr(element, "id"))
	if len(id) == 0 {
		return g.fault(nil, "the node has no id", "give it one")
	}
	v := g.vertex(id)
	for len(g.declared) <= int(v) {
		g.declared = append(g.declared, false)
	}
	if g.declared[v] {
		g.warn(g.line, "two nodes have the id %s, and are read as one", excerpt(string(id)))
	}
	g.declared[v] = true
	supplied := false
	err := g.data(depth, direction, func(name string, text []byte) error {
		supplied = supplied || isSupply(name)
		return g.vertexAttribute(v, name, text)
	})
	if err == nil && !supplied && len(g.supplies) > 0 {
		return g.vertexAttribute(v, g.supplies[0][0], []byte(g.supplies[0][1]))
	}
	return err
}

func (g *graphMLReader) link(element xml.StartElement, depth int, direction Direction) error {
	from, to, opened := attr(element, "source"), attr(element, "target"), g.line
	if from == "" || to == "" {
		return g.fault([]byte(from+to), "the edge lacks a source or a target", "give both")
	}
	attributes := slices.Clone(g.defaults)
	for _, a := range element.Attr {
		if name := a.Name.Local; name != "source" && name != "target" && name != "directed" {
			attributes = g.withAttribute(attributes, name, []byte(a.Value))
		}
	}
	err := g.data(depth, direction, func(name string, text []byte) error {
		attributes = g.withAttribute(attributes, name, text)
		return nil
	})
	if err != nil {
		return err
	}
	g.edgeOn(opened, g.vertex([]byte(from)), g.vertex([]byte(to)))
	g.putAll(len(g.file.Tail)-1, attributes)
	switch strings.ToLower(attr(element, "directed")) {
	case "true", "1":
		direction, g.fallback = Directed, cmp.Or(g.fallback, Directed)
	case "false", "0":
		direction = Undirected
	}
	if direction == Undirected {
		g.markTwoWay()
	}
	return nil
}

func writeGraphML(w *writer) error {
	f := w.file
	names, err := w.respell(w.oneNameSpace(), "XML cannot hold control characters", func(name string) string {
		return strings.Map(func(r rune) rune {
			if r < ' ' && r != '\t' && r != '\n' || r == 0xfffe || r == 0xffff {
				return '\ufffd'
			}
			return r
		}, name)
	})
	if err != nil {
		return err
	}
	ids := make([]string, len(names))
	for v, name := range names {
		var text strings.Builder
		if err := xml.EscapeText(&text, []byte(name)); err != nil {
			return err
		}
		ids[v] = text.String()
	}
	w.loseTerminals()
	w.assumeDirection()
	w.checkMirrored()
	w.put(xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	key := func(name, domain string, c *Column) {
		kind := "long"
		if slices.ContainsFunc(c.exponents, func(e int16) bool { return e != 0 }) {
			kind = "double"
		}
		w.printf("  <key id=%q for=%q attr.name=%[1]q attr.type=%[3]q/>\n", name, domain, kind)
	}
	data := func(name string, x number) {
		if w.put(`<data key="`, name, `">`); x.exponent == infinite {
			w.put(x.String()[:len(x.String())-3], "Infinity")
		} else {
			w.number(x)
		}
		w.put("</data>")
	}
	columns := w.columns()
	for _, c := range columns {
		key(c.name, "edge", c.Column)
	}
	if f.Supply != nil {
		key("supply", "node", f.Supply)
	}
	w.printf("  <graph edgedefault=%q>\n", w.direction())
	for v, id := range ids {
		if w.put(`    <node id="`, id, `">`); f.Supply != nil {
			data("supply", f.Supply.at(v))
		}
		w.put("</node>\n")
	}
	for e := range w.edges {
		w.put(`    <edge source="`, ids[f.Tail[e]], `" target="`, ids[f.Head[e]], `">`)
		for _, c := range columns {
			data(c.name, c.at(e))
		}
		w.put("</edge>\n")
	}
	w.put("  </graph>\n</graphml>\n")
	return nil
}
