// Package boykovkolmogorov is Boykov and Kolmogorov's maximum flow algorithm, which is fast where most
// vertices are joined to the source or the sink, as in images.
//
// One forest grows from the excesses and one from the deficits. Where they touch, flow is sent
// from root to root. A vertex whose arc to its parent fills up is an orphan, and looks for a new
// parent or leaves its forest. The forests are never built again from nothing.
//
// The vertices are first solved in blocks of consecutive numbers, which fit in cache and run in
// parallel, and the whole graph then starts from the blocks' forests. The blocks depend on the
// graph alone. The method has no polynomial bound, so it works within a budget.
package boykovkolmogorov

import (
	"context"
	"math"

	"github.com/graphkit/graphkit/flow/internal/residual"
	"github.com/graphkit/graphkit/internal/pages"
	"github.com/graphkit/graphkit/internal/parallel"
)

const (
	blockSize = 1 << 14
	pollWork  = 1 << 16 // steps between looks at the context

	// Values of node.arc that are no arc.
	root   = -1
	orphan = -2
)

// The forests.
const (
	free     = 0
	sending  = 1
	draining = 2
)

type node struct {
	parent, arc int32 // arc leads to the parent
	// depth is the distance to the root as of the augmentation numbered stamp.
	depth, stamp int32
}

type status struct {
	forest uint8
	active bool
}

// Run moves excess to deficits, taking about `budget` steps for each arc and vertex at most.
// It reports whether the flow is maximum; if not, another method can go on from g.
func Run[A residual.Amount](ctx context.Context, g *residual.Graph[A], budget, threads int) (done bool, err error) {
	n := len(g.Excess)
	nodes, states := pages.Make[node](n), make([]status, n)
	blocks := make([]solver[A], (n+blockSize-1)/blockSize)
	borders := make([][]int32, len(blocks))
	err = parallel.For(ctx, threads, len(blocks), func(_, i int) error {
		s := solver[A]{Graph: g, nodes: nodes, status: states, first: int32(i * blockSize), size: uint32(min(blockSize, n-i*blockSize))}
		borders[i] = s.plant()
		err := s.run(ctx, budget)
		blocks[i] = s
		return err
	})
	if err != nil {
		return false, err
	}
	whole := solver[A]{Graph: g, nodes: nodes, status: states, size: uint32(n)}
	for i, block := range blocks {
		if !block.done {
			return false, nil
		}
		whole.clock = max(whole.clock, block.clock)
		for _, v := range borders[i] {
			whole.activate(v)
		}
	}
	err = whole.run(ctx, budget)
	return whole.done, err
}

// A solver works on the vertices from first up to first + size, and touches no other.
type solver[A residual.Amount] struct {
	*residual.Graph[A]
	nodes  []node
	status []status
	first  int32
	size   uint32

	later, orphans        []int32
	clock                 int32 // augmentations so far
	work, limit, nextPoll int
	done                  bool
}

func (s *solver[A]) holds(v int32) bool { return uint32(v-s.first) < s.size }

// plant makes a root of each excess and deficit, and returns the vertices on the block's border.
func (s *solver[A]) plant() (border []int32) {
	s.later = make([]int32, 0, s.size)
	for v := s.first; s.holds(v); v++ {
		inner := true
		for i := s.Start[v]; i < s.Start[v+1]; i++ {
			a := &s.Arcs[i]
			if !s.holds(a.Head) {
				inner = false
			} else if x := min(s.Excess[v], -s.Excess[a.Head], int64(a.Room)); x > 0 { // a path of one arc
				s.push(i, A(x))
				s.Excess[v] -= x
				s.Excess[a.Head] += x
			}
		}
		if !inner {
			border = append(border, v)
		}
	}
	for v := s.first; s.holds(v); v++ {
		if x := s.Excess[v]; x != 0 {
			s.nodes[v].arc, s.status[v].forest = root, sending
			if x < 0 {
				s.status[v].forest = draining
			}
			s.activate(v)
		}
	}
	return border
}

func (s *solver[A]) activate(v int32) {
	if n := &s.status[v]; !n.active {
		n.active, s.later = true, append(s.later, v)
	}
}

func (s *solver[A]) run(ctx context.Context, budget int) error {
	size := int(s.Start[s.first+int32(s.size)]-s.Start[s.first]) + int(s.size)
	s.limit = min(budget*size, 1<<29) // which keeps the clock within an int32
	for now := []int32(nil); len(s.later) > 0; {
		now, s.later = s.later, now[:0]
		for _, u := range now {
			s.status[u].active = false
			for s.status[u].forest != free {
				if s.work >= s.nextPoll && s.mustStop(ctx) {
					return ctx.Err()
				}
				bridge := s.grow(u)
				if bridge < 0 {
					break
				}
				s.augment(bridge)
				for i := 0; i < len(s.orphans); i++ { // one such cascade can be quadratic
					if s.work >= s.nextPoll && s.mustStop(ctx) {
						return ctx.Err()
					}
					s.adopt(s.orphans[i])
				}
				s.orphans = s.orphans[:0]
			}
		}
	}
	s.done = true
	return nil
}

