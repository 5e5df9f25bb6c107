// Package normal defines the problems that engines solve. Package flow removes lower bounds,
// self loops, unlimited capacities, vertex limits and oversized numbers first, so an engine
// checks no input.
//
// An engine never changes a problem's slices, which may be the caller's own. It returns
// ctx.Err() within a second of cancellation, and its answer depends on the problem and the seed
// alone, never on the number of threads.
package normal

// MinCost asks for the cheapest flow with 0 ≤ flow ≤ Capacity on each arc and
// outflow − inflow = Supply at each vertex.
//
// Supplies sum to zero, capacities are positive, and no arc is a self loop. Costs have either
// sign. The graph may be disconnected, have parallel arcs, or have no arc at all. The numbers
// are within the engine's [Limits].
type MinCost struct {
	Tail, Head     []int32
	Capacity, Cost []int64
	Supply         []int64 // one for each vertex
}

// MinCostAnswer holds either Flow and Potential, or Blocked.
type MinCostAnswer struct {
	// Flow is optimal, and Potential proves it: Cost + Potential[tail] − Potential[head] is
	// at least 0 on arcs below capacity, and at most 0 on arcs that carry flow.
	Flow, Potential []int64
	// Blocked marks a set of vertices whose supply exceeds the capacity that leaves it.
	Blocked []bool
}

// MaxFlow asks for the greatest flow from Source to Sink, which differ, with
// −Back ≤ flow ≤ Capacity on each arc.
//
// Capacity and Back are at least zero and together sum to at most [MaxVolume]. Unlike in
// [MinCost], self loops and arcs of no capacity may occur.
type MaxFlow struct {
	Vertices       int
	Tail, Head     []int32
	Capacity, Back []int64 // Back is nil when it is zero throughout
	Source, Sink   int32
}

// MaxFlowAnswer is a maximum flow, conserved at every vertex but the source and the sink.
type MaxFlowAnswer struct {
	Flow []int64
	// Side marks exactly the vertices that the source reaches in the residual graph.
	Side []bool
}

// Bounds that hold for every engine.
const (
	// MaxVolume bounds the sum of all capacities and absolute supplies.
	MaxVolume = 1 << 61
	// MaxPathCost bounds (vertices + 1) · the greatest absolute cost.
	MaxPathCost = 1 << 59
)

// Limits bounds the numbers of a [MinCost] problem. Larger ones reach the engine as a series of
// smaller problems, by cost and capacity scaling. Scaling needs Cost ≥ 8·vertices and
// Capacity ≥ 16·(arcs + vertices) to make progress, and raises limits that are lower.
type Limits struct {
	Cost     int64 // the greatest absolute cost of an arc
	Capacity int64 // the greatest capacity of an arc
}

// WordLimits are the limits of an engine that computes in int64.
func WordLimits(vertices, _ int) Limits {
	return Limits{Cost: MaxPathCost / int64(vertices+1), Capacity: MaxVolume}
}
