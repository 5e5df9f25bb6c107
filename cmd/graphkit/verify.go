package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/internal/packing"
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
		if ext := packing.Extension(j.flags.Args().First()); ext == ".json" {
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
	} else if proof == verify.Feasible {
		j.note("the solution is valid and has its value; %s", unproved(c, h, j.flags.Bool("full")))
	}
	if err := writePlain(j, verdict, text); err != nil {
		return err
	}
	if err != nil {
		return status(exitNoSolution)
	}
	return nil
}

// unproved says why a result is only feasible.
func unproved(c *command, h *result.Header, full bool) string {
	switch {
	case c.floating:
		return "it is approximate, or is not proved to be within 1e-6 of the best"
	case h.Status == result.Undecided:
		return "its status is undecided"
	case full:
		return "its cuts are within the stated epsilon of the least"
	}
	return "--full checks that none is better"
}

func (j *job) check(c *command, h *result.Header, saved []byte) (verify.Proof, error) {
	if h.Directed != j.graph.Directed {
		return "", fmt.Errorf("the result is for a graph that is %s, and %s is %s", direction(h.Directed), j.graph.Name, direction(j.graph.Directed))
	}
	defer j.console.begin("checking")()
	return c.check(j.ctx, j.graph, saved, j.flags.Bool("full"))
}
