package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/matching"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func matchingCommand() *command {
	return &command{
		name:     "matching",
		category: categoryPaths,
		usage:    "the best pairing of two sides, such as workers and jobs",
		description: `Makes as many pairs as it can, at the least weight. The sides are a table's first and second
			columns, or a matrix's rows and columns; any other file is two-coloured. With --demand, a vertex
			takes part in as many pairs as it wants, and an edge as often as its capacity, or else once.`,
		examples: []string{
			"matching examples/rota.csv",
			"matching examples/rota.csv --demand examples/rota-demand.csv --perfect",
		},
		flags: []cli.Flag{
			switchFlag("", "maximize", "seek the greatest weight, not the least"),
			switchFlag("", "perfect", "match all of the smaller side, or prove that it cannot be"),
			switchFlag("", "any-size", "seek the best weight, however few the pairs"),
			fileFlag("demand", "assign workers by the table in `FILE`: vertex, left or right, count; others want 1"),
		},
		reads: graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCost, TwoSided: true},
		run:   runMatching,
		check: verify.With(verify.Matching),
	}
}

// A matchingView shows a matching of the job's graph, whose vertices go by their numbers since the
// sides may share names.
type matchingView struct {
	lengthView
	*answer
	saved *result.Matching
}

func runMatching(j *job) (*answer, error) {
	if err := exclusive(j.flags, "perfect", "any-size"); err != nil {
		return nil, err
	}
	if err := j.findSides(); err != nil {
		return nil, err
	}
	r := &result.Matching{Weighted: j.graph.Weighted, Maximize: j.flags.Bool("maximize"), Perfect: j.flags.Bool("perfect"), AnySize: j.flags.Bool("any-size")}
	w, err := j.graph.Lengths()
	if err == nil && r.Maximize {
		err = j.graph.Weight.CheckFinite("weight")
	}
	if err != nil {
		return nil, err
	}
	work, err := j.workload(r)
	if err != nil {
		return nil, err
	}
	numbers := where(len(j.graph.Names), func(int) bool { return true })
	g, err := graphkit.FromArrays(true, numbers, j.graph.Tail, j.graph.Head, w.Values)
	if err != nil {
		return nil, err
	}
	goal := matchingGoal(r)
	goal.Left = append([]int{}, numbers[:j.graph.Left]...)
	m, err := timed(j, func() (*matching.Matching[int, int64], error) {
		return matching.Assign(j.ctx, g, goal, work, j.options...)
	})
	view := &matchingView{lengthView{j, w}, &answer{result: r}, r}
	if proof, ok := errors.AsType[*matching.InfeasibleError[int]](err); ok {
		return view.showHall(proof), nil
	}
	if err != nil {
		return nil, err
	}
	terms := float64(m.Size)
	if r.AnySize { // the true optimum may have more pairs
		terms = float64(len(numbers))
		for _, demand := range work.Demand.Left {
			terms += float64(demand)
		}
	}
	j.rounded(w.Rounding * terms)
	view.save(m)
	return view.show(m), nil
}

func matchingGoal(r *result.Matching) (goal matching.Goal[int]) {
	switch {
	case !r.Weighted:
		goal.Objective = matching.Unweighted
	case r.Maximize:
		goal.Objective = matching.Greatest
	}
	switch {
	case r.Perfect:
		goal.Size = matching.Perfect
	case r.AnySize:
		goal.Size = matching.AnySize
	}
	return goal
}

// findSides gives the job's graph two sides, or returns an error that shows an odd cycle.
func (j *job) findSides() error {
	file := j.graph
	sided, err := file.Sided()
	if err == nil {
		if j.graph = sided; sided != file {
			j.note("%s has one set of vertices, so it was two-coloured: %d left, %d right", file.Name, sided.Left, len(sided.Names)-sided.Left)
		}
		return nil
	}
	g, graphErr := graphkit.FromArrays(false, file.Names, file.Tail, file.Head, make([]int64, len(file.Tail)))
	if graphErr != nil {
		return graphErr
	}
	_, proof := matching.Maximum(j.ctx, g)
	if odd, ok := errors.AsType[*matching.OddCycleError[string]](proof); ok {
		return fmt.Errorf("%s: %w: it has an odd cycle of %s, %s; remove one of them, or write the pairs as two columns",
			file.Name, err, words.Count(len(odd.Edges), "edge"), walked(append(odd.Vertices, odd.Vertices[0])))
	}
	return err
}

// workload reads the demand file, if there is one, and saves it in r.
func (j *job) workload(r *result.Matching) (work matching.Workload[int], err error) {
	if !j.flags.IsSet("demand") {
		return work, nil
	}
	table, err := j.table("demand", graphio.TableOptions{Side: graphio.EitherSide})
	if err != nil {
		return work, err
	}
	k := max(0, columnNamed(table, "demand", "count"))
	j.noteUnused(table, "demand", k)
	if err := table.Columns[k].CheckFinite("demand"); err != nil {
		return work, err
	}
	counts, err := input.WholeNumbers(table.Columns[k], "demand")
	if err != nil {
		return work, err
	}
	r.Demand = &result.Sides[result.Map[int64]]{}
	work.Demand = matching.Sides[map[int]int64]{Left: map[int]int64{}, Right: map[int]int64{}}
	for i, v := range table.Vertex {
		saved, given := &r.Demand.Left, work.Demand.Left
		if int(v) >= j.graph.Left {
			saved, given = &r.Demand.Right, work.Demand.Right
		}
		saved.Add(j.graph.Names[v], counts[i])
		given[int(v)] = counts[i]
	}
	_, work.Capacity, err = j.graph.Workload(r.Demand)
	return work, err
}

