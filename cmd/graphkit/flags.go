package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

// The headings under which help lists the common flags.
const (
	flagsSolving = "Solving"
	flagsReading = "Reading"
	flagsOutput  = "Output"
)

// terminalFlags returns --source and --sink, for [job.terminals].
func terminalFlags(source, sink string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "source", Aliases: []string{"s"}, Usage: source},
		&cli.StringFlag{Name: "sink", Aliases: []string{"t"}, Usage: sink},
	}
}

// fileFlag returns a flag that names a side file, for [job.table].
func fileFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, TakesFile: true}
}

func switchFlag(category, name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Category: category, Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func solveFlags(floating bool) []cli.Flag {
	flags := []cli.Flag{
		&cli.StringFlag{Category: flagsSolving, Name: "engine", Value: "auto", DefaultText: "auto",
			Usage: "give every flow problem to `ENGINE`: auto, almostlinear, simplex, costscaling or pushrelabel"},
		&cli.IntFlag{Category: flagsSolving, Name: "chain-depth", DefaultText: "by size",
			Usage: "give almostlinear's tree chain `N` levels; 0 is one static tree"},
		&cli.Uint64Flag{Category: flagsSolving, Name: "seed", Value: 1, Usage: "seed the randomised methods with `N`"},
		&cli.IntFlag{Category: flagsSolving, Name: "threads", DefaultText: "all cores", Usage: "work on at most `N` threads"},
		switchFlag(flagsOutput, "stats", "add times and counters"),
		drawFlag(),
	}
	if floating {
		flags = append(flags, &cli.Float64Flag{Category: flagsSolving, Name: "tolerance", Value: 1e-9, Usage: "stop at the relative duality `GAP`"})
	}
	return flags
}

func drawFlag() cli.Flag {
	return &cli.StringFlag{Category: flagsOutput, Name: "draw", TakesFile: true, Usage: "put a picture in `FILE`, which ends in .svg, .png or .dot"}
}

func readFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: flagsReading, Name: "format", DefaultText: "detected", Usage: "read the file as `FORMAT`: " + strings.Join(spelled(graphio.Formats()), ", ")},
		switchFlag(flagsReading, "directed", "edges run one way"),
		switchFlag(flagsReading, "undirected", "edges run both ways"),
		switchFlag(flagsReading, "keep-mirrored", "keep u→v and v→u apart in an undirected file that lists every edge both ways"),
		&cli.StringFlag{Category: flagsReading, Name: "weight", Usage: "take the weight from `COLUMN`: a name, or a number from 1"},
		switchFlag(flagsReading, "unweighted", "give every edge the weight 1"),
		switchFlag(flagsReading, "header", "the first row names the columns"),
		switchFlag(flagsReading, "no-header", "the first row is an edge"),
		&cli.StringFlag{Category: flagsReading, Name: "decimal", DefaultText: "detected", Usage: "the decimal `MARK` of tables, . or ,"},
		&cli.StringFlag{Category: flagsReading, Name: "encoding", DefaultText: "detected", Usage: "the text's `ENCODING`, such as windows-1251"},
	}
}

func outputFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag(flagsOutput, "json", "write one JSON object in place of text"),
		&cli.StringFlag{Category: flagsOutput, Name: "output", Aliases: []string{"o"}, TakesFile: true,
			Usage: "write to `FILE`, whole or not at all; the extension picks the format"},
	}
}

func runFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag(flagsOutput, "quiet", "show no notes or progress; warnings and errors remain", "q"),
		&cli.DurationFlag{Category: flagsSolving, Name: "timeout", DefaultText: "none", Usage: "stop after `TIME`, such as 30s or 5m"},
	}
}

// exclusive returns an error if more than one of the flags is given.
func exclusive(flags *cli.Context, names ...string) error {
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !flags.IsSet(name) || flags.Value(name) == false })
	if len(given) > 1 {
		return fmt.Errorf("--%s and --%s do not go together; give one of them", given[0], given[1])
	}
	return nil
}

// readOptions returns the flags that decide how the file is read.
func readOptions(flags *cli.Context) (result.Read, error) {
	read := result.Read{
		Format: flags.String("format"), Weight: flags.String("weight"), Unweighted: flags.Bool("unweighted"),
		KeepMirrored: flags.Bool("keep-mirrored"), Decimal: flags.String("decimal"), Encoding: flags.String("encoding"),
	}
	for _, direction := range []string{"directed", "undirected"} {
		if flags.Bool(direction) {
			read.Direction = direction
		}
	}
	if flags.Bool("header") || flags.Bool("no-header") {
		read.Header = new(flags.Bool("header"))
	}
	if err := exclusive(flags, "directed", "undirected"); err != nil {
		return read, err
	}
	return read, exclusive(flags, "header", "no-header")
}
