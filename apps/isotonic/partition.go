package isotonic

// The direct method partitions. A block of vertices is set to its best common level, where each
// vertex pulls up or down. If the upward pulls can all flow along the edges to the downward ones,
// that flow proves the level right. If not, a minimum cut parts the vertices that belong above the
// level from those below, and each part is solved on its own.
//
// The cut carries no flow, so each part keeps its flow and only mends it for its new level. That, and
// pulls in floating point, is why this file has its own push-relabel loop.

import (
	"context"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/parallel"
)

// dust is the share of a block's pulls that may stay unsent, as rounding.
const dust = 1e-14

// largeBlock is the number of vertices from which a block is a task of its own.
const largeBlock = 1024

type block struct {
	vertices  []int32 // each before its successors
	low, high float64 // what earlier cuts allow its fit to be
	inherited float64 // the largest sum of pulls that its flow has served
}

type partition struct {
	*problem
	chain bool
	edges flat.Incidence
	// room is +Inf, and then flow. Entry e can send room[max(0, −e)] and take room[max(0, e+1)], which
	// the inner loops look up without a branch.
	room, flow []float64
	// By vertex:
	stop          []int32 // where its entries within its block end
	pulls, excess []float64
	label         []int32 // at most the distance to a vertex that lacks flow
	queue, spare  []int32
}

const stranded = math.MaxInt32 // the label of a vertex that reaches none

func (pr *problem) direct(ctx context.Context, oracle *flow.Oracle) (*answer, error) {
	n, chain := pr.Vertices, pr.isChain()
	if chain && pr.p == 2 && !slices.Contains(pr.weight, 0) {
		oracle.Ran("pav")
		return pr.poolAdjacent(), nil
	}
	oracle.Ran("partition")
	pt := &partition{problem: pr, chain: chain, edges: flat.BothWays(n, pr.Tail, pr.Head), room: make([]float64, 1+len(pr.Tail)),
		pulls: make([]float64, n), excess: make([]float64, n), label: make([]int32, n)}
	pt.room[0], pt.flow = math.Inf(1), pt.room[1:]
	pt.stop = slices.Clone(pt.edges.Start[1:])
	// Blocks share no vertex and no edge, so workers need only queues of their own.
	workers := slices.Repeat([]partition{*pt}, min(oracle.Threads(), n/largeBlock+1))
	fit := make([]float64, n)
	for blocks := []block{{vertices: slices.Clone(pr.sorted), low: pr.least, high: pr.most}}; len(blocks) > 0; {
		parts := make([][]block, len(blocks))
		err := parallel.For(ctx, len(workers), len(blocks), func(worker, i int) (err error) {
			parts[i], err = workers[worker].settle(ctx, blocks[i], fit)
			return err
		})
		if err != nil {
			return nil, err
		}
		blocks = slices.Concat(parts...)
		slices.SortFunc(blocks, func(a, b block) int { return len(b.vertices) - len(a.vertices) })
		left := 0
		for _, b := range blocks {
			left += len(b.vertices)
		}
		oracle.Progress(1 - float64(left)/float64(max(n, 1)))
	}
	return pr.measure(pr.lift(fit), pt.flow), nil
}

// settle cuts a block, and fits all of it but the large parts, which it returns.
func (pt *partition) settle(ctx context.Context, whole block, fit []float64) (large []block, err error) {
	for stack := []block{whole}; len(stack) > 0; {
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		level := pt.level(b.vertices, b.low, b.high, pt.pulls)
		below, err := pt.cut(ctx, &b)
		if err != nil {
			return nil, err
		}
		if below == 0 || below == len(b.vertices) {
			for _, v := range b.vertices {
				fit[v] = level
			}
			continue
		}
		for _, part := range [...]block{{b.vertices[:below], b.low, level, b.inherited}, {b.vertices[below:], level, b.high, b.inherited}} {
			if len(part.vertices) >= largeBlock {
				large = append(large, part)
			} else {
				stack = append(stack, part)
			}
		}
	}
	return large, nil
}

// isChain reports whether the edges are those of one path through all vertices.
func (pr *problem) isChain() bool {
	for i := 1; i < pr.Vertices; i++ {
		if next := pr.successors(pr.sorted[i-1]); len(next) != 1 || next[0] != pr.sorted[i] {
			return false
		}
	}
	return true
}

// poolAdjacent is the pool-adjacent-violators method, for least squares on a chain.
func (pr *problem) poolAdjacent() *answer {
	type pool struct {
		first      int
		mass, mean float64
	}
	var pools []pool
	for i, v := range pr.sorted {
		top := pool{i, pr.weight[v], pr.y[v]}
		for ; len(pools) > 0 && pools[len(pools)-1].mean > top.mean; pools = pools[:len(pools)-1] {
			last := pools[len(pools)-1]
			mass := last.mass + top.mass
			top = pool{last.first, mass, last.mean + (top.mean-last.mean)*(top.mass/mass)}
		}
		pools = append(pools, top)
	}
	fit, flow, rest := make([]float64, pr.Vertices), make([]float64, len(pr.Tail)), pr.sorted
	for _, pool := range slices.Backward(pools) {
		carried := 0.0
		for i, v := range rest[pool.first:] {
			fit[v] = pool.mean
			if carried += pr.pull(v, pool.mean); pool.first+i+1 < len(rest) {
				flow[pr.out.Edge[pr.out.Start[v]]] = max(0, carried)
			}
		}
		rest = rest[:pool.first]
	}
	return pr.measure(fit, flow)
}

