// Package parallel runs independent tasks on a fixed number of goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// For calls task(worker, i) for each i below n, on up to `threads` goroutines. Calls with the same
// worker, a number below threads, never overlap, so they may share scratch space. After a failure
// or cancellation it starts no more tasks, and returns the error of the lowest i.
func For(ctx context.Context, threads, n int, task func(worker, i int) error) error {
	var (
		next    atomic.Int64
		mu      sync.Mutex
		failure error
		first   = n
	)
	work := func(worker int) {
		for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
			err := ctx.Err()
			if err == nil {
				err = task(worker, i)
			}
			if err != nil {
				next.Store(int64(n))
				mu.Lock()
				if i < first {
					first, failure = i, err
				}
				mu.Unlock()
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(threads, n); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return failure
}
