package graphio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// assignColumns finds an edge list's ends and numbers, by name or else by position.
func (l *edgeListReader) assignColumns() error {
	if err := l.checkSyntax(); err != nil {
		return err
	}
	l.findEnds()
	picked, err := l.pickedColumn()
	if err != nil {
		return err
	}
	l.findMeanings()
	l.dictionaries = picked < 0 && l.hasDictionaries()
	third, placed := l.freeColumn(max(l.from, l.to)), -1
	if picked < 0 && !l.dictionaries && !l.opts.Unweighted {
		placed = l.weightByPosition(third)
	}
	for k := range max(len(l.header), placed+1, picked+1) {
		name, m := l.headerAt(k), unknown
		if k < len(l.meanings) {
			m = l.meanings[k]
		}
		if k == placed {
			m = weight
		}
		if l.isTaken(k) || name == "" && k != picked && k != placed {
			continue
		}
		if name == "" {
			name = fmt.Sprintf("column %d", k+1)
		}
		if f := l.newField(name, m, k == picked); f != nil {
			f.cells = l.separator != ' ' && k < len(l.header)
			if k != placed && k != picked && m != meanings[plainName(name)] {
				l.reader.notes = append(l.reader.notes, Note{File: l.reader.name, Message: fmt.Sprintf("%s is read as the %s", excerpt(name), looseNames[m])})
			}
			l.numbers = append(l.numbers, numberColumn{k, f})
		} else if l.passedOver == "" && !notWeights.MatchString(plainName(name)) && share(l.rows, k, isNumeric) > 0.5 {
			l.passedOver = name
		}
	}
	if l.header == nil && l.width > third+1 {
		l.warnOfFurtherColumns()
	}
	style, err := l.notation(l.opts.Decimal, func(k int) bool {
		return slices.ContainsFunc(l.numbers, func(c numberColumn) bool { return c.index == k })
	})
	for _, c := range l.numbers {
		c.field.style = style
	}
	return err
}

func (l *edgeListReader) isTaken(k int) bool { return k == l.from || k == l.to || k == l.kind }

func (l *edgeListReader) hasDictionaries() bool {
	return l.separator == ' ' && share(l.rows, 2, func(cell string) bool { return cell[0] == '{' }) > 0
}

// findEnds sets the columns of the ends, and that of the direction if there is one.
func (l *edgeListReader) findEnds() {
	isDirection := func(cell string) bool { return directionOf([]byte(cell)) != Unstated }
	if l.header == nil && l.width > 2 && share(l.rows, 1, func(cell string) bool { return isDirection(cell) && !isLetter(rune(cell[0])) }) >= 0.5 {
		l.kind = 1 // a -> b
	}
	if k := slices.Index(plainNames(l.header), "type"); k >= 0 && share(l.rows, k, isDirection) >= 0.5 {
		l.kind = k
	}
	l.from, l.to = endColumns(l.header)
	first := 0
	if len(l.header) > 2 && (l.header[0] == "" || edgeNumbers.MatchString(plainName(l.header[0]))) { // pandas and R give theirs no name
		first = 1
	}
	if l.from < 0 {
		l.from = l.freeColumn(first)
	}
	if l.to < 0 {
		l.to = l.freeColumn(first)
	}
}

// freeColumn returns the first column from k on that is not taken and has no known name. It passes
// over an empty margin on the left, and the empty columns of a list that is lined up with tabs.
func (l *edgeListReader) freeColumn(k int) int {
	for ; ; k++ {
		switch {
		case l.isTaken(k), meanings[plainName(l.headerAt(k))] != unknown, slices.Contains(l.vacant, k):
		case (l.from < 0 || l.separator == '\t') && k < min(l.width-1, 20) && l.headerAt(k) == "" && share(l.rows, k, anything) == 0:
			l.vacant = append(l.vacant, k)
		default:
			return k
		}
	}
}

var looseNames = map[meaning]string{capacity: "capacity", cost: "cost", lower: "lower bound"}

// looseMeaning finds a known word in a longer name, such as capacity_mw or "unit price".
func looseMeaning(name string) meaning {
	parts := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !isLetter(r) })
	has := func(words ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(words, part) })
	}
	switch {
	case has("cost", "costs", "price"):
		return cost
	case has("capacity") && has("min", "minimum", "lower"):
		return lower
	case has("capacity"):
		return capacity
	}
	return unknown
}

