package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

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

// groupTable lists vertices with the numbers of their groups, from 1.
func groupTable(heading string, groups [][]string) *table {
	var numbers []int64
	for i, group := range groups {
		for range group {
			numbers = append(numbers, int64(i+1))
		}
	}
	return vertexTable(slices.Concat(groups...), intColumn(heading, numbers, 0))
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

// writeSheet writes a table as CSV or TSV.
func (t *table) writeSheet(w io.Writer, format graphio.Format) error {
	separator := ","
	if format == graphio.TSV {
		separator = "\t"
	}
	out, headings := bufio.NewWriter(w), t.headings("vertex", "source", "target")
	_, err := fmt.Fprintln(out, strings.Join(headings, separator))
	var line []byte
	for row := 0; row < t.rows && err == nil; row++ {
		line = line[:0]
		for k := range headings {
			line = append(t.appendCell(line, row, k, words.Cell), separator...)
		}
		line[len(line)-1] = '\n'
		_, err = out.Write(line)
	}
	return out.Flush()
}

// graph returns a table of edges as a graph, weighted by its first column. The numbers pass
// through an edge list, which keeps them exact.
func (t *table) graph(ctx context.Context, directed bool) (*graphio.File, error) {
	var names []string
	numbers := map[string]string{}
	number := func(name string) string {
		if numbers[name] == "" {
			numbers[name], names = strconv.Itoa(len(names)), append(names, name)
		}
		return numbers[name]
	}
	var text []byte
	for row := range t.rows {
		for k := range min(3, 2+len(t.columns)) {
			text = append(t.appendCell(text, row, k, number), ' ')
		}
		text = append(text, '\n')
	}
	file := &graphio.File{}
	if t.rows > 0 {
		var err error
		opts := graphio.Options{Format: graphio.EdgeList, Header: graphio.NoHeader, Decimal: '.'}
		if file, err = graphio.Read(ctx, bytes.NewReader(text), "", opts); err != nil {
			return nil, err
		}
	}
	file.Names, file.Directed = names, directed
	return file, nil
}
