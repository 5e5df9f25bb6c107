package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// VertexConn checks a pair by its paths and separator, and a list of pairs by recomputing each.
// For the whole graph it checks the separator, and if full is set that none is smaller.
func VertexConn(ctx context.Context, g *input.Graph, r *result.VertexConn, full bool) (Proof, error) {
	pair := r.Source != nil || r.Sink != nil || r.Paths != nil || r.PathEdges != nil || r.CutVertices != nil
	list := r.K != 0 || r.Pairs != nil || r.Values != nil
	switch {
	case r.Status != result.Optimal:
		return "", unknownStatus(&r.Header)
	case list && (pair || r.Separator != nil) || (list || pair) && r.Side != nil:
		return "", errors.New("the result mixes the fields of different questions")
	case list:
		return Optimal, listedConnectivities(ctx, g, r)
	case r.Value == nil:
		return "", errors.New("the value is missing")
	case pair:
		return Optimal, disjointPaths(g, r)
	}
	if err := globalSeparator(g, r); err != nil {
		return "", err
	}
	if r.Separator == nil || *r.Value == 0 {
		return Optimal, nil
	}
	if !full {
		return Feasible, nil
	}
	return Optimal, wellConnected(ctx, g, *r.Value)
}

func globalSeparator(g *input.Graph, r *result.VertexConn) error {
	n := len(g.Names)
	if r.Separator == nil {
		if len(simpleArcs(g)) != n*(n-1) || *r.Value != max(0, n-1) || r.Side != nil {
			return errors.New("only a complete graph has no separator, and its value is one less than its vertices")
		}
		return nil
	}
	if len(r.Separator) != *r.Value {
		return fmt.Errorf("the value is %d, but the separator has %d vertices", *r.Value, len(r.Separator))
	}
	taken, err := g.Set(slices.Concat(r.Separator, r.Side))
	if err != nil {
		return err
	}
	if len(r.Side) == 0 || !slices.Contains(taken, false) {
		return errors.New("the separator must leave vertices on both sides")
	}
	side, _ := g.Set(r.Side) // checked above
	for e, u := range g.Tail {
		if v := g.Head[e]; side[u] && !taken[v] || !g.Directed && side[v] && !taken[u] {
			return fmt.Errorf("edge %d, from %q to %q, gets round the separator", e, g.Names[u], g.Names[v])
		}
	}
	return nil
}

// twoVertices returns the numbers of two different names.
func twoVertices(g *input.Graph, names []string) (s, t int32, err error) {
	ends, err := g.Vertices(names)
	if err != nil {
		return 0, 0, err
	}
	if len(ends) != 2 || ends[0] == ends[1] {
		return 0, 0, errors.New("a pair must be two different vertices")
	}
	return int32(ends[0]), int32(ends[1]), nil
}

// disjointPaths checks that there are as many paths as it takes vertices to block them all.
func disjointPaths(g *input.Graph, r *result.VertexConn) error {
	if r.Source == nil || r.Sink == nil {
		return errors.New("the source or the sink is missing")
	}
	s, t, err := twoVertices(g, []string{*r.Source, *r.Sink})
	if err != nil {
		return err
	}
	if len(r.Paths) != *r.Value || len(r.PathEdges) != *r.Value {
		return fmt.Errorf("the value is %d, but there are %d paths and %d lists of edges", *r.Value, len(r.Paths), len(r.PathEdges))
	}
	direct, used := 0, []string{*r.Source, *r.Sink}
	for i, path := range r.Paths {
		if len(path) != len(r.PathEdges[i])+1 || path[0] != *r.Source || path[len(path)-1] != *r.Sink {
			return fmt.Errorf("path %d does not lead along its edges from the source to the sink", i+1)
		}
		for k, e := range r.PathEdges[i] {
			if e < 0 || e >= len(g.Tail) {
				return fmt.Errorf("there is no edge %d", e)
			}
			if u, v := g.Ends(e); (u != path[k] || v != path[k+1]) && (g.Directed || v != path[k] || u != path[k+1]) {
				return fmt.Errorf("edge %d does not lead from %q to %q", e, path[k], path[k+1])
			}
		}
		if used = append(used, path[1:len(path)-1]...); len(path) == 2 {
			direct++
		}
	}
	if _, err := g.Set(used); err != nil {
		return fmt.Errorf("paths: %w", err)
	}

	blockers, arcs := r.Separator, simpleArcs(g)
	if slices.Contains(arcs, [2]int32{s, t}) {
		if blockers = r.CutVertices; direct != 1 || r.Separator != nil {
			return errors.New("an edge joins the pair, so it is one of the paths and no separator exists")
		}
	} else if r.Separator == nil || r.CutVertices != nil {
		return errors.New("no edge joins the pair, so it has a separator")
	}
	closed, err := g.Set(slices.Concat(blockers, []string{*r.Source, *r.Sink}))
	if err != nil {
		return fmt.Errorf("separator: %w", err)
	}
	if len(blockers)+direct != *r.Value {
		return fmt.Errorf("%d vertices are to block %d paths", len(blockers), *r.Value-direct)
	}
	open := slices.DeleteFunc(arcs, func(a [2]int32) bool { return a[0] != s && closed[a[0]] || a == [2]int32{s, t} })
	if newMenger(len(g.Names), open).between(s, t, 1) > 0 {
		return errors.New("a path gets round the separator")
	}
	return nil
}

func listedConnectivities(ctx context.Context, g *input.Graph, r *result.VertexConn) error {
	if r.K < 1 || len(r.Values) != len(r.Pairs) {
		return fmt.Errorf("k is %d, and there are %d values for %d pairs", r.K, len(r.Values), len(r.Pairs))
	}
	m := newMenger(len(g.Names), simpleArcs(g))
	for i, pair := range r.Pairs {
		if err := ctx.Err(); err != nil {
			return err
		}
		s, t, err := twoVertices(g, pair)
		if err != nil {
			return err
		}
		if want := m.between(s, t, r.K); r.Values[i] != want {
			return fmt.Errorf("the value from %q to %q is given as %d, but is %d", pair[0], pair[1], r.Values[i], want)
		}
	}
	if (r.Value == nil) != (len(r.Values) == 0) || r.Value != nil && *r.Value != slices.Min(r.Values) {
		return errors.New("the value is not the least of the values")
	}
	return nil
}
