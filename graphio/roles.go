package graphio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Once a file is read, the caller's [Role] picks its columns among the fields that were collected.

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
