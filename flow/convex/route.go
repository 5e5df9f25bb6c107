package convex

// The ways to find a first feasible flow.

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/floating"
	"github.com/graphkit/graphkit/internal/shipping"
)

// routeInProportion shares each source's supply among the sinks in proportion to their demands. It
// reports false, and does nothing, unless each such pair has exactly one arc, from 0 up without limit.
func (s *start) routeInProportion() bool {
	rank := make([]int, len(s.supply)) // among the sources, or among the sinks
	var sources, sinks int
	for v, x := range s.supply {
		if x > 0 {
			rank[v], sources = sources, sources+1
		} else if x < 0 {
			rank[v], sinks = sinks, sinks+1
		}
	}
	if sources*sinks > len(s.arcs) {
		return false
	}
	joined, pairs := make([]bool, sources*sinks), 0
	for e := range s.arcs {
		u, v := s.tail[e], s.head[e]
		if s.arcs[e].lower != 0 || floating.Finite(s.arcs[e].upper) {
			return false
		}
		if s.supply[u] > 0 && s.supply[v] < 0 {
			pair := rank[u]*sinks + rank[v]
			if joined[pair] {
				return false
			}
			joined[pair] = true
			pairs++
		}
	}
	if pairs < len(joined) {
		return false
	}
	for e := range s.arcs {
		s.flow[e] = max(0, s.supply[s.tail[e]]) * (max(0, -s.supply[s.head[e]]) / s.scale)
	}
	return true
}

func (s *start) routeOnTree(unsent []float64, oracle *flow.Oracle, rng *rand.Rand) error {
	length := make([]float64, len(s.arcs))
	for e := range length {
		_, slope, _ := s.arcs[e].cost.at(s.scale)
		if length[e] = math.Abs(slope); !floating.Finite(slope) {
			length[e] = math.MaxFloat32
		}
	}
	var tree lowstretch.Tree
	tree.Build(lowstretch.Graph{Vertices: len(unsent), Tail: s.tail, Head: s.head}, length, rng)
	route(&tree, unsent, func(e int32, amount float64) { s.flow[e] += amount })
	side, stuck := make([]bool, len(unsent)), 0.0
	for root := 1; root <= len(unsent); root += int(tree.Size[root]) {
		if x := unsent[tree.Vertex[root]]; x > s.dust {
			stuck += x
			for _, v := range tree.Vertex[root:][:tree.Size[root]] {
				side[v] = true
			}
		}
	}
	if stuck > shortfallAllowed*s.scale {
		return infeasible(side, stuck, oracle)
	}
	return nil
}

// route sends each vertex's excess to the root of its tree, and calls add with what each tree edge
// then carries. The roots' entries end with the total of their trees.
func route(tree *lowstretch.Tree, excess []float64, add func(edge int32, amount float64)) {
	for x := len(excess); x > 0; x-- {
		e, amount := tree.Edge[x], excess[tree.Vertex[x]]
		if e == lowstretch.None || amount == 0 {
			continue
		}
		excess[tree.Vertex[tree.Parent[x]]] += amount
		if e < 0 {
			e, amount = ^e, -amount
		}
		add(e, amount)
	}
}

func (s *start) routeOnOracle(ctx context.Context, unsent []float64, oracle *flow.Oracle) error {
	_, exponent := math.Frexp(s.scale)
	unit := max(math.Ldexp(1, exponent-56), math.SmallestNonzeroFloat64)
	whole := func(x float64) int64 { return int64(math.Round(max(-4*s.scale, min(4*s.scale, x)) / unit)) }
	// Whole supplies and bounds make small numbers, which some engines solve faster.
	var bits, total int64
	for _, x := range unsent {
		bits |= whole(x)
		total += max(0, whole(x))
	}
	if total == 0 {
		return nil
	}
	room := func(x float64) int64 { return max(-2*total, min(2*total, whole(x))) }
	for e := range s.arcs {
		bits |= room(s.arcs[e].lower-s.flow[e]) | room(s.arcs[e].upper-s.flow[e])
	}
	common := bits & -bits

	n := len(unsent)
	net := flow.NewNetwork(n)
	net.Grow(len(s.arcs) + n)
	entered, left := make([]bool, n), make([]bool, n)
	for e := range s.arcs {
		u, v, back := s.tail[e], s.head[e], s.arcs[e].lower < s.flow[e]
		left[u], entered[v] = true, true
		left[v], entered[u] = left[v] || back, entered[u] || back
	}
	for e := range s.arcs {
		u, v, upper := s.tail[e], s.head[e], room(s.arcs[e].upper-s.flow[e])/common
		// Tight capacities help an interior point method. These are a unit more than can be used.
		if !entered[u] {
			upper = min(upper, max(0, whole(unsent[u]))/common+1)
		}
		if !left[v] {
			upper = min(upper, max(0, -whole(unsent[v]))/common+1)
		}
		net.Add(flow.Arc{From: int(u), To: int(v), Lower: room(s.arcs[e].lower-s.flow[e]) / common, Upper: upper})
	}
	supply := make([]int64, n)
	for v, x := range unsent {
		supply[v] = whole(x) / common
	}
	sent, stuck, side, err := shipping.Most(ctx, oracle, net, supply)
	if err != nil {
		return err
	}
	if excess := float64(stuck*common) * unit; excess > shortfallAllowed*s.scale+float64(n)*unit {
		return infeasible(side, excess, oracle)
	}
	for e := range s.arcs {
		s.flow[e] = max(s.arcs[e].lower, min(s.arcs[e].upper, s.flow[e]+float64(sent[e]*common)*unit))
	}
	return nil
}

// centre makes the potential of each root of the tree zero, since a drift would cost digits.
func centre(tree *lowstretch.Tree, potential []float64) {
	for root := 1; root <= len(potential); root += int(tree.Size[root]) {
		level := potential[tree.Vertex[root]]
		for _, v := range tree.Vertex[root:][:tree.Size[root]] {
			potential[v] -= level
		}
	}
}
