package graphio

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A jsonReader streams through the lists of nodes and links, decoding one element at a time. Links
// may come first, so their ends are numbered on their own and matched to the nodes at the end.
type jsonReader struct {
	*reader
	decoder *json.Decoder
	text    lineCounter

	ids, labels        []string // of each node, or empty
	nodeLines          []int
	ends               nameSet // each starts with n for a number or s for a string
	hasNodes, hasLinks bool
	directions         map[int]Direction // of the links that state their own
}

type jsonObject = map[string]json.RawMessage

func readJSON(r *reader) error {
	j := &jsonReader{reader: r, directions: map[int]Direction{}, text: lineCounter{in: &pythonJSON{source: r.source}, line: 1}}
	j.decoder = json.NewDecoder(&j.text)
	j.decoder.UseNumber()
	opening, err := j.token()
	if err == nil && opening == json.Delim('[') {
		j.hasLinks, err = true, j.elements(j.link)
	} else if err == nil && opening == json.Delim('{') {
		err = j.object(0)
	}
	if err != nil {
		return err
	}
	if _, err := j.decoder.Token(); !errors.Is(err, io.EOF) {
		j.line = j.text.lineAt(j.decoder.InputOffset())
		return j.fault(nil, "more text follows the JSON value", "put one graph in the file")
	}
	if !j.hasLinks {
		return &Error{File: r.name, Problem: "the JSON has no list of links or edges", Remedy: `write node-link JSON: {"nodes": [{"id": "a"}, …], "links": [{"source": "a", "target": "b"}, …]}`}
	}
	j.mixDirections()
	return j.resolve()
}

func (j *jsonReader) malformed(err error) error {
	j.line = j.text.lineAt(j.decoder.InputOffset())
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return j.fault(nil, "the JSON is cut short", "check that the file is complete")
	}
	rest := j.text.held
	j.line += bytes.Count(rest[:len(rest)-len(bytes.TrimLeft(rest, " \t\n,"))], []byte{'\n'})
	return j.fault(bytes.TrimLeft(rest, " \t\n,"), fmt.Sprintf("not JSON (%v)", err), "correct the value that starts here")
}

func (j *jsonReader) token() (json.Token, error) {
	token, err := j.decoder.Token()
	if err != nil {
		return nil, j.malformed(err)
	}
	j.line = j.text.lineAt(j.decoder.InputOffset())
	return token, nil
}

// object reads the members of the graph's object, or of one that wraps it.
func (j *jsonReader) object(depth int) error {
	for j.decoder.More() {
		key, err := j.token()
		if err != nil {
			return err
		}
		value, err := j.token()
		if err != nil {
			return err
		}
		name, _ := key.(string)
		switch name = strings.ToLower(name); {
		case value == json.Delim('[') && (name == "nodes" || name == "vertices") && !j.hasNodes:
			j.hasNodes, err = true, j.elements(j.node)
		case value == json.Delim('[') && (name == "links" || name == "edges"):
			if j.hasLinks && len(j.file.Tail) > 0 {
				return j.fault([]byte(name), "a second list of edges", "keep one")
			}
			j.hasLinks, err = true, j.elements(j.link)
		case value == json.Delim('{') && name == "nodes" && !j.hasNodes:
			j.hasNodes, err = true, j.keyedNodes()
		case value == json.Delim('{') && depth < 2 && (name == "graph" || name == "elements" || name == "options"):
			err = j.object(depth + 1)
		case name == "directed" && (depth == 0 || j.file.Stated == Unstated):
			switch strings.ToLower(fmt.Sprint(value)) {
			case "true", "1":
				j.file.Stated = Directed
			case "false", "0":
				j.file.Stated = Undirected
			default:
				err = j.fault(fmt.Append(nil, value), "directed is neither true nor false", "write one of them")
			}
		case name == "type" && depth > 0 && j.file.Stated == Unstated && (value == "directed" || value == "undirected"):
			j.file.Stated = directionOf(fmt.Append(nil, value))
		default:
			err = j.skip(value)
		}
		if err != nil {
			return err
		}
	}
	_, err := j.token()
	return err
}

