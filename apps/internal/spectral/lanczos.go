package spectral

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Lowest returns a vector that varies little along the edges, and an estimate of the gap from
// above, which proves nothing. It takes up to `steps` steps of Lanczos's method from a random
// vector, so where many eigenvalues are low the result is a random blend of their vectors.
func (l *Laplacian) Lowest(ctx context.Context, rng *rand.Rand, steps int) ([]float64, float64, error) {
	first := l.randomVector(rng)
	t, err := l.tridiagonal(ctx, first, steps)
	if err != nil {
		return nil, 0, err
	}
	// The basis is made a second time, which is cheaper in memory than keeping it.
	gap := t.least()
	x, basis := make([]float64, len(first)), l.newLanczos(first)
	for i, c := range t.vector(gap) {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if i > 0 {
			basis.step()
		}
		for v, q := range basis.current {
			x[v] += c * q
		}
	}
	return x, gap * l.ceiling, nil
}

func (l *Laplacian) randomVector(rng *rand.Rand) []float64 {
	x := make([]float64, len(l.mass))
	for v, mass := range l.mass {
		x[v] = rng.NormFloat64() / math.Sqrt(mass)
	}
	l.normalise(x)
	return x
}

// normalise gives x mean 0 and length 1, and returns the length that it had at mean 0.
func (l *Laplacian) normalise(x []float64) float64 {
	var mean, square float64
	for v, mass := range l.mass {
		mean += mass * x[v]
	}
	mean /= l.total
	for v, mass := range l.mass {
		x[v] -= mean
		square += mass * x[v] * x[v]
	}
	if square == 0 {
		return 0
	}
	scale := 1 / math.Sqrt(square)
	for v := range x {
		x[v] *= scale
	}
	return 1 / scale
}

// lanczos yields an orthonormal basis in which the operator, over its ceiling, is tridiagonal.
type lanczos struct {
	*Laplacian
	previous, current []float64
	link              float64 // the entry between the two
}

func (l *Laplacian) newLanczos(first []float64) *lanczos {
	return &lanczos{Laplacian: l, previous: make([]float64, len(first)), current: slices.Clone(first)}
}

// step moves to the next vector, and returns the diagonal entry of the one that it leaves.
func (z *lanczos) step() (diagonal float64) {
	x, y, scale := z.current, z.previous, 1/z.ceiling
	for u := range x {
		sum := z.degree[u] * x[u]
		to, share := z.row(u)
		for i, v := range to {
			sum -= share[i] * x[v]
		}
		y[u] = sum*scale - z.link*y[u]
		diagonal += z.mass[u] * x[u] * y[u]
	}
	for u := range y {
		y[u] -= diagonal * x[u]
	}
	z.previous, z.current, z.link = x, y, z.normalise(y)
	return diagonal
}

// A tridiagonal matrix has its eigenvalues between 0 and 1; link[i] joins rows i and i+1.
type tridiagonal struct{ diagonal, link []float64 }

// tridiagonal steps until the least eigenvalue settles.
func (l *Laplacian) tridiagonal(ctx context.Context, first []float64, steps int) (t tridiagonal, err error) {
	basis, before, check := l.newLanczos(first), math.Inf(1), 8
	for i := 1; i <= steps; i++ {
		if err := ctx.Err(); err != nil {
			return t, err
		}
		t.diagonal = append(t.diagonal, basis.step())
		t.link = append(t.link, basis.link)
		if basis.link < 1e-9 {
			break
		}
		if i == check {
			now := t.least()
			if now > 0.995*before || now < 1e-9 {
				break
			}
			before, check = now, i+max(6, i/4)
		}
	}
	return t, nil
}

// factor writes the pivots of t − shift, and reports whether all are positive.
func (t tridiagonal) factor(shift float64, pivot []float64) bool {
	for i, d := range t.diagonal {
		if pivot[i] = d - shift; i > 0 {
			pivot[i] -= t.link[i-1] * t.link[i-1] / pivot[i-1]
		}
		if pivot[i] <= 0 {
			return false
		}
	}
	return true
}

// least returns the least eigenvalue, by bisection.
func (t tridiagonal) least() float64 {
	low, high, pivot := 0.0, 1.0, make([]float64, len(t.diagonal))
	for range 40 {
		if middle := (low + high) / 2; t.factor(middle, pivot) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// vector returns the eigenvector of the least eigenvalue, by inverse iteration.
func (t tridiagonal) vector(least float64) []float64 {
	k := len(t.diagonal)
	x, pivot := make([]float64, k), make([]float64, k)
	x[0] = 1
	if !t.factor(least-1e-10, pivot) {
		return x
	}
	for range 2 {
		for i := 1; i < k; i++ {
			x[i] -= t.link[i-1] / pivot[i-1] * x[i-1]
		}
		x[k-1] /= pivot[k-1]
		for i := k - 2; i >= 0; i-- {
			x[i] = (x[i] - t.link[i]*x[i+1]) / pivot[i]
		}
	}
	return x
}
