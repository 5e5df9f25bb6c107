package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/wide"
)

// roads is a graph with lengths.
type roads struct {
	*input.Graph
	*input.Weights
}

// NegCycle checks a negative cycle, or potentials that rule one out.
func NegCycle(_ context.Context, g *input.Graph, r *result.NegCycle, _ bool) (Proof, error) {
	w, err := g.Lengths()
	if err != nil {
		return "", err
	}
	switch {
	case r.Status == result.Found && r.Potential.Names == nil:
		return Optimal, roads{g, w}.checkCycle(r.Cycle, r.Value)
	case r.Status == result.None && r.Vertices == nil && r.Edges == nil && r.Value == result.Number{}:
		potential, err := perVertex(g, "potential", r.Potential, w.Exp)
		if err != nil {
			return "", err
		}
		return Optimal, roads{g, w}.checkNoShortCut("potential", potential, slices.Repeat([]bool{true}, len(g.Names)))
	case r.Status == result.Found || r.Status == result.None:
		return "", fmt.Errorf("the result has fields that the status %q rules out", r.Status)
	}
	return "", unknownStatus(&r.Header)
}

// SSSP checks shortest paths by their distances, or a negative cycle that the source reaches.
func SSSP(_ context.Context, g *input.Graph, r *result.SSSP, _ bool) (Proof, error) {
	w, err := g.Lengths()
	if err != nil {
		return "", err
	}
	if r.Source == nil {
		return "", errors.New("the result names no source")
	}
	ends := []string{*r.Source}
	if r.Sink != nil {
		ends = append(ends, *r.Sink)
	}
	terminals, err := g.Vertices(ends)
	if err != nil {
		return "", err
	}
	net := roads{g, w}
	reached := net.reach(terminals[0], func(e int, _ int32) bool { return w.Values[e] != graphkit.Unlimited })
	switch r.Status {
	case result.Optimal:
		distance, err := net.checkTree(r, terminals[0], reached)
		if err != nil {
			return "", err
		}
		return Optimal, net.checkPath(r, terminals, distance, reached)
	case result.NegativeCycle:
		if r.Distance.Names != nil || r.Parent.Names != nil || r.Path != nil {
			return "", errors.New("the result has both a negative cycle and shortest paths")
		}
		if err := net.checkCycle(r.Cycle, r.Value); err != nil {
			return "", err
		}
		if !reached[g.Tail[r.Edges[0]]] {
			return "", fmt.Errorf("no path leads from %q to the cycle", *r.Source)
		}
		return Optimal, nil
	}
	return "", unknownStatus(&r.Header)
}

// reach marks what the source reaches along the edges that open accepts.
func (net roads) reach(source int, open func(e int, to int32) bool) []bool {
	list := flat.BothWays
	if net.Directed {
		list = flat.Outgoing
	}
	reached := make([]bool, len(net.Names))
	reached[source] = true
	list(len(net.Names), net.Tail, net.Head).Reach(reached, func(e, to int32) bool { return open(int(max(e, ^e)), to) })
	return reached
}

// leads reports whether e is an edge that can be walked from u to v.
func (net roads) leads(e, u, v int) bool {
	if e < 0 || e >= len(net.Tail) || net.Values[e] == graphkit.Unlimited {
		return false
	}
	tail, head := int(net.Tail[e]), int(net.Head[e])
	return tail == u && head == v || !net.Directed && tail == v && head == u
}

// walk returns the length of a walk that repeats no vertex, apart from a closed one's return.
func (net roads) walk(names []string, edges []int, closed bool) (length wide.Int, err error) {
	if _, err := net.Set(names); err != nil {
		return length, err
	}
	vertices, _ := net.Vertices(names) // Set found them all
	if closed && len(vertices) > 0 {
		vertices = append(vertices, vertices[0])
	}
	if len(vertices) != len(edges)+1 {
		return length, fmt.Errorf("%d edges do not fit %d vertices", len(edges), len(names))
	}
	for i, e := range edges {
		if u, v := vertices[i], vertices[i+1]; !net.leads(e, u, v) {
			return length, fmt.Errorf("edge %d does not lead from %q to %q", e, net.Names[u], net.Names[v])
		}
		length = length.Plus(net.Values[e])
	}
	return length, nil
}

