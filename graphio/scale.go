package graphio

import "math"

// Scaled holds columns as integers on one scale.
type Scaled struct {
	// Values has a new slice for each column, or nil for a nil column. A value v stands for
	// v / 10^Places. inf is [graphkit.Unlimited] and -inf is its negative; [Column.Infinite]
	// tells them from the same integers written out.
	Values [][]int64
	// Places is the number of decimal places kept. It is never negative.
	Places int
	// Rounding bounds how far any one value was moved, in the file's units. It is 0 if none was.
	Rounding float64
}

// Scale turns columns into integers by one power of ten: the least that makes them all whole.
// Scale together what must share a unit, such as capacities, lower bounds and supplies.
//
// Whole numbers are never rounded, and one beyond int64 is an error that wraps
// [graphkit.ErrOverflow]. Decimals are kept exactly if each then fits in an int64, unless they have
// the 16 or more digits of a printed float and their sum would pass 2⁶¹. Otherwise they are
// rounded to the most places that keep the sum of all magnitudes within 2⁶¹, which leaves room for
// any flow or distance. Supplies and a table's columns are rounded so that their total is the
// rounded total: what balanced still does.
func Scale(columns ...*Column) (Scaled, error) {
	places, err := choosePlaces(columns)
	if err != nil {
		return Scaled{}, err
	}
	s := Scaled{Values: make([][]int64, len(columns)), Places: places}
	for k, c := range columns {
		if c != nil {
			var moved float64
			s.Values[k], moved = c.scale(places)
			s.Rounding = max(s.Rounding, moved*math.Pow10(-places))
		}
	}
	return s, nil
}

func choosePlaces(columns []*Column) (int, error) {
	places, floatLike := 0, false
	for _, c := range columns {
		if c == nil {
			continue
		}
		for i, exponent := range c.exponents {
			if exponent > 0 && exponent != infinite {
				return 0, c.tooLarge(i)
			}
			places = max(places, -int(exponent))
			floatLike = floatLike || exponent < 0 && magnitude(c.digits[i]) >= 1e15
		}
	}
	if places == 0 {
		return 0, nil
	}
	sum, fits := 0.0, true
	for _, c := range columns {
		for i := range c.Len() {
			if x := c.at(i); x.exponent != infinite && x.digits != 0 {
				sum += math.Abs(float64(x.digits)) * math.Pow10(int(x.exponent))
				shift := places + int(x.exponent)
				fits = fits && shift < len(powers) && magnitude(x.digits) <= uint64((math.MaxInt64-1)/powers[shift])
			}
		}
	}
	if fits && !floatLike {
		return places, nil
	}
	const mostPlaces = 300 // so that 10^-places is a normal float64
	room := math.Floor(math.Log10(1<<61) - math.Log10(sum))
	return min(places, int(max(0, min(room, mostPlaces)))), nil
}

// scale returns the values × 10^places, which fit, and a bound on how far any was moved.
func (c *Column) scale(places int) (values []int64, moved float64) {
	values = make([]int64, len(c.digits))
	const unit = 1e18 // remainders are counted in these parts of 1
	var carry int64
	for i := range values {
		x := c.at(i)
		shift := places + int(x.exponent)
		switch {
		case x.exponent == infinite || x.digits == 0:
			values[i] = x.digits
			continue
		case shift >= 0:
			values[i] = x.digits * powers[shift]
			continue
		}
		var quotient, rest int64
		if -shift < len(powers) {
			quotient, rest = x.digits/powers[-shift], x.digits%powers[-shift]*powers[18+shift]
		} else if -shift-18 < len(powers) {
			rest = x.digits / powers[-shift-18]
		}
		moved = 0.5
		if c.amounts {
			rest, moved = rest+carry, 1
		}
		if rest >= unit/2 {
			quotient, rest = quotient+1, rest-unit
		} else if rest < -unit/2 {
			quotient, rest = quotient-1, rest+unit
		}
		values[i], carry = quotient, rest
	}
	if c.shortened {
		moved++
	}
	return values, moved
}
