package shortest

// Label correcting with Tarjan's subtree disassembly. Vertices whose labels fell wait in a queue,
// as in Bellman–Ford. The tree of the paths found so far is kept as a list in preorder. When a
// vertex's label falls, those of its descendants are stale, so they leave the tree and are not
// scanned until the improvement reaches them. If the vertex being scanned is one of them, the
// tree path and the new arc form a negative cycle, which is thus found as soon as it closes.

import (
	"context"
	"errors"
	"slices"

	"github.com/graphkit/graphkit/flow"
)

const batchSize = 32

var errBudget = errors.New("the budget of work is spent")

// A link is a vertex's place in the preorder list.
type link struct {
	prev, next int32
	depth      int32 // 0 outside the tree, and at the list's head
	queued     bool
}

type corrector struct {
	*Graph
	meter
	labels
	closed int32   // a vertex on a cycle of before, or None
	sink   int32   // keeps the loads of warm from being optimised away
	links  []link  // the last is the head of the list
	queue  []int32 // the vertices of the next pass
	// favourites is nil until the run has proved long.
	favourites []favourite
}

// correct goes on from the labels to shortest paths, or returns a negative cycle. It
// takes O(nm) time, but stops with errBudget once it has looked at `budget` arcs.
func (g *Graph) correct(ctx context.Context, oracle *flow.Oracle, l labels, budget int64) (Cycle, error) {
	if len(g.arcs) < renumberFrom {
		return g.correctWith(ctx, oracle, l, budget, budget)
	}
	return g.correctWith(ctx, oracle, l, min(budget, renumberAfter*g.size()), budget)
}

// correctWith is correct, with the work after which it renumbers the graph and follows favourites.
func (g *Graph) correctWith(ctx context.Context, oracle *flow.Oracle, l labels, first, budget int64) (Cycle, error) {
	oracle.Ran(nameCorrect)
	n := g.vertices()
	c := &corrector{Graph: g, labels: l, links: make([]link, n+1), closed: None}
	defer func() { oracle.Count("label_work", float64(c.work)) }()
	c.links[n] = link{prev: n, next: n}
	c.adopt()

	err := c.run(ctx, first)
	if errors.Is(err, errBudget) && c.work < budget {
		order := alongPaths(l.before)
		c.renumber(order)
		c.favourites = slices.Repeat([]favourite{noFavourite}, int(n))
		err = c.run(ctx, budget)
		if c.copyTo(l, order); c.closed != None {
			c.closed = order[c.closed]
		}
	}
	if c.closed == None {
		return nil, err
	}
	parent := g.lightest(l.before)
	cycle := climb(g.edges, []int32{parent[c.closed]}, parent, l.before[c.closed], c.closed)
	slices.Reverse(cycle)
	return cycle, nil
}

// adopt builds the tree of the paths so far, and has all of it scanned. If the paths run in a
// cycle, that cycle is negative, since each of its arcs lowered a label.
func (c *corrector) adopt() {
	head := c.vertices()
	c.queue = make([]int32, 0, head)
	var path []int32
	for v := range head {
		for u := v; u != None && c.label[u] != Unreached && c.links[u].depth == 0; u = c.before[u] {
			path, c.links[u].depth = append(path, u), -1
			if next := c.before[u]; next != None && c.links[next].depth < 0 {
				c.closed, c.queue = next, nil
				return
			}
		}
		for _, u := range slices.Backward(path) {
			c.attach(u, min(c.before[u], head))
			c.enqueue(u)
		}
		path = path[:0]
	}
}

// run makes whole passes until no label falls, a cycle closes or the budget is spent.
func (c *corrector) run(ctx context.Context, budget int64) error {
	var pass []int32
	for len(c.queue) > 0 {
		if c.work > budget {
			return errBudget
		}
		pass, c.queue = c.queue, pass[:0]
		for batch := range slices.Chunk(pass, batchSize) {
			c.warm(batch)
			work := len(batch)
			for _, u := range batch {
				switch c.links[u].queued = false; {
				case c.links[u].depth == 0:
				case c.favourites != nil:
					work += c.follow(u)
				default:
					c.scan(u)
					work += len(c.leaving(u))
				}
				if c.closed != None {
					return nil
				}
			}
			if err := c.add(ctx, work); err != nil {
				return err
			}
		}
	}
	return nil
}

// warm reads what the scans of a batch will need first. These loads do not wait for one another,
// so their cache misses overlap, as those of the scans cannot.
func (c *corrector) warm(batch []int32) {
	last, sum := int32(len(c.arcs)-1), int32(0)
	for _, u := range batch {
		sum += c.links[u].depth + int32(c.label[u]) + c.arcs[min(c.start[u], last)].to + c.arcs[max(c.start[u+1]-1, 0)].to
	}
	c.sink = sum
}

func (c *corrector) scan(u int32) {
	label := c.label
	base := label[u]
	for _, a := range c.leaving(u) {
		if length := base + c.length(a); length < label[a.to] {
			if c.improve(u, a.to, length); c.closed != None {
				return
			}
			c.enqueue(a.to)
		}
	}
}

// improve makes u the vertex before v, on a shorter path. That may close a cycle.
func (c *corrector) improve(u, v int32, length int64) {
	if c.before[v] = u; c.links[v].depth != 0 && c.detach(v, u, c.label[v]-length) {
		c.closed = v
		return
	}
	c.label[v] = length
	c.attach(v, u)
}

// detach takes v's subtree out of the tree, unless it finds u there, which it reports. The
// descendants' labels fall by just less than v's gain: that turns away worse paths at once, yet
// lets the path through v bring them back.
func (c *corrector) detach(v, u int32, gain int64) bool {
	if v == u {
		return true
	}
	links := c.links
	before, after, depth := links[v].prev, links[v].next, links[v].depth
	for ; links[after].depth > depth; after = links[after].next {
		if after == u {
			return true
		}
		links[after].depth = 0
		c.label[after] -= gain - 1
	}
	links[before].next, links[after].prev = after, before
	return false
}

// attach makes v the first child of u.
func (c *corrector) attach(v, u int32) {
	links := c.links
	l, after := &links[v], links[u].next
	l.prev, l.next, l.depth = u, after, links[u].depth+1
	links[u].next, links[after].prev = v, v
}

// enqueue has v scanned in the next pass, unless it is waiting already.
func (c *corrector) enqueue(v int32) {
	if l := &c.links[v]; !l.queued {
		l.queued, c.queue = true, append(c.queue, v)
	}
}
