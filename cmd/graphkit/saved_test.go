package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
)

// A fixture is a graph and a result that some release saved. They lie in testdata/saved, by format
// version, and are never rewritten: every later release must accept them.
type fixture struct{ name, graph, result string }

func fixtures(t testing.TB) (all []fixture) {
	paths, err := filepath.Glob("testdata/saved/*/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no saved results", err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		f := fixture{strings.TrimSuffix(filepath.Base(path), ".txtar"), filepath.Join(t.TempDir(), archive.Files[0].Name), string(archive.Files[1].Data)}
		if err := os.WriteFile(f.graph, archive.Files[0].Data, 0o600); err != nil {
			t.Fatal(err)
		}
		all = append(all, f)
	}
	return all
}

func TestEveryExampleHasASavedResult(t *testing.T) {
	dir, err := filepath.Abs(fmt.Sprint("testdata/saved/v", result.Version))
	if err != nil {
		t.Fatal(err)
	}
	besideExamples(t)
	for _, c := range commands() {
		for i, example := range c.examples {
			path := filepath.Join(dir, fmt.Sprintf("%s-%d.txtar", c.name, i+1))
			if _, err := os.Stat(path); err == nil {
				continue
			}
			if !*update {
				t.Errorf("%s has no saved result; add it with: go test ./cmd/graphkit -run SavedResult -update", example)
				continue
			}
			args := shellWords("graphkit " + example)
			graph, err := os.ReadFile(args[1])
			if code, _, stderr := call("", append(args, "-o", "saved.json")...); code > exitNoSolution || err != nil {
				t.Fatal(example, stderr, err)
			}
			saved, _ := os.ReadFile("saved.json")
			archive := &txtar.Archive{Comment: []byte("graphkit " + example), Files: []txtar.File{{Name: filepath.Base(args[1]), Data: graph}, {Name: "result.json", Data: saved}}}
			if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestSavedResultsAreAccepted(t *testing.T) {
	for _, f := range fixtures(t) {
		if code, stdout, stderr := call(f.result, "verify", f.graph, "-", "--full"); code != 0 {
			t.Errorf("%s: exit status %d: %s%s", f.name, code, stdout, stderr)
		}
	}
}

// mutate calls try with each document that differs from a JSON value in one place, and with the
// kind of change. Of a list or an object it changes the first few entries and the last.
func mutate(value any, try func(changed any, kind string)) {
	sample := func(n int) []int { return where(n, func(i int) bool { return i < 3 || i == n-1 }) }
	try(nil, "null")
	switch value := value.(type) {
	case json.Number:
		x, _ := new(big.Rat).SetString(value.String())
		for _, step := range []int64{1, -1} {
			try(json.Number(new(big.Rat).Add(x, big.NewRat(step, 1)).FloatString(20)), "number")
			if x.IsInt() {
				try(json.Number(new(big.Int).Add(x.Num(), big.NewInt(step)).String()), "number")
			}
		}
		for _, extreme := range []any{json.Number("9223372036854775807"), json.Number("-9223372036854775808"), json.Number("1e308"), "inf"} {
			try(extreme, "extreme")
		}
	case string:
		try("no such thing", "name")
	case bool:
		try(!value, "flip")
	case []any:
		try([]any{}, "empty")
		for _, i := range sample(len(value)) {
			try(slices.Delete(slices.Clone(value), i, i+1), "drop")
			try(append(slices.Clone(value), value[i]), "repeat")
			try(slices.Replace(slices.Clone(value), i, i+1, value[(i+1)%len(value)]), "copy")
			mutate(value[i], func(changed any, kind string) { try(slices.Replace(slices.Clone(value), i, i+1, changed), kind) })
		}
	case map[string]any:
		keys := slices.Sorted(maps.Keys(value))
		for _, i := range sample(len(keys)) {
			without := maps.Clone(value)
			delete(without, keys[i])
			try(without, "drop")
			mutate(value[keys[i]], func(changed any, kind string) {
				without[keys[i]] = changed
				try(without, kind)
			})
		}
	}
}

// checker reads the fixture's graph once, and returns what verify --full makes of a result for it.
func (f fixture) checker(t *testing.T) (accepts func(saved []byte) bool) {
	h, err := result.ReadHeader([]byte(f.result))
	if err != nil {
		t.Fatal(err)
	}
	c := commandNamed(h.Problem)
	text, _ := os.ReadFile(f.graph)
	g, err := input.Read(t.Context(), bytes.NewReader(text), f.graph, c.reads, h.Read)
	if err != nil {
		t.Fatal(err)
	}
	accepts = func(saved []byte) bool {
		_, err := c.check(t.Context(), g, saved, true)
		return err == nil
	}
	if !accepts([]byte(f.result)) {
		t.Fatal(f.name, "is rejected as it is")
	}
	return accepts
}

// TestMutatedResults changes each field of each saved result in many ways. No change may crash
// verify, and those that must make the result wrong must be rejected.
func TestMutatedResults(t *testing.T) {
	// A different potential or option can still be right; these cannot.
	wrongIf := map[string][]string{
		"number": {"value", "flow_value", "flow", "distance", "tree", "values", "counts", "plan", "fit", "rows", "columns"},
		"drop":   {"flow", "distance", "tree", "values", "counts", "components", "cycle", "path", "separator", "fit"},
		"name":   {"problem", "status", "source", "sink", "side", "tree", "components", "cycle", "path", "separator", "pairs", "plan", "cut_vertices"},
		"flip":   {"directed"},
	}
	for _, f := range fixtures(t) {
		var fields map[string]any
		decoder := json.NewDecoder(strings.NewReader(f.result))
		if decoder.UseNumber(); decoder.Decode(&fields) != nil {
			t.Fatal(f.name, "is not JSON")
		}
		accepts := f.checker(t)
		for key, value := range fields {
			mutate(value, func(changed any, kind string) {
				mutant := maps.Clone(fields)
				mutant[key] = changed
				text, _ := json.Marshal(mutant)
				var accepted bool
				if key == "problem" || key == "directed" || key == "read" {
					code, _, _ := call(string(text), "verify", f.graph, "-", "--full")
					accepted = code == 0
				} else {
					accepted = accepts(text)
				}
				anyFlow := key == "flow" && fields["status"] == result.Unbounded // if it is feasible
				if accepted && slices.Contains(wrongIf[kind], key) && !anyFlow {
					t.Errorf("%s is accepted with %s changed to %.200v", f.name, key, fmt.Sprint(changed))
				}
			})
		}
	}
}

func FuzzVerify(f *testing.F) {
	all := fixtures(f)
	for i, saved := range all {
		f.Add(uint(i), saved.result)
	}
	f.Fuzz(func(t *testing.T, i uint, saved string) {
		code, stdout, stderr := call(saved, "verify", all[i%uint(len(all))].graph, "-", "--full", "--timeout", "5s")
		if code > exitBadInput || (code == 0) != strings.HasPrefix(stdout, "proved: ") || strings.Contains(stdout+stderr, "\x1b") {
			t.Errorf("exit status %d: %q %q", code, stdout, stderr)
		}
	})
}
