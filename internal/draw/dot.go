package draw

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// dotLabel quotes lines of text so that Graphviz finds no escapes or entities in them.
func dotLabel(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var kept []string
	for _, line := range lines {
		if line != "" {
			kept = append(kept, escape.Replace(line))
		}
	}
	return `"` + strings.Join(kept, `\n`) + `"`
}

func writeDOT(w io.Writer, f *figure) error {
	out, kind, joins := bufio.NewWriter(w), "graph", "--"
	if f.directed {
		kind, joins = "digraph", "->"
	}
	fmt.Fprintf(out, "%s {\n  graph [label=%s, labelloc=t, rankdir=LR, fontname=Helvetica]\n", kind, dotLabel(append([]string{f.title}, f.captions...)...))
	fmt.Fprint(out, "  node [shape=box, style=\"rounded,filled\", fontname=Helvetica]\n  edge [fontname=Helvetica, fontsize=11]\n")
	for i, n := range f.nodes {
		fmt.Fprintf(out, "  v%d [label=%s, fillcolor=%q, color=%q", i, dotLabel(n.name, n.label), n.fill, n.stroke)
		if n.ringed {
			fmt.Fprint(out, ", penwidth=3")
		}
		if n.many {
			fmt.Fprint(out, `, style="rounded,filled,dashed"`)
		}
		fmt.Fprintln(out, "]")
	}
	for _, l := range f.links {
		fmt.Fprintf(out, "  v%d %s v%d [color=%q, penwidth=%.1f", l.from, joins, l.to, l.colour, l.width)
		if l.label != "" {
			fmt.Fprint(out, ", label=", dotLabel(l.label))
		}
		if l.dashed {
			fmt.Fprint(out, ", style=dashed, dir=none")
		}
		fmt.Fprintln(out, "]")
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}
