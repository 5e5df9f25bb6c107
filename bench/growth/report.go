package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/graphkit/graphkit/bench/internal/yard"
)

// A curve is one solver's points on one family, by size.
type curve []point

func (r *record) curves() (curves []curve) {
	points := slices.SortedFunc(slices.Values(r.Points), func(p, q point) int {
		return cmp.Or(cmp.Compare(p.Family, q.Family), cmp.Compare(p.Solver, q.Solver), cmp.Compare(p.Size, q.Size))
	})
	for i, p := range points {
		if i == 0 || p.Family != points[i-1].Family || p.Solver != points[i-1].Solver {
			curves = append(curves, nil)
		}
		curves[len(curves)-1] = append(curves[len(curves)-1], p)
	}
	return curves
}

// exponent fits a power of the number of arcs to a quantity, by least squares on the logarithms.
func (c curve) exponent(of func(point) float64) string {
	var xs, ys []float64
	for _, p := range c {
		if y := of(p); p.Value != "" && y > 0 && !math.IsInf(y, 0) {
			xs, ys = append(xs, math.Log(float64(p.Arcs))), append(ys, math.Log(y))
		}
	}
	if len(xs) < 2 {
		return ""
	}
	_, slope := stat.LinearRegression(xs, ys, nil, false)
	return fmt.Sprintf("%.2f", slope)
}

func seconds(p point) float64     { return p.Seconds }
func stepsAnArc(p point) float64  { return p.Steps / float64(p.Arcs) }
func microsAStep(p point) float64 { return 1e6 * p.Seconds / p.Steps }

// printTables prints the tables of docs/benchmarks.md, with the solvers side by side.
func printTables(w io.Writer, curves []curve) {
	var families, peers []string
	byName := map[[2]string]curve{}
	for _, c := range curves {
		families, byName[[2]string{c[0].Family, c[0].Solver}] = append(families, c[0].Family), c
		if c[0].Solver != chain && c[0].Solver != static {
			peers = append(peers, c[0].Solver)
		}
	}
	slices.Sort(peers)
	solvers := append([]string{chain, static}, slices.Compact(peers)...)

	var times, exponents [][]string
	for _, family := range slices.Compact(families) {
		var row []curve
		for _, solver := range solvers {
			row = append(row, byName[[2]string{family, solver}])
		}
		times, exponents = append(times, timeLines(family, row)...), append(exponents, exponentLine(family, row))
	}
	header := []string{"family", "arcs"}
	for _, solver := range solvers {
		header = append(header, solver+", s")
	}
	yard.Table(w, append(header, "steps an arc", "µs a step", "drop below level 0"), 1, times)
	yard.Table(w, slices.Concat([]string{"family", "exponent of time: chain", "of steps an arc", "of time a step"}, solvers[1:],
		[]string{"bytes an arc at the largest size: chain", static}), 1, exponents)
}

// timeLines returns a line for each size. The first curve is the chain's.
func timeLines(family string, curves []curve) (lines [][]string) {
	var sizes []int
	for _, p := range slices.Concat(curves...) {
		sizes = append(sizes, p.Arcs)
	}
	slices.Sort(sizes)
	for _, arcs := range slices.Compact(sizes) {
		times, steps := make([]string, len(curves)), make([]string, 3)
		for i, c := range curves {
			at := slices.IndexFunc(c, func(p point) bool { return p.Arcs == arcs })
			if at < 0 {
				continue
			}
			p := c[at]
			if times[i] = yard.Figure(p.Seconds, 3); p.Value == "" {
				times[i] = "over " + times[i]
			}
			if i == 0 && p.Steps > 0 {
				steps[0], steps[1] = fmt.Sprintf("%.1f", stepsAnArc(p)), fmt.Sprintf("%.2f", microsAStep(p))
			}
			if i == 0 && len(p.Drops) > 1 {
				steps[2] = fmt.Sprintf("%.0f%%", 100*(1-p.Drops[0]/floats.Sum(p.Drops)))
			}
		}
		lines = append(lines, slices.Concat([]string{family, yard.Count(arcs)}, times, steps))
	}
	return lines
}

// exponentLine sums up a family. The first two curves are the chain's and depth 0's.
func exponentLine(family string, curves []curve) []string {
	line := []string{family, curves[0].exponent(seconds), curves[0].exponent(stepsAnArc), curves[0].exponent(microsAStep)}
	for _, c := range curves[1:] {
		line = append(line, c.exponent(seconds))
	}
	for _, c := range curves[:2] {
		peak := ""
		if last := len(c) - 1; last >= 0 && c[last].PeakBytes > 0 {
			peak = fmt.Sprint(c[last].PeakBytes / int64(c[last].Arcs))
		}
		line = append(line, peak)
	}
	return line
}

// drawPlot draws a panel for each family, all on the same axes.
func drawPlot(path string, curves []curve) error {
	var panels []*plot.Plot
	var solvers []string
	for _, c := range curves {
		if len(panels) == 0 || panels[len(panels)-1].Title.Text != c[0].Family {
			panels = append(panels, newPanel(c[0].Family, slices.Concat(curves...)))
		}
		if !slices.Contains(solvers, c[0].Solver) {
			solvers = append(solvers, c[0].Solver)
		}
		if err := addCurve(panels[len(panels)-1], c, slices.Index(solvers, c[0].Solver)); err != nil {
			return err
		}
	}
	if len(panels) == 0 {
		return errors.New("there are no points to plot")
	}
	return yard.SavePlot(path, vg.Length(len(panels))*4*vg.Inch, 4*vg.Inch, func(whole draw.Canvas) {
		pad := vg.Points(8)
		whole.SetColor(panels[0].BackgroundColor)
		whole.Fill(whole.Path())
		tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 2 * pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}
		for i, tile := range plot.Align([][]*plot.Plot{panels}, tiles, whole)[0] {
			panels[i].Draw(tile)
		}
	})
}

func newPanel(family string, all []point) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = family, "arcs", "seconds"
	p.X.Scale, p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogScale{}, yard.Decades
	p.X.Tick.Marker = plot.ConstantTicks{{Value: 1 << 14, Label: "16k"}, {Value: 1 << 16, Label: "66k"},
		{Value: 1 << 18, Label: "262k"}, {Value: 1 << 20, Label: "1M"}}
	for _, q := range all {
		p.X.Min, p.X.Max = min(p.X.Min, 0.8*float64(q.Arcs)), max(p.X.Max, 1.25*float64(q.Arcs))
		p.Y.Min, p.Y.Max = min(p.Y.Min, 0.8*q.Seconds), max(p.Y.Max, 2*q.Seconds)
	}
	p.Legend.Top, p.Legend.Left = true, true
	p.Add(plotter.NewGrid())
	return p
}

// addCurve leaves out the runs that were stopped.
func addCurve(p *plot.Plot, c curve, style int) error {
	var xys plotter.XYs
	for _, q := range c {
		if q.Value != "" {
			xys = append(xys, plotter.XY{X: float64(q.Arcs), Y: q.Seconds})
		}
	}
	line, marks, err := plotter.NewLinePoints(xys)
	if err != nil {
		return err
	}
	line.Color, line.Width = plotutil.DarkColors[style%len(plotutil.DarkColors)], vg.Points(1.5)
	marks.Color, marks.Shape = line.Color, plotutil.Shape(style)
	label := c[0].Solver
	if exponent := c.exponent(seconds); exponent != "" {
		label += ", slope " + exponent
	}
	p.Add(line, marks)
	p.Legend.Add(label, line, marks)
	return nil
}