func (v *matchingView) named(set matching.Sides[[]int]) *result.Sides[[]string] {
	return &result.Sides[[]string]{Left: v.job.graph.Named(set.Left), Right: v.job.graph.Named(set.Right)}
}

func (v *matchingView) save(m *matching.Matching[int, int64]) {
	r, g, exp := v.saved, v.job.graph, v.weights.Exp
	r.Engines, r.Value, r.Size, r.Pairs = m.Engines, result.Total(m.Total, exp), result.Int(m.Size, 0), make([]result.Pair, len(m.Pairs))
	for i, pair := range m.Pairs {
		edge := result.Edge{Source: g.Names[pair.Left], Target: g.Names[pair.Right], Weight: v.weight(pair.Edge)}
		r.Pairs[i] = result.Pair{Edge: edge, Number: pair.Edge, Units: pair.Units}
	}
	if !r.AnySize || !r.Weighted {
		r.Cover = v.named(m.Cover)
	}
	if r.Weighted {
		r.Potential = &result.Sides[result.Map[result.Number]]{}
		for u, name := range g.Names {
			if u < g.Left {
				r.Potential.Left.Add(name, result.Int(m.Potential.Left[u], exp))
			} else {
				r.Potential.Right.Add(name, result.Int(m.Potential.Right[u], exp))
			}
		}
	}
}

func (v *matchingView) show(m *matching.Matching[int, int64]) *answer {
	r, g := v.saved, v.job.graph
	size, lacking := words.Count(len(m.Pairs), "pair"), "unmatched"
	if r.Demand != nil {
		size, lacking = fmt.Sprintf("%s on %s", words.Count(int(m.Size), "unit"), size), "short of their demand"
	}
	switch {
	case !r.Weighted:
		v.say("maximum matching: %s", size)
	case r.Maximize:
		v.say("greatest weight: %v, with %s", r.Value, size)
	default:
		v.say("least weight: %v, with %s", r.Value, size)
	}
	if r.Weighted && r.AnySize && !r.Maximize && m.Size == 0 && len(g.Tail) > 0 {
		v.job.note("no usable edge is negative, so the empty matching is the lightest; --maximize seeks the heaviest")
	}
	for i, short := range [][]int{m.Unmatched.Left, m.Unmatched.Right} {
		if len(short) > 0 {
			v.say("%s on the %s, %s: %s", lacking, [...]string{"left", "right"}[i], words.Count(len(short), "vertex"), listed(g.Named(short)))
		}
	}
	edges, units := make([]int, len(m.Pairs)), make([]int64, len(g.Tail))
	for i, pair := range m.Pairs {
		edges[i], units[pair.Edge] = pair.Edge, pair.Units
	}
	v.table = func() *table {
		var columns []column
		if r.Weighted || r.Demand != nil {
			columns = append(columns, numberColumn("weight", v.weight))
		}
		if r.Demand != nil {
			columns = append(columns, intColumn("units", units, 0))
		}
		return v.job.edgeTable(edges, columns...)
	}
	v.answer.picture = func() *draw.Picture {
		p := v.lengthView.picture(edges)
		p.Directed, p.Legend = false, "The red edges are the pairs. Coloured vertices get all they want."
		short := among(len(g.Names), slices.Concat(m.Unmatched.Left, m.Unmatched.Right))
		p.Group = func(u int) int {
			if short(u) {
				return 0
			}
			return 1
		}
		p.EdgeLabel = func(e int) string {
			switch {
			case units[e] > 1:
				return fmt.Sprintf("%d × %v", units[e], v.weight(e))
			case units[e] == 1 && r.Weighted:
				return v.weight(e).String()
			}
			return ""
		}
		return p
	}
	return v.answer
}

func (v *matchingView) showHall(proof *matching.InfeasibleError[int]) *answer {
	r, g := v.saved, v.job.graph
	r.Status, r.Engines, r.Side = result.Infeasible, proof.Engines, v.named(proof.Set)
	set, neighbours := slices.Concat(proof.Set.Left, proof.Set.Right), slices.Concat(proof.Neighbours.Left, proof.Neighbours.Right)
	side := "left"
	if len(proof.Set.Left) == 0 {
		side = "right"
	}
	v.say("no perfect matching: a set on the %s wants %d and can get only %d", side, proof.Wanted, proof.Available)
	v.say("the set, %s: %s", words.Count(len(set), "vertex"), listed(g.Named(set)))
	if len(neighbours) > 0 {
		v.say("its neighbours, %s: %s", words.Count(len(neighbours), "vertex"), listed(g.Named(neighbours)))
	}
	v.say("without --perfect, the answer is the best of the largest matchings")
	v.answer.picture = func() *draw.Picture {
		inSet, near := among(len(g.Names), set), among(len(g.Names), neighbours)
		p := v.job.picture()
		p.Directed, p.Legend = false, "The red vertices want more than their neighbours can give."
		p.Strong = func(e int) bool { return inSet(int(g.Tail[e])) || inSet(int(g.Head[e])) }
		p.Group = func(u int) int {
			switch {
			case inSet(u):
				return draw.Alert
			case near(u):
				return 1
			}
			return 0
		}
		return p
	}
	return v.answer
}
