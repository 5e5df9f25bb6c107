// Package matching pairs up the two sides of a bipartite graph: workers and jobs, people and shifts.
//
//	g := graphkit.NewDirected[string, int64]()
//	g.AddEdge("cook", "Monday", 3) // from the left side to the right
//	g.AddEdge("baker", "Monday", 5)
//	m, err := matching.Best(ctx, g, matching.Goal[string]{})
//
// [Maximum] makes as many pairs as it can. [Best] also minds the weights, by a [Goal]. [Assign]
// lets a vertex take part in several pairs. The sides may differ in size, and weights may be zero
// or negative. Where not everyone can be paired, the answer is the best of the largest matchings,
// unless the goal asks for a [Perfect] one.
//
// # Sides
//
// In a directed graph each edge runs from the left to the right, and a key at both kinds of end
// names two vertices, one on each side. An undirected graph is two-coloured, and in each connected
// piece the From of the first edge is on the left. A vertex with no edge is on neither side. To
// choose the sides yourself, set [Goal.Left].
//
// # Proofs
//
// [Matching.Cover] proves that no matching is larger, [Matching.Potential] that none is better, and
// an [*InfeasibleError] that none is perfect.
package matching

import (
	"context"
	"errors"
	"fmt"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
)

// An Objective says what to do about weights.
type Objective int

const (
	// Least asks for the least total weight. An edge of infinite weight is never used.
	Least Objective = iota
	// Greatest asks for the greatest total weight. An infinite weight is an error.
	Greatest
	// Unweighted counts every edge as 1, and asks only for size.
	Unweighted
)

// A Size says which matchings compete.
type Size int

const (
	// Largest admits the matchings with as many pairs as can be.
	Largest Size = iota
	// Perfect admits those that match all of the smaller side, or else fails with an [*InfeasibleError].
	Perfect
	// AnySize admits all, the empty one too. With [Unweighted] it is the same as Largest.
	AnySize
)

// A Goal says which matching is best. The zero value asks for the lightest of the largest.
type Goal[K comparable] struct {
	Objective Objective
	Size      Size
	// Left, unless nil, lists the left side. All other vertices are then on the right, and every
	// edge must join the two sides, in either direction.
	Left []K
}

// Sides holds one thing for each side.
type Sides[T any] struct{ Left, Right T }

// A Workload says how often vertices and edges may be used.
type Workload[K comparable] struct {
	// Demand gives the number of units that a vertex wants, and gets at most; 1 if it is not listed.
	// Listing a vertex also puts it on that side.
	Demand Sides[map[K]int64]
	// Capacity gives the most units on each edge, by its number. It may be [graphkit.Unlimited].
	// If it is nil, each edge takes 1.
	Capacity []int64
}

// A Pair is an edge of a matching.
type Pair[K comparable, W graphkit.Weight] struct {
	Left, Right K
	Weight      W     // of one unit
	Units       int64 // 1, unless a [Workload] allows more
	Edge        int
}

// A Matching is a best matching with its proof.
type Matching[K comparable, W graphkit.Weight] struct {
	graphkit.Total[W]              // the weight, or under [Unweighted] the size
	Size              int64        // the units of all pairs together
	Pairs             []Pair[K, W] // in the order of their edges
	Unmatched         Sides[[]K]   // the vertices that get less than they want

	// Cover is König's vertex cover: Size vertices that touch every usable edge. With a workload,
	// their demands and the capacities of the edges that they miss add up to Size. It is empty for
	// a weighted matching of [AnySize].
	Cover Sides[[]K]

	// Potential is empty under [Unweighted]. For [Least], no edge with room left weighs less than
	// the sum of its ends' potentials, no pair weighs more, and each vertex in Unmatched has the
	// greatest potential of its side. For [AnySize] that potential is 0, and none is above 0.
	// For [Greatest], reverse every comparison.
	Potential Sides[map[K]W]

	Engines []string // those that ran
}

