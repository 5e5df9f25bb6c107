package gomoryhu

import (
	"container/heap"
	"math/rand/v2"
)

// A turn is a vertex with the estimate that it had when it began to wait.
type turn struct {
	vertex int32
	value  int64
	first  bool // it has sent no flow yet
}

// A schedule holds the turns that are still to come.
type schedule struct {
	degree  []int64
	order   []int32 // those that wait with their degree, greatest first
	waiting turns   // the others
}

func (s *schedule) remaining() int { return len(s.order) + len(s.waiting) }

func (s *schedule) add(t turn) { heap.Push(&s.waiting, t) }

// next takes the turn with the greatest value.
func (s *schedule) next() turn {
	if len(s.order) == 0 || len(s.waiting) > 0 && s.degree[s.order[0]] < s.waiting[0].value {
		return heap.Pop(&s.waiting).(turn)
	}
	v := s.order[0]
	s.order = s.order[1:]
	return turn{v, s.degree[v], true}
}

// random returns the vertex of any turn, which stays in the schedule.
func (s *schedule) random(rng *rand.Rand) int32 {
	i := rng.IntN(s.remaining())
	if i < len(s.order) {
		return s.order[i]
	}
	return s.waiting[i-len(s.order)].vertex
}

// turns is a heap with the greatest value on top. Equal ones come in a scattered order.
type turns []turn

func (h turns) Len() int      { return len(h) }
func (h turns) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *turns) Push(t any)   { *h = append(*h, t.(turn)) }

func (h turns) Less(i, j int) bool {
	const golden = 0x9e3779b9
	if h[i].value != h[j].value {
		return h[i].value > h[j].value
	}
	return uint32(h[i].vertex)*golden < uint32(h[j].vertex)*golden
}

func (h *turns) Pop() any {
	t := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return t
}
