package wide

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAgainstBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() int64 {
		return []int64{0, -1, math.MinInt64, math.MaxInt64, int64(rng.Uint64()), int64(rng.Uint64()) >> 40}[rng.IntN(6)]
	}
	var sum Sum
	wantSum := new(big.Int)
	for range 20000 {
		x, y, z, n := draw(), draw(), draw(), rng.IntN(128)
		a, b := Product(x, y), Of(z).Lsh(n/2)
		bigA, bigB := new(big.Int).Mul(big.NewInt(x), big.NewInt(y)), new(big.Int).Lsh(big.NewInt(z), uint(n/2))
		sum.AddProduct(x, y)
		wantSum.Add(wantSum, bigA)
		for name, pair := range map[string][2]*big.Int{
			"Product": {a.Big(), bigA},
			"Add":     {a.Add(b).Big(), new(big.Int).Add(bigA, bigB)},
			"Sub":     {a.Sub(Of(z)).Big(), new(big.Int).Sub(bigA, big.NewInt(z))},
			"Abs":     {a.Abs().Big(), new(big.Int).Abs(bigA)},
			"Rsh":     {a.Rsh(n).Big(), new(big.Int).Rsh(bigA, uint(n))},
			"Lsh":     {Of(-1).Lsh(n).Big(), new(big.Int).Lsh(big.NewInt(-1), uint(n))},
			"Sum":     {sum.Big(), wantSum},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s of %d, %d, %d, %d: got %v, want %v", name, x, y, z, n, pair[0], pair[1])
			}
		}
		if a.Less(b) != (bigA.Cmp(bigB) < 0) || a.Sign() != bigA.Sign() || a.Fits() != bigA.IsInt64() {
			t.Fatalf("comparing %v and %v", bigA, bigB)
		}
	}
}
