package gomoryhu

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cuttest"
)

func roundTrip[K comparable, W graphkit.Weight](t *testing.T, g *graphkit.Graph[K, W]) {
	t.Helper()
	tree, err := Build(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := tree.Save(&file); err != nil {
		t.Fatal(err)
	}
	text := file.String()
	loaded, err := Load[K, W](&file)
	if err != nil {
		t.Fatal(err, text)
	}
	if err := loaded.Save(&file); err != nil || file.String() != text {
		t.Fatalf("%v: saved %s, and then %s", err, text, &file)
	}
	for u, source := range g.Vertices() {
		for v := range u {
			want, _ := tree.MinCut(source, g.Key(v))
			got, err := loaded.MinCut(source, g.Key(v))
			if err != nil || got.Value != want.Value || got.Rounding != want.Rounding || !cuttest.Equal(got.Exact, want.Exact) ||
				!slices.Equal(got.Side, want.Side) || got.Edges != nil {
				t.Fatalf("%+v, %v; want %+v", got, err, want)
			}
		}
	}
}

func TestSaveAndLoad(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	roundTrip(t, cuttest.Empty(0, false))
	for range 100 {
		roundTrip(t, cuttest.Awkward(rng, 1+rng.IntN(7), false))
	}
	type cell struct{ X, Y int }
	for _, scale := range []float64{1, 1e-300, 1e300, math.Inf(1)} {
		g := graphkit.NewUndirected[cell, float64]()
		for range 20 {
			g.AddEdge(cell{rng.IntN(3), rng.IntN(2)}, cell{rng.IntN(3), rng.IntN(2)}, scale*rng.Float64())
		}
		roundTrip(t, g)
	}
}

// This text must load in every release.
const version1 = `{"problem": "gomoryhu", "status": "optimal", "format_version": 1, "engines": ["simplex"], "epsilon": 0.5,
	"root": "a", "tree": [{"source": "b", "target": "a", "weight": 2.5}, {"source": "c", "target": "b", "weight": "inf"}]}`

func TestVersion1Loads(t *testing.T) {
	tree, err := Load[string, float64](strings.NewReader(version1))
	if err != nil {
		t.Fatal(err)
	}
	g, err := tree.Graph()
	if err != nil {
		t.Fatal(err)
	}
	got := []graphkit.Edge[string, float64]{g.Edge(0), g.Edge(1)}
	want := []graphkit.Edge[string, float64]{{From: "b", To: "a", Weight: 2.5}, {From: "c", To: "b", Weight: math.Inf(1)}}
	if !reflect.DeepEqual(got, want) || tree.Epsilon != 0.5 {
		t.Errorf("edges %v, epsilon %v", got, tree.Epsilon)
	}
	if _, err := Load[string, int64](strings.NewReader(version1)); err == nil || !strings.Contains(err.Error(), "float64") {
		t.Errorf("decimals as int64: %v", err)
	}
}

func TestLoadRefusesDamage(t *testing.T) {
	for _, change := range [][2]string{
		{`"format_version": 1`, `"format_version": 2`}, {"gomoryhu", "mincut"}, {`"tree"`, `"shrub"`}, {"]}", ""},
		{"2.5", "-2.5"}, {"2.5", "null"}, {`"inf"`, "1e99"}, {"0.5", "-1"}, {`"root": "a"`, `"root": "z"`},
		{`"source": "c"`, `"source": "a"`}, {`"source": "c", `, ""}, {`"target": "b"`, `"target": "c"`}, {`"target": "b"`, `"target": [7]`},
	} {
		text := strings.Replace(version1, change[0], change[1], 1)
		if _, err := Load[string, float64](strings.NewReader(text)); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%q: %v", change, err)
		}
		if _, err := Load[any, float64](strings.NewReader(text)); !errors.Is(err, graphkit.ErrInvalid) {
			t.Errorf("%q, with keys of any type: %v", change, err)
		}
	}
}

func TestSaveRefusesKeysThatJSONWouldLose(t *testing.T) {
	type hidden struct{ id int }
	g := graphkit.NewUndirected[hidden, int64]()
	g.AddEdge(hidden{1}, hidden{2}, 1)
	tree, _ := Build(t.Context(), g)
	var file bytes.Buffer
	if err := tree.Save(&file); !errors.Is(err, graphkit.ErrInvalid) || file.Len() > 0 {
		t.Errorf("%v, after %d bytes", err, file.Len())
	}
}
