package draw

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

// Sizes in pixels.
const (
	titleSize   = 17
	nameSize    = 13
	labelSize   = 11
	captionSize = 12
	captionLine = 18
	pageMargin  = 24
)

// A canvas is a page to paint on. Colours are as "#rrggbb".
type canvas interface {
	line(points []point, colour string, width float64, dashed bool)
	triangle(corners []point, colour string)
	// box paints a box with round corners. It has no outline if width is 0.
	box(centre, half point, radius float64, fill, stroke string, width float64, dashed bool)
	// text paints a line of text around its centre.
	text(centre point, text, colour string, size float64)
}

// A typesetter measures text in the Go font, which PNG uses and which is as wide as most others.
type typesetter struct {
	font  *opentype.Font
	faces map[float64]font.Face
}

func newTypesetter() (*typesetter, error) {
	parsed, err := opentype.Parse(goregular.TTF)
	return &typesetter{parsed, map[float64]font.Face{}}, err
}

func (t *typesetter) face(size float64) font.Face {
	if t.faces[size] == nil {
		t.faces[size], _ = opentype.NewFace(t.font, &opentype.FaceOptions{Size: size, DPI: 72}) // it cannot fail
	}
	return t.faces[size]
}

func (t *typesetter) width(text string, size float64) (width float64) {
	for _, c := range text {
		if advance, ok := t.face(size).GlyphAdvance(c); ok {
			width += float64(advance) / 64
		} else {
			width += size
		}
	}
	return width
}

// wrap breaks text into lines no wider than width.
func (t *typesetter) wrap(text string, size, width float64) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && t.width(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// measure sizes the nodes and the labels.
func (f *figure) measure(t *typesetter) {
	for i := range f.nodes {
		n := &f.nodes[i]
		n.half = complex(max(14, max(t.width(n.name, nameSize), t.width(n.label, labelSize))/2+10), 14)
		if n.label != "" {
			n.half += 6i
		}
		if n.many {
			n.half += 14 + 12i
		}
	}
	for i := range f.links {
		if l := &f.links[i]; l.label != "" {
			l.labelHalf = complex(t.width(l.label, labelSize)/2+4, 8)
		}
	}
}

// A page says where a figure goes on a canvas.
type page struct {
	size, shift point
	captions    []string
}

func (f *figure) page(t *typesetter) page {
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	cover := func(centre, half point) {
		left, top = min(left, real(centre-half)), min(top, imag(centre-half))
		right, bottom = max(right, real(centre+half)), max(bottom, imag(centre+half))
	}
	if len(f.nodes) == 0 {
		cover(0, 0)
	}
	for _, n := range f.nodes {
		cover(n.at, n.half)
	}
	for _, l := range f.links {
		for _, p := range l.curve {
			cover(p, l.labelHalf)
		}
	}
	var p page
	width := max(right-left, t.width(f.title, titleSize), 420)
	for _, caption := range f.captions {
		p.captions = append(p.captions, t.wrap(caption, captionSize, width)...)
	}
	const headroom = 2*pageMargin + titleSize
	p.shift = complex(pageMargin+width/2-(left+right)/2, headroom-top)
	p.size = complex(math.Ceil(width+2*pageMargin), math.Ceil(headroom+bottom-top+1.5*pageMargin+captionLine*float64(len(p.captions))))
	return p
}

func (f *figure) paint(c canvas, p page) {
	moved := func(points []point) []point {
		points = slices.Clone(points)
		for i := range points {
			points[i] += p.shift
		}
		return points
	}
	middle := real(p.size) / 2
	c.box(p.size/2, p.size/2, 0, paper, "", 0, false)
	c.text(complex(middle, pageMargin+titleSize/2), f.title, ink, titleSize)
	links := slices.Clone(f.links)
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.layer, b.layer) })
	for _, l := range links {
		shaft := l.curve
		if f.directed && !l.dashed {
			var head []point
			shaft, head = l.arrow()
			c.triangle(moved(head), l.colour)
		}
		c.line(moved(shaft), l.colour, l.width, l.dashed)
	}
	for _, l := range links {
		if l.label != "" {
			c.box(l.labelAt+p.shift, l.labelHalf, 5, paper, "", 0, false)
			c.text(l.labelAt+p.shift, l.label, [...]string{plain, quiet, ink, red}[l.layer], labelSize)
		}
	}
	for _, n := range f.nodes {
		n.paint(c, n.at+p.shift)
	}
	for i, caption := range p.captions {
		c.text(complex(middle, imag(p.size)-pageMargin/2-captionLine*(float64(len(p.captions)-i)-0.5)), caption, quiet, captionSize)
	}
}

func (n *node) paint(c canvas, at point) {
	outline := 1.2
	if n.ringed {
		outline = 3
	}
	c.box(at, n.half, n.radius(), n.fill, n.stroke, outline, n.many)
	if n.label != "" {
		c.text(at+8i, n.label, quiet, labelSize)
		at -= 7i
	}
	c.text(at, n.name, ink, nameSize)
}
