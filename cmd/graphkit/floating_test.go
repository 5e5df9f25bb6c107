package main

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var floatingTrials = flag.Int("floating-trials", 200, "random inputs for the commands in floating point")

// A floatingInput writes the files of one random problem.
type floatingInput struct {
	*rand.Rand
	t        *testing.T
	dir      string
	vertices int
	spread   float64 // of the numbers' logarithms; at 0 they are small and whole
}

func (in *floatingInput) number() float64 {
	if in.spread == 0 {
		return float64(in.IntN(4))
	}
	return math.Exp(in.spread * (2*in.Float64() - 1))
}

func (in *floatingInput) file(name string, rows int, row func(i int) string) string {
	var text strings.Builder
	for i := range rows {
		fmt.Fprintln(&text, row(i))
	}
	path := filepath.Join(in.dir, name)
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		in.t.Fatal(err)
	}
	return path
}

func (in *floatingInput) graph(acyclic bool) string {
	n := in.vertices
	return in.file("graph.txt", n+in.IntN(4*n), func(i int) string {
		u, v := in.IntN(n), in.IntN(n)
		if i < n {
			u, v = i, (i+1)%n
		}
		if acyclic {
			u, v = min(u, v, n-2), max(u, v, min(u, v, n-2)+1)
		}
		return fmt.Sprintf("v%d v%d %v", u, v, in.number())
	})
}

func (in *floatingInput) shares(name string) string {
	masses, total := make([]float64, in.vertices), 1.0
	for v := range masses {
		masses[v] = in.number()
		total += masses[v]
	}
	masses[0]++
	return in.file(name, len(masses), func(v int) string { return fmt.Sprintf("v%d %v", v, masses[v]/total) })
}

func (in *floatingInput) command(kind int) []string {
	pick := func(choices ...string) string { return choices[in.IntN(len(choices))] }
	p, direction := pick("1", "1.05", "1.5", "2", "2", "3", "10"), pick("--directed", "--undirected")
	switch kind {
	case 0:
		return []string{"pnorm", in.graph(false), direction, "--p", p, "-s", "v0", "-t", "v1"}
	case 1:
		return []string{"diffuse", in.graph(false), direction, "--p", p, "-s", "v0", "--mass", fmt.Sprint(1 + in.IntN(4*in.vertices)), pick("--weighted", "--unweighted")}
	case 2:
		return []string{"transport", in.graph(false), "--from", in.shares("from.txt"), "--to", in.shares(pick("from.txt", "to.txt")), "--entropy", pick("0", "0", "1", "0.001")}
	case 3:
		return []string{"scale", in.graph(false)}
	}
	values := in.file("values.txt", in.vertices, func(v int) string { return fmt.Sprintf("v%d %v %v", v, in.number(), in.number()) })
	return []string{"isotonic", in.graph(true), "--p", pick(p, p, p, "inf"), "--values", values}
}

func TestFloatingCommandsAreProvedOnRandomInput(t *testing.T) {
	dir := t.TempDir()
	for seed := range *floatingTrials {
		r := rand.New(rand.NewPCG(uint64(seed), 6))
		in := &floatingInput{r, t, dir, 2 + r.IntN(12), []float64{0, 1, 5}[r.IntN(3)]}
		args := append(in.command(seed%5), "--json", "--engine", []string{"auto", "almostlinear"}[seed%2])
		code, saved, stderr := call("", args...)
		_, verdict, _ := call(saved, "verify", args[1], "-")
		if want := map[int]string{0: "proved: optimal", 1: "proved: infeasible"}[code]; want == "" || !strings.HasPrefix(verdict, want) {
			t.Errorf("seed %d, %s %v: %s%s", seed, args[0], args[2:], stderr, verdict)
		}
	}
}
