package graphio_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit/graphio"
)

// fuzzFormat requires that any text gives a graphio.Error, or a graph that survives being written.
// The seeds are the samples of that format; an empty format takes them all and is detected.
func fuzzFormat(f *testing.F, format graphio.Format) {
	for i, s := range samples {
		if format == "" || mustRead(f, s.name, s.text, s.opts).Format == format {
			f.Add(s.text, uint8(i*7), uint8(i))
		}
	}
	outputs := slices.Concat(namedFormats[:8], numberedFormats)
	f.Fuzz(func(t *testing.T, text string, choice, output uint8) {
		opts := options{Format: format, Role: graphio.Role(choice & 3), Direction: graphio.Direction(choice >> 2 & 3 % 3), TwoSided: choice&16 != 0}
		if choice>>5 == 7 {
			opts.Weight = "3"
		}
		file, err := read(t, "", text, opts)
		if err != nil {
			if fault, ok := errors.AsType[*graphio.Error](err); !ok || fault.Remedy == "" || strings.ContainsAny(err.Error(), "\x1b\n") {
				t.Fatalf("unfit error %q", err)
			}
			return
		}
		for _, c := range []*graphio.Column{file.Weight, file.Capacity, file.Cost, file.Lower} {
			if c != nil && c.Len() != len(file.Tail) {
				t.Fatalf("%d numbers for %d edges", c.Len(), len(file.Tail))
			}
		}
		if file.Supply != nil && file.Supply.Len() != len(file.Names) {
			t.Fatalf("%d supplies for %d vertices", file.Supply.Len(), len(file.Names))
		}
		if s, err := graphio.Scale(file.Weight); err == nil {
			for e, w := range file.Weight.Floats() {
				if float64(s.Values[0][e])*w < 0 {
					t.Fatalf("%v was scaled to %d", w, s.Values[0][e])
				}
			}
		}
		if file.TwoSided {
			for e, u := range file.Tail {
				if v := int(file.Head[e]); int(u) >= file.Left || v < file.Left || v >= len(file.Names) {
					t.Fatalf("edge %d does not run from left to right", e)
				}
			}
			return
		}
		if _, err := graphio.ToGraph[float64](file); err != nil {
			t.Fatal(err)
		}
		if len(file.Names) < 1000 {
			file.Capacity, file.Cost, file.Lower, file.Supply = nil, nil, nil, nil
			checkRoundTrip(t, file, outputs[int(output)%len(outputs)])
		}
	})
}

func FuzzDetect(f *testing.F)       { fuzzFormat(f, "") }
func FuzzEdgeList(f *testing.F)     { fuzzFormat(f, graphio.EdgeList) }
func FuzzCSV(f *testing.F)          { fuzzFormat(f, graphio.CSV) }
func FuzzDIMACS(f *testing.F)       { fuzzFormat(f, graphio.DIMACS) }
func FuzzMETIS(f *testing.F)        { fuzzFormat(f, graphio.METIS) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, graphio.MatrixMarket) }
func FuzzMatrix(f *testing.F)       { fuzzFormat(f, graphio.Matrix) }
func FuzzGML(f *testing.F)          { fuzzFormat(f, graphio.GML) }
func FuzzGraphML(f *testing.F)      { fuzzFormat(f, graphio.GraphML) }
func FuzzDOT(f *testing.F)          { fuzzFormat(f, graphio.DOT) }
func FuzzPajek(f *testing.F)        { fuzzFormat(f, graphio.Pajek) }
func FuzzJSON(f *testing.F)         { fuzzFormat(f, graphio.JSON) }

func FuzzTable(f *testing.F) {
	for _, c := range tables {
		f.Add(c.text, uint8(c.opts.Shape), uint8(c.opts.Side), c.graph == jobs)
	}
	graphs := map[bool]*graphio.File{false: mustRead(f, "", towns, options{}), true: mustRead(f, "", jobs, sided)}
	f.Fuzz(func(t *testing.T, text string, shape, side uint8, twoSided bool) {
		g := graphs[twoSided]
		table, err := g.ReadTable(t.Context(), strings.NewReader(text), "", graphio.TableOptions{Shape: graphio.Shape(shape % 4), Side: graphio.Side(side % 3)})
		if err != nil {
			if _, ok := errors.AsType[*graphio.Error](err); !ok {
				t.Fatalf("unfit error %q", err)
			}
			return
		}
		if shape%4 == 0 && len(table.Columns) == 0 {
			t.Fatal("no column of numbers")
		}
		for _, c := range table.Columns {
			if c.Len() != len(table.Vertex) {
				t.Fatalf("%d numbers for %d rows", c.Len(), len(table.Vertex))
			}
		}
	})
}
