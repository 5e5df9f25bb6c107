package main

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/apps/mincut"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func mincutCommand() *command {
	return &command{
		name:     "mincut",
		category: categoryCuts,
		usage:    "the lightest set of edges whose loss breaks the graph",
		description: `Finds the least cut of the whole graph, the least between a source and a sink, or the least with
			a terminal on each side. Weights are capacities, and inf is unlimited. In a directed graph only the edges
			that leave the side count. The default engine is exact with certainty; a named one states its chance of error.`,
		examples: []string{
			"mincut examples/backbone.csv",
			"mincut examples/backbone.csv --source Oslo --sink Rome",
			"mincut examples/backbone.csv --terminals London,Frankfurt,Stockholm",
		},
		flags: append(terminalFlags("the `VERTEX` inside the cut's side", "the `VERTEX` outside it"),
			&cli.StringFlag{Name: "terminals", Usage: "part any two of the vertices in `LIST`, as in a,b,\"c, d\""},
			fileFlag("terminals-file", "part any two of the vertices in `FILE`")),
		reads: graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCapacity},
		run:   runMincut,
		check: verify.With(verify.MinCut),
	}
}

func runMincut(j *job) (*answer, error) {
	for _, end := range []string{"source", "sink"} {
		if err := exclusive(j.flags, end, "terminals", "terminals-file"); err != nil {
			return nil, err
		}
	}
	pair, err := j.terminals(false)
	if err != nil {
		return nil, err
	}
	terminals, err := j.cutTerminals()
	if err != nil {
		return nil, err
	}
	if pair == nil && terminals == nil && j.graph.Source != "" {
		j.note("this is the global cut; for the file's own pair, add --source %s --sink %s", words.Name(j.graph.Source), words.Name(j.graph.Sink))
	}
	g, w, err := j.capacities()
	if err != nil {
		return nil, err
	}
	r, what := &result.MinCut{}, "minimum cut"
	cut, err := timed(j, func() (*mincut.Cut[string, int64], error) {
		switch {
		case pair != nil:
			r.Source, r.Sink = &j.graph.Names[pair[0]], &j.graph.Names[pair[1]]
			what = cutBetween(*r.Source, *r.Sink)
			return mincut.Between(j.ctx, g, *r.Source, *r.Sink, j.options...)
		case terminals != nil:
			r.Terminals, what = j.graph.Named(terminals), "minimum cut among "+words.Count(len(terminals), "terminal")
			return mincut.Steiner(j.ctx, g, r.Terminals, j.options...)
		}
		return mincut.Global(j.ctx, g, j.options...)
	})
	if err != nil {
		return nil, err
	}
	if w.Literal != nil && (cut.Exact == nil || !cut.Exact.Num().IsInt64()) {
		return nil, w.Literal
	}
	j.rounded(w.Rounding * float64(len(w.Values)))
	r.Engines, r.Value, r.ErrorChance = cut.Engines, result.Total(cut.Total, w.Exp), cut.ErrorChance
	r.Side, r.Edges, r.Flow = cut.Side, cut.Edges, result.Numbers{Ints: cut.Flow, Exp: w.Exp}

	a := &answer{result: r}
	a.say("%s: %v", what, r.Value)
	j.showCut(a, cut.Side, cut.Edges, append(pair, terminals...), func(e int) result.Number { return result.Weight(w.Values[e], w.Exp) })
	switch {
	case cut.Exact == nil:
		a.say("every cut holds an unlimited edge")
	case len(cut.Edges) == 0:
		a.say("no edge leaves the side")
	case cut.ErrorChance > 0:
		a.say("the chance that a lighter cut exists is at most %g", roundUp(cut.ErrorChance))
	}
	return a, nil
}

func cutBetween(source, sink string) string {
	return fmt.Sprintf("minimum cut between %s and %s", words.Name(source), words.Name(sink))
}

// cutTerminals returns the vertices of --terminals or --terminals-file, each once, or nil.
func (j *job) cutTerminals() (terminals []int, err error) {
	switch {
	case j.flags.IsSet("terminals"):
		list := csv.NewReader(strings.NewReader(j.flags.String("terminals")))
		list.LazyQuotes, list.TrimLeadingSpace = true, true
		rows, err := list.ReadAll()
		if err == nil {
			terminals, err = j.graph.Vertices(slices.Concat(rows...))
		}
		if err != nil {
			return nil, fmt.Errorf("--terminals: %w", err)
		}
	case j.flags.IsSet("terminals-file"):
		table, err := j.table("terminals-file", graphio.TableOptions{Shape: graphio.VertexList})
		if err != nil {
			return nil, err
		}
		for _, v := range table.Vertex {
			terminals = append(terminals, int(v))
		}
	default:
		return nil, nil
	}
	if terminals = where(len(j.graph.Names), among(len(j.graph.Names), terminals)); len(terminals) < 2 {
		return nil, fmt.Errorf("a cut needs two different terminals or more, not %d", len(terminals))
	}
	return terminals, nil
}

// showCut adds a cut of the file's graph to an answer: its side, its edges and its picture.
func (j *job) showCut(a *answer, side []string, edges, terminals []int, weight func(e int) result.Number) {
	a.say("side, %s: %s", words.Count(len(side), "vertex"), listed(side))
	a.table = func() *table { return j.edgeTable(edges, numberColumn("weight", weight)) }
	a.picture = func() *draw.Picture {
		p := j.picture()
		marks := j.marks(side)
		p.Terminals, p.Group, p.Strong = terminals, sideGroups(marks), among(len(p.Tail), edges)
		p.EdgeLabel = func(e int) string { return weight(e).String() }
		p.Legend = "Edges show their weight. The minimum cut is red, and its side blue."
		return p
	}
}
