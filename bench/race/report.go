package main

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/graphkit/graphkit/bench/internal/yard"
)

// fastestPeer returns the peer to compare with, and graphkit's time over its time.
func (r row) fastestPeer() (name string, ratio float64) {
	for peer, seconds := range r.Peers {
		if name == "" || seconds < r.Peers[name] {
			name = peer
		}
	}
	return name, r.Seconds / r.Peers[name]
}

// printTables prints the rows that are measured, in the order and form of docs/benchmarks.md.
func printTables(w io.Writer, all []trial, rows map[string]row) {
	cells := map[string][][]string{}
	var mincost []float64
	for _, t := range all {
		r, ok := rows[t.name()]
		if !ok {
			continue
		}
		switch t.table {
		case "peers", "real":
			cells[t.table] = append(cells[t.table], versus(t, r))
		case "scale":
			cells[t.table] = append(cells[t.table], []string{"`" + t.command + "`", t.instance(), yard.Count(r.Edges),
				yard.Figure(r.Seconds, 3), yard.Figure(r.Reading, 3), yard.Figure(float64(r.PeakBytes)/float64(r.Edges), 3)})
		}
		if t.table == "peers" && t.command == "mincost" {
			_, ratio := r.fastestPeer()
			mincost = append(mincost, ratio)
		}
	}
	header := []string{"command", "instance", "seconds", "fastest peer", "its seconds", "ratio", "goal", "engines"}
	yard.Table(w, header, len(header), cells["peers"])
	if mincost != nil {
		fmt.Fprintf(w, "\nThe geometric mean of the `mincost` ratios is %s.\n", yard.Figure(stat.GeometricMean(mincost, nil), 2))
	}
	yard.Table(w, header, len(header), cells["real"])
	yard.Table(w, []string{"command", "instance", "edges", "seconds", "reading, s", "peak bytes an edge"}, 2, cells["scale"])
	printReductions(w, rows)
}

func versus(t trial, r row) []string {
	peer, ratio := r.fastestPeer()
	over, under, verdict := "", "", "met"
	if slices.Contains(r.Stopped, peer) {
		over, under = "over ", "under "
	}
	switch {
	case ratio > t.goal && over != "":
		verdict = "unknown"
	case ratio > t.goal:
		verdict = "**missed**"
	}
	return []string{"`" + t.command + "`", t.instance(), yard.Figure(r.Seconds, 3), peer, over + yard.Figure(r.Peers[peer], 3),
		under + yard.Figure(ratio, 2), yard.Figure(t.goal, 2) + " " + verdict, strings.Join(r.Engines, ", ")}
}

// printReductions prints a line for each command and family, with the sizes side by side.
func printReductions(w io.Writer, rows map[string]row) {
	header := []string{"command", "family"}
	for _, title := range []string{"`oracle_arcs`", "in full flows", "share of baseline"} {
		header = append(header, fmt.Sprint(title, ", ", reductionSizes[0]))
		for _, size := range reductionSizes[1:] {
			header = append(header, strconv.Itoa(size))
		}
	}
	var lines [][]string
	for sizes := range slices.Chunk(reductions(), len(reductionSizes)) {
		arcs, flows, shares := make([]string, len(sizes)), make([]string, len(sizes)), make([]string, len(sizes))
		command, share := "`"+sizes[0].command+"`", 1.0
		if sizes[0].terminals > 0 {
			command, share = command+", Steiner", sizes[0].terminals
		}
		for i, t := range sizes {
			if r, ok := rows[t.name()]; ok {
				full := r.OracleArcs / float64(r.Edges)
				arcs[i], flows[i], shares[i] = yard.Count(int(r.OracleArcs)), yard.Figure(full, 3), yard.Figure(full/(share*float64(t.size)), 2)
			}
		}
		if slices.Max(arcs) != "" {
			lines = append(lines, slices.Concat([]string{command, sizes[0].family}, arcs, flows, shares))
		}
	}
	yard.Table(w, header, 2, lines)
}

// drawRatios plots each row's ratio beside its goal, on a logarithmic axis.
func drawRatios(path string, all []trial, rows map[string]row) error {
	var names []string
	var ratios, goals plotter.XYs
	for _, t := range slices.Backward(all) {
		if r, ok := rows[t.name()]; ok && t.peers != nil {
			_, ratio := r.fastestPeer()
			y := float64(len(names))
			ratios, goals = append(ratios, plotter.XY{X: ratio, Y: y}), append(goals, plotter.XY{X: t.goal, Y: y})
			names = append(names, t.command+"  "+t.instance())
		}
	}
	if names == nil {
		return errors.New("there are no ratios to plot")
	}
	measured, err := plotter.NewScatter(ratios)
	if err != nil {
		return err
	}
	aimed, err := plotter.NewScatter(goals)
	if err != nil {
		return err
	}
	level, err := plotter.NewLine(plotter.XYs{{X: 1, Y: -0.5}, {X: 1, Y: float64(len(names)) - 0.5}})
	if err != nil {
		return err
	}
	measured.GlyphStyle = draw.GlyphStyle{Color: color.RGBA{R: 0, G: 114, B: 178, A: 255}, Radius: 4, Shape: draw.CircleGlyph{}}
	aimed.GlyphStyle = draw.GlyphStyle{Color: color.RGBA{R: 213, G: 94, B: 0, A: 255}, Radius: 4, Shape: draw.CrossGlyph{}}

	p := plot.New()
	// Not the axis's label: plot makes room for that as if it were centred on x = 0.5.
	p.Title.Text = "graphkit's solve time over the fastest peer's (left of 1 is a win)"
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, yard.Decades
	p.Add(plotter.NewGrid(), level, aimed, measured)
	p.NominalY(names...)
	p.X.Min, p.X.Max = p.X.Min/2, p.X.Max*2
	p.Legend.Add("measured", measured)
	p.Legend.Add("goal", aimed)
	p.Legend.Top, p.Legend.Left = true, true
	return yard.SavePlot(path, 8*vg.Inch, vg.Length(len(names)+5)*16, p.Draw)
}
