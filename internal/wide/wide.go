// Package wide provides integers wider than 64 bits that need no allocation.
package wide

import (
	"math"
	"math/big"
	"math/bits"
)

// An Int is a signed 128-bit integer. It holds any sum of 2⁶³ int64 values.
type Int struct {
	hi int64
	lo uint64
}

// Of returns x as an Int.
func Of(x int64) Int { return Int{x >> 63, uint64(x)} }

// Product returns x·y.
func Product(x, y int64) Int {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	return Int{int64(hi) - x>>63&y - y>>63&x, lo}
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Int{a.hi + b.hi + int64(carry), lo}
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return Int{a.hi - b.hi - int64(borrow), lo}
}

// Plus returns a + x.
func (a Int) Plus(x int64) Int { return a.Add(Of(x)) }

// Minus returns a − x.
func (a Int) Minus(x int64) Int { return a.Sub(Of(x)) }

// Neg returns −a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Abs returns |a|.
func (a Int) Abs() Int { return Max(a, a.Neg()) }

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	switch {
	case a.hi < 0:
		return -1
	case a == Int{}:
		return 0
	}
	return 1
}

// Min returns the lesser of a and b.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Lsh returns a·2ⁿ.
func (a Int) Lsh(n int) Int {
	if n >= 64 {
		return Int{int64(a.lo << (n - 64)), 0}
	}
	return Int{a.hi<<n | int64(a.lo>>(64-n)), a.lo << n}
}

// Rsh returns a/2ⁿ, rounded down.
func (a Int) Rsh(n int) Int {
	if n >= 64 {
		return Of(a.hi >> (n - 64))
	}
	return Int{a.hi >> n, a.lo>>n | uint64(a.hi)<<(64-n)}
}

// ShiftToFit returns the least n for which a.Rsh(n) is at most limit, which must not be negative.
func (a Int) ShiftToFit(limit int64) (n int) {
	for Of(limit).Less(a.Rsh(n)) {
		n++
	}
	return n
}

// Fits reports whether a is an int64.
func (a Int) Fits() bool { return a.hi == int64(a.lo)>>63 }

// Int64 returns the int64 nearest to a.
func (a Int) Int64() int64 {
	switch {
	case a.Fits():
		return int64(a.lo)
	case a.hi < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}

// Big returns a as a big.Int.
func (a Int) Big() *big.Int {
	if a.Fits() {
		return big.NewInt(int64(a.lo))
	}
	x := big.NewInt(a.hi)
	return x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(a.lo))
}

// A Sum adds up products of int64 values, which can pass 128 bits. The zero value is 0.
type Sum struct{ hi, lo Int }

// AddProduct adds x·y.
func (s *Sum) AddProduct(x, y int64) {
	p := Product(x, y)
	s.hi, s.lo = s.hi.Plus(p.hi), s.lo.Add(Int{0, p.lo})
}

// Big returns the sum.
func (s *Sum) Big() *big.Int {
	hi, lo := s.hi.Plus(s.lo.hi), s.lo.lo
	if hi.Fits() {
		return Int{hi.Int64(), lo}.Big()
	}
	x := hi.Big()
	return x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(lo))
}
