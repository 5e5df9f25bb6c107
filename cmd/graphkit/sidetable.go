package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/words"
)

// table reads the side file that a flag names. The flag must be given.
func (j *job) table(flag string, opts graphio.TableOptions) (*graphio.Table, error) {
	if !j.flags.IsSet(flag) {
		return nil, fmt.Errorf("%s needs --%s FILE", j.flags.Command.Name, flag)
	}
	in, name, done, err := j.open(j.flags.String(flag))
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	defer done()
	start := time.Now()
	opts.Encoding = j.read.Encoding
	opts.Decimal, _ = input.DecimalMark(j.read) // reading the graph checked it
	table, err := j.graph.ReadTable(j.ctx, in, name, opts)
	if fault, ok := errors.AsType[*graphio.Error](err); ok && errors.Is(err, graphkit.ErrUnknownVertex) {
		if hint := words.Suggest(fault.Text, j.graph.Names); hint != "" && hint != words.Suggest(fault.Text, []string{fault.Text}) {
			fault.Remedy = strings.TrimPrefix(hint, "; ")
		}
	}
	if err != nil {
		return nil, err
	}
	j.readTime += time.Since(start)
	if j.showNotes(table.Notes); len(table.Vertex) == 0 {
		j.warn("--%s: %s has no rows", flag, name)
	}
	return table, nil
}

// pairs reads --pairs.
func (j *job) pairs() (*graphio.Table, error) {
	list, err := j.table("pairs", graphio.TableOptions{Shape: graphio.PairList})
	if err != nil {
		return nil, err
	}
	for i, v := range list.Vertex {
		if v == list.Second[i] {
			return nil, fmt.Errorf("--pairs: pair %d names %q twice; give two different vertices", i+1, j.graph.Names[v])
		}
	}
	return list, nil
}

// keywords give a heading its meaning wherever they stand in it, as in "max capacity".
var keywords = []string{"capacity", "cost", "toll", "price", "supply", "demand"}

// columnNamed returns the first column whose heading is about one of the words, or −1. A heading is
// about its first keyword, or else its first word.
func columnNamed(table *graphio.Table, names ...string) int {
	isKeyword := func(word string) bool { return slices.Contains(keywords, word) }
	return slices.IndexFunc(table.Columns, func(c *graphio.Column) bool {
		heading := strings.FieldsFunc(strings.ToLower(c.Name), func(r rune) bool { return r < 'a' || r > 'z' })
		return len(heading) > 0 && slices.Contains(names, heading[max(0, slices.IndexFunc(heading, isKeyword))])
	})
}

func (j *job) noteUnused(table *graphio.Table, flag string, used ...int) {
	for k, c := range table.Columns {
		if !slices.Contains(used, k) {
			j.note("--%s: %q is not used", flag, c.Name)
		}
	}
}

// netSupply returns the supplies in a side table: its first column, or the one headed supply less
// the one headed demand.
func (j *job) netSupply(table *graphio.Table) (supplies result.Map[result.Number], err error) {
	supply, demand := columnNamed(table, "supply", "supplies"), columnNamed(table, "demand", "demands")
	if supply < 0 && demand < 0 {
		supply = 0
	}
	j.noteUnused(table, "supply", supply, demand)
	for _, k := range []int{supply, demand} {
		if k >= 0 {
			if err := table.Columns[k].CheckFinite("supply"); err != nil {
				return supplies, err
			}
		}
	}
	if supplies, err = j.graph.Numbers(table, max(supply, demand)); err != nil || demand < 0 {
		return supplies, err
	}
	j.note("--supply: %q is read as what a vertex takes in", table.Columns[demand].Name)
	for i := range supplies.Values {
		net, exp := new(big.Rat), 0
		for sign, k := range map[int64]int{1: supply, -1: demand} {
			if k >= 0 {
				x, err := result.Parse(table.Columns[k].Text(i))
				if err != nil {
					return supplies, fmt.Errorf("--supply: %w", err)
				}
				net, exp = net.Add(net, new(big.Rat).Mul(x.Rat(), big.NewRat(sign, 1))), min(exp, x.Exp())
			}
		}
		if supplies.Values[i], err = result.Parse(net.FloatString(-exp)); err != nil {
			return supplies, fmt.Errorf("--supply: %w", err)
		}
	}
	return supplies, nil
}

// masses reads a side table of numbers that are finite and at least 0.
func (j *job) masses(flag string, side graphio.Side) (masses result.Map[result.Number], err error) {
	table, err := j.table(flag, graphio.TableOptions{Side: side})
	if err != nil {
		return masses, err
	}
	own := "supply"
	if side == graphio.RightSide {
		own = "demand"
	}
	k := columnNamed(table, own) // one table may serve both sides
	if k < 0 {
		k = max(0, columnNamed(table, "mass", "supply", "demand", "weight"))
	}
	j.noteUnused(table, flag, k)
	if err := table.Columns[k].CheckNonNegative("mass"); err != nil {
		return masses, err
	}
	if err := table.Columns[k].CheckFinite("mass"); err != nil {
		return masses, err
	}
	return j.graph.Numbers(table, k)
}

// flowSetting reads the terminals and the vertex limits of mincost or maxflow.
func (j *job) flowSetting(setting *result.FlowSetting, fileTerminals, priced bool) error {
	pair, err := j.terminals(fileTerminals)
	if err != nil {
		return err
	}
	if pair != nil {
		setting.Source, setting.Sink = &j.graph.Names[pair[0]], &j.graph.Names[pair[1]]
	}
	if !j.flags.IsSet("vertex-limits") {
		return nil
	}
	table, err := j.table("vertex-limits", graphio.TableOptions{})
	if err != nil {
		return err
	}
	capacity, cost := columnNamed(table, "capacity", "cap", "limit"), columnNamed(table, "cost", "toll", "price")
	switch {
	case capacity < 0 && cost != 0:
		if capacity = 0; cost < 0 && len(table.Columns) > 1 {
			cost = 1
		}
	case capacity < 0 && len(table.Columns) > 1:
		capacity = 1
	case capacity < 0 && !priced:
		return errors.New("--vertex-limits: the table has costs and no capacities; only mincost takes those")
	}
	if !priced {
		cost = -1
	}
	j.noteUnused(table, "vertex-limits", capacity, cost)
	if capacity >= 0 {
		if err := table.Columns[capacity].CheckNonNegative("capacity"); err != nil {
			return err
		}
		if setting.VertexCapacity, err = j.graph.Numbers(table, capacity); err != nil {
			return err
		}
	}
	if cost >= 0 {
		if err := table.Columns[cost].CheckFinite("cost"); err != nil {
			return err
		}
		setting.VertexCost, err = j.graph.Numbers(table, cost)
	}
	return err
}
