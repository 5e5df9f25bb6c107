package graphio

import "encoding/json"

func writeJSON(w *writer) error {
	f := w.file
	names := w.oneNameSpace()
	w.loseTerminals()
	w.checkMirrored()
	value := func(key string, x number) {
		if w.put(`, "`, key, `": `); x.exponent == infinite {
			w.put(`"`).number(x).put(`"`)
		} else {
			w.number(x)
		}
	}
	if w.put("{"); !f.assumed {
		w.printf(`"directed": %t, `, f.Directed)
	}
	w.printf(`"multigraph": %t, "graph": {},`+"\n"+` "nodes": [`, w.hasParallelEdges())
	ids, before := make([]string, len(names)), "\n  "
	for v, name := range names {
		id, err := json.Marshal(name)
		if err != nil {
			return err
		}
		ids[v] = string(id)
		if w.put(before, `{"id": `, ids[v]); f.Supply != nil {
			value("supply", f.Supply.at(v))
		}
		w.put("}")
		before = ",\n  "
	}
	w.put("\n ],\n", ` "links": [`)
	columns, before := w.columns(), "\n  "
	for e := range w.edges {
		w.put(before, `{"source": `, ids[f.Tail[e]], `, "target": `, ids[f.Head[e]])
		for _, c := range columns {
			value(c.name, c.at(e))
		}
		w.put("}")
		before = ",\n  "
	}
	w.put("\n ]}\n")
	return nil
}
