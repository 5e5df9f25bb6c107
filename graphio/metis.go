package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/graphkit/graphkit"
)

// A metisHeader is the line "VERTICES EDGES [CODE [WEIGHTS]]". After it, line v lists the
// neighbours of vertex v, so each edge appears twice.
type metisHeader struct {
	vertices, edges int64
	lead            int // numbers before a line's neighbours: the vertex's size and weights
	step            int // numbers for each neighbour
}

func parseMETISHeader(parts [][]byte) (h metisHeader, ok bool) {
	if len(parts) < 2 || len(parts) > 4 || !allCounts(parts) {
		return h, false
	}
	values := [4]int64{}
	for i, part := range parts {
		values[i], _ = parseCount(part)
	}
	code, weights := values[2], max(values[3], 1)
	if code > 111 || code%10 > 1 || code/10%10 > 1 || weights > maxColumns {
		return h, false
	}
	return metisHeader{values[0], values[1], int(code/100 + code/10%10*weights), int(1 + code%10)}, true
}

func isMETISComment(parts [][]byte) bool { return len(parts) > 0 && isComment(parts[0]) }

// isMETIS tells a METIS file from an edge list of numbers: in the first, the lines that have been
// seen list each other.
func (r *reader) isMETIS(hinted bool) bool {
	var (
		h             metisHeader
		parts         [][]byte
		started       bool
		v, entries    int64
		unmatched     = map[[2]int64]int{}
		widths        = map[int]bool{}
		matched, bad  int
		lines, titles int
	)
	for line := range bytes.Lines(r.sample()) {
		if parts = sheetWords(parts[:0], line); isMETISComment(parts) || !started && len(parts) == 0 {
			if konectHeader.Match(bytes.TrimSpace(line)) {
				return false
			}
			continue
		}
		if !started {
			if h, started = parseMETISHeader(parts); !started {
				if titles++; titles > 2 || isDigit(parts[0][0]) {
					return false
				}
			}
			continue
		}
		if v++; len(parts) == 0 {
			continue
		}
		widths[len(parts)] = true
		if lines++; v > h.vertices || len(parts) < h.lead || (len(parts)-h.lead)%h.step != 0 {
			bad++
		}
		for i := h.lead; i < len(parts); i += h.step {
			u, ok := parseCount(parts[i])
			switch entries++; {
			case !ok || u == 0 || u > h.vertices || u == v:
				bad++
			case u > v:
				unmatched[[2]int64{v, u}]++
			case unmatched[[2]int64{u, v}] > 0:
				unmatched[[2]int64{u, v}]--
				matched++
			default:
				bad++
			}
		}
		if bad > 100+matched {
			break
		}
	}
	for pair, n := range unmatched {
		if pair[1] <= v {
			bad += n
		}
	}
	complete := r.err != nil
	edgeShaped := len(widths) == 1 && (widths[2] || widths[3]) // as every line of an edge list is
	switch {
	case !started:
		return false
	case bad == 0 && complete && entries == 2*h.edges && v >= h.vertices && h.edges > 0:
		if !hinted && len(widths) == 1 && widths[2] && h.lead+h.step == 1 {
			r.warn(0, "the file is read as METIS, but could be an edge list; if it is, give --format edgelist")
		}
		return true
	case hinted:
		return !edgeShaped || bad == 0 && matched > 0
	case edgeShaped:
		return bad == 0 && matched > 20
	}
	// Without the extension, a damaged file is known by how much of it does agree.
	return bad == 0 && (!complete || matched > 1) || matched > 4+2*bad
}

func readMETIS(r *reader) error {
	var (
		h          metisHeader
		parts      [][]byte
		weights    *field
		headerLine int
		v          int64
		lines      []uint32 // of each vertex
		// Each edge as listed at its lesser end, and at its greater.
		forward, backward []metisEntry
	)
	for line, ok := r.next(); ok; line, ok = r.next() {
		if parts = sheetWords(parts[:0], line); isMETISComment(parts) || headerLine == 0 && len(parts) == 0 {
			continue
		}
		if headerLine == 0 {
			if h, ok = parseMETISHeader(parts); !ok && !isDigit(parts[0][0]) {
				r.note(r.line, "skipped the title %s", excerpt(string(line)))
				continue
			} else if !ok {
				return r.fault(line, "not a METIS header", "write it as: VERTICES EDGES [CODE [WEIGHTS]], with a code such as 1, 10 or 011")
			}
			headerLine = r.line
			if r.reserve(h.edges, 4); h.step == 2 {
				weights = r.onlyField()
			}
			if h.lead > 0 {
				r.ignore("vertex weight")
				r.note(r.line, "vertex weights are ignored")
			}
			continue
		}
		if v++; v > h.vertices || v > maxCount {
			if len(parts) == 0 {
				continue
			}
			return r.fault(line, fmt.Sprintf("more lines than the %d vertices declared", h.vertices), "remove stray blank lines, which stand for isolated vertices, or correct the header")
		}
		lines = append(lines, lineNumber(r.line))
		if len(parts) > 0 && (len(parts) < h.lead || (len(parts)-h.lead)%h.step != 0) {
			return r.fault(line, "the line is cut short", "give the weights that the header's format code announces")
		}
		for i := h.lead; i < len(parts); i += h.step {
			u, ok := parseCount(parts[i])
			if !ok || u == 0 || u > min(h.vertices, maxCount) {
				return r.fault(parts[i], "not a vertex number", fmt.Sprintf("number the vertices from 1 to %d", h.vertices))
			}
			entry := metisEntry{low: int32(min(u, v) - 1), high: int32(max(u, v) - 1)}
			if weights != nil {
				var result reading
				if entry.weight, result = parseNumber(parts[i+1], plain); !result.ok() {
					return r.badNumber(parts[i+1], "weight", result)
				}
			}
			if u < v {
				backward = append(backward, entry)
				continue
			}
			if r.edge(entry.low, entry.high); weights != nil {
				r.put(weights, parts[i+1])
			}
			if u > v {
				forward = append(forward, entry)
			}
		}
	}
	if headerLine == 0 {
		return &Error{File: r.name, Problem: "no METIS header", Remedy: "start the file with: VERTICES EDGES, or give another --format"}
	}
	if err := cmp.Or(r.failure(), r.checkDeclared(h.vertices, headerLine), r.checkListedTwice(forward, backward, lines)); err != nil {
		return err
	}
	if v < h.vertices {
		r.warn(headerLine, "the file declares %d vertices but has lines for %d; the rest are isolated", h.vertices, v)
	}
	r.checkEdgeCount(h.edges, len(r.file.Tail), headerLine)
	r.file.Names, r.file.Stated, r.listedOnce = counted(1, int(h.vertices)), Undirected, true
	return nil
}

