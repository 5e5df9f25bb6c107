package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/gomoryhu"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/packing"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func gomoryhuCommand() *command {
	t := &treeJob{reads: graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCapacity}}
	return &command{
		name:     "gomoryhu",
		category: categoryCuts,
		usage:    "a tree that holds a minimum cut for every pair of vertices",
		description: `Builds the Gomory-Hu tree of an undirected graph. The lightest edge on the tree's path between two
			vertices weighs their minimum cut, and taking it out gives the cut's sides. Weights are capacities, and inf
			is unlimited. Save the tree with -o tree.json, and ask it about pairs later with --load.`,
		examples: []string{
			"gomoryhu examples/backbone.csv",
			"gomoryhu examples/backbone.csv --source Oslo --sink Rome",
			"gomoryhu examples/backbone.csv --pairs examples/backbone-pairs.csv",
		},
		flags: append(terminalFlags("give the cut between this `VERTEX` and the sink", "the `VERTEX` on the other side of that cut"),
			fileFlag("pairs", "give the value of the cut for each pair of vertices in `FILE`"),
			&cli.Float64Flag{Name: "epsilon", DefaultText: "0", Usage: "let each cut be up to 1 + `E` times the least"},
			switchFlag("", "load", "FILE is a tree that was saved as JSON, not a graph")),
		reads: t.reads,
		read:  t.read,
		run:   t.run,
		check: verify.With(verify.GomoryHu),
	}
}

// A treeJob carries a loaded tree from reading to answering.
type treeJob struct {
	reads  graphio.Options
	loaded *gomoryhu.Tree[string, float64]
}

