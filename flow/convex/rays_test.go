package convex

import (
	"errors"
	"math/rand/v2"
	"testing"
)

func TestALongPathOfRaysTakesFewScans(t *testing.T) {
	const n = 5000
	net, name := NewNetwork(n), rand.New(rand.NewPCG(1, 1)).Perm(n)
	for i := 1; i < n; i++ {
		net.AddArc(name[i-1], name[i], Linear(-1))
	}
	r, potential := raysOf(net), make([]float64, n)
	if err := r.respect(t.Context(), potential); err != nil || r.scans > 10*n {
		t.Errorf("%d scans of %d vertices, error %v", r.scans, n, err)
	}
	for i, v := range name {
		if potential[v] != -float64(i) {
			t.Fatalf("vertex %d of the path has the potential %v", i, potential[v])
		}
	}

	net.AddArc(name[n-1], name[0], Linear(n-2))
	proof, ok := errors.AsType[*UnboundedError](raysOf(net).respect(t.Context(), make([]float64, n)))
	if !ok || len(proof.Arcs) != n {
		t.Fatalf("the path closed to a negative cycle gives %v", proof)
	}
	for i, e := range proof.Arcs {
		if int(net.tail[e]) != proof.Vertices[i] || int(net.head[e]) != proof.Vertices[i+1] {
			t.Fatalf("step %d of the cycle does not follow its arc", i)
		}
	}
}
