package graphio

import (
	"bytes"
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
func (r *reader) wantsCapacity() bool { return r.opts.Role == AsCost && r.opts.TwoSided }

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
