package flow

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A call is one flow problem on its way to an engine and back. Its methods work on networks
// without vertex limits.
type call struct {
	oracle    *Oracle
	solver    solver
	settings  normal.Settings
	split     split
	terminals []int
	ran       []string
}

func (o *Oracle) begin(ctx context.Context, net *Network, threads int, terminals ...int) (*call, error) {
	if err := net.check(terminals...); err != nil {
		return nil, err
	}
	solver, err := solverOf(o.engine)
	if err != nil {
		return nil, err
	}
	if o.stats != nil {
		o.stats.calls.Add(1)
		o.stats.arcs.Add(int64(net.NumArcs()))
	}
	c := &call{oracle: o, solver: solver, split: splitVertices(net), terminals: terminals, ran: []string{},
		settings: normal.Settings{Seed: o.seed, Threads: threads, ChainDepth: o.chainDepth, Tally: o.tally()}}
	if o.progress != nil && !o.ownProgress.Load() {
		c.settings.Progress = o.report
	}
	return c, ctx.Err()
}

func (c *call) record(engines []string) {
	c.ran = insertSorted(c.ran, engines)
	c.oracle.Ran(engines...)
}

// betweenTerminals returns the maximum flow from the source's entry to the sink's exit.
func (c *call) betweenTerminals(ctx context.Context) (greatest, error) {
	source, sink := int32(c.terminals[0]), int32(c.terminals[1])
	most, err := c.maxFlow(ctx, c.split.plain, source, c.split.exitOf(int(sink)))
	if err != nil {
		return most, c.explain(err)
	}
	// Flow that runs back from that exit to that entry would pass neither limit.
	if most.value.Sign() < 0 && (c.split.exitOf(int(source)) != source || c.split.exitOf(int(sink)) != sink) {
		return most, fmt.Errorf("%w: the bounds force flow from the sink back to the source, and one of them "+
			"has a vertex limit; swap the two, or take the limit off", graphkit.ErrInvalid)
	}
	return most, nil
}

// explain restates a proof of failure in terms of the caller's network.
func (c *call) explain(err error) error {
	if proof, ok := errors.AsType[*blocked](err); ok {
		side, cutVertices := c.split.cut(proof.side, c.terminals)
		return &InfeasibleError{side, cutVertices, c.terminals, c.ran, proof.imbalance}
	}
	if proof, ok := errors.AsType[*endless](err); ok {
		arcs, vertices := c.split.walk(proof.walk)
		return &UnboundedError{arcs, vertices, c.split.flow(proof.flow), c.terminals, c.ran}
	}
	return err
}

func (o *Oracle) errNoMinCost() error {
	able := slices.DeleteFunc(Builtins(), func(b Builtin) bool { return builtinSolver(b).minCost == nil })
	return fmt.Errorf("%w: %s solves only maximum flow, and this needs min-cost flow; choose from %s",
		ErrUnsupported, o.engine.Name(), listEngines(able))
}
