// Package listing holds what the adapters share: from another library's vertices and edges, once
// they are in a repeatable order, it makes graphs and networks.
package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter"
	"github.com/graphkit/graphkit/internal/fixed"
)

// ErrNilGraph is the error for a graph that is nil.
var ErrNilGraph = fmt.Errorf("%w: the graph is nil", graphkit.ErrInvalid)

// A Listing is a graph whose edges are the library's own values, of type E.
type Listing[K comparable, E any] struct {
	Directed   bool
	Keys       []K
	Edges      []E
	Tail, Head []int32
}

// Add appends an edge.
func (l *Listing[K, E]) Add(tail, head int32, edge E) {
	l.Tail, l.Head, l.Edges = append(l.Tail, tail), append(l.Head, head), append(l.Edges, edge)
}

// Graph returns the graph with the given weights.
func Graph[K comparable, E any, W graphkit.Weight](l *Listing[K, E], weight func(E) (W, error)) (*graphkit.Graph[K, W], error) {
	if weight == nil {
		return nil, fmt.Errorf("%w: the weight function is nil", graphkit.ErrInvalid)
	}
	weights, err := column(l, weight)
	if err != nil {
		return nil, err
	}
	return graphkit.FromArrays(l.Directed, l.Keys, l.Tail, l.Head, weights)
}

// Network returns the flow problem with the given numbers, of which any may be nil.
func Network[K comparable, E any, W graphkit.Weight](l *Listing[K, E], capacity, lower, cost func(E) (W, error), supply func(K) (W, error)) (*adapter.Network[K, W], error) {
	if capacity == nil {
		capacity = func(E) (W, error) { return fixed.Weight[W](fixed.Scale{}, graphkit.Unlimited), nil }
	}
	g, err := Graph(l, capacity)
	if err != nil {
		return nil, err
	}
	lowers, lowerErr := column(l, lower)
	costs, costErr := column(l, cost)
	if err := cmp.Or(lowerErr, costErr); err != nil {
		return nil, err
	}
	var supplies []W
	for v := 0; supply != nil && v < len(l.Keys); v++ {
		x, err := supply(l.Keys[v])
		if err != nil {
			return nil, fmt.Errorf("vertex %v: %w", l.Keys[v], err)
		}
		supplies = append(supplies, x)
	}
	return adapter.NewNetwork(g, adapter.Numbers[W]{Lower: lowers, Cost: costs, Supply: supplies})
}

// A Lookup returns the attribute of that name, if x has it.
type Lookup[T any] func(x T, name string) (text string, ok bool)

// NetworkFromAttributes returns the flow problem that [adapter.Attributes] describes.
func NetworkFromAttributes[W graphkit.Weight, K comparable, E any](l *Listing[K, E], names adapter.Attributes, ofEdge Lookup[E], ofVertex Lookup[K]) (*adapter.Network[K, W], error) {
	var capacity, cost func(E) (W, error)
	if names.Capacity != "" {
		capacity = Attribute[W](ofEdge, names.Capacity)
	}
	if names.Cost != "" {
		cost = Attribute[W](ofEdge, names.Cost)
	}
	lower, lowerErr := optional[W](ofEdge, names.Lower, l.Edges, "edge")
	supply, supplyErr := optional[W](ofVertex, names.Supply, l.Keys, "vertex")
	if err := cmp.Or(lowerErr, supplyErr); err != nil {
		return nil, err
	}
	return Network(l, capacity, lower, cost, supply)
}

// optional returns the reader of an attribute that is 0 where it is missing, or nil for no name.
func optional[W graphkit.Weight, T any](lookup Lookup[T], name string, all []T, what string) (func(T) (W, error), error) {
	if name == "" || len(all) == 0 {
		return nil, nil
	}
	if !slices.ContainsFunc(all, func(x T) bool { _, ok := lookup(x, name); return ok }) {
		return nil, fmt.Errorf("%w: no %s has the attribute %q", graphkit.ErrInvalid, what, name)
	}
	return Attribute[W](func(x T, name string) (string, bool) {
		if text, ok := lookup(x, name); ok {
			return text, true
		}
		return "0", true
	}, name), nil
}

// Attribute returns the reader of an attribute that must be there.
func Attribute[W graphkit.Weight, T any](lookup Lookup[T], name string) func(T) (W, error) {
	return func(x T) (w W, err error) {
		text, ok := lookup(x, name)
		if !ok {
			return 0, fmt.Errorf("%w: it has no attribute %q", graphkit.ErrInvalid, name)
		}
		text = strings.Trim(text, " \t\"") // DOT keeps the quotes
		switch number := any(&w).(type) {
		case *float64:
			*number, err = strconv.ParseFloat(text, 64)
		case *int64:
			if *number = graphkit.Unlimited; !strings.EqualFold(strings.TrimPrefix(text, "+"), "inf") {
				*number, err = strconv.ParseInt(text, 10, 64)
			}
		}
		if err != nil {
			return 0, fmt.Errorf("%w: its attribute %q is %q, which is no %T", graphkit.ErrInvalid, name, text, w)
		}
		return w, nil
	}
}

// column returns one number for each edge, or nil if the function is nil.
func column[K comparable, E any, W graphkit.Weight](l *Listing[K, E], number func(E) (W, error)) ([]W, error) {
	if number == nil {
		return nil, nil
	}
	numbers := make([]W, len(l.Edges))
	for e, edge := range l.Edges {
		var err error
		if numbers[e], err = number(edge); err != nil {
			return nil, fmt.Errorf("the edge from %v to %v: %w", l.Keys[l.Tail[e]], l.Keys[l.Head[e]], err)
		}
	}
	return numbers, nil
}
