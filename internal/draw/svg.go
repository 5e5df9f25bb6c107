package draw

import (
	"bufio"
	"fmt"
	"html"
	"io"
)

type svgCanvas struct{ *bufio.Writer }

func writeSVG(w io.Writer, f *figure, t *typesetter) error {
	c, p := svgCanvas{bufio.NewWriter(w)}, f.page(t)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f"`+
		` font-family="Go, Helvetica, Arial, sans-serif" text-anchor="middle" stroke-linejoin="round">`+"\n", real(p.size), imag(p.size))
	fmt.Fprintf(c, "<title>%s</title>\n", html.EscapeString(f.title))
	f.paint(c, p)
	fmt.Fprintln(c, "</svg>")
	return c.Flush()
}

func (c svgCanvas) shape(element string, points []point) {
	fmt.Fprintf(c, `<%s points="`, element)
	for i, p := range points {
		// A point in line with its neighbours adds nothing.
		if i == 0 || i == len(points)-1 || !inLine(points[i-1], p, points[i+1]) {
			fmt.Fprintf(c, "%.1f,%.1f ", real(p), imag(p))
		}
	}
	fmt.Fprint(c, `"`)
}

func inLine(a, b, c point) bool {
	turn := imag(unit(c-b) / unit(b-a))
	return turn*turn < 1e-12
}

func (c svgCanvas) outline(colour string, width float64, dashed bool) {
	if width > 0 {
		fmt.Fprintf(c, ` stroke="%s" stroke-width="%.1f"`, colour, width)
	}
	if dashed {
		fmt.Fprint(c, ` stroke-dasharray="4 3"`)
	}
	fmt.Fprintln(c, "/>")
}

func (c svgCanvas) line(points []point, colour string, width float64, dashed bool) {
	c.shape("polyline", points)
	fmt.Fprint(c, ` fill="none"`)
	c.outline(colour, width, dashed)
}

func (c svgCanvas) triangle(corners []point, colour string) {
	c.shape("polygon", corners)
	fmt.Fprintf(c, " fill=\"%s\"/>\n", colour)
}

func (c svgCanvas) box(centre, half point, radius float64, fill, stroke string, width float64, dashed bool) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.0f" fill="%s"`,
		real(centre-half), imag(centre-half), 2*real(half), 2*imag(half), radius, fill)
	c.outline(stroke, width, dashed)
}

func (c svgCanvas) text(centre point, text, colour string, size float64) {
	fmt.Fprintf(c, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.0f\" fill=\"%s\">%s</text>\n",
		real(centre), imag(centre)+0.35*size, size, colour, html.EscapeString(text))
}
