package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// call runs a command line in this process.
func call(stdin string, args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = run(context.Background(), args, strings.NewReader(stdin), &out, &errs)
	return code, out.String(), errs.String()
}

// shellWords splits an example as a shell would, without the word graphkit or a redirection.
func shellWords(example string) (args []string) {
	example, _, _ = strings.Cut(example, " > ")
	for _, word := range regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`).FindAllString(example, -1)[1:] {
		args = append(args, strings.Trim(word, `"'`))
	}
	return args
}

// besideExamples moves the test to an empty folder that has a copy of examples/.
func besideExamples(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func TestHelpExamplesRun(t *testing.T) {
	besideExamples(t)
	for _, c := range newApp().Commands {
		description, examples := described(c)
		if description == "" || c.Usage == "" || !strings.Contains(strings.Join(examples, "\n"), "graphkit "+c.Name) {
			t.Errorf("%s lacks a usage, a description or an example", c.Name)
		}
		for _, example := range examples {
			if code, _, stderr := call("", shellWords(example)...); code > exitNoSolution {
				t.Errorf("%s: exit status %d: %s", example, code, stderr)
			}
		}
	}
}
