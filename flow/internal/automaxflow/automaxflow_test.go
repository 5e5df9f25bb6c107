package automaxflow

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/pushrelabel"
	"github.com/graphkit/graphkit/flow/internal/residual"
)

// draw returns a graph with mostly short arcs, in which the given share of vertices is joined to
// the source or the sink.
func draw(rng *rand.Rand, n int, joined float64, most int64, twoWay bool) *normal.MaxFlow {
	p := &normal.MaxFlow{Vertices: n, Source: 0, Sink: int32(n - 1)}
	add := func(u, v int) {
		p.Tail, p.Head, p.Capacity = append(p.Tail, int32(u)), append(p.Head, int32(v)), append(p.Capacity, rng.Int64N(most+1))
		if twoWay {
			p.Back = append(p.Back, rng.Int64N(most+1)*rng.Int64N(2))
		}
	}
	for u := range n {
		for range rng.IntN(5) {
			v := (u + rng.IntN(40)) % n
			if add(u, v); rng.IntN(2) == 0 {
				add(v, u)
			}
		}
		if rng.Float64() < joined {
			add(0, u)
		}
		if rng.Float64() < joined {
			add(u, n-1)
		}
	}
	return p
}

// check asserts a feasible flow whose side is all that the source reaches, without the sink.
func check(t *testing.T, p *normal.MaxFlow, a *normal.MaxFlowAnswer) {
	t.Helper()
	net, open := make([]int64, p.Vertices), make([][]int32, p.Vertices)
	for e, x := range a.Flow {
		u, v, lower := p.Tail[e], p.Head[e], int64(0)
		if p.Back != nil {
			lower = -p.Back[e]
		}
		if x < lower || x > p.Capacity[e] {
			t.Fatalf("arc %d carries %d", e, x)
		}
		net[u] += x
		net[v] -= x
		if x < p.Capacity[e] {
			open[u] = append(open[u], v)
		}
		if x > lower {
			open[v] = append(open[v], u)
		}
	}
	if v := slices.IndexFunc(net[1:p.Sink], func(x int64) bool { return x != 0 }); v >= 0 {
		t.Fatalf("flow is not conserved at %d", v+1)
	}
	side := make([]bool, p.Vertices)
	for queue := []int32{p.Source}; len(queue) > 0; queue = queue[1:] {
		if u := queue[0]; !side[u] {
			side[u], queue = true, append(queue, open[u]...)
		}
	}
	if side[p.Sink] || !slices.Equal(side, a.Side) {
		t.Fatal("the side is not the least minimum cut")
	}
}

func TestEveryRouteProvesItsFlow(t *testing.T) {
	rng, routes := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for round := range 3000 {
		p := draw(rng, 2+rng.IntN(150), []float64{0.03, 0.6}[round%2], []int64{1, 20, 1 << 45}[round%3], round%5 == 0)
		answer, ran, err := solve(t.Context(), residual.New[int64](p), normal.Settings{Threads: 1}, rng.IntN(4))
		if err != nil {
			t.Fatal(err)
		}
		check(t, p, answer)
		routes[ran[0]+" "+ran[len(ran)-1]]++
		if answer, err = pushrelabel.MaxFlow(t.Context(), p, normal.Settings{}); err != nil {
			t.Fatal(err)
		}
		check(t, p, answer)
	}
	if len(routes) != 3 {
		t.Errorf("not every route ran: %v", routes)
	}
}

func TestBlocksGiveOneAnswerOnAnyThreads(t *testing.T) {
	p := draw(rand.New(rand.NewPCG(2, 2)), 50000, 0.5, 30, false)
	var answers []*normal.MaxFlowAnswer
	for _, threads := range []int{1, 4} {
		answer, ran, err := MaxFlow(t.Context(), p, normal.Settings{Threads: threads})
		if err != nil || !slices.Equal(ran, []string{"boykov-kolmogorov"}) {
			t.Fatal(ran, err)
		}
		check(t, p, answer)
		answers = append(answers, answer)
	}
	if !reflect.DeepEqual(answers[0], answers[1]) {
		t.Error("the answers differ")
	}
}

func TestHighDegreesSkipBoykovKolmogorov(t *testing.T) {
	p := draw(rand.New(rand.NewPCG(3, 3)), 2000, 0.5, 30, false)
	for v := int32(2); v < 1999; v++ { // a hub
		p.Tail, p.Head, p.Capacity = append(p.Tail, 1), append(p.Head, v), append(p.Capacity, 5)
	}
	answer, ran, err := MaxFlow(t.Context(), p, normal.Settings{Threads: 1})
	if err != nil || !slices.Equal(ran, []string{"pushrelabel"}) {
		t.Fatal(ran, err)
	}
	check(t, p, answer)
}

// By labels alone, each of these takes thousands of steps for each vertex.
func TestRisingCapacitiesTakeLittleWork(t *testing.T) {
	const n, hub = 20000, 1
	for _, shape := range []string{"ring", "wheel"} {
		p := &normal.MaxFlow{Vertices: n, Source: 0, Sink: n - 1}
		join := func(u, v int32, capacity int64) {
			p.Tail, p.Head = append(p.Tail, u), append(p.Head, v)
			p.Capacity, p.Back = append(p.Capacity, capacity), append(p.Back, capacity)
		}
		for v := int32(2); v < n-1; v++ {
			if join(v, 2+(v-1)%(n-3), int64(v)); shape == "wheel" {
				join(hub, v, 1)
			} else {
				join(p.Source, v, int64(1+2*v/n))
			}
		}
		if join(n-2, p.Sink, 1<<40); shape == "wheel" {
			join(p.Source, n/7, 1<<40)
		}
		var tally normal.Tally
		answer, err := pushrelabel.MaxFlow(t.Context(), p, normal.Settings{Tally: &tally})
		if err != nil {
			t.Fatal(err)
		}
		check(t, p, answer)
		if work, _ := tally.Snapshot(); work["pours"] == 0 || work["pushes"]+work["relabels"] > 400*n {
			t.Errorf("%s: %v", shape, work)
		}
	}
}
