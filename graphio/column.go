package graphio

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphkit/graphkit"
)

// A Column is a list of numbers, held as the exact decimals that were read (to 18 significant
// digits at least), together with the place of each in its file. It is never changed once made.
// An index given to a method must be below Len.
type Column struct {
	// Name is the column's or attribute's name in the file, or a description such as "column 3".
	Name string

	digits    []int64
	exponents []int16 // nil while all are 0
	shortened bool    // some number had more digits than an int64 holds
	amounts   bool    // the numbers are supplies or the like, whose total matters
	file      string
	lines     []uint32
}

// IntColumn returns the numbers values[i] / 10^places, in which [graphkit.Unlimited] is inf.
// Places beyond ±400 are taken as ±400.
func IntColumn(values []int64, places int) *Column {
	c := &Column{digits: make([]int64, 0, len(values))}
	for _, v := range values {
		if v == graphkit.Unlimited {
			c.add(unlimited)
		} else {
			c.add(number{v, int16(max(-400, min(-places, 400)))}.reduced())
		}
	}
	return c
}

// FloatColumn returns each value as the shortest decimal that prints it. NaN is an error.
func FloatColumn(values []float64) (*Column, error) {
	c := &Column{digits: make([]int64, 0, len(values))}
	var text []byte
	for i, v := range values {
		text = strconv.AppendFloat(text[:0], v, 'e', -1, 64)
		x, r := parseNumber(text, plain)
		if !r.ok() {
			return nil, &Error{Problem: fmt.Sprintf("value %d is not a number", i), Text: string(text)}
		}
		c.add(x)
	}
	return c, nil
}

func constant(n int, x number) *Column {
	c := &Column{digits: slices.Repeat([]int64{x.digits}, n)}
	if x.exponent != 0 {
		c.exponents = slices.Repeat([]int16{x.exponent}, n)
	}
	return c
}

func (c *Column) add(x number) {
	if x.exponent != 0 && c.exponents == nil {
		c.exponents = make([]int16, len(c.digits), cap(c.digits)+1)
	}
	c.digits = append(c.digits, x.digits)
	if c.exponents != nil {
		c.exponents = append(c.exponents, x.exponent)
	}
}

func (c *Column) at(i int) number {
	if c.exponents == nil {
		return number{digits: c.digits[i]}
	}
	return number{c.digits[i], c.exponents[i]}
}

func (c *Column) set(i int, x number) {
	if x.exponent != 0 && c.exponents == nil {
		c.exponents = make([]int16, len(c.digits))
	}
	c.digits[i] = x.digits
	if c.exponents != nil {
		c.exponents[i] = x.exponent
	}
}

// Len returns the number of values, which is 0 for a nil Column.
func (c *Column) Len() int {
	if c == nil {
		return 0
	}
	return len(c.digits)
}

// Text returns value i as an exact decimal, or as "inf" or "-inf".
func (c *Column) Text(i int) string { return c.at(i).String() }

// Infinite reports whether value i is inf or -inf, and so tells inf from 9223372036854775807.
func (c *Column) Infinite(i int) bool { return c.at(i).exponent == infinite }

// Floats returns the nearest float64 to each value.
func (c *Column) Floats() []float64 {
	out := make([]float64, c.Len())
	for i := range out {
		out[i] = c.at(i).float()
	}
	return out
}

// ErrorAt returns an [*Error] that gives the file, the line and the text of value i.
func (c *Column) ErrorAt(i int, problem, remedy string) error { return c.errorAt(i, problem, remedy) }

func (c *Column) errorAt(i int, problem, remedy string) *Error {
	e := &Error{File: c.file, Text: c.Text(i), Problem: problem, Remedy: remedy}
	if i < len(c.lines) {
		e.Line = int(c.lines[i])
	}
	return e
}

// CheckNonNegative returns an [*Error] for the first negative value, or nil if there is none.
// The message calls the value what, such as "capacity".
func (c *Column) CheckNonNegative(what string) error {
	for i := range c.Len() {
		if c.digits[i] < 0 {
			return c.errorAt(i, "negative "+what, "make it 0 or more")
		}
	}
	return nil
}

// CheckFinite returns an [*Error] for the first infinite value, or nil if there is none.
// The message calls the value what, such as "cost".
func (c *Column) CheckFinite(what string) error {
	for i := range c.Len() {
		if c.Infinite(i) {
			return c.errorAt(i, "infinite "+what, "give a finite number, or leave the line out")
		}
	}
	return nil
}

// whole returns the values, which must all be integers.
func (c *Column) whole() ([]int64, error) {
	for i, exponent := range c.exponents {
		if exponent < 0 {
			return nil, c.errorAt(i, "not a whole number", "read the graph with float64 weights")
		} else if exponent > 0 && exponent != infinite {
			return nil, c.tooLarge(i)
		}
	}
	return c.digits, nil
}

func (c *Column) tooLarge(i int) error {
	e := c.errorAt(i, "the number does not fit in 64 bits", "use a larger unit, or write inf for an unlimited capacity")
	e.Err = graphkit.ErrOverflow
	return e
}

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
