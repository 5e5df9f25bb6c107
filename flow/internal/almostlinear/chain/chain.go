// Package chain finds cycles of good ratio in a graph whose lengths and gradients change: the
// paper's branching tree chain (def:chain, algo:dynamicchain).
//
// Level 0 is the graph. Each level has a low-stretch tree and a forest within it; contracting the
// forest gives a core graph, and a spanner of that is the graph of the next level. On the last level
// the forest is the whole tree. The forests of all levels together span the graph, and are called
// the chain's tree. Every other edge ends on some level, either as a loop, which closes a cycle in
// that level's forest, or outside the spanner, where it closes a cycle with its embedding. A query
// looks at those cycles (def:sparsifiercycle).
//
// One branch is live at a time. A level that is rebuilt moves on to its next forest, which
// multiplicative weights steer away from the faults of the earlier ones. The rebuilding game decides
// when. A caller's loop is:
//
//	c.Build(g, length, gradient, nil)
//	for {
//		cycles := c.Query(ratio)
//		// Step round the cycles, then c.Update the edges that drifted.
//		if len(cycles) > 0 && !c.Refresh() || len(cycles) == 0 && !c.Fix() {
//			break // and Build again
//		}
//	}
package chain

import (
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/core"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/forest"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/game"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
	"github.com/graphkit/graphkit/flow/internal/almostlinear/spanner"
)

// Config holds a chain's constants. A zero Reduction or Branching selects the default.
type Config struct {
	Depth     int // the number of the last level; 0 is one static tree
	Reduction int // the paper's k: the volume of a piece of forest
	Branching int // the paper's B: the forests tried on a level before the level above is blamed
	// Squares says that lengths are given as squares, such as second derivatives. They add up along
	// a cycle as usual, and its ratio is the gradient over the root of the sum.
	Squares bool
	Seed    uint64
}

const (
	defaultReduction = 32
	defaultBranching = 2
	// A level absorbs as many changes to its core graph as it has edges, and minBudget more.
	// An update counts as updateCost changes, beside the edges that its vertex splits move and the
	// paths that the spanner has to look at.
	updateCost = 8
	minBudget  = 256
)

// A Chain is not safe for concurrent use, except that a Query may run beside a TreeChanges.
type Chain struct {
	// Rebuilds counts how often each level has been built, and Updates the changes that it has
	// absorbed without that.
	Rebuilds, Updates []int

	config  Config
	rng     *rand.Rand
	levels  []level
	player  game.Player
	updates []update

	// By edge of the graph:
	forests  []int8 // how many levels have it in their forest
	reported []bool // whether the caller believes it to be in the chain's tree
	suspects []int32
	cuts     []int32
	links    []int32

	cycles     []Cycle
	walk, lift []int32
}

type update struct {
	edge             int32
	length, gradient float64
}

type level struct {
	tree    lowstretch.Tree
	core    core.Graph
	spanner spanner.Spanner

	// By edge of this level:
	base       []int32   // the edge of the graph
	above      []int32   // the edge of the level above
	below      []int32   // one more than the edge of the level below, or 0
	weight     []float32 // the multiplicative weight of its image on the level below
	contracted []bool
	queued     []bool

	unseen    []int32 // edges whose cycles changed since the last query
	allUnseen bool
	repaired  int // what the last repair of the spanner cost, to be charged before the next

	// The graph as it was built:
	graph                               lowstretch.Graph
	length, gradient, weights, weighted []float64
}

// New returns an empty chain.
func New(config Config) *Chain {
	if config.Reduction == 0 {
		config.Reduction = defaultReduction
	}
	if config.Branching == 0 {
		config.Branching = defaultBranching
	}
	levels := config.Depth + 1
	return &Chain{config: config, rng: rand.New(rand.NewPCG(config.Seed, 3)), levels: make([]level, levels),
		Rebuilds: make([]int, levels), Updates: make([]int, levels)}
}

