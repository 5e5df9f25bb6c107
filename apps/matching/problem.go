package matching

import (
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// The sides, as indices.
const left, right = 0, 1

// none stands for no vertex or no edge.
const none = -1

// A problem asks for a cheapest matching. Each side numbers its vertices from 0, and only the
// edges that could be of use are in it.
type problem struct {
	objective Objective
	size      Size

	vertex [2][]int32 // each vertex's number in the graph
	demand [2][]int64
	small  int   // the side that wants less
	wanted int64 // by that side

	end      [2][]int32 // by edge
	edge     []int32    // each edge's number in the graph
	capacity []int64    // nil if all are 1
	cost     []int64    // nil under Unweighted; may be the caller's own weights
	scale    fixed.Scale

	lists [2]flat.Incidence // see edgesAt
}

// A solution's potentials are as [Matching.Potential] describes for Least.
type solution struct {
	units     []int64 // by edge
	size      int64
	potential [2][]wide.Int
}

func (p *problem) count(side int) int { return len(p.vertex[side]) }

// capacityOf returns an edge's capacity, raised out of reach if one of its ends would be full as
// soon. The proofs then rest on vertices alone wherever they can.
func (p *problem) capacityOf(e int) int64 {
	capacity := int64(1)
	if p.capacity != nil {
		capacity = p.capacity[e]
	}
	if most := min(p.demand[left][p.end[left][e]], p.demand[right][p.end[right][e]]); capacity >= most {
		return most + 1
	}
	return capacity
}

// edgesAt lists the edges at each vertex of one side.
func (p *problem) edgesAt(side int) flat.Incidence {
	if p.lists[side].Start == nil {
		p.lists[side] = flat.Outgoing(p.count(side), p.end[side], p.end[1-side])
	}
	return p.lists[side]
}

// simple reports whether every demand is 1.
func (p *problem) simple() bool {
	other := func(demand int64) bool { return demand != 1 }
	return !slices.ContainsFunc(p.demand[left], other) && !slices.ContainsFunc(p.demand[right], other)
}

func pose[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], goal Goal[K], work Workload[K]) (*problem, error) {
	if goal.Objective < Least || goal.Objective > Unweighted || goal.Size < Largest || goal.Size > AnySize {
		return nil, fmt.Errorf("%w: the goal has the objective %d and the size %d", graphkit.ErrInvalid, goal.Objective, goal.Size)
	}
	p, read := &problem{objective: goal.Objective, size: goal.Size}, flat.Weighted[K, W]
	if p.objective == Unweighted {
		if read = flat.Shape[K, W]; p.size == AnySize {
			p.size = Largest
		}
	}
	f, err := read(g)
	if err != nil {
		return nil, err
	}
	if work.Capacity != nil && len(work.Capacity) != len(f.Tail) {
		return nil, fmt.Errorf("%w: %d capacities for %d edges", graphkit.ErrInvalid, len(work.Capacity), len(f.Tail))
	}
	demands := [2]map[K]int64{work.Demand.Left, work.Demand.Right}
	member, err := findSides(g, f, goal.Left, demands)
	if err != nil {
		return nil, err
	}
	number, err := addVertices(p, g, member, demands)
	if err != nil {
		return nil, err
	}
	if e, fault := p.addEdges(f, number, work.Capacity); fault != "" {
		return nil, fmt.Errorf("%w: edge %d, from %v to %v, %s", graphkit.ErrInvalid, e, g.Edge(e).From, g.Edge(e).To, fault)
	}
	return p, nil
}

// addVertices returns each vertex's number on each side, or none.
func addVertices[K comparable, W graphkit.Weight](p *problem, g *graphkit.Graph[K, W], member []membership, demands [2]map[K]int64) (number [2][]int32, err error) {
	var total [2]wide.Int
	for side := range number {
		number[side] = slices.Repeat([]int32{none}, len(member))
		size := 0
		for _, sides := range member {
			size += int(sides >> side & 1)
		}
		p.vertex[side], p.demand[side] = make([]int32, 0, size), make([]int64, 0, size)
		for v, key := range g.Vertices() {
			if !member[v].on(side) {
				continue
			}
			demand, listed := demands[side][key]
			if !listed {
				demand = 1
			}
			if demand < 0 || demand == graphkit.Unlimited {
				return number, fmt.Errorf("%w: the demand of %v is %d; it must be finite and not negative", graphkit.ErrInvalid, key, demand)
			}
			number[side][v], total[side] = int32(p.count(side)), total[side].Plus(demand)
			p.vertex[side], p.demand[side] = append(p.vertex[side], int32(v)), append(p.demand[side], demand)
		}
	}
	if total[right].Less(total[left]) {
		p.small = right
	}
	if p.wanted = total[p.small].Int64(); p.wanted == graphkit.Unlimited {
		return number, fmt.Errorf("%w: the demands of each side add up to 2^63 − 1 or more; divide them by a common factor", graphkit.ErrOverflow)
	}
	return number, nil
}

// addEdges returns the first edge at fault, if any, and what is wrong with it.
func (p *problem) addEdges(f *flat.Graph, number [2][]int32, capacity []int64) (edge int, fault string) {
	m := len(f.Tail)
	p.end, p.edge, p.scale = [2][]int32{make([]int32, 0, m), make([]int32, 0, m)}, make([]int32, 0, m), f.Scale
	shared := p.objective == Least && p.size != AnySize && capacity == nil && m > 0 && !slices.Contains(f.Weight, graphkit.Unlimited)
	if shared {
		p.cost = f.Weight
	} else if p.objective != Unweighted {
		p.cost = make([]int64, 0, m)
	}
	for e, u := range f.Tail {
		v := f.Head[e]
		if number[left][u] == none {
			u, v = v, u
		}
		switch {
		case number[left][u] == none || number[right][v] == none:
			return e, "has both ends on one side"
		case capacity != nil && capacity[e] < 0:
			return e, fmt.Sprintf("has the negative capacity %d", capacity[e])
		case p.objective == Greatest && f.Weight[e] == graphkit.Unlimited:
			return e, "has an infinite weight, so no matching is heaviest"
		case capacity != nil && capacity[e] == 0:
			continue
		}
		if p.objective != Unweighted && !shared {
			cost, useful := p.costOf(f.Weight[e])
			if !useful {
				continue
			}
			p.cost = append(p.cost, cost)
		}
		if capacity != nil {
			p.capacity = append(p.capacity, capacity[e])
		}
		p.end[left], p.end[right] = append(p.end[left], number[left][u]), append(p.end[right], number[right][v])
		p.edge = append(p.edge, int32(e))
	}
	return 0, ""
}

// costOf turns a weight into a cost to minimise.
func (p *problem) costOf(weight int64) (cost int64, useful bool) {
	switch {
	case p.objective == Least:
		return weight, weight < 0 || p.size != AnySize && weight != graphkit.Unlimited
	case p.size == AnySize:
		return -weight, weight > 0
	}
	return ^weight, true // −weight − 1, which cannot wrap; at a fixed size the 1 changes nothing
}

// toWeight undoes costOf for a potential on the given side. A cost counts as on the left.
func (p *problem) toWeight(side int, potential wide.Int) wide.Int {
	switch {
	case p.objective == Least:
		return potential
	case p.size == AnySize || side == right:
		return potential.Neg()
	}
	return potential.Neg().Minus(1)
}
