package almostlinear

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/rounding"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A finisher rounds the flow and looks for a proof. It never changes the interior point.
type finisher struct {
	flow, excess []int64
}

// try returns a proved answer, or nil.
func (f *finisher) try(ctx context.Context, tr *staticTree, weight float64) *normal.MinCostAnswer {
	net, p := tr.net, tr.net.problem
	// An arc that the optimum holds at a bound has slack about 1/(weight · reduced cost). Putting
	// it there finishes early. Leaving it is sure to finish once the gap is below 1.
	pinned := min(0.5, 4/weight)
	if tr.counts.roundings++; tr.counts.roundings%2 == 0 && weight > float64(len(net.Tail)) {
		pinned = 0
	}
	tr.store()
	if ctx.Err() != nil || !f.conserve(tr, pinned) || !net.Round(ctx, f.flow) {
		return nil
	}

	n, m := len(p.Supply), len(p.Tail)
	plain := net.Network
	plain.Graph = lowstretch.Graph{Vertices: n, Tail: p.Tail, Head: p.Head}
	flow := f.flow[:m:m]
	if slices.ContainsFunc(f.flow[m:], func(x int64) bool { return x != 0 }) {
		if blocked := plain.Blocked(flow, p.Supply); blocked != nil {
			return &normal.MinCostAnswer{Blocked: blocked}
		}
		return nil
	}

	tr.updatePotentials(across)
	potential := make([]int64, n)
	bound := float64(4 * net.safePenalty)
	for x, v := range tr.Vertex {
		if v >= 0 && int(v) < n {
			guess := float64(tr.costToRoot[x]) + tr.potential[x]/weight
			potential[v] = -int64(math.Round(clamp(guess, -bound, bound)))
		}
	}
	if !plain.Prove(ctx, flow, potential) {
		return nil
	}
	tr.counts.gapAtRounding = net.gapTo(f.flow)
	return &normal.MinCostAnswer{Flow: flow, Potential: potential}
}

// conserve writes the flow in fixed point, with chords within pinned of a bound moved onto it.
// The tree's arcs take what conservation leaves them, which also undoes the drift of floating
// point. It reports false if that puts one a whole unit outside its bounds.
func (f *finisher) conserve(tr *staticTree, pinned float64) bool {
	net := tr.net
	f.flow, f.excess = lowstretch.Resize(f.flow, len(net.Tail)), lowstretch.Resize(f.excess, net.Vertices)
	clear(f.excess)
	for v, s := range net.problem.Supply {
		f.excess[v] = s << rounding.FractionBits
	}
	send := func(e int32, x int64) {
		f.flow[e] = x
		f.excess[net.Tail[e]] -= x
		f.excess[net.Head[e]] += x
	}
	fixed := func(slack float64) int64 {
		if slack < pinned {
			return 0
		}
		return int64(slack*rounding.One + 0.5)
	}
	for _, a := range net.aside {
		send(a.id, a.flow(net)<<rounding.FractionBits)
	}
	for i, s := range net.arcs {
		switch e := s.id; {
		case tr.InTree[i]:
		case s.flow <= s.room:
			send(e, fixed(s.flow))
		default:
			send(e, net.Capacity[e]<<rounding.FractionBits-fixed(s.room))
		}
	}
	for x := len(tr.Edge) - 1; x > 0; x-- {
		e, amount := tr.Edge[x], f.excess[tr.Vertex[x]]
		if e == lowstretch.None {
			continue
		}
		if e < 0 {
			e, amount = ^e, -amount
		}
		e = net.arcs[e].id
		if amount <= -rounding.One || amount>>rounding.FractionBits > net.Capacity[e] {
			return false
		}
		send(e, amount)
	}
	return true
}
