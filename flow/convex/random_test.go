package convex_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
)

var trials = flag.Int("trials", 250, "random networks for each engine")

var engines = []flow.Builtin{flow.Auto, flow.AlmostLinear}

// A problem is a network with its costs as plain functions, for checks that share nothing with the solver.
type problem struct {
	arcs   []convex.Arc
	costs  []func(float64) float64
	supply []float64
}

func (p *problem) network() *convex.Network {
	net := convex.NewNetwork(len(p.supply))
	for _, a := range p.arcs {
		net.Add(a)
	}
	for v, x := range p.supply {
		net.SetSupply(v, x)
	}
	return net
}

func randomCost(rng *rand.Rand, kind int, a *convex.Arc) func(float64) float64 {
	w, c := math.Exp(2*rng.NormFloat64()), float64(rng.IntN(9)-2)
	p := []float64{1, 1.1, 1.5, 2, 3, 8}[rng.IntN(6)]
	switch kind {
	case 0:
		a.Cost = convex.Linear(c)
		return func(x float64) float64 { return c * x }
	case 1:
		a.Cost = convex.Power(w, p)
		return func(x float64) float64 { return w * math.Pow(math.Abs(x), p) }
	case 2:
		a.Lower, a.Upper = max(a.Lower, 0), max(a.Upper, 0)
		w += 0.1 // or a cycle's best flow may be 10^±200
		a.Cost = convex.Sum(convex.Linear(c), convex.Entropy(w))
		return func(x float64) float64 { return c*x + w*x*math.Log(max(x, 1e-300)) }
	case 3:
		a.Cost = convex.Sum(convex.Linear(c), convex.Power(w, p), convex.Power(1, 2.5))
		return func(x float64) float64 { return c*x + w*math.Pow(math.Abs(x), p) + math.Pow(math.Abs(x), 2.5) }
	}
	a.Cost = convex.Custom(func(x float64) (float64, float64, float64) {
		return w * math.Cosh(x), w * math.Sinh(x), w * math.Cosh(x)
	})
	return func(x float64) float64 { return w * math.Cosh(x) }
}

// randomProblem has loops, parallel arcs, fixed arcs, and arcs that no flow can use.
func randomProblem(rng *rand.Rand) *problem {
	n := 1 + rng.IntN(10)
	p := &problem{supply: make([]float64, n)}
	kind, mixed := rng.IntN(5), rng.IntN(2) == 0
	for range rng.IntN(4 * n) {
		a := convex.Arc{From: rng.IntN(n), To: rng.IntN(n),
			Lower: []float64{0, 0, 0, math.Inf(-1), -1.5, 0.3}[rng.IntN(6)], Upper: []float64{math.Inf(1), math.Inf(1), 0.3, 2, 5}[rng.IntN(5)]}
		if mixed {
			kind = rng.IntN(5)
		}
		p.costs, p.arcs = append(p.costs, randomCost(rng, kind, &a)), append(p.arcs, a)
		f := max(a.Lower, min(a.Upper, float64(rng.IntN(5)-2)*0.7))
		p.supply[a.From] += f
		p.supply[a.To] -= f
	}
	for v, x := range p.supply {
		p.supply[v] = math.Round(10*x) / 10
	}
	if rng.IntN(8) == 0 {
		p.supply[rng.IntN(n)] += 3
		p.supply[rng.IntN(n)] -= 3
	}
	return p
}

// check proves a solution right from the definitions. It finds each arc's least priced cost by
// ternary search, within 100 of its flow.
func (p *problem) check(s *convex.Solution) error {
	left := append([]float64{}, p.supply...)
	var value, magnitude, gap, noise, largest float64
	for e, a := range p.arcs {
		f, price := s.Flow[e], s.Potential[a.From]-s.Potential[a.To]
		if !(a.Lower <= f && f <= a.Upper) {
			return fmt.Errorf("arc %d carries %v", e, f)
		}
		left[a.From] -= f
		left[a.To] += f
		priced := func(x float64) float64 { return p.costs[e](x) + price*x }
		low, high := max(a.Lower, f-100), min(a.Upper, f+100)
		for range 120 {
			if third := (high - low) / 3; priced(low+third) < priced(high-third) {
				high -= third
			} else {
				low += third
			}
		}
		value, magnitude, gap = value+p.costs[e](f), magnitude+math.Abs(p.costs[e](f)), gap+priced(f)-priced(low)
		noise += 1e-13 * (1 + math.Abs(s.Potential[a.From]) + math.Abs(s.Potential[a.To])) * (1 + math.Abs(f) + math.Abs(low))
		largest = max(largest, math.Abs(f))
	}
	for v, x := range left {
		if !(math.Abs(x) <= 1e-12*(1+largest)) {
			return fmt.Errorf("vertex %d is off by %v", v, x)
		}
	}
	if noise += 1e-13 * magnitude; !(math.Abs(value-s.Value) <= noise && gap <= s.Gap+noise && s.Gap <= 1e-9*magnitude) {
		return fmt.Errorf("value %v and gap %v, claimed as %v and %v", value, gap, s.Value, s.Gap)
	}
	return nil
}

func (p *problem) checkBlocked(side []int) error {
	in, stuck := map[int]bool{}, 0.0
	for _, v := range side {
		in[v], stuck = true, stuck+p.supply[v]
	}
	for _, a := range p.arcs {
		if in[a.From] && !in[a.To] {
			stuck -= a.Upper
		} else if in[a.To] && !in[a.From] {
			stuck += a.Lower
		}
	}
	if !(stuck > 1e-9) {
		return fmt.Errorf("the set %v is not blocked", side)
	}
	return nil
}

func (p *problem) checkEndless(proof *convex.UnboundedError) error {
	cost := 0.0
	for i, e := range proof.Arcs {
		a, from, to := p.arcs[e], proof.Vertices[i], proof.Vertices[i+1]
		cheapest := math.Inf(1)
		if a.From == from && a.To == to && a.Upper > 1e9 {
			cheapest = p.costs[e](1e9)
		}
		if a.To == from && a.From == to && a.Lower < -1e9 {
			cheapest = min(cheapest, p.costs[e](-1e9))
		}
		cost += cheapest
	}
	if !(cost < 0) || proof.Vertices[0] != proof.Vertices[len(proof.Arcs)] {
		return fmt.Errorf("%v is no negative cycle", proof.Arcs)
	}
	return nil
}

func TestRandomNetworksAreProved(t *testing.T) {
	for _, engine := range engines {
		outcomes := map[string]int{}
		for seed := range *trials {
			p := randomProblem(rand.New(rand.NewPCG(uint64(seed), 6)))
			s, err := convex.Solve(t.Context(), p.network(), flow.WithEngine(engine))
			outcomes[fmt.Sprintf("%T", err)]++
			if proof, ok := errors.AsType[*convex.InfeasibleError[int]](err); ok {
				err = p.checkBlocked(proof.Side)
			} else if proof, ok := errors.AsType[*convex.UnboundedError](err); ok {
				err = p.checkEndless(proof)
			} else if err == nil {
				err = p.check(s)
			}
			if err != nil {
				t.Errorf("%s, seed %d: %v", engine, seed, err)
			}
		}
		if len(outcomes) != 3 {
			t.Errorf("%s: want solved, infeasible and unbounded cases, got %v", engine, outcomes)
		}
	}
}
