// Package almostlinear is the min-cost flow algorithm of Chen, Kyng, Liu, Peng, Probst Gutenberg
// and Sachdeva (2022), with constants chosen by measurement. docs/paper.md maps the paper to it.
//
// The flow stays strictly inside its bounds and lowers the potential
//
//	weight · cost − Σ log(slack)
//
// by moving round cycles whose gradient is large beside their length. In outline:
//
//  1. Start every arc half full, and send what that leaves over through a star of dear arcs.
//  2. In each round, let a cycle finder lower the potential.
//  3. Raise the weight as the cost stops falling. The paper's weight is 20m/(cost − optimum);
//     the recent fall in cost stands in for the unknown optimum.
//  4. Now and then round the flow and try to prove it optimal, or the problem infeasible.
//     If neither proof holds, go on.
package almostlinear

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// Limits bounds the numbers that one pass in float64 solves. Rounding errors in the flow stay far
// below a unit, and those in a cycle's gradient far below a unit of cost.
func Limits(vertices, arcs int) normal.Limits {
	n, m := int64(vertices), int64(arcs)
	return normal.Limits{Cost: max(1<<42/(n+1), 8*n), Capacity: max(1<<28, 16*(m+n))}
}

// MinCost solves p exactly. Its only error is that of ctx.
func MinCost(ctx context.Context, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if blocked := blockedVertex(p); blocked != nil {
		return &normal.MinCostAnswer{Blocked: blocked}, nil
	}
	if len(p.Tail) == 0 {
		return &normal.MinCostAnswer{Flow: []int64{}, Potential: make([]int64, len(p.Supply))}, nil
	}
	sv := newSolver(p, s)
	defer sv.report()
	return sv.run(ctx)
}

// A cycleFinder lowers the potential at a fixed weight, by steps round cycles of good ratio.
type cycleFinder interface {
	descend(ctx context.Context, weight float64)
}

type solver struct {
	settings normal.Settings
	net      *network
	tree     *staticTree
	finder   cycleFinder
	finisher finisher
	counters counters
}

type counters struct {
	rounds, roundings, steps, hops int
	gapAtRounding                  float64
}

func newSolver(p *normal.MinCost, s normal.Settings) *solver {
	sv := &solver{settings: s, net: newNetwork(p)}
	sv.tree = &staticTree{net: sv.net, rng: rand.New(rand.NewPCG(s.Seed, 2022)), counters: &sv.counters}
	sv.finder = sv.tree
	sv.net.start(sv.tree)
	return sv
}

func (sv *solver) run(ctx context.Context) (*normal.MinCostAnswer, error) {
	net := sv.net
	m := float64(len(net.Tail))
	pace := newPace(m, net.costRange())
	first, nextTry, shown := pace.weight, 0.25, 0.0
	for {
		used := pace.weight
		sv.finder.descend(ctx, used)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sv.counters.rounds++
		pace.observe(sv.tree.takeFall())

		if stuck := net.starCost(); pace.weight*stuck > stuckStar*m && net.raisePenalty() {
			pace, nextTry = newPace(m, net.starCost()), 0.25
			continue
		}
		if pace.weight > nextTry || pace.sinceTry > 50 && pace.weight > 1 {
			sv.counters.roundings++
			if answer := sv.finisher.try(ctx, sv.tree, used, sv.counters.roundings); answer != nil {
				sv.counters.gapAtRounding = net.gapTo(sv.finisher.flow)
				return answer, nil
			}
			nextTry, pace.sinceTry = 1.9*pace.weight, 0
		}
		if sv.settings.Progress != nil {
			shown = max(shown, min(0.99, math.Log(pace.weight/first)/math.Log(1+m/first)))
			sv.settings.Progress(shown)
		}
	}
}

func (sv *solver) report() {
	tally, c := sv.settings.Tally, &sv.counters
	tally.Add("rounds", float64(c.rounds))
	tally.Add("roundings", float64(c.roundings))
	tally.Add("steps", float64(c.steps))
	tally.Add("hops", float64(c.hops))
	tally.Max("gap_at_rounding", c.gapAtRounding)
}

// A pace raises the weight of cost in the potential as fast as the flow can follow.
type pace struct {
	weight, arcs float64
	falls        [3]float64 // in cost, over the last rounds
	rounds       int
	sinceTry     int
}

// maxWeight is far beyond any weight at which rounding can fail, and keeps slacks from underflow.
const maxWeight = 1e18

func newPace(arcs, gap float64) pace { return pace{weight: arcs / max(gap, 1), arcs: arcs} }

func (p *pace) observe(fall float64) {
	p.falls[p.rounds%len(p.falls)] = fall
	p.rounds++
	p.sinceTry++
	gap := 4 * math.Abs(p.falls[0]+p.falls[1]+p.falls[2])
	p.weight = max(p.weight, min(2*p.weight, 5*p.arcs/gap, maxWeight))
}
