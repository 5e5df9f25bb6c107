package matching

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

func TestRepricingKeepsEveryHolderNearItsBest(t *testing.T) {
	rng, repriced := rand.New(rand.NewPCG(1, 1)), 0
	const rounds = 500
	for range rounds {
		rows := 1 + rng.Int32N(20)
		m := &market{start: []int32{0}, columns: rows + rng.Int32N(2)*rng.Int32N(10)}
		spread := int64(1) << rng.IntN(30)
		for row := range rows {
			m.offers = append(m.offers, offer{cost: rng.Int64N(spread), column: row})
			for range rng.IntN(4) {
				m.offers = append(m.offers, offer{cost: rng.Int64N(spread), column: rng.Int32N(m.columns)})
			}
			m.start = append(m.start, int32(len(m.offers)))
		}
		a := m.newAuction()
		a.patience, a.budget = 0, 1<<40
		for _, epsilon := range []int64{1 + a.reach/8, 1 + a.reach/64} {
			if err := a.phase(t.Context(), epsilon); err != nil {
				t.Fatal(err)
			}
			value := func(o offer) int64 { return o.cost*a.unit + a.priceOf(o.column) }
			for row, i := range a.chosen {
				for _, o := range m.offers[m.start[row]:m.start[row+1]] {
					if value(m.offers[i]) > value(o)+epsilon {
						t.Fatalf("row %d of %+v holds an offer that is over ε from its best", row, m)
					}
				}
			}
			for j, holder := range a.holder {
				if holder == dummy && a.priceOf(int32(j)) != a.floor {
					t.Fatalf("a dummy of %+v holds a column above the floor", m)
				}
			}
		}
		if a.repricer != nil {
			repriced++
		}
		if a.budget = a.work; !errors.Is(a.phase(t.Context(), 1), errGaveUp) {
			t.Fatal("the auction went on past its budget")
		}
	}
	if repriced < rounds/2 {
		t.Errorf("only %d of %d auctions repriced", repriced, rounds)
	}
}

func TestTheAuctionFinishesOnLongGraphs(t *testing.T) {
	const n = 5000
	for name, c := range map[string]struct {
		from, to int // row i has an edge to each column from i + from up to i + to
		weight   func(step int) int64
		goal     Goal[int]
	}{
		"a path whose cheap edges are wrong": {-1, 0, func(step int) int64 { return int64(1000 + 999*step) }, Goal[int]{}},
		"a band that leans one way":          {-2, 2, func(step int) int64 { return int64((step + 2) * (step + 2)) }, Goal[int]{}},
		"a band of ties":                     {-2, 2, func(int) int64 { return 7 }, Goal[int]{}},
		"a band of ties, at any size":        {-2, 2, func(int) int64 { return 7 }, Goal[int]{Objective: Greatest, Size: AnySize}},
	} {
		g, rng := graphkit.NewDirected[int, int64](), rand.New(rand.NewPCG(2, 2))
		for _, i := range rng.Perm(n) {
			for _, k := range rng.Perm(c.to - c.from + 1) {
				if j := i + c.from + k; j >= 0 && j < n {
					g.AddEdge(i, n+j, c.weight(j-i))
				}
			}
		}
		var stats flow.Stats
		m, err := Best(t.Context(), g, c.goal, flow.WithStats(&stats))
		if err != nil {
			t.Fatal(err)
		}
		work := stats.Counters()["auction_work"] / float64(g.NumEdges())
		if m.Size != n || m.Value != n*c.weight(0) || work > 150 || slices.Contains(m.Engines, "simplex") {
			t.Errorf("%s: %d pairs of weight %d, after %.0f bids an edge, by %v", name, m.Size, m.Value, work, m.Engines)
		}
	}
}
