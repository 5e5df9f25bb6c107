package main

import (
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func mincostCommand() *command {
	return &command{
		name:     "mincost",
		category: categoryFlows,
		usage:    "the cheapest flow that meets supplies and demands",
		description: `Reads a DIMACS min-cost file, or any file whose edges have a cost and perhaps a capacity and a
			lower bound. A lone weight is the cost. A supply is what leaves a vertex, so a demand is negative.
			With --source and --sink, finds the cheapest maximum flow. Potentials prove that no flow is cheaper.`,
		examples: []string{
			"mincost examples/bakeries.csv --supply examples/bakeries-supply.csv",
			"mincost examples/water.csv --source Reservoir --sink Town",
		},
		flags: append(terminalFlags("find the cheapest maximum flow from `VERTEX`", "the `VERTEX` where that flow ends"),
			fileFlag("supply", "take the supplies from the table in `FILE`: vertex, supply"),
			fileFlag("vertex-limits", "bound and price the flow through vertices by the table in `FILE`: vertex, capacity, and perhaps cost")),
		reads:       graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsNetwork},
		lowerBounds: true,
		run:         runMincost,
		check:       verify.With(verify.MinCost),
	}
}

func runMincost(j *job) (*answer, error) {
	r := &result.MinCost{}
	if err := j.flowSetting(&r.FlowSetting, !j.flags.IsSet("supply"), true); err != nil {
		return nil, err
	}
	if err := j.supplies(&r.FlowSetting); err != nil {
		return nil, err
	}
	net, err := j.graph.MinCost(j.ctx, r.FlowSetting)
	if err != nil {
		return nil, err
	}
	j.release()
	j.rounded(net.Rounding)
	s, err := timed(j, func() (*flow.CheapestSolution, error) {
		if net.Terminals != nil {
			return flow.CheapestMaxFlow(j.ctx, net.Network, net.Terminals[0], net.Terminals[1], j.options...)
		}
		s, err := flow.MinCost(j.ctx, net.Network, j.options...)
		if err != nil {
			return nil, err
		}
		return &flow.CheapestSolution{MaxFlowSolution: flow.MaxFlowSolution{Flow: s.Flow, Engines: s.Engines},
			Cost: s.Cost, Potential: s.Potential, ExitPotential: s.ExitPotential}, nil
	})
	view := &flowView{job: j, net: net, saved: &r.FlowAnswer, answer: &answer{result: r}, priced: true}
	if err != nil {
		return view.noSolution(err)
	}
	r.Engines, r.Value = s.Engines, result.Big(s.Cost, net.FlowExp+net.CostExp)
	r.Potential = result.MapOf(j.graph.Names, s.Potential, net.CostExp)
	if s.ExitPotential != nil {
		r.ExitPotential = result.MapOf(j.graph.Names, s.ExitPotential, net.CostExp)
	}
	view.setFlow(s.Flow)
	if net.Terminals == nil {
		view.say("minimum cost: %v", r.Value)
		view.picture = view.supplyPicture
		return view.answer, nil
	}
	r.FlowValue = result.Big(s.Value, net.FlowExp)
	view.say("minimum cost: %v, for the maximum flow of %v from %s to %s", r.Value, r.FlowValue, words.Name(*r.Source), words.Name(*r.Sink))
	view.setMinCut(&s.MaxFlowSolution)
	view.picture = func() *draw.Picture { return view.cutPicture(&s.MaxFlowSolution) }
	return view.answer, nil
}

// supplies reads --supply, and says what becomes of the file's own supplies.
func (j *job) supplies(setting *result.FlowSetting) error {
	inFile := firstNonZero(j.graph.Supply) >= 0
	if !j.flags.IsSet("supply") {
		switch {
		case inFile && setting.Source != nil:
			j.note("the file's supplies stay in force, and the maximum flow comes on top of them")
		case !inFile && setting.Source == nil:
			j.note("there are no supplies, so this is the cheapest circulation; give --supply FILE, or --source and --sink")
		}
		return nil
	}
	table, err := j.table("supply", graphio.TableOptions{})
	if err != nil {
		return err
	}
	if inFile {
		j.note("--supply replaces the supplies in %s", j.graph.Name)
	}
	setting.Supply, err = j.netSupply(table)
	return err
}
