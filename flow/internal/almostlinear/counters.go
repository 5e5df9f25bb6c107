package almostlinear

import "github.com/graphkit/graphkit/flow/internal/normal"

// counters holds one solve's statistics. Level 0 includes the steps on the static tree.
type counters struct {
	depth    int
	measured bool // whether drops in potential are wanted; nothing else depends on them

	rounds, roundings, steps, hops      int
	spannerSteps, detections            int
	setAside, woken                     int
	batchedDrop, gapAtRounding          float64
	stepsByLevel, dropByLevel, rebuilds []float64
}

func newCounters(depth int, measured bool) *counters {
	n := depth + 1
	lists := make([]float64, 3*n)
	return &counters{depth: depth, measured: measured, stepsByLevel: lists[:n], dropByLevel: lists[n : 2*n], rebuilds: lists[2*n:]}
}

func (c *counters) step(level, steps int) {
	c.steps += steps
	c.stepsByLevel[level] += float64(steps)
}

func (c *counters) report(tally *normal.Tally) {
	tally.Max("chain_depth", float64(c.depth))
	tally.Add("rounds", float64(c.rounds))
	tally.Add("roundings", float64(c.roundings))
	tally.Add("steps", float64(c.steps))
	tally.Add("hops", float64(c.hops))
	tally.Add("spanner_steps", float64(c.spannerSteps))
	tally.Add("detections", float64(c.detections))
	tally.Add("arcs_set_aside", float64(c.setAside))
	tally.Add("arcs_brought_back", float64(c.woken))
	tally.Add("potential_drop_batched", c.batchedDrop)
	tally.Max("gap_at_rounding", c.gapAtRounding)
	tally.AddSeries("steps_by_level", c.stepsByLevel)
	tally.AddSeries("potential_drop_by_level", c.dropByLevel)
	tally.AddSeries("rebuilds_by_level", c.rebuilds)
}
