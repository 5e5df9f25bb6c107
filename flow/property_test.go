package flow_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

func TestAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 1500 {
		net := shape{vertices: 4, arcs: 6, capacity: 2, cost: 5, lower: round%2 == 0, limits: round%3 == 0}.draw(rng)
		least, most, leastAtMost := int64(math.MaxInt64), int64(math.MinInt64), int64(0)
		everyFlow(net, 0, 1, func(value, cost int64) {
			if value == 0 {
				least = min(least, cost)
			}
			if value > most || value == most && cost < leastAtMost {
				most, leastAtMost = value, cost
			}
		})
		for _, engine := range minCostEngines {
			cheapest, err := flow.MinCost(t.Context(), net, flow.WithEngine(engine))
			if kind := proved(t, net, cheapest, err); (kind == "infeasible") != (least == math.MaxInt64) || err == nil && !equals(cheapest.Cost, least) {
				t.Fatalf("round %d, %s: MinCost gave %v, %v; the least cost is %d", round, engine, cheapest, err, least)
			}
			both, err := flow.CheapestMaxFlow(t.Context(), net, 0, 1, flow.WithEngine(engine))
			if kind := proved(t, net, both, err); kind == "backwards" && most < 0 {
				continue
			} else if (kind == "infeasible") != (most == math.MinInt64) ||
				err == nil && (!equals(both.Value, most) || !equals(both.Cost, leastAtMost)) {
				t.Fatalf("round %d, %s: CheapestMaxFlow gave %v, %v; want %d at cost %d", round, engine, both, err, most, leastAtMost)
			}
		}
	}
}

// proved verifies an answer or its error, and returns its kind.
func proved(t *testing.T, net *flow.Network, answer flow.Certificate, err error) string {
	t.Helper()
	var (
		kind       = "optimal"
		infeasible *flow.InfeasibleError
		unbounded  *flow.UnboundedError
	)
	switch {
	case err == nil:
	case errors.As(err, &infeasible):
		kind, answer = "infeasible", infeasible
	case errors.As(err, &unbounded):
		kind, answer = "unbounded", unbounded
	case errors.Is(err, graphkit.ErrOverflow):
		return "overflow"
	case strings.Contains(err.Error(), "back to the source"):
		return "backwards"
	default:
		t.Fatalf("%v\n%+v", err, net)
	}
	if err := flow.Verify(net, answer); err != nil {
		t.Fatalf("%s answer %+v: %v\n%+v", kind, answer, err, net)
	}
	return kind
}

var awkward = []shape{
	{name: "unit capacities", vertices: 20, arcs: 60, capacity: 1, cost: 9},
	{name: "equal costs", vertices: 20, arcs: 60, capacity: 3, cost: 1, equalCosts: true},
	{name: "no costs", vertices: 20, arcs: 60, capacity: 5, equalCosts: true, lower: true},
	{name: "tight cuts", vertices: 14, arcs: 30, capacity: 50, cost: 50, tight: true},
	{name: "disconnected", vertices: 30, arcs: 20, capacity: 9, cost: 9, lower: true},
	{name: "unlimited", vertices: 10, arcs: 30, capacity: 20, cost: 20, unlimited: true},
	{name: "vertex limits", vertices: 10, arcs: 20, capacity: 6, cost: 9, limits: true, unlimited: true},
	{name: "everything", vertices: 8, arcs: 16, capacity: 9, cost: 9, lower: true, limits: true, unlimited: true},
	{name: "huge capacities", vertices: 8, arcs: 20, capacity: 1 << 62, cost: 9},
	{name: "huge costs", vertices: 8, arcs: 20, capacity: 9, cost: 1 << 62, unlimited: true},
	{name: "all huge", vertices: 7, arcs: 16, capacity: 1<<62 - 1, cost: 1 << 62, lower: true, unlimited: true},
	{name: "huge and tight", vertices: 7, arcs: 16, capacity: 1 << 61, cost: 1 << 60, tight: true, limits: true},
}

