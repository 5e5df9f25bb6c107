package result

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/graphkit/graphkit"
)

// maxDigits bounds the length and the exponent of a number that is read.
const maxDigits = 2000

// A Number is an exact decimal of any size, or [Inf], which JSON spells "inf". Equal numbers are
// equal under ==. The zero value is a missing number: null in JSON, or left out by omitzero.
type Number struct{ text string }

// Inf is the infinite number.
var Inf = Number{"inf"}

// Int returns x·10^exp.
func Int(x int64, exp int) Number { return Number{string(AppendInt(nil, x, exp))} }

// Weight is [Int], except that [graphkit.Unlimited] is [Inf].
func Weight(x int64, exp int) Number {
	if x == graphkit.Unlimited {
		return Inf
	}
	return Int(x, exp)
}

// Big returns x·10^exp, or [Inf] if x is nil.
func Big(x *big.Int, exp int) Number {
	if x == nil {
		return Inf
	}
	return Number{string(placePoint(x.Append(nil, 10), 0, exp))}
}

// Total returns an integer total·10^exp in full.
func Total(total graphkit.Total[int64], exp int) Number {
	if total.Exact == nil {
		return Inf
	}
	return Big(total.Exact.Num(), exp)
}

// Float returns the shortest decimal that reads back as x. NaN and −Inf are missing numbers.
func Float(x float64) Number {
	n, _ := Parse(strconv.FormatFloat(x, 'e', -1, 64))
	return n
}

// Parse reads a decimal such as -.5 or 1e3, or inf.
func Parse(text string) (Number, error) {
	if word := strings.ToLower(strings.TrimPrefix(text, "+")); word == "inf" || word == "infinity" {
		return Inf, nil
	}
	digits, exp, ok := split(text)
	if !ok {
		return Number{}, fmt.Errorf("%.40q is not a number", text)
	}
	return Number{string(placePoint([]byte(digits), 0, exp))}, nil
}

// split returns a decimal as signed digits, with no zeros at either end, and a power of ten.
func split(text string) (digits string, exp int, ok bool) {
	if i := max(strings.IndexByte(text, 'e'), strings.IndexByte(text, 'E')); i >= 0 {
		var err error
		if exp, err = strconv.Atoi(text[i+1:]); err != nil || exp > maxDigits || exp < -maxDigits {
			return "", 0, false
		}
		text = text[:i]
	}
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	whole, fraction, _ := strings.Cut(text, ".")
	all := whole + fraction
	if all == "" || strings.ContainsFunc(all, func(c rune) bool { return c < '0' || c > '9' }) {
		return "", 0, false
	}
	digits = strings.TrimRight(all, "0")
	exp += len(all) - len(digits) - len(fraction)
	switch digits = strings.TrimLeft(digits, "0"); {
	case digits == "":
		return "0", 0, true
	case len(digits)+max(exp, -exp) > maxDigits:
		return "", 0, false
	case negative:
		digits = "-" + digits
	}
	return digits, exp, true
}

// AppendInt appends x·10^exp as a plain decimal.
func AppendInt(out []byte, x int64, exp int) []byte {
	return placePoint(strconv.AppendInt(out, x, 10), len(out), exp)
}

// placePoint multiplies the integer written in out[start:] by 10^exp.
func placePoint(out []byte, start, exp int) []byte {
	if exp == 0 || out[start] == '0' {
		return out
	}
	if out[start] == '-' {
		start++
	}
	for ; exp > 0; exp-- {
		out = append(out, '0')
	}
	for ; exp < 0 && out[len(out)-1] == '0'; exp++ {
		out = out[:len(out)-1]
	}
	if exp == 0 {
		return out
	}
	digits := len(out) - start
	zeros := max(0, 1-exp-digits)
	out = append(out, make([]byte, zeros+1)...)
	copy(out[start+zeros:], out[start:start+digits])
	for i := range zeros {
		out[start+i] = '0'
	}
	point := len(out) - 1 + exp
	copy(out[point+1:], out[point:])
	out[point] = '.'
	return out
}

// String returns the decimal, "inf", or "missing".
func (n Number) String() string {
	if n.text == "" {
		return "missing"
	}
	return n.text
}

// Rat returns the number, or nil if it is infinite or missing.
func (n Number) Rat() *big.Rat {
	x, _ := new(big.Rat).SetString(n.text)
	return x
}

// Float64 returns the nearest float, or NaN if the number is missing.
func (n Number) Float64() float64 {
	if n.text == "" {
		return math.NaN()
	}
	x, _ := strconv.ParseFloat(n.text, 64) // out of range gives an infinity
	return x
}

