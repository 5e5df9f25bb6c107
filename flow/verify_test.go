package flow_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow"
)

// Verify must accept no false claim, whatever proof comes with it. On tiny networks, random
// certificates are accepted often enough to compare their claims with the truth.
func TestVerifyAcceptsOnlyTrueClaims(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	accepted := map[string]int{}
	for round := range 3000 {
		net := shape{vertices: 3, arcs: 3, capacity: 2, cost: 2, lower: round%2 == 0, limits: round%3 == 0, unlimited: true}.draw(rng)
		cheapest, err := flow.MinCost(t.Context(), net)
		costKind := proved(t, net, cheapest, err)
		most, err := flow.MaxFlow(t.Context(), net, 0, 1)
		cutKind := proved(t, net, most, err)
		n, m := net.NumVertices(), net.NumArcs()
		numbers := func(count int) []int64 {
			xs := make([]int64, count)
			for i := range xs {
				xs[i] = between(rng, -1, 2)
			}
			return xs
		}
		claim := func(name string, c flow.Certificate, truth bool) {
			if flow.Verify(net, c) != nil {
				return
			}
			if accepted[name]++; !truth {
				t.Fatalf("round %d: accepted a false claim of %s: %+v\n%+v", round, name, c, net)
			}
		}
		for range 30 {
			x, total, side := numbers(m), between(rng, -2, 3), make([]bool, n)
			var cut []int
			for v := range side {
				if side[v] = rng.IntN(2) == 0; rng.IntN(6) == 0 {
					cut = append(cut, v)
				}
			}
			arcs, walk := []int{rng.IntN(m + 1)}, []int{rng.IntN(n), rng.IntN(n)}
			if rng.IntN(2) == 0 {
				arcs, walk = append(arcs, rng.IntN(m+1)), append(walk, rng.IntN(n))
			}
			solution := &flow.Solution{Flow: x, Cost: big.NewInt(total), Potential: numbers(n)}
			if round%3 == 0 {
				solution.ExitPotential = numbers(n)
			}
			claim("least cost", solution, costKind == "optimal" && equals(cheapest.Cost, total))
			claim("most flow", &flow.MaxFlowSolution{Sink: 1, Flow: x, Value: big.NewInt(total), Side: side, CutVertices: cut},
				cutKind == "optimal" && equals(most.Value, total))
			claim("no flow", &flow.InfeasibleError{Side: side, CutVertices: cut}, costKind == "infeasible")
			claim("no flow of any value", &flow.InfeasibleError{Side: side, CutVertices: cut, Terminals: []int{0, 1}}, cutKind == "infeasible")
			claim("no least cost", &flow.UnboundedError{Arcs: arcs, Vertices: walk, Flow: x}, costKind == "unbounded")
			if walk[0] != walk[len(arcs)] {
				claim("no most flow", &flow.UnboundedError{Arcs: arcs, Vertices: walk, Flow: x, Terminals: []int{0, 1}}, cutKind == "unbounded")
			}
		}
	}
	if len(accepted) < 6 {
		t.Errorf("some kinds of claim were never accepted: %v", accepted)
	}
}

func TestVerifyRejectsMalformedCertificates(t *testing.T) {
	net := network([]int64{0, 0}, arc(0, 1, 1, 1))
	for i, c := range []flow.Certificate{
		nil, (*flow.Solution)(nil), (*flow.CheapestSolution)(nil), &flow.Solution{}, &flow.MaxFlowSolution{},
		&flow.CheapestSolution{}, &flow.InfeasibleError{}, &flow.UnboundedError{},
		&flow.Solution{Flow: []int64{0}, Potential: []int64{0, 0}},
		&flow.Solution{Flow: []int64{0}, Potential: []int64{0}, Cost: new(big.Int)},
		&flow.MaxFlowSolution{Sink: 5, Flow: []int64{1}},
		&flow.MaxFlowSolution{Sink: 1, Flow: []int64{1}, Value: big.NewInt(1), Side: []bool{true, false}, CutVertices: []int{-1}},
		&flow.InfeasibleError{Side: []bool{true, false}, Terminals: []int{0}},
		&flow.UnboundedError{Flow: []int64{0}, Arcs: []int{-1}, Vertices: []int{0, 0}},
		&flow.UnboundedError{Flow: []int64{0}, Arcs: []int{0}, Vertices: []int{9, 9}},
	} {
		if flow.Verify(net, c) == nil {
			t.Errorf("accepted certificate %d: %+v", i, c)
		}
	}
}
