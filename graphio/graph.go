package graphio

import (
	"fmt"

	"github.com/graphkit/graphkit"
)

// ToGraph returns a file's graph with the weights [File.Weight]. The two share their arrays.
//
// With int64, a weight that is not a whole number is an error, and both inf and
// 9223372036854775807 are [graphkit.Unlimited]. The sides of a two-sided file must not share a name.
func ToGraph[W graphkit.Weight](f *File) (*graphkit.Graph[string, W], error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	column := f.Weight
	if column == nil {
		column = constant(len(f.Tail), one)
	}
	var weights []W
	switch out := any(&weights).(type) {
	case *[]float64:
		*out = column.Floats()
	case *[]int64:
		whole, err := column.whole()
		if err != nil {
			return nil, err
		}
		*out = whole
	}
	g, err := graphkit.FromArrays(f.Directed, f.Names, f.Tail, f.Head, weights)
	if err != nil {
		return nil, &Error{File: f.Name, Problem: err.Error(), Remedy: "give each vertex a name of its own"}
	}
	return g, nil
}

// FromGraph returns a graph as a File, ready for [Write]. Keys are named as [fmt.Sprint] prints them.
func FromGraph[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (*File, error) {
	if g == nil {
		return nil, &Error{Problem: "the graph is nil"}
	}
	keys, tail, head, weights := g.Arrays()
	f := &File{Names: make([]string, len(keys)), Tail: tail, Head: head, Directed: g.Directed(), Weighted: true, Stated: Undirected}
	if f.Directed {
		f.Stated = Directed
	}
	for v, key := range keys {
		f.Names[v] = fmt.Sprint(key)
	}
	var err error
	switch weights := any(weights).(type) {
	case []float64:
		f.Weight, err = FloatColumn(weights)
	case []int64:
		f.Weight = IntColumn(weights, 0)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}