// Exp returns the greatest exp ≤ 0 for which the number is a whole multiple of 10^exp.
func (n Number) Exp() int {
	_, fraction, _ := strings.Cut(n.text, ".")
	return -len(fraction)
}

// Scaled returns the int64 x for which the number is x·10^exp, if there is one.
func (n Number) Scaled(exp int) (x int64, ok bool) {
	digits, own, ok := split(n.text)
	if !ok {
		return 0, false
	}
	x, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		return 0, false
	}
	return Shift(x, own-exp)
}

// BigScaled returns the integer x for which the number is x·10^exp, or nil if there is none.
func (n Number) BigScaled(exp int) *big.Int {
	digits, own, ok := split(n.text)
	if !ok || own < exp && digits != "0" {
		return nil
	}
	x, _ := new(big.Int).SetString(digits+strings.Repeat("0", max(0, own-exp)), 10)
	return x
}

// Shift returns x·10^places, if that is an int64.
func Shift(x int64, places int) (y int64, ok bool) {
	for ; places > 0 && x != 0; places-- {
		if x > math.MaxInt64/10 || x < math.MinInt64/10 {
			return 0, false
		}
		x *= 10
	}
	for ; places < 0 && x != 0; places++ {
		if x%10 != 0 {
			return 0, false
		}
		x /= 10
	}
	return x, true
}

// MarshalJSON writes a number, "inf" or null.
func (n Number) MarshalJSON() ([]byte, error) {
	switch n {
	case Number{}:
		return []byte("null"), nil
	case Inf:
		return []byte(`"inf"`), nil
	}
	return []byte(n.text), nil
}

// UnmarshalJSON reads a number, "inf" or null.
func (n *Number) UnmarshalJSON(data []byte) (err error) {
	switch text := string(data); text {
	case "null":
		*n = Number{}
	case `"inf"`:
		*n = Inf
	default:
		*n, err = Parse(text)
	}
	return err
}

// Numbers is a list of finite decimals on one scale, which takes 8 bytes an entry. Entry i is
// Ints[i]·10^Exp.
type Numbers struct {
	Ints []int64
	Exp  int
}

// Scaled returns the list as multiples of 10^exp, or an error if an entry is not one.
func (ns Numbers) Scaled(exp int) ([]int64, error) {
	if exp == ns.Exp {
		return ns.Ints, nil
	}
	scaled := make([]int64, len(ns.Ints))
	for i, x := range ns.Ints {
		var ok bool
		if scaled[i], ok = Shift(x, ns.Exp-exp); !ok {
			return nil, fmt.Errorf("entry %d is %v, which is not a 64-bit multiple of %v", i, Int(x, ns.Exp), Int(1, exp))
		}
	}
	return scaled, nil
}

// IsZero reports whether the list is missing, as opposed to empty.
func (ns Numbers) IsZero() bool { return ns.Ints == nil }

// MarshalJSON writes an array of numbers.
func (ns Numbers) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 3*len(ns.Ints)+2), '[')
	for i, x := range ns.Ints {
		if i > 0 {
			out = append(out, ',')
		}
		out = AppendInt(out, x, ns.Exp)
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads an array of numbers onto the coarsest scale that holds them all.
func (ns *Numbers) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if len(data) < 2 || data[0] != '[' {
		return errors.New("a list of numbers is needed")
	}
	data = bytes.TrimSpace(data[1 : len(data)-1])
	size := bytes.Count(data, []byte(",")) + 1
	ints, exps, least := make([]int64, 0, size), make([]int16, 0, size), maxDigits
	for len(data) > 0 {
		var item []byte
		item, data, _ = bytes.Cut(data, []byte(","))
		if len(item) == 1 && item[0] == '0' { // as most flows are
			ints, exps = append(ints, 0), append(exps, 0)
			continue
		}
		digits, exp, ok := split(string(bytes.TrimSpace(item)))
		x, err := strconv.ParseInt(digits, 10, 64)
		if !ok || err != nil {
			return fmt.Errorf("entry %d of a list, %.40q, is not a number that fits in 64 bits", len(ints), item)
		}
		if x != 0 {
			least = min(least, exp)
		}
		ints, exps = append(ints, x), append(exps, int16(exp))
	}
	for i, x := range ints {
		var ok bool
		if ints[i], ok = Shift(x, int(exps[i])-least); !ok {
			return fmt.Errorf("entry %d of a list does not fit in 64 bits on the scale of the others", i)
		}
	}
	*ns = Numbers{ints, least}
	return nil
}
