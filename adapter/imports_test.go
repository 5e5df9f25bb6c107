package adapter_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/graphkit/graphkit"

// foreign returns the modules that a program links by importing pkg, apart from this one, the
// standard library and golang.org/x.
func foreign(t *testing.T, pkg string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", module+"/"+pkg).Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	modules := slices.DeleteFunc(strings.Fields(string(out)), func(path string) bool {
		return path == module || strings.HasPrefix(path, "golang.org/x/")
	})
	slices.Sort(modules)
	return slices.Compact(modules)
}

func TestOnlyAnAdapterLinksItsLibrary(t *testing.T) {
	for pkg, want := range map[string][]string{
		"flow":               nil,
		"adapter":            nil,
		"adapter/dbgraph":    {"github.com/dominikbraun/graph"},
		"adapter/gonumgraph": {"gonum.org/v1/gonum"},
	} {
		if got := foreign(t, pkg); !slices.Equal(got, want) {
			t.Errorf("%s links %v, want %v", pkg, got, want)
		}
	}
}