// read reads the graph, or with --load a tree, which then stands in for the graph.
func (t *treeJob) read(j *job) error {
	if epsilon := j.flags.Float64("epsilon"); !(epsilon >= 0) || math.IsInf(epsilon, 1) {
		return fmt.Errorf("--epsilon takes a finite number, 0 or more, not %v", epsilon)
	}
	for _, other := range []string{"epsilon", "directed", "weight", "unweighted"} {
		if err := exclusive(j.flags, "load", other); err != nil {
			return err
		}
	}
	if err := exclusive(j.flags, "source", "pairs"); err != nil {
		return err
	}
	path, start := j.flags.Args().First(), time.Now()
	if t.loaded = nil; !j.flags.Bool("load") {
		err := j.readGraph(t.reads)
		if _, content := errors.AsType[*graphio.Error](err); content {
			if ext := packing.Extension(path); ext == ".json" {
				return fmt.Errorf("%w; if it is a saved tree, add --load", err)
			}
		}
		return err
	}
	saved, err := j.readSaved(path)
	if err != nil {
		return err
	}
	if t.loaded, err = gomoryhu.Load[string, float64](bytes.NewReader(saved)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	h, err := result.ReadHeader(saved)
	if err != nil {
		return err
	}
	shape, err := t.loaded.Graph()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	names, tail, head, _ := shape.Arrays()
	j.graph, j.read = &input.Graph{File: &graphio.File{Name: path, Names: names, Tail: tail, Head: head}}, h.Read
	j.rounded(h.Rounding)
	j.readTime += time.Since(start)
	return nil
}

func (t *treeJob) run(j *job) (*answer, error) {
	if j.graph.Directed {
		return nil, fmt.Errorf("%s is directed, and only an undirected graph has a cut tree; add --undirected to ignore the directions", j.graph.Name)
	}
	var q treeQuestion
	var err error
	if q.pair, err = j.terminals(false); err != nil {
		return nil, err
	}
	if j.flags.IsSet("pairs") {
		if q.pairs, err = j.pairs(); err != nil {
			return nil, err
		}
	}
	if t.loaded != nil {
		return answerFromTree(j, t.loaded, q, exactDecimal)
	}
	g, w, err := j.capacities()
	if err != nil {
		return nil, err
	}
	tree, err := timed(j, func() (*gomoryhu.Tree[string, int64], error) {
		return gomoryhu.Approximate(j.ctx, g, j.flags.Float64("epsilon"), j.options...)
	})
	if err != nil {
		return nil, err
	}
	if w.Literal != nil && tree.Weight().Exact == nil {
		return nil, w.Literal
	}
	cuts := 1 // whose weights the value adds up
	if q.pair == nil && q.pairs == nil {
		cuts = max(1, len(j.graph.Names)-1)
	}
	j.rounded(w.Rounding * float64(len(w.Values)) * float64(cuts))
	q.weight = func(e int) result.Number { return result.Weight(w.Values[e], w.Exp) }
	return answerFromTree(j, tree, q, func(total graphkit.Total[int64]) result.Number { return result.Total(total, w.Exp) })
}

func exactDecimal(total graphkit.Total[float64]) result.Number {
	if total.Exact == nil {
		return result.Inf
	}
	places, _ := total.Exact.FloatPrec()
	number, _ := result.Parse(total.Exact.FloatString(places)) // a loaded tree's weights are decimals
	return number
}

// A treeQuestion is what the user wants to know beside the tree.
type treeQuestion struct {
	pair   []int
	pairs  *graphio.Table
	weight func(e int) result.Number // of the graph's edges; nil for a loaded tree
}

func answerFromTree[W graphkit.Weight](j *job, tree *gomoryhu.Tree[string, W], q treeQuestion, number func(graphkit.Total[W]) result.Number) (*answer, error) {
	names := j.graph.Names
	r := &result.GomoryHu{Epsilon: tree.Epsilon, Value: number(tree.Weight()), Tree: make([]result.Edge, 0, len(names))}
	if r.Engines = tree.Engines; len(names) > 0 {
		r.Root = &names[0]
	}
	for e := range tree.Edges() {
		r.Tree = append(r.Tree, result.Edge{Source: e.From, Target: e.To, Weight: number(e.Total)})
	}
	a := &answer{result: r, picture: func() *draw.Picture { return j.treePicture(r.Tree) }}
	switch {
	case q.pair != nil:
		r.Source, r.Sink = &names[q.pair[0]], &names[q.pair[1]]
		cut, err := tree.MinCut(*r.Source, *r.Sink)
		if err != nil {
			return nil, err
		}
		r.Value, r.Side = number(cut.Total), cut.Side
		a.say("%s: %v", cutBetween(*r.Source, *r.Sink), r.Value)
		if q.weight != nil {
			j.showCut(a, cut.Side, cut.Edges, q.pair, q.weight)
			break
		}
		marks := j.marks(cut.Side)
		crossing := where(len(r.Tree), func(e int) bool { return marks[j.graph.Tail[e]] != marks[j.graph.Head[e]] })
		j.showCut(a, cut.Side, crossing, q.pair, func(e int) result.Number { return r.Tree[e].Weight })
		a.say("below: the tree's edge that stands for the cut")
	case q.pairs != nil:
		r.Pairs = make([]result.Edge, len(q.pairs.Vertex))
		for i, v := range q.pairs.Vertex {
			source, target := names[v], names[q.pairs.Second[i]]
			total, err := tree.Total(source, target)
			if err = errors.Join(err, j.ctx.Err()); err != nil {
				return nil, err
			}
			r.Pairs[i] = result.Edge{Source: source, Target: target, Weight: number(total)}
		}
		a.say("minimum cuts of %s", words.Count(len(r.Pairs), "pair"))
		a.table = func() *table { return pairTable("weight", r.Pairs) }
	default:
		a.say("Gomory-Hu tree: %s of total weight %v", words.Count(len(r.Tree), "edge"), r.Value)
		a.say("the minimum cut between two vertices is the lightest edge on their path")
		a.table = func() *table { return pairTable("weight", r.Tree) }
	}
	if r.Epsilon > 0 {
		a.say("each cut is at most 1 + %g times the least", r.Epsilon)
	}
	return a, nil
}

// treePicture shows a tree on the file's vertices.
func (j *job) treePicture(tree []result.Edge) *draw.Picture {
	p := &draw.Picture{Names: j.graph.Names, EdgeLabel: func(e int) string { return tree[e].Weight.String() },
		Legend: "The lightest edge on the path between two vertices weighs their minimum cut."}
	heaviest := 0.0
	for _, e := range tree {
		ends, _ := j.graph.Vertices([]string{e.Source, e.Target}) // the names are the graph's own
		p.Tail, p.Head = append(p.Tail, int32(ends[0])), append(p.Head, int32(ends[1]))
		if e.Weight != result.Inf {
			heaviest = max(heaviest, e.Weight.Float64())
		}
	}
	p.Width = func(e int) float64 { return min(tree[e].Weight.Float64(), 2*heaviest+1) }
	return p
}
