package expander

import (
	"context"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutmatching"
	"github.com/graphkit/graphkit/flow"
)

// A Measure says how large a set of vertices is.
type Measure int

// The measures.
const (
	// Volume is the weight of the edges at the set's vertices, in and out, without self loops.
	// A set of no volume is not a cut.
	Volume Measure = iota
	// Vertices is the number of the set's vertices.
	Vertices
)

// A Status says how a graph's least sparsity compares with φ.
type Status string

// The values of [Result.Status].
const (
	SparseCut Status = "cut"       // the cut found is sparser than φ
	Expander  Status = "expander"  // the lower bound is φ or more
	Undecided Status = "undecided" // φ is above the bound, and at most the cut's sparsity
)

// A Result brackets the least sparsity of a graph: LowerBound ≤ least ≤ Sparsity.
type Result[K comparable, W graphkit.Weight] struct {
	graphkit.Cut[K, W]         // the sparsest found; its Value is the weight of its edges
	Sparsity           float64 // of that cut
	LowerBound         float64 // on the sparsity of every cut
	Status             Status
	Witness            Witness // proves LowerBound
	ErrorChance        float64 // bounds the chance that LowerBound is too high
}

// A Witness is a graph H that is embedded in the given one. It proves that no cut is sparser than
// Expansion/Congestion. The zero value proves 0.
//
// H has an edge for each path of Flows, weighted by the path's amount. A flow is taken apart thus.
// Take the vertices in order, and while one has a surplus, walk from it, always by the first edge
// with flow left, to the first vertex with a deficit. Subtract as much as the path and its ends
// allow. If the walk closes a cycle, subtract that and walk on.
//
// Under [flow.Auto], an undirected graph may be its own witness, and Flows is then empty.
type Witness struct {
	Edges []int  // the edges that Flows speaks of, ascending
	Flows []Flow // in a directed graph, each second one undoes the surpluses of the one before
	// Expansion is a lower bound on the sparsity of every cut of H: half of its spectral gap, or a
	// quarter if it is directed, in which case as much enters each vertex as leaves it.
	Expansion float64
	// Congestion is the greatest ratio of the paths over an edge to its weight.
	Congestion float64
}

// A Flow is one matching of a [Witness].
type Flow struct {
	Amounts  []int64 // on each of the witness's edges, and against it if negative
	Exponent int     // amounts count in units of 2^Exponent
}

// SparsestCut returns the sparsest cut that it finds, improved by flows and by moving single
// vertices, and a lower bound on all cuts. It plays until phi, which must be positive, is decided,
// or until the bound stops rising. That takes O(log² m) rounds, each of a few maximum flows.
//
// A weight must be 0 or lie between 10⁻⁶⁰ and 10⁶⁰, and two vertices must have a positive measure.
func SparsestCut[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], phi float64, measure Measure, opts ...flow.Option) (*Result[K, W], error) {
	p, err := newProblem(g, phi, measure, opts)
	if err != nil {
		return nil, err
	}
	if err := p.needCut(); err != nil {
		return nil, err
	}
	outcome, err := p.player.Sparsest(ctx, p.graph)
	if err != nil {
		return nil, err
	}
	return p.result(outcome), nil
}

// A Decomposition divides a graph's vertices into expanders.
type Decomposition[K comparable, W graphkit.Weight] struct {
	// Parts are the strongly connected components that remain without Edges. Every other edge
	// stays within a part or leads to a later one.
	Parts []Part[K]
	// Edges are those removed: all between parts, or in a directed graph those to an earlier part.
	Edges             []int
	graphkit.Total[W] // the weight of Edges
	// Whole is what [SparsestCut] gives for the whole graph, or nil if it has no cut at all.
	Whole       *Result[K, W]
	ErrorChance float64  // bounds the chance that any of the bounds is too high
	Engines     []string // those that ran
}

// A Part is an expander within a graph.
type Part[K comparable] struct {
	Vertices []K // in the graph's order
	// LowerBound is at least φ, and +Inf for a single vertex. It holds for the part as a graph by
	// itself, so volumes count only the edges within it.
	LowerBound float64
	Witness    Witness
}

// Decompose splits g along sparse cuts until every part is a proved phi-expander. A piece that
// stays undecided is split too, along a cut of sparsity O(phi·log² m), so the weight removed is
// O(phi·log³ m) times the graph's measure. It plays at most one game for each cut and each part.
func Decompose[K comparable, W graphkit.Weight](ctx context.Context, g *graphkit.Graph[K, W], phi float64, measure Measure, opts ...flow.Option) (*Decomposition[K, W], error) {
	p, err := newProblem(g, phi, measure, opts)
	if err != nil {
		return nil, err
	}
	d := &Decomposition[K, W]{Parts: []Part[K]{}}
	var known *cutmatching.Outcome
	if p.needCut() == nil {
		outcome, err := p.player.Sparsest(ctx, p.graph)
		if err != nil {
			return nil, err
		}
		known, d.Whole = &outcome, p.result(outcome)
	}
	parts, err := p.player.Decompose(ctx, p.graph, known)
	if err != nil {
		return nil, err
	}
	place := make([]int, g.NumVertices())
	for i, part := range parts {
		keys := make([]K, len(part.Vertices))
		for j, v := range part.Vertices {
			keys[j], place[v] = g.Key(int(v)), i
		}
		edges := make([]int, len(part.Edges))
		for j, e := range part.Edges {
			edges[j] = p.edges[e]
		}
		d.Parts = append(d.Parts, Part[K]{keys, part.Bound(), witnessOf(part.Certificate, edges)})
	}
	d.Edges, d.Total = p.crossing(func(u, v int32) bool { return place[u] > place[v] })
	d.ErrorChance, d.Engines = p.player.ErrorChance(), p.oracle.Engines()
	return d, nil
}

func witnessOf(c cutmatching.Certificate, edges []int) Witness {
	w := Witness{Expansion: c.Expansion, Congestion: c.Congestion}
	for _, f := range c.Flows {
		w.Edges, w.Flows = edges, append(w.Flows, Flow(f))
	}
	return w
}
