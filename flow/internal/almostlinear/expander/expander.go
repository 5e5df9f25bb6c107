// Package expander splits an unweighted graph into expanders of some least degree, for the spanner
// (thm:expanderStatement).
//
// A set of vertices is peeled of those with few neighbours in it, and split into its connected
// parts. A few steps of the lazy random walk then order a part's vertices. If some prefix of that
// order is a sparse cut, the part is split there and both sides go round again; otherwise it is
// accepted. The test is Cheeger's sweep with a fixed effort, so it may accept a part with a sparse
// cut that it did not see. That costs the spanner longer paths, which it checks for itself.
package expander

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphkit/graphkit/flow/internal/almostlinear/lowstretch"
)

const (
	// MinDegree is the least degree of a vertex within its expander.
	MinDegree = 4
	// Conductance is the paper's φ: a cut with fewer edges than this share of its smaller side's
	// volume is sparse.
	Conductance = 0.1

	walkSteps = 6
	maxSplits = 24 // in a row; what is still no expander after that is left out
)

// Outside is the part of a vertex that is in no expander.
const Outside = -1

// An Arc is an edge as seen from one end.
type Arc struct{ To, Signed int32 }

// A Decomposition lists expanders. The zero value is ready for [Decomposition.Build].
type Decomposition struct {
	Part      []int32   // by vertex: a label shared by the vertices of one expander, or Outside
	Expanders [][]int32 // their vertices

	start        []int32
	arcs         []Arc
	degree       []int32 // within the part
	order, queue []int32
	value, next  []float32
	labels       int32
}

// Arcs returns the edges at a vertex, in the graph's order.
func (d *Decomposition) Arcs(v int32) []Arc { return d.arcs[d.start[v]:d.start[v+1]] }

// Build decomposes a graph without self loops, in O(m log n) time.
func (d *Decomposition) Build(g lowstretch.Graph, rng *rand.Rand) {
	n := g.Vertices
	d.start, d.arcs = lowstretch.Zeros(d.start, n+2), lowstretch.Resize(d.arcs, 2*len(g.Tail))
	for e, u := range g.Tail {
		d.start[u+2]++
		d.start[g.Head[e]+2]++
	}
	for v := range n {
		d.start[v+2] += d.start[v+1]
	}
	for e, u := range g.Tail {
		v := g.Head[e]
		d.arcs[d.start[u+1]], d.arcs[d.start[v+1]] = Arc{v, int32(e)}, Arc{u, ^int32(e)}
		d.start[u+1]++
		d.start[v+1]++
	}
	d.Part, d.degree, d.order = lowstretch.Resize(d.Part, n), lowstretch.Resize(d.degree, n), lowstretch.Resize(d.order, n)
	d.value, d.next = lowstretch.Resize(d.value, n), lowstretch.Resize(d.next, n)
	for v := range d.order {
		d.order[v] = int32(v)
	}
	d.Expanders, d.labels = d.Expanders[:0], 0
	d.split(d.order, maxSplits, rng)
}

func (d *Decomposition) label(set []int32) int32 {
	d.labels++
	for _, v := range set {
		d.Part[v] = d.labels
	}
	return d.labels
}

// split decomposes a set of vertices, which it reorders.
func (d *Decomposition) split(set []int32, splitsLeft int, rng *rand.Rand) {
	if splitsLeft == 0 {
		for _, v := range set {
			d.Part[v] = Outside
		}
		return
	}
	label := d.label(set)
	d.peel(set, label)
	for set = d.gather(set, label); len(set) > 0; {
		size := 1
		for size < len(set) && d.Part[set[size]] == d.Part[set[0]] {
			size++
		}
		part := set[:size]
		if cut := d.sparseCut(part, rng); cut > 0 {
			d.split(part[:cut], splitsLeft-1, rng)
			d.split(part[cut:], splitsLeft-1, rng)
		} else {
			d.Expanders = append(d.Expanders, part)
		}
		set = set[size:]
	}
}

func (d *Decomposition) peel(set []int32, label int32) {
	low := d.queue[:0]
	for _, v := range set {
		d.degree[v] = 0
		for _, a := range d.Arcs(v) {
			if d.Part[a.To] == label {
				d.degree[v]++
			}
		}
		if d.degree[v] < MinDegree {
			low = append(low, v)
		}
	}
	for i := 0; i < len(low); i++ {
		d.Part[low[i]] = Outside
		for _, a := range d.Arcs(low[i]) {
			if d.Part[a.To] == label {
				if d.degree[a.To]--; d.degree[a.To] == MinDegree-1 {
					low = append(low, a.To)
				}
			}
		}
	}
	d.queue = low
}

// gather gives each connected part of what is left of a set its own label, and lists the parts one
// after another. It leaves in value each vertex's distance from the first of its part.
func (d *Decomposition) gather(set []int32, label int32) []int32 {
	found := d.queue[:0]
	for _, first := range set {
		if d.Part[first] != label {
			continue
		}
		d.labels++
		d.Part[first], d.value[first] = d.labels, 0
		i := len(found)
		for found = append(found, first); i < len(found); i++ {
			for _, a := range d.Arcs(found[i]) {
				if d.Part[a.To] == label {
					d.Part[a.To], d.value[a.To] = d.labels, d.value[found[i]]+1
					found = append(found, a.To)
				}
			}
		}
	}
	d.queue = found
	return set[:copy(set, found)]
}

// sparseCut sorts a connected part and returns the size of a prefix that is a sparse cut, or 0.
func (d *Decomposition) sparseCut(part []int32, rng *rand.Rand) int {
	label, total := d.Part[part[0]], int32(0)
	for _, v := range part {
		d.value[v] += rng.Float32()
		total += d.degree[v]
	}
	if Conductance*float64(total/2) <= 1 {
		return 0 // even one edge is enough
	}
	for range walkSteps {
		for _, v := range part {
			sum := float32(0)
			for _, a := range d.Arcs(v) {
				if d.Part[a.To] == label {
					sum += d.value[a.To]
				}
			}
			d.next[v] = 0.25*d.value[v] + 0.75*sum/float32(d.degree[v])
		}
		for _, v := range part {
			d.value[v] = d.next[v]
		}
	}
	slices.SortFunc(part, func(u, v int32) int { return cmp.Compare(d.value[u], d.value[v]) })
	for rank, v := range part {
		d.next[v] = float32(rank)
	}
	best, sparsest := 0, Conductance
	var volume, crossing int32
	for rank, v := range part[:len(part)-1] {
		volume, crossing = volume+d.degree[v], crossing+d.degree[v]
		for _, a := range d.Arcs(v) {
			if d.Part[a.To] == label && d.next[a.To] < d.next[v] {
				crossing -= 2
			}
		}
		if ratio := float64(crossing) / float64(min(volume, total-volume)); ratio < sparsest {
			best, sparsest = rank+1, ratio
		}
	}
	return best
}
