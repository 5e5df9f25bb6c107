package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/wide"
	"github.com/graphkit/graphkit/internal/words"
)

// A flowView builds the answer of mincost or maxflow.
type flowView struct {
	*answer
	job    *job
	net    *input.Network
	saved  *result.FlowAnswer
	priced bool
}

func (v *flowView) capacity(e int) result.Number {
	return result.Weight(v.net.Arc(e).Upper, v.net.FlowExp)
}

// columns returns the given columns, and then those of the file.
func (v *flowView) columns(first ...column) []column {
	columns := slices.Concat(first, []column{{"capacity", func(out []byte, e int) []byte {
		if upper := v.net.Arc(e).Upper; upper != flow.Unlimited {
			return result.AppendInt(out, upper, v.net.FlowExp)
		}
		return append(out, "inf"...)
	}}})
	if v.priced {
		columns = append(columns, column{"cost", func(out []byte, e int) []byte { return result.AppendInt(out, v.net.Arc(e).Cost, v.net.CostExp) }})
	}
	return columns
}

// setFlow saves the flow, and lists the edges that carry some.
func (v *flowView) setFlow(byArc []int64) {
	flows := v.net.EdgeFlows(byArc)
	v.saved.Flow = result.Numbers{Ints: flows, Exp: v.net.FlowExp}
	v.table = func() *table {
		used := where(len(flows), func(e int) bool { return flows[e] != 0 })
		return v.job.edgeTable(used, intColumn("flow", flows, v.net.FlowExp))
	}
}

// setSide saves a cut, and returns the test for the edges that leave it.
func (v *flowView) setSide(side []bool, cutVertices []int) (leaves func(e int) bool) {
	g := v.job.graph
	if v.saved.Side = g.Marked(side); v.net.Limited {
		v.saved.CutVertices = g.Named(cutVertices)
	}
	return v.leaving(side, cutVertices)
}

func (v *flowView) leaving(side []bool, cutVertices []int) func(e int) bool {
	g, isCut := v.job.graph, among(len(side), cutVertices)
	leaves := func(from, to int32) bool { return side[from] && !side[to] && !isCut(int(to)) }
	return func(e int) bool { return leaves(g.Tail[e], g.Head[e]) || !g.Directed && leaves(g.Head[e], g.Tail[e]) }
}

func (v *flowView) setMinCut(s *flow.MaxFlowSolution) {
	const shown = 8
	g := v.job.graph
	cut := where(len(g.Tail), v.setSide(s.Side, s.CutVertices))
	var parts []string
	for _, e := range cut[:min(shown, len(cut))] {
		from, to := g.Ends(e)
		if !s.Side[g.Tail[e]] {
			from, to = to, from
		}
		parts = append(parts, walked([]string{from, to}))
	}
	if len(cut) > shown {
		parts = append(parts, fmt.Sprintf("and %d more", len(cut)-shown))
	}
	if len(cut) > 0 {
		v.say("minimum cut, %s: %s", words.Count(len(cut), "edge"), strings.Join(parts, ", "))
	}
	if len(s.CutVertices) > 0 {
		v.say("minimum cut, %s: %s", words.Count(len(s.CutVertices), "full vertex"), listed(v.saved.CutVertices))
	}
	if len(cut)+len(s.CutVertices) == 0 {
		v.say("no path leads from the source to the sink")
	}
	v.say("source's side, %s: %s", words.Count(len(v.saved.Side), "vertex"), listed(v.saved.Side))
}

// noSolution returns the answer for an error that proves there is no solution, or else the error.
func (v *flowView) noSolution(err error) (*answer, error) {
	if proof, ok := errors.AsType[*flow.InfeasibleError](err); ok {
		v.infeasible(proof)
		return v.answer, nil
	}
	proof, ok := errors.AsType[*flow.UnboundedError](err)
	if !ok {
		return nil, err
	}
	if err := v.net.CheckUnlimited(proof); err != nil {
		return nil, err
	}
	v.unbounded(proof)
	return v.answer, nil
}

