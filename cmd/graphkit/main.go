// Graphkit solves flow, cut, matching and shortest path problems on graph files, with proofs.
//
//	graphkit COMMAND FILE [flags]
//
// Run "graphkit help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/words"
)

// The exit statuses.
const (
	exitNoSolution  = 1 // or verify rejects
	exitBadInput    = 2
	exitTimeout     = 3
	exitInterrupted = 130
)

// A status is an error that sets the exit status, after all has been said.
type status int

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

var errTimeout = errors.New("stopped by --timeout")

func main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// run runs one command line and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	app := newApp()
	app.Reader, app.Writer, app.ErrWriter = stdin, stdout, stderr
	args, err := arrange(app, args)
	switch {
	case err != nil:
	case len(args) == 0:
		fmt.Fprint(stderr, appHelp(app))
		err = status(exitBadInput)
	case args[0] == "--help":
		_, err = io.WriteString(stdout, appHelp(app))
	case len(args) == 2 && args[1] == "--help":
		_, err = io.WriteString(stdout, commandHelp(app.Command(args[0])))
	default:
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[status](err); ok {
		return int(code)
	}
	code := exitBadInput
	switch {
	case errors.Is(err, errTimeout):
		code = exitTimeout
	case ctx.Err() != nil:
		code, err = exitInterrupted, errors.New("interrupted")
	}
	fmt.Fprintln(stderr, "graphkit:", words.Safe(strings.Replace(err.Error(), graphkit.ErrInvalid.Error()+": ", "", 1)))
	return code
}
