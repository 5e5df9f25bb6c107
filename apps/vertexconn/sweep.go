package vertexconn

// A sweep tests, for each of some targets, whether fewer than `need` vertices can cut it off from
// a root. The members are the root's out-neighbours and the targets that have passed. A separator
// that small leaves each member with the root, or holds it. So a target passes just if it has a
// fan: `need` paths from different members that meet only at the target.

import (
	"context"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow"
)

// The role of a vertex in a sweep.
type role uint8

const (
	plain   role = iota
	wanted       // a target that is not decided yet
	member       // it may start one path of a fan
	removed      // no path may use it
)

// A blockade proves that a vertex has no larger fan than its separator.
type blockade struct {
	behind    []int32 // the vertex, and all that reach it without the separator; no member is here
	separator []int32
}

// A fanFinder returns nil if v has a fan of that many paths, and else the blockade nearest to v,
// which is valid until the next call.
type fanFinder interface {
	fan(ctx context.Context, v int32, need int) (*blockade, error)
}

type sweeper struct {
	graph
	finder fanFinder
	role   []role
	votes  []int32 // by wanted vertex: in-neighbours that are members; none for a member that has not voted
	rng    *rand.Rand

	order, admitted []int32 // scratch
}

func newSweeper(oracle *flow.Oracle, g graph) *sweeper {
	n := g.vertices()
	s := &sweeper{graph: g, role: make([]role, n), votes: make([]int32, n), rng: rand.New(rand.NewPCG(oracle.Seed(), 0))}
	if oracle.Auto() {
		s.finder = newAugmenter(g.in, s.role)
	} else {
		s.finder = newKernels(oracle, g.in, s.role)
	}
	return s
}

// sweep calls blocked for each target that fails, which returns the need from then on. If that is
// still more than the blockade lets through, all behind the blockade fail with it.
func (s *sweeper) sweep(ctx context.Context, root int32, targets []int32, need int, blocked func(*blockade) int) error {
	s.role[root] = removed
	defer func() { s.role[root] = plain }()
	return s.sweepFrom(ctx, s.out.of(root), targets, need, blocked)
}

// sweepFrom is sweep for a root outside the graph, whose out-neighbours are the seeds.
func (s *sweeper) sweepFrom(ctx context.Context, seeds, targets []int32, need int, blocked func(*blockade) int) error {
	defer s.assign(targets, plain)
	defer s.assign(seeds, plain)
	s.assign(seeds, member)
	s.order = s.order[:0]
	for _, v := range targets {
		if s.role[v] == plain {
			s.role[v], s.votes[v], s.order = wanted, 0, append(s.order, v)
		}
	}
	for _, v := range targets {
		if s.role[v] == member && s.votes[v] == none {
			s.admit(v, need)
		}
	}
	for i := 0; i < len(s.order) && need > 0; i++ {
		j := i + s.rng.IntN(len(s.order)-i)
		v := s.order[j]
		if s.order[j] = s.order[i]; s.role[v] != wanted {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		b, err := s.finder.fan(ctx, v, need)
		if err != nil {
			return err
		}
		if b != nil {
			if need = blocked(b); need > len(b.separator) {
				for _, u := range b.behind {
					s.role[u] = plain
				}
				continue
			}
		}
		s.admit(v, need)
	}
	return ctx.Err()
}

// assign gives a role to those of some vertices that are not removed.
func (s *sweeper) assign(vertices []int32, r role) {
	for _, v := range vertices {
		if s.role[v] != removed {
			s.role[v], s.votes[v] = r, none
		}
	}
}

// admit makes v a member, and then every target that has enough members as in-neighbours.
func (s *sweeper) admit(v int32, need int) {
	s.role[v], s.votes[v], s.admitted = member, 0, append(s.admitted[:0], v)
	for i := 0; i < len(s.admitted); i++ {
		for _, u := range s.out.of(s.admitted[i]) {
			if s.role[u] == wanted {
				if s.votes[u]++; int(s.votes[u]) >= need {
					s.role[u], s.admitted = member, append(s.admitted, u)
				}
			}
		}
	}
}

// paths returns the connectivity from u to v, or limit if that is less. Where it is below both that
// and the degrees, there is a blockade too, which leaves out an edge from u to v.
func (s *sweeper) paths(ctx context.Context, u, v int32, limit int) (int, *blockade, error) {
	s.assign(s.out.of(u), member)
	defer s.assign(s.out.of(u), plain)
	s.role[u] = removed
	defer func() { s.role[u] = plain }()
	limit, direct := min(limit, s.out.degree(u), s.in.degree(v)), 0
	if s.role[v] == member {
		s.role[v], direct = plain, 1
	}
	if limit == direct {
		return limit, nil, ctx.Err()
	}
	b, err := s.finder.fan(ctx, v, limit-direct)
	if b != nil {
		limit = direct + len(b.separator)
	}
	return limit, b, err
}
