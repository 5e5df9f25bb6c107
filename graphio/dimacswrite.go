package graphio

import (
	"cmp"
	"slices"
)

// dimacsKind picks the kind of problem to write: by the extension, or else by what the graph holds.
func (w *writer) dimacsKind() string {
	f := w.file
	switch extension := extensionOf(w.name); {
	case extension == "gr":
		return "sp"
	case problemKind([]byte(extension)) >= 0:
		return dimacsProblems[problemKind([]byte(extension))].kind
	case f.TwoSided:
		return "asn"
	case f.Cost != nil && f.Capacity != nil || f.Supply != nil || f.Lower != nil:
		return "min"
	case f.Source != "" || f.Sink != "":
		return "max"
	case !f.Directed:
		return "edge"
	}
	return "sp"
}

func writeDIMACS(w *writer) error {
	f, kind, m := w.file, w.dimacsKind(), len(w.file.Tail)
	main := f.Weight
	if !f.Weighted || main == nil {
		main = constant(m, one)
	}
	var columns []*Column
	switch kind {
	case "min":
		price := cmp.Or(f.Cost, main)
		if price == f.Capacity && f.Cost == nil {
			price = constant(m, number{})
		}
		columns = []*Column{cmp.Or(f.Lower, constant(m, number{})), cmp.Or(f.Capacity, constant(m, unlimited)), price}
	case "max":
		columns = []*Column{cmp.Or(f.Capacity, main)}
	case "sp", "asn":
		columns = []*Column{cmp.Or(f.Cost, main)}
	default:
		if f.Weighted {
			columns = []*Column{main}
		}
		if f.Directed {
			w.lose("a DIMACS edge file is undirected, so the edges' direction is lost")
		}
	}
	w.loseOtherColumns(columns...)
	if kind == "asn" && !f.TwoSided {
		isTail := make([]bool, len(f.Names))
		for _, u := range f.Tail {
			isTail[u] = true
		}
		if e := slices.IndexFunc(f.Head, func(v int32) bool { return isTail[v] }); e >= 0 {
			return &Error{File: w.name, Text: f.Names[f.Head[e]], Problem: "an assignment has two sides, but a vertex is both a tail and a head", Remedy: "choose another format"}
		}
	}
	bothWays := !f.Directed && kind != "edge" && kind != "asn"
	switch {
	case bothWays:
		w.lose("this kind of DIMACS file is directed, so each edge is written as two arcs")
		for e, u := range f.Tail {
			if u != f.Head[e] {
				m++
			}
		}
	case kind != "edge":
		w.assumeDirection()
	default:
		w.checkMirrored()
	}
	id := w.numbering("c ")
	w.printf("p %s %d %d\n", kind, len(id), m)
	w.dimacsNodes(kind, id)
	letter := "a "
	if kind == "edge" {
		letter = "e "
	}
	arc := func(e int, u, v int32) {
		w.put(letter).count(id[u]).put(" ").count(id[v])
		for _, c := range columns {
			w.put(" ").number(c.at(e))
		}
		w.put("\n")
	}
	for e := range w.edges {
		if arc(e, f.Tail[e], f.Head[e]); bothWays && f.Tail[e] != f.Head[e] {
			arc(e, f.Head[e], f.Tail[e])
		}
	}
	return nil
}

func (w *writer) dimacsNodes(kind string, id []int32) {
	f := w.file
	if kind != "min" {
		w.loseSupplies()
	}
	if kind != "max" {
		w.loseTerminals()
	}
	switch kind {
	case "min":
		for v := range f.Supply.Len() {
			if x := f.Supply.at(v); x.digits != 0 {
				w.put("n ").count(id[v]).put(" ").number(x).put("\n")
			}
		}
	case "max":
		for i, name := range []string{f.Source, f.Sink} {
			if v := slices.Index(f.Names, name); v >= 0 && name != "" {
				w.printf("n %d %c\n", id[v], "st"[i])
			} else {
				w.lose("the graph has no source and sink, so the file names none")
			}
		}
	case "asn":
		isLeft := make([]bool, len(id))
		for _, u := range f.Tail {
			isLeft[u] = true
		}
		for v := range id {
			if isLeft[v] || f.TwoSided && v < f.Left {
				w.printf("n %d\n", id[v])
			}
		}
	}
}
