package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Category:  categoryTools,
		Usage:     "write a graph in another format",
		ArgsUsage: "FILE -o OUT",
		Description: describe(`The extension of OUT picks the format, and .gz or .zst after it compresses. Names, direction,
			weights, capacities, costs, bounds and supplies carry over; a note says what the new format cannot hold.`,
			"convert examples/water.csv -o water.graphml", "convert examples/water.csv --to dot"),
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `OUT`, whole or not at all"},
			&cli.StringFlag{Name: "to", Usage: "write `FORMAT` whatever the extension, and to standard output if there is no -o"},
		}, readFlags(), runFlags()),
		Action: action(runConvert, "FILE"),
	}
}

func runConvert(j *job) (err error) {
	path := j.flags.String("output")
	format := graphio.FormatOf(path)
	switch {
	case j.flags.IsSet("to"):
		if format, err = graphio.ParseFormat(j.flags.String("to")); err != nil {
			return fmt.Errorf("--to: %w", err)
		}
	case path == "":
		return errors.New("convert needs -o OUT, or --to FORMAT for standard output")
	case format == "":
		return fmt.Errorf("the name %s does not say which format to write; give --to with one of: %s", path, choices("format"))
	}
	if j.read, err = readOptions(j.flags); err != nil {
		return err
	}
	if err := j.checkOutputs(); err != nil {
		return err
	}
	if err := j.readGraph(graphio.Options{}); err != nil {
		return err
	}
	return j.writeGraph(path, j.graph.File, format)
}
