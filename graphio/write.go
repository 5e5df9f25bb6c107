package graphio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/graphkit/graphkit/internal/packing"
)

// WriteOptions say how to write a file. The zero value goes by the file's name.
type WriteOptions struct {
	// Format overrides the one that the name's extension stands for.
	Format Format
}

// Write writes a graph in the format that the name's extension stands for.
// A name that ends in .gz or .zst compresses it, and for DIMACS the
// extensions .min, .max, .gr, .asn and .col pick the problem.
//
// Numbers are written exactly. Whatever the format cannot hold, such as names in METIS or supplies
// in CSV, is told in a note marked as a warning. After an error, out may hold part of a file.
func Write(ctx context.Context, out io.Writer, name string, f *File, opts WriteOptions) ([]Note, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	format := cmp.Or(opts.Format, FormatOf(name))
	if format == "" {
		return nil, &Error{File: name, Problem: "the name's extension stands for no format", Remedy: "end it in .txt, .csv, .tsv, .dimacs, .metis, .mtx, .gml, .graphml, .dot, .net or .json"}
	}
	format, err := ParseFormat(string(format))
	if err != nil {
		return nil, err
	}
	write := codecOf(format).write
	if write == nil {
		return nil, &Error{File: name, Problem: "a dense matrix can be read but not written", Remedy: "choose mtx"}
	} else if out == nil {
		return nil, &Error{File: name, Problem: "the writer is nil"}
	}
	if err := packing.CheckWritable(name); err != nil {
		return nil, &Error{File: name, Problem: err.Error()}
	}
	w := &writer{ctx: ctx, name: name, file: f, noted: map[string]bool{}}
	if err := w.cleanNames(); err != nil {
		return nil, err
	}
	err = packing.Write(out, name, func(out io.Writer) error {
		w.out = out
		if err := write(w); err != nil {
			return err
		}
		w.flush()
		return w.err
	})
	if err != nil {
		return nil, err
	}
	if len(f.ignored) > 0 {
		w.lose("only the graph and its numbers are kept, and not %s", excerpts(f.ignored))
	}
	return w.notes, nil
}

// A writer buffers a file's text, and keeps the first error and the notes.
type writer struct {
	ctx   context.Context
	out   io.Writer
	name  string
	file  *File
	names []string // the file's, as any text format can hold them
	buf   []byte
	err   error
	notes []Note
	noted map[string]bool
}

func (w *writer) flush() {
	if w.err = cmp.Or(w.err, w.ctx.Err()); w.err == nil {
		_, w.err = w.out.Write(w.buf)
	}
	w.buf = w.buf[:0]
}

func (w *writer) put(texts ...string) *writer {
	for _, text := range texts {
		w.buf = append(w.buf, text...)
	}
	if len(w.buf) >= chunkSize {
		w.flush()
	}
	return w
}

func (w *writer) printf(format string, args ...any) {
	w.buf = fmt.Appendf(w.buf, format, args...)
	w.put()
}

func (w *writer) count(n int32) *writer {
	w.buf = strconv.AppendInt(w.buf, int64(n), 10)
	return w
}

func (w *writer) number(x number) *writer {
	w.buf = x.appendTo(w.buf)
	return w
}

// edges yields the edges' numbers until writing fails.
func (w *writer) edges(yield func(int) bool) {
	for e := range w.file.Tail {
		if w.err != nil || !yield(e) {
			return
		}
	}
}

func (w *writer) note(format string, args ...any) { w.remark(false, format, args) }

func (w *writer) lose(format string, args ...any) { w.remark(true, format, args) }

func (w *writer) remark(warning bool, format string, args []any) {
	if !w.noted[format] {
		w.noted[format] = true
		w.notes = append(w.notes, Note{File: w.name, Warning: warning, Message: fmt.Sprintf(format, args...)})
	}
}

func (w *writer) direction() string {
	if w.file.Directed {
		return "directed"
	}
	return "undirected"
}

// assumeDirection is for a format that must state a direction.
func (w *writer) assumeDirection() {
	if w.file.assumed && !w.file.TwoSided {
		w.note("the input states no direction, and is written as %s; --directed or --undirected chooses", w.direction())
	}
}

// checkMirrored warns of an undirected graph that would be halved when read back.
func (w *writer) checkMirrored() {
	if f := w.file; !f.Directed && !f.TwoSided && f.mirrored(w.ctx) != nil {
		w.lose("every edge has a parallel one written the other way round; read the file with --keep-mirrored to keep both")
	}
}

