package main

// What the commands in floating point share.

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex"
	"github.com/graphkit/graphkit/internal/result"
)

func exponentFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "p", Value: "2", DefaultText: "2", Usage: usage}
}

// exponent returns --p, which may be inf only if infinite is set.
func (j *job) exponent(infinite bool) (float64, error) {
	text := j.flags.String("p")
	p, err := strconv.ParseFloat(strings.Replace(text, "∞", "inf", 1), 64)
	switch {
	case err == nil && p >= 1 && (infinite || !math.IsInf(p, 1)):
		return p, nil
	case infinite:
		return 0, fmt.Errorf("--p takes a number, 1 or more, or inf, not %q", text)
	}
	return 0, fmt.Errorf("--p takes a finite number, 1 or more, not %q", text)
}

// floatWeights returns the file's weights, which must be finite and at least 0.
func (j *job) floatWeights(what string) ([]float64, error) {
	column := j.graph.Weight
	if err := column.CheckNonNegative(what); err != nil {
		return nil, err
	}
	if err := column.CheckFinite(what); err != nil {
		return nil, err
	}
	weights := column.Floats()
	for e, w := range weights {
		if math.IsInf(w, 1) || w == 0 && column.Text(e) != "0" {
			return nil, column.ErrorAt(e, "the "+what+" is beyond the range of a float", "rescale the numbers")
		}
	}
	return weights, nil
}

func (j *job) tolerance() float64 { return flow.NewOracle(j.options...).Tolerance() }

// settle passes on an error, unless it only says that the tolerance was not reached. The answer then
// stands, with a warning and a status that says so.
func (j *job) settle(h *result.Header, err error) error {
	if short, ok := errors.AsType[*convex.ToleranceError](err); ok {
		j.warn("%v", short)
		h.Status = result.Approximate
		return nil
	}
	return err
}

// approximately shows a computed number with the digits that the default tolerance vouches for.
func approximately(x float64) string { return strconv.FormatFloat(x+0, 'g', 9, 64) }

// sayGap adds the line that tells how near the optimum an answer is.
func (a *answer) sayGap(gap float64) {
	if a.result.Head().Status == result.Approximate {
		a.say("duality gap: %.2g, which is above the tolerance", gap)
	} else {
		a.say("duality gap: %.2g", gap)
	}
}

// inOrder returns the entries of a map in the order of names, leaving out the names that it lacks.
func inOrder(names []string, numbers map[string]float64) result.Map[float64] {
	ordered := result.Map[float64]{Names: []string{}}
	for _, name := range names {
		if x, ok := numbers[name]; ok {
			ordered.Add(name, x)
		}
	}
	return ordered
}

// byName returns the numbers of a side table as the library takes them.
func byName(numbers result.Map[result.Number]) map[string]float64 {
	floats := make(map[string]float64, len(numbers.Names))
	for i, name := range numbers.Names {
		floats[name] = numbers.Values[i].Float64()
	}
	return floats
}

// flowTable lists the edges that carry flow.
func (j *job) flowTable(flows []float64) func() *table {
	return func() *table {
		return j.edgeTable(where(len(flows), func(e int) bool { return flows[e] != 0 }), floatColumn("flow", flows))
	}
}
