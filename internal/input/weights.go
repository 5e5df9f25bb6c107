package input

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

// Weights are a file's weights as integers: each stands for itself times 10^Exp.
type Weights struct {
	Values []int64 // by edge; [graphkit.Unlimited] is inf
	Exp    int
	// Rounding bounds how far one weight was moved to make them all fit.
	Rounding float64
	// Literal is nil unless the file has a weight of 9223372036854775807, which the library takes
	// as infinite. It is the error to return in place of an answer that is greater.
	Literal error
}

// Capacities returns the weights, which may be inf but not negative.
func (g *Graph) Capacities() (*Weights, error) {
	if err := g.Weight.CheckNonNegative("capacity"); err != nil {
		return nil, err
	}
	return g.weights()
}

// FiniteCapacities returns the weights as floats. They may be neither negative nor inf.
func (g *Graph) FiniteCapacities() ([]float64, error) {
	if err := g.Weight.CheckNonNegative("capacity"); err != nil {
		return nil, err
	}
	if err := g.Weight.CheckFinite("weight"); err != nil {
		return nil, err
	}
	return g.Weight.Floats(), nil
}

func (g *Graph) weights() (*Weights, error) {
	scaled, err := graphio.Scale(g.Weight)
	if err != nil {
		return nil, err
	}
	w := &Weights{Values: scaled.Values[0], Exp: -scaled.Places, Rounding: scaled.Rounding}
	for e, x := range w.Values {
		if x == graphkit.Unlimited && !g.Weight.Infinite(e) {
			w.Literal = literalError(g.Weight, e)
			break
		}
	}
	return w, nil
}

func literalError(c *graphio.Column, i int) error {
	return c.ErrorAt(i, "the answer depends on a number too large to tell from an unlimited one",
		"write inf if it is unlimited, or else 9223372036854775806 or less")
}

// Weighted returns the graph for the library, with the given weights. The two share their arrays.
func Weighted[W graphkit.Weight](g *Graph, weights []W) (*graphkit.Graph[string, W], error) {
	return graphkit.FromArrays(g.Directed, g.Names, g.Tail, g.Head, weights)
}

// Numbers returns column k of a side table as a result saves it.
func (g *Graph) Numbers(table *graphio.Table, k int) (result.Map[result.Number], error) {
	numbers := result.Map[result.Number]{Names: []string{}}
	for i, v := range table.Vertex {
		x, err := result.Parse(table.Columns[k].Text(i))
		if err != nil {
			return numbers, table.Columns[k].ErrorAt(i, "the number cannot be used", "give a finite one")
		}
		numbers.Add(g.Names[v], x)
	}
	return numbers, nil
}

// Column is the reverse of [Graph.Numbers], for [graphio.Scale]: it has a number for each vertex,
// which is fill where the map has none.
func (g *Graph) Column(ctx context.Context, what string, numbers result.Map[result.Number], fill result.Number) (*graphio.Column, error) {
	all := slices.Repeat([]result.Number{fill}, len(g.Names))
	for i, name := range numbers.Names {
		v, err := g.Vertex(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", what, err)
		}
		all[v] = numbers.Values[i]
	}
	if len(all) == 0 {
		return graphio.IntColumn(nil, 0), nil
	}
	// Reading them as a table keeps them exact, and rounds them as it would a side file's.
	var text bytes.Buffer
	numbered := &graphio.File{Names: make([]string, len(all))}
	for v, x := range all {
		numbered.Names[v] = fmt.Sprint("v", v)
		fmt.Fprintln(&text, numbered.Names[v], x)
	}
	table, err := numbered.ReadTable(ctx, &text, what, graphio.TableOptions{Decimal: '.'})
	if err != nil {
		return nil, err
	}
	if len(table.Vertex) != len(all) {
		return nil, fmt.Errorf("%s: a number is missing", what)
	}
	return table.Columns[0], nil
}

// Lengths returns the weights, which may be negative, or inf for an edge that cannot be used.
func (g *Graph) Lengths() (*Weights, error) {
	w, err := g.weights()
	if err != nil {
		return nil, err
	}
	for e, x := range w.Values {
		switch infinite := g.Weight.Infinite(e); {
		case infinite && x < 0:
			return nil, g.Weight.ErrorAt(e, "the weight is infinitely negative", "give a finite one")
		case !infinite && x == graphkit.Unlimited:
			return nil, g.Weight.ErrorAt(e, "the weight is too large to tell from an infinite one",
				"write inf if the edge cannot be used, or else 9223372036854775806 or less")
		}
	}
	return w, nil
}
