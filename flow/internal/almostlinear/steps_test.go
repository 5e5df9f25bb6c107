package almostlinear

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// transshipment has arcs both ways along each edge of g, and sends flow from its first few vertices
// to its last few.
func transshipment(g lowstretch.Graph, few int, rng *rand.Rand) *normal.MinCost {
	p := &normal.MinCost{Tail: slices.Concat(g.Tail, g.Head), Head: slices.Concat(g.Head, g.Tail), Supply: make([]int64, g.Vertices)}
	for range p.Tail {
		p.Capacity, p.Cost = append(p.Capacity, 200+rng.Int64N(800)), append(p.Cost, 1+rng.Int64N(10000))
	}
	for v := range few {
		p.Supply[v], p.Supply[g.Vertices-1-v] = 200, -200
	}
	return p
}

// dropMeter returns a function that gives the exact drop in potential since its last call.
func dropMeter(net *network, weight float64) func() float64 {
	before := slices.Clone(net.arcs)
	return func() (drop float64) {
		for e, a := range net.arcs {
			b := before[e]
			drop += weight*float64(a.cost)*(b.flow-a.flow) + math.Log(a.flow/b.flow) + math.Log(a.room/b.room)
		}
		copy(before, net.arcs)
		return drop
	}
}

// Each step of each kind lowers the potential (thm:IPM), and the statistics say by how much.
func TestEachStepLowersThePotential(t *testing.T) {
	var staticSteps, chainSteps, batchedSteps int
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := []lowstretch.Graph{graphtest.Grid(9), graphtest.Uniform(rng, 50, 200)}[seed%2]
		counts := newCounters(2, true)
		sv := newSolver(transshipment(g, 9, rng), normal.Settings{Seed: seed}, counts)
		tr, dt := sv.tree, newDynamicTree(sv.tree, 2, seed)
		for weight := sv.net.start(t.Context(), tr); weight < 1; weight *= 3 {
			dropped := dropMeter(sv.net, weight)
			tr.build()
			dt.build(weight)
			for playing := 3; playing > 0; playing-- {
				dt.followTree(t.Context())
				for _, cycle := range dt.chain.Query(queryRatio) {
					before := counts.dropByLevel[cycle.Level]
					if dt.step(cycle) == 0 {
						continue
					}
					chainSteps++
					claimed := dt.estimates[cycle.Level]
					dt.finish()
					measured, drop := counts.dropByLevel[cycle.Level]-before, dropped()
					if !(drop > 0.005 && drop > 0.5*claimed) || math.Abs(measured-drop) > 1e-5*(1+drop) {
						t.Fatalf("seed %d: a step of the chain dropped %v, claimed %v and measured %v", seed, drop, claimed, measured)
					}
				}
				if !dt.play(true) {
					break
				}
			}
			dt.finish()

			tr.buildAhead(t.Context(), weight)
			tr.listChords()
			tr.measure(weight)
			check := func(kind string, least float64) float64 {
				tr.collect()
				tr.store()
				measured, drop := tr.measure(weight), dropped()
				if !(drop > least) || math.Abs(measured-drop) > 1e-5*(1+drop) {
					t.Fatalf("seed %d: %s dropped %v and measured %v", seed, kind, drop, measured)
				}
				return drop
			}
			tr.stepAll(tr.batch.move, weight)
			if check("the batched step", -1e-9) > 1 {
				batchedSteps++
			}
			for i := range tr.chords {
				if tr.walkers[across].step(&tr.chords[i], weight) > 0 {
					staticSteps++
					check("a step on the static tree", 0.005)
				}
			}
		}
	}
	if staticSteps < 1000 || chainSteps < 1000 || batchedSteps < 20 {
		t.Errorf("only %d, %d and %d steps were checked", staticSteps, chainSteps, batchedSteps)
	}
}

