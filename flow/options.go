package flow

import (
	"sync/atomic"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// An Option adjusts a call. The packages under apps/ take the same options.
type Option func(*config)

type config struct {
	engine     Engine
	seed       uint64
	threads    int
	chainDepth int
	tolerance  float64
	stats      *Stats
	progress   func(share float64)
}

// WithEngine gives every flow problem to one engine. The default is [Auto].
func WithEngine(engine Engine) Option { return func(c *config) { c.engine = engine } }

// WithSeed seeds the randomised methods. The same input and seed give the same output, whatever
// the number of threads. The default is 1.
func WithSeed(seed uint64) Option { return func(c *config) { c.seed = seed } }

// WithThreads bounds the goroutines that work at once. Zero or less, the default, is GOMAXPROCS.
func WithThreads(threads int) Option { return func(c *config) { c.threads = threads } }

// WithChainDepth sets the depth of [AlmostLinear]'s tree chain, where 0 is a single static tree.
// A negative depth, the default, is chosen by the size of the problem.
func WithChainDepth(depth int) Option { return func(c *config) { c.chainDepth = depth } }

// WithTolerance sets the relative duality gap at which methods in floating point stop.
// The default is 1e-9. Exact methods ignore it.
func WithTolerance(tolerance float64) Option { return func(c *config) { c.tolerance = tolerance } }

// WithStats adds the call's counters to stats.
func WithStats(stats *Stats) Option { return func(c *config) { c.stats = stats } }

// WithProgress has long work report the share of it that is done, an estimate from 0 to 1.
// Reports never overlap, but may come from any goroutine.
func WithProgress(report func(share float64)) Option { return func(c *config) { c.progress = report } }

// Stats counts the work of the calls that it is passed to. The zero value is ready, and it is safe
// for concurrent use.
type Stats struct {
	calls, arcs atomic.Int64
	tally       normal.Tally
}

// OracleCalls returns the number of flow problems that were solved.
func (s *Stats) OracleCalls() int64 { return s.calls.Load() }

// OracleArcs returns the number of arcs in those problems together.
func (s *Stats) OracleArcs() int64 { return s.arcs.Load() }

// Counters returns the engines' own counters by name. Which there are may change between releases.
func (s *Stats) Counters() map[string]float64 {
	counters, _ := s.tally.Snapshot()
	return counters
}

// Series returns the counters that are lists, such as the steps on each level of the tree chain.
func (s *Stats) Series() map[string][]float64 {
	_, series := s.tally.Snapshot()
	return series
}
