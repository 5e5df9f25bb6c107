package scaling_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/graphkit/graphkit/apps/scaling"
	"github.com/graphkit/graphkit/flow"
	ct "github.com/graphkit/graphkit/internal/convextest"
)

var trials = flag.Int("trials", 200, "random matrices for each engine")

func scaled(f *scaling.Factors[int], i, j int, x float64) float64 {
	return math.Exp(math.Log(x) + f.LogRows[i] + f.LogColumns[j])
}

func checkLines(t *testing.T, f *scaling.Factors[int], a *mat.Dense) {
	t.Helper()
	var s mat.Dense
	s.Apply(func(i, j int, x float64) float64 { return scaled(f, i, j, x) }, a)
	for i := range f.Rows {
		ct.Within(t, "a row's sum", mat.Sum(s.RowView(i)), 1, 1e-9)
		ct.Within(t, "a column's sum", mat.Sum(s.ColView(i)), 1, 1e-9)
	}
}

func TestMatchesPOT(t *testing.T) {
	ct.Recorded(t, "scaling", func(t *testing.T, c *ct.Case, engine flow.Option) {
		n := len(c.Given)
		f, err := scaling.Matrix(t.Context(), mat.NewDense(n, n, c.Weights), engine)
		ct.Must(t, err)
		for k, want := range c.Solution {
			ct.Near(t, "an entry", f.Rows[k/n]*c.Weights[k]*f.Columns[k%n], want, 1e-6)
		}
	})
}

// The diagonal of a scaled 2 × 2 matrix is √(ad) / (√(ad) + √(bc)).
func TestTwoByTwoClosedForm(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		for _, a := range [][]float64{{1, 2, 3, 4}, {1e-300, 1, 1, 1e300}, {1, 1, 1e-12, 1}, {1, 1, 1e-300, 1}} {
			f, err := scaling.Matrix(t.Context(), mat.NewDense(2, 2, a), engine)
			ct.Must(t, err)
			along, across := math.Sqrt(a[0]*a[3]), math.Sqrt(a[1]*a[2])
			ct.Within(t, "the diagonal", scaled(f, 0, 0, a[0]), along/(along+across), 1e-8)
		}
	})
}

// Here each factor must be 10^4 times the last, so that they span 800 orders of magnitude.
func TestFactorsBeyondFloats(t *testing.T) {
	const n = 201
	a := mat.NewDense(n, n, nil)
	for i := range n {
		if a.Set(i, i, 1); i > 0 {
			a.Set(i-1, i, 1e4)
			a.Set(i, i-1, 1e-4)
		}
	}
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		f, err := scaling.Matrix(t.Context(), a, engine)
		ct.Must(t, err)
		checkLines(t, f, a)
		ct.Near(t, "the span", (f.LogRows[n-1]-f.LogRows[0])/math.Ln10, 800, 1e-6)
	})
}

// scalable reports whether a has a positive diagonal, and every positive entry is on one.
func scalable(a *mat.Dense, n int) bool {
	covered, some := mat.NewDense(n, n, nil), false
	for _, diagonal := range combin.Permutations(n, n) {
		row := -1
		if slices.ContainsFunc(diagonal, func(j int) bool { row++; return a.At(row, j) == 0 }) {
			continue
		}
		for i, j := range diagonal {
			covered.Set(i, j, a.At(i, j))
		}
		some = true
	}
	return some && mat.Equal(covered, a)
}

func TestRandomPatterns(t *testing.T) {
	ct.OnBothEngines(t, func(t *testing.T, engine flow.Option) {
		seen := map[scaling.Reason]int{}
		for seed := range *trials {
			rng := rand.New(rand.NewPCG(uint64(seed), 7))
			n, spread := 1+rng.IntN(5), []float64{0, 3, 30, 600}[rng.IntN(4)]
			a := mat.NewDense(n, n, nil)
			a.Apply(func(_, _ int, _ float64) float64 {
				return float64(min(1, rng.IntN(3))) * math.Exp(spread*(2*rng.Float64()-1))
			}, a)
			f, err := scaling.Matrix(t.Context(), a, engine)
			proof, refused := errors.AsType[*scaling.InfeasibleError[int]](err)
			switch {
			case refused == scalable(a, n) || !refused && err != nil:
				t.Errorf("got %v", err)
			case refused:
				seen[proof.Reason]++
				checkProof(t, proof, a, n)
			default:
				seen[0]++
				checkLines(t, f, a)
			}
			if t.Failed() {
				t.Fatalf("seed %d:\n%v", seed, mat.Formatted(a))
			}
		}
		if len(seen) != 3 {
			t.Errorf("the outcomes are only %v", seen)
		}
	})
}

func checkProof(t *testing.T, proof *scaling.InfeasibleError[int], a *mat.Dense, n int) {
	t.Helper()
	for _, i := range proof.Rows {
		for j := range n {
			if a.At(i, j) > 0 && !slices.Contains(proof.Columns, j) {
				t.Errorf("row %d has an entry outside %v", i, proof.Columns)
			}
		}
	}
	rows := len(proof.Rows)
	if proof.Reason == scaling.StrayEntry && a.At(proof.Row, proof.Column) > 0 && !slices.Contains(proof.Rows, proof.Row) && slices.Contains(proof.Columns, proof.Column) {
		rows++
	}
	if rows <= len(proof.Columns) {
		t.Errorf("%+v proves nothing", proof)
	}
}

func TestBadInput(t *testing.T) {
	failure := func(_ *scaling.Factors[int], err error) error { return err }
	ctx := t.Context()
	for text, err := range map[string]error{
		"matrix is nil":      failure(scaling.Matrix(ctx, nil)),
		"graph is nil":       failure(scaling.Graph[int, int64](ctx, nil)),
		"not square":         failure(scaling.Matrix(ctx, mat.NewDense(1, 2, []float64{1, 1}))),
		"row 1 has no":       failure(scaling.Matrix(ctx, mat.NewDense(2, 2, []float64{1, 1, 0, 0}))),
		"entry (0, 1) lies":  failure(scaling.Matrix(ctx, mat.NewDense(2, 2, []float64{1, 1, 0, 1}))),
		"is -1":              failure(scaling.Matrix(ctx, mat.NewDense(1, 1, []float64{-1}))),
		"outside":            failure(scaling.Entries(ctx, 1, 1, []scaling.Entry{{Row: 1}})),
		"auto, almostlinear": failure(scaling.Entries(ctx, 1, 1, nil, flow.WithEngine(flow.PushRelabel))),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}
