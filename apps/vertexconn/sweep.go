package vertexconn

// A sweep tests, for each of some targets, whether fewer than `need` vertices can cut it off from
// a root. The members are the root's out-neighbours and the targets that have passed. A separator
// that small leaves each member with the root, or holds it. So a target passes just if it has a
// fan: `need` paths from different members that meet only at the target.

import (
	"context"
	"math/rand/v2"
	"slices"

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
	votes  []int32 // by wanted vertex: in-neighbours that are members
	seed   *rand.PCG
	rng    *rand.Rand

	order, admitted []int32 // scratch
}

func newSweeper(oracle *flow.Oracle, g graph) *sweeper {
	n := g.vertices()
	s := &sweeper{graph: g, role: make([]role, n), votes: make([]int32, n), seed: rand.NewPCG(oracle.Seed(), 0)}
	s.rng = rand.New(s.seed)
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
	defer s.leave(root, targets)
	s.enter(root)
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

// enter makes members of the root's out-neighbours. They have not voted yet.
func (s *sweeper) enter(root int32) {
	s.role[root] = removed
	for _, v := range s.out.of(root) {
		if s.role[v] != removed {
			s.role[v], s.votes[v] = member, none
		}
	}
}

// leave undoes a sweep, but for the removal of vertices other than the root.
func (s *sweeper) leave(root int32, targets []int32) {
	for _, list := range [2][]int32{targets, s.out.of(root)} {
		for _, v := range list {
			if s.role[v] != removed {
				s.role[v] = plain
			}
		}
	}
	s.role[root] = plain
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

// paths returns the connectivity from u to v, or limit if that is less.
func (s *sweeper) paths(ctx context.Context, u, v int32, limit int) (int, error) {
	defer s.leave(u, nil)
	s.enter(u)
	limit, direct := min(limit, s.out.degree(u), s.in.degree(v)), 0
	if slices.Contains(s.out.of(u), v) {
		s.role[v], direct = plain, 1
	}
	if limit == direct {
		return limit, ctx.Err()
	}
	b, err := s.finder.fan(ctx, v, limit-direct)
	if b != nil {
		limit = direct + len(b.separator)
	}
	return limit, err
}
