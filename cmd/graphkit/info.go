package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Category:  categoryTools,
		Usage:     "say what a file holds, and how it was read",
		ArgsUsage: "FILE",
		Description: describe(`Gives the format, the direction, the sizes, the columns of numbers and the first few edges,
			so that a misreading shows before it costs an answer. With --draw, it pictures the graph.`, "info examples/water.csv"),
		Flags:  slices.Concat(readFlags(), outputFlags(), runFlags(), []cli.Flag{drawFlag()}),
		Action: action(runInfo, "FILE"),
	}
}

func runInfo(j *job) (err error) {
	if j.read, err = readOptions(j.flags); err != nil {
		return err
	}
	if err := j.checkPlainOutput(); err != nil {
		return err
	}
	if err := j.readGraph(graphio.Options{}); err != nil {
		return err
	}
	info := j.graph.Describe()
	info.Read = j.read
	if path := j.flags.String("draw"); path != "" {
		if err := j.draw(path, &answer{summary: []string{j.graph.Name}}); err != nil {
			return err
		}
	}
	return writePlain(j, info, j.infoText(info))
}

func (j *job) infoText(info *result.Info) string {
	var out strings.Builder
	line := func(label, format string, args ...any) {
		fmt.Fprintf(&out, "%-12s%s\n", label+":", words.Safe(fmt.Sprintf(format, args...)))
	}
	g := j.graph
	line("file", "%s", g.Name)
	line("format", "%s", strings.Join(slices.DeleteFunc([]string{info.Format, info.Encoding, info.Compression}, func(s string) bool { return s == "" }), ", "))
	switch {
	case j.read.Direction != "":
		line("direction", "%s, by --%[1]s", direction(info.Directed))
	case info.Stated:
		line("direction", "%s, as the file states", direction(info.Directed))
	default:
		line("direction", "not stated, so each command takes its default; read here as directed")
	}
	line("vertices", "%d (%d isolated): %s", info.Vertices, info.Isolated, words.List(g.Names, 5))
	line("edges", "%d (%s, %d parallel to another)", info.Edges, words.Count(info.SelfLoops, "self loop"), info.Parallel)
	line("components", "%d, ignoring direction; the largest has %s", info.Components, words.Count(info.LargestComponent, "vertex"))
	if !info.Weighted {
		line("weight", "none, so each is 1")
	}
	for i, role := range info.Columns.Names {
		c := info.Columns.Values[i]
		line(role, "%q, from %s to %s", c.Name, bytes.Trim(c.Min, `"`), bytes.Trim(c.Max, `"`))
	}
	if g.Source != "" || g.Sink != "" {
		line("terminals", "source %s, sink %s", words.Name(g.Source), words.Name(g.Sink))
	}
	for e := range min(3, info.Edges) {
		from, to := g.Ends(e)
		line(fmt.Sprint("edge ", e), "%s %s %s (line %d)", words.Name(from), words.Name(to), g.Weight.Text(e), g.Line(e))
	}
	return out.String()
}
