package verify

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/internal/input"
)

// simpleArcs returns the ordered pairs of different vertices that an edge joins, once each.
func simpleArcs(g *input.Graph) [][2]int32 {
	var arcs [][2]int32
	for e, u := range g.Tail {
		if v := g.Head[e]; u != v {
			if arcs = append(arcs, [2]int32{u, v}); !g.Directed {
				arcs = append(arcs, [2]int32{v, u})
			}
		}
	}
	slices.SortFunc(arcs, func(a, b [2]int32) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	return slices.Compact(arcs)
}

// A menger counts disjoint paths, one breadth-first search at a time. Vertex v is an arc from node
// 2v to node 2v + 1, and every arc carries one unit.
type menger struct {
	out  [][]int32 // arcs by node; arc a^1 is the reverse of a, and the even one is at first open
	head []int32
	open []bool
	via  []int32 // by node: 1 + the arc by which the search came, or 0
}

func newMenger(vertices int, arcs [][2]int32) *menger {
	m := &menger{out: make([][]int32, 2*vertices), via: make([]int32, 2*vertices)}
	add := func(u, v int32) {
		a := int32(len(m.head))
		m.out[u], m.out[v] = append(m.out[u], a), append(m.out[v], a+1)
		m.head, m.open = append(m.head, v, u), append(m.open, true, false)
	}
	for v := range int32(vertices) {
		add(2*v, 2*v+1)
	}
	for _, a := range arcs {
		add(2*a[0]+1, 2*a[1])
	}
	return m
}

// between counts up to limit paths from s to t.
func (m *menger) between(s, t int32, limit int) int {
	return m.count(s, limit, func(node int32) bool { return node == 2*t })
}

// count counts up to limit paths from a vertex to the nodes that are goals.
func (m *menger) count(s int32, limit int, goal func(node int32) bool) (paths int) {
	var used []int32
	for source := 2*s + 1; paths < limit; paths++ {
		queue, end := []int32{source}, int32(-1)
		for i := 0; i < len(queue) && end < 0; i++ {
			for _, a := range m.out[queue[i]] {
				if v := m.head[a]; m.open[a] && m.via[v] == 0 && v != source {
					if m.via[v], queue = a+1, append(queue, v); goal(v) {
						end = v
						break
					}
				}
			}
		}
		for v := end; end >= 0 && v != source; {
			a := m.via[v] - 1
			m.open[a], m.open[a^1], used, v = false, true, append(used, a), m.head[a^1]
		}
		for _, v := range queue {
			m.via[v] = 0
		}
		if end < 0 {
			break
		}
	}
	for _, a := range used {
		m.open[a&^1], m.open[a|1] = true, false
	}
	return paths
}

// wellConnected is Even's test that no fewer than k vertices separate a graph of more than k. In any
// order, the first k must have k paths to each other, and each later one k paths to different
// earlier ones; and likewise with the arcs reversed. A random order keeps the paths short.
func wellConnected(ctx context.Context, g *input.Graph, k int) error {
	n, arcs := len(g.Names), simpleArcs(g)
	order := rand.New(rand.NewPCG(1, 1)).Perm(n)
	for reversed := false; ; reversed = true {
		m, earlier := newMenger(n, arcs), make([]bool, 2*n)
		for i, v := range order {
			fewest := k
			if i >= k {
				fewest = m.count(int32(v), k, func(node int32) bool { return earlier[node] })
			}
			for j := 0; j < i && i < k && ctx.Err() == nil; j++ {
				fewest = m.between(int32(v), int32(order[j]), fewest)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if earlier[2*v+1] = true; fewest < k {
				return fmt.Errorf("the connectivity is at most %d, as the paths at %q show", fewest, g.Names[v])
			}
		}
		if reversed || !g.Directed {
			return nil
		}
		for i, a := range arcs {
			arcs[i] = [2]int32{a[1], a[0]}
		}
	}
}
