package flow

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
)

// Unlimited is an infinite capacity. As a lower bound, −Unlimited or less is no bound at all.
const Unlimited = graphkit.Unlimited

// maxSize bounds the vertices and the arcs of a network, leaving room in an int32 for the
// reductions, which add to both.
const maxSize = 1 << 27

// An Arc carries between Lower and Upper units from From to To, at Cost each. Negative flow runs
// from To to From, and its cost is negated too.
type Arc struct {
	From, To     int
	Lower, Upper int64
	Cost         int64
}

// A Network is the input of a flow problem, with up to 2²⁷ vertices and as many arcs. Parallel
// arcs, self loops and negative costs are allowed.
//
// Its methods do not return errors. The first bad call is remembered, and solving then returns
// an error that wraps [graphkit.ErrInvalid]. Many goroutines may solve one Network at once, as
// long as none changes it.
type Network struct {
	tail, head  []int32
	upper, cost []int64
	lower       []int64 // nil while all are zero
	supply      []int64
	limits      []vertexLimit // nil while no vertex has one
	err         error
}

type vertexLimit struct{ capacity, cost int64 }

var noLimit = vertexLimit{capacity: Unlimited}

// NewNetwork returns a network with the given number of vertices and no arcs.
func NewNetwork(vertices int) *Network {
	net := &Network{}
	if vertices < 0 || vertices > maxSize {
		net.fail("a network has from 0 to %d vertices, not %d", maxSize, vertices)
		return net
	}
	net.supply = make([]int64, vertices)
	return net
}

// Grow reserves memory for that many more arcs.
func (net *Network) Grow(arcs int) {
	arcs = max(0, min(arcs, maxSize))
	net.tail, net.head = slices.Grow(net.tail, arcs), slices.Grow(net.head, arcs)
	net.upper, net.cost = slices.Grow(net.upper, arcs), slices.Grow(net.cost, arcs)
}

// AddVertex adds a vertex and returns its number.
func (net *Network) AddVertex() int {
	if len(net.supply) >= maxSize {
		net.fail("a network has at most %d vertices", maxSize)
	}
	net.supply = append(net.supply, 0)
	if net.limits != nil {
		net.limits = append(net.limits, noLimit)
	}
	return len(net.supply) - 1
}

// AddArc adds an arc that carries from 0 to capacity units, and returns its number.
func (net *Network) AddArc(from, to int, capacity, cost int64) int {
	return net.Add(Arc{From: from, To: to, Upper: capacity, Cost: cost})
}

// AddEdge adds an undirected edge with no cost, and returns its number. It is an arc that carries
// from −capacity to capacity units.
func (net *Network) AddEdge(u, v int, capacity int64) int {
	return net.Add(Arc{From: u, To: v, Lower: -max(capacity, 0), Upper: capacity})
}

// Add adds an arc with any bounds, and returns its number.
func (net *Network) Add(a Arc) int {
	e := len(net.tail)
	switch {
	case !net.has(a.From) || !net.has(a.To):
		net.fail("arc %d runs from %d to %d, but there are %d vertices", e, a.From, a.To, len(net.supply))
	case a.Upper < 0 && a.Lower == 0:
		net.fail("arc %d has the negative capacity %d", e, a.Upper)
	case a.Upper < a.Lower:
		net.fail("arc %d has the lower bound %d above its upper bound %d", e, a.Lower, a.Upper)
	case a.Lower == Unlimited || a.Upper <= -Unlimited:
		net.fail("arc %d must carry an unlimited flow; give it a finite bound", e)
	case a.Lower < 0 && a.Cost == math.MinInt64:
		net.fail("arc %d can run backwards, and its cost %d cannot be negated; divide the costs by a common factor", e, a.Cost)
	case e >= maxSize:
		net.fail("a network has at most %d arcs", maxSize)
	}
	net.push(int32(a.From), int32(a.To), max(a.Lower, -Unlimited), a.Upper, a.Cost)
	return e
}

func (net *Network) push(from, to int32, lower, upper, cost int64) {
	if lower != 0 && net.lower == nil {
		net.lower = make([]int64, len(net.tail), cap(net.tail)+1)
	}
	if net.lower != nil {
		net.lower = append(net.lower, lower)
	}
	net.tail, net.head = append(net.tail, from), append(net.head, to)
	net.upper, net.cost = append(net.upper, upper), append(net.cost, cost)
}

