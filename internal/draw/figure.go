package draw

import (
	"math/cmplx"

	"github.com/rivo/uniseg"

	"github.com/graphkit/graphkit/internal/words"
)

// A point is x + yi in pixels, with y downwards.
type point = complex128

// A figure is what is drawn of a picture.
type figure struct {
	title    string
	captions []string
	directed bool
	nodes    []node
	links    []link
	columns  bool  // the nodes stand in two columns
	ends     []int // the nodes of the terminals
}

// A node is a vertex, or stands for many that are not shown.
type node struct {
	name, label  string
	fill, stroke string
	ringed, many bool
	right        bool  // in the second column
	at, half     point // its centre, and half its width and height
}

// A link is an edge, or stands for all those between a vertex and the many.
type link struct {
	from, to  int
	label     string
	colour    string
	width     float64
	layer     int // higher ones are painted later
	dashed    bool
	curve     []point // from the rim of one node to the other's
	labelAt   point
	labelHalf point
}

// Colours. The fills can be told apart with any kind of colour vision.
const (
	ink    = "#1f2933"
	quiet  = "#616e7c"
	faint  = "#c5ccd3"
	plain  = "#8793a0"
	flowed = "#3f7cb8"
	red    = "#d1352b"
	paper  = "#ffffff"
)

// groupColours returns the fill and the outline of a group.
func groupColours(group int) (fill, stroke string) {
	palette := [...][2]string{
		{"#d3e6f8", "#2f6fae"}, {"#fdedc0", "#b88412"}, {"#cdeedd", "#21875a"}, {"#e6daf4", "#7a52b0"}, {"#fbd9c4", "#c4631e"},
		{"#c9eef1", "#1c8691"}, {"#f8d7e8", "#b2457e"}, {"#e4eebc", "#71851c"}, {"#e5d9cd", "#85613f"}, {"#d5d9f7", "#4a54b5"},
	}
	switch {
	case group < 0:
		return "#fbd5d2", red
	case group == 0:
		return "#f3f5f7", plain
	}
	colours := palette[(group-1)%len(palette)]
	return colours[0], colours[1]
}

// short returns text that is safe to show and at most so many letters long.
func short(text string, most int) string {
	var kept []byte
	for letters, n := uniseg.NewGraphemes(words.Safe(text)), 0; letters.Next() && len(kept) < 8*most; n++ {
		if _, end := letters.Positions(); n == most-1 && end < len(words.Safe(text)) {
			return string(kept) + "…"
		}
		kept = append(kept, letters.Bytes()...)
	}
	return string(kept)
}

func scaled(p point, by float64) point { return p * complex(by, 0) }

// unit returns the direction of p, or that to the right if it has none.
func unit(p point) point {
	if p == 0 {
		return 1
	}
	return scaled(p, 1/cmplx.Abs(p))
}

// overlap returns how deep two boxes, given by centres and half sizes, reach into each other along
// each axis. They overlap if both are positive.
func overlap(a, halfA, b, halfB point) (x, y float64) {
	d := a - b
	return real(halfA+halfB) - max(real(d), -real(d)), imag(halfA+halfB) - max(imag(d), -imag(d))
}

func overlaps(a, halfA, b, halfB point) bool {
	x, y := overlap(a, halfA, b, halfB)
	return x > 0 && y > 0
}

// holds reports whether a point is within a margin of the node's shape, a box with round ends.
func (n *node) holds(p point, margin float64) bool {
	d, radius := p-n.at, n.radius()
	x := max(0, max(real(d), -real(d))-real(n.half)+radius)
	y := max(0, max(imag(d), -imag(d))-imag(n.half)+radius)
	return x*x+y*y <= (radius+margin)*(radius+margin)
}

func (n *node) radius() float64 { return min(real(n.half), imag(n.half), 14) }