// mustStop reports whether the budget is spent or the context is done.
func (s *solver[A]) mustStop(ctx context.Context) bool {
	s.nextPoll = min(s.limit, s.work+pollWork)
	return s.work > s.limit || ctx.Err() != nil
}

// grow gives u its free neighbours as children. If it meets the other forest, it returns the arc
// from the sending side to the draining side.
func (s *solver[A]) grow(u int32) (bridge int32) {
	self, forest, arcs, status := s.nodes[u], s.status[u].forest, s.Arcs, s.status
	start, end := s.Start[u], s.Start[u+1]
	s.work += int(end - start)
	for i := start; i < end; i++ {
		v, reverse, along := arcs[i].Head, arcs[i].Reverse, i
		if !s.holds(v) || status[v].forest == forest {
			continue
		}
		if forest == draining {
			along = reverse
		}
		if arcs[along].Room == 0 {
			continue
		}
		if status[v].forest != free {
			return along
		}
		status[v].forest, s.nodes[v] = forest, node{u, reverse, self.depth + 1, self.stamp}
		s.activate(v)
	}
	return -1
}

func (s *solver[A]) push(i int32, x A) {
	a := &s.Arcs[i]
	a.Room -= x
	s.Arcs[a.Reverse].Room += x
}

// augment sends all it can from root to root over the bridge.
func (s *solver[A]) augment(bridge int32) {
	s.clock++
	nodes, arcs := s.nodes, s.Arcs
	from, to, x := arcs[arcs[bridge].Reverse].Head, arcs[bridge].Head, arcs[bridge].Room
	u, v, hops := from, to, 1
	for ; nodes[u].arc != root; u, hops = nodes[u].parent, hops+1 {
		x = min(x, arcs[arcs[nodes[u].arc].Reverse].Room)
	}
	for ; nodes[v].arc != root; v, hops = nodes[v].parent, hops+1 {
		x = min(x, arcs[nodes[v].arc].Room)
	}
	x = A(min(int64(x), s.Excess[u], -s.Excess[v]))
	s.work += hops

	s.push(bridge, x)
	if s.Excess[u] -= int64(x); s.Excess[u] == 0 {
		s.disown(u)
	}
	if s.Excess[v] += int64(x); s.Excess[v] == 0 {
		s.disown(v)
	}
	for ; from != u; from = nodes[from].parent {
		i := arcs[nodes[from].arc].Reverse
		if s.push(i, x); arcs[i].Room == 0 {
			s.disown(from)
		}
	}
	for ; to != v; to = nodes[to].parent {
		i := nodes[to].arc
		if s.push(i, x); arcs[i].Room == 0 {
			s.disown(to)
		}
	}
}

func (s *solver[A]) disown(v int32) { s.nodes[v].arc, s.orphans = orphan, append(s.orphans, v) }

// adopt gives an orphan the parent nearest to a root, or takes it out of its forest.
func (s *solver[A]) adopt(u int32) {
	self, arcs := &s.nodes[u], s.Arcs
	start, end, forest := s.Start[u], s.Start[u+1], s.status[u].forest
	s.work += int(end - start)
	feeds := func(a *residual.Arc[A]) bool { // whether a's head could be u's parent
		if forest == sending {
			a = &arcs[a.Reverse]
		}
		return a.Room > 0
	}
	best, least := int32(orphan), int32(math.MaxInt32)
	for i := start; i < end; i++ {
		if a := &arcs[i]; s.holds(a.Head) && s.status[a.Head].forest == forest && feeds(a) {
			if depth, rooted := s.measure(a.Head); rooted && depth < least {
				best, least = i, depth
			}
		}
	}
	if best != orphan {
		self.parent, self.arc, self.stamp, self.depth = arcs[best].Head, best, s.clock, least+1
		return
	}
	s.status[u].forest = free
	for i := start; i < end; i++ {
		if a := &arcs[i]; s.holds(a.Head) && s.status[a.Head].forest == forest {
			if feeds(a) {
				s.activate(a.Head)
			}
			if other := &s.nodes[a.Head]; other.arc >= 0 && other.parent == u {
				s.disown(a.Head)
			}
		}
	}
}

// measure returns v's distance to its root, unless it hangs from an orphan, and stamps the path.
func (s *solver[A]) measure(v int32) (depth int32, rooted bool) {
	nodes, top := s.nodes, v
	for ; nodes[top].stamp != s.clock && nodes[top].arc >= 0; top = nodes[top].parent {
		depth++
	}
	s.work += int(depth)
	switch n := &nodes[top]; n.arc {
	case orphan:
		return 0, false
	case root:
		n.stamp, n.depth = s.clock, 0
	}
	depth += nodes[top].depth
	for d := depth; v != top; v, d = nodes[v].parent, d-1 {
		nodes[v].stamp, nodes[v].depth = s.clock, d
	}
	return depth, true
}
