package verify

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit/apps/expander"
	"github.com/graphkit/graphkit/apps/vertexconn"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// smallGraph has the vertices 0 to n − 1 in order, and is directed in every second trial.
func smallGraph(t *testing.T, rng *rand.Rand, trial, n, edges int) cutCase {
	t.Helper()
	var text strings.Builder
	for v := range n {
		fmt.Fprintln(&text, v, v, 1)
	}
	for range edges {
		fmt.Fprintln(&text, rng.IntN(n), rng.IntN(n), 1+rng.IntN(9))
	}
	g, err := input.Read(t.Context(), strings.NewReader(text.String()), "graph",
		graphio.Options{DefaultDirection: []graphio.Direction{graphio.Directed, graphio.Undirected}[trial%2], Role: graphio.AsCapacity, KeepMirrored: true}, result.Read{})
	if err != nil {
		t.Fatal(err)
	}
	return cutCase{Graph: g}
}

// closure returns all that a set reaches without the closed vertices and the deleted edges.
func (c cutCase) closure(set, closed int, deleted []int) int {
	for range c.Names {
		for e, u := range c.Tail {
			if v := c.Head[e]; !slices.Contains(deleted, e) {
				if set |= set >> u & 1 << v &^ closed; !c.Directed {
					set |= set >> v & 1 << u &^ closed
				}
			}
		}
	}
	return set
}

var optimalHeader = result.Header{Status: result.Optimal}

func TestFullCheckAcceptsExactlyTheLeastSeparators(t *testing.T) {
	const n, all = 7, 1<<7 - 1
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		c, least := smallGraph(t, rng, trial, n, 10+rng.IntN(50)), n-1
		var claims []result.VertexConn
		for set := range all {
			for v := range n {
				side := c.closure(1<<v, set, nil)
				claim := result.VertexConn{Header: optimalHeader, Value: new(bits.OnesCount(uint(set))), Separator: c.names(set), Side: c.names(side)}
				if set>>v&1 == 0 && side|set != all {
					claims, least = append(claims, claim), min(least, *claim.Value)
				} else if claim.Side = c.names(1 << v); accepts(VertexConn(t.Context(), c.Graph, &claim, false)) {
					t.Fatalf("trial %d: accepted %v, which cuts nothing off", trial, claim.Separator)
				}
			}
		}
		for _, claim := range append(claims, result.VertexConn{Header: optimalHeader, Value: new(n - 1)}) {
			if accepts(VertexConn(t.Context(), c.Graph, &claim, true)) != (*claim.Value == least) {
				t.Fatalf("trial %d: wrong verdict on %v, where the least is %d", trial, claim.Separator, least)
			}
		}
	}
}

func accepts(_ Proof, err error) bool { return err == nil }

func TestPairsAreCheckedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 100 {
		c := smallGraph(t, rng, trial, 8, 10+rng.IntN(30))
		g, _ := input.Weighted(c.Graph, make([]int64, len(c.Tail)))
		link, err := vertexconn.Between(t.Context(), g, "0", "1")
		if err != nil {
			t.Fatal(err)
		}
		for value := range 8 {
			list := result.VertexConn{Header: optimalHeader, K: 3, Pairs: [][]string{{"0", "1"}}, Values: []int{value}, Value: &value}
			if accepts(VertexConn(t.Context(), c.Graph, &list, false)) != (value == min(3, link.Value)) {
				t.Fatalf("trial %d: wrong verdict on %d, where there are %d paths", trial, value, link.Value)
			}
		}
		for value := range link.Value + 1 { // fewer paths, with as many of the separator
			r := result.VertexConn{Header: optimalHeader, Source: &c.Names[0], Sink: &c.Names[1], Value: &value, Paths: [][]string{}, PathEdges: [][]int{}}
			for _, path := range link.Paths[:value] {
				r.Paths, r.PathEdges = append(r.Paths, path.Vertices), append(r.PathEdges, path.Edges)
			}
			if r.Separator = link.Separator[:max(0, len(link.Separator)-link.Value+value)]; link.Adjacent {
				r.Separator, r.CutVertices = nil, r.Separator
			}
			if accepts(VertexConn(t.Context(), c.Graph, &r, false)) != (value == link.Value) {
				t.Fatalf("trial %d: wrong verdict on %d of %d paths", trial, value, link.Value)
			}
		}
	}
}

