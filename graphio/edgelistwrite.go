package graphio

import (
	"slices"
	"strings"

	"github.com/graphkit/graphkit/internal/words"
)

func writeEdgeList(w *writer) error {
	names, err := w.respell(w.names, "an edge list cannot hold a line break in a name", strings.NewReplacer("\n", " ").Replace)
	if err != nil {
		return err
	}
	if w.put("# graphkit edge list"); !w.file.assumed {
		w.put(", ", w.direction())
	}
	w.put("\n# ")
	w.rows(" ", names, func(name string) string {
		if special[name[0]] || strings.ContainsAny(name, " \t\v\f\u00a0\",;|") || len(trim([]byte(name))) < len(name) {
			return words.Quote(name)
		}
		return name
	})
	return nil
}

func writeCSV(w *writer) error { return writeDelimited(w, ",") }

func writeTSV(w *writer) error { return writeDelimited(w, "\t") }

func writeDelimited(w *writer, separator string) error {
	f := w.file
	if !f.assumed && !f.TwoSided && w.fromFile() {
		w.note("the table does not state a direction; read it with --%s", w.direction())
	}
	if slices.ContainsFunc(w.names, func(name string) bool { return strings.Count(name, "\n") >= maxCellLines }) {
		return &Error{File: w.name, Problem: "a name has too many line breaks for a table", Remedy: "choose another format"}
	}
	w.rows(separator, w.names, func(name string) string {
		if words.IsFormula(name) {
			w.note("names such as %s have an apostrophe put before them, so that a spreadsheet does not run them; graphkit reads them back as they were", excerpt(name))
		} else if x, result := parseDecimal([]byte(name)); result != notNumeric && (x.String() != name || len(name) > 15) {
			w.note("a spreadsheet will turn names such as %s into numbers, unless their columns are imported as text", excerpt(name))
			return words.Quote(name)
		}
		return words.Cell(name)
	})
	return nil
}

// fromFile reports whether the graph was read, and is not a result that the caller built.
func (w *writer) fromFile() bool { return w.file.Format != "" }

// rows writes a header, a row for each edge, and one for each isolated vertex.
func (w *writer) rows(separator string, names []string, spell func(string) string) {
	f, columns := w.file, w.columns()
	w.loseAmounts()
	w.checkMirrored()
	w.put("source", separator, "target")
	for _, c := range columns {
		w.put(separator, c.name)
	}
	w.put("\n")
	cells := make([]string, len(names))
	for e := range w.edges {
		u, v := f.Tail[e], f.Head[e]
		for _, end := range [2]int32{u, v} {
			if cells[end] == "" {
				cells[end] = spell(names[end])
			}
		}
		w.put(cells[u], separator, cells[v])
		for _, c := range columns {
			w.put(separator).number(c.at(e))
		}
		w.put("\n")
	}
	for v, name := range names {
		switch {
		case cells[v] != "":
		case f.TwoSided && v >= f.Left:
			w.lose("vertices of the right side that have no edge are left out")
		case separator == " ":
			w.put(spell(name), "\n")
		default:
			w.put(spell(name), strings.Repeat(separator, 1+len(columns)), "\n")
		}
	}
}

// unguarded removes the apostrophe that keeps a spreadsheet from running a name as a formula.
func unguarded(name []byte) []byte {
	if name[0] == '\'' && words.IsFormula(string(name)) {
		return name[1:]
	}
	return name
}
