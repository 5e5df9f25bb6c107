package graphio_test

import (
	"strings"
	"testing"

	"github.com/graphkit/graphkit/graphio"
)

func TestAFirstEdgeThatMayBeATitleGetsAWarning(t *testing.T) {
	for text, want := range map[string]bool{
		"Road network 2024\nOslo Bern 4\nBern Rome 7\nRome Oslo 2\n": true,
		"person friend\nann bob\nbob cy\n":                           true,
		"ann bob\nbob cy\ncy dee\n":                                  false,
		"ann cook\nbob wash\ncy dry\n":                               false,
	} {
		f, err := graphio.Read(t.Context(), strings.NewReader(text), "list.txt", graphio.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if warned := len(f.Notes) == 1 && f.Notes[0].Warning; warned != want || len(f.Tail) != strings.Count(text, "\n") {
			t.Errorf("%q: %d edges, notes %v", text, len(f.Tail), f.Notes)
		}
	}
}
