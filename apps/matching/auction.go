package matching

// Bertsekas's auction with ε-scaling. Each column has a price. A row with no column takes the one
// whose cost plus price is least, turns out its holder, and raises its price until it is ε worse
// than the next best. When all rows hold a column the matching is within ε a column of the best,
// and the next phase starts over from those prices with a smaller ε.
//
// Columns may outnumber rows. The spare ones go to dummy rows, which take any column at no cost.
// Those are never stored: a dummy takes the cheapest column that no dummy holds, whose price
// becomes the floor, and a price below the floor counts as the floor.
//
// Where bids crawl, all prices are raised at once (reprice.go).
//
// The result does not rest on the auction. Shortest paths turn the prices into exact potentials,
// or find a negative cycle, and then the auction goes on.

import (
	"context"
	"math"
	"math/bits"

	"github.com/graphkit/graphkit/apps/internal/radix"
	"github.com/graphkit/graphkit/apps/internal/shortest"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

const (
	shrink       = 8       // the ratio of one phase's ε to the next
	passesAPhase = 24      // the budget of work, in passes over the offers for each phase
	maxScaled    = 1 << 52 // costs are scaled no further, to leave the prices room
	maxPrice     = 1 << 61
	// Repricing costs as much as many passes of bids, so it waits until they are clearly stuck.
	firstPatience, laterPatience = 20, 3

	dummy = -2 // as a column's holder
)

// A market lists each row's offers. Its rows can all be matched at once.
type market struct {
	start   []int32
	offers  []offer
	columns int32
}

type offer struct {
	cost         int64
	column, edge int32
}

func (m *market) rows() int32 { return int32(len(m.start) - 1) }

// size returns the work of one pass over the offers.
func (m *market) size() int64 { return int64(len(m.offers)) + int64(m.columns) }

type auction struct {
	*market
	unit  int64 // prices are in costs times this, so that an ε of 1 is small enough
	reach int64 // the widest range of one row's costs, times unit
	floor int64

	price  []int64
	holder []int32 // by column: a row, dummy or none
	chosen []int32 // by row: an offer

	waiting  []int32    // rows with no column
	dummies  int32      // dummies with no column
	cheapest radix.Heap // the columns that no dummy holds, under prices that may be stale

	*repricer // nil until bids prove slow

	work, budget int64
	patience     int64 // the work of bids in one phase after which it reprices
}

// clear returns each row's offer in a cheapest matching of all rows, and potentials for the
// columns: none above 0, 0 where a column is free, and such that each row's offer has the least
// cost less potential. It may fail with errGaveUp.
func (m *market) clear(ctx context.Context, oracle *flow.Oracle) (chosen []int32, potential []int64, err error) {
	if m.rows() == 0 {
		return nil, make([]int64, m.columns), ctx.Err()
	}
	oracle.Ran("auction")
	a := m.newAuction()
	defer func() { oracle.Count("auction_work", float64(a.work)) }()
	var previous wide.Int
	for epsilon := a.reach; ; {
		epsilon = max(1, epsilon/shrink)
		if err := a.phase(ctx, epsilon); err != nil {
			return nil, nil, err
		}
		// The matching is usually the best long before ε shows it, so try when it stops improving.
		cost := a.cost()
		if cost == previous || epsilon == 1 {
			if potential, err = a.prove(ctx, oracle); potential != nil || err != nil {
				return a.chosen, potential, err
			}
		}
		if previous = cost; epsilon == 1 {
			return nil, nil, errGaveUp // only if unit had to be small
		}
	}
}

func (m *market) newAuction() *auction {
	a := &auction{market: m, price: make([]int64, m.columns), holder: make([]int32, m.columns),
		chosen: make([]int32, m.rows()), waiting: make([]int32, 0, m.rows())}
	spread, largest := int64(1), int64(1)
	for row := range m.rows() {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for _, o := range m.offers[m.start[row]:m.start[row+1]] {
			low, high = min(low, o.cost), max(high, o.cost)
		}
		spread, largest = max(spread, high-low), max(largest, high, -low)
	}
	a.unit = max(1, min(int64(m.columns)+1, maxScaled/largest))
	a.reach = spread * a.unit
	phases := int64(bits.Len64(uint64(a.reach))/bits.Len(shrink-1) + 1)
	a.budget, a.patience = passesAPhase*phases*m.size(), firstPatience*m.size()
	return a
}

func (a *auction) phase(ctx context.Context, epsilon int64) error {
	a.waiting, a.dummies = a.waiting[:0], a.columns-a.rows()
	for row := range a.rows() {
		a.waiting = append(a.waiting, row)
	}
	a.cheapest.Reset()
	for j := range a.columns {
		if a.holder[j] = none; a.dummies > 0 {
			a.cheapest.Push(uint64(a.priceOf(j)), j)
		}
	}
	for nextLook, repriced := a.work, a.work; ; {
		a.seatDummies()
		if len(a.waiting) == 0 {
			return nil
		}
		if a.work-repriced > a.patience {
			if err := a.reprice(ctx, epsilon); err != nil {
				return err
			}
			repriced, a.patience = a.work, min(a.patience, laterPatience*a.size())
		}
		// Each bid turns out at most one row, which takes a place that has been read.
		round := a.waiting
		a.waiting = a.waiting[:0]
		for _, row := range round {
			if !a.bid(row, epsilon) {
				return errGaveUp
			}
		}
		if a.work > a.budget {
			return errGaveUp
		}
		if a.work >= nextLook {
			if err := ctx.Err(); err != nil {
				return err
			}
			nextLook = a.work + 1<<16
		}
	}
}

func (a *auction) priceOf(column int32) int64 { return max(a.price[column], a.floor) }

// bid reports whether the new price is within bounds.
func (a *auction) bid(row int32, epsilon int64) bool {
	first := a.start[row]
	offers, price, floor, unit := a.offers[first:a.start[row+1]], a.price, a.floor, a.unit
	best, second, at := int64(math.MaxInt64), int64(math.MaxInt64), 0
	for i, o := range offers {
		value := o.cost*unit + max(price[o.column], floor)
		second = min(second, max(best, value))
		if value < best {
			at = i
		}
		best = min(best, value)
	}
	a.work += int64(1 + len(offers))
	j := offers[at].column
	price[j] = a.priceOf(j) + min(second, best+a.reach) - best + epsilon
	switch loser := a.holder[j]; loser {
	case none:
	case dummy:
		a.dummies++
		a.cheapest.Push(uint64(price[j]), j)
	default:
		a.waiting = append(a.waiting, loser)
	}
	a.holder[j], a.chosen[row] = row, first+int32(at)
	return price[j] <= maxPrice
}

func (a *auction) seatDummies() {
	for ; a.dummies > 0; a.work++ {
		key, j := a.cheapest.Pop()
		if price := a.priceOf(j); price > int64(key) {
			a.cheapest.Push(uint64(price), j)
			continue
		}
		if a.holder[j] != none {
			a.waiting = append(a.waiting, a.holder[j])
		}
		a.holder[j], a.floor = dummy, int64(key)
		a.dummies--
	}
}

func (a *auction) cost() (sum wide.Int) {
	for _, i := range a.chosen {
		sum = sum.Plus(a.offers[i].cost)
	}
	return sum
}

// prove returns the potentials of [market.clear], or nil if the matching is not the cheapest.
//
// They must obey potential[k] ≤ potential[j] + cost(k) − cost(j) wherever the holder of column j
// has an offer for k, which makes them the distances in a graph on the columns. The prices nearly
// obey this already, so only the corrections are sought, and over the few arcs that they can affect.
func (a *auction) prove(ctx context.Context, oracle *flow.Oracle) ([]int64, error) {
	potential := make([]int64, a.columns+1) // the last is a hub, which stands for all the dummies
	for j := range a.columns {
		potential[j] = (a.floor - a.priceOf(j)) / a.unit
	}
	eachArc := func(visit func(from, to int32, length int64)) {
		for row, i := range a.chosen {
			held := a.offers[i]
			for _, o := range a.offers[a.start[row]:a.start[row+1]] {
				if o.column != held.column || o.cost < held.cost {
					visit(held.column, o.column, o.cost-potential[o.column]-held.cost+potential[held.column])
				}
			}
		}
		for j, holder := range a.holder {
			if visit(a.columns, int32(j), -potential[j]); holder == dummy {
				visit(int32(j), a.columns, 0)
			}
		}
	}
	var fall wide.Int
	eachArc(func(_, _ int32, length int64) { fall = fall.Minus(min(length, 0)) })
	f, limit := &flat.Graph{Vertices: len(potential), Directed: true}, fall.Int64()
	if limit > maxPrice {
		return nil, nil
	}
	room := 2 * len(potential)
	f.Tail, f.Head, f.Weight = make([]int32, 0, room), make([]int32, 0, room), make([]int64, 0, room)
	eachArc(func(from, to int32, length int64) {
		if length < limit {
			f.Tail, f.Head, f.Weight = append(f.Tail, from), append(f.Head, to), append(f.Weight, length)
		}
	})
	g, err := shortest.New(f)
	if err != nil {
		return nil, err
	}
	correction, cycle, err := g.Potentials(ctx, oracle)
	if cycle != nil || err != nil {
		return nil, err
	}
	for j := range a.columns {
		potential[j] += correction[j] - correction[a.columns]
	}
	return potential[:a.columns], nil
}
