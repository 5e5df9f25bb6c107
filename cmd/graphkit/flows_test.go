package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graphkit/graphkit/internal/result"
)

// A tiny problem is small enough to solve by trying every flow. Its files give amounts in tenths
// and costs in hundredths. Vertex 0 is the source and vertex 1 the sink.
type tiny struct {
	directed, terminals, priced bool
	edges                       []tinyEdge
	supply, through, toll       [4]int
}

type tinyEdge struct{ from, to, lower, upper, cost int }

func randomTiny(r *rand.Rand) *tiny {
	p := &tiny{directed: r.IntN(3) > 0, priced: r.IntN(3) > 0}
	p.terminals = !p.priced || r.IntN(2) == 0
	for range 2 + r.IntN(4) {
		e := tinyEdge{from: r.IntN(4), to: r.IntN(4), upper: r.IntN(3), cost: r.IntN(4)}
		if p.directed {
			e.cost -= r.IntN(3)
			e.lower = r.IntN(e.upper+1) * (r.IntN(4) / 3)
		}
		p.edges = append(p.edges, e)
	}
	if amount := r.IntN(3); !p.terminals {
		p.supply[p.edges[0].from] += amount
		p.supply[p.edges[r.IntN(2)].to] -= amount
	}
	for v := range p.through {
		if p.through[v] = 99; r.IntN(4) == 0 {
			p.through[v], p.toll[v] = r.IntN(3), r.IntN(3)
		}
	}
	return p
}

// best returns the greatest value, and its least cost, among the flows that start with the given ones.
func (p *tiny) best(flows []int) (value, cost int, feasible bool) {
	if len(flows) == len(p.edges) {
		return p.evaluate(flows)
	}
	e := p.edges[len(flows)]
	if !p.directed {
		e.lower = -e.upper
	}
	for x := e.lower; x <= e.upper; x++ {
		if v, c, ok := p.best(append(flows, x)); ok && (!feasible || v > value || v == value && c < cost) {
			value, cost, feasible = v, c, true
		}
	}
	return value, cost, feasible
}

func (p *tiny) evaluate(flows []int) (value, cost int, feasible bool) {
	var in, out [4]int
	for i, e := range p.edges {
		x := flows[i]
		if x < 0 {
			e.from, e.to, x = e.to, e.from, -x
		}
		out[e.from], in[e.to], cost = out[e.from]+x, in[e.to]+x, cost+x*e.cost
	}
	supply := p.supply
	if p.terminals {
		value = out[0] - in[0]
		supply[0], supply[1] = value, -value
	}
	for v := range in {
		load := max(in[v], out[v])
		if cost += load * p.toll[v]; out[v]-in[v] != supply[v] || load > p.through[v] {
			return 0, 0, false
		}
	}
	return value, cost, true
}

// files writes the problem, and returns the command line that solves it.
func (p *tiny) files(t *testing.T, dir string) []string {
	amount := func(x int) result.Number { return result.Int(int64(x), -1) }
	price := func(x int) result.Number { return result.Int(int64(x), -2) }
	texts := map[string]string{"net.csv": "from,to,lower,capacity,cost\n"}
	for _, e := range p.edges {
		texts["net.csv"] += fmt.Sprintf("v%d,v%d,%v,%v,%v\n", e.from, e.to, amount(e.lower), amount(e.upper), price(e.cost))
	}
	for v := range p.supply {
		texts["net.csv"] += fmt.Sprintf("v%d\n", v)
		texts["supply"] += fmt.Sprintf("v%d %v\n", v, amount(p.supply[v]))
		texts["limits"] += fmt.Sprintf("v%d %v %v\n", v, amount(p.through[v]), price(p.toll[v]))
	}
	for name, text := range texts {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"maxflow", filepath.Join(dir, "net.csv"), "--json", "--keep-mirrored", "--" + direction(p.directed)}
	if p.priced {
		args[0] = "mincost"
	}
	if slices.Min(p.through[:]) < 99 {
		args = append(args, "--vertex-limits", filepath.Join(dir, "limits"))
	}
	if p.terminals {
		return append(args, "--source", "v0", "--sink", "v1")
	}
	return append(args, "--supply", filepath.Join(dir, "supply"))
}

func TestFlowCommandsAgreeWithBruteForce(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(7, 7)), t.TempDir()
	for round := range 200 {
		p := randomTiny(r)
		value, cost, feasible := p.best(nil)
		args := append(p.files(t, dir), "--engine", []string{"auto", "almostlinear", "simplex", "costscaling"}[round%4])
		code, stdout, stderr := call("", args...)
		if (value < 0 || !feasible) && strings.Contains(stderr, "from the sink back to the source") {
			continue
		}
		var got result.MinCost
		if err := json.Unmarshal([]byte(stdout), &got); err != nil {
			t.Fatalf("%+v: %v: %s", p, err, stderr)
		}
		want := result.Int(int64(value), -1)
		if p.priced {
			want = result.Int(int64(cost), -3)
		}
		if feasible != (code == 0) || feasible && got.Value != want {
			t.Fatalf("%+v: want feasible %v and the value %v, got %s", p, feasible, want, stdout)
		}
		if code, verdict, _ := call(stdout, "verify", args[1], "-"); code != 0 || !strings.Contains(verdict, got.Status) {
			t.Fatalf("%+v: verify says %s of %s", p, verdict, stdout)
		}
	}
}

// On a path, the true answers follow from the numbers as written.
func TestRoundingBoundHolds(t *testing.T) {
	r, rounded := rand.New(rand.NewPCG(5, 5)), 0
	number := func() result.Number { return result.Float(r.Float64() * math.Pow10(r.IntN(12)-4)) }
	for range 20 {
		text, most, price := "from,to,capacity,cost\n", new(big.Rat).SetInt64(math.MaxInt64), new(big.Rat)
		for v := range 4 {
			capacity, cost := number(), number()
			text += fmt.Sprintf("v%d,v%d,%v,%v\n", v, v+1, capacity, cost)
			if price.Add(price, cost.Rat()); capacity.Rat().Cmp(most) < 0 {
				most = capacity.Rat()
			}
		}
		for name, want := range map[string]*big.Rat{"maxflow": most, "mincost": new(big.Rat).Mul(most, price)} {
			_, stdout, stderr := call(text, name, "-", "-s", "v0", "-t", "v4", "--json")
			var got result.MinCost
			if err := json.Unmarshal([]byte(stdout), &got); err != nil {
				t.Fatal(err, stderr)
			}
			off, _ := new(big.Rat).Sub(got.Value.Rat(), want).Float64()
			if math.Abs(off) > got.Rounding {
				t.Errorf("%s is off by %g, and claims %g, on\n%s", name, off, got.Rounding, text)
			}
			if off != 0 {
				rounded++
			}
		}
	}
	if rounded == 0 {
		t.Error("nothing was rounded")
	}
}
