package graphio

import (
	"fmt"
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
