package main

import (
	"cmp"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

func newApp() *cli.App {
	app := &cli.App{
		Name:           "graphkit",
		HelpName:       "graphkit",
		Usage:          "flows, cuts, matchings and shortest paths, with proofs",
		HideHelp:       true, // run shows it
		Version:        version(),
		ExitErrHandler: func(*cli.Context, error) {}, // run sets the exit status
	}
	for _, c := range commands() {
		app.Commands = append(app.Commands, c.cli())
	}
	app.Commands = append(app.Commands, verifyCommand(), infoCommand(), convertCommand(), completionCommand(), manCommand())
	for _, c := range app.Commands {
		c.HideHelp = true
		c.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
	}
	return app
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func (c *command) cli() *cli.Command {
	file := cmp.Or(c.file, "FILE")
	return &cli.Command{
		Name:        c.name,
		Category:    c.category,
		Usage:       c.usage,
		ArgsUsage:   file,
		Description: describe(c.description, c.examples...),
		Flags:       slices.Concat(c.flags, solveFlags(c.floating), readFlags(), outputFlags(), runFlags()),
		Action:      action(c.solve, file),
	}
}

// describe joins a command's description and its examples, one to a line, for [described].
func describe(description string, examples ...string) string {
	return strings.Join(strings.Fields(description), " ") + "\ngraphkit " + strings.Join(examples, "\ngraphkit ")
}

// described returns a command's description and its examples.
func described(c *cli.Command) (description string, examples []string) {
	lines := strings.Split(c.Description, "\n")
	return lines[0], lines[1:]
}
