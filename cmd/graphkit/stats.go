package main

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphkit/graphkit/internal/result"
)

// statistics returns what --stats adds.
func (j *job) statistics() (stats result.Map[json.RawMessage]) {
	spell := func(x float64) string {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return "null"
		}
		return result.Float(x).String()
	}
	add := func(name, value string) {
		if !slices.Contains(stats.Names, name) {
			stats.Add(name, json.RawMessage(value))
		}
	}
	add("read_seconds", result.Int(j.readTime.Nanoseconds(), -9).String())
	add("solve_seconds", result.Int(j.solveTime.Nanoseconds(), -9).String())
	add("oracle_calls", strconv.FormatInt(j.stats.OracleCalls(), 10))
	add("oracle_arcs", strconv.FormatInt(j.stats.OracleArcs(), 10))
	counters, series := j.stats.Counters(), j.stats.Series()
	for _, name := range slices.Sorted(maps.Keys(counters)) {
		add(name, spell(counters[name]))
	}
	for _, name := range slices.Sorted(maps.Keys(series)) {
		var list []string
		for _, x := range series[name] {
			list = append(list, spell(x))
		}
		add(name, "["+strings.Join(list, ",")+"]")
	}
	return stats
}

// roundUp returns a number of two digits that is no less than x.
func roundUp(x float64) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(1.06*x, 'e', 1, 64), 64)
	return min(y, math.MaxFloat64)
}
