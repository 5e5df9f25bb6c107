package main

import (
	"errors"

	"github.com/graphkit/graphkit/apps/sssp"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func ssspCommand() *command {
	return &command{
		name:     "sssp",
		category: categoryPaths,
		usage:    "shortest paths from one source, with weights of either sign",
		description: `Gives the distance of each vertex that the source reaches, and a tree of shortest paths.
			If the source reaches a negative cycle there are none, and the answer is that cycle.
			An edge of weight inf is never used.`,
		examples: []string{
			"sssp examples/electric-van.csv --source Depot",
			"sssp examples/electric-van.csv --source Depot --sink Harbour",
		},
		flags: terminalFlags("the `VERTEX` where paths start", "print only the path to `VERTEX`"),
		reads: graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCost},
		run:   runSSSP,
		check: verify.With(verify.SSSP),
	}
}

func runSSSP(j *job) (*answer, error) {
	source, err := j.vertex("source")
	if err != nil {
		return nil, err
	}
	r, terminals := &result.SSSP{Source: &j.graph.Names[source]}, []int{source}
	if j.flags.IsSet("sink") {
		if terminals, err = j.terminals(false); err != nil {
			return nil, err
		}
		r.Sink = &j.graph.Names[terminals[1]]
	}
	view, g, err := j.lengths()
	if err != nil {
		return nil, err
	}
	a := &answer{result: r}
	tree, err := timed(j, func() (*sssp.Tree[string, int64], error) { return sssp.From(j.ctx, g, *r.Source, j.options...) })
	if proof, ok := errors.AsType[*sssp.CycleError[string, int64]](err); ok {
		r.Status, r.Engines = result.NegativeCycle, proof.Engines
		r.Cycle, r.Value = view.showCycle(a, &proof.Cycle)
		a.say("%s reaches it, so there are no shortest paths", words.Name(*r.Source))
		return a, nil
	}
	if err != nil {
		return nil, err
	}

	r.Engines, r.Parent.Names = tree.Engines, []string{}
	for name, step := range tree.All() {
		if r.Distance.Add(name, result.Int(step.Distance, view.weights.Exp)); step.Edge >= 0 {
			r.Parent.Add(name, step.Edge)
		}
	}
	distance := func(name string) result.Number {
		if d, err := tree.Distance(name); err == nil {
			return result.Int(d, view.weights.Exp)
		}
		return result.Inf
	}
	edges, arrivals, shown := r.Parent.Values, r.Parent.Names, "tree"
	if r.Sink == nil {
		a.say("shortest paths from %s: %d of %s reached", words.Name(*r.Source), len(r.Distance.Names), words.Count(len(j.graph.Names), "vertex"))
		if missed := where(len(j.graph.Names), func(v int) bool { return distance(j.graph.Names[v]) == result.Inf }); missed != nil {
			a.say("unreachable: %s", listed(j.graph.Named(missed)))
		}
	} else {
		r.Value = distance(*r.Sink)
		edges, arrivals = sayPath(a, r, tree)
		shown = "path"
	}
	a.table = func() *table {
		return view.steps(edges, arrivals, numberColumn("distance", func(row int) result.Number { return distance(arrivals[row]) }))
	}
	a.picture = func() *draw.Picture {
		p := view.picture(edges)
		p.Terminals, p.VertexLabel = terminals, func(v int) string { return distance(p.Names[v]).String() }
		p.Legend = "The red edges are the " + shown + ". Under each name is its distance."
		return p
	}
	return a, nil
}

// sayPath saves and states the path to the sink. It returns its edges, and where each arrives.
func sayPath(a *answer, r *result.SSSP, tree *sssp.Tree[string, int64]) (edges []int, arrivals []string) {
	path, err := tree.Path(*r.Sink)
	if err != nil {
		a.say("no path from %s to %s", words.Name(*r.Source), words.Name(*r.Sink))
		return nil, nil
	}
	r.Path, r.Edges = path.Vertices, path.Edges
	a.say("shortest path from %s to %s: %v", words.Name(*r.Source), words.Name(*r.Sink), r.Value)
	a.say("%s: %s", words.Count(len(path.Edges), "edge"), walked(path.Vertices))
	return path.Edges, path.Vertices[1:]
}
