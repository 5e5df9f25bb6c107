// Growth measures how the almostlinear engine's time grows with the number of arcs: with its tree
// chain, with one static tree (depth 0), and beside a peer. It checks that the answers agree, prints
// a table and the exponents, and draws the log-log plot.
//
// It saves each point as it goes and skips those already saved, so it can be run in pieces:
//
//	go run ./bench/growth [-only REGEXP] [-again] [-data FILE] [-plot FILE]
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/graphkit/graphkit/bench/internal/yard"
)

// The two ways to run graphkit. Any other solver is a peer.
const (
	chain  = "chain"
	static = "depth-0"
)

// Each family's sizes give from 16 thousand to a million arcs.
var families = []struct {
	name  string
	sizes []int
}{
	{"min-sparse", []int{2048, 4096, 16384, 65536, 131072}},
	{"min-grid", []int{4096, 16384, 65536, 262144}},
	{"min-image", []int{4096, 16384, 65536, 262144}},
}

// A point is one solver's quickest run on one instance.
type point struct {
	Family    string  `json:"family"`
	Size      int     `json:"size"`
	Solver    string  `json:"solver"`
	Arcs      int     `json:"arcs"`
	Value     string  `json:"value"` // empty if the solver was stopped
	Seconds   float64 `json:"seconds"`
	PeakBytes int64   `json:"peak_bytes"`
	Steps     float64 `json:"steps,omitempty"`
	// Drops is the drop in potential on each level, without the batched steps.
	Drops []float64 `json:"potential_drop_by_level,omitempty"`
}

func (p point) name() string { return fmt.Sprintf("%s %d %s", p.Family, p.Size, p.Solver) }

const formatVersion = 1

type record struct {
	Version int     `json:"version"`
	Points  []point `json:"points"`
}

func main() {
	series := &yard.Series{Data: "growth.json", Runs: 3}
	peers := flag.String("peers", "lemon-simplex", "a `list` of peers, such as lemon-simplex,lemon-costscaling")
	series.Main("family size solver", func(ctx context.Context) error {
		return run(ctx, series, strings.FieldsFunc(*peers, func(r rune) bool { return r == ',' }))
	})
}

func run(ctx context.Context, series *yard.Series, peers []string) error {
	saved := &record{Version: formatVersion}
	if err := series.Load(saved); err != nil {
		return err
	}
	if saved.Version != formatVersion {
		return fmt.Errorf("%s: its format is version %d, and this program reads version %d", series.Data, saved.Version, formatVersion)
	}
	for _, p := range plan(peers) {
		if !series.Wants(p.name(), saved.find(p) >= 0) {
			continue
		}
		err := series.Take(ctx, p.name(), saved, func() (string, error) {
			if err := measure(ctx, series, &p); err != nil {
				return "", err
			}
			return fmt.Sprintf("%.3g s", p.Seconds), saved.add(p)
		})
		if err != nil {
			return err
		}
	}
	curves := saved.curves()
	printTables(os.Stdout, curves)
	if series.Plot == "" {
		return nil
	}
	return drawPlot(series.Plot, curves)
}

func plan(peers []string) (points []point) {
	for _, family := range families {
		for _, size := range family.sizes {
			for _, solver := range append([]string{chain, static}, peers...) {
				points = append(points, point{Family: family.name, Size: size, Solver: solver})
			}
		}
	}
	return points
}

// measure gives a point no more runs once they have taken 5 s.
func measure(ctx context.Context, series *yard.Series, p *point) error {
	file, err := yard.Instance(ctx, p.Family, p.Size)
	if err != nil {
		return err
	}
	if p.Arcs, err = yard.CountEdges(file); err != nil {
		return err
	}
	const enough = 5
	var best yard.Run
	for i, spent := 0, 0.0; i < series.Runs && spent < enough; i++ {
		run, err := solve(ctx, series, p.Solver, file)
		if err != nil {
			return err
		}
		if spent += run.Seconds; i == 0 || run.Seconds < best.Seconds {
			best = run
		}
	}
	p.Value, p.Seconds, p.PeakBytes = best.Value, best.Seconds, best.PeakBytes
	if best.Stats == nil {
		return nil
	}
	return errors.Join(json.Unmarshal(best.Stats["steps"], &p.Steps), json.Unmarshal(best.Stats["potential_drop_by_level"], &p.Drops))
}

func solve(ctx context.Context, series *yard.Series, solver, file string) (yard.Run, error) {
	if solver != chain && solver != static {
		return series.Peer(ctx, solver, file)
	}
	args := []string{"mincost", file, "--engine", "almostlinear"}
	if solver == static {
		args = append(args, "--chain-depth", "0")
	}
	return series.Graphkit(ctx, args...)
}

func (r *record) find(p point) int {
	return slices.IndexFunc(r.Points, func(q point) bool { return q.name() == p.name() })
}

// add replaces or appends a point, unless its optimum differs from another solver's.
func (r *record) add(p point) error {
	for _, q := range r.Points {
		if q.Family == p.Family && q.Size == p.Size && q.Value != "" && p.Value != "" && q.Value != p.Value {
			return fmt.Errorf("found %s, but %s found %s", p.Value, q.Solver, q.Value)
		}
	}
	if i := r.find(p); i >= 0 {
		r.Points[i] = p
	} else {
		r.Points = append(r.Points, p)
	}
	return nil
}
