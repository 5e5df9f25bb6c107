package spectral

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// random returns a connected graph's operator, and its gap by a dense method.
func random(t *testing.T, rng *rand.Rand) (*Laplacian, float64) {
	n := 2 + rng.IntN(60)
	var tail, head []int32
	var weight []float64
	mass, dense := make([]float64, n), mat.NewSymDense(n, nil)
	for v := range mass {
		mass[v] = 1 + 9*rng.Float64()
	}
	for e := range n - 1 + rng.IntN(2)*rng.IntN(4*n) {
		u := 1 + e%(n-1)
		v, w := max(0, u-1-rng.IntN(8)), 1+9*rng.Float64()
		tail, head, weight = append(tail, int32(u)), append(head, int32(v)), append(weight, w)
		dense.SetSym(u, u, dense.At(u, u)+w/mass[u])
		dense.SetSym(v, v, dense.At(v, v)+w/mass[v])
		dense.SetSym(u, v, dense.At(u, v)-w/math.Sqrt(mass[u]*mass[v]))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(dense, false) {
		t.Fatal("no eigenvalues")
	}
	return New(mass, tail, head, weight), eigen.Values(nil)[1]
}

func TestProveIsTrueAndClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		l, gap := random(t, rng)
		if got, err := l.Prove(t.Context(), rng); err != nil || got > gap*Yield/tested || got < 0.4*gap {
			t.Fatalf("proved %v for the gap %v: %v", got, gap, err)
		}
	}
}

func TestAWrongEstimateIsNotBelieved(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		l, gap := random(t, rng)
		estimate := min(l.ceiling, gap/tested*[]float64{1.0001, 1.3, 20}[rng.IntN(3)])
		if got, err := l.proveBelow(t.Context(), rng, estimate); err != nil || got > gap*Yield/tested || got == 0 {
			t.Fatalf("proved %v for the gap %v, from the estimate %v: %v", got, gap, estimate, err)
		}
	}
}

func TestDisconnectedGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	l := New([]float64{1, 1, 1, 1}, []int32{0, 2}, []int32{1, 3}, []float64{1, 1})
	if got, err := l.proveBelow(t.Context(), rng, 1); got != 0 || err != nil {
		t.Errorf("proved %v: %v", got, err)
	}
	x, gap, err := l.Lowest(t.Context(), rng, 10)
	if err != nil || gap > 1e-9 || x[0]*x[1] <= 0 || x[0]*x[2] >= 0 {
		t.Errorf("got %v with the gap %v: %v", x, gap, err)
	}
}
