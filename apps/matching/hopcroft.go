package matching

// Hopcroft–Karp. A phase searches breadth first from all free left vertices, which sorts the left
// side into layers, and then depth first down the layers for disjoint augmenting paths. It departs
// from the original in taking the paths of every length that the layers hold, not only the
// shortest; distances still never fall, so there are O(√n) phases.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
)

type augmenter struct {
	flat.Incidence
	chosen []int32 // by left vertex: its entry of the incidence, or none
	mate   []int32 // by right vertex
	layer  []int32 // by left vertex; none if it was not reached, or is used up
	next   []int32 // by left vertex: the next entry to try
	path   []int32
}

// largest returns the units of a largest matching, where every demand is 1.
func (p *problem) largest(ctx context.Context) ([]int64, error) {
	n := p.count(left)
	a := &augmenter{Incidence: p.edgesAt(left), layer: make([]int32, n), next: make([]int32, n),
		chosen: slices.Repeat([]int32{none}, n), mate: slices.Repeat([]int32{none}, p.count(right))}
	queue := make([]int32, 0, n)
	for grown := true; grown; {
		queue, grown = queue[:0], false
		for u, entry := range a.chosen {
			if a.layer[u] = none; entry == none {
				queue, a.layer[u] = append(queue, int32(u)), 0
			}
		}
		free := queue
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			a.next[u] = a.Start[u]
			for _, v := range a.To[a.Start[u]:a.Start[u+1]] {
				if w := a.mate[v]; w != none && a.layer[w] == none {
					queue, a.layer[w] = append(queue, w), a.layer[u]+1
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, u := range free {
			grown = a.augment(u) || grown
		}
	}
	units := make([]int64, len(p.edge))
	for _, entry := range a.chosen {
		if entry != none {
			units[a.Edge[entry]] = 1
		}
	}
	return units, nil
}

// augment looks for a path down the layers from a free left vertex, and flips it.
func (a *augmenter) augment(root int32) bool {
	a.path = append(a.path[:0], root)
	for len(a.path) > 0 {
		u := a.path[len(a.path)-1]
		if a.next[u] == a.Start[u+1] {
			a.path, a.layer[u] = a.path[:len(a.path)-1], none
			continue
		}
		w := a.mate[a.To[a.next[u]]]
		a.next[u]++
		if w == none {
			for _, u := range a.path {
				a.chosen[u], a.layer[u] = a.next[u]-1, none
				a.mate[a.To[a.chosen[u]]] = u
			}
			return true
		}
		if a.layer[w] == a.layer[u]+1 {
			a.path = append(a.path, w)
		}
	}
	return false
}
