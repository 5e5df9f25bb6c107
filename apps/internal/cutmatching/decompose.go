package cutmatching

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/spectral"
	"github.com/graphkit/graphkit/internal/strong"
)

// ErrorChance bounds the chance that any bound that the player has proved is wrong.
func (p *Player) ErrorChance() float64 { return float64(p.proofs) * spectral.ErrorChance }

// components returns the strongly connected components; no edge leads to an earlier one.
func (p *Player) components(q *piece) []*piece {
	label, count := strong.InOrder(len(q.Mass), q.Tail, q.Head, q.Directed)
	if count == 1 {
		return []*piece{q}
	}
	if p.oracle.Auto() {
		p.oracle.Ran("tarjan")
	}
	return q.split(label, count)
}

// Sparsest looks for the sparsest cut of a graph in which two or more vertices have mass. Those
// without must have no edge; they end up outside the cut's side.
func (p *Player) Sparsest(ctx context.Context, g Graph) (Outcome, error) {
	pieces := slices.DeleteFunc(p.components(whole(g)), func(q *piece) bool { return g.Mass[q.Vertices[0]] == 0 })
	last, side := pieces[len(pieces)-1], make([]bool, len(g.Mass))
	if len(pieces) > 1 {
		for _, v := range last.Vertices {
			side[v] = true
		}
		return Outcome{Cut: g.Cut(side)}, ctx.Err()
	}
	outcome, err := p.play(ctx, &last.Graph, false)
	if err != nil {
		return Outcome{}, err
	}
	for i, v := range last.Vertices {
		side[v] = outcome.Side[i]
	}
	outcome.Side = side
	return outcome, nil
}

// A Part of a decomposition has a bound of phi or more, which is infinite for a single vertex.
type Part struct {
	Vertices, Edges []int32
	Certificate
}

// Decompose splits a graph along sparse cuts until every part is certified as a graph by itself.
// The edges of each cut lead from later parts to earlier ones.
// If known is not nil, it is what [Player.Sparsest] gave for g.
func (p *Player) Decompose(ctx context.Context, g Graph, known *Outcome) ([]Part, error) {
	var parts []Part
	pending, done := p.components(whole(g)), 0 // a stack, so the last part comes first
	push := func(q *piece, label []int32, count int) {
		for _, share := range q.split(label, count) {
			pending = append(pending, p.components(share)...)
		}
	}
	for len(pending) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		var outcome Outcome
		switch {
		case len(next.Mass) == 1:
			outcome.Certificate = Certificate{Expansion: math.Inf(1), Congestion: 1}
		case known != nil && len(next.Mass) == len(g.Mass):
			outcome = *known
		default:
			if label, count := next.trim(p.phi); count > 1 {
				push(next, label, count)
				continue
			}
			var err error
			if outcome, err = p.play(ctx, &next.Graph, true); err != nil {
				return nil, err
			}
		}
		if outcome.Bound() >= p.phi {
			parts, done = append(parts, Part{next.Vertices, next.Edges, outcome.Certificate}), done+len(next.Mass)
			if known != nil {
				p.oracle.Progress(float64(done) / float64(len(g.Mass)))
			}
			continue
		}
		label, size := make([]int32, len(next.Mass)), 0
		for v, inside := range outcome.Side {
			if inside {
				label[v], size = 1, size+1
			}
		}
		if size = min(size, len(label)-size); outcome.Sparsity >= p.phi && size < len(label)/16 {
			next.shaving = shaving{next.shaved + size, shavingSlack * outcome.Sparsity}
		}
		push(next, label, 2)
	}
	slices.Reverse(parts)
	return parts, nil
}
