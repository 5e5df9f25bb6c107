package mincut

import (
	"context"
	"math"
	"math/big"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/wide"
)

// A packing counts the arborescences on each arc.
type packing struct {
	tail, head     []int32
	capacity, load []float64
	// surplus bounds how much heavier the cut that is sought is here than in the graph.
	surplus float64
}

func (p *packing) add(from, to int32, capacity float64) {
	p.tail, p.head = append(p.tail, from), append(p.head, to)
	p.capacity, p.load = append(p.capacity, capacity), append(p.load, 0)
}

func (s *search) plainPacking() *packing {
	p := &packing{}
	for e, weight := range s.graph.Weight {
		capacity := float64(weight)
		if weight == graphkit.Unlimited || !wide.Of(weight).Less(s.best.Value) {
			capacity = math.Inf(1) // it is in no lighter cut
		}
		p.add(s.graph.Tail[e], s.graph.Head[e], capacity)
	}
	return p
}

func (s *search) sparsePacking(small int) *packing {
	plain, p, best := s.plainPacking(), &packing{}, float(s.best.Value)
	unit, rounded := best/float64(8*small), false
	for e, capacity := range plain.capacity {
		if rounded = rounded || capacity < unit; capacity >= unit || s.rng.Float64()*unit < capacity {
			p.add(plain.tail[e], plain.head[e], max(capacity, unit))
		}
	}
	for v := root + 1; v < s.graph.Vertices; v++ {
		p.add(int32(v), root, unit)
	}
	if p.surplus = float64(small) * unit; rounded { // Bernstein's inequality, with variance best·unit at most
		exponent := -math.Log(stepRisk)
		p.surplus += math.Sqrt(2*best*unit*exponent) + 2*unit*exponent/3
	}
	return p
}

func float(x wide.Int) float64 {
	f, _ := new(big.Float).SetInt(x.Big()).Float64()
	return f
}

// grow adds the arborescence that least raises the sum of the 16th powers of the arcs' relative
// loads. It returns each vertex's parent, and the greatest load for each unit of capacity among
// the arcs used. A load of `fair` for each unit would be ideal.
func (p *packing) grow(ctx context.Context, vertices int, fair float64) (parent []int32, congestion float64, err error) {
	penalty := func(load, capacity float64) float64 {
		x := load / (capacity * fair)
		x *= x
		x *= x
		x *= x
		return min(x*x, 1e100*load)
	}
	cost := make([]float64, len(p.load))
	for e, load := range p.load {
		cost[e] = penalty(load+1, p.capacity[e]) - penalty(load, p.capacity[e])
	}
	if parent, err = cheapestArborescence(ctx, vertices, p.tail, p.head, cost); err != nil {
		return nil, 0, err
	}
	for v := root + 1; v < vertices; v++ {
		e := parent[v]
		p.load[e]++
		parent[v], congestion = p.head[e], max(congestion, p.load[e]/p.capacity[e])
	}
	return parent, congestion, nil
}
