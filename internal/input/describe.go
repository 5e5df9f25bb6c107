package input

import (
	"encoding/json"
	"slices"
	"strconv"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

// Describe says what was read and how.
func (g *Graph) Describe() *result.Info {
	info := &result.Info{
		Header: result.Header{Problem: "info", Status: "read", Version: result.Version, Engines: []string{}, Directed: g.Directed},
		Format: string(g.Format), Encoding: g.Encoding, Compression: g.Compression,
		Stated: g.Stated != graphio.Unstated, Merged: g.Merged, Weighted: g.Weighted,
		Vertices: len(g.Names), Edges: len(g.Tail), Source: g.Source, Sink: g.Sink, Notes: []string{},
	}
	for _, note := range g.Notes {
		info.Notes = append(info.Notes, note.String())
	}
	for i, c := range []*graphio.Column{g.Weight, g.Capacity, g.Cost, g.Lower, g.Supply} {
		if c.Len() > 0 && (i > 0 || g.Weighted) {
			values := c.Floats()
			least, greatest := slices.Index(values, slices.Min(values)), slices.Index(values, slices.Max(values))
			info.Columns.Add([...]string{"weight", "capacity", "cost", "lower", "supply"}[i], result.Range{Name: c.Name, Min: asJSON(c, least), Max: asJSON(c, greatest)})
		}
	}
	g.countEdges(info)
	g.countComponents(info)
	return info
}

func asJSON(c *graphio.Column, i int) json.RawMessage {
	if c.Infinite(i) {
		return strconv.AppendQuote(nil, c.Text(i))
	}
	return json.RawMessage(c.Text(i))
}

func (g *Graph) countEdges(info *result.Info) {
	pairs, touched := make([]uint64, len(g.Tail)), make([]bool, len(g.Names))
	for e, u := range g.Tail {
		v := g.Head[e]
		if touched[u], touched[v] = true, true; u == v {
			info.SelfLoops++
		}
		if !g.Directed && u > v {
			u, v = v, u
		}
		pairs[e] = uint64(u)<<32 | uint64(v)
	}
	slices.Sort(pairs)
	info.Parallel = len(g.Tail) - len(slices.Compact(pairs))
	for _, hasEdge := range touched {
		if !hasEdge {
			info.Isolated++
		}
	}
}

func (g *Graph) countComponents(info *result.Info) {
	parent := slices.Repeat([]int32{-1}, len(g.Names)) // at a root, its component's size, negated
	root := func(v int32) int32 {
		for parent[v] >= 0 {
			v = parent[v]
		}
		return v
	}
	for e, u := range g.Tail {
		if large, small := root(u), root(g.Head[e]); large != small {
			if parent[large] > parent[small] {
				large, small = small, large
			}
			parent[large], parent[small] = parent[large]+parent[small], large
		}
	}
	for _, size := range parent {
		if size < 0 {
			info.Components, info.LargestComponent = info.Components+1, max(info.LargestComponent, int(-size))
		}
	}
}
