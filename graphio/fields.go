package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A meaning is what a column or attribute holds, going by its name.
type meaning int8

const (
	unknown meaning = iota
	weight
	value
	capacity
	cost
	lower
	chosen // the one that Options.Weight names
)

var meanings = map[string]meaning{
	"weight": weight, "weights": weight, "edgeweight": weight, "value": value,
	"capacity": capacity, "cap": capacity, "upper": capacity, "upperbound": capacity,
	"cost": cost, "unitcost": cost, "lower": lower, "low": lower, "lowerbound": lower,
}

// plainName reduces a column's name to lower-case letters and digits, without a unit in brackets.
func plainName(name string) string {
	if i := strings.IndexAny(name, "(["); i > 0 {
		name = name[:i]
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t\u00a0_-.:#%", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// A field collects one column or attribute that may be wanted. Its first fault waits until it is
// known to be.
type field struct {
	Column
	meaning meaning
	chosen  bool
	style   notation
	fault   *Error
	given   int    // edges that have a value
	gap     int    // the first that has none, if given is short
	missing number // stands in for those
	cells   bool   // a table's column, in which a gap is an error
}

// field returns the collector for an edge attribute, or nil if no caller could want it.
func (r *reader) field(name string) *field {
	f, seen := r.attributes[name]
	if seen {
		return f
	}
	if r.attributes == nil {
		r.attributes = map[string]*field{}
	}
	f = r.newField(name, meanings[plainName(name)], r.opts.Weight != "" && strings.EqualFold(name, r.opts.Weight))
	if f != nil || len(r.attributes) < 1000 {
		r.attributes[name] = f
	}
	return f
}

// wantsCapacity reports whether the caller has an assignment problem, whose edges may have limits.
func (r *reader) wantsCapacity() bool { return r.opts.Role == AsCost && r.opts.Bipartite }

// newField returns a collector, or nil if its numbers are not needed.
func (r *reader) newField(name string, m meaning, isChosen bool) *field {
	single := r.opts.Role == AsCapacity || r.opts.Role == AsCost
	replaced := r.opts.Unweighted || r.opts.Weight != ""
	if !isChosen && (m == unknown || single && replaced && m != lower && (m != capacity || !r.wantsCapacity()) || replaced && m <= value) || len(r.fields) > 32 {
		r.ignore(name)
		return nil
	}
	f := &field{Column: Column{Name: name}, meaning: m, chosen: isChosen, missing: one, gap: -1}
	switch m {
	case capacity:
		f.missing = unlimited
	case lower:
		f.missing = number{}
	case cost:
		if r.opts.Role == AsNetwork {
			f.missing = number{}
		}
	}
	f.digits = make([]int64, 0, r.room)
	r.fields = append(r.fields, f)
	return f
}

// put gives the last edge a value from the current line. The field may be nil.
func (r *reader) put(f *field, text []byte) {
	if f != nil {
		r.putAt(len(r.file.Tail)-1, f, text)
	}
}

// putAt gives edge e a value. No later edge has one yet.
func (r *reader) putAt(e int, f *field, text []byte) {
	if f.fault != nil || len(text) == 0 {
		return
	}
	x, result := parseNumber(text, f.style)
	if result != exact {
		if !result.ok() {
			f.fault = r.badNumber(text, f.Name, result)
			if result == notNumeric {
				f.fault.Remedy = "correct it, pick another column with --weight, or give --unweighted"
			}
			return
		}
		f.shortened = true
	}
	f.store(e, x)
}

// An attribute is an edge's value for a field, waiting for its edge.
type attribute struct {
	field *field
	text  string
	line  int
}

// withAttribute adds a named value on the current line to a list, if it may be wanted. It replaces
// an earlier value of the same name.
func (r *reader) withAttribute(list []attribute, name string, text []byte) []attribute {
	f, text := r.field(name), bytes.TrimSpace(text)
	if f == nil {
		if r.passedOver == "" && !notWeights.MatchString(plainName(name)) && !drawing[name] && isNumeric(string(text)) {
			r.passedOver = name
		}
		return list
	}
	return overridden(list, attribute{f, string(text), r.line})
}

// drawing lists attributes that place or style an edge.
var drawing = map[string]bool{"fontsize": true, "penwidth": true, "arrowsize": true, "minlen": true, "osmid": true, "color": true}

func overridden(list []attribute, a attribute) []attribute {
	if i := slices.IndexFunc(list, func(b attribute) bool { return b.field == a.field }); i >= 0 {
		list[i] = a
		return list
	}
	return append(list, a)
}

// putAll gives edge e its attributes.
func (r *reader) putAll(e int, list []attribute) {
	line := r.line
	for _, a := range list {
		r.line = a.line
		r.putAt(e, a.field, []byte(a.text))
	}
	r.line = line
}

// onlyField returns the collector for a format's one number, which is the third column.
func (r *reader) onlyField() *field {
	want := r.opts.Weight
	return r.newField("weight", weight, want == "3" || meanings[plainName(want)] == weight || meanings[plainName(want)] == value)
}

// store sets the value of edge e, which is the last so far.
func (f *field) store(e int, x number) {
	if len(f.digits) != e {
		if len(f.digits) > e {
			f.set(e, x)
			return
		}
		f.pad(e)
	}
	f.add(x)
	f.given++
}

func (f *field) pad(n int) {
	if f.gap < 0 && len(f.digits) < n {
		f.gap = len(f.digits)
	}
	for len(f.digits) < n {
		f.add(f.missing)
	}
}

func (s *source) badNumber(text []byte, column string, result reading) *Error {
	if strings.ContainsFunc(column, func(r rune) bool { return r < ' ' || r > '~' }) || len(column) > 40 {
		column = excerpt(column)
	}
	if result == outOfRange {
		return s.fault(text, "the number in "+column+" is out of range", "keep it between 1e-308 and 1e308, or write 0 or inf")
	}
	return s.fault(text, "not a number in "+column, "write a number such as 12, -0.5 or 1e3, or leave the line out")
}

func isSupply(name string) bool {
	return strings.EqualFold(name, "supply") || strings.EqualFold(name, "demand")
}

// vertexAttribute reads a supply, or a demand as NetworkX has it, and ignores other attributes.
func (r *reader) vertexAttribute(v int32, name string, text []byte) error {
	if !isSupply(name) || r.opts.Role == AsCapacity || r.opts.Role == AsCost {
		r.ignore("vertex " + name)
		return nil
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil
	}
	x, result := parseNumber(text, plain)
	if !result.ok() {
		if r.opts.Role == AsNetwork {
			return r.badNumber(text, name, result)
		}
		r.ignore("vertex " + name)
		return nil
	}
	if strings.EqualFold(name, "demand") {
		if x.digits == -x.digits && x.digits != 0 {
			return r.badNumber(text, name, outOfRange)
		}
		x.digits = -x.digits
	}
	r.supplies = append(r.supplies, vertexAmount{v, lineNumber(r.line), x})
	return nil
}

// find returns the first field with one of the meanings, tried in order.
func (r *reader) find(order ...meaning) *field {
	for _, m := range order {
		for _, f := range r.fields {
			if m == chosen && f.chosen && f.Name == r.opts.Weight {
				return f
			}
		}
		for _, f := range r.fields {
			if (f.meaning == m || m == chosen && f.chosen) && (f.given > 0 || f.fault != nil || len(r.file.Tail) == 0 && f.cells) {
				return f
			}
		}
	}
	return nil
}

// column completes a field that is wanted, which may be nil.
func (r *reader) column(f *field) (*Column, error) {
	if f == nil {
		return nil, nil
	}
	if f.fault != nil {
		return nil, f.fault
	}
	m := len(r.file.Tail)
	if f.pad(m); f.given < m && f.meaning != lower {
		if f.cells {
			return nil, &Error{File: r.name, Line: r.file.Line(f.gap), Text: r.file.edgeText(f.gap), Problem: "the edge has no value in " + excerpt(f.Name), Remedy: "fill it in (inf is an unlimited capacity), or give --unweighted"}
		}
		r.notes = append(r.notes, Note{r.name, r.file.Line(f.gap), true,
			fmt.Sprintf("%d of %d edges have no value in %s, and were given %v", m-f.given, m, excerpt(f.Name), f.missing)})
		f.given = m
	}
	return &f.Column, nil
}

func (f *File) edgeText(e int) string { return f.Names[f.Tail[e]] + " " + f.Names[f.Head[e]] }

// chooseColumns sets the file's columns from the fields.
func (r *reader) chooseColumns() error {
	f, role := r.file, r.opts.Role
	var main, upper, price, floor *field
	switch role {
	case AsCapacity:
		main, floor = r.find(chosen, capacity, weight, value, cost), r.find(lower)
	case AsCost:
		main, floor = r.find(chosen, cost, weight, value, capacity), r.find(lower)
	case AsNetwork:
		upper, floor = r.find(capacity), r.find(lower)
		main = r.find(chosen, cost, weight, value)
		if other := r.find(weight, value); upper == nil && other != nil && other != main {
			upper = other
			r.note(0, "%s is read as the capacity", excerpt(upper.Name))
		}
	default:
		upper, price, floor = r.find(capacity), r.find(cost), r.find(lower)
		main = r.find(chosen, weight, value, capacity, cost)
	}
	if r.opts.Unweighted {
		main = nil
	}
	if limits := r.find(capacity); r.wantsCapacity() && limits != nil && limits != main {
		if _, err := r.column(limits); err != nil {
			r.warn(0, "the capacities are not used: %v", err)
		} else {
			upper = limits
		}
	}
	if r.opts.Weight != "" && len(f.Tail) > 0 && (main == nil || !main.chosen) {
		names := slices.DeleteFunc(slices.Clone(f.ignored), func(name string) bool { return strings.HasPrefix(name, "vertex ") })
		for _, other := range r.fields {
			names = append(names, other.Name)
		}
		remedy := "leave out --weight"
		if len(names) > 0 {
			remedy = "choose among " + excerpts(names)
		}
		return &Error{File: r.name, Problem: "no edge has a value in the column or attribute", Text: r.opts.Weight, Remedy: remedy}
	}
	for _, other := range r.fields {
		if !slices.Contains([]*field{main, upper, price, floor}, other) && other.given > 0 {
			r.ignore(other.Name)
			if main != nil && !main.chosen && f.Format != DIMACS {
				r.note(0, "the weight is %s, not %s; --weight picks another", excerpt(main.Name), excerpt(other.Name))
			}
		}
	}
	var errs [4]error
	f.Weight, errs[0] = r.column(main)
	f.Capacity, errs[1] = r.column(upper)
	f.Cost, errs[2] = r.column(price)
	f.Lower, errs[3] = r.column(floor)
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	if f.Weighted = main != nil; !f.Weighted {
		if r.passedOver != "" && !r.opts.Unweighted {
			r.note(0, "nothing is named weight, so every edge weighs 1; --weight picks numbers such as %s", excerpt(r.passedOver))
		}
	}
	if role == AsNetwork {
		r.completeNetwork()
	}
	if role == AsNetwork || role == AsStored && len(r.supplies) > 0 {
		f.Supply = constant(len(f.Names), number{})
		f.Supply.Name, f.Supply.amounts, f.Supply.file, f.Supply.lines = "supply", true, f.Name, make([]uint32, len(f.Names))
		for _, s := range r.supplies {
			if first := f.Supply.lines[s.vertex]; first != 0 {
				return &Error{File: r.name, Line: int(s.line), Text: f.Names[s.vertex], Problem: fmt.Sprintf("the vertex already has a supply, on line %d", first), Remedy: "give it one"}
			}
			f.Supply.set(int(s.vertex), s.amount)
			f.Supply.lines[s.vertex] = s.line
		}
	}
	return nil
}

// completeNetwork fills in what a min-cost flow problem leaves out.
func (r *reader) completeNetwork() {
	f, m := r.file, len(r.file.Tail)
	if !f.Weighted {
		f.Weight = constant(m, one)
	}
	f.Cost = f.Weight
	switch {
	case m == 0 || r.opts.Unweighted:
	case !f.Weighted && f.Capacity != nil:
		f.Cost = constant(m, number{})
		r.note(0, "the file gives no costs, so each is 0")
	case !f.Weighted:
		r.note(0, "the file gives no costs, so each is 1")
	}
	if f.Capacity == nil {
		f.Capacity = constant(m, unlimited)
		if m > 0 {
			r.note(0, "the file names no capacities, so each is unlimited")
		}
	}
	if f.Lower == nil {
		f.Lower = constant(m, number{})
	}
}
