package gomoryhu

// The approximate reduction, after Li and Panigrahi. Let λ be the least cut between a part's
// terminals. Sample terminals, find their isolating cuts, and make tree edges of those that are
// close to λ. That leaves all cuts in the remaining part as they were. Inside a cut of weight rλ,
// cuts grow by a factor of r at most, so the inner part inherits the slack divided by r. A cut
// around j terminals may use a share of 1/(1 + log₂ j) of the slack's exponent, which leaves
// enough for the levels within it.
//
// The paper tries every sampling rate at each step and keeps the best. Here a rate is kept as
// long as it yields cuts, and λ is found with certainty, by ordered cuts. When a sample yields
// nothing, the cut of weight λ is used, so every step makes an edge.

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/graphkit/graphkit/apps/internal/isolating"
	"github.com/graphkit/graphkit/internal/wide"
)

// margin covers the rounding of the floating-point ratios.
const margin = 1 + 0x1p-48

func (b *builder) byIsolatingCuts(ctx context.Context, whole part) error {
	rng := rand.New(rand.NewPCG(b.oracle.Seed(), 0))
	for stack := []part{whole}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for halvings := 0; !b.finish(p.roles); {
			terminals := p.terminals()
			rng.Shuffle(len(terminals), func(i, j int) { terminals[i], terminals[j] = terminals[j], terminals[i] })
			least, err := isolating.Least(ctx, b.oracle, isolating.Sequence{Graph: p.graph, Terminals: terminals})
			if err != nil {
				return err
			}
			if len(terminals)>>halvings < 2 {
				halvings = 0
			}
			cuts, err := isolating.Edges(ctx, b.oracle, p.graph, terminals[:len(terminals)>>halvings])
			if err != nil {
				return err
			}
			if cuts = p.closeTo(least.Value, cuts, len(terminals)); len(cuts) == 0 {
				cuts = append(cuts, p.smallerSide(least, len(terminals)))
				halvings++
			}
			inner, rest, _ := b.divide(p, cuts)
			for i, q := range inner {
				q.slack = max(1, p.slack/excess(cuts[i].Value, least.Value))
				stack = append(stack, q)
			}
			rest.slack = p.slack
			p = rest
		}
	}
	return nil
}

// closeTo keeps the cuts that the slack allows and that hold at most half of the terminals, and
// leaves one terminal or more outside them all.
func (p part) closeTo(least wide.Int, cuts []isolating.Cut, terminals int) (kept []isolating.Cut) {
	outside := terminals
	for _, cut := range cuts {
		inside := p.count(cut.Side)
		allowed := math.Pow(p.slack, 1/(1+math.Log2(float64(inside))))
		if 2*inside <= terminals && inside < outside && excess(cut.Value, least) <= allowed {
			kept, outside = append(kept, cut), outside-inside
		}
	}
	return kept
}

// smallerSide restates a cut by the side with fewer terminals.
func (p part) smallerSide(cut isolating.Cut, terminals int) isolating.Cut {
	if 2*p.count(cut.Side) <= terminals {
		return cut
	}
	other := isolating.Cut{Value: cut.Value}
	for v, in := range p.graph.Mark(cut.Side) {
		if !in {
			other.Side = append(other.Side, int32(v))
		}
	}
	return other
}

// count returns the number of terminals in a set.
func (p part) count(set []int32) (terminals int) {
	for _, v := range set {
		if p.roles[v].terminal() {
			terminals++
		}
	}
	return terminals
}

// excess returns an upper bound on value/least.
func excess(value, least wide.Int) float64 {
	switch {
	case value == least:
		return 1
	case least.Sign() == 0:
		return math.Inf(1)
	}
	ratio, _ := new(big.Rat).SetFrac(value.Big(), least.Big()).Float64()
	return ratio * margin
}
