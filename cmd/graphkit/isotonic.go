package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/apps/isotonic"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func isotonicCommand() *command {
	return &command{
		name:     "isotonic",
		category: categoryConvex,
		usage:    "the nearest values that do not fall along the edges of an order",
		description: `An edge from u to v says that the fit at u is at most that at v. The fit has the least sum of
			weight·|fit − value|^P, or for P = inf the least greatest weight·|fit − value|. A weight is 1 unless
			the table gives one, and 0 leaves a value out.`,
		examples: []string{
			"isotonic examples/doses.csv --values examples/doses-response.csv",
			"isotonic examples/doses.csv --values examples/doses-response.csv --p inf",
		},
		file: "DAG",
		flags: []cli.Flag{
			fileFlag("values", "fit the table in `FILE`: vertex, value, and perhaps weight"),
			exponentFlag("the exponent `P`, 1 or more, or inf"),
		},
		reads:    graphio.Options{DefaultDirection: graphio.Directed, Unweighted: true},
		floating: true,
		run:      runIsotonic,
		check:    verify.With(verify.Isotonic),
	}
}

func runIsotonic(j *job) (*answer, error) {
	p, err := j.exponent(true)
	if err != nil {
		return nil, err
	}
	if !j.graph.Directed && len(j.graph.Tail) > 0 {
		return nil, fmt.Errorf("%s is undirected, so it states no order; --directed takes each edge as it is written", j.graph.Name)
	}
	r := &result.Isotonic{P: result.Float(p), Bounded: result.Bounded{Tolerance: j.tolerance()}}
	if err := j.readValues(r); err != nil {
		return nil, err
	}
	g, err := input.Weighted(j.graph, make([]int64, len(j.graph.Tail)))
	if err != nil {
		return nil, err
	}
	values, weights := byName(r.Values), byName(r.Weights)
	best, err := timed(j, func() (*isotonic.Regression[string], error) {
		return isotonic.Fit(j.ctx, g, values, weights, p, j.options...)
	})
	if cycle, ok := errors.AsType[*isotonic.CycleError[string]](err); ok {
		return nil, &graphio.Error{File: j.graph.Name, Line: j.graph.Line(cycle.Edges[0]),
			Problem: "the order has a cycle: " + walked(append(cycle.Vertices, cycle.Vertices[0])), Remedy: "remove one of its edges, or merge its vertices"}
	}
	if err := j.settle(&r.Header, err); err != nil {
		return nil, err
	}
	r.Engines, r.Value, r.Gap = best.Engines, result.Float(best.Value), result.Float(best.Gap)
	r.Fit, r.Flow = inOrder(j.graph.Names, best.Fit), best.Flow
	fit, given := r.Fit.Values, inOrder(j.graph.Names, values).Values
	moved := func(v int) bool { return fit[v] != given[v] }

	a := &answer{result: r}
	if math.IsInf(p, 1) {
		a.say("least greatest weight·|fit − value|: %s", approximately(best.Value))
	} else {
		a.say("least sum of weight·|fit − value|^%v: %s", p, approximately(best.Value))
	}
	a.say("the fit moves %s", words.Count(len(where(len(fit), moved)), "value"))
	a.sayGap(best.Gap)
	a.table = func() *table { return vertexTable(j.graph.Names, floatColumn("fit", fit), floatColumn("given", given)) }
	a.picture = func() *draw.Picture {
		picture := j.picture()
		picture.Strong, picture.Legend = func(e int) bool { return best.Flow[e] > 0 }, "Under each name is its value, and its fit if that differs. The red edges bind."
		picture.VertexLabel = func(v int) string {
			if moved(v) {
				return brief(given[v]) + " → " + brief(fit[v])
			}
			return brief(fit[v])
		}
		return picture
	}
	return a, nil
}

// readValues reads a value for every vertex, and the weights if the table has them.
func (j *job) readValues(r *result.Isotonic) error {
	table, err := j.table("values", graphio.TableOptions{})
	if err != nil {
		return err
	}
	value, weight := 0, columnNamed(table, "weight", "weights", "w")
	switch named := columnNamed(table, "value", "values", "y"); {
	case len(table.Columns) == 1:
		weight = -1
	case weight < 0:
		value = max(named, 0)
		if weight = 1 - min(value, 1); !strings.HasPrefix(table.Columns[weight].Name, "column ") {
			j.note("--values: %q is read as the weight", table.Columns[weight].Name)
		}
	case named >= 0:
		value = named
	case weight == 0:
		value = 1
	}
	j.noteUnused(table, "values", value, weight)
	if len(table.Vertex) < len(j.graph.Names) {
		listed := make([]bool, len(j.graph.Names))
		for _, v := range table.Vertex {
			listed[v] = true
		}
		return fmt.Errorf("--values: %q has no value; give every vertex one, with the weight 0 where it is unknown", j.graph.Names[slices.Index(listed, false)])
	}
	if err := table.Columns[value].CheckFinite("value"); err != nil {
		return err
	}
	if r.Values, err = j.graph.Numbers(table, value); err != nil || weight < 0 {
		return err
	}
	if err := cmp.Or(table.Columns[weight].CheckNonNegative("weight"), table.Columns[weight].CheckFinite("weight")); err != nil {
		return err
	}
	r.Weights, err = j.graph.Numbers(table, weight)
	return err
}
