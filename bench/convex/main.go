// Command convex times transport and isotonic regression beside POT and CVXOPT, on the same input,
// and prints a table. Each time is the least of a few runs, without building the input.
//
//	go run ./bench/convex
//
// The peers need a Python with POT and CVXOPT. On Debian these are python3-pot and python3-cvxopt.
// POT's Sinkhorn stops at a marginal error of 1e-9, and CVXOPT at its default gap of 1e-6;
// graphkit's answers are at least as accurate.
package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/isotonic"
	"github.com/graphkit/graphkit/apps/transport"
	"github.com/graphkit/graphkit/bench/internal/yard"
)

//go:embed peers.py
var peers string

var (
	points   = flag.Int("points", 1000, "sources, and targets, of a transport problem")
	side     = flag.Int("side", 100, "side of the grid order")
	runs     = flag.Int("runs", 5, "runs of each solver, if they are quick")
	patience = flag.Duration("patience", 10*time.Minute, "stop a peer after this long; 0 runs none")
	only     = flag.String("only", "", "exact, entropic or isotonic")
)

// A race is one input, for graphkit and for a peer.
type race struct {
	problem, input, peer string
	goal                 float64 // how many times faster graphkit is meant to be
	size                 int
	data                 []float64
	solve                func(ctx context.Context) (value float64, engines []string, err error)
}

func main() {
	log.SetFlags(0)
	if flag.Parse(); min(*points, *side, *runs) < 1 || !slices.Contains([]string{"", "exact", "entropic", "isotonic"}, *only) {
		log.Fatal("-points, -side and -runs must be positive, and -only one of exact, entropic and isotonic")
	}
	fmt.Println("| problem | input | graphkit, s | engines | peer | peer, s | times faster | goal | values differ by |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|")
	status := 0
	for _, r := range []race{
		clouds("exact", "one cloud, equal masses", 0, false),
		clouds("exact", "one cloud, random masses", 0, true),
		clouds("exact", "two clouds, random masses", 1, true),
		clouds("entropic", "one cloud, random masses", 0, true),
		gridOrder("rising, with noise", 1),
		gridOrder("noise alone", 0),
	} {
		if *only == "" || *only == r.problem {
			if err := r.run(context.Background()); err != nil {
				log.Printf("%s failed: %v", r.problem, err)
				status = 1
			}
		}
	}
	os.Exit(status)
}

// clouds draws points from unit squares that lie `apart`, at their squared distances.
func clouds(problem, input string, apart float64, uneven bool) race {
	n, rng := *points, rand.New(rand.NewPCG(1, 1))
	data, x, y := make([]float64, 2*n+n*n), make([]float64, 2*n), make([]float64, 2*n)
	for v := range x {
		if x[v], y[v], data[v] = rng.Float64()+apart*float64(v/n), rng.Float64(), 1; uneven {
			data[v] = rng.Float64()
		}
	}
	from, to, costs := data[:n], data[n:2*n], mat.NewDense(n, n, data[2*n:])
	floats.Scale(1/floats.Sum(from), from)
	floats.Scale(1/floats.Sum(to), to)
	costs.Apply(func(i, j int, _ float64) float64 { return math.Pow(math.Hypot(x[i]-x[n+j], y[i]-y[n+j]), 2) }, costs)
	weight, peer := mat.Max(costs)/1000, "POT emd"
	if problem == "entropic" {
		peer = "POT sinkhorn_log"
	}
	return race{problem, fmt.Sprintf("%d × %[1]d, %s", n, input), peer, 1, n, data, func(ctx context.Context) (_ float64, _ []string, err error) {
		var r *transport.Result[int]
		if problem == "entropic" {
			r, err = transport.EntropicMatrix(ctx, costs, from, to, weight)
		} else {
			r, err = transport.ExactMatrix(ctx, costs, from, to)
		}
		if err != nil {
			return 0, nil, err
		}
		return r.Value, r.Engines, nil
	}}
}

func gridOrder(input string, rise float64) race {
	s, rng := *side, rand.New(rand.NewPCG(1, 1))
	order, data, values := graphkit.NewDirected[int, int64](), make([]float64, s*s), map[int]float64{}
	for v := range data {
		data[v] = rise*float64(v/s+v%s)/float64(s) + 0.3*rng.NormFloat64()
		values[order.AddVertex(v)] = data[v]
		if v%s > 0 {
			order.AddEdge(v-1, v, 1)
		}
		if v >= s {
			order.AddEdge(v-s, v, 1)
		}
	}
	return race{"isotonic", fmt.Sprintf("%d × %[1]d, %s", s, input), "CVXOPT qp", 20, s, data, func(ctx context.Context) (float64, []string, error) {
		r, err := isotonic.Fit(ctx, order, values, nil, 2)
		if err != nil {
			return 0, nil, err
		}
		return r.Value, r.Engines, nil
	}}
}

func (r race) run(ctx context.Context) (err error) {
	var value float64
	var engines []string
	seconds := math.Inf(1)
	for range *runs {
		start := time.Now()
		if value, engines, err = r.solve(ctx); err != nil {
			return err
		}
		seconds = min(seconds, time.Since(start).Seconds())
	}
	peerSeconds, peerValue, err := r.runPeer(ctx)
	if err != nil {
		return err
	}
	over, differ := "", math.Abs(peerValue/value-1)
	if math.IsNaN(peerValue) {
		over = "over "
	}
	fmt.Printf("| %s | %s | %.3g | %s | %s | %s%.3g | %[6]s%.1[8]f | %g | %s |\n", r.problem, r.input, seconds, strings.Join(engines, ", "),
		r.peer, over, peerSeconds, peerSeconds/seconds, r.goal, strings.Replace(fmt.Sprintf("%.0e", differ), "NaN", "unknown", 1))
	if differ > 1e-5 {
		return fmt.Errorf("the value is %v, but %s gives %v", value, r.peer, peerValue)
	}
	return nil
}

// runPeer returns the patience and a value of NaN if the peer had to be stopped.
func (r race) runPeer(ctx context.Context) (seconds, value float64, err error) {
	if *patience <= 0 {
		return 0, math.NaN(), nil
	}
	interpreter, err := yard.Python(ctx, "ot", "cvxopt")
	if err != nil {
		return 0, 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, *patience)
	defer cancel()
	data, err := binary.Append(nil, binary.LittleEndian, r.data)
	if err != nil {
		return 0, 0, err
	}
	python := exec.CommandContext(ctx, interpreter, "-c", peers, r.problem, strconv.Itoa(r.size), strconv.Itoa(*runs))
	python.Stdin, python.Stderr = bytes.NewReader(data), os.Stderr
	out, err := python.Output()
	switch deadline, _ := ctx.Deadline(); {
	case err != nil && time.Now().After(deadline):
		return patience.Seconds(), math.NaN(), nil
	case err != nil:
		return 0, 0, fmt.Errorf("%s: %w", r.peer, err)
	}
	_, err = fmt.Sscan(string(out), &seconds, &value)
	return seconds, value, err
}
