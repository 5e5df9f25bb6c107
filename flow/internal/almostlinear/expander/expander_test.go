package expander

import (
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/graphtest"
)

// Small parts are checked against every cut.
func TestPartsAreExpanders(t *testing.T) {
	var d Decomposition
	found := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := graphtest.Uniform(rng, 12, 1+rng.IntN(8))
		for range 20 + rng.IntN(40) { // two dense halves
			u, v, half := rng.Int32N(6), 1+rng.Int32N(5), 6*rng.Int32N(2)
			g.Tail, g.Head = append(g.Tail, half+u), append(g.Head, half+(u+v)%6)
		}
		d.Build(g, rng)
		for _, part := range d.Expanders {
			found++
			bit := map[int32]int{}
			for i, v := range part {
				bit[v] = 1 << i
			}
			for set := 1; set < 1<<(len(part)-1); set++ {
				volume, crossing := map[bool]int{}, 0
				for _, u := range part {
					degree, inside := 0, set&bit[u] != 0
					for _, a := range d.Arcs(u) {
						if d.Part[a.To] == d.Part[u] {
							degree++
							if inside && set&bit[a.To] == 0 {
								crossing++
							}
						}
					}
					if volume[inside] += degree; degree < MinDegree {
						t.Fatalf("seed %d: vertex %d has degree %d in its expander", seed, u, degree)
					}
				}
				if float64(crossing) < Conductance/2*float64(min(volume[true], volume[false])) {
					t.Fatalf("seed %d: a cut of %d edges between volumes %v", seed, crossing, volume)
				}
			}
		}
	}
	if found < 150 {
		t.Errorf("only %d expanders were checked", found)
	}
}

func TestRingOfClustersFallsApart(t *testing.T) {
	const clusters, size = 12, 60
	rng := rand.New(rand.NewPCG(1, 0))
	g := graphtest.Uniform(rng, size, clusters*size*8)
	g.Vertices = clusters * size
	for e := range g.Tail {
		g.Tail[e] += int32(e % clusters * size)
		g.Head[e] += int32(e % clusters * size)
		if e < 3*clusters {
			g.Head[e] = (g.Head[e] + size) % (clusters * size)
		}
	}
	var d Decomposition
	d.Build(g, rng)
	between := 0
	for e, u := range g.Tail {
		if d.Part[u] == Outside || d.Part[u] != d.Part[g.Head[e]] {
			between++
		}
	}
	if len(d.Expanders) != clusters || between > len(g.Tail)/20 {
		t.Errorf("%d expanders, with %d of %d edges outside them", len(d.Expanders), between, len(g.Tail))
	}
}
