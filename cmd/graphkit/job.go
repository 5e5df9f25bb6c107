package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

// largeGraph is the number of edges from which memory is worth handing back.
const largeGraph = 1 << 19

// A job is one run of a command.
type job struct {
	ctx     context.Context
	flags   *cli.Context
	graph   *input.Graph
	options []flow.Option // for the library

	read                result.Read
	stdinUsed           bool
	stats               flow.Stats
	readTime, solveTime time.Duration
	rounding            float64
	console             *console
}

// action returns the action that does some work on the named arguments, under --timeout.
func action(work func(*job) error, arguments ...string) cli.ActionFunc {
	return func(flags *cli.Context) error {
		name := flags.Command.Name
		switch n := flags.NArg(); {
		case n < len(arguments):
			return fmt.Errorf("%s needs %s; see graphkit %s --help", name, strings.Join(arguments, " and "), name)
		case n > 0 && len(arguments) == 0:
			return fmt.Errorf("%s takes no arguments", name)
		case n > len(arguments):
			return fmt.Errorf("%s takes only %s, and %q is one too many; see graphkit %[1]s --help", name, strings.Join(arguments, " and "), flags.Args().Get(len(arguments)))
		}
		j := &job{ctx: flags.Context, flags: flags, console: newConsole(flags.App.ErrWriter, flags.Bool("quiet"))}
		defer j.console.close()
		limit := flags.Duration("timeout")
		if limit > 0 {
			var cancel func()
			j.ctx, cancel = context.WithTimeout(j.ctx, limit)
			defer cancel()
		}
		err := patiently(j.ctx, func() error { return work(j) })
		if _, finished := errors.AsType[status](err); err != nil && !finished && errors.Is(j.ctx.Err(), context.DeadlineExceeded) {
			return fmt.Errorf("%w after %v", errTimeout, limit)
		}
		return err
	}
}

// patiently runs work, which should stop soon after ctx ends. It does not wait long for work
// that cannot, such as a write to a pipe that nobody reads.
func patiently(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(time.Second):
		return ctx.Err()
	}
}

// solve runs a solving command from its flags to its output.
func (c *command) solve(j *job) (err error) {
	if j.read, err = readOptions(j.flags); err != nil {
		return err
	}
	if err := j.setOptions(); err != nil {
		return err
	}
	if err := j.checkOutputs(); err != nil {
		return err
	}
	if c.read != nil {
		err = c.read(j)
	} else {
		err = j.readGraph(c.reads)
	}
	if err != nil {
		return err
	}
	if !c.lowerBounds {
		if e := firstNonZero(j.graph.Lower); e >= 0 {
			j.warn("%s:%d: %s ignores the file's lower bounds", j.graph.Name, j.graph.Line(e), c.name)
		}
	}
	a, err := c.run(j)
	if err != nil {
		return err
	}
	h := a.result.Head()
	h.Problem, h.Version, h.Directed, h.Read, h.Rounding = c.name, result.Version, j.graph.Directed, j.read, j.rounding
	if h.Status == "" {
		h.Status = result.Optimal
	}
	if h.Engines == nil {
		h.Engines = []string{}
	}
	if j.flags.Bool("stats") {
		h.Stats = j.statistics()
	}
	if err := j.deliver(a); err != nil {
		return err
	}
	if !h.Solved() {
		return status(exitNoSolution)
	}
	return nil
}

// firstNonZero returns the place of a column's first number that is not 0, or −1.
func firstNonZero(c *graphio.Column) int {
	for i := range c.Len() {
		if c.Text(i) != "0" {
			return i
		}
	}
	return -1
}

func (j *job) setOptions() error {
	engine, err := flow.ParseEngine(j.flags.String("engine"))
	if err != nil {
		names := spelled(flow.Builtins())
		return fmt.Errorf("unknown engine %q; choose from %s%s", j.flags.String("engine"), strings.Join(names, ", "), words.Suggest(j.flags.String("engine"), names))
	}
	j.options = []flow.Option{flow.WithEngine(engine), flow.WithSeed(j.flags.Uint64("seed")), flow.WithThreads(j.flags.Int("threads"))}
	if j.flags.IsSet("chain-depth") {
		if j.options = append(j.options, flow.WithChainDepth(j.flags.Int("chain-depth"))); engine != flow.AlmostLinear {
			j.note("--chain-depth applies only where almostlinear runs; --engine almostlinear chooses it")
		}
	}
	if j.flags.IsSet("tolerance") {
		tolerance := j.flags.Float64("tolerance")
		if tolerance <= 0 || tolerance >= 1 {
			return fmt.Errorf("--tolerance takes a number between 0 and 1, not %v", tolerance)
		}
		j.options = append(j.options, flow.WithTolerance(tolerance))
	}
	if j.flags.Bool("stats") {
		j.options = append(j.options, flow.WithStats(&j.stats))
	}
	if j.console.live {
		j.options = append(j.options, flow.WithProgress(j.console.advance))
	}
	return nil
}

func (j *job) showNotes(notes []graphio.Note) {
	for _, n := range notes {
		if n.Warning {
			j.warn("%v", n)
		} else {
			j.note("%v", n)
		}
	}
}

// note tells the user what was assumed, unless --quiet is given.
func (j *job) note(format string, args ...any) {
	if !j.flags.Bool("quiet") {
		j.console.say("note: " + fmt.Sprintf(format, args...))
	}
}

// warn tells the user that the answer may not be what they meant to ask for.
func (j *job) warn(format string, args ...any) {
	j.console.say("warning: " + fmt.Sprintf(format, args...))
}

// rounded reports that rounding the input moved the answer by at most bound, unless that is 0.
func (j *job) rounded(bound float64) {
	if bound > 0 {
		j.rounding = roundUp(bound)
		j.warn("the numbers have more digits than fit together and were rounded; the answer can be off by at most %g", j.rounding)
	}
}

// timed makes a call to the library, with progress, and counts it as solve_seconds.
func timed[T any](j *job, call func() (T, error)) (T, error) {
	if len(j.graph.Tail) >= largeGraph {
		runtime.GC() // the solver then reuses the memory that reading needed
		defer debug.FreeOSMemory()
	}
	defer j.console.begin("solving")()
	start := time.Now()
	answer, err := call()
	j.solveTime += time.Since(start)
	return answer, err
}
