package mincut

// The direct method. Put the terminals in order. A cut whose side lacks the first terminal has some
// first terminal of its own, and stands between that one and all before it. So each terminal in turn
// sends flow to all before it, but no more than the best cut so far. With the heaviest first, those
// sinks are soon close to everything, and most flows end after an arc or two. The flows are left
// in place, which changes no later cut. A directed graph is swept again in reverse, for the cuts
// whose side holds the first terminal.

import (
	"context"
	"math"
	"math/bits"

	"github.com/graphkit/graphkit/apps/internal/localflow"
	"github.com/graphkit/graphkit/internal/wide"
)

// sweepBudget returns the work after which the order by degree is given up. Hao and Orlin's
// algorithm then takes over a global cut, and other terminals go on in random order.
func sweepBudget(g *localflow.Graph) int64 {
	return 4 * int64(bits.Len(uint(len(g.Vertices)))) * int64(len(g.Arcs))
}

// direct reports false if the graph's sums do not fit in an int64.
func (s *search) direct(ctx context.Context, terminals []int32) (solved bool, err error) {
	err = s.bothWays(func() error {
		g, unlimited := localflow.New(s.graph)
		if g == nil {
			return nil
		}
		s.oracle.Ran("localflow")
		degree := make([]int64, len(g.Vertices))
		for _, v := range terminals {
			degree[v] = g.Degree(v)
		}
		if !solved { // the second sweep must start from the same terminal
			localflow.ByDegree(terminals, degree, s.oracle.Seed())
		}
		solved = true
		lightest := terminals[0]
		for _, v := range terminals {
			if degree[v] < degree[lightest] {
				lightest = v
			}
		}
		if degree[lightest] < unlimited {
			s.offer([]int32{lightest}, wide.Of(degree[lightest]))
		}
		return s.sweep(ctx, g, unlimited, terminals)
	})
	return solved, err
}

// sweep looks at all cuts whose side lacks the first terminal.
func (s *search) sweep(ctx context.Context, g *localflow.Graph, unlimited int64, terminals []int32) error {
	budget := sweepBudget(g)
	defer func() { s.oracle.Count("local_steps", float64(g.Work)) }()
	g.SetLevel(terminals[0], 0)
	for i := 1; i < len(terminals); i++ {
		if g.Work > budget {
			if len(terminals) == len(g.Vertices) {
				return s.haoOrlin(ctx, g, unlimited, terminals[:i])
			}
			s.sample(terminals[i:], len(terminals)-i)
			budget = math.MaxInt64
		}
		v := terminals[i]
		r, err := g.Push(ctx, s.oracle, localflow.Query{Source: v, Limit: min(unlimited, s.best.Value.Int64())})
		if err != nil {
			return err
		}
		if r.Side != nil {
			if s.offer(r.Side, wide.Of(r.Value)); r.AroundSinks {
				complement(s.best.Side)
			}
		}
		g.Keep()
		g.SetLevel(v, 0)
		if i%1024 == 1 {
			s.oracle.Progress(float64(i) / float64(len(terminals)))
		}
	}
	return nil
}
