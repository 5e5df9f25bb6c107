package isolating

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/flow"
)

func mask(set []int32) (m int) {
	for _, v := range set {
		m |= 1 << v
	}
	return m
}

func TestEdgeCutsMatchEnumeration(t *testing.T) {
	rng, oracle := rand.New(rand.NewPCG(1, 1)), flow.NewOracle(flow.WithEngine(flow.PushRelabel))
	for trial := range 400 {
		n := 2 + rng.IntN(8)
		source := cuttest.Awkward(rng, n, false)
		_, tail, head, weight := source.Arrays()
		if slices.Contains(weight, graphkit.Unlimited) {
			continue
		}
		g, values := &cutgraph.Graph{Vertices: n, Tail: tail, Head: head, Weight: weight}, cuttest.Enumerate(source)
		var terminals []int32
		for _, v := range rng.Perm(n)[:2+rng.IntN(n-1)] {
			terminals = append(terminals, int32(v))
		}
		check := func(name string, cut Cut, allowed func(set int) bool) {
			want, side := values.Least(allowed), mask(cut.Side)
			if !allowed(side) || !cuttest.Equal(values[side], want) || !cuttest.Equal(new(big.Rat).SetInt(cut.Value.Big()), want) {
				t.Fatalf("trial %d: %s gives %v, want the value %v", trial, name, cut, want)
			}
		}
		all := mask(terminals)

		cuts, err := Edges(t.Context(), oracle, g, terminals)
		if err != nil {
			t.Fatal(err)
		}
		for i, v := range terminals {
			check("Edges", cuts[i], func(set int) bool { return set&all == 1<<v })
		}

		ordered, err := Ordered(t.Context(), oracle, []Sequence{{g, terminals}})
		if err != nil {
			t.Fatal(err)
		}
		covered := 1 << terminals[0]
		for _, cut := range ordered[0] {
			upTo := mask(terminals[:slices.Index(terminals, cut.Terminal)+1])
			check("Ordered", cut, func(set int) bool { return set&upTo == 1<<cut.Terminal })
			if covered&mask(cut.Side) != 0 {
				t.Fatalf("trial %d: ordered cuts overlap", trial)
			}
			covered |= mask(cut.Side)
		}
		if covered&all != all {
			t.Fatalf("trial %d: a terminal is in no ordered cut", trial)
		}

		least, err := Least(t.Context(), oracle, Sequence{g, terminals})
		if err != nil {
			t.Fatal(err)
		}
		check("Least", least, func(set int) bool { return set&all != 0 && set&all != all })
	}
}

func TestSeparatorsMatchEnumeration(t *testing.T) {
	rng, oracle := rand.New(rand.NewPCG(2, 2)), flow.NewOracle(flow.WithEngine(flow.PushRelabel))
	for trial := range 500 {
		n := 3 + rng.IntN(9)
		terminals := []int32{0, 1, 2, 3, 4}[:2+rng.IntN(min(n-1, 4))]
		g, adjacent := &cutgraph.Graph{Vertices: n}, make([]int, n)
		for range rng.IntN(4 * n) {
			if u, v := rng.IntN(n), rng.IntN(n); max(u, v) >= len(terminals) || u == v {
				g.Tail, g.Head = append(g.Tail, int32(u)), append(g.Head, int32(v))
				adjacent[u] |= 1 << v
				adjacent[v] |= 1 << u
			}
		}
		border := func(set int) (around int) {
			for v := range n {
				around |= adjacent[v] * (set >> v & 1)
			}
			return around &^ set
		}
		separators, err := Vertices(t.Context(), oracle, g, terminals)
		if err != nil {
			t.Fatal(err)
		}
		for v, s := range separators {
			isolates := func(set int) bool { return (set|border(set))&mask(terminals) == 1<<v && set>>v&1 == 1 }
			want := n
			for set := range 1 << n {
				if isolates(set) {
					want = min(want, bits.OnesCount(uint(border(set))))
				}
			}
			if side := mask(s.Side); !isolates(side) || border(side) != mask(s.Vertices) || len(s.Vertices) != want {
				t.Fatalf("trial %d: terminal %d has %v, want %d vertices", trial, v, s, want)
			}
		}
	}
}
