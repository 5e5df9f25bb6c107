// Package cutmatching plays the cut-matching game on directed and undirected graphs, and
// decomposes a graph into expanders with it.
//
// The game builds a witness, a graph on the same vertices whose edges are paths in the given one.
// In each round the cut player orders the vertices by a low eigenvector of the witness and halves
// them by mass. The matching player routes one half's mass to the other, and in a directed graph
// back again, so that as much enters each vertex of the witness as leaves it. Where the flow is
// blocked there is a sparse cut; the congestion then rises until the flow fits, and so every round
// is routed at about the inverse of the best sparsity known.
//
// Every cut of the witness crosses the same cut of the graph. So no cut is sparser than the
// witness's expansion over its congestion, and both are measured: the one by [spectral], the other
// by adding up the paths.
package cutmatching

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/spectral"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

const (
	playerSteps  = 48 // of Lanczos's method, for the cut player
	openingSteps = 96 // the same on the graph itself, for the first round

	// The game goes on for this many rounds after the cut last gained by this factor.
	patience, gain = 3, 1.03

	// cheapRatio is the least ratio of gap to ceiling at which a proof is worth trying while
	// further rounds could make it cheaper.
	cheapRatio = 1e-3
)

// A Certificate proves that no cut is sparser than its Bound.
type Certificate struct {
	Flows      []Flow  // none if the witness is the graph itself, or if there is no bound
	Expansion  float64 // of the witness, at least
	Congestion float64 // at most
}

// Bound returns the expansion over the congestion.
func (c Certificate) Bound() float64 {
	if c.Expansion == 0 {
		return 0
	}
	return c.Expansion / c.Congestion
}

// An Outcome is the sparsest cut found and the best bound proved.
type Outcome struct {
	Cut
	Certificate
}

// A Player plays games, one at a time.
type Player struct {
	oracle *flow.Oracle
	rng    *rand.Rand
	phi    float64
	proofs int
}

// NewPlayer returns a player that tries to decide whether a cut is sparser than phi.
func NewPlayer(oracle *flow.Oracle, phi float64) *Player {
	return &Player{oracle: oracle, rng: rand.New(rand.NewPCG(oracle.Seed(), 0)), phi: phi}
}

type game struct {
	*Player
	*Graph
	witness
	at    flat.Incidence
	total float64 // of the masses
	unit  float64 // of flow, for one of mass
	hurry bool    // any cut below phi will do, and needs no bound

	best     Cut
	polished bool
	proved   Certificate
}

// A prospect is the witness after some round, with the bound that it seems to give.
type prospect struct {
	laplacian  *spectral.Laplacian
	flows      []Flow
	congestion float64
	bound      float64
}

// play plays on a strongly connected graph of two or more vertices, all of positive mass.
func (p *Player) play(ctx context.Context, graph *Graph, hurry bool) (Outcome, error) {
	g := &game{Player: p, Graph: graph, hurry: hurry, best: Cut{Sparsity: math.Inf(1)},
		at: flat.BothWays(len(graph.Mass), graph.Tail, graph.Head)}
	for _, mass := range g.Mass {
		g.total += mass
	}
	err := g.run(ctx)
	return Outcome{g.best, g.proved}, err
}

func (g *game) run(ctx context.Context) error {
	own := spectral.New(g.Mass, g.Tail, g.Head, g.Weight)
	x, gap, err := own.Lowest(ctx, g.rng, openingSteps)
	if err != nil {
		return err
	}
	order := ranked(x)
	g.offerSingles()
	g.sweep(order)

	// An undirected graph embeds in itself, which often settles the question with no round.
	if g.oracle.Auto() && !g.Directed && !g.interrupted() && gap > cheapRatio*own.Ceiling() {
		g.oracle.Ran("spectral")
		if err := g.prove(ctx, prospect{laplacian: own, congestion: 1}); err != nil {
			return err
		}
	}
	if g.proved.Bound() < g.phi || !g.hurry && !g.tight(g.proved.Bound()) {
		if err := g.playRounds(ctx, order); err != nil {
			return err
		}
	}
	if g.hurry && g.proved.Bound() >= g.phi {
		return nil
	}
	if err := g.polish(ctx); err != nil || !g.interrupted() {
		return err
	}
	if x, _, err = own.Lowest(ctx, g.rng, playerSteps/4); err != nil {
		return err
	}
	return g.widen(ctx, x)
}

