package spectral

// An iteration that seems to have settled may have missed an eigenvector, so its estimate is
// put to a test that needs no convergence.
//
// Take four vectors of independent normal entries. Their components along the eigenvector of the
// gap are four independent standard normals, whose length is below `faint` with a chance of at
// most faint⁴/8. Apply the Chebyshev polynomial that stays within ±1 from a little above the
// claimed gap up to the ceiling. If the true gap were no more than the claim, the polynomial of
// degree k would stretch those components by cosh(k·θ) or more. So vectors that stay shorter than
// faint·cosh(k·θ) prove the claim, unless that one unlikely event took place.
//
// Rounding adds to each step a vector no longer than `noise` times the longest so far. Later
// steps stretch it as polynomials of the second kind do, and the sum of those over cosh(k·θ) is
// at most 1/(sinh θ·(1 − e^−θ)). That much is taken off `faint`.

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	faint = 5e-4

	// ErrorChance bounds the chance that one call of [Laplacian.Prove] returns too much.
	ErrorChance = 1e-14

	// Yield is the share of the gap that [Laplacian.Prove] usually returns. The test proves a
	// greater share, and the margin lets a checker repeat it with other vectors.
	Yield  = 0.85
	tested = 0.9

	// MinRatio is the least ratio of gap to ceiling at which a proof is tried.
	MinRatio = 1e-5
)

// lanes holds one vertex's entries of the four vectors.
type lanes struct{ a, b, c, d float64 }

// Prove returns a lower bound on the gap, which is 0 if it can prove none. It takes
// O(m·log n·√(ceiling/gap)) time.
func (l *Laplacian) Prove(ctx context.Context, rng *rand.Rand) (float64, error) {
	t, err := l.tridiagonal(ctx, l.randomVector(rng), 2000)
	if err != nil {
		return 0, err
	}
	return l.proveBelow(ctx, rng, t.least()*l.ceiling)
}

// proveBelow halves an estimate until it passes. All tries share their random vectors, so that
// their chances of error do not add up.
func (l *Laplacian) proveBelow(ctx context.Context, rng *rand.Rand, estimate float64) (float64, error) {
	first := make([]lanes, len(l.mass))
	for v, mass := range l.mass {
		s := 1 / math.Sqrt(mass)
		first[v] = lanes{s * rng.NormFloat64(), s * rng.NormFloat64(), s * rng.NormFloat64(), s * rng.NormFloat64()}
	}
	for ; estimate > MinRatio*l.ceiling; estimate /= 2 {
		if ok, err := l.exceeds(ctx, first, tested*estimate, 0.99*estimate); ok || err != nil {
			return Yield * estimate, err
		}
	}
	return 0, nil
}

// exceeds reports whether it can prove the gap greater than claim. It can if the gap is at least
// hope, which lies between the claim and the ceiling.
func (l *Laplacian) exceeds(ctx context.Context, first []lanes, claim, hope float64) (bool, error) {
	// The map λ → centre − slope·λ takes hope to 1 and the ceiling to −1.
	slope := 2 / (l.ceiling - hope)
	centre := 1 + slope*hope
	theta := math.Acosh(centre - slope*claim)
	noise := 0x1p-48 * float64(l.terms+16) * (1 + centre) // four times what is needed, as a margin for checkers
	drift := noise / (math.Sinh(theta) * -math.Expm1(-theta))

	current, previous := append([]lanes(nil), first...), make([]lanes, len(first))
	start := l.recentre(current)
	longest := math.Max(start, math.Sqrt(4*float64(len(first))))
	for k := 1.0; k*theta < 40; k++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		factor := min(k, 2) // T₁ = x·T₀, and then Tₖ = 2x·Tₖ₋₁ − Tₖ₋₂
		l.advance(current, previous, factor*centre, factor*slope)
		current, previous = previous, current
		length := l.recentre(current)
		longest = max(longest, length)
		if length < (faint-drift*longest)*math.Cosh(k*theta) {
			return true, nil
		}
		if length > 1e3*start || drift*longest >= faint {
			break
		}
	}
	return false, nil
}

// advance sets y to (centre − slope·M⁻¹L)·x − y.
func (l *Laplacian) advance(x, y []lanes, centre, slope float64) {
	for u := range x {
		var a, b, c, d float64
		to, share := l.row(u)
		for i, v := range to {
			s, p := share[i], &x[v]
			a, b, c, d = a+s*p.a, b+s*p.b, c+s*p.c, d+s*p.d
		}
		own, p, q := centre-slope*l.degree[u], x[u], y[u]
		y[u] = lanes{own*p.a + slope*a - q.a, own*p.b + slope*b - q.b, own*p.c + slope*c - q.c, own*p.d + slope*d - q.d}
	}
}

// recentre gives each vector mean 0, and returns the length of the four together. A constant is
// orthogonal to the eigenvector under test, so an error in the mean does no harm.
func (l *Laplacian) recentre(x []lanes) float64 {
	var a, b, c, d, square float64
	for v, mass := range l.mass {
		p := x[v]
		a, b, c, d = a+mass*p.a, b+mass*p.b, c+mass*p.c, d+mass*p.d
	}
	a, b, c, d = a/l.total, b/l.total, c/l.total, d/l.total
	for v, mass := range l.mass {
		p := lanes{x[v].a - a, x[v].b - b, x[v].c - c, x[v].d - d}
		x[v] = p
		square += mass * (p.a*p.a + p.b*p.b + p.c*p.c + p.d*p.d)
	}
	return math.Sqrt(square)
}
