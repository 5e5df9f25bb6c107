package graphkit

import (
	"errors"
	"math/big"
)

// Errors that every package wraps, for use with [errors.Is].
var (
	// ErrUnknownVertex means that a key names no vertex of the graph.
	ErrUnknownVertex = errors.New("unknown vertex")
	// ErrInvalid means that the input breaks a stated precondition.
	ErrInvalid = errors.New("invalid input")
	// ErrOverflow means that a single number of the answer does not fit in an int64.
	ErrOverflow = errors.New("number too large")
	// ErrInfeasible means that nothing meets the constraints. The error that wraps it is the
	// package's InfeasibleError, which holds the proof.
	ErrInfeasible = errors.New("infeasible")
	// ErrUnbounded means that there is no best answer, since each can be bettered. The error that
	// wraps it holds the proof: a cycle of negative cost, or a path of unlimited capacity.
	ErrUnbounded = errors.New("unbounded")
)

// A Total is a sum of weights, such as the value of a cut. Results embed it.
type Total[W Weight] struct {
	// Value is the total in the graph's own type. An int64 total beyond 64 bits stops at the
	// nearest int64, and an infinite one is [Unlimited] or +Inf; Exact tells these cases apart.
	Value W
	// Exact is the total in full, or nil if it is infinite.
	Exact *big.Rat
	// Rounding bounds how far the total can lie from the true optimum because float64 weights
	// were rounded. It is zero if none was.
	Rounding float64
}

// A Cut divides a graph's vertices in two.
type Cut[K comparable, W Weight] struct {
	Total[W]       // the weight of Edges
	Side     []K   // one part, in the graph's order
	Edges    []int // every edge that leaves Side, those of weight zero too
	// Engines names what computed the cut.
	Engines []string
}
