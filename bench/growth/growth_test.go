package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReport(t *testing.T) {
	saved, picture := &record{}, filepath.Join(t.TempDir(), "growth.svg")
	for _, p := range []point{
		{Family: "f", Size: 4, Solver: chain, Arcs: 40000, Value: "9", Seconds: 8, Steps: 400000, Drops: []float64{3, 1}},
		{Family: "f", Size: 1, Solver: chain, Arcs: 10000, Value: "7", Seconds: 1, Steps: 50000},
		{Family: "f", Size: 4, Solver: "peer", Arcs: 40000, Seconds: 600},
	} {
		if err := saved.add(p); err != nil {
			t.Fatalf("could not add %s: %v", p.name(), err)
		}
	}
	if saved.add(point{Family: "f", Size: 4, Solver: static, Value: "10"}) == nil {
		t.Error("a different optimum was accepted")
	}
	var tables strings.Builder
	printTables(&tables, saved.curves())
	for _, want := range []string{"| f | 40,000 | 8 |  | over 600 | 10.0 | 20.00 | 25% |", "| f | 1.50 | 0.50 | 0.00 |"} {
		if !strings.Contains(strings.ReplaceAll(tables.String(), "-0.00", "0.00"), want) {
			t.Errorf("no %q in\n%s", want, &tables)
		}
	}
	if err := drawPlot(picture, saved.curves()); err != nil {
		t.Fatal(err)
	}
	if svg, _ := os.ReadFile(picture); !strings.Contains(string(svg), "slope 1.50") {
		t.Error("the plot has no legend")
	} else if !strings.Contains(string(svg), "Times,serif") {
		t.Error("the plot names no font that every viewer has")
	}
}
