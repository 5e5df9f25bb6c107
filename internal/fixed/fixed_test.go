package fixed

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit"
)

func TestDecimalsAreExact(t *testing.T) {
	ints, scale, err := Ints([]float64{0.1, 0.2, -3, 1e-4, math.Inf(1)}, "weight")
	if err != nil || scale != (Scale{Exp: -4}) || !slices.Equal(ints, []int64{1000, 2000, -30000, 1, graphkit.Unlimited}) {
		t.Fatal(ints, scale, err)
	}
	if total := Total[float64](scale, big.NewInt(ints[0]+ints[1]), 2); total.Value != 0.3 || total.Exact.String() != "3/10" || total.Rounding != 0 {
		t.Errorf("0.1 + 0.2 = %+v", total)
	}
}

func TestRoundingStaysWithinItsBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		ws, size := make([]float64, 1+rng.IntN(20)), rng.IntN(580)-290
		for i := range ws {
			ws[i] = rng.NormFloat64() * math.Pow10(size-rng.IntN(25))
		}
		ints, scale, err := Ints(ws, "weight")
		if err != nil {
			t.Fatal(err)
		}
		sum, largest := 0.0, 0.0
		for i, back := range Weights[float64](scale, ints) {
			sum, largest = sum+math.Abs(float64(ints[i])), max(largest, math.Abs(ws[i]))
			if math.Abs(back-ws[i]) > 2*scale.Error {
				t.Fatalf("%v came back as %v under %+v", ws[i], back, scale)
			}
		}
		if sum > 1.001*maxSum || scale.Error > largest*1e-15 {
			t.Fatalf("%v: sum %g under %+v", ws, sum, scale)
		}
	}
}

func TestTotalsAndErrors(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(-1), 70)
	if total := Total[int64](Scale{}, huge, 1); total.Value != math.MinInt64 || total.Exact.Num().Cmp(huge) != 0 {
		t.Errorf("−2^70 = %+v", total)
	}
	if total := Total[float64](Scale{}, nil, 1); !math.IsInf(total.Value, 1) || total.Exact != nil {
		t.Errorf("infinity = %+v", total)
	}
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		if _, _, err := Ints([]float64{1, bad}, "weight"); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%v: %v", bad, err)
		}
	}
}
