package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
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
		&cli.StringFlag{Category: flagsOutput, Name: "draw", TakesFile: true, Usage: "picture the answer in `FILE`.svg, .png or .dot"},
	}
	if floating {
		flags = append(flags, &cli.Float64Flag{Category: flagsSolving, Name: "tolerance", Value: 1e-9, Usage: "stop at the relative duality `GAP`"})
	}
	return flags
}

func readFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: flagsReading, Name: "format", DefaultText: "detected", Usage: "read the file as `FORMAT`"},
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

// arrange checks a command line and puts it in the order that urfave/cli needs: the command, its
// flags, and then its files.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, nil
	}
	at := 0
	if strings.HasPrefix(args[0], "-") {
		if at = slices.IndexFunc(args, func(arg string) bool { return app.Command(arg) != nil }); at < 0 {
			return args[:1], checkGlobalFlag(args[0])
		}
	}
	if args[at] == "help" {
		if len(args) == 1 || args[1] == "help" {
			return []string{"--help"}, nil
		}
		args = []string{args[1], "--help"}
	}
	c := app.Command(args[at])
	if c == nil {
		return nil, unknownCommand(app, args[at])
	}
	arranged, files := []string{c.Name}, []string{"--"}
	for rest := slices.Delete(slices.Clone(args), at, at+1); len(rest) > 0; {
		arg := rest[0]
		switch rest = rest[1:]; {
		case arg == "--":
			files, rest = append(files, rest...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			files = append(files, arg)
		case arg == "-h" || arg == "--help" || arg == "-help":
			return []string{c.Name, "--help"}, nil
		default:
			flag, used, err := arrangeFlag(c, arg, rest)
			if err != nil {
				return nil, err
			}
			arranged, rest = append(arranged, flag), rest[used:]
		}
	}
	return append(arranged, files...), nil
}

func checkGlobalFlag(arg string) error {
	if slices.Contains([]string{"h", "help", "v", "version"}, strings.TrimLeft(arg, "-")) {
		return nil
	}
	if hint := words.Suggest(arg, []string{"--help", "--version"}); hint != "" {
		return fmt.Errorf("unknown flag %s%s", arg, hint)
	}
	return errors.New("no command is given; see graphkit --help")
}

func unknownCommand(app *cli.App, name string) error {
	names := []string{"help"}
	for _, c := range app.VisibleCommands() {
		names = append(names, c.Name)
	}
	hint := words.Suggest(name, names)
	if hint == "" {
		hint = "; see graphkit --help"
	}
	return fmt.Errorf("unknown command %q%s", name, hint)
}

// arrangeFlag returns a flag as one word, and how many of the following arguments it took.
func arrangeFlag(c *cli.Command, arg string, following []string) (word string, used int, err error) {
	name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	i := slices.IndexFunc(c.Flags, func(f cli.Flag) bool { return slices.Contains(f.Names(), name) })
	if i < 0 {
		var known []string
		for _, f := range c.Flags {
			known = append(known, "--"+f.Names()[0])
		}
		hint := words.Suggest("--"+name, known)
		if hint == "" {
			hint = "; see graphkit " + c.Name + " --help"
		}
		typed, _, _ := strings.Cut(arg, "=")
		return "", 0, fmt.Errorf("%s has no flag %s%s", c.Name, typed, hint)
	}
	name = "--" + c.Flags[i].Names()[0]
	if _, isSwitch := c.Flags[i].(*cli.BoolFlag); isSwitch && !hasValue {
		return name, 0, nil
	}
	if !hasValue {
		if len(following) == 0 || len(following[0]) > 2 && strings.HasPrefix(following[0], "--") {
			return "", 0, fmt.Errorf("%s needs a value", name)
		}
		value, used = following[0], 1
	}
	plain, wanted := plainValue(c.Flags[i], value)
	if wanted != "" {
		return "", 0, fmt.Errorf("%s takes %s, not %q", name, wanted, value)
	}
	return name + "=" + plain, used, nil
}

// plainValue returns a flag's value in a form that package flag cannot misread, as it does 010,
// or else says what the flag takes.
func plainValue(flag cli.Flag, value string) (plain, wanted string) {
	switch flag := flag.(type) {
	case *cli.IntFlag, *cli.Int64Flag:
		if n, err := strconv.ParseInt(value, 10, 64); err == nil && n >= 0 {
			return strconv.FormatInt(n, 10), ""
		}
		return "", "a whole number, 0 or more"
	case *cli.Uint64Flag:
		if n, err := strconv.ParseUint(value, 10, 64); err == nil {
			return strconv.FormatUint(n, 10), ""
		}
		return "", "a whole number, 0 or more"
	case *cli.Float64Flag:
		if x, err := strconv.ParseFloat(value, 64); err != nil || math.IsNaN(x) {
			return "", "a number"
		}
	case *cli.DurationFlag:
		if _, err := strconv.ParseFloat(value, 64); err == nil {
			value += "s"
		}
		if d, err := time.ParseDuration(value); err != nil || d < 0 {
			return "", "a time such as 30s or 5m"
		}
	case *cli.StringFlag:
		if flag.TakesFile && value == "" {
			return "", "a file's name"
		}
	}
	return value, ""
}
