package expander

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutmatching"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// Positive weights lie in this range, so that their squares and ratios are ordinary floats.
const minWeight, maxWeight = 1e-60, 1e60

// A problem carries a caller's graph to the game, and the game's answers back.
type problem[K comparable, W graphkit.Weight] struct {
	source  *graphkit.Graph[K, W]
	exact   *flat.Graph
	graph   cutmatching.Graph // without self loops and edges of no weight
	edges   []int             // the caller's number for each edge of graph
	phi     float64
	measure Measure
	oracle  *flow.Oracle
	player  *cutmatching.Player
}

func newProblem[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W], phi float64, measure Measure, opts []flow.Option) (*problem[K, W], error) {
	if !(phi > 0) || math.IsInf(phi, 1) {
		return nil, fmt.Errorf("%w: phi must be positive and finite, not %v", graphkit.ErrInvalid, phi)
	}
	if measure != Volume && measure != Vertices {
		return nil, fmt.Errorf("%w: measure %d is neither Volume nor Vertices", graphkit.ErrInvalid, measure)
	}
	exact, err := flat.Capacities(g)
	if err != nil {
		return nil, err
	}
	oracle := flow.NewOracle(opts...)
	p := &problem[K, W]{source: g, exact: exact, phi: phi, measure: measure, oracle: oracle, player: cutmatching.NewPlayer(oracle, phi)}
	h := &p.graph
	_, tail, head, weight := g.Arrays()
	for e, w := range weight {
		if w == 0 || tail[e] == head[e] {
			continue
		}
		if edge := g.Edge(e); exact.Weight[e] == graphkit.Unlimited {
			return nil, fmt.Errorf("%w: edge %d, from %v to %v, has an infinite weight; sparsity needs finite ones",
				graphkit.ErrInvalid, e, edge.From, edge.To)
		} else if float64(w) < minWeight || float64(w) > maxWeight {
			return nil, fmt.Errorf("%w: edge %d, from %v to %v, weighs %v; rescale the weights to lie between %g and %g",
				graphkit.ErrInvalid, e, edge.From, edge.To, w, minWeight, maxWeight)
		}
		h.Tail, h.Head, h.Weight = append(h.Tail, tail[e]), append(h.Head, head[e]), append(h.Weight, float64(w))
		p.edges = append(p.edges, e)
	}
	if h.Directed, h.ByVolume = exact.Directed, measure == Volume; h.ByVolume {
		h.Mass = cutmatching.Volumes(exact.Vertices, h.Tail, h.Head, h.Weight)
	} else {
		h.Mass = slices.Repeat([]float64{1}, exact.Vertices)
	}
	return p, nil
}

// needCut returns an error unless some cut has a positive measure on both sides.
func (p *problem[K, W]) needCut() error {
	switch {
	case p.exact.Vertices < 2:
		return fmt.Errorf("%w: a cut needs two vertices, and the graph has %d", graphkit.ErrInvalid, p.exact.Vertices)
	case p.measure == Volume && len(p.edges) == 0:
		return fmt.Errorf("%w: no edge of positive weight joins two vertices, so no cut has a volume; measure by vertices", graphkit.ErrInvalid)
	}
	return nil
}

// crossing returns the edges that a test accepts, either way round if they are undirected.
func (p *problem[K, W]) crossing(test func(from, to int32) bool) ([]int, graphkit.Total[W]) {
	edges, sum := []int{}, wide.Int{}
	for e, u := range p.exact.Tail {
		if v := p.exact.Head[e]; test(u, v) || !p.exact.Directed && test(v, u) {
			edges, sum = append(edges, e), sum.Plus(p.exact.Weight[e])
		}
	}
	if p.exact.Scale.Error == 0 {
		return edges, fixed.Total[W](p.exact.Scale, sum.Big(), len(edges))
	}
	// The game saw the weights as they are, and a sparse cut's may be those that were rounded away.
	exact, term := new(big.Rat), new(big.Rat)
	for _, e := range edges {
		term.SetString(fmt.Sprint(p.source.Edge(e).Weight)) // the shortest decimal of a finite float
		exact.Add(exact, term)
	}
	value, _ := exact.Float64()
	return edges, graphkit.Total[W]{Value: W(value), Exact: exact}
}

func (p *problem[K, W]) result(o cutmatching.Outcome) *Result[K, W] {
	r := &Result[K, W]{Sparsity: o.Sparsity, LowerBound: o.Bound(), Status: Undecided,
		Witness: witnessOf(o.Certificate, p.edges), ErrorChance: p.player.ErrorChance()}
	r.Side, r.Engines = flat.Keys(p.source, o.Side), p.oracle.Engines()
	r.Edges, r.Total = p.crossing(func(u, v int32) bool { return o.Side[u] && !o.Side[v] })
	if p.exact.Scale.Error == 0 { // the ratio can then be rounded just once
		r.Sparsity, _ = new(big.Rat).Quo(r.Exact, p.lesserMeasure(o.Side)).Float64()
	}
	if r.Sparsity < p.phi {
		r.Status = SparseCut
	} else if r.LowerBound >= p.phi {
		r.Status = Expander
	}
	return r
}

func (p *problem[K, W]) lesserMeasure(side []bool) *big.Rat {
	var inside, outside wide.Int
	add := func(v int32, x int64) {
		if side[v] {
			inside = inside.Plus(x)
		} else {
			outside = outside.Plus(x)
		}
	}
	if p.measure == Vertices {
		for v := range side {
			add(int32(v), 1)
		}
		return new(big.Rat).SetInt(wide.Min(inside, outside).Big())
	}
	for _, e := range p.edges {
		add(p.exact.Tail[e], p.exact.Weight[e])
		add(p.exact.Head[e], p.exact.Weight[e])
	}
	return p.exact.Scale.Rat(wide.Min(inside, outside).Big())
}
