package scc_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/apps/scc"
	"github.com/graphkit/graphkit/flow"
)

// recompute returns gonum's components of some edges, in the tracker's order.
func recompute(g *cuttest.Graph, edges []int) [][]int {
	h := simple.NewDirectedGraph()
	for v := range g.NumVertices() {
		h.AddNode(simple.Node(v))
	}
	for _, e := range edges {
		if u, v := simple.Node(g.Edge(e).From), simple.Node(g.Edge(e).To); u != v {
			if h.SetEdge(simple.Edge{F: u, T: v}); !g.Directed() {
				h.SetEdge(simple.Edge{F: v, T: u})
			}
		}
	}
	components := [][]int{}
	for _, nodes := range topo.TarjanSCC(h) {
		var component []int
		for _, node := range nodes {
			component = append(component, int(node.ID()))
		}
		slices.Sort(component)
		components = append(components, component)
	}
	slices.SortFunc(components, slices.Compare)
	return components
}

// deleteAll deletes every edge. It prefers those that the trackers say lie within a component,
// and among these the ones at the vertex that it last attacked.
func deleteAll(t *testing.T, rng *rand.Rand, g *cuttest.Graph, engines ...flow.Builtin) {
	t.Helper()
	var trackers []*scc.Tracker[int]
	for _, engine := range engines {
		tracker, err := scc.Track(t.Context(), g, flow.WithEngine(engine), flow.WithSeed(rng.Uint64()))
		if err != nil {
			t.Fatal(err)
		}
		trackers = append(trackers, tracker)
	}
	left, victim := rng.Perm(g.NumEdges()), -1
	inner := func(e int) bool {
		same, err := trackers[len(left)%len(trackers)].Connected(g.Edge(e).From, g.Edge(e).To)
		return same && err == nil
	}
	for {
		want := recompute(g, left)
		for i, tracker := range trackers {
			if got := tracker.Components(); tracker.Count() != len(want) || !reflect.DeepEqual(got, want) {
				t.Fatalf("%v with %d edges left: got %d, %v, want %v", engines[i], len(left), tracker.Count(), got, want)
			}
		}
		if len(left) == 0 {
			return
		}
		i := slices.IndexFunc(left, func(e int) bool { return g.Edge(e).To == victim && inner(e) })
		if i < 0 || rng.IntN(3) == 0 {
			i = max(0, slices.IndexFunc(left, inner))
		}
		for _, tracker := range trackers {
			if err := tracker.Delete(t.Context(), left[i]); err != nil {
				t.Fatal(err)
			}
		}
		victim, left = g.Edge(left[i]).To, slices.Delete(left, i, i+1)
	}
}

func TestSmallGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		deleteAll(t, rng, cuttest.Awkward(rng, rng.IntN(14), trial%4 > 0), flow.Builtins()...)
	}
}

// halves returns two expanders with many arcs one way and three back.
func halves(rng *rand.Rand, half, degree int) *cuttest.Graph {
	g := cuttest.Empty(2*half, true)
	for round := range 2 * degree {
		order, base := rng.Perm(half), round%2*half
		for i, v := range order {
			g.AddEdge(base+v, base+order[(i+1)%half], 1)
		}
	}
	for i := range half {
		if g.AddEdge(rng.IntN(half), half+rng.IntN(half), 1); i < 3 {
			g.AddEdge(half+rng.IntN(half), rng.IntN(half), 1)
		}
	}
	return g
}

func TestLargerGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	deleteAll(t, rng, halves(rng, 120, 4), flow.Auto, flow.PushRelabel)
	for shape := range cuttest.Shapes {
		deleteAll(t, rng, cuttest.Shaped(rng, shape, 90, true), flow.Auto, flow.PushRelabel)
	}
}

func TestNamedEngineDecomposesAgain(t *testing.T) {
	g := halves(rand.New(rand.NewPCG(3, 3)), 100, 4)
	var stats flow.Stats
	tracker, err := scc.Track(t.Context(), g, flow.WithEngine(flow.PushRelabel), flow.WithStats(&stats))
	for e := 0; e < g.NumEdges() && err == nil; e++ {
		err = tracker.Delete(t.Context(), e)
	}
	if err != nil {
		t.Fatal(err)
	}
	if stats.Counters()["decompositions"] < 2 || !slices.Equal(tracker.Engines(), []string{"pushrelabel"}) {
		t.Errorf("counters %v on %v", stats.Counters(), tracker.Engines())
	}
}

func TestBadInputChangesNothing(t *testing.T) {
	if _, err := scc.Track[int, int64](t.Context(), nil); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("nil graph: %v", err)
	}
	g := cuttest.Empty(2, true)
	g.AddEdge(0, 0, 1)
	g.AddEdge(0, 1, 1)
	g.AddEdge(1, 0, 1)
	tracker, err := scc.Track(t.Context(), g)
	if err != nil || tracker.Delete(t.Context(), 0) != nil {
		t.Fatal(err)
	}
	for _, edge := range []int{-1, 0, 3} {
		if err := tracker.Delete(t.Context(), edge); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("edge %d: %v", edge, err)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := tracker.Delete(stopped, 1); !errors.Is(err, context.Canceled) || tracker.Count() != 1 {
		t.Errorf("cancelled: %v, with %d components", err, tracker.Count())
	}
	g.AddVertex(2)
	for _, v := range []int{2, 3} {
		if _, err := tracker.Connected(0, v); !errors.Is(err, graphkit.ErrUnknownVertex) {
			t.Errorf("vertex %d: %v", v, err)
		}
	}
}

func TestTrackersThatTrackDidNotMake(t *testing.T) {
	for _, none := range []*scc.Tracker[int]{nil, {}} {
		_, err := none.Connected(0, 1)
		if err == nil || none.Delete(t.Context(), 0) == nil || none.Count()+len(none.Components())+len(none.Engines()) != 0 {
			t.Errorf("%v answers", none)
		}
	}
}
