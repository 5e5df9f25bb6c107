package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/apps/diffusion"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func diffuseCommand() *command {
	return &command{
		name:     "diffuse",
		category: categoryConvex,
		usage:    "spread mass from a seed, and find the cluster round it",
		description: `Spreads the mass so that no vertex keeps more than its degree, at the least sum of |flow|^P, and
			sweeps over the vertices that fill up for the cut of least conductance. Give two or three times
			the sum of the degrees that the cluster is thought to have.`,
		examples: []string{"diffuse examples/ingredients.csv --source basil --mass 50"},
		flags: []cli.Flag{
			&cli.StringFlag{Name: "source", Aliases: []string{"s"}, Usage: "the `VERTEX` where the mass starts"},
			&cli.Float64Flag{Name: "mass", DefaultText: "none", Usage: "spread `M` units"},
			fileFlag("seeds", "start from several vertices, by the table in `FILE`: vertex, mass"),
			exponentFlag("the exponent `P`, 1 or more"),
			switchFlag("", "weighted", "count an edge of weight w as w parallel edges; --weight implies it"),
		},
		reads:    graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCapacity},
		floating: true,
		run:      runDiffuse,
		check:    verify.With(verify.Diffuse),
	}
}

func runDiffuse(j *job) (*answer, error) {
	p, err := j.exponent(false)
	if err != nil {
		return nil, err
	}
	seeds, err := j.seeds()
	if err != nil {
		return nil, err
	}
	r := &result.Diffuse{P: result.Float(p), Weighted: j.flags.Bool("weighted") || j.flags.IsSet("weight"),
		Mass: inOrder(j.graph.Names, seeds), Bounded: result.Bounded{Tolerance: j.tolerance()}}
	weights := make([]float64, len(j.graph.Tail))
	if r.Weighted {
		if weights, err = j.floatWeights("weight"); err != nil {
			return nil, err
		}
	} else if j.graph.Weighted {
		j.note("diffuse ignores the file's weights; --weighted counts them")
	}
	g, err := input.Weighted(j.graph, weights)
	if err != nil {
		return nil, err
	}
	d, err := timed(j, func() (*diffusion.Result[string], error) {
		return diffusion.Spread(j.ctx, g, seeds, diffusion.Params{P: p, Weighted: r.Weighted}, j.options...)
	})
	a := &answer{result: r}
	terminals, _ := j.graph.Vertices(r.Mass.Names) // they are the file's own
	if proof, ok := errors.AsType[*convex.InfeasibleError[string]](err); ok {
		r.Status, r.Engines, r.Side = result.Infeasible, proof.Engines, proof.Side
		a.say("infeasible: the mass is %s more than the vertices that it can reach will hold", approximately(proof.Excess))
		j.showStranded(a, proof.Side, terminals)
		return a, nil
	}
	if err := j.settle(&r.Header, err); err != nil {
		return nil, err
	}
	r.Engines, r.Value, r.Gap, r.Flow = d.Engines, result.Float(d.Value), result.Float(d.Gap), d.Flow
	r.Height, r.Side, r.Edges, r.Conductance = inOrder(j.graph.Names, d.Height), d.Side, d.Edges, result.Float(d.Conductance)
	a.say("cluster round %s: %s, conductance %.4g", listed(r.Mass.Names), words.Count(len(d.Side), "vertex"), d.Conductance)
	a.say("side, left by %s: %s", words.Count(len(d.Edges), "edge"), listed(d.Side))
	a.say("least sum of |flow|^%v: %s", p, approximately(d.Value))
	a.sayGap(d.Gap)
	a.table = j.flowTable(d.Flow)
	a.picture = func() *draw.Picture {
		side := j.marks(d.Side)
		picture := j.picture()
		picture.Terminals, picture.Group, picture.Strong = terminals, sideGroups(side), among(len(d.Flow), d.Edges)
		picture.Width, picture.Legend = func(e int) float64 { return d.Flow[e] }, "Width is flow. The sweep cut is red, and its side blue."
		return picture
	}
	return a, nil
}

// seeds returns the mass that starts at each seed.
func (j *job) seeds() (map[string]float64, error) {
	for _, other := range []string{"source", "mass"} {
		if err := exclusive(j.flags, "seeds", other); err != nil {
			return nil, err
		}
	}
	if j.flags.IsSet("seeds") {
		masses, err := j.masses("seeds", graphio.EitherSide)
		return byName(masses), err
	}
	v, err := j.vertex("source")
	if err != nil {
		return nil, err
	}
	mass := j.flags.Float64("mass")
	switch {
	case !j.flags.IsSet("mass"):
		return nil, errors.New("diffuse needs --mass M: two or three times the sum of the degrees in the cluster that you expect")
	case !(mass > 0) || math.IsInf(mass, 1):
		return nil, fmt.Errorf("--mass takes a finite number above 0, not %v", mass)
	}
	return map[string]float64{j.graph.Names[v]: mass}, nil
}
