// Package fixed converts between a graph's weights and the integers that the algorithms use.
package fixed

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/graphkit/graphkit"
)

// maxSum bounds the sum of the magnitudes of converted floats, so that no path, cut or flow made
// of them can overflow.
const maxSum = 1 << 60

// A Scale says what converted integers stand for. The zero value is the identity.
type Scale struct {
	Exp   int     // an integer x stands for x·10^Exp
	Error float64 // the most by which one weight was rounded
}

// Ints returns ws as integers on one scale. It returns an []int64 as it is, without a copy.
// Floats are read as their shortest decimals, and rounded only if the sum of their magnitudes
// would pass 2⁶⁰. +Inf becomes [graphkit.Unlimited]; NaN and −Inf are errors, in which `what`
// names the entry, as in "the weight of edge".
func Ints[W graphkit.Weight](ws []W, what string) ([]int64, Scale, error) {
	if ints, ok := any(ws).([]int64); ok {
		return ints, Scale{}, nil
	}
	ints, exps := make([]int64, len(ws)), make([]int16, len(ws))
	needed, largest := 0, 0.0
	for i, w := range ws {
		switch x := float64(w); {
		case math.IsNaN(x) || math.IsInf(x, -1):
			return nil, Scale{}, fmt.Errorf("%w: %s %d is %v", graphkit.ErrInvalid, what, i, x)
		case math.IsInf(x, 1):
			ints[i] = graphkit.Unlimited
		default:
			ints[i], exps[i] = decimal(x)
			needed, largest = min(needed, int(exps[i])), max(largest, math.Abs(x))
		}
	}
	if largest == 0 {
		return ints, Scale{}, nil
	}
	share := 0.0 // the sum over the largest, since the sum itself may overflow
	for i, w := range ws {
		if ints[i] != graphkit.Unlimited {
			share += math.Abs(float64(w)) / largest
		}
	}
	digits, exp := decimal(largest)
	scale := Scale{Exp: max(needed, int(exp)+int(math.Ceil(math.Log10(float64(digits)*share/maxSum))))}
	for i, x := range ints {
		if x == graphkit.Unlimited {
			continue
		}
		var exact bool
		if ints[i], exact = shift(x, int(exps[i])-scale.Exp); !exact {
			scale.Error = max(math.Pow10(scale.Exp)/2, math.SmallestNonzeroFloat64)
		}
	}
	return ints, scale, nil
}

// decimal returns the shortest digits·10^exp that reads back as x.
func decimal(x float64) (digits int64, exp int16) {
	if math.Abs(x) < 1<<53 && x == math.Trunc(x) {
		return int64(x), 0
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64)
	i := 0
	for exp = 1; text[i] != 'e'; i++ {
		if text[i] != '.' {
			digits, exp = 10*digits+int64(text[i]-'0'), exp-1
		}
	}
	power := int16(0)
	for _, c := range text[i+2:] {
		power = 10*power + int16(c-'0')
	}
	if text[i+1] == '-' {
		power = -power
	}
	if x < 0 {
		digits = -digits
	}
	return digits, exp + power
}

// shift returns x·10^places to the nearest integer, for |x| < 10¹⁷.
func shift(x int64, places int) (y int64, exact bool) {
	switch {
	case x == 0 || places < -18:
		return 0, x == 0
	case places >= 0:
		return x * int64(math.Pow10(places)), true
	}
	unit := int64(math.Pow10(-places))
	return x/unit + x%unit*2/unit, x%unit == 0
}

// Weight returns the weight that x stands for; [graphkit.Unlimited] is +Inf as a float.
func Weight[W graphkit.Weight](s Scale, x int64) W {
	var w W
	if _, ok := any(w).(int64); ok {
		return W(x)
	}
	if x == graphkit.Unlimited {
		return W(math.Inf(1))
	}
	if -1<<53 < x && x < 1<<53 && -22 <= s.Exp && s.Exp <= 0 {
		return W(float64(x) / math.Pow10(-s.Exp)) // both are exact, so this rounds once
	}
	f, _ := s.Rat(big.NewInt(x)).Float64()
	return W(f)
}

// Weights applies [Weight] to each of xs. As int64 it returns xs itself.
func Weights[W graphkit.Weight](s Scale, xs []int64) []W {
	if ws, ok := any(xs).([]W); ok {
		return ws
	}
	ws := make([]W, len(xs))
	for i, x := range xs {
		ws[i] = Weight[W](s, x)
	}
	return ws
}

// Rat returns the number that x stands for.
func (s Scale) Rat(x *big.Int) *big.Rat {
	if s.Exp == 0 {
		return new(big.Rat).SetInt(x)
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(s.Exp, -s.Exp))), nil)
	if s.Exp < 0 {
		return new(big.Rat).SetFrac(x, power)
	}
	return new(big.Rat).SetInt(power.Mul(power, x))
}

// Total returns the total that x stands for, where nil is infinite. The optimum, with or without
// rounding, is a sum of at most `terms` weights.
func Total[W graphkit.Weight](s Scale, x *big.Int, terms int) graphkit.Total[W] {
	if x == nil {
		return graphkit.Total[W]{Value: Weight[W](s, graphkit.Unlimited)}
	}
	total := graphkit.Total[W]{Exact: s.Rat(x), Rounding: s.Error * float64(terms)}
	switch value := any(&total.Value).(type) {
	case *float64:
		*value, _ = total.Exact.Float64()
	case *int64:
		switch {
		case x.IsInt64():
			*value = x.Int64()
		case x.Sign() < 0:
			*value = math.MinInt64
		default:
			*value = math.MaxInt64
		}
	}
	return total
}
