package gonumgraph

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/adapter/internal/listing"
)

// A Node is a vertex of a graph that [To] made.
type Node[K comparable] struct {
	Key K
	id  int64
}

// ID returns the key if it is an int64, and otherwise the vertex's number.
func (n Node[K]) ID() int64 { return n.id }

// A Multigraph is a [*multi.WeightedDirectedGraph] or a [*multi.WeightedUndirectedGraph].
type Multigraph interface {
	graph.Weighted
	graph.WeightedMultigraph
}

// To returns a copy of g as a multigraph, since gonum's simple graphs take no self loops and no
// parallel edges. Its nodes are of type [Node], and its line IDs are g's edge numbers. Seen as a
// plain graph, it adds up the weights of parallel lines.
//
// An int64 weight that no float64 holds exactly is an error that wraps [graphkit.ErrOverflow].
func To[K comparable, W graphkit.Weight](g *graphkit.Graph[K, W]) (Multigraph, error) {
	if g == nil {
		return nil, listing.ErrNilGraph
	}
	var out interface {
		Multigraph
		graph.WeightedMultigraphBuilder
	} = multi.NewWeightedUndirectedGraph()
	if g.Directed() {
		out = multi.NewWeightedDirectedGraph()
	}
	keys, tail, head, weights := g.Arrays()
	ids, keysAreIDs := any(keys).([]int64)
	nodes := make([]graph.Node, len(keys))
	for v, key := range keys {
		if nodes[v] = (Node[K]{key, int64(v)}); keysAreIDs {
			nodes[v] = Node[K]{key, ids[v]}
		}
		out.AddNode(nodes[v])
	}
	for e, w := range weights {
		weight := float64(w)
		if x, isInt := any(w).(int64); x == graphkit.Unlimited {
			weight = math.Inf(1)
		} else if isInt && (weight >= 1<<63 || int64(weight) != x) {
			return nil, fmt.Errorf("%w: the weight %d, from %v to %v, has too many digits for a float64",
				graphkit.ErrOverflow, x, keys[tail[e]], keys[head[e]])
		}
		out.SetWeightedLine(multi.WeightedLine{F: nodes[tail[e]], T: nodes[head[e]], W: weight, UID: int64(e)})
	}
	return out, nil
}
