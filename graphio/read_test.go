package graphio_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphkit/graphkit/graphio"
)

// describe spells a graph as "a>b:1.5 b>c:2 +lone", with - for > if it is undirected. The weights
// are left out if the file has none.
func describe(f *graphio.File) string {
	var parts []string
	arrow, used := "-", make([]bool, len(f.Names))
	if f.Directed {
		arrow = ">"
	}
	name := func(v int32) string {
		if f.TwoSided && int(v) >= f.Left {
			return f.Names[v] + "'"
		}
		return f.Names[v]
	}
	for e, u := range f.Tail {
		part := name(u) + arrow + name(f.Head[e])
		if f.Weighted {
			part += ":" + f.Weight.Text(e)
		}
		parts, used[u], used[f.Head[e]] = append(parts, part), true, true
	}
	for v := range f.Names {
		if !used[v] {
			parts = append(parts, "+"+name(int32(v)))
		}
	}
	return strings.Join(parts, " ")
}

func read(t testing.TB, name, text string, opts graphio.Options) (*graphio.File, error) {
	return graphio.Read(t.Context(), strings.NewReader(text), name, opts)
}

func mustRead(t testing.TB, name, text string, opts graphio.Options) *graphio.File {
	t.Helper()
	f, err := read(t, name, text, opts)
	if err != nil {
		t.Fatalf("%v, reading:\n%s", err, text)
	}
	return f
}

type options = graphio.Options

var (
	undirected = options{Direction: graphio.Undirected}
	directed   = options{Direction: graphio.Directed}
	sided      = options{TwoSided: true, Role: graphio.AsCost}
)

// A sample is a file and the graph in it. If note is empty there must be no warning.
type sample struct {
	name, text string
	opts       options
	want, note string
}

const marketHead = "%%MatrixMarket matrix "

