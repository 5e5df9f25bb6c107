// Race times graphkit beside its peers, checks that their answers agree, and prints the tables of
// docs/benchmarks.md. It saves each row as it goes, and keeps the saved rows that -only leaves out.
//
//	go run ./bench/race [-only REGEXP] [-real FOLDER] [-data FILE] [-plot FILE]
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
	"path/filepath"
	"regexp"
	"time"

	"github.com/graphkit/graphkit/bench/internal/yard"
)

// A row is what one trial measured. Times are the least of the runs.
type row struct {
	Edges      int                `json:"edges"`
	Seconds    float64            `json:"seconds"`
	PeakBytes  int64              `json:"peak_bytes"`
	OracleArcs float64            `json:"oracle_arcs,omitempty"`
	Value      string             `json:"value"`
	Engines    []string           `json:"engines"`
	Peers      map[string]float64 `json:"peers,omitempty"`
	Stopped    []string           `json:"stopped,omitempty"` // peers that ran out of patience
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
	only := flag.String("only", "", "run the rows whose `regexp` matches \"table command family size\"")
	realFolder := flag.String("real", "", "a `folder` of DIMACS min-cost flow files to add")
	data := flag.String("data", "race.json", "the `file` that holds the rows")
	picture := flag.String("plot", "", "draw the ratios to this SVG or PNG `file`")
	flag.IntVar(&r.runs, "runs", 5, "runs of each program; it gets no more once they have taken 3 s")
	flag.DurationVar(&r.patience, "patience", 10*time.Minute, "when to stop a peer")
	flag.Parse()

	chosen, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	all, err := trials(*realFolder)
	if err != nil {
		return err
	}
	rows, err := load(*data)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if r.binary, err = yard.Build(ctx); err != nil {
		return err
	}
	for _, t := range all {
		if !chosen.MatchString(t.name()) {
			continue
		}
		if rows[t.name()], err = r.measure(ctx, t); err != nil {
			return fmt.Errorf("%s: %w", t.name(), err)
		}
		log.Printf("%s: %.3g s %v", t.name(), rows[t.name()].Seconds, rows[t.name()].Peers)
		if err := save(*data, rows); err != nil {
			return err
		}
	}
	printTables(all, rows)
	if *picture == "" {
		return nil
	}
	return drawRatios(*picture, all, rows)
}

// measure runs graphkit and the peers in turn, so that a drift in the machine's speed hits all.
func (r runner) measure(ctx context.Context, t trial) (result row, err error) {
	file := t.file
	if file == "" {
		if file, err = yard.Instance(ctx, t.family, t.size); err != nil {
			return result, err
		}
	}
	if result.Edges, err = yard.CountEdges(file); err != nil {
		return result, err
	}
	args := append([]string{t.command, file}, t.flags...)
	if t.terminals > 0 {
		path, err := writeTerminals(t)
		if err != nil {
			return result, err
		}
		defer os.RemoveAll(filepath.Dir(path))
		args = append(args, "--terminals-file", path)
	}

	const self, enough = "graphkit", 3
	best, spent := map[string]float64{}, map[string]float64{}
	for round := range max(1, r.runs) {
		for _, name := range append([]string{self}, t.peers...) {
			if spent[name] >= enough || round > 0 && t.peers == nil {
				continue
			}
			var run yard.Run
			if name == self {
				run, err = yard.Graphkit(ctx, r.binary, args...)
				result.Value, result.Engines, result.PeakBytes = run.Value, run.Engines, max(result.PeakBytes, run.PeakBytes)
				if err == nil {
					err = json.Unmarshal(run.Stats["oracle_arcs"], &result.OracleArcs)
				}
			} else {
				run, err = yard.Peer(ctx, name, file, r.patience)
			}
			switch {
			case err != nil:
				return result, err
			case run.Value == "":
				result.Stopped, spent[name] = append(result.Stopped, name), enough
			case run.Value != result.Value:
				return result, fmt.Errorf("%s finds %s, but graphkit finds %s", name, run.Value, result.Value)
			}
			if spent[name] += run.Seconds; round == 0 || run.Seconds < best[name] {
				best[name] = run.Seconds
			}
		}
	}
	result.Seconds, result.Peers = best[self], best
	delete(best, self)
	return result, nil
}

func load(path string) (map[string]row, error) {
	rows := map[string]row{}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return rows, nil
	}
	if err != nil {
		return nil, err
	}
	return rows, json.Unmarshal(text, &rows)
}

func save(path string, rows map[string]row) error {
	text, err := json.MarshalIndent(rows, "", " ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, '\n'), 0o644)
}
