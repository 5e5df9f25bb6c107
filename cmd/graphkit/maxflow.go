package main

import (
	"errors"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func maxflowCommand() *command {
	return &command{
		name:     "maxflow",
		category: categoryFlows,
		usage:    "the most that can flow from a source to a sink, and a minimum cut",
		description: `Weights are capacities, and inf is unlimited. A DIMACS max-flow file names its own source
			and sink. The minimum cut proves that no flow is greater.`,
		examples: []string{"maxflow examples/water.csv --source Reservoir --sink Town"},
		flags: append(terminalFlags("the `VERTEX` where flow starts", "the `VERTEX` where flow ends"),
			fileFlag("vertex-limits", "bound the flow through vertices by the table in `FILE`: vertex, capacity")),
		reads:       graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCapacity},
		lowerBounds: true,
		run:         runMaxflow,
		check:       verify.With(verify.MaxFlow),
	}
}

func runMaxflow(j *job) (*answer, error) {
	r := &result.MaxFlow{}
	if err := j.flowSetting(&r.FlowSetting, true, false); err != nil {
		return nil, err
	}
	if r.Source == nil {
		return nil, errors.New("maxflow needs --source VERTEX and --sink VERTEX, since the file names neither")
	}
	net, err := j.graph.MaxFlow(j.ctx, r.FlowSetting)
	if err != nil {
		return nil, err
	}
	j.release()
	j.rounded(net.Rounding)
	most, err := timed(j, func() (*flow.MaxFlowSolution, error) {
		return flow.MaxFlow(j.ctx, net.Network, net.Terminals[0], net.Terminals[1], j.options...)
	})
	view := &flowView{job: j, net: net, saved: &r.FlowAnswer, answer: &answer{result: r}}
	if err != nil {
		return view.noSolution(err)
	}
	r.Engines, r.Value = most.Engines, result.Big(most.Value, net.FlowExp)
	view.say("maximum flow from %s to %s: %v", words.Name(*r.Source), words.Name(*r.Sink), r.Value)
	view.setFlow(most.Flow)
	view.setMinCut(most)
	view.picture = func() *draw.Picture { return view.cutPicture(most) }
	return view.answer, nil
}
