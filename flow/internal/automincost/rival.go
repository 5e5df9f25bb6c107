package automincost

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// A rival is an engine on a goroutine of its own, which does a few quanta of work a turn.
type rival struct {
	turn   chan struct{} // closed to stop it
	paused chan struct{} // closed when it has returned
	busy   bool          // the end of the last turn has yet to be heard
	done   bool

	answer *normal.MinCostAnswer
	err    error
}

func newRival(ctx context.Context, pace int, solve func(*meter.Meter) (*normal.MinCostAnswer, error)) *rival {
	r := &rival{turn: make(chan struct{}, 1), paused: make(chan struct{}, 1)}
	await := func() error {
		if _, open := <-r.turn; !open {
			return errLost
		}
		return nil
	}
	go func() {
		defer close(r.paused)
		if r.err = await(); r.err == nil {
			quanta := 0
			r.answer, r.err = solve(meter.New(ctx, func() error {
				if quanta++; quanta%pace != 0 {
					return nil
				}
				r.paused <- struct{}{}
				return await()
			}))
		}
	}()
	return r
}

// takeTurn returns false if the rival finished in an earlier turn. Otherwise it lets it do one
// more, alongside the caller or before the caller goes on. Either way the caller hears of the
// outcome only at its next call, so the choice changes nothing but the time.
func (r *rival) takeTurn(alongside bool) bool {
	if r.wait(); r.done {
		return false
	}
	r.turn <- struct{}{}
	if r.busy = true; !alongside {
		r.wait()
	}
	return true
}

func (r *rival) wait() {
	if r.busy {
		_, running := <-r.paused
		r.busy, r.done = false, !running
	}
}

// stop returns when the rival's goroutine has ended.
func (r *rival) stop() {
	r.wait()
	close(r.turn)
	<-r.paused
}
