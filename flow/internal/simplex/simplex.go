// Package simplex solves min-cost flow by the primal network simplex method. It has no polynomial
// bound, but on most inputs it is several times faster than cost scaling.
//
// The flow is always feasible, with the help of artificial arcs to and from a root, and all arcs
// outside a spanning tree are empty or full. A pivot finds an arc of negative reduced cost
// (price.go), sends flow round its cycle (pivot.go) and repairs the tree (tree.go).
//
// The number of pivots depends on the start, of which there are four:
//   - where arcs of negative cost form many cycles, all of them full (full.go);
//   - where capacities cannot bind and the graph shrinks like a mesh, the optimal tree of a
//     coarser graph (coarse.go);
//   - where few vertices have a supply, shortest paths between them, with the rest of the graph
//     left out until it is shown to matter (sift.go);
//   - otherwise the artificial arcs alone, and if the graph is dense, only the arcs that prove
//     useful are ever copied (dense.go).
//
// If one of the last two proves slow on a graph with long paths, the solver starts again from a
// spanning forest (spanning.go).
package simplex

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/meter"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// plainBelow is the number of vertices below which neither sifting nor coarsening repays its cost.
const plainBelow = 256

// The meter's charges, in arcs priced.
const (
	copyWork  = 2  // to copy an arc
	stepWork  = 2  // to visit a vertex or a group of the tree
	scanWork  = 40 // to take a vertex from the heap
	pivotWork = 60 // the fixed part of a pivot
)

// MinCost returns an optimal flow with its potentials, or a set that proves there is no flow.
func MinCost(ctx context.Context, p *normal.MinCost, settings normal.Settings) (*normal.MinCostAnswer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return Metered(meter.New(ctx, nil), p, settings)
}

// Metered is [MinCost] under the caller's meter.
func Metered(work *meter.Meter, p *normal.MinCost, settings normal.Settings) (*normal.MinCostAnswer, error) {
	w := newWorkingSet(p, work)
	err := w.solve(settings.Threads)
	settings.Tally.Add("pivots", float64(w.pivots))
	settings.Tally.Add("coarse_levels", float64(w.levels))
	settings.Tally.Add("sifting_rounds", float64(w.rounds))
	settings.Tally.Add("restarts", float64(w.restarts))
	if err != nil {
		return nil, err
	}
	return w.answer(), nil
}

func (w *workingSet) solve(threads int) error {
	if richInNegativeCycles(w.p) {
		return w.solveFromFull()
	}
	if len(w.place) < plainBelow {
		return w.solveAll()
	}
	terminals := terminalsOf(w.p)
	if terminals == nil {
		return w.solveFromCoarse()
	}
	if done, err := w.sift(terminals, threads); done || err != nil {
		return err
	}
	return w.solveOrRestart(firstTry)
}

// solveAll goes on from the present tree to the optimum of the whole problem.
func (w *workingSet) solveAll() error {
	if err := w.takeAll(); err != nil {
		return err
	}
	return w.optimize()
}
