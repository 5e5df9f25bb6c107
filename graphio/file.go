package graphio

import (
	"fmt"
	"math"
)

// A Direction says whether edges run one way.
type Direction int8

// The directions. Unstated is that of a file whose syntax does not say.
const (
	Unstated Direction = iota
	Directed
	Undirected
)

// A Role says what the caller needs the edges' numbers for. It picks the weight where a file has
// several columns or attributes that could be it; a fault in the others is then no error.
type Role int8

const (
	// AsStored reads every known column. The weight is the first of weight, value, capacity
	// and cost that the file has.
	AsStored Role = iota
	// AsCapacity prefers capacity to weight, value and cost.
	AsCapacity
	// AsCost prefers cost to weight, value and capacity.
	AsCost
	// AsNetwork reads a min-cost flow problem: Capacity, Cost, Lower and Supply are all set.
	// A lone weight is the cost. What the file leaves out is unlimited capacity, or else zero.
	AsNetwork
)

// A Header says whether a table's first row names its columns.
type Header int8

// The choices for [Options.Header].
const (
	DetectHeader Header = iota
	HasHeader
	NoHeader
)

// Options say how to read a file. The zero value detects everything.
type Options struct {
	// Format overrides detection, which goes by content first and extension second.
	Format Format
	// Direction overrides the file's direction.
	Direction Direction
	// DefaultDirection is the direction of a file that states none. If Unstated, it is Directed.
	DefaultDirection Direction
	// KeepMirrored keeps u→v and v→u as two undirected edges even where every edge is listed
	// both ways with equal weight. Otherwise each such pair is one edge.
	KeepMirrored bool
	// Weight is the name of the weight's column or attribute, or the column's number from 1.
	Weight string
	// Unweighted gives every edge the weight 1.
	Unweighted bool
	// Role picks the weight among several candidates.
	Role Role
	// TwoSided reads the first column against the second, or a matrix's rows against its
	// columns, as separate name spaces. See [File.TwoSided].
	TwoSided bool
	// Header overrides the detection of a table's header.
	Header Header
	// Decimal is a table's decimal mark, '.' or ','. If zero, it is detected.
	Decimal rune
	// Encoding is a name such as "utf-16le" or "windows-1251". If empty, it is detected.
	Encoding string
}

// A File is a graph as a file holds it. Vertices and edges are numbered from 0 in the file's order.
type File struct {
	Name   string // the file's name, for messages
	Format Format
	// Encoding and Compression say how the text was stored. Compression is empty if it was not.
	Encoding, Compression string

	Names      []string // of the vertices, spelled as in the file
	Tail, Head []int32  // edge e runs from Names[Tail[e]] to Names[Head[e]]

	Directed bool      // as read
	Stated   Direction // as the file's syntax has it
	Merged   bool      // every edge was listed both ways, and each pair is now one edge

	// TwoSided is set if [Options.TwoSided] was, and the file has two sides. The first Left
	// vertices are then the left side, every tail is on the left and every head on the right,
	// and a name may occur once on each side.
	TwoSided bool
	Left     int // the number of vertices on the left side, or 0

	// Weight has a number for each edge, and is never nil in a file that was read. Unless
	// Weighted is set, each is 1. It may be the same column as Capacity or Cost.
	Weight   *Column
	Weighted bool
	// Capacity, Cost and Lower have a number for each edge, and Supply one for each vertex. For the
	// role [AsNetwork] all are set. Otherwise those that the file lacks are nil, and for
	// [AsCapacity] and [AsCost] only Lower is read, and for AsCost with [Options.TwoSided] also a
	// Capacity that is not the weight.
	Capacity, Cost, Lower, Supply *Column
	// Source and Sink name the terminals of a DIMACS max-flow file, or are empty.
	Source, Sink string

	// Notes tell what was assumed, skipped or found odd. Show them to the user.
	Notes []Note

	lines   []uint32 // of each edge
	assumed bool     // neither the file nor the caller gave the direction
	ignored []string // columns and attributes that were not read
}

// Line returns the line, from 1, on which edge e was read, or 0 if there is none.
func (f *File) Line(e int) int {
	if e < 0 || e >= len(f.lines) {
		return 0
	}
	return int(f.lines[e])
}

// check finds arrays that do not fit together, in a File that a caller built or changed.
func (f *File) check() error {
	if f == nil {
		return &Error{Problem: "the file is nil"}
	}
	n, m := len(f.Names), len(f.Tail)
	fits := len(f.Head) == m && n <= math.MaxInt32 && (f.Supply == nil || f.Supply.Len() == n) && f.Left >= 0 && f.Left <= n
	for _, c := range []*Column{f.Weight, f.Capacity, f.Cost, f.Lower} {
		fits = fits && (c == nil || c.Len() == m)
	}
	if !fits {
		return &Error{File: f.Name, Problem: "the arrays differ in length", Remedy: "give a head and a number for each tail, and a supply for each name"}
	}
	for e, u := range f.Tail {
		if v := f.Head[e]; min(u, v) < 0 || int(max(u, v)) >= n {
			return &Error{File: f.Name, Problem: fmt.Sprintf("edge %d joins %d and %d, but there are %d names", e, u, v, n)}
		}
	}
	return nil
}
