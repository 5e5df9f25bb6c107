package gomoryhu

// The exact reduction, after Kolmogorov's OrderedCuts. Choose a pivot, and order the other
// terminals by a falling estimate of their cut from it. An outermost ordered cut that is no
// heavier than any before it is a minimum cut between its terminal and the pivot: a lighter one
// would be a lighter ordered cut for the first terminal in it. All such cuts become tree edges at
// once. The others lower the estimates, and what remains is ordered again. Were the estimates
// exact, one round would settle the pivot's part.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/isolating"
	"github.com/graphkit/graphkit/internal/wide"
)

const (
	maxStalls = 3 // divisions in a row that may leave most terminals in one part
	leaps     = 8 // single cuts that then come before each full round
)

func (b *builder) byOrderedCuts(ctx context.Context, whole part) error {
	rng := rand.New(rand.NewPCG(b.oracle.Seed(), 0))
	whole.pivot = -1
	for parts := []part{whole}; len(parts) > 0; {
		sequences := make([]isolating.Sequence, len(parts))
		for i := range parts {
			sequences[i] = parts[i].order(rng)
		}
		cuts, err := isolating.Ordered(ctx, b.oracle, sequences)
		if err != nil {
			return err
		}
		b.oracle.Count("ordered_cut_rounds", 1)
		var next []part
		for i, p := range parts {
			next = append(next, b.settle(p, cuts[i])...)
		}
		parts = slices.DeleteFunc(next, func(p part) bool { return b.finish(p.roles) })
	}
	return nil
}

// order lists the terminals, pivot first. The first pivot is the heaviest terminal, and later ones
// are those whose cuts made their parts, since such a pivot tends to lie on the large side of a
// cut. Where that keeps failing, as on a path whose weights rise, a random one steps in. Where
// it is the pivot's own part that hardly shrinks, random terminals take turns alone.
func (p *part) order(rng *rand.Rand) isolating.Sequence {
	terminals := p.terminals()
	rng.Shuffle(len(terminals), func(i, j int) { terminals[i], terminals[j] = terminals[j], terminals[i] })
	if p.estimate == nil {
		p.estimate = p.graph.Degrees()
		if p.stalls >= maxStalls {
			p.pivot, p.stalls = terminals[0], 0
		}
		if p.pivot < 0 {
			p.pivot = slices.MaxFunc(terminals, func(u, v int32) int { return p.estimate[u].Sub(p.estimate[v]).Sign() })
		}
		p.estimate[p.pivot] = cutgraph.Infinite()
	}
	if p.stalls >= maxStalls && (p.stalls-maxStalls)%(leaps+1) < leaps {
		other := terminals[slices.IndexFunc(terminals, func(v int32) bool { return v != p.pivot })]
		return isolating.Sequence{Graph: p.graph, Terminals: []int32{p.pivot, other}}
	}
	slices.SortStableFunc(terminals, func(u, v int32) int { return p.estimate[v].Sub(p.estimate[u]).Sign() })
	return isolating.Sequence{Graph: p.graph, Terminals: terminals}
}

// settle divides a part along those of its ordered cuts that are minimum cuts.
func (b *builder) settle(p part, cuts []isolating.Cut) []part {
	var proved []isolating.Cut
	for _, cut := range cuts {
		if len(proved) == 0 || !proved[len(proved)-1].Value.Less(cut.Value) {
			proved = append(proved, cut)
		}
		for _, v := range cut.Side {
			p.estimate[v] = wide.Min(p.estimate[v], cut.Value)
		}
	}
	inner, rest, label := b.divide(p, proved)
	terminals := len(p.terminals())
	for i := range inner {
		inner[i].pivot = int32(slices.Index(inner[i].roles, p.roles[proved[i].Terminal]))
		inner[i].countStall(p.stalls, terminals)
	}
	rest.countStall(p.stalls, terminals)
	rest.pivot, rest.estimate = label[p.pivot], make([]wide.Int, rest.graph.Vertices)
	for v, estimate := range p.estimate {
		rest.estimate[label[v]] = estimate
	}
	return append(inner, rest)
}

// countStall continues the count of the part that p came from, if p has most of its terminals.
func (p *part) countStall(stalls, terminals int) {
	if 8*len(p.terminals()) > 7*terminals {
		p.stalls = stalls + 1
	}
}
