package main

import (
	"errors"

	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func pnormCommand() *command {
	return &command{
		name:     "pnorm",
		category: categoryConvex,
		usage:    "the flow of least p-norm; at p = 2, electrical flow and effective resistance",
		description: `Sends one unit from the source to the sink, or routes a table of supplies, at the least sum of
			weight·|flow|^P. At P = 1 flow takes shortest paths, and a larger P spreads it more evenly. At
			P = 2 the weights are resistances.`,
		examples: []string{"pnorm examples/bridge.csv --p 2 --source plus --sink minus"},
		flags: append(terminalFlags("the `VERTEX` where one unit starts", "the `VERTEX` where it ends"),
			fileFlag("supply", "route the supplies in `FILE`: vertex, supply"), exponentFlag("the exponent `P`, 1 or more")),
		reads:    graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCost},
		floating: true,
		run:      runPnorm,
		check:    verify.With(verify.PNorm),
	}
}

func runPnorm(j *job) (*answer, error) {
	p, err := j.exponent(false)
	if err != nil {
		return nil, err
	}
	r := &result.PNorm{P: result.Float(p), Bounded: result.Bounded{Tolerance: j.tolerance()}}
	supply, terminals, err := j.pnormSupply(r)
	if err != nil {
		return nil, err
	}
	weights, err := j.floatWeights("weight")
	if err != nil {
		return nil, err
	}
	g, err := input.Weighted(j.graph, weights)
	if err != nil {
		return nil, err
	}
	f, err := timed(j, func() (*convex.PNormFlow[string], error) { return convex.PNorm(j.ctx, g, supply, p, j.options...) })
	a := &answer{result: r}
	if proof, ok := errors.AsType[*convex.InfeasibleError[string]](err); ok {
		r.Status, r.Engines, r.Side = result.Infeasible, proof.Engines, proof.Side
		switch {
		case terminals != nil:
			a.say("infeasible: no path leads from %s to %s", words.Name(*r.Source), words.Name(*r.Sink))
		case len(proof.Side) == len(j.graph.Names):
			a.say("infeasible: the supplies sum to %s, not to 0", approximately(proof.Excess))
		default:
			a.say("infeasible: a supply of %s has no way out of a set of vertices", approximately(proof.Excess))
		}
		j.showStranded(a, proof.Side, terminals)
		return a, nil
	}
	if err := j.settle(&r.Header, err); err != nil {
		return nil, err
	}
	r.Engines, r.Value, r.Gap = f.Engines, result.Float(f.Value), result.Float(f.Gap)
	r.Flow, r.Potential = f.Flow, inOrder(j.graph.Names, f.Potential)
	switch {
	case terminals == nil:
		a.say("least sum of weight·|flow|^%v: %s", p, approximately(f.Value))
	case p == 2 && !j.graph.Directed:
		a.say("effective resistance between %s and %s: %s", words.Name(*r.Source), words.Name(*r.Sink), approximately(f.Value))
	default:
		a.say("least sum of weight·|flow|^%v from %s to %s: %s", p, words.Name(*r.Source), words.Name(*r.Sink), approximately(f.Value))
	}
	a.sayGap(f.Gap)
	a.table = j.flowTable(f.Flow)
	a.picture = func() *draw.Picture {
		picture := j.picture()
		picture.Terminals, picture.Legend = terminals, "Edges show their flow."
		picture.Width, picture.EdgeLabel = func(e int) float64 { return f.Flow[e] }, flowLabel(f.Flow)
		return picture
	}
	return a, nil
}

// pnormSupply returns the supplies, and the source and the sink if they are what gives them.
func (j *job) pnormSupply(r *result.PNorm) (map[string]float64, []int, error) {
	if err := exclusive(j.flags, "supply", "source"); err != nil {
		return nil, nil, err
	}
	terminals, err := j.terminals(!j.flags.IsSet("supply"))
	switch {
	case err != nil:
		return nil, nil, err
	case terminals != nil:
		r.Source, r.Sink = &j.graph.Names[terminals[0]], &j.graph.Names[terminals[1]]
		return map[string]float64{*r.Source: 1, *r.Sink: -1}, terminals, nil
	case !j.flags.IsSet("supply"):
		return nil, nil, errors.New("pnorm needs --source VERTEX and --sink VERTEX, or --supply FILE")
	}
	table, err := j.table("supply", graphio.TableOptions{})
	if err != nil {
		return nil, nil, err
	}
	r.Supply, err = j.netSupply(table)
	return byName(r.Supply), nil, err
}

// showStranded adds to an answer the set of vertices that flow cannot leave.
func (j *job) showStranded(a *answer, names []string, terminals []int) {
	a.say("no edge leaves a set of %s: %s", words.Count(len(names), "vertex"), listed(names))
	a.picture = func() *draw.Picture {
		side := j.marks(names)
		picture := j.picture()
		picture.Terminals, picture.Group, picture.Legend = terminals, alerted(oneOf(side), uncoloured), "Flow cannot leave the red vertices."
		return picture
	}
}