// cut routes a block's pulls. If some are stranded, it moves the vertices that belong below the level
// to the front, drops the edges between the parts, and returns the size of the lower part.
func (pt *partition) cut(ctx context.Context, b *block) (below int, err error) {
	size := 0.0
	for _, v := range b.vertices {
		size += math.Abs(pt.pulls[v])
	}
	if pt.chain {
		return pt.cutChain(b.vertices, dust*size), ctx.Err()
	}
	afresh := !(b.inherited < 1e3*size) // the old flow's rounding errors would drown these pulls
	if b.inherited = max(b.inherited, size); afresh {
		b.inherited = size
	}
	for _, v := range b.vertices {
		excess := pt.pulls[v]
		for _, e := range pt.edges.Edge[pt.edges.Start[v]:pt.stop[v]] {
			switch {
			case afresh:
				pt.flow[max(e, ^e)] = 0
			case e < 0:
				excess += pt.flow[^e]
			default:
				excess -= pt.flow[e]
			}
		}
		pt.excess[v] = excess
	}
	if !(size > 0 && size <= math.MaxFloat64) {
		return 0, nil
	}
	for live := pt.relabelAll(b.vertices); len(pt.queue) > 0; live = pt.relabelAll(live) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		pt.push(len(live))
	}
	stuck := 0.0
	for _, v := range b.vertices {
		stuck += max(0, pt.excess[v])
	}
	if stuck <= dust*size {
		return 0, nil
	}
	return pt.separate(b.vertices), nil
}

// cutChain is cut on a path, where the flow is the running total of the pulls.
func (pt *partition) cutChain(path []int32, dust float64) (below int) {
	carried, lowest := 0.0, -dust
	for i := 1; i < len(path); i++ {
		v := path[i-1]
		if carried += pt.pulls[v]; carried < lowest {
			below, lowest = i, carried
		}
		pt.flow[pt.out.Edge[pt.out.Start[v]]] = max(0, carried)
	}
	return below
}

// bit is 1 for true and 0 for false.
func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// relabelAll sets exact labels, and returns the vertices that are not stranded, in scratch space.
// It queues those of them that have excess, farthest first.
func (pt *partition) relabelAll(vertices []int32) (live []int32) {
	label, excess, room := pt.label, pt.excess, pt.room
	order, count := slices.Grow(pt.spare[:0], len(vertices)+1)[:len(vertices)+1], int32(0)
	for _, v := range vertices {
		lacks := bit(excess[v] < 0)
		label[v], order[count] = stranded&(lacks-1), v
		count += lacks
	}
	for i := int32(0); i < count; i++ {
		v := order[i]
		next, first, stop := label[v]+1, pt.edges.Start[v], pt.stop[v]
		to, edge := pt.edges.To[first:stop], pt.edges.Edge[first:stop]
		for j, u := range to {
			found := bit(label[u] == stranded) & bit(room[positive(edge[j]+1)] > 0)
			label[u], order[count] = label[u]-(stranded-next)&-found, u
			count += found
		}
	}
	queue, active := slices.Grow(pt.queue[:0], int(count))[:count], int32(0)
	for _, v := range slices.Backward(order[:count]) {
		queue[active] = v
		active += bit(excess[v] > 0)
	}
	pt.spare, pt.queue = order, queue[:active]
	return order[:count]
}

// positive is max(0, x), without a branch.
func positive(x int32) int32 { return x &^ (x >> 31) }

// push discharges the queue, first in and first out, for about the time of one relabelAll.
func (pt *partition) push(size int) {
	queue, budget, labels, room := pt.queue, size/3+4, pt.label, pt.room
	for i := 0; i < len(queue) && budget > 0; i++ {
		v := queue[i]
		excess, label, first, stop := pt.excess[v], labels[v], pt.edges.Start[v], pt.stop[v]
		to, edge := pt.edges.To[first:stop], pt.edges.Edge[first:stop]
		for excess > 0 && int(label) < size {
			lowest := int32(stranded - 1)
			for j, u := range to {
				e := edge[j]
				open := room[positive(-e)]
				if there := labels[u] | stranded&-bit(open == 0); there >= label {
					lowest = min(lowest, there)
					continue
				}
				amount := excess
				if e < 0 {
					amount = min(amount, open)
					room[-e] -= amount
				} else {
					room[e+1] += amount
				}
				before := pt.excess[u]
				excess, pt.excess[u] = excess-amount, before+amount
				if before <= 0 && before+amount > 0 {
					queue = append(queue, u)
				}
				if excess == 0 {
					break
				}
			}
			if excess > 0 {
				label = lowest + 1
				budget--
			}
		}
		pt.excess[v], labels[v] = excess, label
	}
	pt.queue = queue
}

func (pt *partition) separate(vertices []int32) (below int) {
	above := pt.spare[:0]
	for _, v := range vertices {
		high, kept := pt.label[v] == stranded, pt.edges.Start[v]
		for j := kept; j < pt.stop[v]; j++ {
			if u := pt.edges.To[j]; (pt.label[u] == stranded) == high {
				pt.edges.To[kept], pt.edges.Edge[kept] = u, pt.edges.Edge[j]
				kept++
			}
		}
		if pt.stop[v] = kept; high {
			above = append(above, v)
		} else {
			vertices[below] = v
			below++
		}
	}
	copy(vertices[below:], above)
	pt.spare = above
	return below
}