// findMeanings goes by the columns' names. Longer names count too where the numbers start with a
// capacity or a cost, since position would then take the one for the other.
func (l *edgeListReader) findMeanings() {
	first := -1
	for k, name := range l.header {
		l.meanings = append(l.meanings, meanings[plainName(name)])
		if first < 0 && k > max(l.from, l.to) && !notWeights.MatchString(plainName(name)) && share(l.rows, k, hasDigit) >= 0.5 {
			first = k
		}
	}
	if first < 0 || slices.Contains(l.meanings, weight) || slices.Contains(l.meanings, value) ||
		l.meanings[first] == unknown && looseMeaning(l.header[first]) == unknown {
		return
	}
	for k, name := range l.header {
		if m := looseMeaning(name); l.meanings[k] == unknown && !l.isTaken(k) && !slices.Contains(l.meanings, m) && share(l.rows, k, isNumeric) >= 0.5 {
			l.meanings[k] = m
		}
	}
}

// weightByPosition returns the weight's column where no name gives it, or -1.
func (l *edgeListReader) weightByPosition(third int) int {
	if l.header == nil {
		// Words in the third column may be the rest of a name with spaces, and must be an error,
		// unless the names cannot have run over.
		if l.width > third && share(l.rows, third, anything) > 0 && share(l.rows, third, hasDigit) == 0 && len(l.rows) > 1 &&
			(l.separator != ' ' || share(l.rows, l.from, isNumeric)+share(l.rows, l.to, isNumeric) == 2) && share(l.rows, third, missingValue.MatchString) == 0 {
			l.reader.warn(0, "column %d holds no numbers, so every edge weighs 1; --weight picks a column", third+1)
			return -1
		}
		return third
	}
	var candidates []int
	for k, name := range l.header {
		if m := l.meanings[k]; m != unknown && m != lower && !l.isTaken(k) {
			return -1
		} else if !l.isTaken(k) && m == unknown && name != "" && !notWeights.MatchString(plainName(name)) && share(l.rows, k, hasDigit) >= 0.5 {
			candidates = append(candidates, k)
		}
	}
	k := third
	switch {
	case len(l.header) == 3 && len(candidates) == 1:
		k = candidates[0]
	case third >= len(l.header) && len(candidates) == 0:
		return third
	case !slices.Contains(candidates, third):
		return -1
	}
	l.reader.note(0, "the weight is %s, by its position; --weight picks another column and --unweighted none", excerpt(l.header[k]))
	return k
}

// warnOfFurtherColumns is for a list without a header, where they may well be meant to be read.
func (l *edgeListReader) warnOfFurtherColumns() {
	l.ignore(fmt.Sprintf("column %d", l.width))
	switch {
	case l.opts.Role == AsNetwork:
		l.reader.warn(0, "without a header only one number is read, as the cost; name the columns on a first line such as: source target capacity cost")
	case l.file.Stated != Unstated || l.opts.Weight != "" || l.opts.Format != "":
	case l.separator == ',' && l.width == 4 && share(l.rows, 3, func(cell string) bool { return isDigit(cell[0]) && len(cell) <= 3 }) == 1:
		l.reader.warn(0, "column 4 is ignored; if it is part of the weight, put quotation marks around numbers with commas")
	}
}

// hasDigit reports whether a cell is a number, or an attempt at one such as "5 km" or "$5".
func hasDigit(cell string) bool {
	return isNumeric(cell) || strings.ContainsAny(cell, "0123456789") && !isLetter(rune(cell[0]))
}

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

// pickedColumn returns the column that the caller names as the weight, or -1.
func (l *edgeListReader) pickedColumn() (int, error) {
	want := l.opts.Weight
	if want == "" {
		return -1, nil
	}
	k := slices.Index(l.header, want)
	if k < 0 {
		k = slices.Index(plainNames(l.header), plainName(want))
	}
	if n, err := strconv.Atoi(want); k < 0 && err == nil && n >= 1 && n <= maxColumns {
		k = n - 1
	}
	fault := &Error{File: l.reader.name, Text: want, Problem: "no such column", Remedy: "the file has no header, so give the column's number, from 1"}
	switch {
	case k == l.from || k == l.to:
		fault.Problem, fault.Remedy = "the weight's column holds vertices", "give another; columns count from 1"
	case k >= 0, l.hasDictionaries():
		return k, nil
	case l.header == nil && meanings[plainName(want)] == weight:
		return l.freeColumn(l.to), nil
	case l.header != nil:
		fault.Remedy = "choose among " + excerpts(l.header)
	}
	return -1, fault
}
