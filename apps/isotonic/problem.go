package isotonic

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/keyed"
)

// A problem is an order with its values, by vertex number.
type problem struct {
	*flat.Graph
	out         flat.Incidence
	sorted      []int32 // the vertices, each before its successors
	y, weight   []float64
	least, most float64 // of the values that have a weight
	p           float64
}

func newProblem[K comparable, W graphkit.Weight](order *graphkit.Graph[K, W], values, weights map[K]float64, p float64) (*problem, error) {
	shape, err := flat.Shape(order)
	switch {
	case err != nil:
		return nil, err
	case !(p >= 1):
		return nil, fmt.Errorf("%w: the exponent is %v, and must be at least 1", graphkit.ErrInvalid, p)
	case !shape.Directed && len(shape.Tail) > 0:
		return nil, fmt.Errorf("%w: an order is a directed graph, and this one is undirected", graphkit.ErrInvalid)
	}
	pr := &problem{Graph: shape, out: flat.Outgoing(shape.Vertices, shape.Tail, shape.Head), p: p, least: math.Inf(1), most: math.Inf(-1)}
	if cycle := pr.sort(); cycle != nil {
		proof := &CycleError[K]{}
		for _, e := range cycle {
			proof.Vertices, proof.Edges = append(proof.Vertices, order.Key(int(pr.Tail[e]))), append(proof.Edges, int(e))
		}
		return nil, proof
	}
	if pr.y, err = keyed.Column(order, values, "value"); err != nil {
		return nil, err
	}
	if pr.weight, err = keyed.Column(order, weights, "weight"); err != nil {
		return nil, err
	}
	for v, key := range order.Vertices() {
		if _, given := weights[key]; !given {
			pr.weight[v] = 1
		}
		if pr.weight[v] < 0 {
			return nil, fmt.Errorf("%w: %v has the negative weight %v", graphkit.ErrInvalid, key, pr.weight[v])
		}
		if pr.weight[v] == 0 {
			continue
		}
		if len(values) < pr.Vertices {
			if _, given := values[key]; !given {
				return nil, fmt.Errorf("%w: %v has no value; give it one, or the weight 0", graphkit.ErrInvalid, key)
			}
		}
		pr.least, pr.most = min(pr.least, pr.y[v]), max(pr.most, pr.y[v])
	}
	if pr.least > pr.most {
		pr.least, pr.most = 0, 0
	}
	if math.IsInf(pr.most-pr.least, 1) {
		return nil, fmt.Errorf("%w: the range of the values is beyond a float64; rescale them", graphkit.ErrOverflow)
	}
	for v, y := range pr.y {
		pr.y[v] = pr.clamp(y) // moves only those of no weight
	}
	return pr, nil
}

func (pr *problem) clamp(x float64) float64 { return max(pr.least, min(pr.most, x)) }

// sort sets sorted, or returns the edges of a cycle.
func (pr *problem) sort() (cycle []int32) {
	waiting := make([]int32, pr.Vertices)
	for _, v := range pr.Head {
		waiting[v]++
	}
	pr.sorted = make([]int32, 0, pr.Vertices)
	for v, count := range waiting {
		if count == 0 {
			pr.sorted = append(pr.sorted, int32(v))
		}
	}
	for i := 0; i < len(pr.sorted); i++ {
		for _, v := range pr.successors(pr.sorted[i]) {
			if waiting[v]--; waiting[v] == 0 {
				pr.sorted = append(pr.sorted, v)
			}
		}
	}
	if len(pr.sorted) == pr.Vertices {
		return nil
	}
	// Every vertex that is left has an edge from another, so walking back must come round.
	back, v := make([]int32, pr.Vertices), int32(0)
	for e, u := range pr.Tail {
		if waiting[u] > 0 {
			back[pr.Head[e]], v = int32(e), u
		}
	}
	for range pr.Vertices {
		v = pr.Tail[back[v]]
	}
	for u := v; len(cycle) == 0 || u != v; u = pr.Tail[back[u]] {
		cycle = append(cycle, back[u])
	}
	slices.Reverse(cycle)
	first := slices.Index(cycle, slices.Min(cycle))
	return slices.Concat(cycle[first:], cycle[:first])
}

func (pr *problem) successors(v int32) []int32 { return pr.out.To[pr.out.Start[v]:pr.out.Start[v+1]] }

// lift raises each entry to the greatest among its predecessors.
func (pr *problem) lift(x []float64) []float64 {
	for _, u := range pr.sorted {
		for _, v := range pr.successors(u) {
			x[v] = max(x[v], x[u])
		}
	}
	return x
}
