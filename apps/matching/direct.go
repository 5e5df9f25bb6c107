package matching

// The direct method, for demands of 1. An auction needs rows that can all be matched, so the
// problem is first put in that form.
//
// For any size, each row gets a column of its own, at no cost, that stands for staying unmatched.
//
// For the largest size, take any largest matching and mark what its free left vertices reach by
// alternating paths. Every largest matching pairs all marked right vertices with marked left ones,
// and all unmarked left vertices with unmarked right ones (Dulmage and Mendelsohn). These are two
// separate auctions, the first with its rows on the right.

import (
	"context"
	"errors"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/wide"
)

var errGaveUp = errors.New("the auction gave up")

// maxCost bounds the costs that the direct method takes.
const maxCost = 1 << 59

func (p *problem) solveDirectly(ctx context.Context, oracle *flow.Oracle) (*solution, error) {
	if slices.ContainsFunc(p.cost, func(cost int64) bool { return cost < -maxCost || cost > maxCost }) {
		return nil, errGaveUp
	}
	marked := [2][]bool{make([]bool, p.count(left)), make([]bool, p.count(right))}
	if p.size == AnySize {
		s := p.withPotentials(make([]int64, len(p.edge)))
		err := p.solvePart(ctx, oracle, s, p.small, marked, false)
		return s, err
	}

	oracle.Ran("hopcroft-karp")
	units, err := p.largest(ctx)
	if err != nil {
		return nil, err
	}
	if s := newSolution(units); p.cost == nil || p.size == Perfect && s.size < p.wanted {
		return s, nil
	}
	marked = p.alternate(units, left)
	clear(units)
	s := p.withPotentials(units)
	if err := p.solvePart(ctx, oracle, s, left, marked, false); err != nil {
		return nil, err
	}
	if slices.Contains(marked[left], true) {
		if err := p.solvePart(ctx, oracle, s, right, marked, true); err != nil {
			return nil, err
		}
		p.reconcile(s.potential, marked)
	}
	return s, nil
}

func (p *problem) withPotentials(units []int64) *solution {
	return &solution{units: units, potential: [2][]wide.Int{make([]wide.Int, p.count(left)), make([]wide.Int, p.count(right))}}
}

// solvePart adds to s the cheapest matching of the vertices whose mark is `part` that matches all
// of them on the side `rows`.
func (p *problem) solvePart(ctx context.Context, oracle *flow.Oracle, s *solution, rows int, marked [2][]bool, part bool) error {
	columns := 1 - rows
	m := &market{start: make([]int32, 1, p.count(rows)+1), offers: make([]offer, 0, len(p.edge)+p.count(rows))}
	column := make([]int32, p.count(columns))
	for v, mark := range marked[columns] {
		if column[v] = none; mark == part {
			column[v] = m.columns
			m.columns++
		}
	}
	row := make([]int32, 0, p.count(rows))
	out := p.edgesAt(rows)
	for u, mark := range marked[rows] {
		if mark != part {
			continue
		}
		for i := out.Start[u]; i < out.Start[u+1]; i++ {
			if j := column[out.To[i]]; j != none {
				m.offers = append(m.offers, offer{p.cost[out.Edge[i]], j, out.Edge[i]})
			}
		}
		if p.size == AnySize {
			m.offers = append(m.offers, offer{0, m.columns, none})
			m.columns++
		}
		row, m.start = append(row, int32(u)), append(m.start, int32(len(m.offers)))
	}

	chosen, potential, err := m.clear(ctx, oracle)
	if err != nil {
		return err
	}
	for v, j := range column {
		if j != none {
			s.potential[columns][v] = wide.Of(potential[j])
		}
	}
	for i, u := range row {
		if o := m.offers[chosen[i]]; o.edge != none {
			s.units[o.edge], s.potential[rows][u] = 1, wide.Of(o.cost).Minus(potential[o.column])
			s.size++
		}
	}
	return nil
}

// reconcile makes one proof of the two parts' potentials, by passing an amount from the marked
// right vertices to the marked left ones. It must be enough for the edges between the parts, and
// to leave the free vertices of each side with its greatest potential, which starts at 0.
func (p *problem) reconcile(potential [2][]wide.Int, marked [2][]bool) {
	var amount wide.Int
	for e, u := range p.end[left] {
		if v := p.end[right][e]; !marked[left][u] && marked[right][v] {
			amount = wide.Max(amount, potential[left][u].Add(potential[right][v]).Minus(p.cost[e]))
		}
	}
	for side := range potential {
		for v, x := range potential[side] {
			if marked[side][v] == (side == right) {
				amount = wide.Max(amount, x)
			}
		}
	}
	for side := range potential {
		for v, x := range potential[side] {
			if marked[side][v] {
				potential[side][v] = x.Add(amount)
			}
		}
		amount = amount.Neg()
	}
}
