package flow

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/internal/parallel"
)

// MinCost returns the cheapest flow that meets the supplies and the bounds. If there is none, the
// error is an [*InfeasibleError]; if the cost has no least value, an [*UnboundedError].
func MinCost(ctx context.Context, net *Network, opts ...Option) (*Solution, error) {
	return NewOracle(opts...).MinCost(ctx, net)
}

// MaxFlow sends as much as it can from source to sink, and ignores costs. Lower bounds and
// supplies stay in force, so it can fail with an [*InfeasibleError]. If a path of unlimited arcs
// joins the two, the error is an [*UnboundedError]. The flow may include cycles.
//
// Lower bounds can make the value negative. That is an error if the source or the sink has a
// vertex limit.
func MaxFlow(ctx context.Context, net *Network, source, sink int, opts ...Option) (*MaxFlowSolution, error) {
	return NewOracle(opts...).MaxFlow(ctx, net, source, sink)
}

// CheapestMaxFlow returns the cheapest of the maximum flows from source to sink. It fails as
// [MaxFlow] and [MinCost] do.
func CheapestMaxFlow(ctx context.Context, net *Network, source, sink int, opts ...Option) (*CheapestSolution, error) {
	return NewOracle(opts...).CheapestMaxFlow(ctx, net, source, sink)
}

// An Oracle serves the flow problems of one reduction, such as those under apps/ or your own. It
// holds the caller's options and remembers which engines ran. Make one with [NewOracle]; it is safe
// for concurrent use.
type Oracle struct {
	config
	ownProgress atomic.Bool // the reduction reports progress, so the engines do not
	reporting   sync.Mutex

	mu  sync.Mutex
	ran []string
}

// NewOracle returns an oracle with the given options.
func NewOracle(opts ...Option) *Oracle {
	o := &Oracle{config: config{seed: 1, chainDepth: -1, tolerance: 1e-9}}
	for _, opt := range opts {
		if opt != nil {
			opt(&o.config)
		}
	}
	if o.engine == nil {
		o.engine = Auto
	}
	if o.threads <= 0 {
		o.threads = runtime.GOMAXPROCS(0)
	}
	return o
}

// MinCost is the function [MinCost] with the oracle's options.
func (o *Oracle) MinCost(ctx context.Context, net *Network) (*Solution, error) {
	c, err := o.begin(ctx, net, o.threads)
	if err != nil {
		return nil, err
	}
	solution, err := c.minCost(ctx, c.split.plain, shipment{})
	if err != nil {
		return nil, c.explain(err)
	}
	return c.split.solution(solution, c.ran), nil
}

// MaxFlow is the function [MaxFlow] with the oracle's options.
func (o *Oracle) MaxFlow(ctx context.Context, net *Network, source, sink int) (*MaxFlowSolution, error) {
	return o.maxFlow(ctx, MaxFlowQuery{net, source, sink}, o.threads)
}

func (o *Oracle) maxFlow(ctx context.Context, q MaxFlowQuery, threads int) (*MaxFlowSolution, error) {
	c, err := o.begin(ctx, q.Network, threads, q.Source, q.Sink)
	if err != nil {
		return nil, err
	}
	most, err := c.betweenTerminals(ctx)
	if err != nil {
		return nil, err
	}
	return c.split.maxFlowSolution(most, q.Source, q.Sink, c.ran), nil
}

// CheapestMaxFlow is the function [CheapestMaxFlow] with the oracle's options.
func (o *Oracle) CheapestMaxFlow(ctx context.Context, net *Network, source, sink int) (*CheapestSolution, error) {
	c, err := o.begin(ctx, net, o.threads, source, sink)
	if err != nil {
		return nil, err
	}
	if c.solver.minCost == nil {
		return nil, o.errNoMinCost()
	}
	most, err := c.betweenTerminals(ctx)
	if err != nil {
		return nil, err
	}
	cheapest, err := c.minCost(ctx, c.split.plain, shipment{int32(source), c.split.exitOf(sink), most.value})
	if err != nil {
		return nil, c.explain(err)
	}
	most.flow = cheapest.flow
	priced := c.split.solution(cheapest, c.ran)
	return &CheapestSolution{*c.split.maxFlowSolution(most, source, sink, c.ran), priced.Cost, priced.Potential, priced.ExitPotential}, nil
}

// A MaxFlowQuery is one problem of a batch.
type MaxFlowQuery struct {
	Network      *Network
	Source, Sink int
}

// MaxFlows solves independent problems, which may share a network, on the oracle's threads.
// It returns the solutions in order, or the error of the first problem that fails.
func (o *Oracle) MaxFlows(ctx context.Context, queries []MaxFlowQuery) ([]*MaxFlowSolution, error) {
	solutions := make([]*MaxFlowSolution, len(queries))
	err := parallel.For(ctx, o.threads, len(queries), func(_, i int) (err error) {
		solutions[i], err = o.maxFlow(ctx, queries[i], max(1, o.threads/len(queries)))
		return err
	})
	if err != nil {
		return nil, err
	}
	return solutions, nil
}

// Engine returns the chosen engine.
func (o *Oracle) Engine() Engine { return o.engine }

// Auto reports whether the engine is [Auto], under which a direct algorithm may stand in for
// a reduction.
func (o *Oracle) Auto() bool {
	b, ok := o.engine.(Builtin)
	return ok && b == Auto
}

// Seed returns the value of [WithSeed].
func (o *Oracle) Seed() uint64 { return o.seed }

// Threads returns the number of goroutines that may work at once, at least 1.
func (o *Oracle) Threads() int { return o.threads }

// ChainDepth returns the value of [WithChainDepth].
func (o *Oracle) ChainDepth() int { return o.chainDepth }

// Tolerance returns the value of [WithTolerance].
func (o *Oracle) Tolerance() float64 { return o.tolerance }

// Ran records that algorithms of these names did work outside the oracle.
func (o *Oracle) Ran(names ...string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.ran = insertSorted(o.ran, names)
}

// Engines returns the names of all that ran so far, sorted.
func (o *Oracle) Engines() []string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return append([]string{}, o.ran...)
}

func insertSorted(sorted, names []string) []string {
	for _, name := range names {
		if i, found := slices.BinarySearch(sorted, name); !found {
			sorted = slices.Insert(sorted, i, name)
		}
	}
	return sorted
}

// Count adds x to a counter of [Stats.Counters].
func (o *Oracle) Count(name string, x float64) { o.tally().Add(name, x) }

// CountSeries adds xs, entry by entry, to a list of [Stats.Series].
func (o *Oracle) CountSeries(name string, xs []float64) { o.tally().AddSeries(name, xs) }

func (o *Oracle) tally() *normal.Tally {
	if o.stats == nil {
		return nil
	}
	return &o.stats.tally
}

// Progress reports the share of the whole reduction that is done. After its first call, engines
// no longer report the progress of single flows.
func (o *Oracle) Progress(share float64) {
	if o.progress != nil {
		o.ownProgress.Store(true)
		o.report(share)
	}
}

func (o *Oracle) report(share float64) {
	o.reporting.Lock()
	defer o.reporting.Unlock()
	o.progress(max(0, min(1, share)))
}
