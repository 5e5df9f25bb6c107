package isolating

// The ordered cut of a terminal is the least cut between it and all terminals before it
// (Kolmogorov, "OrderedCuts"). Taking the smallest such set, each later one lies inside an earlier
// one or is disjoint from it. This file finds the outermost sets.
//
// The first terminal and the sets found so far are merged into one sink. Take the next batch of
// terminals, as many as went before, and cut them all from the sink with one flow. Their ordered
// cuts lie within that cut's side, and each connected component of the side is a smaller problem
// of the same kind. So is each component of what remains when the batch is done.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
)

// A Sequence is an undirected graph with no unlimited edge, and distinct terminals in order.
type Sequence struct {
	Graph     *cutgraph.Graph
	Terminals []int32
}

// Ordered returns, for each sequence, the ordered cuts of the terminals after the first that lie
// in no earlier terminal's cut. They are disjoint and in the order of their terminals.
func Ordered(ctx context.Context, oracle *flow.Oracle, sequences []Sequence) ([][]Cut, error) {
	var tasks []task
	results := make([]*outermost, len(sequences))
	for i, s := range sequences {
		results[i] = &outermost{covered: make([]bool, s.Graph.Vertices)}
		tasks = append(tasks, s.tasks(s.others(), results[i])...)
	}
	if err := solve(ctx, oracle, tasks); err != nil {
		return nil, err
	}
	cuts := make([][]Cut, len(sequences))
	for i, s := range sequences {
		position := make([]int, s.Graph.Vertices)
		for j, t := range s.Terminals {
			position[t] = j
		}
		cuts[i] = results[i].cuts
		slices.SortFunc(cuts[i], func(a, b Cut) int { return position[a.Terminal] - position[b.Terminal] })
	}
	return cuts, nil
}

// Least returns a least cut that parts two or more terminals, with certainty: it is the ordered
// cut of the first terminal that it parts from Terminals[0]. A random order keeps the nesting, and
// so the number of flows, small.
func Least(ctx context.Context, oracle *flow.Oracle, s Sequence) (Cut, error) {
	best := Cut{Value: cutgraph.Infinite()}
	for open := s.others(); ; {
		result := &outermost{covered: make([]bool, s.Graph.Vertices)}
		if err := solve(ctx, oracle, s.tasks(open, result)); err != nil || len(result.cuts) == 0 {
			return best, err
		}
		open = result.covered // the nested cuts lie here
		for _, cut := range result.cuts {
			open[cut.Terminal] = false
			if cut.Value.Less(best.Value) {
				best = cut
			}
		}
	}
}

// outermost collects the cuts of one sequence.
type outermost struct {
	cuts    []Cut
	covered []bool // the union of their sides
}

// A task is a connected piece of a sequence's graph, whose outside is the sink.
type task struct {
	cutgraph.Piece
	terminals []int32
	batch     int // how many terminals to take next
	result    *outermost
}

// others marks every vertex but the first terminal.
func (s Sequence) others() []bool {
	others := slices.Repeat([]bool{true}, s.Graph.Vertices)
	others[s.Terminals[0]] = false
	return others
}

// tasks returns the work for the terminals among the open vertices. All other vertices are the sink.
func (s Sequence) tasks(open []bool, result *outermost) []task {
	whole := task{Piece: cutgraph.Piece{Graph: s.Graph, Vertex: cutgraph.Identity(s.Graph.Vertices)}, result: result}
	return whole.divide(open, s.Terminals, 1)
}

// divide returns a task for each component of the kept vertices that holds one of the terminals.
func (t task) divide(kept []bool, terminals []int32, batch int) []task {
	if !slices.ContainsFunc(terminals, func(v int32) bool { return kept[v] }) {
		return nil
	}
	label, count := t.Components(func(e int) bool { return kept[t.Tail[e]] && kept[t.Head[e]] })
	number, used := slices.Repeat([]int32{-1}, count), 0
	for _, v := range terminals {
		if kept[v] && number[label[v]] < 0 {
			number[label[v]] = int32(used)
			used++
		}
	}
	for v, component := range label {
		label[v] = number[component]
	}
	pieces, local := t.Pieces(label, used)
	tasks := make([]task, used)
	for i, piece := range pieces {
		for v := 1; v < len(piece.Vertex); v++ {
			piece.Vertex[v] = t.Vertex[piece.Vertex[v]]
		}
		tasks[i] = task{Piece: piece, batch: batch, result: t.result}
	}
	for _, v := range terminals {
		if kept[v] {
			tasks[label[v]].terminals = append(tasks[label[v]].terminals, local[v])
		}
	}
	return tasks
}

// solve runs tasks in step, so that their flows reach the oracle together.
func solve(ctx context.Context, oracle *flow.Oracle, tasks []task) error {
	outside := []int32{cutgraph.Outside}
	for len(tasks) > 0 {
		queries := make([]cutgraph.Query, len(tasks))
		for i, t := range tasks {
			queries[i] = cutgraph.Query{Graph: t.Graph, Sources: t.terminals[:min(t.batch, len(t.terminals))], Sinks: outside}
		}
		cuts, err := cutgraph.MinCuts(ctx, oracle, queries)
		if err != nil {
			return err
		}
		var inner, remaining []task
		for i, t := range tasks {
			if batch := queries[i].Sources; len(batch) > 1 {
				inner = append(inner, t.divide(cuts[i].Side, batch, 1)...)
			} else {
				t.result.record(Cut{t.Vertex[batch[0]], t.Lift(cuts[i].Side), cuts[i].Value})
			}
		}
		if inner, err = shrink(ctx, oracle, inner); err != nil {
			return err
		}
		if err := solve(ctx, oracle, inner); err != nil {
			return err
		}
		for _, t := range tasks {
			remaining = append(remaining, t.rest(min(2*t.batch, t.Vertices))...)
		}
		tasks = remaining
	}
	return nil
}

// rest returns the work for the terminals that no cut covers yet.
func (t task) rest(batch int) []task {
	open := make([]bool, t.Vertices)
	for v := cutgraph.Outside + 1; v < len(open); v++ {
		open[v] = !t.result.covered[t.Vertex[v]]
	}
	return t.divide(open, t.terminals, batch)
}

func (r *outermost) record(cut Cut) {
	r.cuts = append(r.cuts, cut)
	for _, v := range cut.Side {
		r.covered[v] = true
	}
}