func TestComponentsAndCountsAreCheckedExactly(t *testing.T) {
	const n = 7
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 100 {
		c := smallGraph(t, rng, trial, n, 16)
		r := result.SCC{Header: optimalHeader, Deleted: rng.Perm(len(c.Tail))[:1+rng.IntN(len(c.Tail))]}
		for i := range r.Deleted {
			byReach := map[int][]string{} // vertices that reach the same are one component
			for v, name := range c.Names {
				reach := c.closure(1<<v, 0, r.Deleted[:i+1])
				byReach[reach] = append(byReach[reach], name)
			}
			r.Components, r.Value, r.Counts = nil, len(byReach), append(r.Counts, len(byReach))
			for _, component := range byReach {
				r.Components = append(r.Components, component)
			}
		}
		if _, err := SCC(t.Context(), c.Graph, &r, false); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		for i := range r.Counts {
			wrong := r
			wrong.Counts = slices.Clone(r.Counts)
			if wrong.Counts[i] += 1 - 2*rng.IntN(2); accepts(SCC(t.Context(), c.Graph, &wrong, false)) {
				t.Fatalf("trial %d: accepted the counts %v for %v", trial, wrong.Counts, r.Counts)
			}
		}
		if r.Value > 1 && r.Value < n {
			slices.SortFunc(r.Components, func(a, b []string) int { return len(b) - len(a) })
			r.Components[0][0], r.Components[1][0] = r.Components[1][0], r.Components[0][0]
			if accepts(SCC(t.Context(), c.Graph, &r, false)) {
				t.Fatalf("trial %d: accepted the components %v", trial, r.Components)
			}
		}
	}
}

// leastSparsity tries every side, and measures by vertices.
func (c cutCase) leastSparsity() float64 {
	least, n, weights := math.Inf(1), len(c.Names), c.Weight.Floats()
	for set := 1; set < 1<<n-1; set++ {
		sum, size := 0.0, bits.OnesCount(uint(set))
		for e, w := range weights {
			if from, to := set>>c.Tail[e]&1, set>>c.Head[e]&1; from > to || from < to && !c.Directed {
				sum += w
			}
		}
		least = min(least, sum/float64(min(size, n-size)))
	}
	return least
}

// A forger damages a witness and raises its bound just past the truth, with figures that agree.
func TestNoForgedWitnessProvesTooMuch(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 40 {
		c := smallGraph(t, rng, trial, 4+rng.IntN(5), 40)
		g, _ := input.Weighted(c.Graph, c.Weight.Floats())
		found, err := expander.SparsestCut(t.Context(), g, 1e3, expander.Vertices, flow.WithEngine([]flow.Builtin{flow.Auto, flow.PushRelabel}[trial/2%2]))
		if err != nil {
			t.Fatal(err)
		}
		honest := func() *result.Expander {
			r := &result.Expander{Header: result.Header{Status: result.SparseCut}, Phi: 1e3, Measure: result.ByVertices, Side: found.Side, Edges: found.Edges,
				Weight: found.Value, Value: result.Float(found.Sparsity), LowerBound: result.Float(found.LowerBound),
				Witness: result.Witness{Expansion: found.Witness.Expansion, Congestion: found.Witness.Congestion, Edges: found.Witness.Edges}}
			for _, f := range found.Witness.Flows {
				r.Witness.Flows = append(r.Witness.Flows, result.WitnessFlow{Amounts: slices.Clone(f.Amounts), Exponent: f.Exponent})
			}
			return r
		}
		if _, err := Expander(t.Context(), c.Graph, honest(), false); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		tooMuch := 1.001*c.leastSparsity() + 1e-9
		for forgery := range 24 {
			r := honest()
			w := &r.Witness
			for i := range w.Flows {
				switch f := &w.Flows[i]; forgery / 2 % 6 {
				case 1:
					f.Exponent += 3
				case 2:
					f.Amounts[rng.IntN(len(f.Amounts))] += rng.Int64N(200) - 100
				case 3:
					*f = w.Flows[0]
				}
			}
			if forgery/2%6 == 4 {
				w.Flows, w.Edges = nil, nil
			}
			if w.Congestion = max(w.Congestion, 1e-3); forgery%2 == 0 || w.Expansion == 0 {
				w.Expansion = tooMuch * w.Congestion
			} else {
				w.Congestion = w.Expansion / tooMuch
			}
			if r.LowerBound = result.Float(tooMuch); accepts(Expander(t.Context(), c.Graph, r, false)) {
				t.Fatalf("trial %d: forgery %d proves %v", trial, forgery, tooMuch)
			}
		}
	}
}

// A flow one way only has a fine spectrum, but proves nothing of the cut that faces the other way.
func TestAWitnessMustComeBack(t *testing.T) {
	h := &embedded{mass: []float64{1, 1}}
	there := result.WitnessFlow{Amounts: []int64{100, 0}}
	for _, back := range [][]result.WitnessFlow{nil, {there}, {{Amounts: []int64{0, 1}}}, {{Amounts: []int64{-100, 0}}}, {{Amounts: []int64{0, 100}, Exponent: -7}}} {
		if _, err := h.embed(t.Context(), []weightedPair{{0, 1, 100}, {1, 0, 1}}, append(back, there), true); err == nil {
			t.Errorf("accepted %v as the way back", back)
		}
	}
}
