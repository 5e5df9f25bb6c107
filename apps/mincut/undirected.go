package mincut

// The reduction of Li and Panigrahi. If a sample of the terminals has exactly one on the lesser side
// of a minimum cut, that terminal's isolating cut is a minimum cut. A round draws samples of sizes
// 2, 4, 8 and so on, and one of those suits the unknown size of that side with a good chance.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/isolating"
)

// maxRisk is the chance of error that a randomised reduction may not reach.
const maxRisk = 1e-6

func (s *search) undirected(ctx context.Context, terminals []int32) error {
	finite, label := s.graph.Finite()
	for i, v := range terminals {
		terminals[i] = label[v]
	}
	slices.Sort(terminals)
	if terminals = slices.Compact(terminals); len(terminals) < 2 {
		return nil // every cut is infinite
	}
	return s.within(finite, label, func(inner *search) error {
		if plan := planSamples(len(terminals)); plan.flows < len(terminals) && !s.oracle.Auto() {
			return inner.isolateSamples(ctx, terminals, plan)
		}
		cut, err := isolating.Least(ctx, s.oracle, isolating.Sequence{Graph: finite, Terminals: s.sample(terminals, len(terminals))})
		if err == nil {
			inner.offer(cut.Side, cut.Value)
		}
		return err
	})
}

func (s *search) isolateSamples(ctx context.Context, terminals []int32, p plan) error {
	done := 0
	for _, size := range p.sizes {
		if s.best.Value.Sign() == 0 {
			return nil
		}
		s.oracle.Progress(float64(done) / float64(p.flows))
		cuts, err := isolating.Edges(ctx, s.oracle, s.graph, s.sample(terminals, size))
		if err != nil {
			return err
		}
		for _, cut := range cuts {
			s.offer(cut.Side, cut.Value)
		}
		done += isolating.Flows(size)
	}
	s.risk = p.risk
	return nil
}

// A plan lists the sizes of the samples.
type plan struct {
	sizes []int
	flows int
	risk  float64
}

// planSamples starts with all k terminals, which is sure to find a side with one. It adds rounds
// until a side with any other number is unlikely enough to be missed.
func planSamples(k int) plan {
	var round []int
	for size := 2; size <= k/2; size *= 2 {
		round = append(round, size)
	}
	logFactorial := make([]float64, k+1)
	for i := range logFactorial {
		logFactorial[i], _ = math.Lgamma(float64(i + 1))
	}
	logChoose := func(n, r int) float64 { return logFactorial[n] - logFactorial[r] - logFactorial[n-r] }
	worst := 0.0 // the chance that a round misses
	for inside := 2; inside <= k/2; inside++ {
		miss := 1.0
		for _, size := range round {
			miss *= 1 - float64(inside)*math.Exp(logChoose(k-inside, size-1)-logChoose(k, size))
		}
		worst = max(worst, miss)
	}
	p := plan{sizes: []int{k}}
	for p.risk = min(1, math.Ceil(worst)); p.risk >= maxRisk; p.risk *= worst {
		p.sizes = append(p.sizes, round...)
	}
	for _, size := range p.sizes {
		p.flows += isolating.Flows(size)
	}
	return p
}
