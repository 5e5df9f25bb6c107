// Package yard makes benchmark instances, and runs graphkit and its peers on them.
//
// Instances need Python 3. The peers need g++ with LEMON and Boykov and Kolmogorov's library, and
// a Python with igraph and SciPy. On Debian these are
// liblemon-dev, libmaxflow-dev, python3-igraph and python3-scipy.
package yard

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed programs
var programs embed.FS

// A Run is one timed solve. Reading the input is not timed.
type Run struct {
	Value     string // the optimum; empty if the run was stopped
	Seconds   float64
	PeakBytes int64                      // of the whole process; 0 where the system does not tell
	Engines   []string                   // graphkit only
	Stats     map[string]json.RawMessage // graphkit only
}

// Instance returns the path of a generated instance, seeded with 1.
func Instance(ctx context.Context, family string, size int) (string, error) {
	return derived("generate.py", fmt.Sprintf("%s-%d.txt", family, size), func(source, target string) error {
		python, err := Python(ctx, "random")
		if err != nil {
			return err
		}
		file, err := os.Create(target)
		if err != nil {
			return err
		}
		cmd := exec.CommandContext(ctx, python, source, family, strconv.Itoa(size))
		cmd.Stdout, cmd.Stderr = file, os.Stderr
		return errors.Join(cmd.Run(), file.Close())
	})
}

// CountEdges counts the lines of a DIMACS file or an edge list that hold an edge.
func CountEdges(path string) (edges int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		if line := lines.Bytes(); len(line) > 0 && (line[0] == 'a' || '0' <= line[0] && line[0] <= '9') {
			edges++
		}
	}
	return edges, lines.Err()
}

// Graphkit runs the command with the given arguments. For sssp, the value is the sum of the distances.
func (s *Series) Graphkit(ctx context.Context, args ...string) (Run, error) {
	if err := s.build(ctx); err != nil {
		return Run{}, err
	}
	out, peak, err := output(ctx, s.binary, append([]string{args[0], "--json", "--stats", "--quiet"}, args[1:]...)...)
	if err != nil {
		return Run{}, err
	}
	var result struct {
		Value    json.Number
		Distance map[string]int64
		Engines  []string
		Stats    map[string]json.RawMessage
	}
	if err := json.Unmarshal(out, &result); err != nil {
		return Run{}, err
	}
	run := Run{Value: result.Value.String(), PeakBytes: peak, Engines: result.Engines, Stats: result.Stats}
	if result.Distance != nil {
		sum := int64(0)
		for _, d := range result.Distance {
			sum += d
		}
		run.Value = strconv.FormatInt(sum, 10)
	}
	return run, json.Unmarshal(result.Stats["solve_seconds"], &run.Seconds)
}

// Peer runs "bk", or a program and its algorithm such as "lemon-simplex" or "igraph-maxflow".
// A peer that outlasts the patience is stopped, and the patience is its time.
func (s *Series) Peer(ctx context.Context, name, file string) (Run, error) {
	command, err := peerCommand(ctx, name)
	if err != nil {
		return Run{}, err
	}
	limited, cancel := context.WithTimeout(ctx, s.Patience)
	defer cancel()
	out, peak, err := output(limited, command[0], append(command[1:], file)...)
	if ctx.Err() == nil && errors.Is(limited.Err(), context.DeadlineExceeded) {
		return Run{Seconds: s.Patience.Seconds()}, nil
	}
	if err != nil {
		return Run{}, err
	}
	run := Run{PeakBytes: peak}
	_, err = fmt.Sscan(string(out), &run.Value, &run.Seconds)
	return run, err
}

func peerCommand(ctx context.Context, name string) ([]string, error) {
	program, algorithm, _ := strings.Cut(name, "-")
	libraries := map[string][]string{"lemon": {"-llemon"}, "bk": {"-I/usr/include/maxflow-3.0", "-lmaxflow"}}[program]
	if libraries == nil {
		python, err := Python(ctx, "igraph", "scipy")
		if err != nil {
			return nil, err
		}
		script, err := unpack("peers.py")
		return []string{python, script, name}, err
	}
	binary, err := derived(program+".cpp", program, func(source, target string) error {
		_, _, err := output(ctx, "g++", append([]string{"-O3", "-march=native", "-std=c++17", "-w", source, "-o", target}, libraries...)...)
		return err
	})
	return append([]string{binary}, strings.Fields(algorithm)...), err
}

// Python returns an interpreter that has the given modules: $PYTHON if that is set, else python3
// or the system's.
func Python(ctx context.Context, modules ...string) (string, error) {
	candidates := []string{"python3", "/usr/bin/python3"}
	if named := os.Getenv("PYTHON"); named != "" {
		candidates = []string{named}
	}
	const probe = "import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
	for _, python := range candidates {
		if exec.CommandContext(ctx, python, append([]string{"-c", probe}, modules...)...).Run() == nil {
			return python, nil
		}
	}
	return "", fmt.Errorf("found no Python with %s (tried %s); set PYTHON to one", strings.Join(modules, " and "), strings.Join(candidates, ", "))
}

// unpack writes an embedded program to a cache folder named for its content.
func unpack(program string) (string, error) {
	text, err := programs.ReadFile("programs/" + program)
	if err != nil {
		return "", err
	}
	folder, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	folder = filepath.Join(folder, "graphkit-bench", fmt.Sprintf("%.4x", sha256.Sum256(text)))
	path := filepath.Join(folder, program)
	return path, errors.Join(os.MkdirAll(folder, 0o755), os.WriteFile(path, text, 0o644))
}

// derived returns the path of a file made from a program, and makes it unless it is cached.
func derived(program, name string, build func(source, target string) error) (string, error) {
	source, err := unpack(program)
	if err != nil {
		return "", err
	}
	path := filepath.Join(filepath.Dir(source), name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	partial := fmt.Sprint(path, ".", os.Getpid())
	defer os.Remove(partial)
	if err := build(source, partial); err != nil {
		return "", fmt.Errorf("making %s: %w", name, err)
	}
	return path, os.Rename(partial, path)
}

func output(ctx context.Context, program string, args ...string) (out []byte, peak int64, err error) {
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stderr = &messages
	forgetPeak()
	if out, err = cmd.Output(); err != nil {
		return nil, 0, fmt.Errorf("%s: %w\n%s", cmd, err, &messages)
	}
	return out, peakBytes(cmd.ProcessState), nil
}
