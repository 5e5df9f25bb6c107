package verify

import (
	"context"
	"math/big"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/internal/wide"
)

// A cutter finds minimum cuts by Dinitz's method, for the checks that must recompute. It is
// written to be plainly right: it counts in 128 bits, where inf is more than all else together.
type cutter struct {
	out                [][]int32 // arcs by tail; arc a^1 is the reverse of a
	head               []int32
	capacity, residual []wide.Int
	level, next        []int32
}

// endless stands for inf. Fewer than 2³¹ finite capacities sum to less, and as many of it fit.
var endless = wide.Of(1).Lsh(95)

func newCutter(vertices int) *cutter {
	return &cutter{out: make([][]int32, vertices), level: make([]int32, vertices), next: make([]int32, vertices)}
}

// add joins u to v, and v to u as well if the edge is not directed. The capacity must not be
// negative, and may be [graphkit.Unlimited].
func (c *cutter) add(u, v int, capacity int64, directed bool) {
	forward, backward := wide.Of(capacity), wide.Int{}
	if capacity == graphkit.Unlimited {
		forward = endless
	}
	if !directed {
		backward = forward
	}
	a := int32(len(c.head))
	c.out[u], c.out[v] = append(c.out[u], a), append(c.out[v], a+1)
	c.head, c.capacity = append(c.head, int32(v), int32(u)), append(c.capacity, forward, backward)
}

// minCut returns the value of a minimum cut between two different vertices, or nil if it is
// infinite. If enough is not nil, it may stop at any value of at least that, which saves time
// where the question is only whether a smaller cut exists.
func (c *cutter) minCut(ctx context.Context, source, sink int, enough *big.Int) (*big.Int, error) {
	c.residual = append(c.residual[:0], c.capacity...)
	var value wide.Int
	for value.Less(endless) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if enough != nil && value.Big().Cmp(enough) >= 0 || !c.layer(int32(source), int32(sink)) {
			return value.Big(), nil
		}
		value = value.Add(c.block(int32(source), int32(sink)))
	}
	return nil, nil
}

// layer numbers the vertices by their distance from the source, as far as the sink, and reports
// whether it is reached.
func (c *cutter) layer(source, sink int32) bool {
	clear(c.level)
	clear(c.next)
	c.level[source] = 1
	for queue := []int32{source}; len(queue) > 0 && c.level[sink] == 0; queue = queue[1:] {
		for _, a := range c.out[queue[0]] {
			if v := c.head[a]; c.level[v] == 0 && c.residual[a].Sign() > 0 {
				c.level[v], queue = c.level[queue[0]]+1, append(queue, v)
			}
		}
	}
	return c.level[sink] != 0
}

// block saturates every shortest path, and returns the flow that it sent.
func (c *cutter) block(source, sink int32) (sent wide.Int) {
	var path []int32
	for u := source; ; {
		switch {
		case u == sink:
			amount := endless
			for _, a := range path {
				amount = wide.Min(amount, c.residual[a])
			}
			for _, a := range path {
				c.residual[a], c.residual[a^1] = c.residual[a].Sub(amount), c.residual[a^1].Add(amount)
			}
			sent, path, u = sent.Add(amount), path[:0], source
		case int(c.next[u]) < len(c.out[u]):
			if a := c.out[u][c.next[u]]; c.level[c.head[a]] == c.level[u]+1 && c.residual[a].Sign() > 0 {
				path, u = append(path, a), c.head[a]
			} else {
				c.next[u]++
			}
		case u == source:
			return sent
		default:
			path, u = path[:len(path)-1], c.head[path[len(path)-1]^1]
			c.next[u]++
		}
	}
}
