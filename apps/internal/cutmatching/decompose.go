package cutmatching

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/spectral"
	"github.com/graphkit/graphkit/internal/flat"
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
			if label, count := next.peel(p.phi); count > 1 {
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
		label := make([]int32, len(next.Mass))
		for v, inside := range outcome.Side {
			if inside {
				label[v] = 1
			}
		}
		push(next, label, 2)
	}
	slices.Reverse(parts)
	return parts, nil
}

// peel takes off, one after another, the vertices that are sparse cuts by themselves, which needs
// no game. It labels each of them, and the rest together, so that those cuts lead to lower labels.
func (g *Graph) peel(phi float64) (label []int32, count int) {
	out, in := g.degrees()
	mass, total := slices.Clone(g.Mass), 0.0
	for _, x := range mass {
		total += x
	}
	at, queue := flat.BothWays(len(g.Mass), g.Tail, g.Head), cutgraph.Identity(len(g.Mass))
	label = make([]int32, len(g.Mass))
	var first, last int32 // the rest has the label 0 for now
	for i := 0; i < len(queue) && int(last-first) < len(g.Mass)-1; i++ {
		u := queue[i]
		if label[u] != 0 || min(out[u], in[u]) >= phi*min(mass[u], total-mass[u]) {
			continue
		}
		if total -= mass[u]; out[u] <= in[u] {
			last++
			label[u] = last
		} else {
			first--
			label[u] = first
		}
		for j := at.Start[u]; j < at.Start[u+1]; j++ {
			e, v := at.Edge[j], at.To[j]
			if label[v] != 0 {
				continue
			}
			w := g.Weight[max(e, ^e)]
			if queue = append(queue, v); e >= 0 {
				in[v] -= w
			} else {
				out[v] -= w
			}
			if g.ByVolume {
				mass[v], total = mass[v]-w, total-w
			}
		}
	}
	for v, i := range label { // what came off first lies farthest out
		switch {
		case i < 0:
			label[v] = -i - 1
		case i > 0:
			label[v] = last - first + 1 - i
		default:
			label[v] = -first
		}
	}
	return label, int(last-first) + 1
}
