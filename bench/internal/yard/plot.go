package yard

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Decades marks the powers of ten on a logarithmic axis.
var Decades = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Ceil(math.Log10(low))); math.Pow10(power) <= high; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: Figure(math.Pow10(power), 1)})
	}
	return ticks
})

// SavePlot writes what paint draws, in the format that the path's extension names.
func SavePlot(path string, width, height vg.Length, paint func(draw.Canvas)) error {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return err
	}
	paint(draw.New(canvas))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	picture := out.Bytes()
	if format == "svg" {
		// The layout assumes this font's widths. Most viewers lack it, but have one of the same widths.
		const font = "font-family:Liberation Serif"
		picture = bytes.ReplaceAll(picture, []byte(font), []byte(font+",Times New Roman,Times,serif"))
	}
	return os.WriteFile(path, picture, 0o644)
}
