package flow_test

import (
	"math/big"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow"
)

var minCostEngines = []flow.Builtin{flow.Auto, flow.AlmostLinear, flow.Simplex, flow.CostScaling}

// A shape describes a family of random networks.
type shape struct {
	name           string
	vertices, arcs int
	capacity, cost int64 // the greatest magnitudes
	equalCosts     bool
	tight          bool // bounds that touch the planted flow, which leave no interior
	unlimited      bool
	lower          bool
	limits         bool
}

func between(rng *rand.Rand, low, high int64) int64 {
	return low + int64(rng.Uint64N(uint64(high-low)+1))
}

// draw plants a flow, so that most networks are feasible, and then sometimes spoils it.
func (s shape) draw(rng *rand.Rand) *flow.Network {
	n := 2 + rng.IntN(s.vertices-1)
	net, supply, load := flow.NewNetwork(n), make([]int64, n), make([]int64, n)
	plant := rng.IntN(5) > 0
	for range rng.IntN(s.arcs + 1) {
		a := flow.Arc{From: rng.IntN(n), To: rng.IntN(n), Upper: between(rng, 0, s.capacity), Cost: between(rng, -s.cost/2, s.cost)}
		if s.equalCosts {
			a.Cost = s.cost
		}
		if s.lower && rng.IntN(2) == 0 {
			other := between(rng, -s.capacity, s.capacity)
			a.Lower, a.Upper = min(other, a.Upper), max(other, a.Upper)
			if rng.IntN(4) == 0 {
				a.Lower, a.Upper = -a.Upper, -a.Lower
			}
		}
		x := between(rng, a.Lower, a.Upper)
		if s.tight {
			x = []int64{a.Lower, a.Upper, a.Upper}[rng.IntN(3)]
		}
		if size := max(x, -x); plant && max(load[a.From], load[a.To]) <= (1<<62)-size {
			supply[a.From] += x
			supply[a.To] -= x
			load[a.From] += size
			load[a.To] += size
		}
		if s.unlimited && rng.IntN(4) == 0 {
			a.Upper = flow.Unlimited
		}
		if s.unlimited && s.lower && rng.IntN(12) == 0 {
			a.Lower = -flow.Unlimited
		}
		net.Add(a)
	}
	switch rng.IntN(12) {
	case 0:
		supply[0] += between(rng, -1, 1)
	case 1, 2:
		supply[0]++
		supply[n-1]--
	}
	for v, x := range supply {
		net.SetSupply(v, x)
		if s.limits && rng.IntN(2) == 0 {
			capacity, cost := between(rng, 0, 3*s.capacity), between(rng, 0, s.cost)
			if s.unlimited && rng.IntN(3) == 0 {
				capacity = flow.Unlimited
			}
			if !s.lower {
				cost -= s.cost / 2
			}
			net.SetVertexLimit(v, capacity, cost)
		}
	}
	return net
}

// everyFlow calls visit with the value from source to sink and the cost of each feasible flow.
func everyFlow(net *flow.Network, source, sink int, visit func(value, cost int64)) {
	n := net.NumVertices()
	in, out := make([]int64, n), make([]int64, n)
	var try func(e int, cost int64)
	try = func(e int, cost int64) {
		if e < net.NumArcs() {
			a := net.Arc(e)
			for x := a.Lower; x <= a.Upper; x++ {
				u, v, size := a.From, a.To, x
				if x < 0 {
					u, v, size = v, u, -x
				}
				out[u] += size
				in[v] += size
				try(e+1, cost+x*a.Cost)
				out[u] -= size
				in[v] -= size
			}
			return
		}
		value := out[source] - in[source] - net.Supply(source)
		for v := range n {
			extra, load := int64(0), out[v]+max(0, -net.Supply(v))
			switch v {
			case source:
				extra = value
			case sink:
				extra, load = -value, load+value
			}
			capacity, toll := net.VertexLimit(v)
			if out[v]-in[v] != net.Supply(v)+extra || load > capacity {
				return
			}
			cost += load * toll
		}
		visit(value, cost)
	}
	try(0, 0)
}

func equals(x *big.Int, y int64) bool { return x.Cmp(big.NewInt(y)) == 0 }
