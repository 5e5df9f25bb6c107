package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// SCC recomputes the components and every count, in O(m·log m) time: it runs the deletions
// backwards, and finds by bisection the step at which each edge's ends come together.
func SCC(ctx context.Context, g *input.Graph, r *result.SCC, _ bool) (Proof, error) {
	if r.Status != result.Optimal {
		return "", unknownStatus(&r.Header)
	}
	steps := len(r.Deleted)
	if len(r.Counts) != steps {
		return "", fmt.Errorf("there are %d counts for %d deletions", len(r.Counts), steps)
	}
	since := make([]int, len(g.Tail))
	for i, e := range r.Deleted {
		if e < 0 || e >= len(since) || since[e] > 0 {
			return "", fmt.Errorf("edge %d does not exist, or is deleted twice", e)
		}
		since[e] = steps - i
	}
	var arcs []restoredArc
	for e, u := range g.Tail {
		if arcs = append(arcs, restoredArc{int(u), int(g.Head[e]), since[e]}); !g.Directed {
			arcs = append(arcs, restoredArc{int(g.Head[e]), int(u), since[e]})
		}
	}
	part, err := partition(g, r.Components)
	if err != nil {
		return "", err
	}
	h := &history{merges: make([]int, steps+2), leader: make([]int, len(g.Names))}
	for v := range h.leader {
		h.leader[v] = v
	}
	final, count := kosaraju(len(g.Names), arcs, 0)
	for _, a := range arcs {
		if a.since == 0 && final[a.from] == final[a.to] && part[a.from] != part[a.to] {
			return "", fmt.Errorf("%q and %q reach each other, but are in different components", g.Names[a.from], g.Names[a.to])
		}
	}
	if len(r.Components) != count || r.Value != count {
		return "", fmt.Errorf("the value is %d and %d components are listed, but there are %d", r.Value, len(r.Components), count)
	}
	if err := h.bisect(ctx, 0, steps+1, arcs); err != nil {
		return "", err
	}
	count = len(g.Names)
	for step := range steps {
		if count -= h.merges[step]; r.Counts[steps-1-step] != count {
			return "", fmt.Errorf("deletion %d leaves %d components, not %d", steps-step, count, r.Counts[steps-1-step])
		}
	}
	return Optimal, nil
}

// partition returns the place of each vertex's group. Each must be in one, and no group be empty.
func partition(g *input.Graph, groups [][]string) ([]int, error) {
	place := slices.Repeat([]int{-1}, len(g.Names))
	for i, names := range groups {
		vertices, err := g.Vertices(names)
		if err != nil {
			return nil, err
		}
		if len(vertices) == 0 {
			return nil, errors.New("a list of vertices is empty")
		}
		for _, v := range vertices {
			if place[v] >= 0 {
				return nil, fmt.Errorf("vertex %q is listed twice", g.Names[v])
			}
			place[v] = i
		}
	}
	if v := slices.Index(place, -1); v >= 0 {
		return nil, fmt.Errorf("vertex %q is not listed", g.Names[v])
	}
	return place, nil
}

// A restoredArc is there from some step on, counted from the last deletion backwards.
type restoredArc struct{ from, to, since int }

type history struct {
	leader []int // joins the vertices that have come together so far
	merges []int // by step
}

func (h *history) find(v int) int {
	for h.leader[v] != v {
		h.leader[v] = h.leader[h.leader[v]]
		v = h.leader[v]
	}
	return v
}

// bisect counts the merges of arcs whose ends come together between two steps. The step after the
// last stands for never.
func (h *history) bisect(ctx context.Context, first, last int, arcs []restoredArc) error {
	if err := ctx.Err(); err != nil || len(arcs) == 0 {
		return err
	}
	if first == last {
		for _, a := range arcs {
			if u, v := h.find(a.from), h.find(a.to); u != v {
				h.leader[u] = v
				h.merges[first]++
			}
		}
		return nil
	}
	numbers, contracted := map[int]int{}, make([]restoredArc, len(arcs))
	number := func(v int) int {
		v = h.find(v)
		if _, ok := numbers[v]; !ok {
			numbers[v] = len(numbers)
		}
		return numbers[v]
	}
	for i, a := range arcs {
		contracted[i] = restoredArc{number(a.from), number(a.to), a.since}
	}
	middle := (first + last) / 2
	component, _ := kosaraju(len(numbers), contracted, middle)
	var early, late []restoredArc
	for i, a := range contracted {
		if a.since <= middle && component[a.from] == component[a.to] {
			early = append(early, arcs[i])
		} else {
			late = append(late, arcs[i])
		}
	}
	if err := h.bisect(ctx, first, middle, early); err != nil {
		return err
	}
	return h.bisect(ctx, middle+1, last, late)
}

// kosaraju numbers from 1 the strong components of the arcs that are there at a step.
func kosaraju(vertices int, arcs []restoredArc, step int) (component []int, count int) {
	out, in := make([][]int, vertices), make([][]int, vertices)
	for _, a := range arcs {
		if a.since <= step {
			out[a.from], in[a.to] = append(out[a.from], a.to), append(in[a.to], a.from)
		}
	}
	// search labels what a root reaches, and lists it as it is finished.
	search := func(lists [][]int, label []int, root, mark int, finished []int) []int {
		label[root] = mark
		for path := []int{root}; len(path) > 0; {
			u := path[len(path)-1]
			if len(lists[u]) == 0 {
				path, finished = path[:len(path)-1], append(finished, u)
				continue
			}
			v := lists[u][0]
			if lists[u] = lists[u][1:]; label[v] == 0 {
				label[v], path = mark, append(path, v)
			}
		}
		return finished
	}
	var finished []int
	seen := make([]int, vertices)
	for v := range vertices {
		if seen[v] == 0 {
			finished = search(out, seen, v, 1, finished)
		}
	}
	component = make([]int, vertices)
	for _, v := range slices.Backward(finished) {
		if component[v] == 0 {
			count++
			search(in, component, v, count, nil)
		}
	}
	return component, count
}
