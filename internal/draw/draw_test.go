package draw

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func randomPicture(n, m int) *Picture {
	r, p := rand.New(rand.NewPCG(uint64(n), uint64(m))), &Picture{Title: "a <b> & c", Directed: true}
	for v := range n {
		p.Names = append(p.Names, fmt.Sprint("v", v))
	}
	for range m {
		p.Tail, p.Head = append(p.Tail, r.Int32N(int32(n))), append(p.Head, r.Int32N(int32(n)))
	}
	p.Width = func(e int) float64 { return []float64{0, 1, -3, math.Inf(1), math.NaN()}[e%5] }
	p.EdgeLabel = func(e int) string { return fmt.Sprint(e) }
	return p
}

// svgTexts returns the text in a picture, which must be well-formed XML.
func svgTexts(t *testing.T, p *Picture) []string {
	var out bytes.Buffer
	if err := Write(t.Context(), &out, ".svg", p); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || strings.Contains(out.String(), "NaN") {
		t.Fatalf("%v in %s", err, &out)
	}
	return svg.Texts
}

func TestSmallGraphsShowEveryVertexApart(t *testing.T) {
	text, err := newTypesetter()
	if err != nil {
		t.Fatal(err)
	}
	for _, size := range [][3]int{{0, 0, 0}, {1, 9, 0}, {2, 9, 0}, {12, 0, 0}, {9, 20, 4}, {20, 300, 0}, {mostWhole, 70, 0}} {
		p := randomPicture(size[0], size[1])
		p.Left = size[2]
		texts := svgTexts(t, p)
		f := summarise(p)
		f.measure(text)
		f.layOut()
		for i, n := range f.nodes {
			touches := func(other node) bool { return overlaps(n.at, n.half, other.at, other.half) }
			if !slices.Contains(texts, p.Names[i]) || slices.ContainsFunc(f.nodes[:i], touches) {
				t.Errorf("%v: %s is missing or overlaps another", size, n.name)
			}
		}
	}
}

func TestLargeGraphKeepsTheAnswer(t *testing.T) {
	p := randomPicture(20000, 60000)
	p.Terminals, p.Strong = []int{17, 19999}, func(e int) bool { return e == 54321 }
	texts := svgTexts(t, p)
	for _, want := range []string{"v17", "v19999", p.Names[p.Tail[54321]], p.Names[p.Head[54321]], "54321", "19964 more"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	p := randomPicture(3, 3)
	p.Names = []string{"</text><script>", "\x00\x1b\xff", `\N"]&lt;`}
	if texts := svgTexts(t, p); !slices.Contains(texts, p.Names[0]) || !slices.Contains(texts, p.Names[2]) {
		t.Errorf("SVG has %q", texts)
	}
	var out bytes.Buffer
	if err := Write(t.Context(), &out, ".dot", p); err != nil || !strings.Contains(out.String(), `label="\\N\"]&amp;lt;"`) {
		t.Errorf("DOT is %s (%v)", &out, err)
	}
	out.Reset()
	if err := Write(t.Context(), &out, ".png", p); err != nil {
		t.Fatal(err)
	}
	if _, err := png.Decode(&out); err != nil {
		t.Error(err)
	}
}
