package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// MaxFlow checks a result of the maxflow command.
func MaxFlow(ctx context.Context, g *input.Graph, r *result.MaxFlow, _ bool) (Proof, error) {
	net, err := g.MaxFlow(ctx, r.FlowSetting)
	if err != nil {
		return "", err
	}
	c := flowCheck{g, net, &r.FlowAnswer}
	if r.Status != result.Optimal {
		return Optimal, c.noSolution(&r.Header)
	}
	most, err := c.maxFlow("value", r.Value)
	if err != nil {
		return "", err
	}
	return Optimal, c.verify(most)
}

// MinCost checks a result of the mincost command.
func MinCost(ctx context.Context, g *input.Graph, r *result.MinCost, _ bool) (Proof, error) {
	net, err := g.MinCost(ctx, r.FlowSetting)
	if err != nil {
		return "", err
	}
	c := flowCheck{g, net, &r.FlowAnswer}
	if r.Status != result.Optimal {
		return Optimal, c.noSolution(&r.Header)
	}
	s := &flow.Solution{}
	if s.Cost, err = total("value", r.Value, net.FlowExp+net.CostExp); err != nil {
		return "", err
	}
	if s.Potential, err = perVertex(g, "potential", r.Potential, net.CostExp); err != nil {
		return "", err
	}
	if r.ExitPotential.Names != nil {
		if s.ExitPotential, err = perVertex(g, "exit_potential", r.ExitPotential, net.CostExp); err != nil {
			return "", err
		}
	}
	if net.Terminals == nil {
		if r.FlowValue != (result.Number{}) {
			return "", errors.New("there is a flow_value, but no source and sink")
		}
		if s.Flow, err = c.flows(); err != nil {
			return "", err
		}
		return Optimal, c.verify(s)
	}
	most, err := c.maxFlow("flow_value", r.FlowValue)
	if err != nil {
		return "", err
	}
	return Optimal, c.verify(&flow.CheapestSolution{MaxFlowSolution: *most, Cost: s.Cost, Potential: s.Potential, ExitPotential: s.ExitPotential})
}

// A flowCheck turns a saved answer into a certificate for [flow.Verify].
type flowCheck struct {
	graph  *input.Graph
	net    *input.Network
	answer *result.FlowAnswer
}

func total(what string, claimed result.Number, exp int) (*big.Int, error) {
	if x := claimed.BigScaled(exp); x != nil {
		return x, nil
	}
	return nil, fmt.Errorf("the %s is %v, and must be a multiple of %v", what, claimed, result.Int(1, exp))
}

func (c flowCheck) flows() ([]int64, error) {
	flows, err := c.answer.Flow.Scaled(c.net.FlowExp)
	if err != nil {
		return nil, fmt.Errorf("flow: %w", err)
	}
	return c.net.ArcFlows(flows)
}

func (c flowCheck) cut() (side []bool, cutVertices []int, err error) {
	side, sideErr := c.graph.Set(c.answer.Side)
	cutVertices, err = c.graph.Vertices(c.answer.CutVertices)
	return side, cutVertices, cmp.Or(sideErr, err)
}

func (c flowCheck) maxFlow(what string, value result.Number) (s *flow.MaxFlowSolution, err error) {
	s = &flow.MaxFlowSolution{Source: c.net.Terminals[0], Sink: c.net.Terminals[1]}
	if s.Value, err = total(what, value, c.net.FlowExp); err != nil {
		return nil, err
	}
	if s.Flow, err = c.flows(); err != nil {
		return nil, err
	}
	s.Side, s.CutVertices, err = c.cut()
	return s, err
}

func (c flowCheck) noSolution(h *result.Header) error {
	switch {
	case h.Status != result.Infeasible && h.Status != result.Unbounded:
		return unknownStatus(h)
	case c.answer.Value != result.Number{}:
		return fmt.Errorf("the problem is said to be %s, yet has a value", h.Status)
	case h.Status == result.Unbounded:
		return c.unbounded()
	}
	side, cutVertices, err := c.cut()
	if err != nil {
		return err
	}
	return c.verify(&flow.InfeasibleError{Side: side, CutVertices: cutVertices, Terminals: c.net.Terminals})
}

func (c flowCheck) unbounded() (err error) {
	names := c.answer.Path
	if cycle := c.answer.Cycle; len(cycle) > 0 {
		if len(names) > 0 {
			return errors.New("there is both a cycle and a path")
		}
		names = append(slices.Clip(cycle), cycle[0])
	}
	if len(names) != len(c.answer.Edges)+1 {
		return fmt.Errorf("the cycle or path does not have the vertices for its %d edges", len(c.answer.Edges))
	}
	walk := &flow.UnboundedError{Terminals: c.net.Terminals, Arcs: make([]int, len(c.answer.Edges))}
	if walk.Vertices, err = c.graph.Vertices(names); err != nil {
		return err
	}
	if walk.Flow, err = c.flows(); err != nil {
		return err
	}
	for i, e := range c.answer.Edges {
		if walk.Arcs[i], err = c.net.ArcFrom(e, walk.Vertices[i]); err != nil {
			return err
		}
	}
	return cmp.Or(c.verify(walk), c.net.CheckUnlimited(walk))
}

// verify runs [flow.Verify], and puts its complaint in the file's terms.
func (c flowCheck) verify(certificate flow.Certificate) error {
	err := flow.Verify(c.net.Network, certificate)
	if err == nil {
		return nil
	}
	mention := regexp.MustCompile(`\b(arc|vertex) (\d+)`)
	text := mention.ReplaceAllStringFunc(err.Error(), func(match string) string {
		parts := mention.FindStringSubmatch(match)
		switch i, _ := strconv.Atoi(parts[2]); {
		case parts[1] == "vertex" && i < len(c.graph.Names):
			return fmt.Sprintf("vertex %q", c.graph.Names[i])
		case parts[1] == "arc" && i < c.net.NumArcs():
			a := c.net.Arc(i)
			return fmt.Sprintf("edge %d (%q to %q)", c.net.Edge(i), c.graph.Names[a.From], c.graph.Names[a.To])
		}
		return match
	})
	if c.net.FlowExp != 0 || c.net.CostExp != 0 {
		text += fmt.Sprintf(" (counting flow in units of %v and unit costs in units of %v)", result.Int(1, c.net.FlowExp), result.Int(1, c.net.CostExp))
	}
	return errors.New(text)
}
