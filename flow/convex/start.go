package convex

// A barrier method starts strictly inside the bounds. Such a start is found in three steps.
//
//  1. An exact flow on the oracle gives a feasible flow, or a cut that shows there is none.
//     Where no arc has a bound, a spanning tree does the same; where every source has an
//     unlimited arc to every sink, a product of their shares does.
//  2. An arc can move only if its ends lie in one strong component of the residual graph. Every
//     other arc is pinned, and the solvers never see it.
//  3. A little flow goes round one cycle through each arc that is still at a bound.

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/floating"
	"github.com/graphkit/graphkit/internal/strong"
)

// As shares of the total supply:
const (
	shortfallAllowed = 1e-12 // supply that may stay unsent, as rounding
	negligibleRoom   = 1e-14 // room on an arc that counts as none
)

// A start is a feasible flow, and what it shows about the network.
type start struct {
	*Network
	flow  []float64
	scale float64 // a typical large flow
	dust  float64 // room that counts as none

	// The residual graph has an entry for each way that an arc can move.
	from, to, signed []int32
	component        []int32 // by vertex; a residual entry never leads to a higher number
	components       int
	free             []int32   // the arcs that are not pinned
	freeSupply       []float64 // what they must carry
}

func findStart(ctx context.Context, net *Network, oracle *flow.Oracle, rng *rand.Rand) (*start, error) {
	s := &start{Network: net, flow: make([]float64, len(net.arcs))}
	bounded := false
	for e := range net.arcs {
		a := &net.arcs[e]
		s.flow[e], bounded = a.rest(), bounded || floating.Finite(a.lower) || floating.Finite(a.upper)
	}
	unsent := excess(nil, net.supply, net.tail, net.head, s.flow)
	var imbalance floating.Sum
	for v, x := range unsent {
		imbalance.Add(net.supply[v])
		s.scale += max(math.Abs(x), math.Abs(net.supply[v])) / 2
	}
	s.dust = negligibleRoom * s.scale
	var err error
	switch {
	case !floating.Finite(s.scale):
		err = fmt.Errorf("%w: the supplies sum to more than a float64 holds", graphkit.ErrOverflow)
	case math.Abs(imbalance.Total()) > shortfallAllowed*s.scale:
		err = infeasible(slices.Repeat([]bool{true}, len(unsent)), imbalance.Total(), oracle)
	case s.scale == 0:
		s.scale = net.naturalScale()
	case s.routeInProportion():
	case bounded:
		err = s.routeOnOracle(ctx, unsent, oracle)
	default:
		err = s.routeOnTree(unsent, oracle, rng)
	}
	if err != nil {
		return nil, err
	}
	s.pin()
	return s, ctx.Err()
}

func infeasible(side []bool, excess float64, oracle *flow.Oracle) error {
	proof := &InfeasibleError[int]{Excess: excess, Engines: oracle.Engines()}
	for v, in := range side {
		if in {
			proof.Side = append(proof.Side, v)
		}
	}
	return proof
}

