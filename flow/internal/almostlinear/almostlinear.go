// Package almostlinear is the min-cost flow algorithm of Chen, Kyng, Liu, Peng, Probst Gutenberg
// and Sachdeva (2022), with constants chosen by measurement. docs/paper.md maps the paper to it.
//
// The flow stays strictly inside its bounds and lowers the potential
//
//	weight · cost − Σ log(slack)
//
// by moving round cycles whose gradient is large beside their length. In outline:
//
//  1. Start every arc inside its bounds, and send what that leaves over through a star of dear arcs.
//  2. In each round build a low-stretch tree, and step round those of its cycles that are good.
//     In the early rounds, where nearly every arc has to move, first take one step along all of them.
//  3. When steps run into bounds, begin the round with the tree chain, which follows the changes
//     and so keeps finding cycles where a fixed tree is blocked.
//  4. Set aside arcs that are pinned to a bound, and bring back those that no longer are.
//  5. Raise the weight as the steps die down. The paper's weight is 20m/(cost − optimum), but the
//     optimum is unknown.
//  6. Now and then round the flow and try to prove it optimal, or the problem infeasible.
//     If neither proof holds, go on.
package almostlinear

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// Limits bounds the numbers that one pass in float64 solves. Rounding errors in the flow stay far
// below a unit, and those in a cycle's gradient far below a unit of cost.
func Limits(vertices, arcs int) normal.Limits {
	n, m := int64(vertices), int64(arcs)
	return normal.Limits{Cost: max(1<<42/(n+1), 8*n), Capacity: max(1<<28, 16*(m+n))}
}

// Fits reports whether the engine can take p as it stands.
func Fits(p *normal.MinCost) bool {
	limits := Limits(len(p.Supply), len(p.Tail))
	wide := func(x int64) bool { return max(x, -x) > limits.Capacity }
	return p.Dearest() <= limits.Cost && !slices.ContainsFunc(p.Capacity, wide) && !slices.ContainsFunc(p.Supply, wide)
}

// MinCost solves p exactly. Its only error is that of ctx.
func MinCost(ctx context.Context, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, error) {
	return Metered(ctx, meter.New(ctx, nil), p, s)
}

// Metered is [MinCost] under the caller's meter, which it pays after each round.
func Metered(ctx context.Context, work *meter.Meter, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	counts := newCounters(chainDepth(len(p.Tail), s.ChainDepth), s.Tally != nil)
	defer counts.report(s.Tally)
	if blocked := blockedVertex(p); blocked != nil {
		return &normal.MinCostAnswer{Blocked: blocked}, nil
	}
	if len(p.Tail) == 0 {
		return &normal.MinCostAnswer{Flow: []int64{}, Potential: make([]int64, len(p.Supply))}, nil
	}
	return newSolver(p, s, counts).run(ctx, work)
}

// maxDepth is more levels than any graph that fits in memory can fill.
const maxDepth = 16

func chainDepth(arcs, asked int) int {
	switch {
	case asked >= 0:
		return min(asked, maxDepth)
	case arcs <= 1000:
		return 0
	case arcs <= 200_000:
		return 1
	}
	return 2
}

// A pass sums up one look at the cycles of the static tree or the chain.
type pass struct {
	// unrest estimates what is left to gain. It adds up the steps' first-order drops in potential,
	// counting in full only what exceeds the small drops that any new tree offers.
	unrest float64
	// blocked adds up what exceeds a large drop. Such a step runs into a bound, after which the
	// cycles that share its arcs are of little use until the tree changes.
	blocked float64
}

func (p *pass) add(drop float64) {
	p.blocked += max(0, drop-largeDrop)
	if p.unrest += smallDropShare * drop; drop > smallDrop {
		p.unrest += (1 - smallDropShare) * (drop - smallDrop)
	}
}

type solver struct {
	net      *network
	tree     *staticTree
	finisher finisher
	counts   *counters
	progress func(share float64)

	weight     float64
	unrest     float64 // for each cycle, and fading from round to round
	blocked    float64 // as the last sweep reported
	sinceChain int
	shrunk     bool // whether the early rounds' memory has been given back
}

