package graphkit_test

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The manual's snippets may use the public packages, these others, and the variables of setting.
var snippetImports = []string{"context", "errors", "fmt", "io", "math", "github.com/dominikbraun/graph", "gonum.org/v1/gonum/mat"}

const setting = `var (
	ctx                   context.Context
	g, costs, order       *graphkit.Graph[string, float64]
	roads, routes         graph.Graph[string, string]
	values, stock, orders map[string]float64
	dense                 *mat.Dense
	a, b                  []float64
	edge                  int
	r                     io.Reader
	w                     io.Writer
	goal                  matching.Goal[string]
	workload              matching.Workload[string]
)`

// compiled returns an import declaration for all that a snippet may use, and an importer for it.
func compiled(t *testing.T, files *token.FileSet) (string, types.Importer) {
	t.Helper()
	patterns := append([]string{".", "./adapter/...", "./apps/...", "./flow/...", "./graphio"}, snippetImports...)
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-f", "{{.ImportPath}}\t{{.Export}}"}, patterns...)...).Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	var imports strings.Builder
	exports := map[string]string{}
	for line := range strings.Lines(string(out)) {
		if path, export, _ := strings.Cut(strings.TrimSpace(line), "\t"); !strings.Contains(path, "/internal/") {
			exports[path] = export
			fmt.Fprintf(&imports, "import %q\n", path)
		}
	}
	return imports.String(), importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
}

// Each Go block of the manual must be a valid function body, though it may leave names unused.
func TestSnippetsCompile(t *testing.T) {
	files := token.NewFileSet()
	imports, packages := compiled(t, files)
	check := func(page string, line int, snippet string) (faults []error) {
		source := fmt.Sprintf("package manual\n%s%s\nfunc _() {\n//line %s:%d\n%s}", imports, setting, page, line, snippet)
		file, err := parser.ParseFile(files, "snippet.go", source, 0)
		if err != nil {
			return []error{err}
		}
		config := types.Config{Importer: packages, DisableUnusedImportCheck: true, Error: func(err error) {
			if !strings.Contains(err.Error(), "declared and not used") {
				faults = append(faults, err)
			}
		}}
		_, _ = config.Check("manual", files, []*ast.File{file}, nil) // config.Error has heard of each fault
		return faults
	}
	if faults := check("wrong.md", 1, "tree, err := gomoryhu.Build(g)\n"); len(faults) != 1 {
		t.Fatalf("a call with no context gives the faults %v", faults)
	}

	pages, err := filepath.Glob("docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	block, checked := regexp.MustCompile("(?ms)^```go\r?\n(.*?)^```"), 0
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, at := range block.FindAllSubmatchIndex(text, -1) {
			checked++
			for _, fault := range check(page, 1+strings.Count(string(text[:at[2]]), "\n"), string(text[at[2]:at[3]])) {
				t.Error(fault)
			}
		}
	}
	if checked == 0 {
		t.Error("the manual has no Go block")
	}
}
