package simplex

// A second start, from a spanning forest, for graphs with long paths and many supplies.
//
// There a pivot joins one more vertex to a long branch, after a search of all arcs for the few that
// would gain, and sends flow down all of it. That takes quadratic time even on a path, where there is
// only one tree to choose. Most problems have no use for a forest, so none is sought until the first
// start has cost many times as much as the search.

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphkit/graphkit/internal/flat"
)

// firstTry is the work for each arc after which a second start is considered.
const firstTry = 128

// A restart is a problem less the arcs that must be full.
type restart struct {
	*workingSet
	supply       []int64 // what the other arcs must carry
	free         []int32 // those arcs
	tails, heads []int32 // and their ends
	full         []bool  // by arc
}

// solveOrRestart is solveAll, but starts again if that is slow and a forest promises better.
func (w *workingSet) solveOrRestart(workAnArc int64) error {
	if err := w.takeAll(); err != nil {
		return err
	}
	if done, err := w.optimizeWithin(workAnArc * int64(len(w.arcs))); done || err != nil {
		return err
	}
	r := w.newRestart()
	branches, err := r.forest()
	if err != nil {
		return err
	}
	if branches != nil {
		w.reset()
		w.restarts++
		w.plant(branches, r.supply)
		if err := w.takeAll(); err != nil {
			return err
		}
		for i, a := range w.ids {
			if r.full[a] {
				w.arcs[i] = w.arcs[i].reversed()
			}
		}
	}
	return w.optimize()
}

// newRestart fills the arcs of each vertex whose supply or demand needs them all, as does a source
// or a sink that stands for many.
func (w *workingSet) newRestart() *restart {
	p := w.p
	r := &restart{workingSet: w, supply: slices.Clone(p.Supply), full: make([]bool, len(p.Tail))}
	room := make([]int64, len(p.Supply))
	for a, u := range p.Tail {
		if p.Supply[u] > 0 {
			room[u] += p.Capacity[a]
		}
		if v := p.Head[a]; p.Supply[v] < 0 {
			room[v] -= p.Capacity[a]
		}
	}
	for a, u := range p.Tail {
		v := p.Head[a]
		if r.full[a] = room[u] > 0 && room[u] == p.Supply[u] || room[v] < 0 && room[v] == p.Supply[v]; r.full[a] {
			r.supply[u] -= p.Capacity[a]
			r.supply[v] += p.Capacity[a]
		}
	}
	return r
}

