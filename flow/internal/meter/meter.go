// Package meter counts an engine's work, so that it can be cancelled, and made to take turns with
// another, at points that do not depend on the clock.
package meter

import "context"

// Quantum is the work between two pauses. A unit is about the cost of looking at one arc.
const Quantum = 1 << 20

// A Meter belongs to one goroutine.
type Meter struct {
	ctx   context.Context
	pause func() error
	spent int
}

// New returns a meter that, once a quantum, checks ctx and then calls pause unless it is nil.
func New(ctx context.Context, pause func() error) *Meter {
	return &Meter{ctx: ctx, pause: pause}
}

// Spend records work. An error tells the engine to stop and return it.
func (m *Meter) Spend(work int) error {
	if m.spent += work; m.spent < Quantum {
		return nil
	}
	return m.settle()
}

func (m *Meter) settle() error {
	for ; m.spent >= Quantum; m.spent -= Quantum {
		if err := m.ctx.Err(); err != nil {
			return err
		}
		if m.pause != nil {
			if err := m.pause(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Sweep calls visit on consecutive ranges that cover 0 to n, and spends weight on each item.
func (m *Meter) Sweep(n, weight int, visit func(from, to int)) error {
	const span = 1 << 16
	for from := 0; from < n; from += span {
		to := min(from+span, n)
		visit(from, to)
		if err := m.Spend(weight * (to - from)); err != nil {
			return err
		}
	}
	return nil
}
