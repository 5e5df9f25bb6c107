// Package spectral estimates and bounds the spectral gap of an undirected graph whose vertices
// have masses: the second least λ with L·x = λ·M·x, for the Laplacian L and the diagonal matrix M
// of masses. Every cut weighs at least λ/2 times the mass of its lighter side.
package spectral

import (
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
)

// A Laplacian is the operator M⁻¹·L. Lengths and angles of vectors are weighted by mass, which
// makes it symmetric.
type Laplacian struct {
	start, to []int32
	share     []float64 // an entry's weight over the mass of its row's vertex
	degree    []float64 // the sum of a row's shares
	mass      []float64
	total     float64 // of the masses
	ceiling   float64 // no eigenvalue is greater
	terms     int     // the most edges at one vertex, which bounds the rounding in its row
}

// New returns the operator of a graph with no self loop. Masses must be positive.
func New(mass []float64, tail, head []int32, weight []float64) *Laplacian {
	n := len(mass)
	at := flat.BothWays(n, tail, head)
	l := &Laplacian{start: make([]int32, n+1), to: at.To[:0], share: make([]float64, 0, len(at.To)),
		degree: make([]float64, n), mass: mass}
	entry := slices.Repeat([]int32{-1}, n) // merges parallel edges
	for u := range n {
		for i := at.Start[u]; i < at.Start[u+1]; i++ {
			v, e := at.To[i], at.Edge[i]
			if entry[v] < l.start[u] {
				entry[v] = int32(len(l.to))
				l.to, l.share = append(l.to, v), append(l.share, 0)
			}
			share := weight[max(e, ^e)] / mass[u]
			l.share[entry[v]] += share
			l.degree[u] += share
		}
		l.start[u+1] = int32(len(l.to))
		l.total += mass[u]
		l.ceiling = max(l.ceiling, 2.001*l.degree[u])
		l.terms = max(l.terms, int(at.Start[u+1]-at.Start[u]))
	}
	return l
}

// Ceiling returns a bound on the greatest eigenvalue. The work of [Laplacian.Prove] grows as the
// square root of its ratio to the gap.
func (l *Laplacian) Ceiling() float64 { return l.ceiling }

// row returns the neighbours of u and their shares.
func (l *Laplacian) row(u int) ([]int32, []float64) {
	from, to := l.start[u], l.start[u+1]
	return l.to[from:to], l.share[from:to]
}