func TestEnginesAgree(t *testing.T) {
	for i, s := range awkward {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			rng, solved := rand.New(rand.NewPCG(2, uint64(i))), 0
			const rounds = 250
			for round := range rounds {
				net := s.draw(rng)
				costs, cuts := map[string]flow.Builtin{}, map[string]flow.Builtin{}
				for _, engine := range flow.Builtins() {
					most, err := flow.MaxFlow(t.Context(), net, 0, 1, flow.WithEngine(engine))
					kind := proved(t, net, most, err)
					if err == nil {
						kind = fmt.Sprint(most.Value, most.Side, most.CutVertices)
					}
					cuts[kind] = engine
					if engine == flow.PushRelabel {
						continue
					}
					cheapest, err := flow.MinCost(t.Context(), net, flow.WithEngine(engine))
					if kind = proved(t, net, cheapest, err); err == nil {
						kind = cheapest.Cost.String()
						solved++
					}
					costs[kind] = engine
				}
				if len(costs) > 1 || len(cuts) > 1 {
					t.Fatalf("round %d: the engines differ: costs %v, cuts %v\n%+v", round, costs, cuts, net)
				}
			}
			if solved < rounds*len(minCostEngines)/5 {
				t.Errorf("only %d problems had a solution", solved)
			}
		})
	}
}

// Multiplying the amounts and the costs multiplies the optimum, however many phases it then takes.
func TestLargeMultiples(t *testing.T) {
	const amount, price = 1<<55 + 12345, 1<<54 + 777
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range 60 {
		small := shape{vertices: 12, arcs: 40, capacity: 9, cost: 9, lower: true}.draw(rng)
		want, err := flow.MinCost(t.Context(), small)
		if err != nil {
			continue
		}
		want.Cost.Mul(want.Cost, big.NewInt(amount)).Mul(want.Cost, big.NewInt(price))
		large := flow.NewNetwork(small.NumVertices())
		for v := range small.NumVertices() {
			large.SetSupply(v, amount*small.Supply(v))
		}
		for e := range small.NumArcs() {
			a := small.Arc(e)
			large.Add(flow.Arc{From: a.From, To: a.To, Lower: amount * a.Lower, Upper: amount * a.Upper, Cost: price * a.Cost})
		}
		for _, engine := range minCostEngines {
			got, err := flow.MinCost(t.Context(), large, flow.WithEngine(engine))
			if proved(t, large, got, err) != "optimal" || got.Cost.Cmp(want.Cost) != 0 {
				t.Fatalf("round %d, %s: got %v, %v; want %v", round, engine, got, err, want.Cost)
			}
		}
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	net := grid(40, 1)
	for _, engine := range minCostEngines {
		var answers [2]*flow.CheapestSolution
		for i := range answers {
			var err error
			answers[i], err = flow.CheapestMaxFlow(t.Context(), net, 0, 820, flow.WithEngine(engine), flow.WithThreads(1+3*i))
			if proved(t, net, answers[i], err) != "optimal" {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(answers[0], answers[1]) {
			t.Errorf("%s: the answers on 1 and 4 threads differ", engine)
		}
	}
}

// grid returns a feasible network in which flow crosses a square from left to right.
func grid(side int, seed uint64) *flow.Network {
	rng, net := rand.New(rand.NewPCG(seed, 4)), flow.NewNetwork(side*side)
	join := func(u, v int) {
		net.AddArc(u, v, between(rng, 200, 1000), between(rng, 1, 10000))
		net.AddArc(v, u, between(rng, 200, 1000), between(rng, 1, 10000))
	}
	for v := range side * side {
		if (v+1)%side > 0 {
			join(v, v+1)
		}
		if v >= side {
			join(v, v-side)
		}
	}
	for row := range side {
		net.SetSupply(row*side, 200)
		net.SetSupply(row*side+side-1, -200)
	}
	return net
}
