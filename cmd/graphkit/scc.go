package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/apps/scc"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/draw"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
	"github.com/graphkit/graphkit/internal/words"
)

func sccCommand() *command {
	return &command{
		name:     "scc",
		category: categoryConnectivity,
		usage:    "strongly connected components, kept up while edges are deleted",
		description: `Weights are ignored. Each row of --delete names an edge, by its two ends or by its number
			from 0. The result has the components at the end, and their number after each deletion.`,
		examples: []string{"scc examples/streets.csv", "scc examples/streets.csv --delete examples/streets-closed.csv"},
		flags:    []cli.Flag{fileFlag("delete", "delete the edges in `FILE`, one at a time")},
		reads:    graphio.Options{DefaultDirection: graphio.Directed, Role: graphio.AsCapacity, Unweighted: true},
		run:      runSCC,
		check:    verify.With(verify.SCC),
	}
}

func runSCC(j *job) (*answer, error) {
	r := &result.SCC{Deleted: []int{}, Counts: []int{}}
	if j.flags.IsSet("delete") {
		list, err := j.table("delete", graphio.TableOptions{Shape: graphio.EdgeSelection})
		if err != nil {
			return nil, err
		}
		for _, e := range list.Edge {
			r.Deleted = append(r.Deleted, int(e))
		}
	}
	g, err := j.shape()
	if err != nil {
		return nil, err
	}
	before, counts := 0, make([]int64, g.NumEdges()) // by deleted edge
	tracker, err := timed(j, func() (*scc.Tracker[string], error) {
		tracker, err := scc.Track(j.ctx, g, j.options...)
		if err != nil {
			return nil, err
		}
		before = tracker.Count()
		for _, e := range r.Deleted {
			if err := tracker.Delete(j.ctx, e); err != nil {
				return nil, err
			}
			r.Counts, counts[e] = append(r.Counts, tracker.Count()), int64(tracker.Count())
		}
		return tracker, nil
	})
	if err != nil {
		return nil, err
	}
	r.Value, r.Components, r.Engines = tracker.Count(), tracker.Components(), tracker.Engines()

	a := &answer{result: r}
	if len(r.Deleted) == 0 {
		a.say("strongly connected components: %d", r.Value)
		a.table = func() *table { return groupTable("component", r.Components) }
	} else {
		a.say("strongly connected components: %d after %s, %d before", r.Value, words.Count(len(r.Deleted), "deletion"), before)
		a.table = func() *table { return j.edgeTable(r.Deleted, intColumn("components", counts, 0)) }
	}
	for _, i := range largest(r.Components) {
		a.say("component %d, %s: %s", i+1, words.Count(len(r.Components[i]), "vertex"), listed(r.Components[i]))
	}
	a.picture = func() *draw.Picture {
		p := j.picture()
		p.Group, p.Legend = j.groups(r.Components), "Each component of two or more vertices has a colour."
		if len(r.Deleted) > 0 {
			p.Strong, p.Legend = among(len(p.Tail), r.Deleted), p.Legend+" The red edges are deleted."
		}
		return p
	}
	return a, nil
}

// largest returns the places of the few largest groups, in order, for a summary.
func largest(groups [][]string) []int {
	places := where(len(groups), func(int) bool { return true })
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(len(groups[b]), len(groups[a])) })
	return slices.Sorted(slices.Values(places[:min(len(places), 20)]))
}
