package convex

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/floating"
)

// maxSize bounds the vertices and the arcs of a network, leaving room for the reductions.
const maxSize = 1 << 25

// An Arc carries between Lower and Upper units from From to To. Either bound may be infinite.
// Negative flow runs from To to From.
type Arc struct {
	From, To     int
	Lower, Upper float64
	Cost         Cost
}

type arc struct {
	lower, upper float64
	cost         Cost
}

// rest returns the flow nearest to zero that the arc allows.
func (a *arc) rest() float64 { return max(a.lower, min(0, a.upper)) }

// A Network is the input of [Solve], with up to 2²⁵ vertices and as many arcs. Parallel arcs and
// self loops are allowed.
//
// Its methods do not return errors. The first bad call is remembered, and solving then returns an
// error that wraps [graphkit.ErrInvalid]. Many goroutines may solve one Network at once, as long as
// none changes it.
type Network struct {
	tail, head []int32
	arcs       []arc
	supply     []float64
	err        error
}

// NewNetwork returns a network with the given number of vertices and no arcs.
func NewNetwork(vertices int) *Network {
	net := &Network{}
	if vertices < 0 || vertices > maxSize {
		net.fail("a network has from 0 to %d vertices, not %d", maxSize, vertices)
		return net
	}
	net.supply = make([]float64, vertices)
	return net
}

// Grow reserves memory for that many more arcs.
func (net *Network) Grow(arcs int) {
	arcs = max(0, min(arcs, maxSize))
	net.tail, net.head, net.arcs = slices.Grow(net.tail, arcs), slices.Grow(net.head, arcs), slices.Grow(net.arcs, arcs)
}

// AddArc adds an arc that carries any flow from 0 up, and returns its number.
func (net *Network) AddArc(from, to int, cost Cost) int {
	return net.Add(Arc{from, to, 0, math.Inf(1), cost})
}

// AddEdge adds an arc that carries any flow either way, and returns its number.
func (net *Network) AddEdge(u, v int, cost Cost) int {
	return net.Add(Arc{u, v, math.Inf(-1), math.Inf(1), cost})
}

// Add adds an arc with any bounds, and returns its number.
func (net *Network) Add(a Arc) int {
	e := len(net.arcs)
	switch {
	case !net.has(a.From) || !net.has(a.To):
		net.fail("arc %d runs from %d to %d, but there are %d vertices", e, a.From, a.To, len(net.supply))
	case !(a.Lower <= a.Upper) || math.IsInf(a.Lower, 1) || math.IsInf(a.Upper, -1):
		net.fail("no flow on arc %d lies between its bounds %v and %v", e, a.Lower, a.Upper)
	case a.Cost.more != nil && a.Cost.more.err != nil:
		net.fail("on arc %d, %v", e, a.Cost.more.err)
	case a.Cost.entropy > 0 && a.Lower < 0:
		net.fail("arc %d has an entropy cost, so its lower bound must be at least 0, not %v", e, a.Lower)
	case e >= maxSize:
		net.fail("a network has at most %d arcs", maxSize)
	}
	net.tail, net.head = append(net.tail, int32(a.From)), append(net.head, int32(a.To))
	net.arcs = append(net.arcs, arc{a.Lower, a.Upper, a.Cost})
	return e
}

// SetSupply sets how much more must flow out of v than into it.
func (net *Network) SetSupply(v int, supply float64) {
	switch {
	case !net.has(v):
		net.fail("a supply is set at vertex %d, but there are %d vertices", v, len(net.supply))
	case !floating.Finite(supply):
		net.fail("vertex %d has the supply %v", v, supply)
	default:
		net.supply[v] = supply
	}
}

func (net *Network) has(v int) bool { return uint(v) < uint(len(net.supply)) }

func (net *Network) fail(format string, args ...any) {
	if net.err == nil {
		net.err = fmt.Errorf("%w: %s", graphkit.ErrInvalid, fmt.Sprintf(format, args...))
	}
}

// excess sets each vertex's entry to the part of its supply that a flow leaves unsent.
func excess(into, supply []float64, tail, head []int32, flow []float64) []float64 {
	into = append(into[:0], supply...)
	for e, f := range flow {
		if u, v := tail[e], head[e]; u != v {
			into[u] -= f
			into[v] += f
		}
	}
	return into
}