func (v *flowView) infeasible(proof *flow.InfeasibleError) {
	h, g := v.result.Head(), v.job.graph
	h.Status, h.Engines = result.Infeasible, proof.Engines
	leaves := v.setSide(proof.Side, proof.CutVertices)
	var supply, all wide.Int
	for u, inside := range proof.Side {
		if all = all.Plus(v.net.Supply(u)); inside {
			supply = supply.Plus(v.net.Supply(u))
		}
	}
	if all.Sign() != 0 {
		v.say("infeasible: the supplies sum to %v, not to 0", result.Big(all.Big(), v.net.FlowExp))
		v.say("a demand is a negative supply; to let a surplus go, add a vertex that takes it")
		v.picture = v.supplyPicture
		return
	}
	v.say("infeasible: more must leave a set of %s than can", words.Count(len(v.saved.Side)+len(proof.CutVertices), "vertex"))
	if len(v.saved.Side) > 0 {
		v.say("the set, whose supplies sum to %v: %s", result.Big(supply.Big(), v.net.FlowExp), listed(v.saved.Side))
	}
	if len(proof.CutVertices) > 0 {
		v.say("held back by the limits of: %s", listed(v.saved.CutVertices))
	}
	forced := func(e int) bool { return !proof.Side[g.Tail[e]] && proof.Side[g.Head[e]] && v.net.Arc(e).Lower > 0 }
	if in := where(len(g.Tail), forced); len(in) > 0 {
		v.say("lower bounds force flow into it along %s", words.Count(len(in), "edge"))
	}
	if out := where(len(g.Tail), leaves); len(out) > 0 {
		var room wide.Int
		for _, e := range out {
			room = room.Plus(v.net.Arc(e).Upper)
		}
		v.say("the %s out of it can carry %v", words.Count(len(out), "edge"), result.Big(room.Big(), v.net.FlowExp))
	} else {
		v.say("no edge leads out of it")
	}
	v.table = func() *table { return v.job.edgeTable(where(len(g.Tail), leaves), v.columns()...) }
	v.picture = func() *draw.Picture {
		p := v.supplyPicture()
		p.Group, p.Strong, p.Legend = sideGroups(proof.Side), leaves, "More must leave the blue vertices than the red edges can carry. Edges show their capacity."
		return p
	}
}

func (v *flowView) unbounded(proof *flow.UnboundedError) {
	h, names := v.result.Head(), v.job.graph.Named(proof.Vertices)
	h.Status, h.Engines = result.Unbounded, proof.Engines
	v.setFlow(proof.Flow)
	for _, arc := range proof.Arcs {
		v.saved.Edges = append(v.saved.Edges, v.net.Edge(arc))
	}
	if last := len(names) - 1; names[0] == names[last] {
		v.saved.Cycle = names[:last]
		v.say("unbounded: a cycle of negative cost has no limit on its flow")
		v.say("cycle: %s", walked(names))
	} else {
		v.saved.Path = names
		v.say("unbounded: a path from the source to the sink has no limit on its flow")
		v.say("path: %s", walked(names))
	}
	v.table = func() *table { return v.job.edgeTable(v.saved.Edges, v.columns()...) }
	v.picture = func() *draw.Picture {
		p := v.job.picture()
		p.Terminals, p.Strong = v.net.Terminals, among(len(p.Tail), v.saved.Edges)
		p.EdgeLabel, p.Legend = func(e int) string { return v.capacity(e).String() }, "Edges show their capacity."
		if v.priced {
			p.EdgeLabel, p.Legend = func(e int) string { return result.Int(v.net.Arc(e).Cost, v.net.CostExp).String() }, "Edges show their cost."
		}
		return p
	}
}

// flowPicture shows flow as width, or only the capacities where there is no flow to show.
func (v *flowView) flowPicture() *draw.Picture {
	p, flows := v.job.picture(), v.saved.Flow.Ints
	p.Terminals = v.net.Terminals
	if flows == nil {
		p.EdgeLabel, p.Legend = func(e int) string { return v.capacity(e).String() }, "Edges show their capacity."
		return p
	}
	p.Directed = true // flow has a direction, even along an undirected edge
	p.Width, p.Legend = func(e int) float64 { return float64(flows[e]) }, "Edges show flow/capacity."
	p.EdgeLabel = func(e int) string {
		return strings.TrimPrefix(result.Int(flows[e], v.net.FlowExp).String(), "-") + "/" + v.capacity(e).String()
	}
	return p
}

func (v *flowView) cutPicture(s *flow.MaxFlowSolution) *draw.Picture {
	p, isCut := v.flowPicture(), among(len(s.Side), s.CutVertices)
	p.Strong = v.leaving(s.Side, s.CutVertices)
	p.Legend += " The minimum cut is red, and the source's side blue."
	p.Group = alerted(isCut, sideGroups(s.Side))
	return p
}

func (v *flowView) supplyPicture() *draw.Picture {
	p := v.flowPicture()
	p.Legend += " Supplies are blue, and demands yellow."
	p.Group = func(u int) int { return [...]int{2, 0, 1}[1+max(-1, min(1, v.net.Supply(u)))] }
	p.VertexLabel = func(u int) string {
		supply := result.Int(v.net.Supply(u), v.net.FlowExp).String()
		return [...]string{supply, "", "+" + supply}[1+max(-1, min(1, v.net.Supply(u)))]
	}
	return p
}