type metisEntry struct {
	low, high int32
	weight    number
}

func (a metisEntry) compare(b metisEntry) int {
	if a.high != b.high || a.low != b.low {
		return cmp.Compare(int64(a.high)<<32|int64(a.low), int64(b.high)<<32|int64(b.low))
	}
	return cmp.Or(cmp.Compare(a.weight.digits, b.weight.digits), cmp.Compare(a.weight.exponent, b.weight.exponent))
}

// checkListedTwice finds an edge that only one of its ends lists. A line that was lost or added
// shifts every later vertex, and shows up here.
func (r *reader) checkListedTwice(forward, backward []metisEntry, lines []uint32) error {
	var balance uint64
	hash := func(e metisEntry) uint64 {
		return mix(e.low, e.high) * (mix(int32(e.weight.digits>>32)^int32(e.weight.exponent), int32(e.weight.digits)) | 1)
	}
	for _, e := range forward {
		balance += hash(e)
	}
	for _, e := range backward {
		balance -= hash(e)
	}
	if balance == 0 && len(forward) == len(backward) {
		return nil
	}
	slices.SortFunc(forward, metisEntry.compare)
	slices.SortFunc(backward, metisEntry.compare)
	for len(forward) > 0 && len(backward) > 0 && forward[0] == backward[0] {
		forward, backward = forward[1:], backward[1:]
	}
	var v, u int32
	if len(backward) == 0 || len(forward) > 0 && forward[0].compare(backward[0]) < 0 {
		v, u = forward[0].low, forward[0].high
	} else {
		v, u = backward[0].high, backward[0].low
	}
	return &Error{File: r.name, Line: int(lines[v]), Text: strconv.Itoa(int(u) + 1),
		Problem: fmt.Sprintf("vertex %d lists a neighbour that does not list it back with the same weight", v+1),
		Remedy:  "list each edge at both ends, and check that the file is complete and has a blank line for each isolated vertex and no other"}
}

func writeMETIS(w *writer) error {
	f := w.file
	weights, places := make([]int64, len(f.Tail)), 0
	if column := w.oneColumn(); column != nil {
		scaled, err := Scale(column)
		if err = cmp.Or(column.CheckFinite("weight in METIS"), err); err != nil {
			return err
		}
		if weights, places = scaled.Values[0], scaled.Places; scaled.Rounding > 0 {
			w.lose("weights are rounded to %d decimal places", places)
		}
	} else {
		for e := range weights {
			weights[e] = 1
		}
	}
	w.loseAmounts()
	if f.Directed {
		w.lose("METIS is undirected, so the edges' direction is lost")
	}
	id := w.numbering("% ")
	var entries []metisEntry
	for e, u := range f.Tail {
		if v := f.Head[e]; u == v {
			w.lose("METIS has no self loops, so they are left out")
		} else {
			x := number{digits: weights[e]}
			entries = append(entries, metisEntry{id[u], id[v], x}, metisEntry{id[v], id[u], x})
		}
	}
	slices.SortFunc(entries, metisEntry.compare)
	merged, weighted := entries[:0], f.Weighted
	for _, entry := range entries {
		if n := len(merged) - 1; n < 0 || merged[n].low != entry.low || merged[n].high != entry.high {
			merged = append(merged, entry)
			continue
		}
		total := &merged[len(merged)-1].weight.digits
		sum := *total + entry.weight.digits
		if (sum < *total) != (entry.weight.digits < 0) {
			return &Error{File: w.name, Problem: "parallel edges add up to more than 64 bits hold", Remedy: "choose a format that keeps them apart", Err: graphkit.ErrOverflow}
		}
		*total, weighted = sum, true
		w.lose("METIS has no parallel edges, so those between two vertices are added up to one weight")
	}
	if w.printf("%d %d", len(id), len(merged)/2); weighted {
		w.put(" 1")
	}
	w.put("\n")
	for v := range int32(len(id)) {
		for gap := ""; len(merged) > 0 && merged[0].high == v+1; merged, gap = merged[1:], " " {
			if w.put(gap).count(merged[0].low); weighted {
				x := number{merged[0].weight.digits, int16(-places)}.reduced()
				if w.put(" ").number(x); x.digits <= 0 || x.exponent != 0 {
					w.lose("some weights are not positive whole numbers, which other readers of METIS require")
				}
			}
		}
		w.put("\n")
	}
	return nil
}
