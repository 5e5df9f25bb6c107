// Package input turns a file and the command's flags into the integers that state a problem. The
// solving commands and verify both use it, so that they speak of the same problem; it solves nothing.
package input

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

// A Graph is a file that has been read. Its methods take names and numbers that are not trusted.
type Graph struct {
	*graphio.File

	indexOnce sync.Once
	index     [2]map[string]int32 // of the left side or the only one, and of the right
}

// Read reads a graph with a command's defaults, overridden by the user's flags.
func Read(ctx context.Context, in io.Reader, name string, defaults graphio.Options, flags result.Read) (*Graph, error) {
	opts := defaults
	opts.Format, opts.Weight, opts.Encoding = graphio.Format(flags.Format), flags.Weight, flags.Encoding
	opts.KeepMirrored = opts.KeepMirrored || flags.KeepMirrored
	opts.Unweighted = flags.Unweighted || opts.Unweighted && flags.Weight == ""
	switch flags.Direction {
	case "":
	case "directed":
		opts.Direction = graphio.Directed
	case "undirected":
		opts.Direction = graphio.Undirected
	default:
		return nil, fmt.Errorf("unknown direction %q", flags.Direction)
	}
	if flags.Header != nil {
		if opts.Header = graphio.NoHeader; *flags.Header {
			opts.Header = graphio.HasHeader
		}
	}
	var err error
	if opts.Decimal, err = DecimalMark(flags); err != nil {
		return nil, err
	}
	file, err := graphio.Read(ctx, in, name, opts)
	if err != nil {
		return nil, err
	}
	return &Graph{File: file}, nil
}

// DecimalMark returns the decimal mark that the flags give, or 0.
func DecimalMark(flags result.Read) (rune, error) {
	switch flags.Decimal {
	case "":
		return 0, nil
	case ".", ",":
		return rune(flags.Decimal[0]), nil
	}
	return 0, fmt.Errorf("--decimal takes . or , and not %q", flags.Decimal)
}

// Vertex returns the number of a vertex, on the left side if the graph has two. The error
// suggests a name that is close.
func (g *Graph) Vertex(name string) (int, error) { return g.VertexOn(graphio.LeftSide, name) }

// VertexOn is [Graph.Vertex] for either side of a two-sided graph.
func (g *Graph) VertexOn(side graphio.Side, name string) (int, error) {
	g.indexOnce.Do(func() {
		for k, side := range []graphio.Side{graphio.LeftSide, graphio.RightSide} {
			if first, names := g.span(side); k == 0 || g.TwoSided {
				g.index[k] = make(map[string]int32, len(names))
				for v, name := range names {
					g.index[k][name] = int32(first + v)
				}
			}
		}
	})
	index := g.index[0]
	if g.TwoSided && side == graphio.RightSide {
		index = g.index[1]
	}
	if v, ok := index[name]; ok {
		return int(v), nil
	}
	_, names := g.span(side)
	return 0, g.unknown(name, names)
}

// Find is [Graph.Vertex] for a few look-ups: it takes linear time, and builds no index.
func (g *Graph) Find(name string) (int, error) {
	if v := slices.Index(g.Names, name); v >= 0 {
		return v, nil
	}
	return 0, g.unknown(name, g.Names)
}

func (g *Graph) span(side graphio.Side) (first int, names []string) {
	switch {
	case !g.TwoSided:
		return 0, g.Names
	case side == graphio.RightSide:
		return g.Left, g.Names[g.Left:]
	}
	return 0, g.Names[:g.Left]
}

func (g *Graph) unknown(name string, names []string) error {
	hint := words.Suggest(name, names)
	switch {
	case len(names) == 0:
		hint = "; it has no vertices"
	case hint == "":
		hint = "; its vertices are " + words.List(names, 5)
	}
	return fmt.Errorf("%w %.80q in %s%s", graphkit.ErrUnknownVertex, name, g.Name, hint)
}

// Ends returns the names of the ends of edge e, which must exist.
func (g *Graph) Ends(e int) (from, to string) { return g.Names[g.Tail[e]], g.Names[g.Head[e]] }

// Marked returns the names of the marked vertices, in the file's order.
func (g *Graph) Marked(marks []bool) []string {
	names := []string{}
	for v, marked := range marks {
		if marked {
			names = append(names, g.Names[v])
		}
	}
	return names
}

// Named returns the names of some vertices.
func (g *Graph) Named(vertices []int) []string {
	names := make([]string, len(vertices))
	for i, v := range vertices {
		names[i] = g.Names[v]
	}
	return names
}

// Vertices returns the number of each name.
func (g *Graph) Vertices(names []string) ([]int, error) {
	vertices := make([]int, len(names))
	for i, name := range names {
		var err error
		if vertices[i], err = g.Vertex(name); err != nil {
			return nil, err
		}
	}
	return vertices, nil
}

// Set marks the named vertices. A name that is listed twice is an error.
func (g *Graph) Set(names []string) ([]bool, error) {
	vertices, err := g.Vertices(names)
	if err != nil {
		return nil, err
	}
	marks := make([]bool, len(g.Names))
	for _, v := range vertices {
		if marks[v] {
			return nil, fmt.Errorf("vertex %q is listed twice", g.Names[v])
		}
		marks[v] = true
	}
	return marks, nil
}