func (net roads) checkCycle(cycle result.Cycle, value result.Number) error {
	length, err := net.walk(cycle.Vertices, cycle.Edges, true)
	if err != nil {
		return fmt.Errorf("the cycle: %w", err)
	}
	if length.Sign() >= 0 {
		return fmt.Errorf("the cycle weighs %v, which is not negative", result.Big(length.Big(), net.Exp))
	}
	return sameValue("value", value, length.Big(), net.Exp)
}

// checkNoShortCut checks that no edge from a marked vertex is shorter than its ends' difference.
func (net roads) checkNoShortCut(what string, height []int64, marked []bool) error {
	for e, length := range net.Values {
		u, v := net.Tail[e], net.Head[e]
		if length == graphkit.Unlimited || !marked[u] {
			continue
		}
		rise := wide.Of(height[v]).Minus(height[u])
		if !net.Directed {
			rise = rise.Abs()
		}
		if wide.Of(length).Less(rise) {
			return fmt.Errorf("edge %d, between %q and %q, weighs less than their difference in %s", e, net.Names[u], net.Names[v], what)
		}
	}
	return nil
}

// checkTree returns the distances by vertex.
func (net roads) checkTree(r *result.SSSP, source int, reached []bool) ([]int64, error) {
	listed, err := net.Vertices(r.Distance.Names)
	if err != nil {
		return nil, fmt.Errorf("distance: %w", err)
	}
	distance := make([]int64, len(net.Names))
	for i, v := range listed {
		var ok bool
		if distance[v], ok = r.Distance.Values[i].Scaled(net.Exp); !ok || !reached[v] || v == source && distance[v] != 0 {
			return nil, fmt.Errorf("%q cannot have the distance %v", net.Names[v], r.Distance.Values[i])
		}
	}
	if size := len(net.Marked(reached)); len(listed) != size || len(r.Parent.Names) != size-1 {
		return nil, fmt.Errorf("the source reaches %d vertices, but there are %d distances and %d parents", size, len(listed), len(r.Parent.Names))
	}
	if err := net.checkNoShortCut("distance", distance, reached); err != nil {
		return nil, err
	}

	children, err := net.Vertices(r.Parent.Names)
	if err != nil {
		return nil, fmt.Errorf("parent: %w", err)
	}
	parent := slices.Repeat([]int{-1}, len(net.Names))
	for i, v := range children {
		parent[v] = r.Parent.Values[i]
	}
	hung := net.reach(source, func(e int, v int32) bool {
		u := net.Tail[e] + net.Head[e] - v
		return parent[v] == e && net.Values[e] != graphkit.Unlimited && wide.Of(distance[u]).Plus(net.Values[e]) == wide.Of(distance[v])
	})
	for v := range hung {
		if hung[v] != reached[v] {
			return nil, fmt.Errorf("the parent edges give no path of its distance to %q", net.Names[v])
		}
	}
	return distance, nil
}

func (net roads) checkPath(r *result.SSSP, terminals []int, distance []int64, reached []bool) error {
	if r.Vertices != nil {
		return errors.New("the result has both shortest paths and a negative cycle")
	}
	if r.Sink == nil || !reached[terminals[1]] {
		var want result.Number
		if r.Sink != nil {
			want = result.Inf
		}
		if r.Path != nil || r.Edges != nil || r.Value != want {
			return errors.New("the result has a path or its value, but no sink that the source reaches")
		}
		return nil
	}
	length, err := net.walk(r.Path, r.Edges, false)
	if err != nil {
		return fmt.Errorf("the path: %w", err)
	}
	if r.Path[0] != *r.Source || r.Path[len(r.Path)-1] != *r.Sink || length != wide.Of(distance[terminals[1]]) {
		return fmt.Errorf("the path is not a shortest one from %q to %q", *r.Source, *r.Sink)
	}
	return sameValue("value", r.Value, length.Big(), net.Exp)
}