func TestWholeStructureContributes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, g := range []lowstretch.Graph{graphtest.Grid(40), graphtest.Uniform(rng, 600, 4000)} {
		for _, depth := range []int{-1, 2, 3} {
			p, tally := transshipment(g, 40, rng), &normal.Tally{}
			var shares []float64
			answer, err := MinCost(t.Context(), p, normal.Settings{ChainDepth: depth, Tally: tally,
				Progress: func(share float64) { shares = append(shares, share) }})
			if err = errors.Join(err, check(p, answer)); err != nil {
				t.Fatal(err)
			}
			if !slices.IsSorted(shares) || shares[0] < 0 || shares[len(shares)-1] < 0.5 || shares[len(shares)-1] > 1 {
				t.Errorf("progress went %v", shares)
			}
			counters, lists := tally.Snapshot()
			for _, name := range []string{"spanner_steps", "detections", "gap_at_rounding", "arcs_set_aside"} {
				if counters[name] <= 0 {
					t.Errorf("depth %d: %s is %v", depth, name, counters[name])
				}
			}
			for _, name := range []string{"steps_by_level", "potential_drop_by_level", "rebuilds_by_level"} {
				if list := lists[name]; len(list) != max(depth, 1)+1 || len(list) != int(counters["chain_depth"])+1 || slices.Min(list) <= 0 {
					t.Errorf("depth %d: %s is %v", depth, name, list)
				}
			}
		}
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledAtAnyPoint(t *testing.T) {
	p := transshipment(graphtest.Grid(8), 8, rand.New(rand.NewPCG(1, 0)))
	for left := 0; ; left++ {
		ctx := &countdown{t.Context(), left}
		answer, err := MinCost(ctx, p, normal.Settings{ChainDepth: 2})
		if err == nil {
			if err := check(p, answer); err != nil || left < 50 {
				t.Errorf("finished after %d looks at the context: %v", left, err)
			}
			return
		}
		if !errors.Is(err, context.Canceled) || ctx.left < -12 {
			t.Fatalf("cancelled after %d looks: %v, %d looks later", left, err, -ctx.left)
		}
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, g := range []lowstretch.Graph{graphtest.Grid(30), graphtest.Uniform(rng, 400, 2000)} {
		p := transshipment(g, 30, rng)
		var answers [2]*normal.MinCostAnswer
		var counts [2]*counters
		for i, paired := range []pair{false, true} {
			counts[i] = newCounters(2, true)
			sv := newSolver(p, normal.Settings{}, counts[i])
			sv.net.pair = paired
			answers[i], _ = sv.run(t.Context(), meter.New(t.Context(), nil))
		}
		if !reflect.DeepEqual(answers[0], answers[1]) || !reflect.DeepEqual(counts[0], counts[1]) || check(p, answers[1]) != nil {
			t.Errorf("%d vertices: one thread counted %+v, and two %+v", g.Vertices, counts[0], counts[1])
		}
	}
}

// A wide path with narrow arcs between its halves has only cycles of thousands of arcs.
func TestLongCyclesAreNotWalked(t *testing.T) {
	const n, weight = 6000, 0.001
	rng, p := rand.New(rand.NewPCG(1, 0)), &normal.MinCost{Supply: make([]int64, n)}
	add := func(u, v int32, half, cost int64) {
		p.Tail, p.Head, p.Capacity, p.Cost = append(p.Tail, u), append(p.Head, v), append(p.Capacity, 2*half), append(p.Cost, cost)
		p.Supply[u], p.Supply[v] = p.Supply[u]+half, p.Supply[v]-half
	}
	for v := range int32(n - 1) {
		if add(v, v+1, 1<<20, 0); v < n/2 {
			add(v, v+n/2, 10, rng.Int64N(2)*500-250)
		}
	}
	var hops, drops [2]float64
	for depth := range hops {
		counts := newCounters(depth, true)
		sv := newSolver(p, normal.Settings{}, counts)
		for e, c := range p.Capacity {
			sv.net.arcs[e] = liveArc{slack{float64(c / 2), float64(c / 2)}, p.Cost[e], int32(e)}
		}
		dropped := dropMeter(sv.net, weight)
		sv.tree.descend(t.Context(), weight, false)
		sv.tree.store()
		if hops[depth], drops[depth] = float64(counts.hops), dropped(); math.Abs(counts.dropByLevel[0]-drops[depth]) > 1e-6*drops[depth] {
			t.Errorf("depth %d dropped %v and measured %v", depth, drops[depth], counts.dropByLevel[0])
		}
	}
	if hops[1] > hops[0]/2 || drops[1] < 0.9*drops[0] {
		t.Errorf("depths 0 and 1 walked %v hops, and dropped %v", hops, drops)
	}
}

// Supplies that nearly cancel their neighbours' make the first guess at the routes far too short.
func TestStartSurvivesABadGuess(t *testing.T) {
	const n = 3000
	rng, p := rand.New(rand.NewPCG(1, 0)), &normal.MinCost{Supply: make([]int64, n)}
	for u := range int32(n - 2) {
		p.Tail, p.Head = append(p.Tail, u, u+1, u, u+2), append(p.Head, u+1, u, u+2, u)
		p.Supply[u] = rng.Int64N(11) - 5
		p.Supply[n-1] -= p.Supply[u]
	}
	for range p.Tail {
		p.Capacity, p.Cost = append(p.Capacity, 100_000), append(p.Cost, 1+rng.Int64N(100))
	}
	var tally normal.Tally
	answer, err := MinCost(t.Context(), p, normal.Settings{ChainDepth: 1, Tally: &tally})
	if err = errors.Join(err, check(p, answer)); err != nil {
		t.Fatal(err)
	}
	if counters, _ := tally.Snapshot(); counters["rounds"] > 35 {
		t.Errorf("took %v rounds", counters["rounds"])
	}
}