// Build starts over on a graph with positive finite lengths, in O(m log n) time. It keeps none of
// the slices. If tree is not nil it is a tree of g to use on level 0, and must not change until
// the next Build.
func (c *Chain) Build(g lowstretch.Graph, length, gradient []float64, tree *lowstretch.Tree) {
	top, m := &c.levels[0], len(length)
	if tree == nil {
		tree = &top.tree
		tree.Build(g, length, c.rng)
	}
	c.forests, c.reported = lowstretch.Zeros(c.forests, m), append(c.reported[:0], tree.InTree...)
	c.suspects, c.updates = c.suspects[:0], c.updates[:0]
	top.base = lowstretch.Resize(top.base, m)
	for e := range top.base {
		top.base[e] = int32(e)
	}
	for i := range c.levels {
		c.levels[i].contracted = c.levels[i].contracted[:0]
	}
	c.player.Start(c.config.Depth, c.config.Branching)
	c.contract(0, g, length, gradient, tree)
	c.rebuild(1)
}

// contract builds a level's forest, core graph and spanner.
func (c *Chain) contract(at int, g lowstretch.Graph, length, gradient []float64, tree *lowstretch.Tree) {
	l, m := &c.levels[at], len(length)
	volume, budget := int32(c.config.Reduction), m+minBudget
	if at == c.config.Depth {
		volume, budget = forest.Whole, 0
	}
	c.Rebuilds[at]++
	l.repaired = 0
	c.player.Built(at, budget)
	l.core.Build(g, length, gradient, tree, volume)
	l.contracted, l.queued = lowstretch.Zeros(l.contracted, m), lowstretch.Zeros(l.queued, m)
	l.below, l.weight = lowstretch.Zeros(l.below, m), lowstretch.Zeros(l.weight, m)
	l.unseen, l.allUnseen = lowstretch.Resize(l.unseen, m)[:0], true
	if at < c.config.Depth {
		l.spanner.Reset(m, c.rng)
	}
	for i := range l.core.Edges {
		switch e, base := &l.core.Edges[i], l.base[i]; e.Kind {
		case core.Contracted:
			l.contracted[i] = true
			c.count(base, 1)
		case core.Crossing:
			l.spanner.Set(int32(i), e.From, e.To, e.Length)
			c.count(base, 0)
		}
	}
	l.spanner.Repair()
}

// count records that an edge entered or left a forest.
func (c *Chain) count(base int32, change int8) {
	if c.forests[base] += change; c.reported[base] != (c.forests[base] > 0) {
		c.suspects = append(c.suspects, base)
	}
}

// rebuild builds the levels from the given one down, each from the spanner above it.
func (c *Chain) rebuild(from int) {
	for at := from; at < len(c.levels); at++ {
		l, up := &c.levels[at], &c.levels[at-1]
		for e, contracted := range l.contracted {
			if contracted {
				c.count(l.base[e], -1)
			}
		}
		g, kept := &l.graph, up.spanner.Edges()
		l.above = lowstretch.Resize(l.above, len(kept))
		m := copy(l.above, kept)
		g.Vertices, g.Tail, g.Head = up.core.Vertices(), lowstretch.Resize(g.Tail, m), lowstretch.Resize(g.Head, m)
		l.base = lowstretch.Resize(l.base, m)
		for _, s := range []*[]float64{&l.length, &l.gradient, &l.weights, &l.weighted} {
			*s = lowstretch.Resize(*s, m)
		}
		for i, above := range l.above {
			e := &up.core.Edges[above]
			up.below[above], l.base[i] = int32(i)+1, up.base[above]
			g.Tail[i], g.Head[i], l.length[i], l.gradient[i] = e.From, e.To, e.Length, e.Gradient
			l.weights[i] = max(1, float64(up.weight[above]))
			l.weighted[i] = e.Length / l.weights[i]
		}
		l.tree.Build(*g, l.weighted, c.rng)
		c.contract(at, *g, l.length, l.gradient, &l.tree)

		stretch := l.weighted
		for i := range stretch {
			stretch[i] = l.core.Stretch(int32(i))
		}
		forest.Reweigh(l.weights, stretch)
		for i, above := range l.above {
			up.weight[above] = float32(min(l.weights[i], maxWeight))
		}
	}
}

// maxWeight keeps a long run of forests from hiding the lengths.
const maxWeight = 16

// Update gives an edge a new length and gradient, as from the next Refresh or Fix.
func (c *Chain) Update(e int32, length, gradient float64) {
	c.updates = append(c.updates, update{e, length, gradient})
}

