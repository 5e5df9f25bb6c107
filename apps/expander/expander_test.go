package expander_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/expander"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/flow"
)

// sparsity measures a set within a part of g, straight from the definition.
func sparsity(g *cuttest.Graph, measure expander.Measure, part []int, in func(v int) bool) float64 {
	var weight float64
	size, inPart := map[bool]float64{}, make([]bool, g.NumVertices())
	for _, v := range part {
		if inPart[v] = true; measure == expander.Vertices {
			size[in(v)]++
		}
	}
	for _, e := range g.Edges() {
		for _, v := range []int{e.From, e.To} {
			if measure == expander.Volume && inPart[e.From] && inPart[e.To] && e.From != e.To {
				size[in(v)] += float64(e.Weight)
			}
		}
		if inPart[e.From] && inPart[e.To] && in(e.From) != in(e.To) && (in(e.From) || !g.Directed()) {
			weight += float64(e.Weight)
		}
	}
	if size[true] == 0 || size[false] == 0 {
		return math.Inf(1)
	}
	return weight / min(size[true], size[false])
}

func leastSparsity(g *cuttest.Graph, measure expander.Measure, part []int) float64 {
	least, all := math.Inf(1), 0
	for _, v := range part {
		all |= 1 << v
	}
	for set := all; set > 0; set = (set - 1) & all {
		least = min(least, sparsity(g, measure, part, func(v int) bool { return set>>v&1 == 1 }))
	}
	return least
}

func keys(g *cuttest.Graph) []int {
	keys, _, _, _ := g.Arrays()
	return keys
}

// checkResult checks a result against itself.
func checkResult(t *testing.T, g *cuttest.Graph, phi float64, measure expander.Measure, r *expander.Result[int, int64]) {
	t.Helper()
	in := func(v int) bool { _, found := slices.BinarySearch(r.Side, v); return found }
	if want := sparsity(g, measure, keys(g), in); math.Abs(r.Sparsity-want) > 1e-12*want || !cuttest.Equal(r.Exact, cuttest.Value(g, in)) {
		t.Fatalf("side %v has the sparsity %v, not %v", r.Side, want, r.Sparsity)
	}
	if (r.Status == expander.SparseCut) != (r.Sparsity < phi) || (r.Status == expander.Expander) != (r.LowerBound >= phi) || r.ErrorChance > 1e-6 {
		t.Fatalf("status %v for %v ≤ %v and phi %v, with the chance %v", r.Status, r.LowerBound, r.Sparsity, phi, r.ErrorChance)
	}
	if allowance := math.Pow(math.Log2(float64(max(16, g.NumEdges()))), 2); r.Sparsity > allowance*r.LowerBound {
		t.Fatalf("the cut %v is too far above the bound %v, on %+v", r.Sparsity, r.LowerBound, g)
	}
}

func finite(rng *rand.Rand, n int, directed bool) *cuttest.Graph {
	for {
		g := cuttest.Awkward(rng, n, directed)
		if _, _, _, weights := g.Arrays(); !slices.Contains(weights, graphkit.Unlimited) {
			return g
		}
	}
}

func TestAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	statuses := map[expander.Status]int{}
	for trial := range 600 {
		g, measure := finite(rng, 2+rng.IntN(8), trial%2 == 0), expander.Measure(trial/2%2)
		least := leastSparsity(g, measure, keys(g))
		phi := min(max(least, 0.01), 1e19) * []float64{0.05, 0.5, 0.95, 2}[rng.IntN(4)]
		engine := flow.Builtins()[trial/4%len(flow.Builtins())]
		d, err := expander.Decompose(t.Context(), g, phi, measure, flow.WithEngine(engine))
		if err != nil || (d.Whole == nil) != math.IsInf(least, 1) {
			t.Fatalf("trial %d: %v, for the least sparsity %v", trial, err, least)
		}
		if r := d.Whole; r != nil {
			statuses[r.Status]++
			if checkResult(t, g, phi, measure, r); r.LowerBound > least || r.Sparsity > 3*least {
				t.Fatalf("trial %d: got %v to %v, for the least sparsity %v", trial, r.LowerBound, r.Sparsity, least)
			}
		}
		checkParts(t, g, phi, d)
		for _, part := range d.Parts {
			if least := leastSparsity(g, measure, part.Vertices); part.LowerBound > least {
				t.Fatalf("trial %d: part %v has the bound %v above %v", trial, part.Vertices, part.LowerBound, least)
			}
		}
	}
	if len(statuses) < 3 {
		t.Errorf("met only %v", statuses)
	}
}

