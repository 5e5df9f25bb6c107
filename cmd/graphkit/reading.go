package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/packing"
	"github.com/graphkit/graphkit/internal/pages"
)

// open opens a file, or standard input for "-", and returns its name for messages.
func (j *job) open(path string) (in io.Reader, name string, done func(), err error) {
	if path == "-" {
		if j.stdinUsed {
			return nil, "", nil, errors.New("standard input can stand for one file only")
		}
		j.stdinUsed = true
		return j.flags.App.Reader, "standard input", func() {}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, "", nil, fmt.Errorf("cannot read %s: %w", path, cause(err))
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, "", nil, fmt.Errorf("cannot read %s: it is a directory", path)
	}
	return file, path, func() { file.Close() }, nil
}

// cause strips the system call and the path from an error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// useHugePages puts the start of the heap on huge pages, since a run of under a second otherwise
// spends up to half its time on page faults. The array is never touched, and the advice outlives it.
// A small file would not repay the collection.
func useHugePages(in io.Reader) {
	const worthwhile, advised = 256 << 10, 64 << 20
	if file, ok := in.(*os.File); ok && runtime.GOOS == "linux" {
		if info, err := file.Stat(); err == nil && info.Size() >= worthwhile {
			pages.Make[byte](advised)
			runtime.GC()
		}
	}
}

// readGraph reads the first argument.
func (j *job) readGraph(defaults graphio.Options) error {
	in, name, done, err := j.open(j.flags.Args().First())
	if err != nil {
		return err
	}
	defer done()
	start := time.Now()
	useHugePages(in)
	if name != "standard input" { // where the user may be typing
		defer j.console.begin("reading")()
	}
	if j.graph, err = input.Read(j.ctx, in, name, defaults, j.read); err != nil {
		if strings.EqualFold(j.flags.String("format"), "json") && graphio.FormatOf(name) != graphio.JSON {
			return fmt.Errorf("%w; --format is that of FILE, and --json that of the result", err)
		}
		return err
	}
	j.readTime += time.Since(start)
	j.showNotes(j.graph.Notes)
	if len(j.graph.Tail) >= largeGraph && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20) // the heap is a few large arrays with no pointers, so collecting is cheap
	}
	return nil
}

// readSaved returns a result's text, which may be compressed, or in UTF-16 as PowerShell saves it.
func (j *job) readSaved(path string) ([]byte, error) {
	const mostBytes = 4 << 30
	in, name, done, err := j.open(path)
	if err != nil {
		return nil, err
	}
	defer done()
	unpacked, _, err := packing.NewReader(bufio.NewReader(in))
	var text bytes.Buffer
	if err == nil {
		defer unpacked.Close()
		_, err = io.Copy(stoppableWriter{j.ctx, &text}, io.LimitReader(transform.NewReader(unpacked, unicode.BOMOverride(transform.Nop)), mostBytes))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	if int64(text.Len()) == mostBytes {
		return nil, fmt.Errorf("cannot read %s: a result has less than 4 GiB", name)
	}
	return text.Bytes(), nil
}

// vertex returns the vertex that a flag names. The flag must be given.
func (j *job) vertex(flag string) (int, error) {
	if !j.flags.IsSet(flag) {
		return 0, fmt.Errorf("%s needs --%s VERTEX", j.flags.Command.Name, flag)
	}
	v, err := j.graph.Find(j.flags.String(flag))
	if err != nil {
		return 0, fmt.Errorf("--%s: %w", flag, err)
	}
	return v, nil
}

// terminals returns the two different vertices that --source and --sink name, or nil if neither is
// given. With orFile set, those of a DIMACS max-flow file stand in.
func (j *job) terminals(orFile bool) ([]int, error) {
	var pair []int
	var missing string
	for i, flag := range []string{"source", "sink"} {
		var v int
		var err error
		switch stated := [...]string{j.graph.Source, j.graph.Sink}[i]; {
		case j.flags.IsSet(flag):
			v, err = j.vertex(flag)
		case orFile && stated != "":
			v, err = j.graph.Find(stated)
		default:
			missing = flag
			continue
		}
		if err != nil {
			return nil, err
		}
		pair = append(pair, v)
	}
	switch {
	case len(pair) == 1:
		return nil, fmt.Errorf("--source and --sink go together; add --%s VERTEX", missing)
	case len(pair) == 2 && pair[0] == pair[1]:
		return nil, fmt.Errorf("%q is both the source and the sink; give two different vertices", j.graph.Names[pair[0]])
	}
	return pair, nil
}

// release lets go of the file's columns of numbers, once the command has what it needs of them.
func (j *job) release() {
	f := j.graph.File
	f.Weight, f.Capacity, f.Cost, f.Lower, f.Supply = nil, nil, nil, nil, nil
}

// shape returns the graph for a command that ignores weights.
func (j *job) shape() (*graphkit.Graph[string, int64], error) {
	j.release()
	return input.Weighted(j.graph, make([]int64, len(j.graph.Tail)))
}

// capacities returns the graph for a command that takes the weights as exact capacities.
func (j *job) capacities() (*graphkit.Graph[string, int64], *input.Weights, error) {
	w, err := j.graph.Capacities()
	if err != nil {
		return nil, nil, err
	}
	j.release()
	g, err := input.Weighted(j.graph, w.Values)
	return g, w, err
}
