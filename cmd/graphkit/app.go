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
		UsageText:      "graphkit COMMAND FILE [flags]",
		Version:        version(),
		ExitErrHandler: func(*cli.Context, error) {}, // run sets the exit status
	}
	for _, c := range commands() {
		app.Commands = append(app.Commands, c.cli())
	}
	app.Commands = append(app.Commands, verifyCommand())
	for _, c := range app.Commands {
		c.HideHelpCommand = true // a file may be called help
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

// describe joins a command's description and its examples.
func describe(description string, examples ...string) string {
	return strings.Join(strings.Fields(description), " ") + "\n\n  graphkit " + strings.Join(examples, "\n  graphkit ")
}
