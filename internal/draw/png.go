package draw

import (
	"io"

	"github.com/fogleman/gg"
)

type pngCanvas struct {
	*gg.Context
	zoom float64
	font *typesetter
}

func writePNG(w io.Writer, f *figure, t *typesetter) error {
	const longestSide = 3000
	p := f.page(t)
	zoom := min(2, longestSide/max(real(p.size), imag(p.size)))
	c := pngCanvas{gg.NewContext(int(zoom*real(p.size)), int(zoom*imag(p.size))), zoom, t}
	c.SetLineCapButt()
	f.paint(c, p)
	return c.EncodePNG(w)
}

func (c pngCanvas) through(points []point) {
	for _, p := range points {
		c.LineTo(c.zoom*real(p), c.zoom*imag(p))
	}
}

func (c pngCanvas) outline(colour string, width float64, dashed bool) {
	if c.SetDash(); dashed {
		c.SetDash(4*c.zoom, 3*c.zoom)
	}
	c.SetHexColor(colour)
	c.SetLineWidth(c.zoom * width)
	c.Stroke()
}

func (c pngCanvas) line(points []point, colour string, width float64, dashed bool) {
	c.through(points)
	c.outline(colour, width, dashed)
}

func (c pngCanvas) triangle(corners []point, colour string) {
	c.through(corners)
	c.SetHexColor(colour)
	c.Fill()
}

func (c pngCanvas) box(centre, half point, radius float64, fill, stroke string, width float64, dashed bool) {
	corner, size := scaled(centre-half, c.zoom), scaled(half, 2*c.zoom)
	c.DrawRoundedRectangle(real(corner), imag(corner), real(size), imag(size), c.zoom*radius)
	c.SetHexColor(fill)
	if c.FillPreserve(); width > 0 {
		c.outline(stroke, width, dashed)
	}
	c.ClearPath()
}

func (c pngCanvas) text(centre point, text, colour string, size float64) {
	c.SetFontFace(c.font.face(c.zoom * size))
	c.SetHexColor(colour)
	c.DrawStringAnchored(text, c.zoom*real(centre), c.zoom*(imag(centre)+0.35*size), 0.5, 0)
}
