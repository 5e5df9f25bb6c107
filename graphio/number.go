package graphio

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A number is digits × 10^exponent, with no trailing zero after the decimal point. A whole number
// that fits has the exponent 0, so equal numbers are equal structs.
type number struct {
	digits   int64
	exponent int16
}

// infinite is the exponent of ±inf.
const infinite = math.MaxInt16

var (
	one       = number{digits: 1}
	unlimited = number{math.MaxInt64, infinite}
	powers    = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}
)

// A reading is how far some text is a number.
type reading int8

const (
	exact      reading = iota
	shortened          // digits beyond an int64's were rounded off
	outOfRange         // beyond float64's range
	undefined          // NaN
	notNumeric
)

func (r reading) ok() bool { return r <= shortened }

// A notation is a way to write numbers.
type notation int8

const (
	plain        notation = iota // 1234.5
	groupedPoint                 // 1,234.5
	groupedComma                 // 1.234,5
)

func isDigit(c byte) bool { return c-'0' <= 9 }

// parseCount reads up to 18 digits and nothing else.
func parseCount[T string | []byte](text T) (int64, bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	var n int64
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = n*10 + int64(text[i]-'0')
	}
	return n, true
}

// parseNumber reads a number in the given notation.
func parseNumber(text []byte, style notation) (number, reading) {
	if n, ok := parseCount(text); ok {
		return number{digits: n}, exact
	}
	if len(text) > maxNumber {
		return number{}, notNumeric
	}
	if style != groupedComma {
		if x, r := parseDecimal(text); r != notNumeric {
			return x, r
		}
	}
	return parseTyped(string(text), style)
}

// parseDecimal reads [sign] digits [. digits] [exponent].
func parseDecimal(text []byte) (number, reading) {
	i, negative := 0, false
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		i, negative = 1, text[0] == '-'
	}
	var digits uint64
	limit := uint64(math.MaxInt64)
	if negative {
		limit++
	}
	exponent, seen, point, full, result := 0, false, false, false, exact
	for ; i < len(text); i++ {
		c := text[i]
		if c == '.' && !point {
			point = true
			continue
		}
		if !isDigit(c) {
			break
		}
		seen = true
		if next := digits*10 + uint64(c-'0'); !full && digits <= math.MaxInt64/10 && next <= limit {
			digits = next
			if point {
				exponent--
			}
			continue
		}
		if !full && c >= '5' && digits < limit {
			digits++
		}
		full = true
		if c != '0' {
			result = shortened
		}
		if !point {
			exponent++
		}
	}
	if !seen {
		return number{}, notNumeric
	}
	if i < len(text) {
		if c := text[i] | 0x20; c != 'e' && c != 'd' { // Fortran writes 1.5D+02
			return number{}, notNumeric
		}
		power, err := strconv.ParseInt(string(text[i+1:]), 10, 32)
		if err != nil || (text[i]|0x20 == 'd' && !point) {
			return number{}, notNumeric
		}
		exponent += int(max(-1<<30, min(power, 1<<30)))
	}
	if digits == 0 {
		return number{}, exact
	}
	if exponent < -400 || exponent > 400 {
		return number{}, outOfRange
	}
	x := number{int64(digits), int16(exponent)}
	if negative {
		x.digits = -x.digits
	}
	x = x.reduced()
	if exponent < -300 || exponent > 280 {
		if f := x.float(); f == 0 || math.IsInf(f, 0) {
			return number{}, outOfRange
		}
	}
	return x, result
}

// reduced brings the exponent as near to 0 as the digits allow.
func (x number) reduced() number {
	for x.exponent < 0 && x.digits%10 == 0 {
		x = number{x.digits / 10, x.exponent + 1}
	}
	for x.exponent > 0 && x.digits <= math.MaxInt64/10 && x.digits >= math.MinInt64/10 {
		x = number{x.digits * 10, x.exponent - 1}
	}
	return x
}

var (
	spacedGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	commaGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$`)
	pointGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
)

// parseTyped reads what people and spreadsheets write: inf, a true minus sign, digit groups and
// decimal commas.
func parseTyped(text string, style notation) (number, reading) {
	text = strings.TrimSpace(text)
	for _, minus := range []string{"−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			text = "-" + rest
		}
	}
	switch strings.ToLower(text) {
	case "inf", "+inf", "infinity", "+infinity", "∞":
		return unlimited, exact
	case "-inf", "-infinity", "-∞":
		return number{-math.MaxInt64, infinite}, exact
	case "nan", "-nan", "+nan":
		return number{}, undefined
	}
	if strings.ContainsAny(text, " '’\u00a0\u202f\u2009") && spacedGroups.MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r == ' ' || r == '\'' || r > 127 {
				return -1
			}
			return r
		}, text)
	}
	switch style {
	case groupedPoint:
		if commaGroups.MatchString(text) {
			text = strings.ReplaceAll(text, ",", "")
		}
	case groupedComma:
		if strings.Contains(text, ".") {
			if !pointGroups.MatchString(text) {
				return number{}, notNumeric
			}
			text = strings.ReplaceAll(text, ".", "")
		}
		text = strings.Replace(text, ",", ".", 1)
	}
	return parseDecimal([]byte(text))
}

// isNumeric reports whether text is meant as a number in any notation, NaN included.
func isNumeric(text string) bool {
	_, point := parseNumber([]byte(text), groupedPoint)
	if point != notNumeric {
		return true
	}
	_, comma := parseNumber([]byte(text), groupedComma)
	return comma != notNumeric
}

// float returns the nearest float64.
func (x number) float() float64 {
	switch {
	case x.exponent == 0:
		return float64(x.digits)
	case x.exponent == infinite:
		return math.Inf(int(x.digits >> 63))
	case x.exponent < 0 && int(-x.exponent) < len(powers) && magnitude(x.digits) < 1<<53:
		return float64(x.digits) / float64(powers[-x.exponent])
	}
	var buffer [32]byte
	text := strconv.AppendInt(buffer[:0], x.digits, 10)
	text = strconv.AppendInt(append(text, 'e'), int64(x.exponent), 10)
	f, _ := strconv.ParseFloat(string(text), 64) // out of range gives ±Inf, which callers test for
	return f
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// appendTo writes x as an exact decimal, with an exponent only if it is very large or small.
func (x number) appendTo(out []byte) []byte {
	if x.exponent == 0 {
		return strconv.AppendInt(out, x.digits, 10)
	}
	if x.digits < 0 {
		out = append(out, '-')
	}
	if x.exponent == infinite {
		return append(out, "inf"...)
	}
	digits := strconv.FormatUint(magnitude(x.digits), 10)
	before := len(digits) + int(x.exponent)
	switch {
	case x.exponent > 0 || before < -8:
		rest := strings.TrimRight(digits[1:], "0")
		if rest == "" {
			rest = "0"
		}
		out = append(append(out, digits[0], '.'), rest...)
		return strconv.AppendInt(append(out, 'e'), int64(before-1), 10)
	case before <= 0:
		return append(append(out, "0.00000000"[:2-before]...), digits...)
	}
	return append(append(append(out, digits[:before]...), '.'), digits[before:]...)
}

func (x number) String() string { return string(x.appendTo(nil)) }
