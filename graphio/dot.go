package graphio

// DOT is read by recursive descent. Every mention of a vertex inside braces goes into one log, so a
// subgraph is a few stretches of that log, and costs nothing until an edge has it as an end.

import (
	"slices"
	"strings"
)

// Kinds of token beside punctuation and endOfText.
const (
	dotWord   = 'w'
	dotString = '"'
	dotEdge   = '-'
)

type dotReader struct {
	*reader
	kind      byte
	token     []byte
	tokenLine int

	mentions  []int32
	subgraphs map[string][][2]int // the stretches of mentions in each that has a name
	seenIn    []int               // for each vertex, the last call of members that met it
	calls     int
	work      int64 // mentions visited and edges made

	strict  map[[2]int32]int // the edge between two vertices, in a strict graph
	pending [][]attribute    // of each edge in a strict graph, where a later statement may change them
}

func readDOT(r *reader) error {
	d := &dotReader{reader: r, subgraphs: map[string][][2]int{}}
	r.line = 1
	if d.scan(); d.is("strict") {
		d.strict = map[[2]int32]int{}
		d.scan()
	}
	switch {
	case d.is("digraph"):
		r.file.Stated = Directed
	case d.is("graph"):
		r.file.Stated = Undirected
	default:
		return d.expected("graph or digraph")
	}
	if d.scan(); d.isName() {
		d.scan()
	}
	if err := d.block(0, nil); err != nil {
		return err
	}
	for d.kind == ';' {
		d.scan()
	}
	if d.is("graph") || d.is("digraph") || d.is("strict") {
		r.warn(d.tokenLine, "only the file's first graph is read")
	} else if d.kind != endOfText {
		return d.expected("the end of the file")
	}
	for e, attributes := range d.pending {
		r.putAll(e, attributes)
	}
	return nil
}

func (d *dotReader) is(keyword string) bool {
	return d.kind == dotWord && strings.EqualFold(string(d.token), keyword)
}

func (d *dotReader) isName() bool { return d.kind == dotWord || d.kind == dotString }

func (d *dotReader) expected(what string) error {
	if d.kind == endOfText {
		return d.fault(nil, "the file ends where "+what+" is expected", "check that it is complete")
	}
	return &Error{File: d.name, Line: d.tokenLine, Text: string(d.token), Problem: what + " is expected", Remedy: "check the brackets, and put quotation marks around a name with spaces or punctuation"}
}

// block reads { statements } under the given defaults for edges.
func (d *dotReader) block(depth int, defaults []attribute) error {
	if depth > maxDepth {
		return d.tooDeep()
	}
	if d.kind != '{' {
		return d.expected("{")
	}
	defaults = slices.Clone(defaults)
	for d.scan(); d.kind != '}'; {
		var err error
		switch {
		case d.kind == ';':
			d.scan()
		case d.is("edge"):
			d.scan()
			defaults, err = d.edgeAttributes(defaults)
		case d.is("node") || d.is("graph"):
			d.scan()
			err = d.attributes(func(name string) error {
				if isSupply(name) {
					d.warn(d.line, "a default %s is ignored; give one for each vertex", name)
				}
				return nil
			})
		default:
			err = d.statement(depth, defaults)
		}
		if err != nil {
			return err
		}
	}
	d.scan()
	return nil
}

// attributes reads any lists [name=value, …], and calls visit with each value in token.
func (d *dotReader) attributes(visit func(name string) error) error {
	for ; d.kind == '['; d.scan() {
		for d.scan(); d.kind != ']'; {
			if d.kind == ',' || d.kind == ';' {
				d.scan()
				continue
			}
			if !d.isName() {
				return d.expected("an attribute or ]")
			}
			name := string(d.token)
			if d.scan(); d.kind != '=' {
				if isNumeric(name) { // as in weight=2,5
					return d.fault([]byte(name), "an attribute's name is expected", "write decimals with a point")
				}
				continue
			}
			if d.scan(); !d.isName() {
				return d.expected("a value")
			}
			line := d.line
			d.line = d.tokenLine
			if err := visit(name); err != nil {
				return err
			}
			d.line = line
			d.scan()
		}
	}
	return nil
}

func (d *dotReader) edgeAttributes(list []attribute) ([]attribute, error) {
	err := d.attributes(func(name string) error {
		if name == "dir" && d.file.Stated == Directed && string(d.token) != "forward" {
			d.warn(d.line, "dir=%s only changes the drawing; the edge is read as its -> points", excerpt(string(d.token)))
		}
		list = d.withAttribute(list, name, d.token)
		return nil
	})
	return list, err
}

