package main

import (
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/negcycle"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func negcycleCommand() *command {
	return &command{
		name:     "negcycle",
		category: categoryPaths,
		usage:    "a cycle of negative weight, or the proof that there is none",
		description: `The cycle visits no vertex twice, and need not be the most negative. If there is none,
			potentials prove it. An undirected edge of negative weight is a cycle, there and back.`,
		examples: []string{"negcycle examples/currencies.csv", "negcycle examples/electric-van.csv"},
		reads:    graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCost},
		run:      runNegcycle,
		check:    verify.With(verify.NegCycle),
	}
}

func runNegcycle(j *job) (*answer, error) {
	view, g, err := j.lengths()
	if err != nil {
		return nil, err
	}
	found, err := timed(j, func() (*negcycle.Result[string, int64], error) { return negcycle.Find(j.ctx, g, j.options...) })
	if err != nil {
		return nil, err
	}
	r := &result.NegCycle{}
	a := &answer{result: r}
	if r.Engines = found.Engines; found.Cycle != nil {
		r.Status = result.Found
		r.Cycle, r.Value = view.showCycle(a, found.Cycle)
		return a, nil
	}
	exp, potential := view.weights.Exp, make([]int64, g.NumVertices())
	for v, name := range g.Vertices() {
		if potential[v], err = found.Potential(name); err != nil {
			return nil, err
		}
	}
	r.Status, r.Potential = result.None, result.MapOf(j.graph.Names, potential, exp)
	a.say("no negative cycle")
	a.say("proof: weight + potential of from - potential of to is never negative")
	a.table = func() *table { return vertexTable(j.graph.Names, intColumn("potential", potential, exp)) }
	a.picture = func() *draw.Picture {
		p := view.picture(nil)
		p.VertexLabel = func(v int) string { return r.Potential.Values[v].String() }
		p.Legend = "Under each name is its potential. No edge weighs less than the rise along it."
		return p
	}
	return a, nil
}

// A lengthView shows answers that are edges of a graph with lengths.
type lengthView struct {
	job     *job
	weights *input.Weights
}

func (j *job) lengths() (*lengthView, *graphkit.Graph[string, int64], error) {
	w, err := j.graph.Lengths()
	if err != nil {
		return nil, nil, err
	}
	j.rounded(w.Rounding * float64(len(j.graph.Names)))
	g, err := input.Weighted(j.graph, w.Values)
	return &lengthView{j, w}, g, err
}

func (v *lengthView) weight(e int) result.Number {
	return result.Weight(v.weights.Values[e], v.weights.Exp)
}

// picture draws the graph with its weights, and some edges strong.
func (v *lengthView) picture(strong []int) *draw.Picture {
	p := v.job.picture()
	p.Strong = among(len(p.Tail), strong)
	if v.job.graph.Weighted {
		p.EdgeLabel = func(e int) string { return v.weight(e).String() }
	}
	return p
}

// steps lists edges in the direction of travel, given the vertex at which each arrives.
func (v *lengthView) steps(edges []int, arrivals []string, columns ...column) *table {
	pairs := make([]result.Edge, len(edges))
	for i, e := range edges {
		from, to := v.job.graph.Ends(e)
		if to != arrivals[i] {
			from, to = to, from
		}
		pairs[i] = result.Edge{Source: from, Target: to, Weight: v.weight(e)}
	}
	return pairTable("weight", pairs, columns...)
}

// showCycle fills in an answer, and returns the cycle and its weight as they are saved.
func (v *lengthView) showCycle(a *answer, cycle *negcycle.Cycle[string, int64]) (result.Cycle, result.Number) {
	value, closed := result.Total(cycle.Total, v.weights.Exp), slices.Concat(cycle.Vertices, cycle.Vertices[:1])
	a.say("negative cycle of weight %v", value)
	a.say("%s: %s", words.Count(len(cycle.Edges), "edge"), walked(closed))
	if !v.job.graph.Directed {
		a.say("the graph is undirected, so a negative edge can be walked there and back")
	}
	a.table = func() *table { return v.steps(cycle.Edges, closed[1:]) }
	a.picture = func() *draw.Picture {
		p := v.picture(cycle.Edges)
		p.Legend = "The red edges are the cycle."
		return p
	}
	return result.Cycle{Vertices: cycle.Vertices, Edges: cycle.Edges}, value
}