func newSolver(p *normal.MinCost, s normal.Settings, counts *counters) *solver {
	net := newNetwork(p)
	net.pair = s.Threads > 1 && len(p.Tail) >= pairedArcs
	sv := &solver{net: net, counts: counts, progress: s.Progress,
		tree: &staticTree{net: net, rng: rand.New(rand.NewPCG(s.Seed, 2022)), counts: counts}}
	if counts.depth > 0 {
		sv.tree.dynamic = newDynamicTree(sv.tree, counts.depth, s.Seed)
	}
	return sv
}

// roundWork is about what a round costs for each live arc and vertex, in the meter's units.
const roundWork = 128

// maxWeight is far beyond any weight at which rounding can fail, and keeps slacks from underflow.
const maxWeight = 1e18

func (sv *solver) run(ctx context.Context, work *meter.Meter) (*normal.MinCostAnswer, error) {
	sv.weight = sv.net.start(ctx, sv.tree)
	first, nextTry, sinceTry := sv.weight, firstTry, 0
	for ctx.Err() == nil {
		size, hops := len(sv.net.arcs)+sv.net.Vertices, sv.counts.hops
		unrest := sv.descend(ctx)
		if err := work.Spend(roundWork*size + sv.counts.hops - hops); err != nil {
			return nil, err
		}
		if sinceTry++; sv.weight > nextTry || sv.weight > 1 && sinceTry > 50 {
			if answer := sv.finisher.try(ctx, sv.tree, sv.weight); answer != nil {
				return answer, nil
			}
			nextTry, sinceTry = 1.9*sv.weight, 0
		}
		unrest += sv.tree.reprice(ctx, sv.weight)
		sv.raise(unrest)
		if sv.progress != nil { // most problems end near a weight of 1
			done := math.Log(sv.weight / first)
			sv.progress(done / (done + math.Log(1+4/sv.weight) + 1))
		}
	}
	return nil, ctx.Err()
}

// descend is one round's work at a fixed weight.
func (sv *solver) descend(ctx context.Context) (unrest float64) {
	net, live := sv.net, float64(len(sv.net.arcs))
	early := live-float64(net.Vertices) > batchShare*float64(len(net.Tail)-net.Vertices)
	if !early && !sv.shrunk {
		sv.tree.shrink()
		sv.shrunk = true
	}
	if chain := sv.tree.dynamic; chain != nil && sv.chainIsDue(early) {
		for range maxBuilds {
			if last := chain.descend(ctx, sv.weight); last.blocked < rebuildGate*live || ctx.Err() != nil {
				break
			}
		}
		sv.sinceChain = 0
	}
	last := sv.tree.descend(ctx, sv.weight, early)
	sv.blocked = last.blocked
	sv.sinceChain++
	sv.counts.rounds++
	return last.unrest
}

// chainIsDue says whether a round begins with the chain. That costs about four static trees, and
// pays best when steps are running into bounds.
func (sv *solver) chainIsDue(early bool) bool {
	neverRan := sv.sinceChain == sv.counts.rounds
	if sv.sinceChain >= chainEvery || neverRan && sv.weight > firstTry {
		return true
	}
	gate := chainGate
	if early {
		gate = earlyGate
	} else if sv.sinceChain == 1 && !neverRan {
		gate = againGate
	}
	return sv.blocked > gate*float64(len(sv.net.arcs))
}

// raise makes cost weigh more, by as much as the flow is likely to follow. If the flow has settled
// with much of it still on the star, it makes the star dearer instead.
func (sv *solver) raise(unrest float64) {
	sv.unrest = max(unrest/sv.tree.cycles(), min(unrestFade*sv.unrest, calmUnrest))
	factor := min(maxRaise, math.Pow(calmUnrest/sv.unrest, raisePower))
	switch {
	case factor <= 1:
	case sv.weight*sv.net.starCost() > stuckStar*float64(len(sv.net.arcs)) && sv.net.raisePenalty():
		sv.unrest = calmUnrest
	default:
		sv.weight = min(maxWeight, factor*sv.weight)
	}
}