// forest returns nil if it has none to offer.
func (r *restart) forest() ([]branch, error) {
	var volume int64
	terminals := 0
	for _, b := range r.supply {
		if volume += max(b, 0); b != 0 {
			terminals++
		}
	}
	// With few terminals, sifting has planted shortest paths already.
	if volume == 0 || r.rounds > 0 && terminals*verticesPerTerminal <= len(r.supply) {
		return nil, nil
	}
	m := len(r.full)
	r.free, r.tails, r.heads = make([]int32, 0, m), make([]int32, 0, m), make([]int32, 0, m)
	err := r.work.Sweep(m, 4*copyWork, func(from, to int) {
		for a := from; a < to; a++ {
			if !r.full[a] {
				r.free, r.tails, r.heads = append(r.free, int32(a)), append(r.tails, r.p.Tail[a]), append(r.heads, r.p.Head[a])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if hub := max(slices.Index(r.supply, volume), slices.Index(r.supply, -volume)); hub != none {
		return r.shortestPaths(int32(hub))
	}
	if r.thin() {
		return r.widestForest(volume)
	}
	return nil, nil
}

// shortestPaths ties each vertex that it can to the only source, or the only sink, by Dijkstra's
// algorithm. It counts negative costs as zero.
func (r *restart) shortestPaths(hub int32) ([]branch, error) {
	p, near, far := r.p, r.tails, r.heads
	outwards := r.supply[hub] > 0
	if !outwards {
		near, far = far, near
	}
	n := len(r.supply)
	arcs, branches, distance := newBuckets(n, near), unattached(n), slices.Repeat([]int64{math.MaxInt64}, n)
	distance[hub] = 0
	var heap radixHeap
	heap.push(entry{vertex: hub})
	for pages := heap.pop(); pages != nil; pages = heap.pop() {
		for _, page := range pages {
			for _, e := range page {
				if int64(e.key) != distance[e.vertex] {
					continue
				}
				for _, i := range arcs.of(e.vertex) {
					a := r.free[i]
					if v, length := far[i], int64(e.key)+max(p.Cost[a], 0); length < distance[v] {
						if distance[v], branches[v] = length, (branch{e.vertex, a, none}); outwards {
							branches[v] = branch{e.vertex, none, a}
						}
						heap.push(entry{key: uint64(length), vertex: v})
					}
				}
				if err := r.work.Spend(scanWork + len(arcs.of(e.vertex))); err != nil {
					return nil, err
				}
			}
		}
	}
	return branches, nil
}

func unattached(n int) []branch { return slices.Repeat([]branch{{none, none, none}}, n) }

// thin reports whether a search of the graph runs twice as deep, on average, as one of a square grid.
func (r *restart) thin() bool {
	n := len(r.supply)
	depth, sum := make([]int32, n), 0.0
	searchAll(flat.BothWays(n, r.tails, r.heads), func(u, v int32) {
		depth[v] = depth[u] + 1
		sum += float64(depth[v])
	})
	return sum/float64(n) >= 2*math.Sqrt(float64(n))
}

// searchAll visits the edges of a breadth-first forest, each with the parent first.
func searchAll(edges flat.Incidence, visit func(parent, child int32)) {
	n := len(edges.Start) - 1
	seen, queue := make([]bool, n), make([]int32, 0, n)
	for top := range int32(n) {
		if seen[top] {
			continue
		}
		seen[top], queue = true, append(queue[:0], top)
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			for _, v := range edges.To[edges.Start[u]:edges.Start[u+1]] {
				if !seen[v] {
					seen[v], queue = true, append(queue, v)
					visit(u, v)
				}
			}
		}
	}
}

// widestForest is Borůvka's, whichever way the arcs run. It prefers those that can take more of the
// supply, and then the cheaper.
func (r *restart) widestForest(volume int64) ([]branch, error) {
	p, n := r.p, len(r.supply)
	prefer := func(best *int32, a int32) {
		if b := *best; b == none || cmp.Or(cmp.Compare(min(p.Capacity[b], volume), min(p.Capacity[a], volume)), cmp.Compare(p.Cost[a], p.Cost[b])) < 0 {
			*best = a
		}
	}
	leader, best := make([]int32, n), slices.Repeat([]int32{none}, n)
	for v := range leader {
		leader[v] = int32(v)
	}
	find := func(v int32) int32 {
		for leader[v] != v {
			leader[v] = leader[leader[v]]
			v = leader[v]
		}
		return v
	}
	var tails, heads []int32
	for between := slices.Clone(r.free); len(between) > 0; {
		all := between
		between = between[:0]
		err := r.work.Sweep(len(all), 2*copyWork, func(from, to int) {
			for _, a := range all[from:to] {
				if u, v := find(p.Tail[a]), find(p.Head[a]); u != v {
					between = append(between, a)
					prefer(&best[u], a)
					prefer(&best[v], a)
				}
			}
		})
		if err != nil {
			return nil, err
		}
		for v, a := range best {
			if best[v] = none; a != none && find(p.Tail[a]) != find(p.Head[a]) {
				leader[find(p.Tail[a])], tails, heads = find(p.Head[a]), append(tails, p.Tail[a]), append(heads, p.Head[a])
			}
		}
	}
	branches := unattached(n)
	searchAll(flat.BothWays(n, tails, heads), func(parent, child int32) { branches[child].parent = parent })
	for _, a := range r.free {
		if u, v := p.Tail[a], p.Head[a]; branches[u].parent == v {
			prefer(&branches[u].up, a)
		} else if branches[v].parent == u {
			prefer(&branches[v].down, a)
		}
	}
	return branches, nil
}
