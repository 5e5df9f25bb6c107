package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// sumError is the relative error that is allowed in a sum of positive floats.
const sumError = 1e-9

// Expander measures the cut, and proves each lower bound again from its witness, with new random
// vectors. A status that is decided is then proved; an undecided one is only feasible.
func Expander(ctx context.Context, g *input.Graph, r *result.Expander, _ bool) (Proof, error) {
	if !(r.Phi > 0) || r.Measure != result.ByVolume && r.Measure != result.ByVertices {
		return "", fmt.Errorf("phi is %v and the measure %q; they must be positive, and volume or vertices", r.Phi, r.Measure)
	}
	if r.ErrorChance < 0 || r.ErrorChance > 1e-6 {
		return "", fmt.Errorf("the chance of error is given as %v", r.ErrorChance)
	}
	weight, err := g.FiniteCapacities()
	if err != nil {
		return "", err
	}
	if slices.ContainsFunc(weight, func(w float64) bool { return w > 1e60 || w > 0 && w < 1e-60 }) {
		return "", errors.New("weights must lie between 1e-60 and 1e60, or sums of floats prove nothing")
	}
	c := &expansionCheck{Graph: g, weight: weight, mass: slices.Repeat([]float64{1}, len(g.Names)), local: make([]int, len(g.Names))}
	c.measure(r, make([]int, len(g.Names)))
	side, err := g.Set(r.Side)
	if err != nil {
		return "", fmt.Errorf("side: %w", err)
	}
	edges, sum := c.crossing(func(u, v int32) bool { return side[u] && !side[v] })
	if err := c.sparsest(ctx, r, side, sum); err != nil {
		return "", err
	}
	if r.Parts != nil {
		if edges, sum, err = c.decomposition(ctx, r); err != nil {
			return "", err
		}
	}
	if !slices.Equal(edges, r.Edges) || math.Abs(r.Weight-sum) > sumError*sum {
		return "", fmt.Errorf("the edges that cross are not those listed: there are %d, of weight %v", len(edges), sum)
	}
	if r.Status == result.Undecided {
		return Feasible, nil
	}
	return Optimal, nil
}

type expansionCheck struct {
	*input.Graph
	weight, mass []float64
	local        []int // by vertex: its place in the set whose bound is being checked
}

// measure sets the masses, with each vertex in the part that has its number.
func (c *expansionCheck) measure(r *result.Expander, part []int) {
	if r.Measure == result.ByVertices {
		return
	}
	clear(c.mass)
	for e, u := range c.Tail {
		if v := c.Head[e]; u != v && part[u] == part[v] {
			c.mass[u] += c.weight[e]
			c.mass[v] += c.weight[e]
		}
	}
}

// crossing returns the edges that pass a test, either way round if undirected, and their weight.
func (c *expansionCheck) crossing(test func(from, to int32) bool) (edges []int, sum float64) {
	for e, u := range c.Tail {
		if v := c.Head[e]; test(u, v) || !c.Directed && test(v, u) {
			edges, sum = append(edges, e), sum+c.weight[e]
		}
	}
	return edges, sum
}

// sparsest checks the value, the lower bound and the status of the whole graph.
func (c *expansionCheck) sparsest(ctx context.Context, r *result.Expander, side []bool, leaving float64) error {
	var measured []int
	size := map[bool]float64{}
	for v, mass := range c.mass {
		if size[side[v]] += mass; mass > 0 {
			measured = append(measured, v)
		}
	}
	if len(measured) < 2 {
		if r.Value != result.Inf || r.LowerBound != result.Inf || r.Status != result.IsExpander || len(r.Side) > 0 {
			return errors.New("the graph has no cut, so it is an expander with the value inf")
		}
		return nil
	}
	if size[true] == 0 || size[false] == 0 {
		return errors.New("one side of the cut has no measure")
	}
	if r.Value == (result.Number{}) || r.LowerBound == (result.Number{}) {
		return errors.New("the value or the lower bound is missing")
	}
	value, bound := r.Value.Float64(), r.LowerBound.Float64()
	if want := leaving / min(size[true], size[false]); math.Abs(value-want) > sumError*want {
		return fmt.Errorf("the value is given as %v, but the side's sparsity is %v", value, want)
	}
	status := result.Undecided
	if value < r.Phi {
		status = result.SparseCut
	} else if bound >= r.Phi {
		status = result.IsExpander
	}
	if r.Status != status {
		return fmt.Errorf("the status is given as %q, but the value and the lower bound make it %q", r.Status, status)
	}
	if log := math.Log2(float64(max(16, len(c.Tail)))); status == result.Undecided && value > r.Phi*log*log {
		return errors.New("an undecided value must be within log² m of phi")
	}
	inner, _ := c.crossing(func(u, v int32) bool { return u != v })
	return c.bound(ctx, measured, inner, bound, r.Witness)
}

