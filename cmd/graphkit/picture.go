package main

import (
	"math"
	"strconv"

	"github.com/graphkit/graphkit/internal/draw"
)

// picture starts a picture of the file's graph.
func (j *job) picture() *draw.Picture {
	g := j.graph
	return &draw.Picture{Directed: g.Directed, Names: g.Names, Tail: g.Tail, Head: g.Head, Left: g.Left}
}

// sideGroups colours the two sides of a cut, for [draw.Picture.Group].
func sideGroups(side []bool) func(v int) int {
	return func(v int) int {
		if side[v] {
			return 1
		}
		return 2
	}
}

// marks marks vertices that the library has named.
func (j *job) marks(names []string) []bool {
	marks, _ := j.graph.Set(names) // they are the graph's own, once each
	return marks
}

// alerted colours the marked vertices as the answer, and the others by their group.
func alerted(marked func(v int) bool, group func(v int) int) func(v int) int {
	return func(v int) int {
		if marked(v) {
			return draw.Alert
		}
		return group(v)
	}
}

func oneOf(marks []bool) func(v int) bool { return func(v int) bool { return marks[v] } }

func uncoloured(int) int { return 0 }

// groups colours each group of two or more vertices, for [draw.Picture.Group].
func (j *job) groups(groups [][]string) func(v int) int {
	colours, colour := map[string]int{}, 0
	for _, group := range groups {
		if len(group) > 1 {
			colour++
			for _, name := range group {
				colours[name] = colour
			}
		}
	}
	return func(v int) int { return colours[j.graph.Names[v]] }
}

// flowLabel labels the edges whose flow is large enough to see.
func flowLabel(flows []float64) func(e int) string {
	largest := 0.0
	for _, f := range flows {
		largest = max(largest, math.Abs(f))
	}
	return func(e int) string {
		if math.Abs(flows[e]) <= largest/200 {
			return ""
		}
		return brief(math.Abs(flows[e]))
	}
}

// brief shows a number in a picture.
func brief(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e6 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x+0, 'g', 3, 64)
}
