package matching

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// short marks the vertices that get less than they want.
func (p *problem) short(units []int64) (short [2][]bool) {
	for side, ends := range p.end {
		missing := slices.Clone(p.demand[side])
		for e, v := range ends {
			missing[v] -= units[e]
		}
		short[side] = make([]bool, len(missing))
		for v, x := range missing {
			short[side][v] = x > 0
		}
	}
	return short
}

// alternate marks what the short vertices of one side reach, going out along edges with room left
// and back along edges in use. For a largest matching, the marked vertices of that side are a Hall
// set, and its unmarked ones with the other side's marked ones are a least cover.
func (p *problem) alternate(units []int64, from int) (marked [2][]bool) {
	near, all := p.count(from), make([]bool, p.count(left)+p.count(right))
	copy(all, p.short(units)[from])
	if slices.Contains(all, true) {
		far := make([]int32, len(units))
		for e, v := range p.end[1-from] {
			far[e] = int32(near) + v
		}
		flat.BothWays(len(all), p.end[from], far).Reach(all, func(edge, _ int32) bool {
			if edge < 0 {
				return units[^edge] > 0
			}
			return units[edge] < p.capacityOf(int(edge))
		})
	}
	marked[from], marked[1-from] = all[:near], all[near:]
	return marked
}

// keysOf returns the keys of the marked vertices of each side.
func keysOf[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], p *problem, marked [2][]bool) Sides[[]K] {
	keys := [2][]K{{}, {}}
	for side := range keys {
		for v, in := range marked[side] {
			if in {
				keys[side] = append(keys[side], g.Key(int(p.vertex[side][v])))
			}
		}
	}
	return Sides[[]K]{keys[left], keys[right]}
}

func hallError[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], p *problem, s *solution, engines []string) error {
	var set, neighbours [2][]bool
	small, large := p.small, 1-p.small
	set[small], neighbours[large] = p.alternate(s.units, small)[small], make([]bool, p.count(large))
	proof := &InfeasibleError[K]{Engines: engines}
	for v, in := range set[small] {
		if in {
			proof.Wanted += p.demand[small][v]
		}
	}
	for e, v := range p.end[small] {
		if set[small][v] {
			proof.Available += s.units[e]
			neighbours[large][p.end[large][e]] = true
		}
	}
	proof.Set, proof.Neighbours = keysOf(g, p, set), keysOf(g, p, neighbours)
	return proof
}

func describe[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], p *problem, s *solution, engines []string) (*Matching[K, W], error) {
	m := &Matching[K, W]{Size: s.size, Pairs: make([]Pair[K, W], 0, min(s.size, int64(len(s.units)))),
		Unmatched: keysOf(g, p, p.short(s.units)), Engines: engines}
	var total wide.Sum
	for e, units := range s.units {
		if units == 0 {
			continue
		}
		pair := Pair[K, W]{Left: g.Key(int(p.vertex[left][p.end[left][e]])), Right: g.Key(int(p.vertex[right][p.end[right][e]])),
			Weight: 1, Units: units, Edge: int(p.edge[e])}
		weight := int64(1)
		if p.cost != nil {
			pair.Weight, weight = g.Edge(pair.Edge).Weight, p.toWeight(left, wide.Of(p.cost[e])).Int64()
		}
		total.AddProduct(weight, units)
		m.Pairs = append(m.Pairs, pair)
	}
	m.Total = fixed.Total[W](p.scale, total.Big(), int(min(p.wanted, math.MaxInt)))

	if p.size != AnySize {
		cover := p.alternate(s.units, p.small)
		for v := range cover[p.small] {
			cover[p.small][v] = !cover[p.small][v]
		}
		m.Cover = keysOf(g, p, cover)
	}
	if p.cost == nil {
		return m, nil
	}
	potential, err := p.narrow(s.potential)
	if err != nil {
		return nil, err
	}
	var byKey [2]map[K]W
	for side := range byKey {
		byKey[side] = make(map[K]W, p.count(side))
		for v, x := range potential[side] {
			byKey[side][g.Key(int(p.vertex[side][v]))] = fixed.Weight[W](p.scale, x)
		}
	}
	m.Potential = Sides[map[K]W]{byKey[left], byKey[right]}
	return m, nil
}

// narrow returns the potentials in terms of weights, as int64 values. At a fixed size, an amount
// may pass from one side's to the other's, and does where that makes them fit.
func (p *problem) narrow(potential [2][]wide.Int) (narrowed [2][]int64, err error) {
	var low, high [2]wide.Int
	for side := range potential {
		for v, x := range potential[side] {
			x = p.toWeight(side, x)
			potential[side][v], low[side], high[side] = x, wide.Min(low[side], x), wide.Max(high[side], x)
		}
	}
	var shift wide.Int // from the right to the left
	if p.size != AnySize {
		shift = wide.Max(shift, wide.Max(low[left].Neg().Plus(math.MinInt64), high[right].Minus(math.MaxInt64)))
		shift = wide.Min(shift, wide.Min(high[left].Neg().Plus(math.MaxInt64), low[right].Minus(math.MinInt64)))
	}
	for side := range potential {
		narrowed[side] = make([]int64, len(potential[side]))
		for v, x := range potential[side] {
			if x = x.Add(shift); !x.Fits() {
				return narrowed, fmt.Errorf("%w: the potentials that prove the matching do not fit in 64 bits; "+
					"divide the weights by a common factor", graphkit.ErrOverflow)
			}
			narrowed[side][v] = x.Int64()
		}
		shift = shift.Neg()
	}
	return narrowed, nil
}
