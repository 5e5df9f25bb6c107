// Race times graphkit beside its peers, checks that their answers agree, and prints the tables of
// docs/benchmarks.md. It saves each row as it goes, and keeps the saved rows that -only leaves out.
//
//	go run ./bench/race [-only REGEXP] [-again=false] [-real FOLDER] [-data FILE] [-plot FILE]
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/graphkit/graphkit/bench/internal/yard"
)

// A row is what one trial measured. Times are the least of the runs.
type row struct {
	Edges      int                `json:"edges"`
	Seconds    float64            `json:"seconds"`
	Reading    float64            `json:"read_seconds"`
	PeakBytes  int64              `json:"peak_bytes"`
	OracleArcs float64            `json:"oracle_arcs,omitempty"`
	Value      string             `json:"value"`
	Engines    []string           `json:"engines"`
	Peers      map[string]float64 `json:"peers,omitempty"`
	Stopped    []string           `json:"stopped,omitempty"` // peers that ran out of patience
}

func main() {
	series := &yard.Series{Data: "race.json", Again: true, Runs: 5}
	realFolder := flag.String("real", "", "a `folder` of DIMACS min-cost flow files to add")
	series.Main("table command family size", func(ctx context.Context) error { return run(ctx, series, *realFolder) })
}

func run(ctx context.Context, series *yard.Series, realFolder string) error {
	all, err := trials(realFolder)
	if err != nil {
		return err
	}
	rows := map[string]row{}
	if err := series.Load(&rows); err != nil {
		return err
	}
	for _, t := range all {
		if _, saved := rows[t.name()]; !series.Wants(t.name(), saved) {
			continue
		}
		err := series.Take(ctx, t.name(), rows, func() (string, error) {
			r, err := measure(ctx, series, t)
			if err == nil {
				rows[t.name()] = r
			}
			return fmt.Sprintf("%.3g s %v", r.Seconds, r.Peers), err
		})
		if err != nil {
			return err
		}
	}
	printTables(os.Stdout, all, rows)
	if series.Plot == "" {
		return nil
	}
	return drawRatios(series.Plot, all, rows)
}

// measure runs graphkit and the peers in turn, so that a drift in the machine's speed hits all.
// A program gets no more runs once they have taken 3 s.
func measure(ctx context.Context, series *yard.Series, t trial) (result row, err error) {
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
		path, err := series.Scratch("terminals.txt")
		if err == nil {
			err = writeTerminals(path, t)
		}
		if err != nil {
			return result, err
		}
		args = append(args, "--terminals-file", path)
	}

	const self, enough = "graphkit", 3
	best, spent := map[string]float64{}, map[string]float64{}
	for round := range series.Runs {
		for _, name := range append([]string{self}, t.peers...) {
			if spent[name] >= enough || round > 0 && t.peers == nil {
				continue
			}
			var run yard.Run
			if name == self {
				run, err = series.Graphkit(ctx, args...)
				result.Value, result.Engines, result.PeakBytes = run.Value, run.Engines, max(result.PeakBytes, run.PeakBytes)
				if err == nil {
					err = errors.Join(json.Unmarshal(run.Stats["oracle_arcs"], &result.OracleArcs), json.Unmarshal(run.Stats["read_seconds"], &result.Reading))
				}
			} else {
				run, err = series.Peer(ctx, name, file)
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
