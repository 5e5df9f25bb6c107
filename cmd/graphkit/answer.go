package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

// An answer is what a command returns. The functions are called only if the user wants their output.
type answer struct {
	result result.Result
	// summary is the text's comment lines. The first gives the answer, and is the picture's title.
	summary []string
	table   func() *table        // the rest of the text; may be nil
	picture func() *draw.Picture // nil draws the plain graph
}

// say adds a line to the summary. Pass the names of vertices through words.Name or [listed].
func (a *answer) say(format string, args ...any) {
	a.summary = append(a.summary, fmt.Sprintf(format, args...))
}

// listed returns the first few of some names, for a summary.
func listed(names []string) string { return words.List(names, 20) }

// walked returns a path as "a -> b -> c", without the middle of a long one.
func walked(names []string) string {
	const ends = 10
	var steps []string
	for i, name := range names {
		switch {
		case i < ends || i >= len(names)-ends || len(names) == 2*ends+1:
			steps = append(steps, words.Name(name))
		case i == ends:
			steps = append(steps, fmt.Sprintf("(%d more)", len(names)-2*ends))
		}
	}
	return strings.Join(steps, " -> ")
}

// where returns the numbers below n that pass a test.
func where(n int, test func(i int) bool) []int {
	var passed []int
	for i := range n {
		if test(i) {
			passed = append(passed, i)
		}
	}
	return passed
}

// among returns the test for being one of some numbers below n.
func among(n int, members []int) func(i int) bool {
	marks := make([]bool, n)
	for _, i := range members {
		marks[i] = true
	}
	return func(i int) bool { return marks[i] }
}

func direction(directed bool) string {
	if directed {
		return "directed"
	}
	return "undirected"
}

// writeText writes an answer for people: comment lines, and then its table.
func (j *job) writeText(w io.Writer, a *answer) error {
	out, h := bufio.NewWriterSize(w, 1<<16), a.result.Head()
	for _, line := range a.summary {
		fmt.Fprintln(out, "#", words.Safe(line))
	}
	fmt.Fprintf(out, "# graph: %s, %s, %s; engines: %s\n", direction(h.Directed),
		words.Count(len(j.graph.Names), "vertex"), words.Count(len(j.graph.Tail), "edge"), words.List(h.Engines, len(h.Engines)))
	for i, name := range h.Stats.Names {
		fmt.Fprintf(out, "# %s: %s\n", name, h.Stats.Values[i])
	}
	if a.table != nil {
		if err := a.table().writeText(out); err != nil {
			return err
		}
	}
	return out.Flush()
}
