package chain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

type model struct {
	lowstretch.Graph
	length, gradient []float64
	tree             lowstretch.Tree
	inTree           []bool
}

func (m *model) build(c *Chain, rng *rand.Rand) {
	m.tree.Build(m.Graph, m.length, rng)
	m.inTree = slices.Clone(m.tree.InTree)
	c.Build(m.Graph, m.length, m.gradient, &m.tree)
}

// checkTree follows the chain's tree, which must span each component.
func (m *model) checkTree(t *testing.T, c *Chain) {
	t.Helper()
	cuts, links := c.TreeChanges()
	for _, e := range slices.Concat(cuts, links) {
		m.inTree[e] = !m.inTree[e]
	}
	if !graphtest.IsSpanningForest(m.Graph, m.inTree) {
		t.Fatal("the forests of the levels do not make a spanning tree")
	}
}

// checkCycle asserts lemma:gradcorrect and lemma:lencorrect, and that the cycle is simple.
func (m *model) checkCycle(t *testing.T, c *Chain, cycle Cycle) {
	t.Helper()
	edges := c.AppendEdges(nil, cycle)
	var gradient, length float64
	var chords []int32
	seen := map[int32]bool{}
	for i, signed := range edges {
		_, to := m.Ends(signed)
		if next, _ := m.Ends(edges[(i+1)%len(edges)]); next != to || seen[to] {
			t.Fatalf("%+v is no simple cycle: %v", cycle, edges)
		}
		seen[to] = true
		e := lowstretch.Unsigned(signed)
		gradient, length = gradient+float64(signed>>31|1)*m.gradient[e], length+m.length[e]
		if !m.inTree[e] {
			chords = append(chords, signed)
		}
	}
	if math.Abs(gradient-cycle.Gradient) > 1e-9 || length > cycle.Length*(1+1e-9) {
		t.Fatalf("%+v lifts to gradient %v and length %v", cycle, gradient, length)
	}
	if got := c.AppendChords(nil, cycle); !slices.Equal(got, chords) {
		t.Fatalf("chords %v, want %v", got, chords)
	}
}

func TestCyclesLiftUnderUpdates(t *testing.T) {
	var found [4][2]int
	var absorbed [4]int
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := &model{}
		m.Graph, m.length = graphtest.Random(rng, 300)
		m.gradient = graphtest.Gradients(rng, len(m.length))
		c := New(Config{Depth: int(seed % 4), Reduction: 4 + rng.IntN(30), Seed: seed})
		m.build(c, rng)
		for range 25 {
			m.checkTree(t, c)
			for _, cycle := range c.Query(0) {
				if rng.IntN(4) == 0 {
					m.checkCycle(t, c, cycle)
					found[cycle.Level][min(1, len(c.inCore(cycle))-1)]++
				}
			}
			if len(c.Query(0)) > 0 {
				t.Fatal("a query repeated a cycle that had not changed")
			}
			for range rng.IntN(3) {
				e := rng.IntN(len(m.length))
				m.length[e], m.gradient[e] = m.length[e]*math.Exp(2*rng.NormFloat64()), rng.NormFloat64()
				c.Update(int32(e), m.length[e], m.gradient[e])
			}
			if fix := rng.IntN(8) == 0; fix && !c.Fix() || !fix && !c.Refresh() {
				m.build(c, rng)
			}
		}
		for at, updates := range c.Updates {
			absorbed[at] += updates
		}
	}
	for at, kinds := range found {
		if kinds[0] == 0 || at < 3 && (kinds[1] == 0 || absorbed[at] == 0) {
			t.Errorf("level %d gave %d tree cycles and %d spanner cycles, and absorbed %d updates", at, kinds[0], kinds[1], absorbed[at])
		}
	}
}

// bestRatio finds the exact min-ratio cycle's ratio by bisection on negative cycles.
func (m *model) bestRatio() float64 {
	beats := func(ratio float64) bool {
		label := make([]float64, m.Vertices)
		for range m.Vertices + 1 {
			moved := false
			for e, u := range m.Tail {
				v, toll := m.Head[e], ratio*m.length[e]
				if x := label[u] + toll + m.gradient[e]; x < label[v]-1e-12 {
					label[v], moved = x, true
				}
				if x := label[v] + toll - m.gradient[e]; x < label[u]-1e-12 {
					label[u], moved = x, true
				}
			}
			if !moved {
				return false
			}
		}
		return true
	}
	low, high := 1e-9, 1e9
	for range 25 {
		if middle := math.Sqrt(low * high); beats(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// The query's best ratio, by its own overestimate of length, is within 30·4^depth of the exact
// one (lemma:goodenough), both on a new chain and after an update plants a far better cycle.
func TestQueryAgainstExactMinRatioCycle(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := &model{}
		m.Graph, m.length = graphtest.Random(rng, 40)
		m.gradient = graphtest.Gradients(rng, len(m.length))
		depth := 1 + int(seed%3)
		c := New(Config{Depth: depth, Reduction: 8, Seed: seed})
		m.build(c, rng)
		found, factor := 0.0, 30*math.Pow(4, float64(depth))
		for range 2 {
			if cycles := c.Query(0); len(cycles) > 0 {
				found = max(found, cycles[0].Ratio)
			}
			if exact := m.bestRatio(); exact > 1e-8 && (found > exact || found < exact/factor) {
				t.Errorf("seed %d: ratio %v at depth %d, and the best is %v", seed, found, depth, exact)
			}
			e := rng.IntN(len(m.length))
			m.gradient[e], found = 1e6, 0
			if c.Update(int32(e), m.length[e], m.gradient[e]); !c.Refresh() {
				t.Fatal("one update exhausted level 0")
			}
			if graphtest.IsBridge(m.Graph, e) {
				break
			}
		}
	}
}
