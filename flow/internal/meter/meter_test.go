package meter

import (
	"context"
	"errors"
	"testing"
)

func TestSweepCoversAllAndPausesOnceAQuantum(t *testing.T) {
	pauses, next := 0, 0
	m := New(t.Context(), func() error { pauses++; return nil })
	const n = Quantum + 5
	err := m.Sweep(n, 40, func(from, to int) {
		if from != next {
			t.Errorf("a range starts at %d, not %d", from, next)
		}
		next = to
	})
	if err != nil || next != n || pauses != 40 {
		t.Errorf("reached %d with %d pauses and error %v", next, pauses, err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := New(ctx, nil).Spend(Quantum); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
