package verify

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// A cutCase is a small graph with the cut of every subset, so that a test can write any answer,
// right or wrong, that is consistent in itself.
type cutCase struct {
	*input.Graph
	edges  [][]int
	values []int64 // by the subset's bits
}

const infiniteCut = 1000

func newCutCase(t *testing.T, rng *rand.Rand, n int, direction graphio.Direction) cutCase {
	t.Helper()
	var text strings.Builder
	var weights []int64
	for v := range n {
		fmt.Fprintf(&text, "%d %d 1\n", v, v)
		weights = append(weights, 1)
	}
	for range 3 * n {
		weight := rng.Int64N(12)
		weights = append(weights, weight+weight/11*infiniteCut)
		fmt.Fprintln(&text, rng.IntN(n), rng.IntN(n), cutNumber(weights[len(weights)-1]))
	}
	g, err := input.Read(t.Context(), strings.NewReader(text.String()), "graph",
		graphio.Options{DefaultDirection: direction, Role: graphio.AsCapacity, KeepMirrored: true}, result.Read{})
	if err != nil {
		t.Fatal(err)
	}
	c := cutCase{g, make([][]int, 1<<n), make([]int64, 1<<n)}
	for set := range c.values {
		for e, weight := range weights {
			if from, to := set>>g.Tail[e]&1, set>>g.Head[e]&1; from > to || from < to && !g.Directed {
				c.edges[set], c.values[set] = append(c.edges[set], e), min(infiniteCut, c.values[set]+weight)
			}
		}
	}
	return c
}

func cutNumber(x int64) result.Number {
	if x >= infiniteCut {
		return result.Inf
	}
	return result.Big(big.NewInt(x), 0)
}

func (c cutCase) names(set int) []string {
	names := []string{}
	for v, name := range c.Names {
		if set>>v&1 == 1 {
			names = append(names, name)
		}
	}
	return names
}

func (c cutCase) least(allowed func(set int) bool) int64 {
	least := int64(infiniteCut)
	for set, value := range c.values {
		if allowed(set) {
			least = min(least, value)
		}
	}
	return least
}

func TestFullCheckAcceptsExactlyTheLeastCuts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 40 {
		c := newCutCase(t, rng, 5, []graphio.Direction{graphio.Directed, graphio.Undirected}[trial%2])
		questions := []result.MinCut{{}, {Terminals: c.names(0b10110)}, {Source: &c.Names[0], Sink: &c.Names[1]}}
		for i, allowed := range []func(set int) bool{
			func(set int) bool { return set != 0 && set != 0b11111 },
			func(set int) bool { return set&0b10110 != 0 && set&0b10110 != 0b10110 },
			func(set int) bool { return set&0b11 == 0b01 },
		} {
			for set, value := range c.values {
				r := questions[i]
				r.Status, r.Side, r.Edges, r.Value = result.Optimal, c.names(set), c.edges[set], cutNumber(value)
				proof, err := MinCut(t.Context(), c.Graph, &r, true)
				if right := allowed(set) && value == c.least(allowed); right != (err == nil) || right && proof != Optimal {
					t.Fatalf("trial %d: %+v gives %q, %v", trial, r, proof, err)
				}
				if quick, _ := MinCut(t.Context(), c.Graph, &r, false); quick == Optimal && err != nil {
					t.Fatalf("trial %d: %+v is called optimal", trial, r)
				}
				for _, mutate := range []func(*result.MinCut){
					func(r *result.MinCut) { r.Value = cutNumber((value + 1) % infiniteCut) },
					func(r *result.MinCut) { r.Edges = append(slices.Clone(r.Edges), 0) },
					func(r *result.MinCut) { r.Side = append(r.Side, "stranger") },
					func(r *result.MinCut) { r.Flow.Ints = slices.Repeat([]int64{12}, len(c.Tail)) },
				} {
					wrong := r
					mutate(&wrong)
					if _, err := MinCut(t.Context(), c.Graph, &wrong, false); err == nil {
						t.Fatalf("trial %d: %+v is accepted", trial, wrong)
					}
				}
			}
		}
	}
}

func TestFullCheckAcceptsExactlyTheCutTrees(t *testing.T) {
	const n = 5
	rng, accepted := rand.New(rand.NewPCG(2, 2)), map[Proof]int{}
	for trial := range 30 {
		c := newCutCase(t, rng, n, graphio.Undirected)
		for code := range n * n * n * n { // every choice of parents, tree or not
			parent, below := []int{0, code % n, code / n % n, code / n / n % n, code / n / n / n}, make([]int, n)
			for v := range n {
				for u, steps := v, 0; steps < n; u, steps = parent[u], steps+1 {
					below[u] |= 1 << v
				}
			}
			r := result.GomoryHu{Header: result.Header{Status: result.Optimal}, Epsilon: float64(trial%2) / 4}
			var total int64
			for v := 1; v < n; v++ {
				r.Tree = append(r.Tree, result.Edge{Source: c.Names[v], Target: c.Names[parent[v]], Weight: cutNumber(c.values[below[v]])})
				total += c.values[below[v]]
			}
			r.Value = cutNumber(total)
			right, exact := below[0] == 1<<n-1, true
			for pair := 0; pair < n*n && right; pair++ {
				u, v := pair/n, pair%n
				parts := func(set int) bool { return set>>u&1 != set>>v&1 }
				least, found := c.least(parts), c.least(func(set int) bool { return parts(set) && slices.Contains(below, set) })
				right, exact = float64(found) <= (1+r.Epsilon)*float64(least), exact && found == least
				if u < v {
					r.Pairs = append(r.Pairs, result.Edge{Source: c.Names[u], Target: c.Names[v], Weight: cutNumber(found)})
				}
			}
			proof, err := GomoryHu(t.Context(), c.Graph, &r, true)
			if right != (err == nil) || right && exact != (proof == Optimal) {
				t.Fatalf("trial %d: %+v gives %q, %v", trial, r, proof, err)
			}
			if accepted[proof]++; !right {
				continue
			}
			for _, number := range []*result.Number{&r.Value, &r.Tree[code%(n-1)].Weight, &r.Pairs[code%len(r.Pairs)].Weight} {
				was := *number
				*number = cutNumber(infiniteCut - 1)
				if _, err := GomoryHu(t.Context(), c.Graph, &r, false); err == nil {
					t.Fatalf("trial %d: %+v is accepted", trial, r)
				}
				*number = was
			}
		}
	}
	if accepted[Optimal] < 30 || accepted[Feasible] == 0 {
		t.Errorf("verdicts: %v", accepted)
	}
}