// Graph returns the pairs as a new directed graph, from left to right. Edge i is Pairs[i], with
// the weight of one unit.
func (m *Matching[K, W]) Graph() *graphkit.Graph[K, W] {
	g := graphkit.NewDirected[K, W]()
	for _, pair := range m.Pairs {
		g.AddEdge(pair.Left, pair.Right, pair.Weight)
	}
	return g
}

// An InfeasibleError proves, by Hall's condition, that the smaller side cannot all be matched.
type InfeasibleError[K comparable] struct {
	// Set holds vertices of the smaller side, and none of the other, that want more than their
	// neighbours can give: without a workload, they outnumber them.
	Set Sides[[]K]
	// Neighbours holds the vertices that usable edges join to Set.
	Neighbours Sides[[]K]
	// Wanted is the demand of Set, and Available the most that it can get.
	Wanted, Available int64
	Engines           []string // those that ran
}

func (e *InfeasibleError[K]) Error() string {
	return fmt.Sprintf("no perfect matching: a set of vertices wants %d and can get only %d", e.Wanted, e.Available)
}

// Unwrap returns [graphkit.ErrInfeasible].
func (e *InfeasibleError[K]) Unwrap() error { return graphkit.ErrInfeasible }

// An OddCycleError proves that an undirected graph has no two sides.
type OddCycleError[K comparable] struct {
	Vertices []K
	Edges    []int // Edges[i] joins Vertices[i] to the next vertex, and the last one to the first
}

func (e *OddCycleError[K]) Error() string {
	const shown = 9
	more := ""
	if len(e.Vertices) > shown {
		more = " and more"
	}
	return fmt.Sprintf("the graph is not bipartite: it has an odd cycle of length %d, through %v%s",
		len(e.Edges), e.Vertices[:min(shown, len(e.Vertices))], more)
}

// Unwrap returns [graphkit.ErrInvalid].
func (e *OddCycleError[K]) Unwrap() error { return graphkit.ErrInvalid }

// Maximum returns a matching with as many pairs as can be, whatever the weights.
//
// On a named engine it solves one maximum flow. [flow.Auto] runs Hopcroft–Karp, in O(√n·m) time.
func Maximum[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Matching[K, W], error) {
	return Best(ctx, g, Goal[K]{Objective: Unweighted}, opts...)
}

// Best returns the matching that best meets the goal.
//
// On a named engine it solves a maximum flow for the size and a min-cost flow for the weight, as in
// Chen et al. (2022). [flow.Auto] runs Hopcroft–Karp and then an auction with ε-scaling, whose
// result it proves by exact potentials. If the auction passes a budget of O(m·log nW) work, where W
// is the range of the weights, or if its prices outgrow 61 bits, it solves the flow instead.
func Best[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], goal Goal[K], opts ...flow.Option) (*Matching[K, W], error) {
	return Assign(ctx, g, goal, Workload[K]{}, opts...)
}

// Assign solves worker assignment, or b-matching: it gives each edge a whole number of units, up
// to its capacity, so that no vertex gets more than its demand. The goal counts units, and the
// smaller side is the one that wants fewer. So where both sides want the same total, [Perfect]
// meets every demand exactly.
//
// It solves the flows of [Best], on [flow.Auto] too unless every demand is 1.
func Assign[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], goal Goal[K], work Workload[K], opts ...flow.Option) (*Matching[K, W], error) {
	p, err := pose(g, goal, work)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	s, err := p.solve(ctx, oracle)
	if err != nil {
		return nil, err
	}
	if p.size == Perfect && s.size < p.wanted {
		return nil, hallError(g, p, s, oracle.Engines())
	}
	return describe(g, p, s, oracle.Engines())
}

func (p *problem) solve(ctx context.Context, oracle *flow.Oracle) (*solution, error) {
	if oracle.Auto() && p.simple() {
		if s, err := p.solveDirectly(ctx, oracle); !errors.Is(err, errGaveUp) {
			return s, err
		}
	}
	return p.solveByFlow(ctx, oracle)
}
