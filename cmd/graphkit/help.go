package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cpuguy83/go-md2man/v2/md2man"
	"github.com/urfave/cli/v2"
)

const (
	helpWidth = 100
	aboutFile = "FILE is an edge list, CSV, TSV, DIMACS, METIS, MatrixMarket, GML, GraphML, DOT, Pajek or node-link JSON, " +
		"told apart by content. It may be compressed, or - for standard input. Flags go before or after it."
	aboutStatus = "0 answered; 1 no solution exists, or verify rejects; 2 bad input or usage; 3 stopped by --timeout; 130 interrupted."
)

// wrapped returns text broken into lines, of which the first starts at the given column and the
// others are indented to it.
func wrapped(text string, indent int) string {
	var out strings.Builder
	column := indent
	for i, word := range strings.Fields(text) {
		width := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case column+1+width > helpWidth:
			out.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			out.WriteString(" ")
			column++
		}
		out.WriteString(word)
		column += width
	}
	return out.String()
}

func appHelp(app *cli.App) string {
	var out strings.Builder
	fmt.Fprintf(&out, "graphkit: %s\n\nUsage: graphkit COMMAND FILE [flags]\n", app.Usage)
	for i, c := range app.Commands {
		if i == 0 || c.Category != app.Commands[i-1].Category {
			fmt.Fprintf(&out, "\n%s:\n", c.Category)
		}
		fmt.Fprintf(&out, "  %-12s%s\n", c.Name, wrapped(c.Usage, 14))
	}
	fmt.Fprintf(&out, "\n%s\n\nExit status: %s\n\n", wrapped(aboutFile, 0), wrapped(aboutStatus, 13))
	fmt.Fprintln(&out, "graphkit COMMAND --help gives a command's flags and examples; graphkit --version the release.")
	return out.String()
}

// A flagHelp describes one flag.
type flagHelp struct{ category, syntax, usage string }

// flagHelps describes a command's flags: its own, and then the common ones by category.
func flagHelps(c *cli.Command) []flagHelp {
	var helps []flagHelp
	for _, flag := range c.Flags {
		doc := flag.(cli.DocGenerationFlag)
		h := flagHelp{flag.(cli.CategorizableFlag).GetCategory(), "--" + flag.Names()[0], strings.ReplaceAll(doc.GetUsage(), "`", "")}
		for _, alias := range flag.Names()[1:] {
			h.syntax = dashed(alias) + ", " + h.syntax
		}
		if doc.TakesValue() {
			_, marked, _ := strings.Cut(doc.GetUsage(), "`")
			placeholder, _, _ := strings.Cut(marked, "`")
			h.syntax += " " + cmp.Or(placeholder, "VALUE")
			if usual := strings.Trim(doc.GetDefaultText(), `"`); usual != "" && usual != "0" {
				h.usage += " (default: " + usual + ")"
			}
		}
		helps = append(helps, h)
	}
	order := []string{"", flagsSolving, flagsReading, flagsOutput}
	slices.SortStableFunc(helps, func(a, b flagHelp) int { return slices.Index(order, a.category) - slices.Index(order, b.category) })
	return helps
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

func synopsis(c *cli.Command) string {
	if len(c.Flags) == 0 {
		return strings.TrimSpace("graphkit " + c.Name + " " + c.ArgsUsage)
	}
	return "graphkit " + c.Name + " " + c.ArgsUsage + " [flags]"
}

func commandHelp(c *cli.Command) string {
	var out strings.Builder
	description, examples := described(c)
	fmt.Fprintf(&out, "graphkit %s: %s\n\nUsage: %s\n\n%s\n\nExamples:\n  %s\n", c.Name, c.Usage, synopsis(c), wrapped(description, 0), strings.Join(examples, "\n  "))
	helps, width := flagHelps(c), 0
	for _, h := range helps {
		width = max(width, len(h.syntax)+2)
	}
	for i, h := range helps {
		if i == 0 || h.category != helps[i-1].category {
			fmt.Fprintf(&out, "\n%s:\n", cmp.Or(h.category, "Flags"))
		}
		fmt.Fprintf(&out, "  %-*s%s\n", width, h.syntax, wrapped(h.usage, width+2))
	}
	return out.String()
}

func manCommand() *cli.Command {
	return &cli.Command{
		Name:        "man",
		Category:    categoryShell,
		Usage:       "write the manual page",
		Description: describe("Writes the page graphkit(1) to standard output.", "man > graphkit.1"),
		Action: action(func(j *job) error {
			return j.write("", func(w io.Writer) error {
				_, err := w.Write(md2man.Render([]byte(manual(j.flags.App))))
				return err
			})
		}),
	}
}

// manual returns the manual page in Markdown.
func manual(app *cli.App) string {
	var out strings.Builder
	plain := strings.NewReplacer("*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`, "|", `\|`).Replace
	entry := func(h flagHelp) { fmt.Fprintf(&out, "**%s**\n: %s\n\n", h.syntax, plain(h.usage)) }
	fmt.Fprintf(&out, "graphkit 1 \"\" \"graphkit %s\"\n=====\n\n# NAME\n\ngraphkit - %s\n\n", app.Version, app.Usage)
	fmt.Fprintf(&out, "# SYNOPSIS\n\n**graphkit** COMMAND FILE [flags]\n\n# DESCRIPTION\n\n%s\n\n# COMMANDS\n\n", aboutFile)
	var common []flagHelp
	for _, c := range app.Commands {
		description, examples := described(c)
		fmt.Fprintf(&out, "### %s\n\n%s.\n\n%s\n\n```\n%s\n```\n\n", plain(synopsis(c)), plain(strings.ToUpper(c.Usage[:1])+c.Usage[1:]), plain(description), strings.Join(examples, "\n"))
		for _, h := range flagHelps(c) {
			if h.category == "" {
				entry(h)
			} else if !slices.Contains(common, h) {
				common = append(common, h)
			}
		}
	}
	for _, category := range []string{flagsSolving, flagsReading, flagsOutput} {
		fmt.Fprintf(&out, "# %s FLAGS\n\n", strings.ToUpper(category))
		for _, h := range common {
			if h.category == category {
				entry(h)
			}
		}
	}
	fmt.Fprintf(&out, "# EXIT STATUS\n\n%s\n", aboutStatus)
	return out.String()
}
