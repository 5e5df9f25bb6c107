package draw

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// layOut places the nodes. It lays the graph out several times from random starts, so that
// distances on the page follow those in the graph, and keeps the clearest.
func (f *figure) layOut() {
	if len(f.nodes) == 0 {
		return
	}
	if f.columns {
		f.layOutColumns()
		return
	}
	distance, random := f.distances(), rand.New(rand.NewPCG(1, 2))
	var best []point
	least := math.Inf(1)
	for range max(4, min(24, 400/len(f.nodes))) {
		at, stress := relax(distance, random)
		if score := stress + 0.15*float64(f.crossings(at)); score < least {
			best, least = at, score
		}
	}
	turn, length := f.orientation(best), f.edgeLength()
	for i := range f.nodes {
		p := best[i] * turn
		f.nodes[i].at = complex(real(p)*length, imag(p)*min(length, max(0.72*length, 95)))
	}
	f.separate()
	for i := range f.nodes {
		if f.nodes[i].many {
			f.clearOfEdges(i)
		}
	}
}

// clearOfEdges moves a node along a spiral to the nearest place where it hides nothing.
func (f *figure) clearOfEdges(i int) {
	n, start := &f.nodes[i], f.nodes[i].at
	hidesEdge := func(l link) bool {
		a, b := f.nodes[l.from].at, f.nodes[l.to].at
		for t := 0.0; t <= 1 && !l.dashed; t += 1.0 / curvePoints {
			if n.holds(a+scaled(b-a, t), 20) {
				return true
			}
		}
		return false
	}
	hidesNode := func(other node) bool { return other.at != n.at && overlaps(n.at, n.half+16+16i, other.at, other.half) }
	for turn := 1.0; slices.ContainsFunc(f.links, hidesEdge) || slices.ContainsFunc(f.nodes, hidesNode); turn++ {
		n.at = start + cmplx.Rect(12*math.Sqrt(turn), 2.4*turn)
	}
}

// distances returns how far apart each two nodes should be, in edges. An edge at a vertex with
// many neighbours is longer, which opens up crowded parts.
func (f *figure) distances() [][]float64 {
	n := len(f.nodes)
	distance, neighbours := make([][]float64, n), make([]map[int]bool, n)
	for i := range distance {
		distance[i], neighbours[i] = slices.Repeat([]float64{math.Inf(1)}, n), map[int]bool{i: true}
	}
	for _, l := range f.links {
		if !l.dashed {
			neighbours[l.from][l.to], neighbours[l.to][l.from] = true, true
		}
	}
	for _, l := range f.links {
		length := max(1, math.Sqrt(float64(max(len(neighbours[l.from]), len(neighbours[l.to])))/5))
		switch {
		case l.dashed:
			length = 2.5
		case l.layer == 3 && f.nodes[l.from].fill != f.nodes[l.to].fill:
			length *= 1.25 // a cut shows as a gap
		}
		distance[l.from][l.to] = min(distance[l.from][l.to], length)
		distance[l.to][l.from] = distance[l.from][l.to]
	}
	farthest := 0.0
	for k := range n {
		distance[k][k] = 0
		for i := range n {
			for j := range n {
				distance[i][j] = min(distance[i][j], distance[i][k]+distance[k][j])
			}
		}
	}
	for _, row := range distance {
		for _, d := range row {
			if !math.IsInf(d, 1) {
				farthest = max(farthest, d)
			}
		}
	}
	for _, row := range distance {
		for j, d := range row {
			if math.IsInf(d, 1) {
				row[j] = max(0.7*farthest+0.8, 0.45*math.Sqrt(float64(n)))
			}
		}
	}
	return distance
}

