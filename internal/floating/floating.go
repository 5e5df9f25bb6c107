// Package floating holds what the methods in floating point share.
package floating

import (
	"fmt"
	"math"

	"github.com/graphkit/graphkit"
)

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// CheckTolerance returns an error unless a relative duality gap can be aimed at.
func CheckTolerance(tolerance float64) error {
	if !Finite(tolerance) || tolerance <= 0 {
		return fmt.Errorf("%w: the tolerance is %v, and must be above 0 and finite", graphkit.ErrInvalid, tolerance)
	}
	return nil
}

// A Sum adds floats without losing their low digits (Neumaier's method). The zero value is 0.
type Sum struct{ high, low float64 }

// Add adds x.
func (s *Sum) Add(x float64) {
	next := s.high + x
	if math.Abs(s.high) >= math.Abs(x) {
		s.low += s.high - next + x
	} else {
		s.low += x - next + s.high
	}
	s.high = next
}

// Total returns the sum.
func (s *Sum) Total() float64 {
	if !Finite(s.high) {
		return s.high
	}
	return s.high + s.low
}
