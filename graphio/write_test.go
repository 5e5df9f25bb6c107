package graphio_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
)

func write(t testing.TB, name string, f *graphio.File) (string, []graphio.Note) {
	t.Helper()
	var out bytes.Buffer
	notes, err := graphio.Write(t.Context(), &out, name, f, graphio.WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), notes
}

// canonical spells a graph whatever the order of its vertices, its edges and their undirected ends.
func canonical(f *graphio.File) string {
	var edges []string
	for e := range f.Tail {
		ends := []string{f.Names[f.Tail[e]], f.Names[f.Head[e]]}
		if !f.Directed {
			slices.Sort(ends)
		}
		edges = append(edges, fmt.Sprintf("%q %s", ends, f.Weight.Text(e)))
	}
	return fmt.Sprintf("%t %q %s", f.Directed, slices.Sorted(slices.Values(f.Names)), slices.Sorted(slices.Values(edges)))
}

// checkRoundTrip requires that what is written is read back the same by content alone, or was warned of.
func checkRoundTrip(t testing.TB, f *graphio.File, name string) (warned bool) {
	t.Helper()
	var out bytes.Buffer
	notes, err := graphio.Write(t.Context(), &out, name, f, graphio.WriteOptions{})
	if _, ok := errors.AsType[*graphio.Error](err); ok {
		return true
	}
	var opts options
	if format := graphio.FormatOf(name); !f.Directed && (format == graphio.CSV || format == graphio.TSV || f.Stated == graphio.Unstated) {
		opts = undirected
	} else if len(f.Tail) == 0 && f.Directed {
		opts = directed
	}
	if graphio.FormatOf(name) != graphio.METIS {
		name = ""
	}
	back := mustRead(t, name, out.String(), opts)
	warned = slices.ContainsFunc(notes, func(n graphio.Note) bool { return n.Warning })
	if !warned && canonical(back) != canonical(f) {
		t.Fatalf("%s\nbecame\n%s\nby way of\n%s", canonical(f), canonical(back), &out)
	}
	return warned
}

var (
	namedFormats    = []string{"g.txt", "g.csv", "g.tsv", "g.gml", "g.graphml", "g.dot", "g.net", "g.json", "g.csv.gz", "g.json.zst"}
	numberedFormats = []string{"g.dimacs", "g.mtx", "g.metis"}
	awkwardNames    = []string{"007", "7", "1e3", "-5", "source", "target", "p", "c", "graph", "a b", " pad ", "#tag", "% x", "//", "a,b", "a;b", `"q"`, `a\b`, "it's", "'", "'=x'",
		"=1+1", "@x", "-x", "<b>&amp;", "Köln", "東京", "{x}", "]", "->", "*Edges", "a\tb", "NaN", "a\u00a0b", "x:", "sep=;"}
)

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	weights := []float64{1, 0, -2.5, 0.1, 1e-200, 1.234, 12345678901234567, 1e300}
	for trial := range 120 {
		g, formats := graphkit.NewDirected[string, float64](), namedFormats
		if trial%2 == 0 {
			g = graphkit.NewUndirected[string, float64]()
		}
		names := []string{"3", "1", "2", "4"}
		if trial%3 == 0 {
			formats = append(numberedFormats[:2:2], formats...)
		} else {
			for v, i := range rng.Perm(len(awkwardNames))[:len(names)] {
				names[v] = awkwardNames[i]
			}
		}
		for _, name := range names {
			g.AddVertex(name)
		}
		for _, pair := range rng.Perm(4)[:1+rng.IntN(4)] {
			g.AddEdge(names[pair], names[pair*pair%3], weights[rng.IntN(len(weights))])
		}
		f, err := graphio.FromGraph(g)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range formats {
			if checkRoundTrip(t, f, name) && trial%2 == 1 {
				t.Errorf("%s cannot hold %s", name, canonical(f))
			}
		}
	}
}

func TestNetworkSurvives(t *testing.T) {
	const text = "p min 3 2\nn 1 1.5\nn 3 -1.5\na 1 2 1 inf -4\na 2 3 0 9223372036854775807 0.25\n"
	for _, name := range []string{"g.min", "g.dimacs", "g.gml", "g.graphml", "g.dot", "g.json"} {
		between, notes := write(t, name, mustRead(t, "", text, options{}))
		if back, _ := write(t, "g.min", mustRead(t, "", between, options{})); back != text || len(notes) > 0 {
			t.Errorf("by way of %s, with the notes %v:\n%s", name, notes, back)
		}
	}
}

func TestLossesAreTold(t *testing.T) {
	const network = "p min 2 1\nn 1 1\nn 2 -1\na 1 2 1 5 4"
	for _, c := range []struct{ text, name, note, want string }{
		{network, "g.csv", "supplies", "source,target,capacity,cost,lower\n1,2,5,4,1\n"},
		{network, "g.gr", "capacity and lower", "p sp 2 1\na 1 2 4\n"},
		{"p max 2 1\nn 1 s\nn 2 t\na 1 2 5", "g.mtx", "source", marketHead + "coordinate integer general\n2 2 1\n1 2 5\n"},
		{"a b\nb a\nb b\nc", "g.metis", "added up", "% vertex 1 is \"a\"\n% vertex 2 is \"b\"\n% vertex 3 is \"c\"\n3 1 1\n2 2\n1 2\n\n"},
		{"% sym\n2 1 5", "g.max", "two arcs", "p max 2 2\na 2 1 5\na 1 2 5\n"},
		{"from,to,colour\n1,2,red", "g.tsv", "colour", "source\ttarget\n1\t2\n"},
		{"1 2", "g.net", "no direction", "*Vertices 2\n1 \"1\"\n2 \"2\"\n*Arcs\n1 2\n"},
		{`a\ b`, "g.dot", "backslash", ""},
	} {
		got, notes := write(t, c.name, mustRead(t, "", c.text, options{}))
		if !strings.Contains(fmt.Sprint(notes), c.note) || c.want != "" && got != c.want {
			t.Errorf("%s has the notes %v, want %q:\n%s", c.name, notes, c.note, got)
		}
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	text, _ := write(t, "g.csv", mustRead(t, "", "=cmd|x @a -1\n+b -c 2\n-3 d 4", options{Format: graphio.EdgeList}))
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if want := "[[source target weight] ['=cmd|x '@a -1] ['+b '-c 2] [-3 d 4]]"; err != nil || fmt.Sprint(rows) != want {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestWriteRefuses(t *testing.T) {
	good := mustRead(t, "", "a b", options{})
	closed, out := io.Pipe()
	closed.Close()
	if _, err := graphio.Write(t.Context(), out, "g.txt.gz", good, graphio.WriteOptions{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gave %v", err)
	}
	for name, f := range map[string]*graphio.File{
		"g.unknown": good, "g.txt.bz2": good, "nil.txt": nil,
		"range.txt": {Names: []string{"a"}, Tail: []int32{0}, Head: []int32{1}},
		"twice.txt": {Names: []string{"a", "a"}},
	} {
		if _, err := graphio.Write(t.Context(), io.Discard, name, f, graphio.WriteOptions{}); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