// statement reads a graph attribute, vertices, a subgraph or a chain of edges.
func (d *dotReader) statement(depth int, defaults []attribute) error {
	line, start := d.tokenLine, len(d.mentions)
	first, err := d.operand(depth, defaults)
	if err != nil || first == nil {
		return err
	}
	chain := [][][2]int{first}
	for d.kind == dotEdge {
		if (d.token[1] == '>') != (d.file.Stated == Directed) {
			return &Error{File: d.name, Line: d.tokenLine, Text: string(d.token), Problem: "the edge does not suit this kind of graph", Remedy: "write -> in a digraph and -- in a graph"}
		}
		d.scan()
		next, err := d.operand(depth, defaults)
		if err != nil {
			return err
		} else if next == nil {
			return d.expected("a vertex")
		}
		chain = append(chain, next)
	}
	if len(chain) == 1 {
		err = d.attributes(func(name string) error {
			if !isSupply(name) {
				return d.vertexAttribute(0, name, nil)
			}
			for _, v := range d.members(first) {
				if err := d.vertexAttribute(v, name, d.token); err != nil {
					return err
				}
			}
			return d.checkWork(line)
		})
	} else {
		err = d.connect(line, chain, defaults)
	}
	if depth == 0 && len(d.subgraphs) == 0 {
		d.mentions = d.mentions[:start] // nothing can refer to them again
	}
	return err
}

// operand reads vertices or a subgraph, and returns their stretches of mentions. It returns nil for
// a graph attribute, name=value.
func (d *dotReader) operand(depth int, defaults []attribute) ([][2]int, error) {
	start := len(d.mentions)
	if d.kind == '{' || d.is("subgraph") {
		name := ""
		if d.kind != '{' {
			if d.scan(); d.isName() {
				name = string(d.token)
				d.scan()
			}
		}
		if d.kind == '{' || name == "" {
			if err := d.block(depth+1, defaults); err != nil {
				return nil, err
			}
		}
		if name == "" {
			return [][2]int{{start, len(d.mentions)}}, nil
		}
		d.subgraphs[name] = append(d.subgraphs[name], [2]int{start, len(d.mentions)})
		return d.subgraphs[name], nil
	}
	for {
		if !d.isName() {
			return nil, d.expected("a vertex, a subgraph or }")
		}
		name := slices.Clone(d.token)
		if d.scan(); d.kind == '=' {
			if d.scan(); !d.isName() {
				return nil, d.expected("a value")
			}
			if d.scan(); d.kind == ',' {
				d.scan()
			}
			return nil, nil
		}
		d.mentions = append(d.mentions, d.vertex(name))
		for d.kind == ':' { // a port, and a compass point
			if d.scan(); !d.isName() {
				return nil, d.expected("a port")
			}
			d.scan()
		}
		if d.kind != ',' {
			return [][2]int{{start, len(d.mentions)}}, nil
		}
		d.scan()
	}
}

// members returns the distinct vertices in some stretches of mentions.
func (d *dotReader) members(stretches [][2]int) []int32 {
	d.calls++
	d.seenIn = append(d.seenIn, make([]int, d.names.len()-len(d.seenIn))...)
	var members []int32
	for _, stretch := range stretches {
		d.work += int64(1 + stretch[1] - stretch[0])
		for _, v := range d.mentions[stretch[0]:stretch[1]] {
			if d.seenIn[v] != d.calls {
				d.seenIn[v], members = d.calls, append(members, v)
			}
		}
	}
	return members
}

func (d *dotReader) checkWork(line int) error {
	if d.work > maxUnlisted+4*d.in.count {
		return &Error{File: d.name, Line: line, Problem: "subgraphs expand to too many edges for the size of the file", Remedy: "write the edges one by one"}
	}
	return nil
}

// connect reads a chain's attributes, and adds its edges.
func (d *dotReader) connect(line int, chain [][][2]int, defaults []attribute) error {
	own, err := d.edgeAttributes(nil)
	if err != nil {
		return err
	}
	all := slices.Clone(defaults)
	for _, a := range own {
		all = overridden(all, a)
	}
	tails := d.members(chain[0])
	for _, next := range chain[1:] {
		heads := d.members(next)
		d.work += int64(len(tails)) * int64(len(heads))
		if err := d.checkWork(line); err != nil {
			return err
		}
		for _, u := range tails {
			for _, v := range heads {
				d.link(line, u, v, own, all)
			}
		}
		tails = heads
	}
	return nil
}

func (d *dotReader) link(line int, u, v int32, own, all []attribute) {
	if d.strict == nil {
		d.edgeOn(line, u, v)
		d.putAll(len(d.file.Tail)-1, all)
		return
	}
	ends := [2]int32{u, v}
	if d.file.Stated == Undirected && u > v {
		ends = [2]int32{v, u}
	}
	if e, ok := d.strict[ends]; ok {
		for _, a := range own {
			d.pending[e] = overridden(d.pending[e], a)
		}
		return
	}
	d.strict[ends], d.pending = len(d.file.Tail), append(d.pending, slices.Clone(all))
	d.edgeOn(line, u, v)
}
