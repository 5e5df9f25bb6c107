package mincut

// The reduction of Cen, Li, Nanongkai, Panigrahi, Quanrud and Saranurak. It looks for the least cut
// whose side lacks the root; the reversed graph has the others.
//
// An arborescence gives each vertex but the root one arc out, on a path to the root, so one or more
// of its arcs leave any side. If exactly one does, the side is connected in the arborescence, and
// O(log n) flows find it (see respect). Arborescences are packed so as to load all arcs evenly. If
// no arc carries more than ρ of them for each unit of capacity, then a cut lighter than the best
// is crossed at most ρ·(best − 1) times in all. That bounds how many cross it twice, and so how many
// must be tried.
//
// Many light arcs make packing slow. Then comes the paper's partial sparsification: light arcs are
// rounded at random, and each vertex gets a light arc to the root. That nearly keeps the cuts whose
// side has O(√n) vertices. The larger sides are hit by a sample of O(√n) sources.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/isolating"
	"github.com/graphkit/graphkit/internal/flat"
)

const (
	root = 0
	// stepRisk is the chance allowed to each of the three random steps, in each direction.
	stepRisk = maxRisk / 10
	// plainTrees is how many arborescences are packed before the graph is sparsified.
	plainTrees = 128
)

func (s *search) rooted(ctx context.Context) error {
	n := s.graph.Vertices
	s.graph = s.graph.Contract(cutgraph.Identity(n), n)
	if !s.offerStranded(graphkit.Unlimited) || s.offerStranded(1) || s.best.Value.Sign() == 0 {
		return nil // all cuts are infinite, or one is empty
	}
	for v, degree := range s.graph.Degrees() {
		s.offer([]int32{int32(v)}, degree)
	}
	if done, err := s.pack(ctx, s.plainPacking(), plainTrees); done || err != nil {
		return err
	}
	small := int(2 * math.Sqrt(float64(n)))
	if sourcesFor(n, small) < n/2 {
		if done, err := s.bySideSize(ctx, small, n); done || err != nil {
			return err
		}
	}
	return s.fromSources(ctx, n-1)
}

// offerStranded offers the vertices that do not reach the root by arcs of at least some capacity,
// and reports whether there are any.
func (s *search) offerStranded(capacity int64) bool {
	g := s.graph
	side := g.Mark([]int32{root})
	flat.Outgoing(g.Vertices, g.Head, g.Tail).Reach(side, func(e, _ int32) bool { return g.Weight[e] >= capacity })
	if complement(side); count(side) == 0 {
		return false
	}
	if _, value := g.Leaving(side); value.Less(s.best.Value) {
		s.best = cutgraph.Cut{Side: side, Value: value}
	}
	return true
}

// bySideSize looks for sides of up to `small` vertices in the sparsified graph, and for larger ones
// by sampling. It reports false if that many trees do not pack well enough.
func (s *search) bySideSize(ctx context.Context, small, trees int) (done bool, err error) {
	if done, err := s.pack(ctx, s.sparsePacking(small), trees); !done || err != nil {
		return false, err
	}
	s.oracle.Count("sparsifications", 1)
	s.risk += 2 * stepRisk
	return true, s.fromSources(ctx, sourcesFor(s.graph.Vertices, small))
}

// sourcesFor returns how many random vertices will hit a side with more than `small` of n.
func sourcesFor(n, small int) int {
	return min(n-1, int(math.Ceil(-math.Log(stepRisk)*float64(n)/float64(small))))
}

// fromSources tries the cut from each of k random vertices to the root.
func (s *search) fromSources(ctx context.Context, k int) error {
	sources, queries := s.sample(cutgraph.Identity(s.graph.Vertices)[root+1:], k), make([]cutgraph.Query, k)
	for i := range queries {
		queries[i] = cutgraph.Query{Graph: s.graph, Sources: sources[i : i+1], Sinks: []int32{root}}
	}
	return s.tryAll(ctx, queries)
}

// pack adds up to `trees` arborescences, and reports whether it has dealt with all the cuts for
// which p stands.
func (s *search) pack(ctx context.Context, p *packing, trees int) (done bool, err error) {
	const (
		mostTried = 57       // (3/4)⁵⁷ < stepRisk
		margin    = 1 + 1e-9 // covers rounding in floating point
	)
	var kept [][]int32 // a uniform sample of the arborescences
	congestion := 0.0
	for packed := 1; packed <= trees; packed++ {
		parent, highest, err := p.grow(ctx, s.graph.Vertices, float64(packed)/float(s.best.Value))
		if err != nil {
			return false, err
		}
		s.oracle.Count("arborescences", 1)
		if congestion = max(congestion, highest); packed <= mostTried {
			kept = append(kept, parent)
		} else if i := s.rng.IntN(packed); i < mostTried {
			kept[i] = parent
		}
		if packed&(packed-1) == 0 { // a better cut makes the bound easier to meet
			if err := s.respect(ctx, parent); err != nil {
				return false, err
			}
		}
		// At most this many arborescences cross a lighter cut more than once.
		spoiled := math.Floor(margin*congestion*(float(s.best.Value.Minus(1))+p.surplus)) - float64(packed)
		share := spoiled / float64(packed)
		if share > 0.75 || share > 0.25 && packed < min(trees, plainTrees/2) {
			continue
		}
		tries := max(0, int(spoiled)+1)
		if tries > 1 && math.Pow(share, float64(min(tries-1, len(kept)))) <= stepRisk {
			tries, s.risk = int(math.Ceil(math.Log(stepRisk)/math.Log(share))), s.risk+stepRisk
		}
		for _, i := range s.rng.Perm(len(kept))[:tries] {
			if err := s.respect(ctx, kept[i]); err != nil {
				return false, err
			}
		}
		return true, nil
	}
	return false, nil
}

// respect offers a cut as light as any whose side lacks the root and is connected in a tree.
//
// Take out the root, then the centroid of each component, and so on for log₂ n levels. The first
// centroid that falls in such a side has all of it in its component, and the components of one
// level together cost one flow.
func (s *search) respect(ctx context.Context, parent []int32) error {
	n := len(parent)
	order, reached := []int32{}, s.graph.Mark([]int32{root})
	flat.Outgoing(n, parent[1:], cutgraph.Identity(n)[1:]).Reach(reached, func(_, v int32) bool {
		order = append(order, v)
		return true
	})
	region, size := slices.Repeat([]int32{-1}, n), make([]int, n)
	for len(order) > 0 { // order lists those that remain, parents first
		clear(size)
		for _, v := range slices.Backward(order) {
			size[v]++
			size[parent[v]] += size[v]
		}
		var centroids []int32
		var whole []int
		for _, v := range order {
			if region[v] = region[parent[v]]; region[v] < 0 {
				region[v], centroids, whole = int32(len(centroids)), append(centroids, v), append(whole, size[v])
			} else if 2*size[v] > whole[region[v]] {
				centroids[region[v]] = v
			}
		}
		cuts, err := isolating.Within(ctx, s.oracle, s.graph, region, centroids)
		if err != nil {
			return err
		}
		for _, cut := range cuts {
			s.offer(cut.Side, cut.Value)
			region[cut.Terminal] = -1
		}
		order = slices.DeleteFunc(order, func(v int32) bool { return region[v] < 0 })
	}
	return nil
}
