package almostlinear

import "sync"

// A pair runs two tasks that share nothing they change: side by side if it is true, and otherwise in
// turn. The work is divided alike either way, so the answer does not depend on the threads.
type pair bool

// pairedArcs is the size from which a task outweighs waking a thread.
const pairedArcs = 40_000

func (p pair) run(first, second func()) {
	if !p {
		first()
		second()
		return
	}
	var group sync.WaitGroup
	group.Go(second)
	first()
	group.Wait()
}

// halves runs a task on each half of the numbers below n.
func (p pair) halves(n int, task func(half, from, to int)) {
	p.run(func() { task(0, 0, n/2) }, func() { task(1, n/2, n) })
}
