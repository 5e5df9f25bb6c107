package graphio

import (
	"context"
	"io"
)

// A Shape says what the rows of a side table hold.
type Shape int8

const (
	// VertexNumbers is a vertex and then one number or more. A vertex has one row at most.
	// A table of bare numbers, one for each vertex, gives them in the order of the vertices;
	// if those are named by numbers, they must be in rising order.
	VertexNumbers Shape = iota
	// VertexList is vertices, any number of them on a row.
	VertexList
	// PairList is two vertices.
	PairList
	// EdgeSelection is an edge: its two ends, or its number from 0. An edge has one row at most,
	// and ends that are repeated take parallel edges in the file's order.
	EdgeSelection
)

// A Side says where the vertices of a table lie in a two-sided file.
type Side int8

const (
	// EitherSide is the side that the row names, by the word left or right before or after the
	// vertex, or that the header names. Without that, the name must be on one side only.
	EitherSide Side = iota
	// LeftSide is the first column, or a matrix's rows.
	LeftSide
	// RightSide is the second column, or a matrix's columns.
	RightSide
)

// TableOptions say how to read a side table.
type TableOptions struct {
	Shape Shape
	Side  Side
	// Decimal and Encoding are as in [Options].
	Decimal  rune
	Encoding string
}

// A Table holds data about a graph from a file of its own, such as supplies or pairs to ask about.
// Its slices have one element for each row.
type Table struct {
	Vertex []int32 // the row's vertex, the first of its pair, or its edge's tail
	Second []int32 // the second of the pair, or the edge's head
	Edge   []int32 // for an EdgeSelection
	// Columns are the numbers of VertexNumbers, of which there is at least one column. Each is
	// named by the header, if there is one.
	Columns []*Column
	Notes   []Note
}

// ReadTable reads a side table about the vertices of f, in the dialects and encodings of an edge
// list, with or without a header. The name appears in messages. A vertex that f lacks is an
// [*Error] that wraps [graphkit.ErrUnknownVertex], with the vertex as its Text.
func (f *File) ReadTable(ctx context.Context, in io.Reader, name string, opts TableOptions) (*Table, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	if err := (&Options{Decimal: opts.Decimal}).check(); err != nil {
		return nil, err
	}
	s, err := openSource(ctx, in, name, opts.Encoding)
	if err != nil {
		return nil, err
	}
	defer s.close()
	r := &tableReader{graph: f, opts: opts, table: &Table{}}
	err = r.read(s)
	if failure := s.failure(); failure != nil {
		return nil, failure
	}
	if err != nil {
		return nil, err
	}
	r.table.Notes = s.notes
	return r.table, nil
}
