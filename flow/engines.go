package flow

import (
	"github.com/graphkit/graphkit/flow/internal/almostlinear"
	"github.com/graphkit/graphkit/flow/internal/automaxflow"
	"github.com/graphkit/graphkit/flow/internal/automincost"
	"github.com/graphkit/graphkit/flow/internal/costscaling"
	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/pushrelabel"
	"github.com/graphkit/graphkit/flow/internal/simplex"
)

// builtinSolver is the table of engines.
func builtinSolver(b Builtin) solver {
	switch b {
	case Auto:
		return solver{automincost.MinCost, normal.WordLimits, automaxflow.MaxFlow}
	case AlmostLinear:
		return solver{minCost: named(b, almostlinear.MinCost), limits: almostlinear.Limits}
	case Simplex:
		return solver{minCost: named(b, simplex.MinCost), limits: normal.WordLimits}
	case CostScaling:
		return solver{minCost: named(b, costscaling.MinCost), limits: costscaling.Limits}
	case PushRelabel:
		return solver{maxFlow: named(b, pushrelabel.MaxFlow)}
	}
	return solver{}
}