func checkParts(t *testing.T, g *cuttest.Graph, phi float64, d *expander.Decomposition[int, int64]) {
	t.Helper()
	place, count := map[int]int{}, 0
	for i, part := range d.Parts {
		if count += len(part.Vertices); part.LowerBound < phi {
			t.Fatalf("part %v has the bound %v below %v", part.Vertices, part.LowerBound, phi)
		}
		for _, v := range part.Vertices {
			place[v] = i
		}
	}
	removed := []int{}
	for i, e := range g.Edges() {
		if place[e.From] > place[e.To] || !g.Directed() && place[e.From] < place[e.To] {
			removed = append(removed, i)
		}
	}
	if count != g.NumVertices() || len(place) != count || !slices.Equal(removed, d.Edges) {
		t.Fatalf("parts %v with the edges %v removed", place, d.Edges)
	}
}

// planted returns expanders of the given sizes in a ring, with two edges from each to the next.
// If they are directed, many arcs lead from each but the first to the one before, which hides the
// sparse cuts from any method that ignores direction.
func planted(rng *rand.Rand, directed bool, heaviest int64, sizes ...int) (g *cuttest.Graph, clusters [][]int) {
	n := 0
	for _, size := range sizes {
		n += size
	}
	g, names := cuttest.Empty(n, directed), rng.Perm(n)
	for _, size := range sizes {
		clusters, names = append(clusters, names[:size]), names[size:]
	}
	link := func(from, to []int, edges int) {
		for range edges {
			g.AddEdge(from[rng.IntN(len(from))], to[rng.IntN(len(to))], 1+rng.Int64N(heaviest))
		}
	}
	for i, cluster := range clusters {
		for range 6 {
			rng.Shuffle(len(cluster), reflect.Swapper(cluster))
			for j, v := range cluster {
				g.AddEdge(v, cluster[(j+1)%len(cluster)], 1+rng.Int64N(heaviest))
			}
		}
		if link(cluster, clusters[(i+1)%len(sizes)], 2); directed && i > 0 {
			link(cluster, clusters[i-1], 6*min(len(cluster), len(clusters[i-1])))
		}
		slices.Sort(cluster)
	}
	return g, clusters
}

func TestPlantedCutsAreFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 32 {
		g, clusters := planted(rng, trial%2 == 0, 1+rng.Int64N(2)*50, 10+rng.IntN(200), 300)
		measure, engine := expander.Measure(trial/2%2), []flow.Builtin{flow.Auto, flow.PushRelabel}[trial/4%2]
		want := sparsity(g, measure, keys(g), func(v int) bool { return slices.Contains(clusters[0], v) })
		phi := want * []float64{0.001, 0.7, 2, 100}[trial/8]
		r, err := expander.SparsestCut(t.Context(), g, phi, measure, flow.WithEngine(engine))
		if err != nil {
			t.Fatal(err)
		}
		if checkResult(t, g, phi, measure, r); r.Sparsity > 3*want || r.LowerBound > want {
			t.Errorf("trial %d: got %v to %v, for a planted %v", trial, r.LowerBound, r.Sparsity, want)
		}
	}
}

func TestDecomposeRecoversClusters(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 4 {
		g, want := planted(rng, trial%2 == 0, 1, 100, 200, 80, 150, 100)
		engine := flow.WithEngine([]flow.Builtin{flow.Auto, flow.PushRelabel}[trial/2])
		d, err := expander.Decompose(t.Context(), g, 0.01, expander.Volume, engine, flow.WithThreads(1))
		if err != nil {
			t.Fatal(err)
		}
		checkParts(t, g, 0.01, d)
		for _, part := range d.Parts {
			if !slices.ContainsFunc(want, func(cluster []int) bool { return slices.Equal(cluster, part.Vertices) }) {
				t.Errorf("trial %d: a part of %d vertices is no cluster", trial, len(part.Vertices))
			}
		}
		if again, _ := expander.Decompose(t.Context(), g, 0.01, expander.Volume, engine, flow.WithThreads(3)); !reflect.DeepEqual(d, again) {
			t.Errorf("trial %d does not repeat", trial)
		}
	}
}