var samples = []sample{
	// Edge lists.
	{name: "plain", text: "a b 1.50\nb c -.5\nc a 1e3\n\nlone", want: "a>b:1.5 b>c:-0.5 c>a:1000 +lone"},
	{name: "names are text", text: "007 7 5\n7 7.0 2\nNA 1e3 5.0", want: "007>7:5 7>7.0:2 NA>1e3:5", note: "two vertices"},
	{name: "time stamps", text: "1 2 3 1247658439\n2 3 4 1247658440\n", want: "1>2:3 2>3:4"},
	{name: "four stamped edges", text: "1 2 3 1247658439\n2 3 4 1247658440\n3 1 1 1247658441\n3 4 1 1247658442", opts: options{Weight: "3"}, want: "1>2:3 2>3:4 3>1:1 3>4:1"},
	{name: "picked by number", text: "a b x 7\nb c y 8", opts: options{Weight: "4"}, want: "a>b:7 b>c:8"},
	{name: "unweighted", text: "a b x\nb c NaN", opts: options{Unweighted: true}, want: "a>b b>c"},
	{name: "comments", text: "# Undirected graph\n% x\n// y\na b 1 # first\nb c 2\nd # alone", want: "a>b:1 b>c:2 +d"},
	{name: "some weights", text: "a b\nb c 2\nc a 3", want: "a>b:1 b>c:2 c>a:3", note: "1 of 3 edges"},
	{name: "quoted words", text: `"New York" 'Los Angeles' 5` + "\n" + `O'Hare "a ""b""" 2`, want: `New York>Los Angeles:5 O'Hare>a "b":2`},
	{name: "commas inside quotes", text: `=start   "a, ""b"" #1"  1.5` + "\n" + `"a, ""b"" #1"  <end>   1.5`, want: `=start>a, "b" #1:1.5 a, "b" #1><end>:1.5`},
	{name: "lined up by tabs", text: "a\t\tb\t\t5\nlonger name\tb\t\t6", want: "a>b:5 longer name>b:6"},
	{name: "tabs and spaces", text: "1 2\t5\n2 3\t6", want: "1>2:5 2>3:6"},
	{name: "tabs between spaced names", text: "New York\tLos Angeles\nSan Jose\tNew York", want: "New York>Los Angeles San Jose>New York"},
	{name: "coordinates as names", text: "(0,1) (0,2) 5\n(0,2) (1,2) 6", want: "(0,1)>(0,2):5 (0,2)>(1,2):6"},
	{name: "no-break spaces", text: "a\u00a0b\u00a05\nb c 6\nc a 7", want: "a>b:5 b>c:6 c>a:7"},
	{name: "arrows", text: "1 -> 2\n2 -> 3", opts: options{DefaultDirection: graphio.Undirected}, want: "1>2 2>3"},
	{name: "dictionaries", text: "a b {'weight': 2.5, 'c': 'x, y'}\nb c {'weight': np.float64(3.0)}", want: "a>b:2.5 b>c:3"},
	{name: "empty dictionaries", text: "0 1 {}\n1 2 {}", want: "0>1 1>2"},
	{name: "vertices called a, c and p", text: "c a 5\np a 3\na c 1", want: "c>a:5 p>a:3 a>c:1"},
	{name: "vertex called graph", text: "graph theory 5\ntheory practice 2", want: "graph>theory:5 theory>practice:2"},
	{name: "counts", text: "3 2\n1 2 5\n2 3 6", want: "1>2:5 2>3:6", note: "counts"},
	{name: "counts or an edge", text: "4 3\n1 2\n2 3\n3 4", want: "4>3 1>2 2>3 3>4", note: "counts the vertices"},
	{name: "hash in a name", text: "a #b 1\n#b c 2\nc a 3", want: "a>#b:1 c>a:3", note: "read as a comment"},
	{name: "fenced", text: "```csv\na,b,1\nb,c,2\n```", want: "a>b:1 b>c:2"},
	{name: "rows of all lengths", text: "1 2 3 4\n2 3\n3 4 5", want: "1>2:3 2>3:1 3>4:5", note: "list of neighbours"},
	{name: "hyphens in names", text: "user-1 5\nuser-2 5", want: "user-1>5 user-2>5"},
	{name: "uneven rows", text: "1 2 3\n2 1 3\n3 1 2 4 5\n4 3 9", want: "1>2:3 2>1:3 3>1:2 4>3:9", note: "more cells"},

	// Titles and headers.
	{name: "url", text: "https://example.org/x\n# FromNodeId\tToNodeId\n1\t2\n2\t3", want: "1>2 2>3", note: "title"},
	{name: "title", text: "Roads of the north\na b 1\nb c 2", want: "a>b:1 b>c:2", note: "title"},
	{name: "title of two words", text: "My graph\na b 1\nb c 2", want: "a>b:1 b>c:2", note: "title"},
	{name: "title with a number", text: "Road network 2024\n1 2 1\n2 3 2", want: "1>2:1 2>3:2", note: "title"},
	{name: "title and header", text: "Roads, 2024\n\nFrom,To,Weight\na,b,1", want: "a>b:1", note: "title"},
	{name: "title and unknown header", text: "Flights by route\nvon,nach,km\na,b,1\nb,c,2", want: "a>b:1 b>c:2", note: "title"},
	{name: "unknown header", text: "von nach km\na b 1\nb c 2", want: "a>b:1 b>c:2", note: "header"},
	{name: "unknown header over numbers", text: "user,friend\n1,2\n2,3", want: "1>2 2>3", note: "header"},
	{name: "header or edge", text: "person,friend\na,b\nb,c\nc,a", want: "person>friend a>b b>c c>a", note: "--header"},
	{name: "header by request", text: "person,friend\na,b", opts: options{Header: graphio.HasHeader}, want: "a>b"},
	{name: "edge by request", text: "from to\nto x", opts: options{Header: graphio.NoHeader}, want: "from>to to>x"},
	{name: "u and v as vertices", text: "u v\nv w", want: "u>v v>w"},
	{name: "source as a vertex", text: "source target 5\ntarget x 2", want: "source>target:5 target>x:2"},
	{name: "lone name first", text: "lone\na b 1\nb c 2", want: "a>b:1 b>c:2 +lone"},
	{name: "any order and case", text: "WEIGHT,To,From\n5,b,a", want: "a>b:5"},
	{name: "units", text: "from,to,id,Cost (EUR)\na,b,1,5", want: "a>b:5"},
	{name: "commented header", text: "# from to id cost\nsource target 1 5", want: "source>target:5"},
	{name: "commented header without weights", text: "# from to\nsource target\nx target", want: "source>target x>target"},
	{name: "time is no weight", text: "source,target,timestamp\na,b,1247658439", want: "a>b"},
	{name: "capacity first", text: "from,to,cost,capacity\na,b,x,5", opts: options{Role: graphio.AsCapacity}, want: "a>b:5"},
	{name: "cost first", text: "from,to,capacity,cost\na,b,,5", opts: options{Role: graphio.AsCost}, want: "a>b:5"},
	{name: "paired names", text: "airline,city_to,city_from,km\nx,b,a,5\nx,c,b,6", want: "a>b:5 b>c:6"},
	{name: "paired dates", text: "x,y,valid_from,valid_to\na,b,5,6\nb,c,7,8", want: "a>b:5 b>c:7"},
	{name: "numbered edges", text: "edge_id,a,b,km\n1,10,11,5\n2,11,12,6", want: "10>11:5 11>12:6"},
	{name: "id before the ends", text: "id,end,start,km\n1,10,11,5\n2,11,12,6", want: "11>10:5 12>11:6"},
	{name: "longer names", text: "from,to,cost_eur,capacity_mw\na,b,3,4", opts: options{Role: graphio.AsCapacity}, want: "a>b:4", note: "as the capacity"},
	{name: "a longer name beside a known one", text: "from,to,cost,min capacity,max capacity\na,b,3,1,4", opts: options{Role: graphio.AsCapacity}, want: "a>b:4", note: "lower bound"},
	{name: "position before longer names", text: "from,to,km,toll cost\na,b,3,4", opts: options{Role: graphio.AsCost}, want: "a>b:3", note: "position"},
	{name: "pandas", text: ",a,b,km\n0,x,y,5\n1,y,z,6", want: "x>y:5 y>z:6"},
	{name: "pandas unnamed", text: ",0,1,2\n0,1,2,5\n1,2,3,6\n2,3,1,7", want: "1>2:5 2>3:6 3>1:7"},
	{name: "R", text: `"from" "to" "weight"` + "\n" + `"1" "a \"x\"" "b" 5`, want: `a "x">b:5`},
	{name: "Gephi", text: "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,2.0", want: "1-2:2"},
	{name: "Gephi mixed", text: "Source,Target,Type\na,b,Undirected\nb,c,Directed", want: "a>b b>c b>a"},
	{name: "repeated header", text: "from,to,weight\na,b,1\nfrom,to,weight\nb,c,2", want: "a>b:1 b>c:2"},

	// CSV.
	{name: "punctuation", text: "source,target,capacity\n\"Mill, North\",Dock #2,4\n#3,\"two\nlines\",inf", want: "Mill, North>Dock #2:4 #3>two\nlines:inf", note: "read as a row"},
	{name: "spaces after commas", text: "a, b, 5\nb, \"c, d\", 6", want: "a>b:5 b>c, d:6"},
	{name: "spaced names", text: "New York,Los Angeles\nSan Jose,New York", want: "New York>Los Angeles San Jose>New York"},
	{name: "numbered names", text: "Gate 1,Gate 2\nGate 2,Gate 3", want: "Gate 1>Gate 2 Gate 2>Gate 3"},
	{name: "margins", text: ",,,\n,from,to,weight,\n,a,b,1,\n,,,\n", want: "a>b:1"},
	{name: "decimal commas", text: "a;b;1,5\nb;c;1.200,25\nc;a;3", want: "a>b:1.5 b>c:1200.25 c>a:3"},
	{name: "decimal commas and blanks", text: "a b 1,5\nb c 2,25", want: "a>b:1.5 b>c:2.25"},
	{name: "quoted decimal commas", text: "a,b,\"1,5\"\nb,c,\"2,250\"", want: "a>b:1.5 b>c:2.25"},
	{name: "thousands", text: "a,b,\"1,500\"\nb,c,\"12,345.5\"", want: "a>b:1500 b>c:12345.5"},
	{name: "thousands by request", text: "a;b;1.500", opts: options{Decimal: ','}, want: "a>b:1500"},
	{name: "unsure point", text: "a;b;1.500", want: "a>b:1.5", note: "--decimal"},
	{name: "typed numbers", text: "a;b;−2\nb;c;1 200\nc;a;1'000", want: "a>b:-2 b>c:1200 c>a:1000"},
	{name: "separator hint", text: "sep=|\na,1|b|5", want: "a,1>b:5"},
	{name: "remarks", text: "1,2,friend\n2,3,foe", want: "1>2 2>3", note: "no numbers"},

	// Direction and sides.
	{name: "mirrored", text: "a b 1\nb c 2\nc c 9\nb a 1.0\nc b 2", opts: undirected, want: "a-b:1 b-c:2 c-c:9", note: "both ways"},
	{name: "mirrored twice", text: "a b\nb a\nb a\na b", opts: undirected, want: "a-b b-a", note: "both ways"},
	{name: "mirrored and kept", text: "a b\nb a", opts: options{Direction: graphio.Undirected, KeepMirrored: true}, want: "a-b b-a"},
	{name: "mirrored unequally", text: "a b 1\nb a 2", opts: undirected, want: "a-b:1 b-a:2"},
	{name: "mirrored in part", text: "a b\nb a\na b", opts: undirected, want: "a-b b-a a-b"},
	{name: "KONECT sym", text: "% sym unweighted\n% 1 2 2\n1 2", opts: sided, want: "1-2"},
	{name: "KONECT asym", text: "% asym positive\n% 9 2 2\n1 2 3", opts: options{DefaultDirection: graphio.Undirected}, want: "1>2:3", note: "declares 9"},
	{name: "KONECT bip", text: "% bip unweighted\n1 1\n2 1", opts: sided, want: "1-1' 2-1'"},
	{name: "KONECT bip as one set", text: "% bip unweighted\n1 1", want: "left:1-right:1"},
	{name: "columns as sides", text: "a b\nb a\nc", opts: sided, want: "a>b' b>a' +c"},

	// DIMACS.
	{name: "x.net", text: "c hi\np sp 3 2\nc there\na 1 2 5 extra\na 2 1 -1\n", want: "1>2:5 2>1:-1 +3"},
	{name: "unknown problem", text: "p flow 2 1\na 1 2 5", want: "1>2:5", note: "unknown"},
	{name: "wrong counts", text: "p sp 2 5\na 1 3 5", want: "1>3:5 +2", note: "declares 5"},
	{name: "p edge", text: "p edge 3 2\nn 1 7\ne 1 2\ne 2 3", want: "1-2 2-3"},
	{name: "p asn", text: "p asn 4 2\nn 2\nn 4\na 2 1 5\na 4 3 6", opts: sided, want: "2>1':5 4>3':6"},
	{name: "p min for paths", text: "A title\np min 2 1\na 1 2 0 9 4", opts: options{Role: graphio.AsCost}, want: "1>2:4"},

	// METIS.
	{name: "metis", text: "% c\n4 2\n2\n1 4\n\n2\n", want: "1-2 2-4 +3"},
	{name: "metis codes", text: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5", want: "1-2:5"},
	{name: "metis both ways", text: "2 1\n2\n1", opts: directed, want: "1>2 2>1"},
	{name: "triangle.graph", text: "3 3\n2 3\n1 3\n1 2", want: "1-2 1-3 2-3"},
	{name: "edges.graph", text: "1 2\n2 3\n3 4\n4 5", want: "1>2 2>3 3>4 4>5"},

	// Matrices.
	{name: "general", text: marketHead + "coordinate real general\n% c\n2 2 2\n1 2 1.5D+02\n2 1 1e-300", want: "1>2:150 2>1:1.0e-300"},
	{name: "pattern", text: marketHead + "coordinate pattern symmetric\n3 3 2\n2 1\n2 2", want: "2-1 2-2 +3"},
	{name: "symmetric as sides", text: marketHead + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2", opts: sided, want: "2-1' 2-2' 1-2'"},
	{name: "both halves", text: marketHead + "coordinate integer symmetric\n2 2 2\n2 1 5\n1 2 5", want: "2-1:5", note: "both its halves"},
	{name: "skew", text: marketHead + "coordinate integer skew-symmetric\n2 2 1\n2 1 5", want: "2>1:5 1>2:-5"},
	{name: "array", text: marketHead + "array real general\n2 2\n0\n2\n3\n4", want: "2>1:2 1>2:3 2>2:4"},
	{name: "array of costs", text: marketHead + "array real general\n1 3\n0\ninf\n3", opts: sided, want: "1>1':0 1>3':3 +2'"},
	{name: "symmetric array", text: marketHead + "array real symmetric\n2 2\n1\n2\n3", want: "1-1:1 2-1:2 2-2:3"},
	{name: "skew array", text: marketHead + "array real skew-symmetric\n3 3\n1\n2\n3", want: "2>1:1 3>1:2 3>2:3 1>2:-1 1>3:-2 2>3:-3"},
	{name: "banner with no-break spaces", text: "%%MatrixMarket\u00a0matrix\u00a0array real general\n1 1\n5", want: "1>1:5"},
	{name: "bare.mtx", text: "2 2 1\n1 2", want: "1>2", note: "no %%MatrixMarket"},
	{name: "adjacency", text: ",b,a\na,1,0\nb,,2.5", want: "a>b:1 b>a:2.5"},
	{name: "adjacency with a corner", text: "city;A;B\nA;0;1,5\nB;2;0", want: "A>B:1.5 B>A:2"},
	{name: "costs", text: "plant,x,y,z\np,0,2,-\nq,4,5,6", opts: sided, want: "p>x':0 p>y':2 q>x':4 q>y':5 q>z':6"},
	{name: "costs of R", text: "x y\np 1 2\nq 3 4", opts: sided, want: "p>x':1 p>y':2 q>x':3 q>y':4"},
	{name: "bare costs", text: "0.5 1.5 2.5\n3.5 4.5 5.5", opts: sided, want: "1>1':0.5 1>2':1.5 1>3':2.5 2>1':3.5 2>2':4.5 2>3':5.5"},
	{name: "bare adjacency", text: "0 1 0 0\n0 0 2 0\n0 0 0 3\n4 0 0 0", want: "1>2:1 2>3:2 3>4:3 4>1:4"},
	{name: "small adjacency", text: "0 1 4\n1 0 2\n4 2 0", want: "0>1:4 1>0:2 4>2:0", note: "--format matrix"},
	{name: "labels last", text: "A,B,C,D,name\n0,1,2,3,A\n1,0,4,5,B\n2,0,0,0,C\n3,0,0,0,D", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3"},
	{name: "labels last with no corner", text: "A,B,C,D\n0,1,2,3,A\n1,0,4,5,B\n2,0,0,0,C\n3,0,0,0,D", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3"},
	{name: "labels last alone", text: "0,1,2,3,A\n1,0,4,5,B\n2,0,0,0,C\n3,0,0,0,D", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3"},
	{name: "labels first alone", text: "A,0,1,2,3\nB,1,0,4,5\nC,2,0,0,0\nD,3,0,0,0", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3"},
	{name: "labels above alone", text: "A,B,C,D\n0,1,2,3\n1,0,4,5\n2,0,0,0\n3,0,0,0", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3"},
	{name: "numbered columns", text: "0,1,2,3\n0,1,2,3\n1,0,4,5\n2,0,0,0\n3,0,0,0", want: "0>1:1 0>2:2 0>3:3 1>0:1 1>2:4 1>3:5 2>0:2 3>0:3", note: "--no-header"},
	{name: "size line", text: "4\n0 1 2 3\n1 0 4 5\n2 0 0 0\n3 0 0 0", want: "1>2:1 1>3:2 1>4:3 2>1:1 2>3:4 2>4:5 3>1:2 4>1:3", note: "size"},
	{name: "PHYLIP", text: "4\nA 0 1 2 3\nB 1 0 4 5\nC 2 0 0 0\nD 3 0 0 0", want: "A>B:1 A>C:2 A>D:3 B>A:1 B>C:4 B>D:5 C>A:2 D>A:3", note: "size"},
	{name: "two sizes", text: "2 4\n1 2 3 -\n5 - - -", opts: sided, want: "1>1':1 1>2':2 1>3':3 2>1':5 +4", note: "size"},
	{name: "labels last by request", text: "x,y,who\n1,2,p\n3,4,q", opts: options{Format: graphio.Matrix, TwoSided: true}, want: "p>x':1 p>y':2 q>x':3 q>y':4"},
	{name: "numbered or a row", text: "0,1,2\n3,-,-", opts: options{Format: graphio.Matrix, TwoSided: true}, want: "1>2':1 1>3':2 2>1':3", note: "--header"},
	{name: "costs or edges", text: "ann 4 1 3\nbob 2 9 5\ncy 3 2 2", opts: sided, want: "ann>4':1 bob>2':9 cy>3':2", note: "--format matrix"},
	{name: "square under a commented header", text: "# from to weight distance\n0 1 1 1\n1 0 1 2\n1 2 0 1\n2 3 -1 0", want: "0>1:1 1>0:1 1>2:0 2>3:-1"},
	{name: "totals", text: ",x,y\np,1,-\nTotal,1,-", opts: sided, want: "p>x':1 Total>x':1 +y", note: "adds up"},
	{name: "edges with remarks", text: "1 2 5 friend\n2 3 4 foe\n3 1 2 kin", want: "1>2:5 2>3:4 3>1:2"},
	{name: "counts over four columns", text: "4 4\n1 2 3 1\n2 3 4 1\n3 4 5 1\n4 1 2 1", want: "1>2:3 2>3:4 3>4:5 4>1:2", note: "counts"},
	{name: "matrix by request", text: "1,2\n3,4", opts: options{Format: graphio.Matrix}, want: "1>1:1 1>2:2 2>1:3 2>2:4"},

	// GML, GraphML, DOT, Pajek and JSON.
	{name: "gml", text: `Creator "x" graph [ edge [ source 2 target 1 value 2.5 graphics [ weight 9 ] ] node [ id 1 label "K&#246;ln & co" ] node [ id 2 label "a]" ] ]`, want: "a]-Köln & co:2.5"},
	{name: "gml ids", text: "graph\n[\ndirected 1\n# c\nnode [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 weight +INF ] ]", want: "1>2:inf", note: "ids"},
	{name: "graphml", text: `<graphml><key id="d" for="edge" attr.name="Weight"><default>7</default></key><graph edgedefault="undirected"><node id="a&amp;"/><node id="b"/>` +
		`<edge source="a&amp;" target="b"><data key="d"> 2 </data></edge><edge source="b" target="b"/></graph></graphml>`, want: "a&-b:2 b-b:7"},
	{name: "graphml mixed and nested", text: `<?xml version="1.0" encoding="UTF-16"?><graphml><graph edgedefault="directed"><node id="g"><graph><node id="a"/><node id="b"/>` +
		`<edge source="a" target="b" directed="false"/></graph></node><edge source="g" target="a"/></graph></graphml>`, want: "a>b g>a b>a"},
	{name: "OSMnx", text: `<graphml><key id="d9" for="edge" attr.name="length" attr.type="string"/><graph edgedefault="directed"><node id="1"/><edge source="1" target="1" id="0"><data key="d9">8.1</data></edge></graph></graphml>`, want: "1>1", note: `"length"`},
	{name: "yEd", text: `<graphml xmlns:y="y"><key id="d" for="edge" yfiles.type="edgegraphics"/><graph><node id="n0"/><edge source="n0" target="n0"><data key="d"><y:Edge> <y:EdgeLabel>4</y:EdgeLabel></y:Edge></data></edge></graph></graphml>`, opts: options{Weight: "label"}, want: "n0>n0:4"},
	{name: "dot", text: "/* c */ DiGraph \"G\" {\n# line\nrankdir=LR; edge [weight=2]\na:p:n -> \"b\" + \"\\\"c\" -> <x<y>> // c\n{ edge [weight=3] d -> e } d -> -1.5 [weight=\"1e-3\"][x=y]; lone }", want: `a>b"c:2 b"c>x<y>:2 d>e:3 d>-1.5:0.001 +lone`},
	{name: "dot subgraphs", text: "graph { subgraph s { a; a } subgraph s { b } -- { c -- d }; e, f -- g }", want: "c-d a-c a-d b-c b-d e-g f-g"},
	{name: "dot strict", text: "strict graph { a -- b [weight=1]; b -- c [weight=5]; b -- a [weight=2] }", want: "a-b:2 b-c:5"},
	{name: "pajek", text: "% c\n*Network x\n*Vertices 3\n1 \"New York\" 0.1 0.2\n2 b\n*Arcs\n*Edges\n1 2 2.5 c Red\n2 3 1", want: "New York-b:2.5 b-3:1"},
	{name: "pajek mixed lists", text: "*vertices 4\n*Arcslist\n1 2 3\n*Edgeslist\n3 4\n*Partition p\n*Vertices 4\n1", want: "1>2 1>3 3>4 4>3"},
	{name: "pajek project", text: "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Arcs\n1 2 3", want: "1>2:3"},
	{name: "pajek matrix", text: "*Vertices 2\n*Matrix\n0 3\n0 0", want: "1>2:3"},
	{name: "pajek two modes", text: "*Vertices 3 1\n1 a\n2 a\n3 b\n*Edges\n2 1\n1 3", opts: sided, want: "a-a' a-b'"},
	{name: "json", text: `{"links": [{"source": "b", "target": 7, "value": 0.10}], "directed": false, "nodes": [{"id": 7}, {"id": "b"}, {"id": "\u00e9"}]}`, want: "b-7:0.1 +é"},
	{name: "json positions", text: `{"nodes": [{"name": "a"}, {"name": "b"}], "edges": [{"source": 1, "target": 0, "weight": Infinity}]}`, want: "b>a:inf"},
	{name: "json positions among ids", text: `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}`, want: "1>2 2>3", note: "positions"},
	{name: "json ids that could be positions", text: `{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}`, want: "0>1"},
	{name: "Cytoscape", text: `{"elements": {"nodes": [{"data": {"id": "a"}}], "edges": [{"data": {"source": "a", "target": "a", "weight": "2"}}]}}`, want: "a>a:2"},
	{name: "json mixed", text: `{"edges": [{"source": "a", "target": "b", "directed": false}, {"source": "b", "target": "c"}], "directed": true}`, want: "a>b b>c b>a"},
	{name: "json list", text: `[["a", "b", 2], {"from": "b", "to": "c", "weight": 3}]`, want: "a>b:2 b>c:3"},
}

func TestSamples(t *testing.T) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			f := mustRead(t, s.name, s.text, s.opts)
			if got := describe(f); got != s.want {
				t.Errorf("read as %s: %q, want %q", f.Format, got, s.want)
			}
			if notes := fmt.Sprint(f.Notes); !strings.Contains(notes, s.note) {
				t.Errorf("notes %s, want one with %q", notes, s.note)
			}
			for _, note := range f.Notes {
				if note.Warning && s.note == "" {
					t.Errorf("needless warning: %v", note)
				}
			}
		})
	}
}

var faults = []struct {
	name, text       string
	opts             options
	line             int
	offence, problem string
}{
	{"empty", " \n# c\n", options{}, 0, "", "no vertex"},
	{"NaN", "a b 1\nb c NaN", options{}, 2, "NaN", "not a number"},
	{"NaN first", "x y NaN\na b 1\nb c 2", options{}, 1, "NaN", "not a number"},
	{"unit first", "x y 5kg\na b 1\nb c 2", options{}, 1, "5kg", "not a number"},
	{"spaced name", "a b 1\nNew York b 2\nb c 3", options{}, 2, "b", "not a number"},
	{"huge", "a b 1e999", options{}, 1, "1e999", "out of range"},
	{"hex", "a b 1\nb c 0x10", options{}, 2, "0x10", "not a number"},
	{"unsure comma", "a,b,1\nb,c,\"1,500\"", options{}, 2, "1,500", "may be a decimal mark"},
	{"both marks", "a;b;1.5\nb;c;2,5", options{}, 2, "2,5", "decimal comma"},
	{"unquoted comma", "from,to,weight\na,b,1,5", options{}, 2, "a,b,1,5", "4 cells"},
	{"empty cell", "from,to,weight\na,b,1\nb,c,", options{}, 3, "b c", "no value"},
	{"empty end", "a,,1\nb,,2", options{}, 1, "a,,1", "lacks one end"},
	{"open quote", "from,to\n\"a,b\nc,d", options{}, 2, `"a,b`, "not closed"},
	{"open quote before another", "from,to\n\"a,b\n\"c\",d", options{}, 2, `"a,b`, "not closed"},
	{"no such column", "from,to,km\na,b,1", options{Weight: "miles"}, 0, "miles", "no such column"},
	{"column too far", "a b 1", options{Weight: "9"}, 0, "9", "no edge has"},
	{"no such attribute", "graph { a -- b [len=2] }", options{Weight: "km"}, 0, "km", "no edge has"},
	{"neighbours", "1: 2 3\n2: 3 4", options{}, 1, "1: 2 3", "neighbours"},
	{"joined by arrows", "a->b 3\nc->d 4", options{}, 1, "a->b 3", "both ends"},
	{"joined by hyphens", "a-b 3\nb-c 4", options{}, 1, "a-b 3", "both ends"},
	{"colons", "a b: 3\nb c: 4", options{}, 1, "a b: 3", "colon"},
	{"x.tgf", "1 A\n2 B\n#\n1 2", options{}, 1, "1 A", "not read"},
	{"LGF", "@nodes\nlabel\n0\n1\n@arcs\n0 1", options{}, 1, "@nodes", "not read"},
	{"LGL", "# a\nb 1.5\n# b\nc 2", options{}, 2, "b 1.5", "neighbours"},
	{"type", "Source,Target,Type\na,b,Directed\nb,c,Undircted", options{}, 3, "Undircted", "type"},
	{"dimacs cut short", "p min 2 1\na 1 2 0 5", options{}, 2, "a 1 2 0 5", "cut short"},
	{"dimacs problem cut short", "p max 2\na 1 2 5", options{}, 1, "p max 2", "cut short"},
	{"headless.gr", "a 1 2 5\na 2 3 5", options{}, 1, "a 1 2 5", "before the problem line"},
	{"headless dimacs", "c x\na 1 2 5\na 2 3 5\na 3 1 5", options{}, 2, "a 1 2 5", "before the problem line"},
	{"dimacs zero", "p sp 2 1\na 0 1 5", options{}, 2, "0", "vertex number"},
	{"dimacs two supplies", "p min 2 0\nn 1 5\nn 1 6", options{}, 3, "1", "already has"},
	{"dimacs two sources", "p max 3 0\nn 1 s\nn 2 s", options{}, 3, "n 2 s", "second source"},
	{"dimacs vast", "p sp 2000000000 2000000000\na 1 2 1", options{}, 1, "2000000000", "too many vertices"},
	{"dimacs one side", "p asn 3 1\nn 1\na 2 3 5", sided, 3, "2 3", "one side"},
	{"lost line.graph", "4 2\n2\n1 4\n2", options{}, 4, "2", "list it back"},
	{"weights.graph", "2 1 1\n2 5\n1 6", options{Format: graphio.METIS}, 2, "2", "list it back"},
	{"mtx outside", marketHead + "coordinate real general\n2 2 1\n3 1 5", options{}, 3, "3 1 5", "outside"},
	{"mtx cut short", marketHead + "coordinate real general\n2 2 1\n2 1", options{}, 3, "2 1", "cut short"},
	{"array cut short", marketHead + "array real general\n2 2\n1\n2", options{}, 4, "", "cut short"},
	{"complex", marketHead + "coordinate complex general\n1 1 1\n1 1 2 3", options{}, 1, marketHead + "coordinate complex general", "complex"},
	{"unlabelled row", "to,a,b\na,0,1\nb,1,0\n,1,1", options{}, 4, ",1,1", "no label"},
	{"bad cell", ",a,b\na,0,n/a\nb,1,0", options{}, 2, "n/a", "row 1, column 2"},
	{"gml cut short", "graph [\nnode [ id 1 ]\n", options{}, 3, "", "ends inside"},
	{"gml weight", "graph [ edge [ source 1 target 2\nvalue \"x\" ] ]", options{}, 2, "x", "not a number"},
	{"gml deep", "graph [ " + strings.Repeat("a [ ", 300), options{}, 1, "", "nested"},
	{"graphml cut short", "<graphml>\n<graph>", options{}, 2, "unexpected EOF", "not well formed"},
	{"graphml deep", "<graphml>" + strings.Repeat("<a>", 300), options{}, 1, "", "nested"},
	{"web page", "<!DOCTYPE html>\n<html lang=\"en\">", options{}, 2, "", "web page"},
	{"gexf", "<gexf></gexf>", options{}, 1, "gexf", "not GraphML"},
	{"dot arrow", "graph {\na -> b }", options{}, 2, "->", "does not suit"},
	{"dot cut short", "digraph { a -> b", options{}, 1, "", "file ends"},
	{"dot deep", "graph " + strings.Repeat("{", 300), options{}, 1, "", "nested"},
	{"dot product", "graph { {" + numbered(3000) + "} -- {" + numbered(3000) + "} }", options{}, 1, "", "too many edges"},
	{"pajek cut short", "*Vertices 2\n*Edges\n1", options{}, 3, "1", "cut short"},
	{"json cut short", `{"links": [` + "\n" + `{"source": 1`, options{}, 2, "", "cut short"},
	{"json stray end", `{"nodes": [{"id": "a"}], "links": [` + "\n\n" + `{"source": "a", "target": "b"}]}`, options{}, 3, "b", "neither"},
	{"json adjacency", `{"a": ["b"]}`, options{}, 0, "", "no list of links"},
	{"json deep", `{"a": ` + strings.Repeat("[", 300), options{}, 1, "", "nested"},
	{"spreadsheet", "PK\x03\x04....", options{}, 0, "", "spreadsheet"},
	{"binary", "a b 1\nb c 2\nc d 3\x00\x00", options{}, 0, "", "NUL"},
}

func numbered(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprint(&text, i, " ")
	}
	return text.String()
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		t.Run(c.name, func(t *testing.T) {
			f, err := read(t, c.name, c.text, c.opts)
			fault, ok := errors.AsType[*graphio.Error](err)
			if !ok {
				t.Fatalf("read as %s: %q, %v", f.Format, describe(f), f.Notes)
			}
			if fault.File != c.name || fault.Line != c.line || fault.Text != c.offence || !strings.Contains(fault.Problem, c.problem) || fault.Remedy == "" {
				t.Errorf("got %v, want line %d, %q and %q", err, c.line, c.offence, c.problem)
			}
		})
	}
}

// Detection sees only the start of a large matrix, so it cannot count the rows.
func TestLargeMatrixWithNumberedColumns(t *testing.T) {
	const n = 300
	text := numbered(n) + "\n"
	for i := range n {
		text += strings.Repeat("7 ", i) + "0" + strings.Repeat(" 7", n-1-i) + "\n"
	}
	if f := mustRead(t, "", text, options{}); len(f.Names) != n || len(f.Tail) != n*(n-1) || f.Names[0] != "0" {
		t.Errorf("%d vertices from %q, and %d edges", len(f.Names), f.Names[0], len(f.Tail))
	}
}
