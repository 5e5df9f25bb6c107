package gomoryhu

// All three methods follow Gomory and Hu's scheme. A part is a graph whose vertices are terminals,
// which are vertices of the input, and portals, each of which stands for all that lies beyond one
// edge of the tree. A minimum cut between two terminals becomes a new tree edge and divides the
// part in two, each with a portal for the other. When a part has one terminal left, the tree edges
// of its portals end there. The methods differ in how they find the cuts.

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/apps/internal/localflow"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/wide"
)

// Build returns a Gomory–Hu tree of an undirected graph whose weights are not negative. The tree
// is exact on every engine; the seed affects only the time and the choice among equal cuts.
//
// Under [flow.Auto] it runs one or two flows for each vertex, most of them confined to the vertex's
// surroundings. On a named engine it runs Kolmogorov's OrderedCuts reduction, which finds many
// cuts with each flow. Neither has a proved bound better than that of Gomory and Hu's n − 1 flows.
// Memory is O(n + m).
func Build[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], opts ...flow.Option) (*Tree[K, W], error) {
	return Approximate(ctx, g, 0, opts...)
}

// Approximate returns a tree in which each edge weighs exactly its cut, and the cut of each pair
// is at most 1 + epsilon times the least. An epsilon of zero is [Build].
//
// On a named engine it runs Li and Panigrahi's reduction to isolating cuts. Here the bound holds
// with certainty, and chance affects only the time. Under [flow.Auto] the tree is exact, because
// that is faster.
func Approximate[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], epsilon float64, opts ...flow.Option) (*Tree[K, W], error) {
	f, err := flat.Capacities(g)
	switch {
	case err != nil:
		return nil, err
	case f.Directed:
		return nil, fmt.Errorf("%w: a directed graph has no cut tree; give its edges as undirected", graphkit.ErrInvalid)
	case !(epsilon >= 0) || math.IsInf(epsilon, 1):
		return nil, fmt.Errorf("%w: epsilon is %v; give a finite number, 0 or more", graphkit.ErrInvalid, epsilon)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	graph, edges := cutgraph.Of(f), max(0, f.Vertices-1)
	b := &builder{oracle: flow.NewOracle(opts...), ends: make([]int32, 2*edges), weight: make([]wide.Int, edges)}
	if err := b.run(ctx, graph, epsilon); err != nil {
		return nil, err
	}
	keys, _, _, _ := g.Arrays()
	shape, _ := hang(f.Vertices, b.ends, b.weight)
	return &Tree[K, W]{Engines: b.oracle.Engines(), Epsilon: epsilon, rooted: shape,
		keys: keys, graph: graph, scale: f.Scale, terms: len(f.Tail)}, nil
}

// A role is a terminal's number in the input, or the complement of the place in builder.ends that
// a portal's terminal will fill.
type role int32

func (r role) terminal() bool { return r >= 0 }

// A builder collects the edges of the tree, from several goroutines.
type builder struct {
	oracle *flow.Oracle
	edges  atomic.Int32
	ends   []int32 // two for each edge
	weight []wide.Int
}

func (b *builder) run(ctx context.Context, g *cutgraph.Graph, epsilon float64) error {
	g, label := g.Finite()
	roles := make([]role, 0, g.Vertices)
	for v, group := range label {
		if int(group) == len(roles) {
			roles = append(roles, role(v))
			continue
		}
		near, far := b.addEdge(cutgraph.Infinite())
		b.attach(near, role(v))
		b.attach(far, roles[group])
	}
	if g.Vertices < 2 {
		return nil
	}
	if b.oracle.Auto() {
		if residual, _ := localflow.New(g); residual != nil {
			return b.byLocalFlows(ctx, localPart{residual, roles})
		}
	} else if epsilon > 0 {
		return b.byIsolatingCuts(ctx, part{graph: g, roles: roles, slack: 1 + epsilon})
	}
	return b.byOrderedCuts(ctx, part{graph: g, roles: roles})
}

// addEdge starts a tree edge, and returns the roles of its two portals.
func (b *builder) addEdge(weight wide.Int) (near, far role) {
	e := b.edges.Add(1) - 1
	b.weight[e] = weight
	if int(e)%(len(b.weight)/256+1) == 0 {
		b.oracle.Progress(float64(e) / float64(len(b.weight)))
	}
	return ^role(2 * e), ^role(2*e + 1)
}

func (b *builder) attach(portal, terminal role) { b.ends[^portal] = int32(terminal) }

// finish reports whether the roles have only one terminal, and if so attaches the portals to it.
func (b *builder) finish(roles []role) bool {
	first := slices.IndexFunc(roles, role.terminal)
	if slices.ContainsFunc(roles[first+1:], role.terminal) {
		return false
	}
	for _, r := range roles {
		if !r.terminal() {
			b.attach(r, roles[first])
		}
	}
	return true
}
