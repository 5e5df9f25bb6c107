package draw

import (
	"math"
	"math/cmplx"
	"slices"
)

// curvePoints is the number of points that trace an edge.
const curvePoints = 25

// route bends each edge clear of other nodes and of edges parallel to it, and places its label.
func (f *figure) route() {
	between := map[[2]int][]int{}
	for i, l := range f.links {
		pair := [2]int{min(l.from, l.to), max(l.from, l.to)}
		between[pair] = append(between[pair], i)
	}
	for pair, links := range between {
		if pair[0] == pair[1] {
			for k, i := range links {
				f.links[i].curve = f.loop(pair[0], k)
			}
			continue
		}
		middle := f.clearBend(pair[0], pair[1])
		for k, i := range links {
			l, bend := &f.links[i], middle+22*(float64(k)-float64(len(links)-1)/2)
			if l.from != pair[0] {
				bend = -bend
			}
			l.curve = f.arc(l.from, l.to, bend)
		}
	}
	for i := range f.links {
		f.placeLabel(i)
	}
}

// arc returns a curve between two nodes that passes its middle so many pixels to one side.
func (f *figure) arc(from, to int, bend float64) []point {
	a, b := f.nodes[from].at, f.nodes[to].at
	if f.columns { // edges meet a node on the side that faces the other column
		side := math.Copysign(1, real(b-a))
		a += complex(side*(real(f.nodes[from].half)-f.nodes[from].radius()), 0)
		b -= complex(side*(real(f.nodes[to].half)-f.nodes[to].radius()), 0)
	}
	control := (a+b)/2 + scaled(unit(b-a)*1i, 2*bend)
	return f.trace(from, to, func(t point) point { return (1-t)*(1-t)*a + 2*t*(1-t)*control + t*t*b })
}

// loop returns a node's self loop number k, on the side away from its neighbours.
func (f *figure) loop(i, k int) []point {
	n, away := &f.nodes[i], point(-0.01i)
	for _, l := range f.links {
		if other := l.from + l.to - i; other != i && (l.from == i || l.to == i) {
			away += unit(n.at - f.nodes[other].at)
		}
	}
	reach := complex(0, math.Copysign(imag(n.half)+42+24*float64(k), imag(away)))
	a, b := n.at+reach*(1+0.7i), n.at+reach*(1-0.7i)
	return f.trace(i, i, func(t point) point { return ((1-t)*(1-t)*(1-t)+t*t*t)*n.at + 3*t*(1-t)*((1-t)*a+t*b) })
}

// trace returns points along the part of a curve that lies outside its two nodes.
func (f *figure) trace(from, to int, curve func(t point) point) []point {
	rim := func(n *node, inside, outside point) point {
		for range 16 {
			if middle := (inside + outside) / 2; n.holds(curve(middle), 1.5) {
				inside = middle
			} else {
				outside = middle
			}
		}
		return outside
	}
	start, end := rim(&f.nodes[from], 0, 0.6), rim(&f.nodes[to], 1, 0.4)
	points := make([]point, curvePoints)
	for i := range points {
		points[i] = curve(start + scaled(end-start, float64(i)/(curvePoints-1)))
	}
	return points
}

// clearBend returns the least bend that takes an edge past the fewest other nodes.
func (f *figure) clearBend(from, to int) float64 {
	if f.columns {
		return 0
	}
	best, fewest := 0.0, math.MaxInt
	for _, bend := range []float64{0, 14, -14, 28, -28, 44, -44} {
		curve, hits := f.arc(from, to, bend), 0
		for i := range f.nodes {
			if i != from && i != to && slices.ContainsFunc(curve, func(p point) bool { return f.nodes[i].holds(p, 7) }) {
				hits++
			}
		}
		if hits < fewest {
			best, fewest = bend, hits
		}
		if hits == 0 {
			break
		}
	}
	return best
}

// placeLabel puts a label on its edge, as near the middle as is clear of nodes, of the labels placed
// before it, and of other edges.
func (f *figure) placeLabel(i int) {
	l, least := &f.links[i], math.Inf(1)
	if l.label == "" {
		return
	}
	for k := 3; k < curvePoints-4; k++ {
		at, clutter := l.curve[k], math.Abs(float64(k)-0.46*(curvePoints-1))/curvePoints
		for _, n := range f.nodes {
			if overlaps(at, l.labelHalf, n.at, n.half) {
				clutter += 20
			}
		}
		for j, other := range f.links {
			if j < i && other.label != "" && overlaps(at, l.labelHalf+2+2i, other.labelAt, other.labelHalf) {
				clutter += 20
			}
			if j != i && !other.dashed && slices.ContainsFunc(other.curve, func(p point) bool { return overlaps(at, l.labelHalf, p, 3+3i) }) {
				clutter++
			}
		}
		if clutter < least {
			l.labelAt, least = at, clutter
		}
	}
}

// arrow returns an edge's curve without its tip, and the triangle that is the tip.
func (l *link) arrow() (shaft, head []point) {
	tip, length := l.curve[curvePoints-1], 7+1.4*l.width
	last := curvePoints - 1
	for last > 0 && cmplx.Abs(tip-l.curve[last]) < length {
		last--
	}
	back := scaled(unit(l.curve[last]-tip), length)
	wing := scaled(unit(back)*1i, 2.8+0.85*l.width)
	return append(slices.Clone(l.curve[:last+1]), tip+scaled(back, 0.9)), []point{tip, tip + back + wing, tip + back - wing}
}
