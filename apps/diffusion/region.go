package diffusion

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphkit/graphkit/flow/convex"
)

// A region is the part of the graph that a flow problem sees: some open vertices, their edges, and
// the rim that those lead to. If no vertex of the rim has a height, its optimum is the whole graph's.
type region struct {
	*problem
	vertices []int32
	place    []int32 // by vertex: its index in vertices, or −1
	open     []bool
	used     []int32 // edges
	volume   float64 // of the open vertices
}

func newRegion(pr *problem) *region {
	rg := &region{problem: pr, place: slices.Repeat([]int32{-1}, pr.Vertices), open: make([]bool, pr.Vertices)}
	for v, mass := range pr.mass {
		if mass > 0 {
			rg.place[v], rg.vertices = int32(len(rg.vertices)), append(rg.vertices, int32(v))
		}
	}
	return rg
}

// grow opens the vertices of the rim that are pressed, and then their neighbours, breadth first,
// until the volume has doubled. It reports whether any was pressed.
func (rg *region) grow(pressed func(v int32) bool) bool {
	var queue []int32
	for _, v := range rg.vertices {
		if !rg.open[v] && pressed(v) {
			queue = append(queue, v)
		}
	}
	needed, goal := len(queue), 2*max(rg.volume, rg.total)
	for i := 0; i < len(queue) && (i < needed || rg.volume < goal); i++ {
		u := queue[i]
		if rg.open[u] || i >= needed && rg.degree[u] >= rg.total { // such a hub never fills
			continue
		}
		rg.open[u] = true
		rg.volume += rg.degree[u]
		for j := rg.edges.Start[u]; j < rg.edges.Start[u+1]; j++ {
			v, signed := rg.edges.To[j], rg.edges.Edge[j]
			e := max(signed, ^signed)
			if rg.weight[e] == 0 || rg.Directed && signed < 0 || !rg.Directed && rg.open[v] {
				continue
			}
			if rg.place[v] < 0 {
				rg.place[v], rg.vertices = int32(len(rg.vertices)), append(rg.vertices, v)
			}
			rg.used, queue = append(rg.used, e), append(queue, v)
		}
	}
	return needed > 0
}

// network joins each vertex to a sink by an arc that takes up to its degree.
func (rg *region) network() *convex.Network {
	sink := len(rg.vertices)
	net := convex.NewNetwork(sink + 1)
	net.Grow(len(rg.used) + sink)
	for i, v := range rg.vertices {
		net.Add(convex.Arc{From: i, To: sink, Upper: rg.degree[v]})
		net.SetSupply(i, rg.mass[v])
	}
	net.SetSupply(sink, -rg.total)
	add := net.AddEdge
	if rg.Directed {
		add = net.AddArc
	}
	for _, e := range rg.used {
		add(int(rg.place[rg.Tail[e]]), int(rg.place[rg.Head[e]]), convex.Power(math.Pow(rg.weight[e], 1-rg.p), rg.p))
	}
	return net
}

