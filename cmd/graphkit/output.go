package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/packing"
	"github.com/graphkit/graphkit/internal/result"
)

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
	switch ext := packing.Extension(path); {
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

// binaryFormats are extensions under which no program would open text.
var binaryFormats = []string{".pdf", ".jpg", ".jpeg", ".gif", ".xlsx", ".xls", ".ods", ".parquet", ".zip", ".xz"}

// checkOutputs finds what would keep the answer from being written, before any work is spent.
func (j *job) checkOutputs() error {
	output, picture := j.flags.String("output"), j.flags.String("draw")
	if ext := packing.Extension(picture); picture != "" && !slices.Contains(draw.Formats, ext) {
		return fmt.Errorf("--draw takes a file that ends in .svg, .png or .dot, not %q", picture)
	}
	if ext := packing.Extension(output); slices.Contains(binaryFormats, ext) {
		return fmt.Errorf("cannot write %s: graphkit writes no %s files; use .txt, .csv, .json, .svg or .png", output, ext)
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
	ext := packing.Extension(path)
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
		notes, err := graphio.Write(j.ctx, w, path, file, graphio.WriteOptions{Format: format})
		j.showNotes(notes)
		return err
	})
}

// checkPlainOutput is [job.checkOutputs] for a command that writes only text or JSON.
func (j *job) checkPlainOutput() error {
	if form := j.form(); form != asText && form != asJSON {
		return fmt.Errorf("%s writes text or JSON; name the file .txt or .json", j.flags.Command.Name)
	}
	return j.checkOutputs()
}

// writePlain writes an object or its text, as the flags ask.
func writePlain[T any](j *job, object T, text string) error {
	path := j.flags.String("output")
	return j.write(path, compressed(path, func(w io.Writer) error {
		if j.form() == asJSON {
			return result.Write(w, object)
		}
		_, err := io.WriteString(w, text)
		return err
	}))
}