// naturalScale is the median size of the flows that the arcs would carry on their own.
func (net *Network) naturalScale() float64 {
	var sizes []float64
	for e := range net.arcs {
		a := &net.arcs[e]
		size := math.Abs(a.response(0, 0, a.rest()))
		if size == 0 {
			size = a.upper - a.lower
		}
		if size > 1e-100 && size < 1e100 {
			sizes = append(sizes, size)
		}
	}
	if len(sizes) == 0 {
		return 1
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// room returns how far an arc's flow can rise, or fall if the arc is complemented.
func (s *start) room(signed int32) float64 {
	if signed < 0 {
		return s.flow[^signed] - s.arcs[^signed].lower
	}
	return s.arcs[signed].upper - s.flow[signed]
}

// open reports whether a signed arc has room that is more than rounding.
func (s *start) open(signed int32) bool {
	e, dust := lowstretch.Unsigned(signed), s.dust
	for _, v := range [...]int32{s.tail[e], s.head[e]} {
		if supply := math.Abs(s.supply[v]); supply > 0 { // a tiny supply is no rounding error
			dust = min(dust, negligibleRoom*supply)
		}
	}
	return s.room(signed) > dust+64*epsilon*math.Abs(s.flow[e])
}

// pin finds the arcs that can move.
func (s *start) pin() {
	for e := range int32(len(s.arcs)) {
		if s.open(e) {
			s.from, s.to, s.signed = append(s.from, s.tail[e]), append(s.to, s.head[e]), append(s.signed, e)
		}
		if s.open(^e) {
			s.from, s.to, s.signed = append(s.from, s.head[e]), append(s.to, s.tail[e]), append(s.signed, ^e)
		}
	}
	s.component, s.components = strong.Components(flat.Outgoing(len(s.supply), s.from, s.to))
	s.freeSupply = slices.Clone(s.supply)
	for e := range int32(len(s.arcs)) {
		u, v := s.tail[e], s.head[e]
		if s.component[u] == s.component[v] && (s.open(e) || s.open(^e)) {
			s.free = append(s.free, e)
		} else if u != v {
			s.freeSupply[u] -= s.flow[e]
			s.freeSupply[v] += s.flow[e]
		}
	}
	// What rounding leaves over in a component is shared out in proportion to the supplies.
	left, size := make([]floating.Sum, s.components), make([]float64, s.components)
	for v, x := range s.freeSupply {
		left[s.component[v]].Add(x)
		size[s.component[v]] += math.Abs(x)
	}
	for v, x := range s.freeSupply {
		if c := s.component[v]; x != 0 {
			s.freeSupply[v] -= left[c].Total() * (math.Abs(x) / size[c])
		}
	}
}

// interior returns a feasible flow in which no free arc is at a bound. The cycle through an arc
// goes from its far end to the root of its component and back, on two breadth-first trees.
func (s *start) interior() []float64 {
	var cramped []int32 // residual entries whose reverse is closed
	for i, e := range s.signed {
		if !s.open(^e) && s.component[s.from[i]] == s.component[s.to[i]] {
			cramped = append(cramped, int32(i))
		}
	}
	inside := slices.Clone(s.flow)
	if len(cramped) == 0 {
		return inside
	}
	amount := make([]float64, len(cramped))
	for k, i := range cramped {
		amount[k] = min(s.scale/math.Sqrt(float64(len(s.free))), s.room(s.signed[i])/4)
	}
	trees := []residualTree{s.growTree(s.from, s.to), s.growTree(s.to, s.from)}
	for _, t := range trees {
		load := t.gather(cramped, amount)
		share := slices.Repeat([]float64{1}, len(load))
		for _, v := range t.order {
			share[v] = min(share[t.near[t.entry[v]]], s.room(s.signed[t.entry[v]])/(4*load[v]))
		}
		for k, i := range cramped {
			amount[k] *= share[t.near[i]]
		}
	}
	push := func(entry int32, amount float64) {
		if e := s.signed[entry]; e < 0 {
			inside[^e] -= amount
		} else {
			inside[e] += amount
		}
	}
	for k, i := range cramped {
		push(i, amount[k])
	}
	for _, t := range trees {
		load := t.gather(cramped, amount)
		for _, v := range t.order {
			push(t.entry[v], load[v])
		}
	}
	return inside
}

// A residualTree spans each strong component with residual entries that all lead away from its
// root, or all towards it.
type residualTree struct {
	near  []int32 // by entry: the end that faces the root
	entry []int32 // by vertex: what ties it to its parent
	order []int32 // parents first, without the roots
}

func (s *start) growTree(near, far []int32) residualTree {
	n := len(s.supply)
	t := residualTree{near: near, entry: make([]int32, n)}
	reached, rooted := make([]bool, n), make([]bool, s.components)
	for v, c := range s.component {
		reached[v], rooted[c] = !rooted[c], true
	}
	flat.Outgoing(n, near, far).Reach(reached, func(i, v int32) bool {
		if s.component[near[i]] != s.component[v] {
			return false
		}
		t.entry[v], t.order = i, append(t.order, v)
		return true
	})
	return t
}

// gather returns the load above each vertex when each entry's amount travels between it and the root.
func (t residualTree) gather(entries []int32, amount []float64) []float64 {
	load := make([]float64, len(t.entry))
	for k, i := range entries {
		load[t.near[i]] += amount[k]
	}
	for _, v := range slices.Backward(t.order) {
		load[t.near[t.entry[v]]] += load[v]
	}
	return load
}