func (w *writer) hasParallelEdges() bool {
	f := w.file
	pairs := make([]int64, len(f.Tail))
	for e, u := range f.Tail {
		v := f.Head[e]
		if !f.Directed && u > v {
			u, v = v, u
		}
		pairs[e] = int64(u)<<32 | int64(v)
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(f.Tail)
}

type namedColumn struct {
	name string
	*Column
}

// columns returns the edges' numbers, under the names that they are read back by.
func (w *writer) columns() []namedColumn {
	f := w.file
	all := []namedColumn{{"weight", f.Weight}, {"capacity", f.Capacity}, {"cost", f.Cost}, {"lower", f.Lower}}
	if !f.Weighted || f.Weight == f.Capacity || f.Weight == f.Cost && f.Capacity == nil {
		all = all[1:]
	}
	return slices.DeleteFunc(all, func(c namedColumn) bool { return c.Column == nil })
}

// oneColumn returns the weight, or nil, for a format that holds nothing else.
func (w *writer) oneColumn() *Column {
	var kept *Column
	if w.file.Weighted {
		kept = w.file.Weight
	}
	w.loseOtherColumns(kept)
	return kept
}

func (w *writer) loseOtherColumns(kept ...*Column) {
	var lost []string
	for _, c := range w.columns() {
		if !slices.Contains(kept, c.Column) && (c.name != "lower" || c.hasNonZero()) {
			lost = append(lost, c.name)
		}
	}
	if len(lost) > 0 {
		w.lose("the format has no place for the edges' %s", strings.Join(lost, " and "))
	}
}

func (c *Column) hasNonZero() bool {
	return c != nil && slices.ContainsFunc(c.digits, func(x int64) bool { return x != 0 })
}

func (w *writer) loseAmounts() {
	w.loseSupplies()
	w.loseTerminals()
}

func (w *writer) loseSupplies() {
	if w.file.Supply.hasNonZero() {
		w.lose("the format has no place for the vertices' supplies")
	}
}

func (w *writer) loseTerminals() {
	if f := w.file; f.Source != "" || f.Sink != "" {
		w.lose("the format has no place for the source %s and the sink %s", excerpt(f.Source), excerpt(f.Sink))
	}
}

// sides returns the lists within which names must differ.
func (w *writer) sides(names []string) [][]string {
	if f := w.file; f.TwoSided {
		return [][]string{names[:f.Left], names[f.Left:]}
	}
	return [][]string{names}
}

// cleanNames replaces what reading would drop or refuse in any format.
func (w *writer) cleanNames() (err error) {
	for _, side := range w.sides(w.file.Names) {
		if name, ok := repeated(side); ok {
			return &Error{File: w.name, Text: name, Problem: "two vertices have this name", Remedy: "give each its own"}
		}
	}
	unreadable := strings.NewReplacer("\x00", "\ufffd", "\x1a", "\ufffd", "\ufeff", "\ufffd", "\r", "\ufffd")
	w.names, err = w.respell(w.file.Names, "a name must be valid text and not empty", func(name string) string {
		if len(name) > 0 && !strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) {
			return name
		}
		return cmp.Or(unreadable.Replace(strings.ToValidUTF8(name, "\ufffd")), "\ufffd")
	})
	return err
}

// respell changes the names that a format cannot hold, and says so. Two must not become one.
func (w *writer) respell(names []string, why string, spell func(string) string) ([]string, error) {
	var changed []string
	for v, name := range names {
		if spelled := spell(name); spelled != name {
			if changed == nil {
				changed = slices.Clone(names)
				w.notes = append(w.notes, Note{File: w.name, Warning: true, Message: fmt.Sprintf("%s, so %s is written as %s", why, excerpt(name), excerpt(spelled))})
			}
			changed[v] = spelled
		}
	}
	if changed == nil {
		return names, nil
	}
	for _, side := range w.sides(changed) {
		if name, ok := repeated(side); ok {
			return nil, &Error{File: w.name, Text: name, Problem: why + ", and two names would become one", Remedy: "rename the vertices, or choose another format"}
		}
	}
	return changed, nil
}

// oneNameSpace returns names that all differ, for a format that has no sides.
func (w *writer) oneNameSpace() []string {
	if w.file.TwoSided {
		if _, shared := repeated(w.names); shared {
			w.lose("the two sides share names, so their vertices are called left:NAME and right:NAME")
			return sidedNames(w.names, w.file.Left)
		}
	}
	return w.names
}

// numbering returns each vertex's number from 1, for a format that has no names.
func (w *writer) numbering(comment string) []int32 {
	return w.numberNames(comment, "vertex", w.oneNameSpace())
}

// numberNames keeps names that are the numbers from 1, in any order. It lists others in comments.
func (w *writer) numberNames(comment, what string, names []string) []int32 {
	id, kept := make([]int32, len(names)), true
	for v, name := range names {
		n, ok := parseCount(name)
		id[v], kept = int32(n), kept && ok && name[0] != '0' && n <= int64(len(names))
	}
	if !kept {
		w.lose("the format numbers its vertices from 1, so their names are kept only in comments")
		for v, name := range names {
			id[v] = int32(v + 1)
			w.printf("%s%s %d is %q\n", comment, what, v+1, name)
		}
	}
	return id
}
