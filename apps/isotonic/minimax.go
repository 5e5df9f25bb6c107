package isotonic

// For p = +Inf, an allowed error gives each vertex an interval round its value. A fit exists unless
// a path leads from one interval to another that lies wholly below it. The worst such path sets a
// larger allowance, at which its two ends just meet, and a few rounds of that reach the least
// (Dinkelbach's method). The last path is the proof.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

// A flow sees the range of the values in so many steps. Any path that needs a larger allowance will
// do, so the coarse ones, which are quicker, serve until they find none.
const coarseSteps, fineSteps = 1 << 16, 1 << 50

func (pr *problem) minimax(ctx context.Context, oracle *flow.Oracle) (*answer, error) {
	a := &answer{flow: make([]float64, len(pr.Tail))}
	floor, ceiling := make([]float64, pr.Vertices), make([]float64, pr.Vertices)
	for allowed, steps, rounds := 0.0, float64(coarseSteps), 0; ; rounds++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v, w := range pr.weight {
			if floor[v], ceiling[v] = pr.least, pr.most; w > 0 {
				floor[v], ceiling[v] = pr.y[v]-allowed/w, pr.y[v]+allowed/w
			}
		}
		a.fit = pr.between(floor, ceiling)
		a.value = pr.worstError(a.fit)
		if a.gap = max(0, a.value-allowed); rounds > 0 && a.within(min(oracle.Tolerance(), 1e-13)) {
			return a, nil
		}
		path, err := pr.worstPath(ctx, oracle, floor, ceiling, steps)
		if err != nil {
			return nil, err
		}
		needed := 0.0
		if len(path) > 0 {
			u, v := pr.Tail[path[0]], pr.Head[path[len(path)-1]]
			needed = (pr.y[u] - pr.y[v]) / (1/pr.weight[u] + 1/pr.weight[v])
		}
		if !(needed > allowed) {
			if oracle.Auto() || steps == fineSteps || a.within(oracle.Tolerance()) {
				return a, nil
			}
			steps = fineSteps
			continue
		}
		allowed = needed
		clear(a.flow)
		for _, e := range path {
			a.flow[e] = 1
		}
	}
}

// between returns the fit midway between the lowest that keeps above the floors and the highest that
// keeps below the ceilings.
func (pr *problem) between(floor, ceiling []float64) []float64 {
	fit, highest := pr.lift(slices.Clone(floor)), slices.Clone(ceiling)
	for _, u := range slices.Backward(pr.sorted) {
		for _, v := range pr.successors(u) {
			highest[u] = min(highest[u], highest[v])
		}
		if fit[u] != highest[u] {
			fit[u] = pr.clamp(max(fit[u], -math.MaxFloat64)/2 + min(highest[u], math.MaxFloat64)/2)
		}
	}
	return pr.lift(fit)
}

// worstPath returns the edges of a path whose first floor lies farthest above its last ceiling, and
// none if no floor does.
func (pr *problem) worstPath(ctx context.Context, oracle *flow.Oracle, floor, ceiling []float64, steps float64) ([]int32, error) {
	into := slices.Repeat([]int32{-1}, pr.Vertices) // the path's edge into each vertex
	last := int32(-1)
	if oracle.Auto() {
		oracle.Ran("envelope")
		highest, worst := slices.Clone(floor), 0.0
		for _, u := range pr.sorted {
			if highest[u]-ceiling[u] > worst {
				last, worst = u, highest[u]-ceiling[u]
			}
			for j := pr.out.Start[u]; j < pr.out.Start[u+1]; j++ {
				if v := pr.out.To[j]; highest[u] > highest[v] {
					highest[v], into[v] = highest[u], pr.out.Edge[j]
				}
			}
		}
	} else {
		net := pr.pathNetwork(floor, ceiling, steps)
		solution, err := oracle.MinCost(ctx, net)
		if err != nil {
			return nil, err
		}
		for e, f := range solution.Flow {
			switch arc := net.Arc(e); {
			case f == 0:
			case e < len(pr.Tail):
				into[arc.To] = int32(e)
			case arc.From < pr.Vertices:
				last = int32(arc.From)
			}
		}
	}
	var path []int32
	for v := last; v >= 0 && into[v] >= 0; v = pr.Tail[into[v]] {
		path = append(path, into[v])
	}
	slices.Reverse(path)
	return path, nil
}

// pathNetwork sends one unit in at a floor and out at a ceiling, or straight to the sink for nothing.
func (pr *problem) pathNetwork(floor, ceiling []float64, steps float64) *flow.Network {
	source, sink := pr.Vertices, pr.Vertices+1
	net := flow.NewNetwork(sink + 1)
	net.SetSupply(source, 1)
	net.SetSupply(sink, -1)
	for e, u := range pr.Tail {
		net.AddArc(int(u), int(pr.Head[e]), 1, 0)
	}
	net.AddArc(source, sink, 1, 0)
	lowest, highest := pr.most, pr.least
	for v := range pr.Vertices {
		lowest, highest = min(lowest, ceiling[v]), max(highest, floor[v])
	}
	height := func(x float64) int64 { return int64((x - pr.least) / (pr.most - pr.least) * steps) }
	for v := range pr.Vertices {
		if floor[v] > lowest {
			net.AddArc(source, v, 1, -height(floor[v]))
		}
		if ceiling[v] < highest {
			net.AddArc(v, sink, 1, height(ceiling[v]))
		}
	}
	return net
}