// read carries a solution of the network over to the whole graph, and measures its gap there.
func (rg *region) read(solution *convex.Solution) *answer {
	sink := len(rg.vertices)
	a := &answer{flow: make([]float64, len(rg.Tail)), height: make([]float64, rg.Vertices)}
	for i, e := range rg.used {
		a.flow[e] = solution.Flow[sink+i]
	}
	if solution.Value == 0 {
		return a
	}
	level := solution.Potential[sink]
	highest, room, sent := level-slices.Min(solution.Potential), make([]float64, sink), make([]float64, rg.Vertices)
	for _, e := range rg.used {
		sent[rg.Tail[e]] += max(0, a.flow[e])
		sent[rg.Head[e]] -= min(0, a.flow[e])
	}
	for i, v := range rg.vertices {
		// Only a full vertex has a height. Its room is small beside what it passes on, or beside that height.
		room[i] = rg.degree[v] - solution.Flow[i]
		if height := level - solution.Potential[i]; height > 1e-14*highest && (room[i] < sent[v]/100 || height*rg.degree[v] > room[i]*highest) {
			a.height[v] = height
		}
	}
	rg.dropTrickles(a, room)
	if rg.p == 1 { // the heights prove nothing if one edge drops by more than 1
		steepest := 1.0
		for _, e := range rg.used {
			steepest = max(steepest, rg.drop(a.height, e))
		}
		for _, v := range rg.vertices {
			a.height[v] /= steepest
		}
	}
	for i, v := range rg.vertices {
		a.gap += a.height[v] * room[i]
	}
	for _, e := range rg.used {
		w, f := rg.weight[e], a.flow[e]
		cost := w * math.Pow(math.Abs(f)/w, rg.p)
		regret := cost - f*(a.height[rg.Tail[e]]-a.height[rg.Head[e]])
		if rg.p > 1 {
			regret += w * (rg.p - 1) * math.Pow(rg.drop(a.height, e)/rg.p, rg.p/(rg.p-1))
		}
		a.value, a.gap = a.value+cost, a.gap+max(0, regret)
	}
	return a
}

// dropTrickles takes back the flow that an interior point leaves between vertices of no height, where
// its sender has room to keep it. That only lowers the cost.
func (rg *region) dropTrickles(a *answer, room []float64) {
	for _, e := range slices.Backward(rg.used) {
		from, to, amount := rg.Tail[e], rg.Head[e], math.Abs(a.flow[e])
		if a.flow[e] < 0 {
			from, to = to, from
		}
		if a.height[from] == 0 && a.height[to] == 0 && amount <= room[rg.place[from]] {
			room[rg.place[from]] -= amount
			room[rg.place[to]] += amount
			a.flow[e] = 0
		}
	}
}

// drop returns the fall in height along an edge, in a direction that flow can take.
func (pr *problem) drop(height []float64, e int32) float64 {
	drop := height[pr.Tail[e]] - height[pr.Head[e]]
	if pr.Directed {
		return max(0, drop)
	}
	return math.Abs(drop)
}

// sameHeight is the relative difference below which the sweep does not part two vertices.
const sameHeight = 1e-6

// sweep returns the set of least conductance that is made of the seeds and all above some height.
func (pr *problem) sweep(height []float64) (side []bool, conductance float64) {
	var order, raised []int32
	var whole, volume, cut float64
	for v, mass := range pr.mass {
		whole += pr.degree[v]
		if mass > 0 {
			order = append(order, int32(v))
		} else if height[v] > 0 {
			raised = append(raised, int32(v))
		}
	}
	slices.SortStableFunc(raised, func(u, v int32) int { return cmp.Compare(height[v], height[u]) })
	seeds := len(order)
	order, side = append(order, raised...), make([]bool, pr.Vertices)
	size, conductance := seeds, math.Inf(1)
	for i, u := range order {
		side[u] = true
		volume += pr.degree[u]
		for j := pr.edges.Start[u]; j < pr.edges.Start[u+1]; j++ {
			switch e, inside := pr.edges.Edge[j], side[pr.edges.To[j]]; {
			case inside && (e < 0 || !pr.Directed):
				cut -= pr.weight[max(e, ^e)]
			case !inside && (e >= 0 || !pr.Directed):
				cut += pr.weight[max(e, ^e)]
			}
		}
		if i+1 < seeds || i >= seeds && i+1 < len(order) && height[order[i+1]] > (1-sameHeight)*height[u] {
			continue
		}
		ratio := 1.0
		if smaller := min(volume, whole-volume); smaller > 1e-12*whole {
			ratio = max(0, cut) / smaller
		}
		if ratio < conductance {
			size, conductance = i+1, ratio
		}
	}
	for _, v := range order[size:] {
		side[v] = false
	}
	return side, conductance
}
