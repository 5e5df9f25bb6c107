package main

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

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

// columnNamed returns the first column whose heading starts with one of the words, or −1.
func columnNamed(table *graphio.Table, names ...string) int {
	return slices.IndexFunc(table.Columns, func(c *graphio.Column) bool {
		heading := strings.FieldsFunc(strings.ToLower(c.Name), func(r rune) bool { return r < 'a' || r > 'z' })
		return len(heading) > 0 && slices.Contains(names, heading[0])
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
