package main

import (
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/urfave/cli/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Category:  categoryTools,
		Usage:     "check a saved result against its graph",
		ArgsUsage: "FILE RESULT.json",
		Description: describe(`Checks a result that was saved as JSON, with code that shares nothing with the solvers,
			and says what is proved: optimal, or only feasible. The result holds the flags and the side files' data,
			so they are not given again. The exit status is 1 if the result is rejected.`,
			"mincost examples/bakeries.csv --supply examples/bakeries-supply.csv -o plan.json",
			"verify examples/bakeries.csv plan.json"),
		Flags: slices.Concat([]cli.Flag{switchFlag("", "full", "recompute what has no short proof, such as a global minimum cut")},
			outputFlags(), runFlags()),
		Action: action(runVerify, "FILE", "RESULT.json"),
	}
}

func runVerify(j *job) error {
	if err := j.checkPlainOutput(); err != nil {
		return err
	}
	path := j.flags.Args().Get(1)
	saved, err := j.readSaved(path)
	if err != nil {
		return err
	}
	h, err := result.ReadHeader(saved)
	if err != nil {
		if ext, _ := extension(j.flags.Args().First()); ext == ".json" {
			return fmt.Errorf("%s: %w; the graph comes first, then the result", path, err)
		}
		return fmt.Errorf("%s: %w", path, err)
	}
	c := commandNamed(h.Problem)
	if c == nil {
		return fmt.Errorf("%s: there is no check for the problem %q", path, h.Problem)
	}
	j.read = h.Read
	if err := j.readGraph(c.reads); err != nil {
		return err
	}
	verdict := result.Verdict{Problem: "verify", Status: "accepted", Version: result.Version, Engines: []string{}, Directed: j.graph.Directed, Checked: h.Problem}
	proof, err := j.check(c, h, saved)
	switch {
	case j.ctx.Err() != nil:
		return j.ctx.Err()
	case err != nil:
		verdict.Status, verdict.Reason = "rejected", err.Error()
	case proof == verify.Optimal && !h.Solved():
		verdict.Proved = h.Status
	default:
		verdict.Proved = string(proof)
	}
	text := "proved: " + verdict.Proved + "\n"
	if err != nil {
		text = "rejected: " + words.Safe(verdict.Reason) + "\n"
	} else if proof == verify.Feasible && !j.flags.Bool("full") {
		j.note("the solution is valid and has its value; --full checks that none is better")
	}
	if err := writePlain(j, verdict, text); err != nil {
		return err
	}
	if err != nil {
		return status(exitNoSolution)
	}
	return nil
}

func (j *job) check(c *command, h *result.Header, saved []byte) (verify.Proof, error) {
	if h.Directed != j.graph.Directed {
		return "", fmt.Errorf("the result is for a graph that is %s, and %s is %s", direction(h.Directed), j.graph.Name, direction(j.graph.Directed))
	}
	defer j.console.begin("checking")()
	return c.check(j.ctx, j.graph, saved, j.flags.Bool("full"))
}

// readSaved returns a result's text, which may be compressed, or in UTF-16 as PowerShell saves it.
func (j *job) readSaved(path string) ([]byte, error) {
	const mostBytes = 4 << 30
	in, name, done, err := j.open(path)
	if err != nil {
		return nil, err
	}
	defer done()
	switch _, compressor := extension(path); compressor {
	case ".gz":
		in, err = gzip.NewReader(in)
	case ".bz2":
		in = bzip2.NewReader(in)
	case ".zst":
		in, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1))
	}
	var text bytes.Buffer
	if err == nil {
		_, err = io.Copy(stoppableWriter{j.ctx, &text}, io.LimitReader(transform.NewReader(in, unicode.BOMOverride(transform.Nop)), mostBytes))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	if int64(text.Len()) == mostBytes {
		return nil, fmt.Errorf("cannot read %s: a result has less than 4 GiB", name)
	}
	return text.Bytes(), nil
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
