package graphkit_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/apps/diffusion"
	"github.com/graphkit/graphkit/apps/isotonic"
	"github.com/graphkit/graphkit/apps/matching"
	"github.com/graphkit/graphkit/apps/negcycle"
	"github.com/graphkit/graphkit/apps/scaling"
	"github.com/graphkit/graphkit/apps/sssp"
	"github.com/graphkit/graphkit/apps/transport"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
)

type graph = graphkit.Graph[string, int64]

// arcs returns a directed graph from pairs of one-letter names.
func arcs(weight int64, pairs ...string) *graph {
	g := graphkit.NewDirected[string, int64]()
	for _, pair := range pairs {
		g.AddEdge(pair[:1], pair[1:], weight)
	}
	return g
}

func failure[T any](_ T, err error) error { return err }

func TestEveryPackageWrapsTheSentinels(t *testing.T) {
	ctx, one := t.Context(), arcs(1, "ab")
	a, b := map[string]float64{"a": 9}, map[string]float64{"b": 9}
	stuck, loop, convexLoop := flow.NewNetwork(1), flow.NewNetwork(1), convex.NewNetwork(1)
	stuck.SetSupply(0, 1)
	loop.AddArc(0, 0, flow.Unlimited, -1)
	convexLoop.AddArc(0, 0, convex.Linear(-1))
	endless := flow.WithTolerance(math.Inf(1))
	for sentinel, errs := range map[error][]error{
		graphkit.ErrInfeasible: {
			failure(flow.MinCost(ctx, stuck)),
			failure(convex.Resistance(ctx, one, "b", "a")),
			failure(diffusion.Spread(ctx, one, a, diffusion.Params{})),
			failure(matching.Best(ctx, arcs(1, "ax", "bx", "cy", "cz"), matching.Goal[string]{Size: matching.Perfect})),
			failure(scaling.Graph(ctx, one)),
			failure(transport.Exact(ctx, one, b, a)),
		},
		graphkit.ErrUnbounded: {
			failure(flow.MinCost(ctx, loop)),
			failure(convex.Solve(ctx, convexLoop)),
			failure(sssp.From(ctx, arcs(-1, "aa"), "a")),
		},
		graphkit.ErrInvalid: {
			failure(new(flow.Oracle).MinCost(ctx, loop)),
			failure(new(adapter.Network[string, int64]).MinCost(ctx)),
			failure(convex.Resistance(ctx, one, "a", "b", endless)),
			failure(isotonic.Fit(ctx, one, map[string]float64{"a": 1, "b": 0}, nil, 2, endless)),
			failure(transport.Exact(ctx, one, a, b, endless)),
		},
		graphkit.ErrUnknownVertex: {
			failure(new(negcycle.Result[string, int64]).Potential("a")),
			failure(new(sssp.Tree[string, int64]).Distance("a")),
			failure(new(sssp.Potentials[string, int64]).From(ctx, "a")),
		},
	} {
		for i, err := range errs {
			if !errors.Is(err, sentinel) {
				t.Errorf("call %d should wrap %q, and gives %v", i, sentinel, err)
			}
		}
	}
}

func TestEveryCallHeedsItsContextAndANilGraph(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	a, b := map[string]float64{"a": 1}, map[string]float64{"b": 1}
	calls := func(ctx context.Context, acyclic, cyclic *graph) []error {
		return []error{
			failure(sssp.From(ctx, cyclic, "a")),
			failure(sssp.Prepare(ctx, cyclic)),
			failure(negcycle.Find(ctx, cyclic)),
			failure(matching.Maximum(ctx, acyclic)),
			failure(matching.Best(ctx, acyclic, matching.Goal[string]{Size: matching.AnySize})),
			failure(convex.Resistance(ctx, acyclic, "a", "b")),
			failure(diffusion.Spread(ctx, acyclic, a, diffusion.Params{})),
			failure(isotonic.Fit(ctx, acyclic, map[string]float64{"a": 1, "b": 0}, nil, 2)),
			failure(scaling.Graph(ctx, cyclic)),
			failure(transport.Exact(ctx, acyclic, a, b)),
			failure(transport.Entropic(ctx, acyclic, a, b, 1)),
		}
	}
	for want, errs := range map[error][]error{
		nil:                 calls(t.Context(), arcs(1, "ab"), arcs(1, "ab", "ba")),
		context.Canceled:    calls(cancelled, arcs(1, "ab"), arcs(1, "ab", "ba")),
		graphkit.ErrInvalid: calls(t.Context(), nil, nil),
	} {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("call %d gives %v, want %v", i, err, want)
			}
		}
	}
}
