package matching

// On a long, thin graph, or among ties, a row may have to turn out a long chain of others, and bids
// raise the prices along it in quadratic time. Repricing raises them all at once: each column by its
// distance from a free one, where a step is what its holder would lose by moving, plus ε. Every
// holder stays within ε of its best, and the next bids follow those paths.

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/apps/internal/radix"
	"github.com/graphkit/graphkit/internal/flat"
)

// A repricer is the scratch space of [auction.reprice].
type repricer struct {
	bidders  flat.Incidence // by column: each offer for it, and that offer's row
	distance []int64        // by column; the last is a hub, which stands for all the dummies
	queue    radix.Heap
}

func (m *market) newRepricer() *repricer {
	rows, columns := make([]int32, len(m.offers)), make([]int32, len(m.offers))
	for row := range m.rows() {
		for i := m.start[row]; i < m.start[row+1]; i++ {
			rows[i], columns[i] = row, m.offers[i].column
		}
	}
	return &repricer{bidders: flat.Outgoing(int(m.columns), columns, rows), distance: make([]int64, m.columns+1)}
}

// reprice is Dijkstra's algorithm, backwards from the free columns. All dummies must be seated.
func (a *auction) reprice(ctx context.Context, epsilon int64) error {
	if a.repricer == nil {
		a.repricer = a.newRepricer()
	}
	distance, queue, hub := a.distance, &a.queue, a.columns
	reach := func(j int32, length int64) {
		if length < distance[j] {
			distance[j] = length
			queue.Push(uint64(length), j)
		}
	}
	queue.Reset()
	distance[hub] = math.MaxInt64
	for j, holder := range a.holder {
		if distance[j] = math.MaxInt64; holder == none {
			reach(int32(j), 0)
		}
	}
	var farthest int64
	for steps := 0; !queue.Empty(); steps++ {
		key, k := queue.Pop()
		switch {
		case steps%4096 == 0 && ctx.Err() != nil:
			return ctx.Err()
		case key > maxPrice:
			return errGaveUp
		case int64(key) != distance[k]:
			continue
		}
		if farthest = distance[k]; k == hub {
			for j, holder := range a.holder {
				if holder == dummy {
					reach(int32(j), farthest)
				}
			}
			continue
		}
		if a.columns > a.rows() {
			reach(hub, farthest+a.priceOf(k)-a.floor)
		}
		for i := a.bidders.Start[k]; i < a.bidders.Start[k+1]; i++ {
			row := a.bidders.To[i]
			if held := a.offers[a.chosen[row]]; a.holder[held.column] == row {
				loss := (a.offers[a.bidders.Edge[i]].cost-held.cost)*a.unit + a.priceOf(k) - a.priceOf(held.column)
				reach(held.column, farthest+loss+epsilon)
			}
		}
	}
	for j := range a.columns {
		if a.price[j] = a.priceOf(j) + min(distance[j], farthest); a.price[j] > maxPrice {
			return errGaveUp
		}
	}
	if a.columns > a.rows() {
		a.floor += min(distance[hub], farthest)
	}
	a.work += a.size()
	return nil
}
