package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/vertexconn"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func vertexconnCommand() *command {
	return &command{
		name:     "vertexconn",
		category: categoryConnectivity,
		usage:    "the fewest vertices whose loss disconnects the graph, or a pair",
		description: `Weights are ignored, and a complete graph gives n - 1. For a pair it gives paths that share
			no other vertex; an edge between the two counts as one. With --pairs it builds an index once, and
			answers each pair with no further flow.`,
		examples: []string{
			"vertexconn examples/fibre.csv",
			"vertexconn examples/fibre.csv --source Lisbon --sink Warsaw",
			"vertexconn examples/fibre.csv --pairs examples/fibre-pairs.csv --k 4",
		},
		flags: append(terminalFlags("the `VERTEX` where the paths start", "the `VERTEX` where the paths end"),
			fileFlag("pairs", "answer for each pair of vertices in `FILE`"),
			&cli.IntFlag{Name: "k", DefaultText: "none", Usage: "count up to `K` paths for each of --pairs"}),
		reads: graphio.Options{DefaultDirection: graphio.Undirected, Role: graphio.AsCapacity, Unweighted: true},
		run:   runVertexconn,
		check: verify.With(verify.VertexConn),
	}
}

func runVertexconn(j *job) (*answer, error) {
	if err := exclusive(j.flags, "source", "pairs"); err != nil {
		return nil, err
	}
	if j.flags.IsSet("pairs") != j.flags.IsSet("k") {
		return nil, errors.New("--pairs FILE and --k K go together; give both")
	}
	pair, err := j.terminals(false)
	if err != nil {
		return nil, err
	}
	g, err := j.shape()
	switch {
	case err != nil:
		return nil, err
	case pair != nil:
		return connectPair(j, g, pair)
	case j.flags.IsSet("pairs"):
		return connectPairs(j, g)
	}
	cut, err := timed(j, func() (*vertexconn.Cut[string], error) { return vertexconn.Global(j.ctx, g, j.options...) })
	if err != nil {
		return nil, err
	}
	r := &result.VertexConn{Value: &cut.Value, Separator: cut.Separator, Side: cut.Side}
	r.Engines = cut.Engines
	a := &answer{result: r}
	a.say("vertex connectivity: %d", cut.Value)
	switch {
	case cut.Complete:
		a.say("no separator exists: an edge joins every pair of vertices")
		return a, nil
	case cut.Value == 0:
		a.say("no edge leads from a set of %s to the rest: %s", words.Count(len(cut.Side), "vertex"), listed(cut.Side))
	default:
		a.say("separator: %s", listed(cut.Separator))
		a.say("it cuts off %s: %s", words.Count(len(cut.Side), "vertex"), listed(cut.Side))
	}
	a.table = func() *table { return vertexTable(cut.Separator) }
	a.picture = func() *draw.Picture {
		p, side, separator := j.picture(), j.marks(cut.Side), j.marks(cut.Separator)
		p.Group, p.Legend = alerted(oneOf(separator), sideGroups(side)), "The red vertices are the separator."
		p.Strong = func(e int) bool { return side[p.Tail[e]] != side[p.Head[e]] && (side[p.Tail[e]] || !p.Directed) }
		return p
	}
	return a, nil
}

func connectPair(j *job, g *graphkit.Graph[string, int64], pair []int) (*answer, error) {
	source, sink := g.Key(pair[0]), g.Key(pair[1])
	link, err := timed(j, func() (*vertexconn.Link[string], error) {
		return vertexconn.Between(j.ctx, g, source, sink, j.options...)
	})
	if err != nil {
		return nil, err
	}
	r := &result.VertexConn{Source: &source, Sink: &sink, Value: &link.Value, Paths: [][]string{}, PathEdges: [][]int{}}
	r.Engines = link.Engines
	a := &answer{result: r}
	a.say("vertex connectivity from %s to %s: %d", words.Name(source), words.Name(sink), link.Value)
	switch {
	case link.Adjacent:
		r.CutVertices = link.Separator
		a.say("no separator exists: an edge joins the two")
	case link.Value == 0:
		r.Separator = link.Separator
	default:
		r.Separator = link.Separator
		a.say("separator: %s", listed(link.Separator))
	}
	const mostShown = 20
	number := make([]int64, g.NumEdges()) // of the path that an edge is on, from 1
	for i, path := range link.Paths {
		if r.Paths, r.PathEdges = append(r.Paths, path.Vertices), append(r.PathEdges, path.Edges); i < mostShown {
			a.say("path %d: %s", i+1, walked(path.Vertices))
		}
		for _, e := range path.Edges {
			number[e] = int64(i + 1)
		}
	}
	a.table = func() *table { return j.edgeTable(slices.Concat(r.PathEdges...), intColumn("path", number, 0)) }
	a.picture = func() *draw.Picture {
		p := j.picture()
		p.Terminals, p.Strong = pair, func(e int) bool { return number[e] > 0 }
		p.Group, p.Legend = alerted(oneOf(j.marks(link.Separator)), uncoloured), "The red edges are the paths, and the red vertices block them."
		return p
	}
	return a, nil
}

func connectPairs(j *job, g *graphkit.Graph[string, int64]) (*answer, error) {
	r := &result.VertexConn{K: j.flags.Int("k"), Pairs: [][]string{}, Values: []int{}}
	if r.K < 1 {
		return nil, errors.New("--k takes a whole number, 1 or more")
	}
	list, err := j.pairs()
	if err != nil {
		return nil, err
	}
	for i, u := range list.Vertex {
		r.Pairs = append(r.Pairs, []string{g.Key(int(u)), g.Key(int(list.Second[i]))})
	}
	index, err := timed(j, func() (*vertexconn.Index[string], error) { return vertexconn.BuildIndex(j.ctx, g, r.K, j.options...) })
	if err != nil {
		return nil, err
	}
	var rows []result.Edge
	for _, pair := range r.Pairs {
		value, err := index.Value(pair[0], pair[1])
		if err != nil {
			return nil, err
		}
		r.Values, rows = append(r.Values, value), append(rows, result.Edge{Source: pair[0], Target: pair[1], Weight: result.Int(int64(value), 0)})
	}
	r.Engines = index.Engines
	a := &answer{result: r, table: func() *table { return pairTable("connectivity", rows) }}
	a.say("vertex connectivity of %s, counted up to %d", words.Count(len(rows), "pair"), r.K)
	if len(rows) > 0 {
		r.Value = new(slices.Min(r.Values))
		a.say("least: %d", *r.Value)
	}
	return a, nil
}
