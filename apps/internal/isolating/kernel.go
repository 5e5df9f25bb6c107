package isolating

// Where the terminals' order follows the graph's shape, the side of a batch holds all that lies
// beyond it, and the problems do not shrink. So a task with few terminals is first solved in a
// kernel: a ball around them, without the edges that leave it. No cut is heavier there than in the
// graph, so an ordered cut that keeps clear of the ball's rim is the graph's too.

import (
	"context"
	"slices"

	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
)

const (
	ballVolume = 4 // of a kernel, as a multiple of its terminals' edges
	ballShare  = 3 // a kernel has at most one part in this many of its task's edges
)

// A kernel's vertex 0 is the task's outside, and its first terminal.
type kernel struct {
	Sequence
	vertex []int32 // each one's number in the task
	rim    []bool  // it lacks an edge
}

// kernel reports false if the ball would not be much smaller than the task.
func (t task) kernel() (k kernel, ok bool) {
	if 2*ballVolume*ballShare*len(t.terminals) > t.Vertices {
		return k, false
	}
	around := flat.BothWays(t.Vertices, t.Tail, t.Head)
	k.vertex = append([]int32{cutgraph.Outside}, t.terminals...)
	k.Sequence = Sequence{&cutgraph.Graph{}, cutgraph.Identity(len(k.vertex))}
	local, budget := make([]int32, t.Vertices), 0
	for i, v := range t.terminals {
		local[v] = int32(i + 1)
		budget += ballVolume * int(around.Start[v+1]-around.Start[v])
	}
	if ballShare*budget > len(around.To) {
		return k, false
	}
	k.rim = []bool{false}
	for i := int32(1); int(i) < len(k.vertex); i++ {
		u, rim := k.vertex[i], false
		for j := around.Start[u]; j < around.Start[u+1]; j++ {
			v, e := around.To[j], around.Edge[j]
			switch {
			case v == cutgraph.Outside || local[v] > i:
			case local[v] > 0:
				continue // the edge came with v
			case budget > 0:
				budget -= int(around.Start[v+1] - around.Start[v])
				local[v], k.vertex = int32(len(k.vertex)), append(k.vertex, v)
			default:
				rim = true
				continue
			}
			k.Graph.Add(i, local[v], t.Weight[max(e, ^e)])
		}
		k.rim = append(k.rim, rim)
	}
	k.Graph.Vertices = len(k.vertex)
	return k, true
}

// shrink records the cuts that the tasks' kernels give, and returns the work that is left.
func shrink(ctx context.Context, oracle *flow.Oracle, tasks []task) (left []task, err error) {
	var (
		tried     []task
		kernels   []kernel
		sequences []Sequence
	)
	for _, t := range tasks {
		if k, ok := t.kernel(); ok {
			tried, kernels, sequences = append(tried, t), append(kernels, k), append(sequences, k.Sequence)
		} else {
			left = append(left, t)
		}
	}
	found, err := Ordered(ctx, oracle, sequences)
	if err != nil {
		return nil, err
	}
	for i, t := range tried {
		for _, cut := range found[i] {
			if slices.ContainsFunc(cut.Side, func(v int32) bool { return kernels[i].rim[v] }) {
				break // and the later cuts took this one for a sink
			}
			for j, v := range cut.Side {
				cut.Side[j] = t.Vertex[kernels[i].vertex[v]]
			}
			cut.Terminal = t.Vertex[kernels[i].vertex[cut.Terminal]]
			t.result.record(cut)
		}
		left = append(left, t.rest(1)...)
	}
	return left, nil
}
