package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/mincosttest"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

var engine = mincosttest.Engine{MinCost: MinCost, Limits: normal.WordLimits}

func TestEngine(t *testing.T) { engine.Test(t) }

func TestEachStartSavesPivots(t *testing.T) {
	for counter, draw := range map[string]func(*rand.Rand) *normal.MinCost{
		"coarse_levels":  func(rng *rand.Rand) *normal.MinCost { return mincosttest.Mesh(rng, 50, 50) },
		"sifting_rounds": func(rng *rand.Rand) *normal.MinCost { return mincosttest.FewTerminals(rng, 1000) },
	} {
		var tally normal.Tally
		plain := 0
		for seed := range uint64(20) {
			p := draw(rand.New(rand.NewPCG(seed, 5)))
			engine.Solve(t, p, normal.Settings{Threads: 1, Tally: &tally})
			w := newWorkingSet(p, meter.New(t.Context(), nil))
			if err := w.solveAll(); err != nil {
				t.Fatal(err)
			}
			plain += w.pivots
		}
		if got, _ := tally.Snapshot(); got[counter] < 20 || got["pivots"] >= float64(plain) {
			t.Errorf("%s: got %v, against %d pivots from the artificial arcs", counter, got, plain)
		}
	}
}

// Strong feasibility is what rules out cycling, and no answer shows whether it held.
func TestTreeStaysSound(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	for range 40 {
		p := mincosttest.Awkward(rng, 80, 400)
		w := newWorkingSet(p, meter.New(t.Context(), nil))
		if err := w.takeAll(); err != nil {
			t.Fatal(err)
		}
		w.groupLimit, w.stamp = 1+rng.Int32N(12), math.MaxUint32-41 // the marks wrap round
		pricer := newPricer(len(w.arcs), false)
		for c, found := pricer.next(&w.solver); found; c, found = pricer.next(&w.solver) {
			w.pivot(c.arc, c.reduced)
			checkTree(t, &w.solver)
		}
		if err := mincosttest.Check(p, w.answer()); err != nil {
			t.Fatal(err)
		}
	}
}

func checkTree(t *testing.T, s *solver) {
	t.Helper()
	if reached := len(s.children.descendants(root, s.vertexQueue)); reached != len(s.nodes) {
		t.Fatalf("the tree has %d of %d vertices", reached, len(s.nodes))
	}
	sizes := make([]int32, len(s.groups))
	sizes[root]++
	for v := int32(1); int(v) < len(s.nodes); v++ {
		l, above := s.labels[v], s.labels[s.nodes[v].parent].group
		sizes[l.group]++
		if s.ties[v].up <= 0 {
			t.Fatalf("vertex %d can send nothing up", v)
		}
		if g := s.groups[l.group]; (g.top == v) != (l.group != above) || g.top == v && g.parent != above {
			t.Fatalf("vertex %d, below group %d, is in group %d: %+v", v, above, l.group, g)
		}
		if l.arc != none {
			if a := s.arcs[l.arc]; a.cost+s.potential(a.from) != s.potential(a.to) {
				t.Fatalf("the arc above %d is not tight", v)
			}
		}
	}
	for g, size := range sizes {
		if s.groups[g].size != size {
			t.Fatalf("group %d has %d members, not %d", g, size, s.groups[g].size)
		}
	}
}

// One dear arc in the solver makes the grain coarse, and then a ladder of ever longer, ever
// cheaper paths would have each vertex scanned again and again.
func TestSearchSurvivesACoarseGrain(t *testing.T) {
	const n = 300
	p := &normal.MinCost{Supply: make([]int64, n)}
	add := func(u, v int32, cost int64) {
		p.Tail, p.Head, p.Capacity, p.Cost = append(p.Tail, u), append(p.Head, v), append(p.Capacity, 1), append(p.Cost, cost)
	}
	p.Supply[0], p.Supply[1] = 1, -1
	add(0, 1, 1<<40)
	for v := int32(2); v < n; v++ {
		add(v, 1, 1000*int64(v))
		add(v, v-1, 1)
	}
	w := newWorkingSet(p, meter.New(t.Context(), nil))
	w.takeVertex(0)
	w.takeVertex(1)
	w.takeArc(0)
	s, err := newSearch(w, 1)
	if err == nil {
		_, err = s.run()
	}
	if err != nil || s.grain != 0 {
		t.Fatalf("got grain %d and error %v", s.grain, err)
	}
	for v := 2; v < n; v++ {
		if distance := s.price[1] - s.price[v]; distance != int64(v-1) {
			t.Fatalf("vertex %d is at distance %d", v, distance)
		}
	}
}

// The dear pair's arc joins the solver in the first round, and is worth using only once the
// penalty has become full, when the search has nothing more to offer.
func TestSiftingUsesAPathFarDearerThanTheRest(t *testing.T) {
	for shift := range 50 {
		p := &normal.MinCost{Supply: make([]int64, plainBelow)}
		for v := range int32(100) {
			p.Tail, p.Head, p.Capacity, p.Cost = append(p.Tail, 2*v), append(p.Head, 2*v+1), append(p.Capacity, 1), append(p.Cost, 1)
		}
		copy(p.Supply, []int64{1, -1, 1, -1, 1, -1})
		p.Cost[0] = 1 << shift
		if answer := engine.Solve(t, p, normal.Settings{Threads: 1}); answer.Blocked != nil {
			t.Errorf("blocked at cost %d", p.Cost[0])
		}
	}
}

func TestNegativeArcsStartFullOnlyIfTheyFormCycles(t *testing.T) {
	p := mincosttest.Circulation(rand.New(rand.NewPCG(7, 1)), 500)
	if !richInNegativeCycles(p) {
		t.Error("a random circulation starts empty")
	}
	for a, u := range p.Tail {
		p.Cost[a] = int64(p.Head[a] - u)
	}
	if richInNegativeCycles(p) {
		t.Error("costs that are differences of potentials start full")
	}
}