// Refresh passes the updates down the chain, and rebuilds the first level that has had too many.
// If that is level 0 it reports false, and the chain is of no use until the next Build.
func (c *Chain) Refresh() bool {
	if !c.player.Absorb(0, updateCost*len(c.updates)) {
		return false
	}
	for _, u := range c.updates {
		c.levels[0].core.Update(u.edge, u.length, u.gradient)
	}
	c.Updates[0] += len(c.updates)
	c.updates = c.updates[:0]
	for at := 0; at < c.config.Depth; at++ {
		changed, ok := c.resparsify(at)
		if !ok {
			return c.replace(at)
		}
		if !c.player.Absorb(at+1, updateCost*len(changed)) {
			for _, e := range changed {
				c.levels[at].below[e] = 0
			}
			return c.replace(at + 1)
		}
		c.Updates[at+1] += len(changed)
		c.passDown(at, changed)
	}
	return true
}

// replace rebuilds a level, unless it is level 0, which is the caller's to build.
func (c *Chain) replace(at int) bool {
	if at > 0 {
		c.rebuild(at)
	}
	return at > 0
}

// resparsify carries a level's changes from its core graph to its spanner, and returns the edges
// whose place in the spanner changed. It reports false if the vertex splits have moved more edges
// than the level can absorb.
func (c *Chain) resparsify(at int) (changed []int32, ok bool) {
	l := &c.levels[at]
	moved := l.core.Changes()
	if !c.player.Absorb(at, len(moved)+l.repaired) {
		return nil, false
	}
	for _, i := range moved {
		e := &l.core.Edges[i]
		if l.contracted[i] {
			l.contracted[i] = false
			c.count(l.base[i], -1)
		}
		if e.Kind == core.Crossing {
			l.spanner.Set(i, e.From, e.To, e.Length)
		} else {
			l.spanner.Delete(i)
			l.queue(i)
		}
	}
	changed = c.walk[:0]
	repaired := l.spanner.Repair()
	l.repaired = len(repaired)
	for _, i := range repaired {
		if l.queue(i); l.spanner.Has(i) || l.below[i] > 0 {
			changed = append(changed, i)
		}
	}
	c.walk = changed
	return changed, true
}

func (l *level) queue(e int32) {
	if !l.queued[e] {
		l.queued[e], l.unseen = true, append(l.unseen, e)
	}
}

// passDown applies a spanner's changes to the level below. There an edge that a vertex split moved
// is deleted and inserted anew.
func (c *Chain) passDown(at int, changed []int32) {
	l, down := &c.levels[at], &c.levels[at+1]
	for _, i := range changed {
		e, image, kept := &l.core.Edges[i], l.below[i]-1, l.spanner.Has(i)
		if image >= 0 && kept && down.core.Joins(image, e.From, e.To) {
			down.core.Update(image, e.Length, e.Gradient)
			continue
		}
		if l.below[i] = 0; image >= 0 {
			down.core.Delete(image)
		}
		if kept {
			l.below[i] = down.core.Insert(e.From, e.To, e.Length, e.Gradient) + 1
			down.base, down.above, down.below = append(down.base, l.base[i]), append(down.above, i), append(down.below, 0)
			down.weight, down.contracted, down.queued = append(down.weight, 0), append(down.contracted, false), append(down.queued, false)
		}
	}
}

// Fix answers a query that found nothing good: it refreshes the chain, and rebuilds the level that
// the game blames. If that is level 0 it reports false, and the caller must Build again.
func (c *Chain) Fix() bool {
	return c.Refresh() && c.replace(c.player.Lose())
}

// TreeChanges returns the edges that left and entered the chain's tree since the last call, or, at
// first, how it differs from the tree of level 0. The lists are valid until the next call.
func (c *Chain) TreeChanges() (cuts, links []int32) {
	c.cuts, c.links = c.cuts[:0], c.links[:0]
	for _, e := range c.suspects {
		in := c.forests[e] > 0
		if in && !c.reported[e] {
			c.links = append(c.links, e)
		} else if !in && c.reported[e] {
			c.cuts = append(c.cuts, e)
		}
		c.reported[e] = in
	}
	c.suspects = c.suspects[:0]
	return c.cuts, c.links
}
