package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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

// figure rounds to the given number of digits, and writes no exponent.
func figure(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func printTables(all []trial, rows map[string]row) {
	table, logSum, count := "", 0.0, 0
	for _, t := range all {
		r, ok := rows[t.name()]
		if !ok {
			continue
		}
		header, cells := describe(t, r)
		if t.table != table {
			table = t.table
			fmt.Printf("\n%s\n\n| %s |\n|%s\n", table, strings.Join(header, " | "), strings.Repeat("---|", len(header)))
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
		if t.table == "peers" && t.command == "mincost" {
			_, ratio := r.fastestPeer()
			logSum, count = logSum+math.Log(ratio), count+1
		}
	}
	if count > 0 {
		fmt.Printf("\ngeometric mean of the %d generated mincost ratios: %s\n", count, figure(math.Exp(logSum/float64(count)), 2))
	}
}

func describe(t trial, r row) (header, cells []string) {
	header, cells = []string{"command", "instance", "seconds"}, []string{"`" + t.command + "`", t.instance(), figure(r.Seconds, 3)}
	switch t.table {
	case "scale":
		return append(header, "edges", "peak bytes an edge"),
			append(cells, strconv.Itoa(r.Edges), figure(float64(r.PeakBytes)/float64(r.Edges), 3))
	case "reductions":
		flows, baseline := r.OracleArcs/float64(r.Edges), float64(t.size)
		if t.terminals > 0 {
			baseline *= t.terminals
		}
		return append(header[:2], "`oracle_arcs`", "in full flows", "share of baseline"),
			append(cells[:2], fmt.Sprintf("%.0f", r.OracleArcs), figure(flows, 3), figure(flows/baseline, 2))
	}
	peer, ratio := r.fastestPeer()
	over, under, verdict := "", "", "met"
	if slices.Contains(r.Stopped, peer) {
		over, under = "over ", "under "
	}
	if ratio > t.goal {
		verdict = "**missed**"
	}
	return append(header, "fastest peer", "its seconds", "ratio", "goal", "engines"),
		append(cells, peer, over+figure(r.Peers[peer], 3), under+figure(ratio, 2), figure(t.goal, 2)+" "+verdict, strings.Join(r.Engines, ", "))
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
	p.X.Label.Text = "graphkit's solve time over the fastest peer's (left of 1 is a win)"
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.Add(plotter.NewGrid(), level, aimed, measured)
	p.NominalY(names...)
	p.X.Min, p.X.Max = p.X.Min/2, p.X.Max*2
	p.Legend.Add("measured", measured)
	p.Legend.Add("goal", aimed)
	p.Legend.Top, p.Legend.Left = true, true
	return p.Save(8*vg.Inch, vg.Length(len(names)+4)*16, path)
}
