package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

// An answer is what a command returns. The functions are called only if the user wants their output.
type answer struct {
	result result.Result
	// summary is the text's comment lines. The first gives the answer, and is the picture's title.
	summary []string
	table   func() *table        // the rest of the text; may be nil
	picture func() *draw.Picture // nil draws the plain graph
}

// say adds a line to the summary. Pass the names of vertices through words.Name or [listed].
func (a *answer) say(format string, args ...any) {
	a.summary = append(a.summary, fmt.Sprintf(format, args...))
}

// listed returns the first few of some names, for a summary.
func listed(names []string) string { return words.List(names, 20) }

// walked returns a path as "a -> b -> c", without the middle of a long one.
func walked(names []string) string {
	const ends = 10
	var steps []string
	for i, name := range names {
		switch {
		case i < ends || i >= len(names)-ends || len(names) == 2*ends+1:
			steps = append(steps, words.Name(name))
		case i == ends:
			steps = append(steps, fmt.Sprintf("(%d more)", len(names)-2*ends))
		}
	}
	return strings.Join(steps, " -> ")
}

// A table has a row for each of some edges, or for each of some vertices.
type table struct {
	rows    int
	names   []func(row int) string // the vertex, or the two ends
	columns []column
	id      func(row int) int // what the columns are indexed by
}

// A column has a heading, and appends the text of entry i.
type column struct {
	heading string
	append  func(out []byte, i int) []byte
}

// intColumn holds xs[i]·10^exp.
func intColumn(heading string, xs []int64, exp int) column {
	return column{heading, func(out []byte, i int) []byte { return result.AppendInt(out, xs[i], exp) }}
}

// numberColumn holds at(i), which is [result.Weight] for weights that may be inf.
func numberColumn(heading string, at func(i int) result.Number) column {
	return column{heading, func(out []byte, i int) []byte { return append(out, at(i).String()...) }}
}

// floatColumn holds xs[i].
func floatColumn(heading string, xs []float64) column {
	return column{heading, func(out []byte, i int) []byte { return strconv.AppendFloat(out, xs[i], 'g', -1, 64) }}
}

// edgeTable lists some edges of the file. Its columns are indexed by edge.
func (j *job) edgeTable(edges []int, columns ...column) *table {
	g := j.graph
	from := func(row int) string { return g.Names[g.Tail[edges[row]]] }
	to := func(row int) string { return g.Names[g.Head[edges[row]]] }
	return &table{len(edges), []func(int) string{from, to}, columns, func(row int) int { return edges[row] }}
}

// pairTable lists weighted pairs, such as a tree's edges. Further columns are indexed by row.
func pairTable(heading string, pairs []result.Edge, columns ...column) *table {
	from := func(row int) string { return pairs[row].Source }
	to := func(row int) string { return pairs[row].Target }
	weight := numberColumn(heading, func(row int) result.Number { return pairs[row].Weight })
	return &table{len(pairs), []func(int) string{from, to}, append([]column{weight}, columns...), func(row int) int { return row }}
}

// vertexTable lists vertices. Its columns are indexed by row.
func vertexTable(names []string, columns ...column) *table {
	name := func(row int) string { return names[row] }
	return &table{len(names), []func(int) string{name}, columns, func(row int) int { return row }}
}

// where returns the numbers below n that pass a test.
func where(n int, test func(i int) bool) []int {
	var passed []int
	for i := range n {
		if test(i) {
			passed = append(passed, i)
		}
	}
	return passed
}

// among returns the test for being one of some numbers below n.
func among(n int, members []int) func(i int) bool {
	marks := make([]bool, n)
	for _, i := range members {
		marks[i] = true
	}
	return func(i int) bool { return marks[i] }
}

// picture starts a picture of the file's graph.
func (j *job) picture() *draw.Picture {
	g := j.graph
	return &draw.Picture{Directed: g.Directed, Names: g.Names, Tail: g.Tail, Head: g.Head, Left: g.Left}
}

// sideGroups colours the two sides of a cut, for [draw.Picture.Group].
func sideGroups(side []bool) func(v int) int {
	return func(v int) int {
		if side[v] {
			return 1
		}
		return 2
	}
}

func direction(directed bool) string {
	if directed {
		return "directed"
	}
	return "undirected"
}

// writeText writes an answer for people: comment lines, and then its table.
func (j *job) writeText(w io.Writer, a *answer) error {
	out, h := bufio.NewWriterSize(w, 1<<16), a.result.Head()
	for _, line := range a.summary {
		fmt.Fprintln(out, "#", words.Safe(line))
	}
	fmt.Fprintf(out, "# graph: %s, %s, %s; engines: %s\n", direction(h.Directed),
		words.Count(len(j.graph.Names), "vertex"), words.Count(len(j.graph.Tail), "edge"), words.List(h.Engines, len(h.Engines)))
	for i, name := range h.Stats.Names {
		fmt.Fprintf(out, "# %s: %s\n", name, h.Stats.Values[i])
	}
	if a.table != nil {
		if err := a.table().writeText(out); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (t *table) headings(vertex, from, to string) []string {
	headings := []string{vertex}
	if len(t.names) == 2 {
		headings = []string{from, to}
	}
	for _, c := range t.columns {
		headings = append(headings, c.heading)
	}
	return headings
}

// appendCell appends the cell of a row in column k, with a name as spell has it.
func (t *table) appendCell(out []byte, row, k int, spell func(string) string) []byte {
	if k < len(t.names) {
		return append(out, spell(t.names[k](row))...)
	}
	return t.columns[k-len(t.names)].append(out, t.id(row))
}

// writeText writes a table under a comment that names its columns, lined up if it is short
// enough for a person to read.
func (t *table) writeText(out *bufio.Writer) error {
	const mostAligned, widest = 2000, 40
	if t.rows == 0 {
		return nil
	}
	headings := t.headings("# vertex", "# from", "to")
	cell := func(line []byte, row, k int) []byte {
		if row < 0 {
			return append(line, headings[k]...)
		}
		return t.appendCell(line, row, k, words.Name)
	}
	var line []byte
	widths := make([]int, len(headings))
	for row := -1; row < t.rows && t.rows <= mostAligned; row++ {
		for k := range widths {
			line = cell(line[:0], row, k)
			widths[k] = max(widths[k], min(widest, uniseg.StringWidth(string(line)))+1)
		}
	}
	for row := -1; row < t.rows; row++ {
		line = line[:0]
		for k, width := range widths {
			start := len(line)
			if line = cell(line, row, k); k+1 == len(widths) {
				break
			}
			if width > 0 {
				line = append(line, bytes.Repeat([]byte{' '}, max(1, width-uniseg.StringWidth(string(line[start:]))))...)
			}
			line = append(line, ' ')
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return nil
}
