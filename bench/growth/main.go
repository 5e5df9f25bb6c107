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
	"io/fs"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"time"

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

type runner struct {
	binary   string
	runs     int
	patience time.Duration
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	var r runner
	only := flag.String("only", "", "measure the points whose `regexp` matches \"family size solver\"; \"^$\" only reports")
	again := flag.Bool("again", false, "measure points that are already saved")
	peers := flag.String("peers", "lemon-simplex", "a `list` of peers, such as lemon-simplex,lemon-costscaling")
	data := flag.String("data", "growth.json", "the `file` that holds the points")
	picture := flag.String("plot", "", "draw the plot to this SVG or PNG `file`")
	flag.IntVar(&r.runs, "runs", 3, "runs of each point; it gets no more once they have taken 5 s")
	flag.DurationVar(&r.patience, "patience", 10*time.Minute, "when to stop a peer")
	flag.Parse()

	chosen, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	saved, err := load(*data)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	for _, p := range plan(strings.FieldsFunc(*peers, func(r rune) bool { return r == ',' })) {
		if !chosen.MatchString(p.name()) || saved.find(p) >= 0 && !*again {
			continue
		}
		if err = r.measure(ctx, &p); err == nil {
			err = saved.add(p)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.name(), err)
		}
		log.Printf("%s: %.3g s", p.name(), p.Seconds)
		if err := saved.save(*data); err != nil {
			return err
		}
	}
	curves := saved.curves()
	printTables(os.Stdout, curves)
	if *picture == "" {
		return nil
	}
	return drawPlot(*picture, curves)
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

func (r *runner) measure(ctx context.Context, p *point) error {
	file, err := yard.Instance(ctx, p.Family, p.Size)
	if err != nil {
		return err
	}
	if p.Arcs, err = yard.CountEdges(file); err != nil {
		return err
	}
	const enough = 5
	var best yard.Run
	for i, spent := 0, 0.0; i < max(1, r.runs) && spent < enough; i++ {
		run, err := r.solve(ctx, p.Solver, file)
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

func (r *runner) solve(ctx context.Context, solver, file string) (run yard.Run, err error) {
	if solver != chain && solver != static {
		return yard.Peer(ctx, solver, file, r.patience)
	}
	if r.binary == "" {
		if r.binary, err = yard.Build(ctx); err != nil {
			return run, err
		}
	}
	args := []string{"mincost", file, "--engine", "almostlinear"}
	if solver == static {
		args = append(args, "--chain-depth", "0")
	}
	return yard.Graphkit(ctx, r.binary, args...)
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

func load(path string) (*record, error) {
	r := &record{Version: formatVersion}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	}
	if err == nil {
		err = json.Unmarshal(text, r)
	}
	if err == nil && r.Version != formatVersion {
		err = fmt.Errorf("its format is version %d, and this program reads version %d", r.Version, formatVersion)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func (r *record) save(path string) error {
	text, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(path+".new", append(text, '\n'), 0o644); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