func TestShapes(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 2 * cuttest.Shapes {
		g, measure := cuttest.Shaped(rng, trial/2, 150, trial%2 == 0), expander.Measure(rng.IntN(2))
		d, err := expander.Decompose(t.Context(), g, 0.03, measure)
		if err != nil {
			t.Fatal(err)
		}
		checkResult(t, g, 0.03, measure, d.Whole)
		checkParts(t, g, 0.03, d)
	}
}

// Such weights come from Gaussian kernels, and span more digits than one flow has.
func TestWeightsOfEveryMagnitude(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 200 {
		n, g := 3+rng.IntN(30), graphkit.NewUndirected[int, float64]()
		if trial%2 == 0 {
			g = graphkit.NewDirected[int, float64]()
		}
		size := make([]float64, n)
		for v := range size {
			size[v] = math.Pow(10, -25*rng.Float64())
		}
		for e := range 4 * n {
			u, v := e%n, (e+1+e/n*rng.IntN(n))%n
			g.AddEdge(u, v, size[u]*size[v])
		}
		r, err := expander.SparsestCut(t.Context(), g, 1e-55, expander.Measure(trial/2%2), flow.WithEngine(flow.PushRelabel))
		if err != nil {
			t.Fatal(err)
		}
		weight := 0.0
		for _, e := range r.Edges {
			weight += g.Edge(e).Weight
		}
		if math.Abs(r.Value-weight) > 1e-12*weight {
			t.Errorf("trial %d: the cut weighs %v, not %v", trial, weight, r.Value)
		}
		if r.LowerBound > r.Sparsity || r.Sparsity > math.Pow(math.Log2(float64(max(16, 4*n))), 2)*r.LowerBound {
			t.Errorf("trial %d: got %v to %v", trial, r.LowerBound, r.Sparsity)
		}
	}
}

func TestBadInput(t *testing.T) {
	edge := func(weight float64) *graphkit.Graph[int, float64] {
		g := graphkit.NewUndirected[int, float64]()
		g.AddEdge(0, 1, weight)
		return g
	}
	for i, c := range []struct {
		g       *graphkit.Graph[int, float64]
		phi     float64
		measure expander.Measure
	}{
		{nil, 1, 0}, {graphkit.NewDirected[int, float64](), 1, expander.Vertices}, {edge(0), 1, 0}, {edge(-1), 1, 0}, {edge(math.Inf(1)), 1, 0},
		{edge(math.NaN()), 1, 0}, {edge(1e300), 1, 0}, {edge(1), 0, 0}, {edge(1), math.NaN(), 0}, {edge(1), 1, 2},
	} {
		if _, err := expander.SparsestCut(t.Context(), c.g, c.phi, c.measure); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := expander.Decompose(stopped, edge(1), 0.1, expander.Volume); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// Many vertices here are cuts a little above phi, which leave every game undecided.
func TestUndecidedPiecesAreNotShavedOneByOne(t *testing.T) {
	const n = 400
	rng, g := rand.New(rand.NewPCG(9, 9)), cuttest.Empty(n, true)
	for u := range n {
		out := 40
		if u < n/2 {
			out = 1 + u%2
		}
		for range out {
			g.AddEdge(u, rng.IntN(n), 1)
		}
	}
	var stats flow.Stats
	d, err := expander.Decompose(t.Context(), g, 0.025, expander.Volume, flow.WithStats(&stats))
	if err != nil {
		t.Fatal(err)
	}
	largest := 0
	for _, part := range d.Parts {
		if largest = max(largest, len(part.Vertices)); part.LowerBound < 0.025 {
			t.Errorf("a part has the bound %v", part.LowerBound)
		}
	}
	if rounds := stats.Counters()["rounds"]; rounds > 300 || largest < 2*n/5 {
		t.Errorf("%v rounds, and the largest part has %d vertices", rounds, largest)
	}
}
