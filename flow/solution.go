package flow

import (
	"fmt"
	"math/big"

	"github.com/graphkit/graphkit"
)

// A Solution is a cheapest flow with its proof.
type Solution struct {
	Flow []int64  // by arc
	Cost *big.Int // of arcs and vertices
	// Potential proves the flow cheapest. An arc's reduced cost is
	// Cost + Potential[From] − Potential[To]. Where it is positive the arc is at its lower bound,
	// and where it is negative at its upper bound.
	Potential []int64
	// ExitPotential is nil unless the network has vertex limits. Flow then enters a vertex at
	// Potential and leaves it at ExitPotential, and the vertex counts as an arc between the two.
	ExitPotential []int64
	Engines       []string // those that ran
}

// A MaxFlowSolution is a maximum flow with a minimum cut, which proves it.
type MaxFlowSolution struct {
	Source, Sink int
	Flow         []int64  // by arc
	Value        *big.Int // what goes from Source to Sink, on top of any supplies
	// Side marks the source's side of the minimum cut nearest to the source. It is the same on
	// every engine.
	Side []bool
	// CutVertices lists the vertices whose limits are part of the cut. They lie on neither side,
	// and may include the source and the sink.
	CutVertices []int
	Engines     []string // those that ran
}

// A CheapestSolution is the cheapest of the maximum flows. Its own fields are as in [Solution].
type CheapestSolution struct {
	MaxFlowSolution
	Cost                     *big.Int
	Potential, ExitPotential []int64
}

// An InfeasibleError proves that no flow meets the supplies and the bounds.
type InfeasibleError struct {
	// Side marks a set with more supply than can leave it. If the supplies do not sum to zero,
	// it marks every vertex.
	Side []bool
	// CutVertices lists the vertices outside Side whose limits hold the supply back.
	CutVertices []int
	// Terminals holds the source and the sink of a maximum flow, and is otherwise nil. The cut
	// does not separate them.
	Terminals []int
	Engines   []string // those that ran

	imbalance *big.Int
}

func (e *InfeasibleError) Error() string {
	if e.imbalance != nil {
		return fmt.Sprintf("no feasible flow: the supplies sum to %v, not to 0", e.imbalance)
	}
	size := 0
	for _, in := range e.Side {
		if in {
			size++
		}
	}
	return fmt.Sprintf("no feasible flow: more must leave a set of %d vertices than can", size+len(e.CutVertices))
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError) Unwrap() error { return graphkit.ErrInfeasible }

// An UnboundedError proves that there is no optimum. It holds a walk with no limit on its flow:
// a cycle of negative cost, or a path from the source to the sink.
type UnboundedError struct {
	Arcs     []int   // in the walk's order
	Vertices []int   // Arcs[i] leads from Vertices[i] to Vertices[i+1]; a cycle ends where it starts
	Flow     []int64 // a feasible flow, by arc
	// Terminals holds the source and the sink of a maximum flow, and is otherwise nil.
	Terminals []int
	Engines   []string // those that ran
}

func (e *UnboundedError) Error() string {
	if n := len(e.Vertices); n > 0 && e.Vertices[0] != e.Vertices[n-1] {
		return fmt.Sprintf("unbounded flow: a path of %d unlimited arcs joins the source to the sink", len(e.Arcs))
	}
	return fmt.Sprintf("unbounded cost: a cycle of %d unlimited arcs has negative cost", len(e.Arcs))
}

// Unwrap returns [graphkit.ErrUnbounded].
func (e *UnboundedError) Unwrap() error { return graphkit.ErrUnbounded }
