// Package verify checks saved results with code that shares nothing with the solvers.
//
// A checker trusts nothing in a result: any name may be unknown, any index out of range, any list
// of the wrong length and any number missing. Its error says what is wrong.
package verify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// A Proof says how much of a result is proved.
type Proof string

const (
	// Optimal means that all the result claims is proved, even a claim that there is no solution.
	Optimal Proof = "optimal"
	// Feasible means that the solution is valid and has its value, but may not be the best.
	Feasible Proof = "feasible"
)

// A Checker checks a saved result against its graph. If full is set, it recomputes what has no
// short proof.
type Checker func(ctx context.Context, g *input.Graph, saved []byte, full bool) (Proof, error)

// With returns the Checker that decodes a result and gives it to check.
func With[R any](check func(ctx context.Context, g *input.Graph, r *R, full bool) (Proof, error)) Checker {
	return func(ctx context.Context, g *input.Graph, saved []byte, full bool) (Proof, error) {
		r := new(R)
		if err := json.Unmarshal(saved, r); err != nil {
			if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
				return "", fmt.Errorf("the field %s cannot hold this %s", wrong.Field, wrong.Value)
			}
			return "", err
		}
		return check(ctx, g, r, full)
	}
}

// unknownStatus is the error for a status that a problem does not have.
func unknownStatus(h *result.Header) error {
	return fmt.Errorf("%s has no status %q", h.Problem, h.Status)
}

// sameValue checks that a claimed number is actual·10^exp, where nil is infinite.
func sameValue(what string, claimed result.Number, actual *big.Int, exp int) error {
	if want := result.Big(actual, exp); claimed != want {
		return fmt.Errorf("the %s is given as %v, but is %v", what, claimed, want)
	}
	return nil
}

// perVertex returns a map that has a multiple of 10^exp for every vertex, as a slice by vertex.
func perVertex(g *input.Graph, what string, numbers result.Map[result.Number], exp int) ([]int64, error) {
	if len(numbers.Names) != len(g.Names) {
		return nil, fmt.Errorf("%s has %d entries for %d vertices", what, len(numbers.Names), len(g.Names))
	}
	values, inOrder := make([]int64, len(g.Names)), slices.Equal(numbers.Names, g.Names)
	for i, name := range numbers.Names { // a Map that was decoded has no name twice
		v := i
		if !inOrder {
			var err error
			if v, err = g.Vertex(name); err != nil {
				return nil, fmt.Errorf("%s: %w", what, err)
			}
		}
		var ok bool
		if values[v], ok = numbers.Values[i].Scaled(exp); !ok {
			return nil, fmt.Errorf("the %s of %q is %v, which is not a 64-bit multiple of %v", what, name, numbers.Values[i], result.Int(1, exp))
		}
	}
	return values, nil
}

// markSides marks the named vertices of a two-sided graph.
func markSides(g *input.Graph, what string, names result.Sides[[]string]) ([]bool, error) {
	marks := make([]bool, len(g.Names))
	for i, side := range []graphio.Side{graphio.LeftSide, graphio.RightSide} {
		for _, name := range [][]string{names.Left, names.Right}[i] {
			v, err := g.VertexOn(side, name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", what, err)
			}
			if marks[v] {
				return nil, fmt.Errorf("%s: %q is listed twice", what, name)
			}
			marks[v] = true
		}
	}
	return marks, nil
}
