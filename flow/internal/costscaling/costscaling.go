// Package costscaling solves min-cost flow by Goldberg and Tarjan's cost scaling, with partial
// augmentation and global price updates. It takes O(n²m log nC) time for n vertices, m arcs and
// costs up to C.
//
// A flow is ε-optimal if no arc with room has a reduced cost below −ε. Each phase divides ε by a
// constant and restores that, and below 1/n the flow is optimal. The textbook method multiplies
// all costs by n first, which needs prices of n²C. Here phases run on the costs as given until ε
// is about 1. By then an arc whose reduced cost passes nε is settled for good, so the reduced
// costs can be clamped before they are multiplied, and prices stay near nC.
package costscaling

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

const (
	// phaseBits is how many bits of ε a phase takes off.
	phaseBits = 4
	// finishPasses bounds the work of one attempt to finish, in scans of each vertex.
	finishPasses = 4
	// visitWork is the meter's charge for going to a vertex, beside that for its arcs.
	visitWork = 12

	// Larger graphs would overflow the clamped costs, or the indices of half arcs.
	maxVertices, maxArcs = 1 << 27, 1<<30 - 1
)

// Limits are a little tighter than [normal.WordLimits], since each phase may lower a price by a
// few arcs' cost more than the longest path has.
func Limits(vertices, arcs int) normal.Limits {
	return normal.WordLimits(vertices+64, arcs)
}

type solver struct {
	graph
	search
	work    *meter.Meter
	active  queue
	current []int32 // no arc of a vertex before this one is admissible

	precision int     // ε is 2 to this power
	scale     int     // costs have been multiplied by 2 to this power
	price     []int64 // the change in this phase
	potential []int64 // the changes before costs were multiplied
	fine      []int64 // and those since

	greatestFall int64 // in this phase, of a vertex whose excess can reach a deficit
	allowance    int64 // how much further global updates may lower a price in this phase

	phases, pushes, relabels int
}

// MinCost returns an optimal flow with its potentials, or a set that proves there is no flow.
func MinCost(ctx context.Context, p *normal.MinCost, settings normal.Settings) (*normal.MinCostAnswer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return Metered(meter.New(ctx, nil), p, settings)
}

// Fits reports whether the engine can take p, which is within [normal.WordLimits], as it stands.
func Fits(p *normal.MinCost) bool {
	n, m := len(p.Supply), len(p.Tail)
	return n <= maxVertices && m <= maxArcs && p.Dearest() <= Limits(n, m).Cost
}

// Metered is [MinCost] under the caller's meter.
func Metered(work *meter.Meter, p *normal.MinCost, settings normal.Settings) (*normal.MinCostAnswer, error) {
	n := len(p.Supply)
	if n > maxVertices || len(p.Tail) > maxArcs {
		return nil, fmt.Errorf("the costscaling engine takes at most %d vertices and %d arcs: use simplex", maxVertices, maxArcs)
	}
	s := &solver{
		search: search{level: make([]int32, n), buckets: make([]int32, n+2), waiters: make([]waiter, 1, n+1)},
		work:   work, active: queue{ring: make([]int32, n), holds: make([]bool, n)}, current: make([]int32, n),
		price: make([]int64, n), potential: make([]int64, n), fine: make([]int64, n),
	}
	err := s.build(p, work)
	if err == nil {
		err = s.solve(p.Dearest(), settings.Progress)
	}
	settings.Tally.Add("phases", float64(s.phases))
	settings.Tally.Add("pushes", float64(s.pushes))
	settings.Tally.Add("relabels", float64(s.relabels))
	if errors.Is(err, errTrapped) {
		return &normal.MinCostAnswer{Blocked: s.trapped()}, nil
	}
	if err != nil {
		return nil, err
	}
	flow := make([]int64, len(p.Tail))
	if err := s.eachArc(p, work, func(a int, _, back int32) { flow[a] = s.room[back] }); err != nil {
		return nil, err
	}
	return &normal.MinCostAnswer{Flow: flow, Potential: s.potential}, nil
}

// solve runs the phases. At zero prices every flow is ε-optimal for ε the dearest cost.
func (s *solver) solve(epsilon int64, progress func(float64)) error {
	n := int64(len(s.price))
	s.precision = bits.Len64(uint64(epsilon))
	phases := (s.precision+bits.Len64(uint64(n)))/phaseBits + 1
	for {
		if s.precision < phaseBits && s.scale == 0 {
			s.magnify(epsilon)
			epsilon <<= s.scale
		}
		s.precision = max(0, s.precision-phaseBits)
		s.greatestFall = n * (epsilon + 1<<s.precision)
		s.allowance, epsilon = s.greatestFall, 1<<s.precision
		if err := s.refine(); err != nil {
			return err
		}
		if err := s.fold(); err != nil {
			return err
		}
		if s.phases++; progress != nil {
			progress(min(1, float64(s.phases)/float64(phases)))
		}
		if s.precision < s.scale {
			if done, err := s.finish(); done || err != nil {
				return err
			}
		}
	}
}

func (s *solver) eachVertex(visit func(v int32)) error {
	for v := range int32(len(s.price)) {
		visit(v)
		if err := s.work.Spend(len(s.leaving(v)) + 1); err != nil {
			return err
		}
	}
	return nil
}

// fold moves the prices of a phase into the costs.
func (s *solver) fold() error {
	price, sum := s.price, s.potential
	if s.scale > 0 {
		sum = s.fine
	}
	err := s.eachVertex(func(v int32) {
		sum[v] += price[v]
		arcs := s.leaving(v)
		for i := range arcs {
			arcs[i].cost += price[v] - price[arcs[i].head]
		}
	})
	clear(price)
	return err
}

// magnify multiplies the costs by a power of two above n. No negative cycle of an ε-optimal flow
// has an arc that costs nε or more, so clamping there changes no optimum.
func (s *solver) magnify(epsilon int64) {
	n := len(s.price)
	s.scale = bits.Len(uint(n + 1))
	s.precision += s.scale
	bound := int64(n)*epsilon + 1
	for i := range s.arcs {
		s.arcs[i].cost = max(-bound, min(bound, s.arcs[i].cost)) << s.scale
	}
}

// finish rounds the potentials down to whole costs, and tries to repair them by a few passes of
// Bellman–Ford. That often works long before ε is below 1/n. From then on it must: no path has a
// reduced cost below −1 after the rounding, so no potential falls twice.
func (s *solver) finish() (bool, error) {
	price := s.price
	defer clear(price)
	for v, f := range s.fine {
		price[v] = -(f & (1<<s.scale - 1))
		s.active.add(int32(v))
	}
	for scans := finishPasses * len(price); s.active.size > 0; scans-- {
		v := s.active.take()
		if scans < 0 {
			continue
		}
		arcs := s.leaving(v)
		for _, a := range arcs {
			if reach := price[v] + a.cost; reach < price[a.head] && a.open {
				price[a.head] = reach
				s.active.add(a.head)
			}
		}
		if err := s.work.Spend(len(arcs) + visitWork); err != nil {
			return false, err
		}
		if s.active.size == 0 {
			for v, f := range s.fine {
				s.potential[v] += (f + price[v]) >> s.scale
			}
			return true, nil
		}
	}
	return len(price) == 0, nil
}