func (g *game) interrupted() bool { return g.hurry && g.best.Sparsity < g.phi }

// allowance is the factor, log² m, by which the cut and the bound may lie apart in the end.
func (g *game) allowance() float64 { return math.Pow(math.Log2(float64(max(16, len(g.Tail)))), 2) }

func (g *game) tight(bound float64) bool { return g.best.Sparsity <= g.allowance()*bound }

// playRounds plays until phi is decided or the bound has stopped rising, and proves the bound.
func (g *game) playRounds(ctx context.Context, order []int32) error {
	g.unit, g.load = g.unitFor(2, 1/g.best.Sparsity), make([]float64, len(g.Tail))
	if err := g.attachLight(ctx); err != nil {
		return err
	}
	var (
		leader            prospect
		cutRound, cutMark = 0, g.best.Sparsity // when the cut last gained, and to what
		bounds            = []float64{0}       // the best that seemed possible, by round
	)
	for round := 1; round <= 4*int(g.allowance()) && !g.interrupted(); round++ {
		next, latest, err := g.playRound(ctx, order)
		if err != nil || g.interrupted() {
			return err
		}
		if order = next; latest.bound > leader.bound {
			leader = latest
		}
		if gain*g.best.Sparsity < cutMark {
			cutRound, cutMark = round, g.best.Sparsity
		}
		bounds = append(bounds, max(bounds[round-1], latest.bound))
		enough := func(bound float64) bool {
			if g.hurry && bound >= g.phi {
				return true
			}
			decided := bound >= g.phi || g.best.Sparsity < g.phi
			return g.tight(bound) && round >= cutRound+patience && (decided || g.hopeless(bounds))
		}
		if g.hurry && leader.bound < g.phi && enough(leader.bound) {
			return nil // the piece will be split, so its bound needs no proof
		}
		if !enough(g.proved.Bound()) && enough(leader.bound) {
			if err := g.prove(ctx, leader); err != nil {
				return err
			}
			leader = prospect{}
		}
		if enough(g.proved.Bound()) {
			break
		}
	}
	if leader.bound <= g.proved.Bound() || g.interrupted() {
		return nil
	}
	return g.prove(ctx, leader)
}

// hopeless reports whether the bound would stay below phi even if it went on rising as it did in
// the later half of the rounds. It rises ever more slowly.
func (g *game) hopeless(bounds []float64) bool {
	const fewest, most = 6, 128
	rounds := len(bounds) - 1
	rise := bounds[rounds] / bounds[rounds/2]
	if !g.hurry {
		rise *= rise
	}
	return rounds >= most || rounds >= fewest && bounds[rounds]*rise < g.phi
}

// playRound routes the bisection of an order, and returns the next order and the new witness.
func (g *game) playRound(ctx context.Context, order []int32) ([]int32, prospect, error) {
	g.oracle.Count("rounds", 1)
	if err := g.match(ctx, g.bisect(order, g.unit), g.unit); err != nil || g.interrupted() {
		return nil, prospect{}, err
	}
	p := prospect{laplacian: spectral.New(g.Mass, g.tail, g.head, g.amount), flows: slices.Clip(g.flows)}
	x, gap, err := p.laplacian.Lowest(ctx, g.rng, playerSteps)
	if err != nil {
		return nil, prospect{}, err
	}
	for e, load := range g.load {
		p.congestion = max(p.congestion, load/g.Weight[e])
	}
	if gap > cheapRatio*p.laplacian.Ceiling() {
		p.bound = g.expansion(spectral.Yield*gap) / p.congestion
	}
	order = ranked(x)
	g.sweep(order)
	return order, p, nil
}

// expansion returns the expansion that a witness has for its gap. In a directed one, half of
// what crosses a cut goes each way.
func (g *game) expansion(gap float64) float64 {
	if g.Directed {
		return gap / 4
	}
	return gap / 2
}

// prove keeps the certificate of a prospect if it is the best so far.
func (g *game) prove(ctx context.Context, p prospect) error {
	gap, err := p.laplacian.Prove(ctx, g.rng)
	if err != nil {
		return err
	}
	g.proofs++
	if c := (Certificate{p.flows, g.expansion(gap), p.congestion}); c.Bound() > g.proved.Bound() {
		g.proved = c
	}
	return nil
}
