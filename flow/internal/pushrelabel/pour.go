package pushrelabel

// Labels lead excess along shortest paths. Where those are thin and the wide ones long, or where
// each path is one arc longer than the last, every label must rise many times. A pour goes by width
// instead. It is one round of Matsuoka and Fujishige's method: order the vertices so that the next
// always has the most room towards the deficits and those before it, to within a factor of two. Then
// each, last first, pushes all that it can to those before it.

import (
	"context"
	"math/bits"
	"slices"
)

// pours pours a few times, for as long as that pays, and spoils the labels. The effort grows by
// half between calls, so they add only a logarithmic factor to the worst case.
func (s *solver[A]) pours(ctx context.Context) error {
	const fewest, most = 2, 16
	before := s.deficit()
	for i, last := 1, before; i <= most && ctx.Err() == nil; i++ {
		moved := s.pour()
		now := s.deficit()
		if !moved || i >= fewest && last-now <= (before-now)/16 {
			break
		}
		last = now
	}
	return ctx.Err()
}

func (s *solver[A]) deficit() (total int64) {
	for _, x := range s.Excess {
		total -= min(0, x)
	}
	return total
}

// pour takes O(n + m) time, and reports whether any excess could move.
func (s *solver[A]) pour() (moved bool) {
	s.poured++
	place, arcs, excess := s.label, s.Arcs, s.Excess
	for _, u := range slices.Backward(s.orderByRoom(place)) {
		around := arcs[s.Start[u]:s.Start[u+1]]
		for _, thin := range [2]bool{true, false} { // thin arcs first, which spreads the excess
			for i := 0; i < len(around) && excess[u] > 0; i++ {
				if a := &around[i]; place[a.Head] < place[u] && (!thin || int64(a.Room) < excess[u]) {
					x := min(int64(a.Room), excess[u])
					a.Room -= A(x)
					arcs[a.Reverse].Room += A(x)
					excess[u] -= x
					excess[a.Head] += x
					moved = moved || x > 0
				}
			}
		}
	}
	return moved
}

// orderByRoom lists the vertices that reach a deficit, and writes each one's place in the list.
func (s *solver[A]) orderByRoom(place []int32) []int32 {
	var waiting [64][]int32 // by the length in bits of their room; a vertex may be in several
	room, order, top := make([]int64, len(place)), s.queue, 0
	raise := func(v int32, amount int64) {
		before := bits.Len64(uint64(room[v]))
		room[v] += amount
		if now := bits.Len64(uint64(room[v])); now > before {
			waiting[now], top = append(waiting[now], v), max(top, now)
		}
	}
	for v, x := range s.Excess {
		place[v] = s.dead
		raise(int32(v), max(0, -x))
	}
	for top > 0 {
		if len(waiting[top]) == 0 {
			top--
			continue
		}
		u := waiting[top][0]
		if waiting[top] = waiting[top][1:]; place[u] != s.dead {
			continue
		}
		place[u], order = int32(len(order)), append(order, u)
		for _, a := range s.Arcs[s.Start[u]:s.Start[u+1]] {
			if place[a.Head] == s.dead {
				raise(a.Head, int64(s.Arcs[a.Reverse].Room))
			}
		}
	}
	return order
}
