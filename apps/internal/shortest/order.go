package shortest

// Scans in topological order. One settles a graph that has no cycle. On other graphs only some arcs
// can be in order, anew for each pass: by turns the negative ones and, after Goldberg and Radzik,
// those that gain or are tight. That is slower than label correcting on most graphs, but much faster
// on those that are nearly acyclic, such as schedules, where label correcting improves each vertex
// once for each of many paths to it.

import (
	"context"
	"slices"
)

// A vertex's state in a depth-first search.
const (
	unseen uint8 = iota
	entered
	finished
)

// An arcKind says which arcs an order must respect.
type arcKind int

const (
	anyArc arcKind = iota
	negativeArc
	gainingArc
)

type orderer struct {
	*Graph
	meter
	labels
	state   []uint8
	waiting []bool  // the label has fallen since the vertex was scanned
	order   []int32 // each vertex after those that it leads to
	path    []cursor
}

type cursor struct{ vertex, position int32 }

func (g *Graph) newOrderer(l labels) *orderer {
	o := &orderer{Graph: g, labels: l, state: make([]uint8, g.vertices()), waiting: make([]bool, g.vertices())}
	for v, label := range l.label {
		o.waiting[v] = label != Unreached
	}
	return o
}

// settleAcyclic goes on from the labels to shortest paths, or returns errBudget as soon as it meets
// a cycle.
func (o *orderer) settleAcyclic(ctx context.Context) error {
	if err := o.sort(ctx, anyArc); err != nil {
		return err
	}
	return o.scan(ctx)
}

// settle goes on from the labels to shortest paths, or returns errBudget. It finds no negative cycle.
func (o *orderer) settle(ctx context.Context, budget int64) error {
	for pass := 0; slices.Contains(o.waiting, true); pass++ {
		if o.work > budget {
			return errBudget
		}
		if err := o.sort(ctx, [...]arcKind{negativeArc, gainingArc}[pass%2]); err != nil {
			return err
		}
		if err := o.scan(ctx); err != nil {
			return err
		}
	}
	return nil
}

// sort orders all that the waiting vertices reach along arcs of one kind. For anyArc, a cycle ends it
// with errBudget.
func (o *orderer) sort(ctx context.Context, kind arcKind) error {
	o.order, o.work = o.order[:0], o.work+int64(len(o.waiting)/8)
	clear(o.state)
	enter := func(v int32) { o.state[v], o.path = entered, append(o.path, cursor{v, o.start[v]}) }
	for root, waiting := range o.waiting {
		if waiting && o.state[root] == unseen {
			enter(int32(root))
		}
		for len(o.path) > 0 {
			top := &o.path[len(o.path)-1]
			u, end := top.vertex, o.start[top.vertex+1]
			for ; top.position < end; top.position++ {
				a := o.arcs[top.position]
				if kind == anyArc && o.state[a.to] == entered {
					return errBudget
				}
				if o.state[a.to] == unseen && o.is(kind, u, a) {
					break
				}
			}
			if top.position < end {
				enter(o.arcs[top.position].to)
				continue
			}
			o.state[u], o.order, o.path = finished, append(o.order, u), o.path[:len(o.path)-1]
			if err := o.add(ctx, 1+len(o.leaving(u))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *orderer) is(kind arcKind, u int32, a arc) bool {
	if kind != gainingArc {
		return kind == anyArc || o.length(a) < 0
	}
	return o.label[a.to] == Unreached || o.label[u] != Unreached && o.label[u]+o.length(a) <= o.label[a.to]
}

// scan makes one pass in order. Like sweep, it gives up before a negative cycle can make a label wrap.
func (o *orderer) scan(ctx context.Context) error {
	for _, u := range slices.Backward(o.order) {
		if !o.waiting[u] {
			continue
		}
		base, arcs := o.label[u], o.leaving(u)
		if o.waiting[u] = false; base < -o.fall {
			return errBudget
		}
		for _, a := range arcs {
			if length := base + o.length(a); length < o.label[a.to] {
				o.label[a.to], o.before[a.to], o.waiting[a.to] = length, u, true
			}
		}
		if err := o.add(ctx, 1+len(arcs)); err != nil {
			return err
		}
	}
	return nil
}