// skip passes the rest of a value that starts with the given token.
func (j *jsonReader) skip(token json.Token) (err error) {
	for depth := 0; err == nil; token, err = j.token() {
		switch token {
		case json.Delim('['), json.Delim('{'):
			depth++
		case json.Delim(']'), json.Delim('}'):
			depth--
		}
		if depth > maxDepth {
			return j.tooDeep()
		} else if depth == 0 {
			break
		}
	}
	return err
}

func (j *jsonReader) value(visit func(json.RawMessage) error) error {
	var raw json.RawMessage
	if err := j.decoder.Decode(&raw); err != nil {
		return j.malformed(err)
	}
	j.line = j.text.lineAt(j.decoder.InputOffset() - int64(len(raw)))
	return visit(raw)
}

func (j *jsonReader) elements(visit func(json.RawMessage) error) error {
	for j.decoder.More() {
		if err := j.value(visit); err != nil {
			return err
		}
	}
	_, err := j.token()
	return err
}

// keyedNodes reads nodes that are the keys of an object.
func (j *jsonReader) keyedNodes() error {
	for j.decoder.More() {
		key, err := j.token()
		if err == nil {
			err = j.value(j.node)
		}
		if err != nil {
			return err
		}
		j.ids[len(j.ids)-1] = fmt.Sprint(key)
	}
	_, err := j.token()
	return err
}

// members returns an object's members, with those of the object in which Cytoscape and graphology
// wrap them. It returns nil for any other value.
func members(raw json.RawMessage) jsonObject {
	var outer jsonObject
	if raw[0] != '{' || json.Unmarshal(raw, &outer) != nil {
		return nil
	}
	for _, wrapper := range []string{"data", "attributes", "metadata"} {
		var inner jsonObject
		if wrapped := outer[wrapper]; len(wrapped) > 0 && wrapped[0] == '{' && json.Unmarshal(wrapped, &inner) == nil {
			delete(outer, wrapper)
			maps.Copy(inner, outer)
			outer = inner
		}
	}
	return outer
}

// take removes and returns the first of some members that an object has, in any case.
func take(object jsonObject, names ...string) json.RawMessage {
	for _, name := range names {
		for _, key := range []string{name, strings.ToUpper(name[:1]) + name[1:], strings.ToUpper(name)} {
			if raw, ok := object[key]; ok {
				delete(object, key)
				return raw
			}
		}
	}
	return nil
}

// plainText returns a string's content, nothing for null, and any other value as compact JSON.
func plainText(raw json.RawMessage) []byte {
	var text string
	var compact bytes.Buffer
	switch {
	case len(raw) == 0 || raw[0] == 'n':
		return nil
	case raw[0] == '"' && bytes.IndexByte(raw, '\\') < 0:
		return raw[1 : len(raw)-1]
	case raw[0] == '"' && json.Unmarshal(raw, &text) == nil:
		return []byte(text)
	case (raw[0] == '[' || raw[0] == '{') && json.Compact(&compact, raw) == nil:
		return compact.Bytes()
	}
	return raw
}

func (j *jsonReader) node(raw json.RawMessage) error {
	v, id, label := int32(len(j.ids)), raw, json.RawMessage(nil)
	if object := members(raw); object != nil {
		if id = take(object, "id", "key"); id == nil {
			label = take(object, "name", "label")
		}
		for _, key := range slices.Sorted(maps.Keys(object)) {
			if err := j.vertexAttribute(v, key, plainText(object[key])); err != nil {
				return err
			}
		}
	}
	j.ids, j.labels, j.nodeLines = append(j.ids, string(plainText(id))), append(j.labels, string(plainText(label))), append(j.nodeLines, j.line)
	return nil
}

