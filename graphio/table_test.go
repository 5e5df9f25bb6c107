package graphio_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
)

const (
	towns = "from,to\na,b\nb,New York\na,b\nKöln,a"
	jobs  = "1 1\n2 1\n2 x"
)

var tables = []struct {
	graph, text string
	opts        graphio.TableOptions
	want        string // the rows, or the start of an error
}{
	{towns, "# c\na 1.5\n\nb -2", graphio.TableOptions{}, "[0 1] [1.5 -2]"},
	{towns, "Supplies\nplace;amount;limit\nNew York;1,5;inf", graphio.TableOptions{}, "[2] [1.5] [+Inf]"},
	{towns, "a 1,5\nb 2,5", graphio.TableOptions{}, "[0 1] [1.5 2.5]"},
	{towns, "New York,5", graphio.TableOptions{}, "[2] [5]"},
	{towns, "supply,vertex,remark\n5,b,fine", graphio.TableOptions{}, "[1] [5]"},
	{towns, ",name,y\n0,b,5", graphio.TableOptions{}, "[1] [5]"},
	{towns, "Ko\u0308ln 1", graphio.TableOptions{}, "[3] [1]"},
	{towns, "", graphio.TableOptions{}, "[] []"},
	{towns, "aa 1\nb 2", graphio.TableOptions{}, `t:1: no such vertex in g: "aa"`},
	{towns, "a x\nb 2", graphio.TableOptions{}, `t:1: not a number in column 2: "x"`},
	{towns, "a,1\n,2", graphio.TableOptions{}, "t:2: the row names no vertex"},
	{towns, "a 1\nb", graphio.TableOptions{}, "t:2: the row has no number"},
	{towns, "a 1\na 2", graphio.TableOptions{}, "t:2: the vertex already has a row"},
	{towns, "a 1\nb NaN", graphio.TableOptions{}, `t:2: not a number in column 2: "NaN"`},
	{towns, "a,b\nKöln", graphio.TableOptions{Shape: graphio.VertexList}, "[0 1 3]"},
	{towns, "a b", graphio.TableOptions{Shape: graphio.VertexList}, "[0 1]"},
	{towns, "terminal\nNew York\na", graphio.TableOptions{Shape: graphio.VertexList}, "[2 0]"},
	{towns, "aa\nb", graphio.TableOptions{Shape: graphio.VertexList}, `t:1: no such vertex in g: "aa"`},
	{towns, "target,source\na,b", graphio.TableOptions{Shape: graphio.PairList}, "[1] [0]"},
	{towns, "a b\nb", graphio.TableOptions{Shape: graphio.PairList}, "t:2: the row does not name two"},
	{towns, "a b\nKöln a\na b", graphio.TableOptions{Shape: graphio.EdgeSelection}, "[0 3 0] [1 0 1] [0 3 2]"},
	{towns, "2\n1", graphio.TableOptions{Shape: graphio.EdgeSelection}, "[0 1] [1 2] [2 1]"},
	{towns, "b a", graphio.TableOptions{Shape: graphio.EdgeSelection}, "t:1: no such edge"},
	{towns, "Köln a\nKöln a", graphio.TableOptions{Shape: graphio.EdgeSelection}, "t:2: the edge is listed more often"},
	{"1 2\n2 3", "7\n8\n9", graphio.TableOptions{}, "[0 1 2] [7 8 9]"},
	{"1 3\n2 3", "7\n8\n9", graphio.TableOptions{}, "t: the table names no vertices"},
	{jobs, "1 5", graphio.TableOptions{Side: graphio.RightSide}, "[2] [5]"},
	{jobs, "left 1 5\nRight 1 6", graphio.TableOptions{}, "[0 2] [5 6]"},
	{jobs, "vertex,side,demand\n1,right,6", graphio.TableOptions{}, "[2] [6]"},
	{jobs, "right,demand\n1,6", graphio.TableOptions{}, "[2] [6]"},
	{jobs, "x 5\n2 6", graphio.TableOptions{}, "[3 1] [5 6]"},
	{jobs, "1 5", graphio.TableOptions{}, "t:1: both sides"},
	{jobs, "x 5", graphio.TableOptions{Side: graphio.LeftSide}, "t:1: no such vertex in the left side"},
	{jobs, "7\n8", graphio.TableOptions{Side: graphio.RightSide}, "[2 3] [7 8]"},
	{jobs, "7\n8\n9", graphio.TableOptions{Side: graphio.RightSide}, "t: 3 bare numbers for 2"},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		f := mustRead(t, "g", c.graph, options{TwoSided: c.graph == jobs})
		table, err := f.ReadTable(t.Context(), strings.NewReader(c.text), "t", c.opts)
		if err != nil {
			if !strings.HasPrefix(err.Error(), c.want) || errors.Is(err, graphkit.ErrUnknownVertex) != strings.Contains(c.want, "no such vertex") {
				t.Errorf("%q: %v, want %s", c.text, err, c.want)
			}
			continue
		}
		got := fmt.Sprint(table.Vertex)
		for _, list := range [][]int32{table.Second, table.Edge} {
			if list != nil {
				got += fmt.Sprint(" ", list)
			}
		}
		for _, column := range table.Columns {
			got += fmt.Sprint(" ", column.Floats())
		}
		if got != c.want {
			t.Errorf("%q: %s, want %s", c.text, got, c.want)
		}
	}
}
