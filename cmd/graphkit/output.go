package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
)

// extension returns a file's extension in lower case, and that of its compressor if it has one.
func extension(path string) (format, compressor string) {
	path = strings.ToLower(path)
	if last := filepath.Ext(path); last == ".gz" || last == ".zst" || last == ".bz2" {
		return filepath.Ext(strings.TrimSuffix(path, last)), last
	}
	return filepath.Ext(path), ""
}

// A form is what -o and --json make of an answer.
type form int

const (
	asText form = iota
	asJSON
	asPicture
	asData // the table, in one of graphio's formats
)

func (j *job) form() form {
	path := j.flags.String("output")
	switch ext, _ := extension(path); {
	case ext == ".json":
		return asJSON
	case ext == ".svg" || ext == ".png":
		return asPicture
	case graphio.FormatOf(path) != "" && graphio.FormatOf(path) != graphio.EdgeList:
		return asData
	case j.flags.Bool("json"):
		return asJSON
	}
	return asText
}

// checkOutputs finds what would keep the answer from being written, before any work is spent.
func (j *job) checkOutputs() error {
	output, picture := j.flags.String("output"), j.flags.String("draw")
	if ext, _ := extension(picture); picture != "" && !slices.Contains(draw.Formats, ext) {
		return fmt.Errorf("--draw takes a file that ends in .svg, .png or .dot, not %q", picture)
	}
	if j.flags.Bool("json") && j.form() != asJSON {
		return fmt.Errorf("--json does not go with the extension of %s; name the file .json, or leave out --json", output)
	}
	if picture != "" && filepath.Clean(picture) == filepath.Clean(output) {
		return fmt.Errorf("-o and --draw both name %s; give each a file of its own", output)
	}
	inputs := j.flags.Args().Slice()
	for _, flag := range j.flags.Command.Flags {
		if file, ok := flag.(*cli.StringFlag); ok && file.TakesFile && file.Name != "output" && file.Name != "draw" {
			inputs = append(inputs, j.flags.String(file.Name))
		}
	}
	for _, path := range []string{output, picture} {
		if path != "" && path != "-" {
			if err := checkWritable(path, inputs); err != nil {
				return fmt.Errorf("cannot write %s: %w", path, cause(err))
			}
		}
	}
	return nil
}

func checkWritable(path string, inputs []string) error {
	if _, compressor := extension(path); compressor == ".bz2" {
		return errors.New("bzip2 is only read; use .gz or .zst")
	}
	if old, err := os.Stat(path); err == nil {
		switch {
		case old.IsDir():
			return errors.New("it is a directory")
		case isStream(path):
			return nil
		case old.Mode().Perm()&0o222 == 0:
			return errors.New("it is read-only")
		}
		for _, name := range inputs {
			if in, err := os.Stat(name); err == nil && os.SameFile(in, old) {
				return errors.New("it is also an input, which would be lost; choose another name")
			}
		}
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return err
	}
	draft.Close()
	return os.Remove(draft.Name())
}

// deliver writes an answer wherever the flags ask.
func (j *job) deliver(a *answer) error {
	// The picture comes first, since a pipe that closes ends the process. If it fails, the answer
	// is still written.
	var drawErr, err error
	if picture := j.flags.String("draw"); picture != "" {
		drawErr = j.draw(picture, a)
	}
	switch path := j.flags.String("output"); j.form() {
	case asJSON:
		err = j.write(path, compressed(path, func(w io.Writer) error { return result.Write(w, a.result) }))
	case asPicture:
		err = j.draw(path, a)
	case asData:
		err = j.writeData(path, a)
	case asText:
		err = j.write(path, compressed(path, func(w io.Writer) error { return j.writeText(w, a) }))
	}
	return cmp.Or(err, drawErr)
}

func (j *job) draw(path string, a *answer) error {
	build := a.picture
	if build == nil {
		build = j.picture
	}
	p := build()
	if p.Title == "" && len(a.summary) > 0 {
		p.Title = a.summary[0]
	}
	ext, _ := extension(path)
	return j.write(path, compressed(path, func(w io.Writer) error { return draw.Write(j.ctx, w, ext, p) }))
}

