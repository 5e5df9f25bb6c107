package flow

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow/internal/normal"
)

// An Engine solves min-cost flow problems in a plain form. Package flow reduces everything else to
// that form, maximum flow included, and checks each answer of an engine that is not a [Builtin].
//
// Later releases add no method to Engine, and nothing to [Problem] that an engine must heed.
type Engine interface {
	// Name is what results list under Engines.
	Name() string
	// Solve may be called from several goroutines at once. It must not change p.
	Solve(ctx context.Context, p *Problem) (*Answer, error)
}

// A Problem asks for the cheapest flow with 0 ≤ flow ≤ Capacity on each arc and
// outflow − inflow = Supply at each vertex.
//
// Supplies sum to zero, capacities are positive, and no arc is a self loop. Capacities and
// absolute supplies sum to at most 2⁶¹, and (vertices + 1)·|Cost| is at most 2⁵⁹, so an engine can
// compute in int64.
type Problem struct {
	Tail, Head     []int32
	Capacity, Cost []int64
	Supply         []int64 // one for each vertex
}

// An Answer holds either Flow and Potential, as in [Solution], or Blocked.
type Answer struct {
	Flow, Potential []int64
	// Blocked marks a set of vertices whose supply exceeds the capacity that leaves it.
	Blocked []bool
}

// A Builtin is one of this package's engines.
type Builtin string

// The built-in engines.
const (
	// Auto takes the fastest exact way for the input, which in an app may be a direct algorithm.
	Auto Builtin = "auto"
	// AlmostLinear is the interior point method of Chen et al. (2022).
	AlmostLinear Builtin = "almostlinear"
	// Simplex is the network simplex method.
	Simplex Builtin = "simplex"
	// CostScaling is Goldberg and Tarjan's cost scaling.
	CostScaling Builtin = "costscaling"
	// PushRelabel solves maximum flow only.
	PushRelabel Builtin = "pushrelabel"
)

// ErrUnsupported means that the chosen engine cannot do the job. The error that wraps it names
// those that can.
var ErrUnsupported = errors.New("wrong engine")

// Builtins lists the built-in engines. Later releases may have more.
func Builtins() []Builtin { return []Builtin{Auto, AlmostLinear, Simplex, CostScaling, PushRelabel} }

// ParseEngine returns the built-in engine of that name.
func ParseEngine(name string) (Builtin, error) {
	if !slices.Contains(Builtins(), Builtin(name)) {
		return "", fmt.Errorf("%w: unknown engine %q; choose from %s", graphkit.ErrInvalid, name, listEngines(Builtins()))
	}
	return Builtin(name), nil
}

func listEngines(engines []Builtin) string {
	names := make([]string, len(engines))
	for i, engine := range engines {
		names[i] = engine.Name()
	}
	return strings.Join(names, ", ")
}

// Name returns the name that [ParseEngine] takes.
func (b Builtin) Name() string { return string(b) }

// Solve solves p with default options, so that another engine can wrap this one.
func (b Builtin) Solve(ctx context.Context, p *Problem) (*Answer, error) {
	if p == nil || len(p.Head) != len(p.Tail) || len(p.Capacity) != len(p.Tail) || len(p.Cost) != len(p.Tail) {
		return nil, fmt.Errorf("%w: a problem has a tail, a head, a capacity and a cost for each arc", graphkit.ErrInvalid)
	}
	net := NewNetwork(len(p.Supply))
	copy(net.supply, p.Supply)
	for e := range p.Tail {
		net.AddArc(int(p.Tail[e]), int(p.Head[e]), p.Capacity[e], p.Cost[e])
	}
	solution, err := MinCost(ctx, net, WithEngine(b))
	if infeasible, ok := errors.AsType[*InfeasibleError](err); ok {
		return &Answer{Blocked: infeasible.Side}, nil
	}
	if err != nil {
		return nil, err
	}
	return &Answer{Flow: solution.Flow, Potential: solution.Potential}, nil
}

// A solver is what an engine can do. Each function returns the names of the engines that ran.
type solver struct {
	minCost func(context.Context, *normal.MinCost, normal.Settings) (*normal.MinCostAnswer, []string, error)
	limits  func(vertices, arcs int) normal.Limits
	// maxFlow is nil where maximum flow is solved as min-cost flow.
	maxFlow func(context.Context, *normal.MaxFlow, normal.Settings) (*normal.MaxFlowAnswer, []string, error)
}

// solverOf returns the solver behind an engine.
func solverOf(engine Engine) (solver, error) {
	if engine == nil {
		return solver{}, fmt.Errorf("%w: the oracle was not made by NewOracle", graphkit.ErrInvalid)
	}
	b, ok := engine.(Builtin)
	if !ok {
		return solver{minCost: checked(engine), limits: normal.WordLimits}, nil
	}
	_, err := ParseEngine(b.Name())
	return builtinSolver(b), err
}

// checked runs a user's engine and verifies its answers.
func checked(engine Engine) func(context.Context, *normal.MinCost, normal.Settings) (*normal.MinCostAnswer, []string, error) {
	return func(ctx context.Context, p *normal.MinCost, _ normal.Settings) (*normal.MinCostAnswer, []string, error) {
		answer, err := engine.Solve(ctx, (*Problem)(p))
		if err != nil {
			return nil, nil, fmt.Errorf("engine %s: %w", engine.Name(), err)
		}
		net := &Network{tail: p.Tail, head: p.Head, upper: p.Capacity, cost: p.Cost, supply: p.Supply}
		switch {
		case answer == nil:
			err = errors.New("it is nil")
		case answer.Blocked != nil:
			err = Verify(net, &InfeasibleError{Side: answer.Blocked})
		default:
			_, err = verifyCheapest(net, answer.Flow, answer.Potential, nil, nil)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("engine %s gave a wrong answer: %w", engine.Name(), err)
		}
		return (*normal.MinCostAnswer)(answer), []string{engine.Name()}, nil
	}
}

// named adds an engine's name to its answers.
func named[P, A any](b Builtin, solve func(context.Context, P, normal.Settings) (A, error)) func(context.Context, P, normal.Settings) (A, []string, error) {
	return func(ctx context.Context, p P, s normal.Settings) (A, []string, error) {
		answer, err := solve(ctx, p, s)
		return answer, []string{b.Name()}, err
	}
}
