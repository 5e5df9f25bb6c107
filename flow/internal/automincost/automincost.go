// Package automincost chooses the min-cost flow engine for a problem.
//
// Network simplex is usually the faster by several times, but nothing bounds its pivots, and on
// some inputs cost scaling wins by any factor one likes. So simplex runs alone for about as long as
// cost scaling would need for an easy problem of the same size. If it has not finished by then,
// cost scaling starts too, the two do equal work, and the first to finish gives the answer.
//
// On some large inputs both take nearly quadratic time, and the paper's engine wins. It joins the race
// once that has lasted about as long as it would need, and from then on does most of the work.
//
// Work is counted, never timed, so the answer is the same on every run and for any number of
// threads.
package automincost

import (
	"context"
	"errors"
	"math/bits"

	"github.com/graphkit/graphkit/flow/internal/almostlinear"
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
	return race(ctx, p, s, entrants)
}

// An entrant is an engine that joins the race against simplex.
type entrant struct {
	name  string
	fits  func(*normal.MinCost) bool
	solve func(context.Context, *meter.Meter, *normal.MinCost, normal.Settings) (*normal.MinCostAnswer, error)
	// It joins when simplex has done this much work for each arc and each bit of their number, which
	// is about what it needs for an easy problem, and at least so many quanta.
	work, quanta int
	pace         int // the quanta that it does for each one of simplex
}

// entrants is in the order in which they join.
var entrants = []entrant{
	{name: "costscaling", fits: costscaling.Fits, work: 32, quanta: 8, pace: 1,
		solve: func(_ context.Context, work *meter.Meter, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, error) {
			return costscaling.Metered(work, p, s)
		}},
	{name: "almostlinear", fits: almostlinear.Fits, work: 128, quanta: 1024, pace: 4,
		solve: func(ctx context.Context, work *meter.Meter, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, error) {
			s.Progress = nil
			return almostlinear.Metered(ctx, work, p, s)
		}},
}

// headStart is how many quanta of work simplex does before the entrant joins.
func (e *entrant) headStart(p *normal.MinCost) int {
	m := int64(len(p.Tail))
	return max(e.quanta, int(int64(e.work)*m*int64(bits.Len64(uint64(m)))/meter.Quantum))
}

// errLost stops an engine when another has finished.
var errLost = errors.New("another engine finished first")

// race runs simplex, and beside it each entrant whose time has come.
func race(ctx context.Context, p *normal.MinCost, s normal.Settings, waiting []entrant) (*normal.MinCostAnswer, []string, error) {
	var rivals []*rival
	var winner *rival
	engines, quanta := []string{"simplex"}, 0
	answer, err := simplex.Metered(meter.New(ctx, func() error {
		for quanta++; len(waiting) > 0 && quanta > waiting[0].headStart(p); waiting = waiting[1:] {
			if e := waiting[0]; e.fits(p) {
				solve := func(work *meter.Meter) (*normal.MinCostAnswer, error) { return e.solve(ctx, work, p, s) }
				rivals, engines = append(rivals, newRival(ctx, e.pace, solve)), append(engines, e.name)
			}
		}
		for _, r := range rivals {
			if !r.takeTurn(s.Threads > 1) {
				winner = r
				return errLost
			}
		}
		return nil
	}), p, s)
	for _, r := range rivals {
		r.stop()
	}
	if errors.Is(err, errLost) {
		answer, err = winner.answer, winner.err
	}
	return answer, engines, err
}
