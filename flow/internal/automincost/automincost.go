// Package automincost chooses the min-cost flow engine for a problem.
//
// Network simplex is usually the faster by several times, but nothing bounds its pivots, and on
// some inputs cost scaling wins by any factor one likes. So simplex runs alone for about as long as
// cost scaling would need for an easy problem of the same size. If it has not finished by then,
// cost scaling starts too, the two do equal work, and the first to finish gives the answer.
//
// Work is counted, never timed, so the answer is the same on every run and for any number of
// threads.
package automincost

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/graphkit/graphkit/flow/internal/costscaling"
	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/simplex"
)

// MinCost solves p, and also returns the names of the engines that ran.
func MinCost(ctx context.Context, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, []string, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return race(ctx, p, s, headStart)
}

const (
	// On an easy problem cost scaling does about this much work for each arc and each bit of their number.
	scalingWork = 32
	// Below this many quanta, starting a second engine costs more than it is likely to save.
	shortestLead = 8
)

// headStart is how many quanta of work simplex may do alone.
func headStart(p *normal.MinCost) int {
	if !costscaling.Fits(p) {
		return math.MaxInt
	}
	m := int64(len(p.Tail))
	work := scalingWork * m * int64(bits.Len64(uint64(m)))
	return max(shortestLead, int(work/meter.Quantum))
}

// errLost stops an engine when the other has finished.
var errLost = errors.New("the other engine finished first")

// race runs simplex, and from the given quantum on cost scaling beside it. The head start is
// worked out at the first pause, which small problems never reach.
func race(ctx context.Context, p *normal.MinCost, s normal.Settings, headStart func(*normal.MinCost) int) (*normal.MinCostAnswer, []string, error) {
	var second *rival
	var quanta, lead int
	answer, err := simplex.Metered(meter.New(ctx, func() error {
		if quanta++; quanta == 1 {
			lead = headStart(p)
		}
		if quanta <= lead {
			return nil
		}
		if second == nil {
			second = newRival(ctx, func(work *meter.Meter) (*normal.MinCostAnswer, error) { return costscaling.Metered(work, p, s) })
		}
		if !second.takeTurn(s.Threads > 1) {
			return errLost
		}
		return nil
	}), p, s)
	if second == nil {
		return answer, []string{"simplex"}, err
	}
	second.stop()
	if errors.Is(err, errLost) {
		answer, err = second.answer, second.err
	}
	return answer, []string{"simplex", "costscaling"}, err
}