// decomposition checks the parts, and returns the edges that they leave out.
func (c *expansionCheck) decomposition(ctx context.Context, r *result.Expander) (edges []int, sum float64, err error) {
	groups := make([][]string, len(r.Parts))
	for i, part := range r.Parts {
		groups[i] = part.Vertices
	}
	place, err := partition(c.Graph, groups)
	if err != nil {
		return nil, 0, fmt.Errorf("parts: %w", err)
	}
	c.measure(r, place)
	vertices, inner := make([][]int, len(groups)), make([][]int, len(groups))
	for v, i := range place {
		vertices[i] = append(vertices[i], v)
	}
	for e, u := range c.Tail {
		if v := c.Head[e]; u != v && place[u] == place[v] {
			inner[place[u]] = append(inner[place[u]], e)
		}
	}
	for i, part := range r.Parts {
		switch {
		case part.LowerBound == result.Number{} || part.LowerBound.Float64() < r.Phi:
			err = errors.New("its lower bound is missing or below phi")
		case len(vertices[i]) == 1:
		case slices.ContainsFunc(vertices[i], func(v int) bool { return c.mass[v] == 0 }):
			err = errors.New("it holds a vertex with no edge to the others")
		default:
			err = c.bound(ctx, vertices[i], inner[i], part.LowerBound.Float64(), part.Witness)
		}
		if err != nil {
			return nil, 0, fmt.Errorf("part %d: %w", i+1, err)
		}
	}
	edges, sum = c.crossing(func(u, v int32) bool { return place[u] > place[v] })
	return edges, sum, nil
}

// bound checks that a witness proves a bound for some vertices and the edges among them. Both lists
// are ascending.
func (c *expansionCheck) bound(ctx context.Context, vertices, edges []int, bound float64, w result.Witness) error {
	if bound == 0 && w.Expansion == 0 && w.Flows == nil {
		return nil
	}
	if !(w.Expansion > 0 && w.Congestion > 0 && bound > 0) || bound*w.Congestion > w.Expansion*(1+1e-12) {
		return fmt.Errorf("the lower bound %v does not follow from the witness's expansion %v and congestion %v", bound, w.Expansion, w.Congestion)
	}
	h := &embedded{mass: make([]float64, len(vertices))}
	for i, v := range vertices {
		c.local[v], h.mass[i] = i, c.mass[v]
	}
	edges = slices.DeleteFunc(edges, func(e int) bool { return c.weight[e] == 0 })
	ends := make([]weightedPair, len(edges))
	for i, e := range edges {
		ends[i] = weightedPair{int32(c.local[c.Tail[e]]), int32(c.local[c.Head[e]]), c.weight[e]}
	}
	congestion, gap := 1.0, 2*w.Expansion
	switch {
	case len(w.Flows) == 0 && len(w.Edges) == 0 && !c.Directed:
		h.pairs = ends
	case !slices.Equal(w.Edges, edges):
		return errors.New("the witness's edges are not those of positive weight between its vertices")
	default:
		var err error
		if congestion, err = h.embed(ctx, ends, w.Flows, c.Directed); err != nil {
			return fmt.Errorf("witness: %w", err)
		}
	}
	if congestion > w.Congestion*(1+sumError) {
		return fmt.Errorf("the witness's congestion is given as %v, but is %v", w.Congestion, congestion)
	}
	if c.Directed { // half of what crosses a cut goes each way
		gap *= 2
	}
	if ok, err := h.gapExceeds(ctx, gap*(1+1e3*sumError)); ok || err != nil {
		return err
	}
	return fmt.Errorf("the witness's spectrum does not prove the expansion %v", w.Expansion)
}
