package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A trial is one row of a table: a command on an instance, beside its peers.
type trial struct {
	table   string // "peers", "real", "scale" or "reductions"
	command string
	family  string
	size    int
	file    string // in place of family and size
	flags   []string
	peers   []string
	goal    float64 // for graphkit's time over the fastest peer's; 0 if there is none
	// terminals is the share of the vertices to pass as terminals.
	terminals float64
}

func (t trial) instance() string {
	if t.file != "" {
		return filepath.Base(t.file)
	}
	return fmt.Sprint(t.family, " ", t.size)
}

func (t trial) name() string {
	return strings.Join(append([]string{t.table, t.command, t.instance()}, t.flags...), " ")
}

var lemon = []string{"lemon-simplex", "lemon-costscaling"}

func trials(realFolder string) ([]trial, error) {
	peers := func(command, family string, size int, goal float64, peers ...string) trial {
		t := trial{table: "peers", command: command, family: family, size: size, goal: goal, peers: peers}
		if command == "sssp" {
			t.flags = []string{"--source", "1"}
		}
		return t
	}
	all := []trial{
		peers("mincost", "min-sparse", 65536, 1, lemon...),
		peers("mincost", "min-dense", 4096, 1, lemon...),
		peers("mincost", "min-grid", 65536, 1, lemon...),
		peers("mincost", "min-image", 65536, 1, lemon...),
		peers("maxflow", "max-frames", 131072, 0.5, "igraph-maxflow"),
		peers("maxflow", "max-image", 262144, 1, "bk"),
		peers("sssp", "sp-random", 262144, 0.35, "lemon-bellmanford"),
		peers("sssp", "sp-deep", 65536, 0.02, "lemon-bellmanford"),
		peers("matching", "assignment", 32768, 0.5, "lemon-simplex", "scipy-assignment"),
		peers("gomoryhu", "cut-social", 16384, 0.001, "lemon-gomoryhu"),
		peers("gomoryhu", "cut-clusters", 16384, 0.004, "lemon-gomoryhu"),
		peers("gomoryhu", "cut-grid", 16384, 0.05, "lemon-gomoryhu"),
		peers("mincut", "cut-social", 65536, 0.5, "lemon-nagamochi"),
		peers("mincut", "cut-clusters", 65536, 0.5, "lemon-nagamochi"),
		peers("mincut", "cut-directed", 16384, 1, "lemon-haoorlin"),
		peers("vertexconn", "cut-social", 256, 0.001, "igraph-vertexconn"),
		peers("vertexconn", "cut-clusters", 256, 0.001, "igraph-vertexconn"),
	}
	if realFolder != "" {
		files, err := os.ReadDir(realFolder)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			all = append(all, trial{table: "real", command: "mincost", file: filepath.Join(realFolder, file.Name()), goal: 1, peers: lemon})
		}
	}
	for _, command := range []string{"gomoryhu", "mincut", "vertexconn"} {
		all = append(all, trial{table: "scale", command: command, family: "cut-social", size: 1_000_000})
	}
	all = append(all, trial{table: "scale", command: "mincost", family: "min-sparse", size: 1 << 20})
	return append(all, reductions()...), nil
}

var reductionSizes = []int{4096, 65536}

// reductions lists the trials that count how much of a graph each reduction hands to the oracle.
func reductions() (all []trial) {
	add := func(command string, terminals float64, families ...string) {
		flags := []string{"--engine", "pushrelabel"}
		if command == "expander" {
			flags = append(flags, "--phi", "0.002")
		}
		for _, family := range families {
			for _, size := range reductionSizes {
				all = append(all, trial{table: "reductions", command: command, family: family, size: size, flags: flags, terminals: terminals})
			}
		}
	}
	undirected := []string{"cut-social", "cut-grid", "cut-clusters"}
	add("gomoryhu", 0, undirected...)
	add("mincut", 0.25, undirected...)
	add("vertexconn", 0, undirected...)
	add("expander", 0, undirected...)
	add("mincut", 0, "cut-directed")
	add("expander", 0, "cut-directed")
	return all
}

// writeTerminals writes evenly spaced vertex names to a file.
func writeTerminals(path string, t trial) error {
	var names strings.Builder
	for v := 1; v <= t.size; v += int(1 / t.terminals) {
		names.WriteString(strconv.Itoa(v) + "\n")
	}
	return os.WriteFile(path, []byte(names.String()), 0o644)
}
