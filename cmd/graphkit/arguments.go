package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/internal/words"
)

// arrange checks a command line and puts it in the order that urfave/cli needs: the command, its
// flags, and then its files.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, nil
	}
	at := 0
	if strings.HasPrefix(args[0], "-") {
		if at = slices.IndexFunc(args, func(arg string) bool { return app.Command(arg) != nil }); at < 0 {
			return globalFlag(args[0])
		}
	}
	if args[at] == "version" {
		return []string{"--version"}, nil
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
			if err := checkRepeat(c, arranged, flag); err != nil {
				return nil, err
			}
			arranged, rest = append(arranged, flag), rest[used:]
		}
	}
	return append(arranged, files...), nil
}

// checkRepeat refuses a second value for a flag that states the question, such as a second source.
// Of a common flag the last counts, so that a script can override its own defaults.
func checkRepeat(c *cli.Command, earlier []string, flag string) error {
	name, _, _ := strings.Cut(flag, "=")
	own := slices.ContainsFunc(c.Flags, func(f cli.Flag) bool {
		return "--"+f.Names()[0] == name && f.(cli.CategorizableFlag).GetCategory() == ""
	})
	if own && slices.ContainsFunc(earlier, func(other string) bool { return other != flag && strings.HasPrefix(other, name+"=") }) {
		return fmt.Errorf("%s is given twice, and takes one value", name)
	}
	return nil
}

func globalFlag(arg string) ([]string, error) {
	switch strings.TrimLeft(arg, "-") {
	case "h", "help":
		return []string{"--help"}, nil
	case "v", "V", "version":
		return []string{"--version"}, nil
	}
	if hint := words.Suggest(arg, []string{"--help", "--version"}); hint != "" {
		return nil, fmt.Errorf("unknown flag %s%s", arg, hint)
	}
	return nil, errors.New("no command is given; see graphkit --help")
}

func unknownCommand(app *cli.App, name string) error {
	names := []string{"help"}
	for _, c := range app.VisibleCommands() {
		names = append(names, c.Name)
	}
	hint := words.Suggest(name, names)
	if _, err := os.Stat(name); err == nil && hint == "" {
		hint = "; the command comes before the file, as in graphkit info " + name
	} else if hint == "" {
		hint = "; see graphkit --help"
	}
	return fmt.Errorf("unknown command %q%s", name, hint)
}

// otherNames are what other programs call the terminals.
var otherNames = map[string]string{"from": "--source", "start": "--source", "to": "--sink", "target": "--sink"}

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
		if meant := otherNames[name]; slices.Contains(known, meant) {
			hint = words.Suggest(meant, known)
		} else if hint == "" {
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
	case *cli.BoolFlag:
		if _, err := strconv.ParseBool(value); err != nil {
			return "", "no value"
		}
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
