package normal

import (
	"maps"
	"slices"
	"sync"
)

// Settings carries the caller's options to an engine.
type Settings struct {
	Seed       uint64
	Threads    int                 // at least 1
	ChainDepth int                 // negative: chosen by the size of the problem
	Tally      *Tally              // nil unless the caller asked for statistics
	Progress   func(share float64) // may be nil; share runs from 0 to 1
}

// A Tally collects an engine's counters by name. It is safe for concurrent use, and a nil Tally
// discards everything. Its methods lock, so engines report once a solve, not once a step.
type Tally struct {
	mu       sync.Mutex
	counters map[string]float64
	series   map[string][]float64
}

// Add adds x to a counter.
func (t *Tally) Add(name string, x float64) {
	t.update(name, func(old float64) float64 { return old + x })
}

// Max raises a counter, which starts at zero, to x.
func (t *Tally) Max(name string, x float64) {
	t.update(name, func(old float64) float64 { return max(old, x) })
}

func (t *Tally) update(name string, change func(float64) float64) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.counters == nil {
		t.counters = map[string]float64{}
	}
	t.counters[name] = change(t.counters[name])
}

// AddSeries adds xs to a list of counters, entry by entry.
func (t *Tally) AddSeries(name string, xs []float64) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.series == nil {
		t.series = map[string][]float64{}
	}
	sums := t.series[name]
	sums = append(sums, make([]float64, max(0, len(xs)-len(sums)))...)
	for i, x := range xs {
		sums[i] += x
	}
	t.series[name] = sums
}

// Snapshot returns copies of the counters and the lists.
func (t *Tally) Snapshot() (counters map[string]float64, series map[string][]float64) {
	counters, series = map[string]float64{}, map[string][]float64{}
	if t == nil {
		return counters, series
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	maps.Copy(counters, t.counters)
	for name, xs := range t.series {
		series[name] = slices.Clone(xs)
	}
	return counters, series
}