// writeData writes an answer's table for another program. The summary, which such a file cannot
// hold, goes to standard error.
func (j *job) writeData(path string, a *answer) error {
	if len(a.summary) > 0 {
		j.note("%s", a.summary[0])
	}
	t, format := j.edgeTable(nil), graphio.FormatOf(path)
	if a.table != nil {
		t = a.table()
	} else {
		j.warn("this answer has no table, so %s is left empty; .json or .txt holds it all", path)
	}
	if format == graphio.CSV || format == graphio.TSV {
		return j.write(path, compressed(path, func(w io.Writer) error { return t.writeSheet(w, format) }))
	}
	if len(t.names) != 2 {
		return fmt.Errorf("cannot write %s: this answer is not a graph; use .csv, .tsv, .json or .txt", path)
	}
	file, err := t.graph(j.ctx, j.graph.Directed)
	if err != nil {
		return err
	}
	return j.writeGraph(path, file, format)
}

func (j *job) writeGraph(path string, file *graphio.File, format graphio.Format) error {
	return j.write(path, func(w io.Writer) error {
		notes, err := graphio.Write(j.ctx, w, path, file, format)
		j.showNotes(notes)
		return err
	})
}

// writeSheet writes a table as CSV or TSV, with no name that a spreadsheet would run as a formula.
func (t *table) writeSheet(w io.Writer, format graphio.Format) error {
	out := csv.NewWriter(w)
	if format == graphio.TSV {
		out.Comma = '\t'
	}
	guard := func(name string) string {
		bare := strings.TrimLeft(name, "' ")
		if _, err := strconv.ParseFloat(bare, 64); (err != nil || strings.ContainsAny(bare, "iInNxX_")) && bare != "" && strings.ContainsRune("=+-@\t\r\n", rune(bare[0])) {
			return "'" + name
		}
		return name
	}
	record := t.headings("vertex", "source", "target")
	err := out.Write(record)
	for row := 0; row < t.rows && err == nil; row++ {
		for k := range record {
			record[k] = string(t.appendCell(nil, row, k, guard))
		}
		err = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

// graph returns a table of edges as a graph, weighted by its first column. The numbers pass
// through an edge list, which keeps them exact.
func (t *table) graph(ctx context.Context, directed bool) (*graphio.File, error) {
	var names []string
	numbers := map[string]string{}
	number := func(name string) string {
		if numbers[name] == "" {
			numbers[name], names = strconv.Itoa(len(names)), append(names, name)
		}
		return numbers[name]
	}
	var text []byte
	for row := range t.rows {
		for k := range min(3, 2+len(t.columns)) {
			text = append(t.appendCell(text, row, k, number), ' ')
		}
		text = append(text, '\n')
	}
	file := &graphio.File{}
	if t.rows > 0 {
		var err error
		opts := graphio.Options{Format: graphio.EdgeList, Header: graphio.WithoutHeader, Decimal: '.'}
		if file, err = graphio.Read(ctx, bytes.NewReader(text), "", opts); err != nil {
			return nil, err
		}
	}
	file.Names, file.Directed = names, directed
	return file, nil
}

// compressed compresses what write writes, if the path's extension asks for that.
func compressed(path string, write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) (err error) {
		var packer io.WriteCloser
		switch _, compressor := extension(path); compressor {
		case ".gz":
			packer = gzip.NewWriter(w)
		case ".zst":
			if packer, err = zstd.NewWriter(w); err != nil {
				return err
			}
		default:
			return write(w)
		}
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}

// write writes to a file, whole or not at all, or to standard output if the path is "" or "-".
func (j *job) write(path string, write func(io.Writer) error) error {
	stoppable := func(w io.Writer) error { return write(stoppableWriter{j.ctx, w}) }
	var err error
	switch {
	case path == "" || path == "-" || path == "/dev/stdout":
		path, err = "to standard output", stoppable(j.flags.App.Writer)
	case isStream(path):
		err = writeStream(path, stoppable)
	default:
		defer j.console.begin("writing")()
		err = writeWhole(j.ctx, path, stoppable)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

type stoppableWriter struct {
	ctx context.Context
	out io.Writer
}

func (w stoppableWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}

// isStream reports whether a path is a device, a pipe or an open descriptor, which must be written
// to and not replaced.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/"))
}

func writeStream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return write(file)
}

// createDraft creates a hidden file beside the one that path names or links to, its target.
func createDraft(path string) (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	draft, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".graphkit-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return draft, target, err
}

// writeWhole writes a draft, and puts it in the file's place only once it is complete and on disk.
func writeWhole(ctx context.Context, path string, write func(io.Writer) error) error {
	draft, target, err := createDraft(path)
	if err != nil {
		return err
	}
	discard := func() {
		draft.Close()
		os.Remove(draft.Name())
	}
	defer discard()
	defer context.AfterFunc(ctx, discard)()
	if old, err := os.Stat(target); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	if err := write(draft); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}
