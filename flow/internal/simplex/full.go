package simplex

// A start with the arcs of negative cost full, for problems such as a circulation with costs of
// either sign.
//
// Where those arcs form many cycles among themselves most of them end up full, and filling them
// one pivot at a time takes several times longer than mending the imbalance of filling them all.
// Where they form none, as in a schedule, or when costs have been shifted by potentials, few end
// up full and the empty start is the better.

import "github.com/graphkit/graphkit/flow/internal/normal"

// fewestNegative is the number of negative arcs below which the start hardly matters.
const fewestNegative = 64

// richInNegativeCycles reports whether many negative arcs lie on cycles of negative arcs, or
// between such cycles: a quarter of them, and one for every fourth vertex.
func richInNegativeCycles(p *normal.MinCost) bool {
	n, negative := len(p.Supply), 0
	for _, c := range p.Cost {
		if c < 0 {
			negative++
		}
	}
	if negative < max(n/4, fewestNegative) {
		return false
	}
	tails, heads := make([]int32, 0, negative), make([]int32, 0, negative)
	for a, c := range p.Cost {
		if c < 0 {
			tails, heads = append(tails, p.Tail[a]), append(heads, p.Head[a])
		}
	}
	enough := max(n, negative) / 4
	if tails, heads = peel(n, tails, heads); len(tails) < enough {
		return false
	}
	heads, _ = peel(n, heads, tails)
	return len(heads) >= enough
}

// peel drops, in place, the arcs that no cycle leads to.
func peel(n int, tails, heads []int32) (keptTails, keptHeads []int32) {
	out, entering, free := newBuckets(n, tails), make([]int32, n), make([]int32, 0, n)
	for _, v := range heads {
		entering[v]++
	}
	for v, arcs := range entering {
		if arcs == 0 {
			free = append(free, int32(v))
		}
	}
	for i := 0; i < len(free); i++ {
		for _, a := range out.of(free[i]) {
			if entering[heads[a]]--; entering[heads[a]] == 0 {
				free = append(free, heads[a])
			}
		}
	}
	keptTails, keptHeads = tails[:0], heads[:0]
	for a, u := range tails {
		if entering[u] > 0 {
			keptTails, keptHeads = append(keptTails, u), append(keptHeads, heads[a])
		}
	}
	return keptTails, keptHeads
}

// solveFromFull solves the whole problem, starting from an empty working set.
func (w *workingSet) solveFromFull() error {
	p, net := w.p, w.price
	copy(net, p.Supply)
	for a, c := range p.Cost {
		if c < 0 {
			net[p.Tail[a]] -= p.Capacity[a]
			net[p.Head[a]] += p.Capacity[a]
		}
	}
	for v, b := range net {
		w.place[v] = w.addVertex(b)
	}
	if err := w.takeAll(); err != nil {
		return err
	}
	for i, a := range w.arcs {
		if a.cost < 0 {
			w.arcs[i] = a.reversed()
		}
	}
	return w.optimize()
}
