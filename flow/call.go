package flow

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	for _, name := range engines {
		c.ran = insertSorted(c.ran, name)
		c.oracle.Ran(name)
	}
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
