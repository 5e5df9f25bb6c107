// Package automaxflow picks the maximum flow method for the default engine.
package automaxflow

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/boykovkolmogorov"
	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/pushrelabel"
	"github.com/graphkit/graphkit/flow/internal/residual"
)

// budget is Boykov–Kolmogorov's allowance, in steps for each arc and vertex. It takes about as
// long as push-relabel does on an ordinary input, so a wrong guess costs a small factor.
const budget = 24

// maxDegree is the greatest mean degree, over the arcs' ends, that suits Boykov–Kolmogorov: it
// scans all arcs of a vertex whenever that loses its parent. A voxel has up to 26 neighbours.
const maxDegree = 32

// MaxFlow solves p, and names the methods that ran. Boykov–Kolmogorov goes first on graphs that
// are like images. Push-relabel takes all others, and finishes those on which the budget runs out.
func MaxFlow(ctx context.Context, p *normal.MaxFlow, s normal.Settings) (*normal.MaxFlowAnswer, []string, error) {
	if residual.Narrow(p) {
		return solve(ctx, residual.New[int32](p), s, budget)
	}
	return solve(ctx, residual.New[int64](p), s, budget)
}

func solve[A residual.Amount](ctx context.Context, g *residual.Graph[A], s normal.Settings, budget int) (*normal.MaxFlowAnswer, []string, error) {
	var ran []string
	if imageLike(g) {
		ran = append(ran, "boykov-kolmogorov")
		done, err := boykovkolmogorov.Run(ctx, g, budget, s.Threads)
		if err != nil {
			return nil, ran, err
		}
		if done {
			return g.Answer(), ran, nil
		}
	}
	answer, err := pushrelabel.Finish(ctx, g, s)
	return answer, append(ran, "pushrelabel"), err
}

// imageLike reports whether degrees are low and a quarter of the vertices are joined to the source
// or the sink, so that augmenting paths tend to be short.
func imageLike[A residual.Amount](g *residual.Graph[A]) bool {
	joined, squares := 0, 0.0
	for v, x := range g.Excess {
		if x != 0 {
			joined++
		}
		degree := float64(g.Start[v+1] - g.Start[v])
		squares += degree * degree
	}
	return 4*joined >= len(g.Excess) && squares <= maxDegree*float64(len(g.Arcs))
}
