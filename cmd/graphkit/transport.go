package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/transport"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func transportCommand() *command {
	return &command{
		name:     "transport",
		category: categoryConvex,
		usage:    "move one distribution of mass onto another at the least cost",
		description: `COSTS is a matrix with a row for each source, or a list of routes: source, target, cost. A cost
			of inf closes a route. The totals of the masses must agree, up to rounding. --entropy W adds
			W·mass·log(mass) to the cost of each route, which spreads the plan.`,
		examples: []string{
			"transport examples/gravel.csv --from examples/gravel-quarries.csv --to examples/gravel-sites.csv",
			"transport examples/gravel.csv --from examples/gravel-quarries.csv --to examples/gravel-sites.csv --entropy 2",
		},
		file: "COSTS",
		flags: []cli.Flag{
			fileFlag("from", "the sources' masses are in `FILE`: source, mass"),
			fileFlag("to", "the targets' masses are in `FILE`: target, mass"),
			&cli.Float64Flag{Name: "entropy", DefaultText: "0, exact", Usage: "regularise with the entropy weight `W`"},
		},
		reads:    graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCost, TwoSided: true, KeepMirrored: true},
		floating: true,
		run:      runTransport,
		check:    verify.With(verify.Transport),
	}
}

// A sided vertex is the key of a source or a target, which may share a name.
type sided struct {
	name  string
	right bool
}

func (s sided) String() string { return words.Name(s.name) }

func sidedMasses(masses result.Map[result.Number], right bool) map[sided]float64 {
	keyed := make(map[sided]float64, len(masses.Names))
	for i, name := range masses.Names {
		keyed[sided{name, right}] = masses.Values[i].Float64()
	}
	return keyed
}

func sidedNames(keys []sided) []string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = key.name
	}
	return names
}

func runTransport(j *job) (_ *answer, err error) {
	r := &result.Transport{Entropy: j.flags.Float64("entropy"), Bounded: result.Bounded{Tolerance: j.tolerance()}}
	if !(r.Entropy >= 0) || math.IsInf(r.Entropy, 1) {
		return nil, fmt.Errorf("--entropy takes a finite number, 0 or more, not %v", r.Entropy)
	}
	costs := j.graph.Weight.Floats()
	if e := slices.Index(costs, math.Inf(-1)); e >= 0 {
		return nil, j.graph.Weight.ErrorAt(e, "the cost is -inf", "give a finite one, or inf to close the route")
	}
	if !j.graph.Weighted && !j.read.Unweighted {
		j.warn("%s has no costs, so each route costs 1", j.graph.Name)
	}
	if !j.graph.TwoSided {
		j.graph = j.graph.RowsAndColumns()
		costs = j.graph.Weight.Floats()
	}
	if r.From, err = j.masses("from", graphio.LeftSide); err != nil {
		return nil, err
	}
	if r.To, err = j.masses("to", graphio.RightSide); err != nil {
		return nil, err
	}
	keys := make([]sided, len(j.graph.Names))
	for v, name := range j.graph.Names {
		keys[v] = sided{name, v >= j.graph.Left}
	}
	g, err := graphkit.FromArrays(true, keys, j.graph.Tail, j.graph.Head, costs)
	if err != nil {
		return nil, err
	}
	from, to := sidedMasses(r.From, false), sidedMasses(r.To, true)
	plan, err := timed(j, func() (*transport.Result[sided], error) {
		if r.Entropy > 0 {
			return transport.Entropic(j.ctx, g, from, to, r.Entropy, j.options...)
		}
		return transport.Exact(j.ctx, g, from, to, j.options...)
	})
	a := &answer{result: r}
	if proof, ok := errors.AsType[*transport.InfeasibleError[sided]](err); ok {
		r.Status, r.Engines = result.Infeasible, proof.Engines
		r.Side = result.Sides[[]string]{Left: sidedNames(proof.From), Right: sidedNames(proof.To)}
		a.say("infeasible: %v", proof)
		j.showSides(a, r.Side, "source", "target")
		return a, nil
	}
	if err := j.settle(&r.Header, err); err != nil {
		return nil, err
	}
	if math.Abs(plan.Rescale-1) > 1e-12 {
		j.note("the totals of the masses differ a little, so the targets' are multiplied by %.10g", plan.Rescale)
	}
	r.Engines, r.Value, r.Gap = plan.Engines, result.Float(plan.Value), result.Float(plan.Gap)
	for _, key := range keys {
		if key.right {
			r.Potential.Right.Add(key.name, plan.ToPotential[key])
		} else {
			r.Potential.Left.Add(key.name, plan.FromPotential[key])
		}
	}
	moved := make([]float64, len(costs))
	r.Plan = make([]result.Shipment, len(plan.Plan))
	for i, s := range plan.Plan {
		r.Plan[i], moved[s.Edge] = result.Shipment{Source: s.From.name, Target: s.To.name, Weight: s.Mass, Edge: s.Edge}, s.Mass
	}
	if r.Entropy > 0 {
		a.say("cost of the plan at the entropy weight %v: %s", r.Entropy, approximately(plan.Value))
	} else {
		a.say("least cost of transport: %.15g", plan.Value)
	}
	a.sayGap(plan.Gap)
	a.table = func() *table {
		return j.edgeTable(where(len(moved), func(e int) bool { return moved[e] > 0 }), floatColumn("weight", moved))
	}
	a.picture = func() *draw.Picture {
		picture := j.picture()
		picture.Width, picture.EdgeLabel, picture.Legend = func(e int) float64 { return moved[e] }, flowLabel(moved), "Edges show the mass that they move."
		return picture
	}
	return a, nil
}

// showSides adds to an answer the vertices of each side that prove it infeasible.
func (j *job) showSides(a *answer, sides result.Sides[[]string], left, right string) {
	marked := make([]bool, len(j.graph.Names))
	for i, side := range []graphio.Side{graphio.LeftSide, graphio.RightSide} {
		names := [][]string{sides.Left, sides.Right}[i]
		if len(names) > 0 {
			a.say("%s: %s", words.Count(len(names), []string{left, right}[i]), listed(names))
		}
		for _, name := range names {
			if v, err := j.graph.VertexOn(side, name); err == nil {
				marked[v] = true
			}
		}
	}
	a.picture = func() *draw.Picture {
		picture := j.picture()
		picture.Group, picture.Legend = alerted(oneOf(marked), uncoloured), fmt.Sprintf("The red vertices are some %ss, and all the %ss that they reach.", left, right)
		return picture
	}
}
