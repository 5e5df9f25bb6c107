package graphio

import (
	"regexp"
	"strings"
)

// danglingBackslash matches what no DOT string can hold: an odd run of backslashes before a
// quotation mark, a line break or the end.
var danglingBackslash = regexp.MustCompile(`\\+("|\n|$)`)

func writeDOT(w *writer) error {
	f := w.file
	names, err := w.respell(w.oneNameSpace(), "DOT cannot hold a backslash before a quotation mark or the end of a name", func(name string) string {
		return danglingBackslash.ReplaceAllStringFunc(name, func(run string) string {
			return strings.Repeat(`\`, strings.Count(run, `\`)%2) + run
		})
	})
	if err != nil {
		return err
	}
	w.loseTerminals()
	w.assumeDirection()
	w.checkMirrored()
	opening, arrow := "graph {\n", " -- "
	if f.Directed {
		opening, arrow = "digraph {\n", " -> "
	}
	w.put(opening)
	ids := make([]string, len(names))
	literal := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)
	for v, name := range names {
		ids[v] = `"` + strings.ReplaceAll(name, `"`, `\"`) + `"`
		if w.put("  ", ids[v]); strings.ContainsAny(name, `\&`) { // Graphviz would expand \N or &lt;
			w.put(` [label="`, literal.Replace(name), `"]`)
		}
		if f.Supply != nil {
			w.put(` [supply="`).number(f.Supply.at(v)).put(`"]`)
		}
		w.put(";\n")
	}
	columns := w.columns()
	for e := range w.edges {
		w.put("  ", ids[f.Tail[e]], arrow, ids[f.Head[e]])
		before := " ["
		for _, c := range columns {
			w.put(before, c.name, `="`).number(c.at(e)).put(`"`)
			before = ", "
		}
		if len(columns) > 0 {
			w.put("]")
		}
		w.put(";\n")
	}
	w.put("}\n")
	return nil
}