// relax returns places whose distances are near the given ones, and how near. It moves one pair
// at a time, by steps that shrink, and finishes by majorization.
func relax(distance [][]float64, random *rand.Rand) (at []point, stress float64) {
	const rounds = 40
	n, farthest := len(distance), 1.0
	var pairs [][2]int
	for i := range n {
		at, farthest = append(at, complex(random.Float64(), random.Float64())), max(farthest, slices.Max(distance[i]))
		for j := range i {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	for round := range rounds {
		step := farthest * farthest * math.Pow(0.05/(farthest*farthest), float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(a, b int) { pairs[a], pairs[b] = pairs[b], pairs[a] })
		for _, pair := range pairs {
			i, j := pair[0], pair[1]
			d, gap := distance[i][j], at[i]-at[j]
			move := scaled(gap-scaled(unit(gap), d), min(1, step/(d*d))/2)
			at[i], at[j] = at[i]-move, at[j]+move
		}
	}
	for range rounds {
		for i := range at {
			sum, weights := point(0), 0.0
			for j, d := range distance[i] {
				if j != i {
					sum, weights = sum+scaled(at[j]+scaled(unit(at[i]-at[j]), d), 1/(d*d)), weights+1/(d*d)
				}
			}
			if weights > 0 {
				at[i] = scaled(sum, 1/weights)
			}
		}
	}
	for _, pair := range pairs {
		miss := cmplx.Abs(at[pair[0]]-at[pair[1]])/distance[pair[0]][pair[1]] - 1
		stress += miss * miss
	}
	return at, stress
}

func (f *figure) crossings(at []point) (count int) {
	side := func(l link, i int) float64 { return imag((at[i] - at[l.from]) * cmplx.Conj(at[l.to]-at[l.from])) }
	for i, a := range f.links {
		for _, b := range f.links[:i] {
			if !a.dashed && !b.dashed && side(a, b.from)*side(a, b.to) < -1e-9 && side(b, a.from)*side(b, a.to) < -1e-9 {
				count++
			}
		}
	}
	return count
}

// orientation returns the turn that makes a layout read from left to right: from the first terminal
// to the second, else along the edges if they agree, else along its length.
func (f *figure) orientation(at []point) point {
	var centre, drift, axis point
	for _, p := range at {
		centre += scaled(p, 1/float64(len(at)))
	}
	for _, p := range at {
		axis += (p - centre) * (p - centre)
	}
	for _, l := range f.links {
		if f.directed && !l.dashed && l.from != l.to {
			drift += unit(at[l.to] - at[l.from])
		}
	}
	ahead := cmplx.Sqrt(axis)
	switch {
	case len(f.ends) == 2 && len(at) <= mostShown/2:
		ahead = at[f.ends[1]] - at[f.ends[0]]
	case len(f.ends) > 0:
		if real((centre-at[f.ends[0]])*cmplx.Conj(ahead)) < 0 {
			ahead = -ahead
		}
	case cmplx.Abs(drift) > 0.3*float64(len(f.links)):
		ahead = drift
	}
	return cmplx.Conj(unit(ahead))
}

// edgeLength returns the pixels that leave room for a usual label between two usual nodes.
func (f *figure) edgeLength() float64 {
	var width, label float64
	for _, n := range f.nodes {
		width += 2 * real(n.half) / float64(len(f.nodes))
	}
	for _, l := range f.links {
		label = max(label, 2*real(l.labelHalf)+24)
	}
	return width + min(label, 90) + 40
}

// separate pushes apart nodes that touch.
func (f *figure) separate() {
	const margin = 9 + 9i
	for round, moved := 0, true; moved && round < 300; round++ {
		moved = false
		for i := range f.nodes {
			for j := range i {
				a, b := &f.nodes[i], &f.nodes[j]
				if x, y := overlap(a.at, a.half+margin, b.at, b.half+margin); x > 0 && y > 0 {
					push := scaled(unit(a.at-b.at), min(x, y)/2+1)
					a.at, b.at, moved = a.at+push, b.at-push, true
				}
			}
		}
	}
}

// layOutColumns keeps the left column in order, and puts each node on the right level with its
// most interesting neighbours.
func (f *figure) layOutColumns() {
	var columns [2][]int
	var widest, tallest float64
	for i, n := range f.nodes {
		if widest, tallest = max(widest, 2*real(n.half)), max(tallest, 2*imag(n.half)); n.right {
			columns[1] = append(columns[1], i)
		} else {
			columns[0] = append(columns[0], i)
		}
	}
	level, weight := make([]float64, len(f.nodes)), make([]float64, len(f.nodes))
	for _, l := range f.links {
		left, right := l.from, l.to
		if f.nodes[left].right {
			left, right = right, left
		}
		pull := l.width * math.Pow(30, float64(l.layer))
		level[right], weight[right] = level[right]+pull*float64(slices.Index(columns[0], left)), weight[right]+pull
	}
	height := func(i int) float64 {
		if weight[i] == 0 || f.nodes[i].many {
			return math.Inf(1)
		}
		return level[i] / weight[i]
	}
	slices.SortStableFunc(columns[1], func(a, b int) int { return cmp.Compare(height(a), height(b)) })
	rows := float64(max(len(columns[0]), len(columns[1])))
	pitch := tallest + max(12, min(44, 320/rows))
	for k, column := range columns {
		for row, i := range column {
			f.nodes[i].at = complex(float64(k)*(widest+max(300, 0.45*rows*pitch)), (float64(row)-float64(len(column)-1)/2)*pitch)
		}
	}
}
