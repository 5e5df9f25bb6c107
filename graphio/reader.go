package graphio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
)

// ReadFile reads the graph in the named file. See [Read].
func ReadFile(ctx context.Context, path string, opts Options) (*File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return Read(ctx, in, path, opts)
}

// Read reads a graph in any format, compressed or not. The name appears in messages, and its
// extension settles the format where the content does not; it may be empty. A fault in the file is
// an [*Error]. Time and memory are linear in the length of the text.
//
// If ctx ends, Read returns its error at once; one call of in.Read may then still be waiting.
func Read(ctx context.Context, in io.Reader, name string, opts Options) (*File, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	s, err := openSource(ctx, in, name, opts.Encoding)
	if err != nil {
		return nil, err
	}
	defer s.close()
	r := &reader{source: s, opts: opts, file: &File{Name: name, Format: opts.Format}}
	if opts.Format == "" {
		r.file.Format = r.detect()
	}
	err = codecOf(r.file.Format).read(r)
	if failure := s.failure(); failure != nil {
		return nil, failure // the cause of whatever the parser made of the missing text
	}
	if err == nil {
		err = r.finish()
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return r.file, nil
}

func (o *Options) check() error {
	switch {
	case o.Weight != "" && o.Unweighted:
		return &Error{Problem: "--weight and --unweighted contradict each other", Remedy: "give one of them"}
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		return &Error{Problem: "unknown decimal mark", Text: string(o.Decimal), Remedy: "give . or ,"}
	case o.Format == "":
		return nil
	}
	var err error
	o.Format, err = ParseFormat(string(o.Format))
	return err
}

// A reader gathers what a parser finds. A parser calls edge for each edge and then gives its
// numbers to the fields; finish applies the options, which are the same for every format.
type reader struct {
	*source
	opts  Options
	file  *File
	names nameSet // unless the parser sets file.Names

	fields     []*field
	attributes map[string]*field // by their spelling in the file; nil for those not read
	room       int               // edges that the arrays were made for
	twoWay     []int32           // the undirected edges of a mixed file
	sides      sides
	listedOnce bool // the format stores one of u→v and v→u to stand for both
	bothHalves bool // yet the file has entries on both sides of the diagonal
	matrix     *matrixShape
	passedOver string // a numeric column or attribute that is not read
	supplies   []vertexAmount
}

// sides says how a file divides into left and right.
type sides int8

const (
	oneSet       sides = iota
	byColumn           // for a caller who wants sides, first column against second
	alwaysColumn       // the columns are separate name spaces for every caller
)

type vertexAmount struct {
	vertex int32
	line   uint32
	amount number
}

// reserve makes room, before the first edge, for those that a file declares, as far as its size bears that out.
func (r *reader) reserve(edges int64, bytesEach int64) {
	r.room = int(min(edges, r.size/bytesEach, maxCount))
	f := r.file
	f.Tail, f.Head, f.lines = make([]int32, 0, r.room), make([]int32, 0, r.room), make([]uint32, 0, r.room)
}

// edge adds an edge on the current line. Past a limit it ends the source, so parsers need not check.
func (r *reader) edge(u, v int32) {
	f := r.file
	if len(f.Tail) == maxCount {
		r.stop(r.fault(nil, fmt.Sprintf("more than %d edges", maxCount), "split the graph"))
		return
	}
	f.Tail, f.Head, f.lines = append(f.Tail, u), append(f.Head, v), append(f.lines, lineNumber(r.line))
}

// vertex returns the number of a name, and adds it if it is new.
func (r *reader) vertex(name []byte) int32 {
	if !r.admits(name, 1) {
		name = nil
	}
	return r.names.number(name)
}

// admits reports whether a name, and so many more vertices, are within the limits. If not, it ends the source.
func (r *reader) admits(name []byte, more int) bool {
	switch {
	case len(name) > maxName:
		r.stop(r.fault(name, fmt.Sprintf("a vertex name is longer than %d KiB", maxName>>10), "check the file's format and its quotation marks"))
	case r.names.len() > maxCount-more:
		r.stop(r.fault(name, fmt.Sprintf("more than %d vertices", maxCount-more), "split the graph"))
	default:
		return true
	}
	return false
}

func (s *source) stop(err error) {
	if s.failure() == nil {
		s.err, s.start = err, len(s.buf)
	}
}

// checkDeclared refuses a count of vertices that is out of all proportion to the text read.
func (r *reader) checkDeclared(n int64, line int) error {
	if n > min(maxUnlisted+4*r.in.count, maxCount) {
		return &Error{File: r.name, Line: line, Text: fmt.Sprint(n), Problem: fmt.Sprintf("too many vertices are declared for a file of %d bytes", r.in.count), Remedy: "correct the count, or number the vertices without gaps"}
	}
	return nil
}

func (r *reader) checkEdgeCount(declared int64, found, line int) {
	if declared != int64(found) {
		r.warn(line, "the file declares %d edges but holds %d; check that it is complete", declared, found)
	}
}

// checkNodesDeclared warns of an edge's end that is not marked as having a node of its own.
func (r *reader) checkNodesDeclared(declared []bool) {
	for e, u := range r.file.Tail {
		for _, v := range [2]int32{u, r.file.Head[e]} {
			if int(v) >= len(declared) || !declared[v] {
				r.warn(r.file.Line(e), "no node has the id %s, so one is added", excerpt(string(r.names.name(v))))
				return
			}
		}
	}
}

// ignore records a column or attribute that is not read.
func (r *reader) ignore(name string) {
	if f := r.file; len(f.ignored) < 100 && !slices.Contains(f.ignored, name) {
		f.ignored = append(f.ignored, name)
	}
}

func (r *reader) finish() error {
	f := r.file
	if f.Names == nil {
		f.Names = r.names.strings()
	}
	f.assumed = f.Stated == Unstated && r.opts.Direction == Unstated
	if err := r.chooseColumns(); err != nil {
		return err
	}
	if err := r.expandMatrix(); err != nil {
		return err
	}
	r.checkLookalikes()
	r.divide()
	if err := r.orient(); err != nil {
		return err
	}
	if f.Weight == nil {
		f.Weight = constant(len(f.Tail), one)
	}
	for _, c := range f.edgeColumns() {
		c.file, c.lines = f.Name, f.lines
	}
	f.Encoding, f.Compression, f.Notes = r.encoding, r.compression, r.notes
	return nil
}

// edgeColumns returns each distinct column that has a number for every edge.
func (f *File) edgeColumns() []*Column {
	var columns []*Column
	for _, c := range []*Column{f.Weight, f.Lower, f.Capacity, f.Cost} {
		if c != nil && !slices.Contains(columns, c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// edgeOn adds an edge that starts on an earlier line.
func (r *reader) edgeOn(line int, u, v int32) {
	line, r.line = r.line, line
	r.edge(u, v)
	r.line = line
}
