// Package draw pictures a graph and an answer about it, as SVG, PNG or DOT.
//
// A [Picture] is cut down to a figure that is small enough to read (summary.go). Its nodes are placed
// by stress majorization (layout.go), its edges are bent around them (route.go), and it is painted
// on a canvas (paint.go) that is SVG or PNG. DOT leaves the layout to Graphviz.
package draw

import (
	"context"
	"io"
)

// A Picture says what to show. Only Names, Tail and Head are needed; a function that is nil has
// no effect. The functions take the numbers of vertices and edges.
//
// Of a graph that is too large to draw, the part around Terminals and the Strong edges is shown.
type Picture struct {
	Title      string
	Directed   bool
	Names      []string
	Tail, Head []int32

	// Terminals are ringed. The first is put on the left, and the second on the right.
	Terminals []int
	// Left, if positive, puts the first Left vertices in one column and the rest in another.
	Left int
	// Group colours a vertex: 0 is plain, and each number above has a colour.
	Group func(v int) int
	// VertexLabel is a few characters to show under a vertex's name.
	VertexLabel func(v int) string

	// Strong marks the edges that are the answer: the cut, the cycle, the matching.
	Strong func(e int) bool
	// Width sets the widths of edges in proportion, as for flow. An edge of width 0 is faint, and
	// one of negative width points backwards.
	Width func(e int) float64
	// EdgeLabel is a few characters to show on an edge.
	EdgeLabel func(e int) string
	// Legend explains the colours in a line.
	Legend string
}

// Alert is the group of vertices that are the answer, such as a separator. It is red, as strong edges are.
const Alert = -1

// Formats are the extensions that [Write] takes.
var Formats = []string{".svg", ".png", ".dot", ".gv"}

// Write draws a picture in the format of one of [Formats].
func Write(ctx context.Context, w io.Writer, format string, p *Picture) error {
	f := summarise(p)
	if format == ".dot" || format == ".gv" {
		return writeDOT(w, f)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	text, err := newTypesetter()
	if err != nil {
		return err
	}
	f.measure(text)
	f.layOut()
	f.route()
	if format == ".png" {
		return writePNG(w, f, text)
	}
	return writeSVG(w, f, text)
}
