package convex

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/chain"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

const (
	quietShare = 16 // the chain is used once fewer than one piece in this many has a good cycle
	maxQueries = 24 // on one chain
)

// chainSteps takes its cycles from the paper's tree chain, which follows the changes in gradients and
// lengths. That pays in rounds where few of them change.
type chainSteps struct {
	*chain.Chain
	graph               lowstretch.Graph // the pieces that are not self loops
	piece               []int32          // by edge of graph
	curvature, gradient []float64        // as the chain was last told
	cycle               []int32
	byLevel             []float64 // steps
}

func newChainSteps(b *barrier, depth int, seed uint64) *chainSteps {
	c := &chainSteps{Chain: chain.New(chain.Config{Depth: depth, Squares: true, Seed: seed}), graph: lowstretch.Graph{Vertices: b.Vertices}}
	for i, u := range b.Tail {
		if v := b.Head[i]; u != v {
			c.graph.Tail, c.graph.Head, c.piece = append(c.graph.Tail, u), append(c.graph.Head, v), append(c.piece, int32(i))
		}
	}
	c.curvature, c.gradient = make([]float64, len(c.piece)), make([]float64, len(c.piece))
	return c
}

// usesChain reports whether this round starts on the tree chain.
func (cs *cycleSteps) usesChain() bool {
	depth := cs.oracle.ChainDepth()
	return cs.threshold > 0 && (depth > 0 || depth < 0 && cs.waited > 0 && cs.goodCycles*quietShare < len(cs.x))
}

// runChain is the paper's main loop: query, step, and update the pieces that have drifted.
func (cs *cycleSteps) runChain(ctx context.Context) error {
	if cs.chain == nil {
		cs.chain = newChainSteps(cs.barrier, max(1, cs.oracle.ChainDepth()), cs.rng.Uint64())
	}
	c := cs.chain
	if len(c.piece) == 0 {
		return nil
	}
	for e, i := range c.piece {
		cs.models[i] = cs.modelOf(i)
		c.curvature[e], c.gradient[e] = cs.models[i].curvature, cs.models[i].gradient
	}
	c.Build(c.graph, c.curvature, c.gradient, nil)
	for range maxQueries {
		cycles := c.Query(math.Sqrt(cs.threshold))
		for _, cycle := range cycles {
			if err := ctx.Err(); err != nil {
				return err
			}
			if c.cycle = c.AppendEdges(c.cycle[:0], cycle); cs.stepRound(c.cycle) {
				c.byLevel = append(c.byLevel, make([]float64, max(0, cycle.Level+1-len(c.byLevel)))...)
				c.byLevel[cycle.Level]++
			}
		}
		if len(cycles) > 0 && !c.Refresh() || len(cycles) == 0 && !c.Fix() {
			break
		}
	}
	for _, i := range c.piece {
		cs.x[i] = cs.pieces[i].inside(cs.x[i] + cs.models[i].drift)
	}
	cs.oracle.CountSeries("convex_chain_steps", c.byLevel)
	clear(c.byLevel)
	return nil
}

// stepRound moves round a cycle of the chain's signed edges, if its ratio is still good.
func (cs *cycleSteps) stepRound(cycle []int32) bool {
	c, total := cs.chain, model{radius: math.Inf(1)}
	for _, signed := range cycle {
		m := &cs.models[c.piece[lowstretch.Unsigned(signed)]]
		total.gradient += math.Copysign(1, float64(signed)) * m.gradient
		total.curvature += m.curvature
		total.radius = min(total.radius, m.radius)
	}
	cs.hops += len(cycle)
	d := cs.stride(total)
	if d == 0 {
		return false
	}
	for _, signed := range cycle {
		e := lowstretch.Unsigned(signed)
		m := &cs.models[c.piece[e]]
		if m.push(math.Copysign(1, float64(signed)) * d) {
			cs.refresh(c.piece[e], m)
		}
		if stale := m.gradient - c.gradient[e]; stale/m.curvature*stale > cs.threshold/16 || m.curvature > 2*c.curvature[e] || 2*m.curvature < c.curvature[e] {
			c.curvature[e], c.gradient[e] = m.curvature, m.gradient
			c.Update(e, m.curvature, m.gradient)
		}
	}
	return true
}
