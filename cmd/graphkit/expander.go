package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/expander"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func expanderCommand() *command {
	return &command{
		name:     "expander",
		category: categoryConnectivity,
		usage:    "a sparse cut or a proof that there is none; or a split into expanders",
		description: `A cut's sparsity is the weight that leaves its side, over the measure of the smaller side.
			The result has the sparsest cut found and a proved lower bound on all cuts. Its status is cut if the
			one is below --phi, expander if the other is not, and otherwise undecided.`,
		examples: []string{"expander examples/office.csv --phi 0.1", "expander examples/office.csv --phi 0.1 --decompose"},
		flags: []cli.Flag{
			&cli.Float64Flag{Name: "phi", DefaultText: "none", Usage: "ask whether some cut has a sparsity below `P`"},
			&cli.StringFlag{Name: "measure", Value: result.ByVolume, DefaultText: result.ByVolume, Usage: "take a side's `SIZE` as its volume or its vertices"},
			switchFlag("", "decompose", "remove sparse cuts until every part is a proved expander"),
		},
		reads: graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCapacity},
		run:   runExpander,
		check: verify.With(verify.Expander),
	}
}

func runExpander(j *job) (*answer, error) {
	r := &result.Expander{Phi: j.flags.Float64("phi"), Measure: j.flags.String("measure"), Side: []string{}}
	measure := expander.Measure(slices.Index([]string{expander.Volume: result.ByVolume, expander.Vertices: result.ByVertices}, r.Measure))
	switch {
	case !j.flags.IsSet("phi"):
		return nil, errors.New("expander needs --phi P, the sparsity to ask about, such as 0.01")
	case r.Phi <= 0 || math.IsInf(r.Phi, 1):
		return nil, fmt.Errorf("--phi takes a finite number above 0, not %v", r.Phi)
	case measure < 0:
		return nil, fmt.Errorf("--measure takes volume or vertices, not %q", r.Measure)
	}
	weights, err := j.graph.FiniteCapacities()
	if err != nil {
		return nil, err
	}
	g, err := input.Weighted(j.graph, weights)
	if err != nil {
		return nil, err
	}
	a := &answer{result: r}
	if j.flags.Bool("decompose") {
		return a, decompose(j, a, r, g, measure)
	}
	found, err := timed(j, func() (*expander.Result[string, float64], error) {
		return expander.SparsestCut(j.ctx, g, r.Phi, measure, j.options...)
	})
	if err != nil {
		return nil, err
	}
	r.Edges, r.Weight, r.ErrorChance, r.Engines = found.Edges, found.Value, found.ErrorChance, found.Engines
	setSparsest(a, r, found)
	a.say("side, %s: %s", words.Count(len(r.Side), "vertex"), listed(r.Side))
	a.say("leaving it: %s of weight %v", words.Count(len(r.Edges), "edge"), result.Float(r.Weight))
	a.table = func() *table { return j.edgeTable(r.Edges, floatColumn("weight", weights)) }
	a.picture = func() *draw.Picture {
		p := j.picture()
		p.Group, p.Strong, p.Legend = sideGroups(j.marks(r.Side)), among(len(p.Tail), r.Edges), "The red edges are the sparsest cut found."
		return p
	}
	return a, nil
}

func setSparsest(a *answer, r *result.Expander, found *expander.Result[string, float64]) {
	r.Status, r.Side, r.Witness = string(found.Status), found.Side, savedWitness(found.Witness)
	r.Value, r.LowerBound = result.Float(found.Sparsity), result.Float(found.LowerBound)
	a.say("sparsest cut found, by %s: %.6g; %s", r.Measure, found.Sparsity, map[expander.Status]string{
		expander.SparseCut: fmt.Sprintf("it is below %v", r.Phi),
		expander.Expander:  fmt.Sprintf("the graph is a %v-expander", r.Phi),
		expander.Undecided: fmt.Sprintf("whether any is below %v is undecided", r.Phi),
	}[found.Status])
	if found.LowerBound > 0 {
		a.say("no cut is sparser than %s (chance of error under %.0e)", roundedDown(found.LowerBound), max(1e-12, 2*r.ErrorChance))
	}
}

// roundedDown prints a positive lower bound to three digits, which are a lower bound too.
func roundedDown(x float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return fmt.Sprintf("%.3g", math.Floor(x/unit)*unit)
}

func savedWitness(w expander.Witness) result.Witness {
	saved := result.Witness{Expansion: w.Expansion, Congestion: w.Congestion, Edges: w.Edges}
	for _, f := range w.Flows {
		saved.Flows = append(saved.Flows, result.WitnessFlow(f))
	}
	return saved
}

func decompose(j *job, a *answer, r *result.Expander, g *graphkit.Graph[string, float64], measure expander.Measure) error {
	d, err := timed(j, func() (*expander.Decomposition[string, float64], error) {
		return expander.Decompose(j.ctx, g, r.Phi, measure, j.options...)
	})
	if err != nil {
		return err
	}
	r.Edges, r.Weight, r.ErrorChance, r.Engines = d.Edges, d.Value, d.ErrorChance, d.Engines
	r.Parts = make([]result.ExpanderPart, len(d.Parts))
	groups := make([][]string, len(d.Parts))
	for i, part := range d.Parts {
		r.Parts[i], groups[i] = result.ExpanderPart{Vertices: part.Vertices, LowerBound: result.Inf}, part.Vertices
		if len(part.Vertices) > 1 {
			r.Parts[i].LowerBound, r.Parts[i].Witness = result.Float(part.LowerBound), savedWitness(part.Witness)
		}
	}
	a.say("%v-expanders: %s, without %s of weight %v", r.Phi, words.Count(len(groups), "part"), words.Count(len(r.Edges), "edge"), result.Float(r.Weight))
	if r.Status, r.Value, r.LowerBound = result.IsExpander, result.Inf, result.Inf; d.Whole != nil {
		setSparsest(a, r, d.Whole)
	}
	for _, i := range largest(groups) {
		if len(groups[i]) > 1 {
			a.say("part %d, %s, no cut below %s: %s", i+1, words.Count(len(groups[i]), "vertex"), roundedDown(d.Parts[i].LowerBound), listed(groups[i]))
		}
	}
	a.table = func() *table { return groupTable("part", groups) }
	a.picture = func() *draw.Picture {
		p := j.picture()
		p.Group, p.Strong, p.Legend = j.groups(groups), among(len(p.Tail), r.Edges), "Each part of two or more vertices has a colour. The red edges are removed."
		return p
	}
	return nil
}