func (j *jsonReader) link(raw json.RawMessage) error {
	object := members(raw)
	var list []json.RawMessage
	if raw[0] == '[' && json.Unmarshal(raw, &list) == nil && len(list) >= 2 {
		if len(list) > 3 {
			return j.fault(raw, "an edge has more than two ends and a weight", "write it as [u, v, weight], and a matrix as CSV")
		}
		if object = (jsonObject{}); len(list) == 3 {
			if object = members(list[2]); object == nil {
				object = jsonObject{"weight": list[2]}
			}
		}
		object["source"], object["target"] = list[0], list[1]
	}
	var ends [2]int32
	for i, end := range []json.RawMessage{take(object, "source", "from"), take(object, "target", "to")} {
		if len(end) > 0 && end[0] == '{' { // D3 replaces an end by its node
			end = take(members(end), "id", "index", "name")
		}
		text, kind := plainText(end), byte('s')
		if len(text) == 0 {
			return j.fault(raw, "the link lacks a source or a target", "give both")
		} else if isDigit(end[0]) {
			kind = 'n'
		}
		ends[i] = j.ends.number(append([]byte{kind}, text...))
	}
	for _, word := range []string{"directed", "undirected"} {
		if stated := string(take(object, word)); stated == "true" || stated == "false" {
			if j.directions[len(j.file.Tail)] = Undirected; (stated == "true") == (word == "directed") {
				j.directions[len(j.file.Tail)] = Directed
			}
		}
	}
	var attributes []attribute
	for _, key := range slices.Sorted(maps.Keys(object)) {
		attributes = j.withAttribute(attributes, key, plainText(object[key]))
	}
	j.edge(ends[0], ends[1])
	j.putAll(len(j.file.Tail)-1, attributes)
	return nil
}

// mixDirections lets a link's own direction override the graph's.
func (j *jsonReader) mixDirections() {
	if len(j.directions) == 0 {
		return
	}
	for e := range j.file.Tail {
		if cmp.Or(j.directions[e], j.file.Stated) == Undirected {
			j.twoWay = append(j.twoWay, int32(e))
		}
	}
	j.stateDirection(Unstated)
}

// resolve names the vertices, and matches the links' ends to them: by id, or else by position.
func (j *jsonReader) resolve() error {
	f, n := j.file, len(j.ids)
	positions, byID := counted(0, n), map[string]int32{}
	if !slices.ContainsFunc(j.ids, func(id string) bool { return id != "" }) {
		j.preferLabels(positions, j.labels, "positions from 0")
	} else {
		f.Names = positions
		for v, id := range j.ids {
			f.Names[v] = cmp.Or(id, j.labels[v], positions[v])
		}
	}
	for v, name := range f.Names {
		if _, ok := byID[name]; ok {
			return &Error{File: j.name, Line: j.nodeLines[v], Text: name, Problem: "two nodes have this id", Remedy: "give each its own"}
		}
		byID[name] = int32(v)
	}
	ends := j.ends.strings()
	position := func(end string) (int32, bool) {
		v, ok := parseCount(end[1:])
		return int32(v), ok && v < int64(n)
	}
	// Numbers are positions throughout if they all can be, and one of them is no id.
	allFit, oneMisses, oneDiffers := true, false, false
	for _, end := range ends {
		if end[0] == 'n' {
			at, fits := position(end)
			v, matches := byID[end[1:]]
			matches = matches && j.ids[v] != ""
			allFit, oneMisses, oneDiffers = allFit && fits, oneMisses || !matches, oneDiffers || matches && v != at
		}
	}
	if allFit && oneMisses && oneDiffers {
		j.warn(0, "some ends of links match no id, so all that are numbers are read as positions in the list of nodes")
	}
	vertex := make([]int32, len(ends))
	for i, end := range ends {
		v, matches := byID[end[1:]]
		at, fits := position(end)
		switch {
		case fits && (!matches || end[0] == 'n' && allFit && oneMisses):
			v = at
		case !matches && n > 0:
			e := 0
			for int(f.Tail[e]) != i && int(f.Head[e]) != i {
				e++
			}
			return &Error{File: j.name, Line: f.Line(e), Text: end[1:], Problem: "the link's end is neither a node's id nor a position below " + strconv.Itoa(n), Remedy: "add the node, or correct the link"}
		case !matches:
			v = int32(len(f.Names))
			f.Names, byID[end[1:]] = append(f.Names, end[1:]), v
		}
		vertex[i] = v
	}
	for e := range f.Tail {
		f.Tail[e], f.Head[e] = vertex[f.Tail[e]], vertex[f.Head[e]]
	}
	return nil
}