// SetSupply sets how much more must flow out of v than into it.
func (net *Network) SetSupply(v int, supply int64) {
	if !net.has(v) {
		net.fail("a supply is set at vertex %d, but there are %d vertices", v, len(net.supply))
		return
	}
	net.supply[v] = supply
}

// SetVertexLimit bounds and prices the flow through v, which includes what starts or ends there.
// The cost may be negative only if no arc at v can carry flow both ways.
func (net *Network) SetVertexLimit(v int, capacity, cost int64) {
	switch {
	case !net.has(v):
		net.fail("a limit is set at vertex %d, but there are %d vertices", v, len(net.supply))
	case capacity < 0:
		net.fail("vertex %d has the negative capacity %d", v, capacity)
	default:
		if net.limits == nil {
			net.limits = slices.Repeat([]vertexLimit{noLimit}, len(net.supply))
		}
		net.limits[v] = vertexLimit{capacity, cost}
	}
}

// NumVertices returns the number of vertices.
func (net *Network) NumVertices() int { return len(net.supply) }

// NumArcs returns the number of arcs.
func (net *Network) NumArcs() int { return len(net.tail) }

// Arc returns arc e, which must be below NumArcs.
func (net *Network) Arc(e int) Arc {
	return Arc{int(net.tail[e]), int(net.head[e]), net.lowerOf(e), net.upper[e], net.cost[e]}
}

// Supply returns the supply of v, which must be below NumVertices.
func (net *Network) Supply(v int) int64 { return net.supply[v] }

// VertexLimit returns the capacity and cost of v, which must be below NumVertices.
func (net *Network) VertexLimit(v int) (capacity, cost int64) {
	if net.limits == nil {
		return Unlimited, 0
	}
	return net.limits[v].capacity, net.limits[v].cost
}

func (net *Network) lowerOf(e int) int64 {
	if net.lower == nil {
		return 0
	}
	return net.lower[e]
}

// rest returns the flow nearest to zero that arc e allows.
func (net *Network) rest(e int) int64 { return max(net.lowerOf(e), min(0, net.upper[e])) }

// endless reports whether arc e, or its reverse if e is complemented, has no bound.
func (net *Network) endless(e int32) bool {
	if e < 0 {
		return net.lowerOf(int(^e)) == -Unlimited
	}
	return net.upper[e] == Unlimited
}

// ends returns where arc e starts and ends, or its reverse if e is complemented.
func (net *Network) ends(e int32) (from, to int32) {
	if e < 0 {
		return net.head[^e], net.tail[^e]
	}
	return net.tail[e], net.head[e]
}

func (net *Network) has(v int) bool { return uint(v) < uint(len(net.supply)) }

func (net *Network) fail(format string, args ...any) {
	if net.err == nil {
		net.err = fmt.Errorf("%w: %s", graphkit.ErrInvalid, fmt.Sprintf(format, args...))
	}
}

// check returns what is wrong with the network, or with a source and a sink if they are given.
func (net *Network) check(terminals ...int) error {
	switch {
	case net == nil:
		return fmt.Errorf("%w: the network is nil", graphkit.ErrInvalid)
	case net.err != nil:
		return net.err
	case len(terminals) == 2 && terminals[0] == terminals[1]:
		return fmt.Errorf("%w: vertex %d is both the source and the sink", graphkit.ErrInvalid, terminals[0])
	}
	for _, v := range terminals {
		if !net.has(v) {
			return fmt.Errorf("%w: %d, in a network of %d vertices", graphkit.ErrUnknownVertex, v, len(net.supply))
		}
	}
	if net.limits == nil || net.lower == nil {
		return nil
	}
	for e, lower := range net.lower {
		if lower < 0 && net.upper[e] > 0 && min(net.limits[net.tail[e]].cost, net.limits[net.head[e]].cost) < 0 {
			return fmt.Errorf("%w: arc %d runs both ways at a vertex of negative cost; give it as two arcs", graphkit.ErrInvalid, e)
		}
	}
	return nil
}
