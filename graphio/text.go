package graphio

// Every parser reads from a source, which turns the bytes on disk into UTF-8 lines that end in \n:
//
//	bytes → decompress → decode a marked encoding → cleaner (stray bytes, line ends) → source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/graphkit/graphkit/internal/packing"
)

// The limits of docs/formats.md.
const (
	maxLine         = 64 << 20 // bytes in a line of a line-based format, or in one token of the others
	maxName         = 64 << 10 // bytes in a vertex name
	maxNumber       = 1100     // bytes in a number, which is enough for any float64 in full
	maxCellLines    = 100      // lines in a quoted cell
	maxDepth        = 200      // levels of nesting
	maxCount        = 1<<31 - 2
	maxUnlisted     = 1 << 20 // vertices or edges that a file may imply beyond what its size accounts for
	maxColumns      = 1 << 20
	maxTableColumns = 1000 // in a side table
	maxExpansion    = 2000 // text per compressed byte, after the first freeExpansion bytes
	freeExpansion   = 256 << 20
	sampleSize      = 1 << 20 // bytes that detection looks at
	chunkSize       = 64 << 10
)

// A source is a file's text, with the place reached and the notes so far.
type source struct {
	ctx                   context.Context
	name                  string
	encoding, compression string
	size                  int64 // of the text if known, else 0
	notes                 []Note
	noted                 map[string]bool

	in    cleaner
	close func()
	buf   []byte // buf[start:] is unread
	start int
	line  int   // of the line last returned
	err   error // io.EOF at the end
}

func openSource(ctx context.Context, r io.Reader, name, encodingName string) (*source, error) {
	if r == nil {
		return nil, &Error{File: name, Problem: "the reader is nil"}
	}
	s := &source{ctx: ctx, name: name, close: func() {}, noted: map[string]bool{}}
	stored := &patientReader{ctx: ctx, r: r, mayBlock: true}
	switch r := r.(type) {
	case *os.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			s.size, stored.mayBlock = info.Size(), false
		}
	case interface{ Len() int }:
		s.size, stored.mayBlock = int64(r.Len()), false
	}
	text, err := s.decompress(bufio.NewReader(stored))
	if err == nil {
		s.in = cleaner{source: s, stored: stored}
		s.in.r, err = s.decode(text, encodingName)
	}
	if err == nil {
		s.fillSample()
		err = s.failure()
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// A patientReader stops when its context does, even while a pipe or terminal is silent.
type patientReader struct {
	ctx      context.Context
	r        io.Reader
	mayBlock bool
	buf      []byte
	count    int64
	err      error
}

func (p *patientReader) Read(out []byte) (n int, err error) {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err != nil {
		return 0, p.err
	}
	if !p.mayBlock || p.ctx.Done() == nil {
		n, p.err = p.r.Read(out)
		p.count += int64(n)
		return n, p.err
	}
	if p.buf == nil {
		p.buf = make([]byte, chunkSize)
	}
	type outcome struct {
		n   int
		err error
	}
	done := make(chan outcome, 1)
	go func(buf []byte) {
		n, err := p.r.Read(buf)
		done <- outcome{n, err}
	}(p.buf[:min(len(out), chunkSize)])
	select {
	case got := <-done:
		n, p.err = copy(out, p.buf[:got.n]), got.err
		p.count += int64(n)
	case <-p.ctx.Done():
		p.err = p.ctx.Err()
	}
	return n, p.err
}

func (s *source) decompress(r *bufio.Reader) (*bufio.Reader, error) {
	text, compression, err := packing.NewReader(r)
	if s.compression = compression; err != nil {
		return nil, s.unreadable(err)
	}
	if compression == "" {
		return r, nil
	}
	s.size, s.close = 0, func() { text.Close() }
	return bufio.NewReader(text), nil
}

func (s *source) unreadable(err error) error {
	switch {
	case s.ctx.Err() != nil:
		return s.ctx.Err()
	case s.compression != "":
		return &Error{File: s.name, Problem: fmt.Sprintf("the %s data is damaged or cut short (%v)", s.compression, err), Remedy: "download or compress the file again"}
	}
	return &Error{File: s.name, Problem: fmt.Sprintf("cannot be read (%v)", err), Err: err}
}

// foreign lists files that are not text, by a mark at a fixed offset.
var foreign = []struct {
	offset             int
	mark, what, remedy string
}{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"},
	{0, "\xfd7zXZ\x00", "xz-compressed", "pipe it in with xz -dc"},
	{0, "7z\xbc\xaf", "a 7-Zip archive", "unpack it"},
	{0, "\x1f\x8b", "compressed twice", "decompress it once"},
	{0, "%PDF-", "a PDF document", "give the graph's own file"},
	{0, "version https://git-lfs", "a Git LFS pointer", "fetch the data with git lfs pull"},
	{257, "ustar\x00", "a tar archive", "unpack it and give the graph's file"},
	{257, "ustar  \x00", "a tar archive", "unpack it and give the graph's file"},
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)`)

// decode applies the encoding that the file marks, or else the one that the caller names.
func (s *source) decode(r *bufio.Reader, name string) (io.Reader, error) {
	head, err := r.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, s.unreadable(err)
	}
	for _, kind := range foreign {
		if bytes.HasPrefix(head[min(kind.offset, len(head)):], []byte(kind.mark)) {
			return nil, &Error{File: s.name, Problem: "the file is " + kind.what, Remedy: kind.remedy}
		}
	}
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var code encoding.Encoding
	s.encoding = "utf-8"
	switch {
	case marked("\xef\xbb\xbf"):
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		s.encoding, code = "utf-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), name == "" && zeros[1] > len(head)/8 && zeros[1] > 8*zeros[0]:
		s.encoding, code = "utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), name == "" && zeros[0] > len(head)/8 && zeros[0] > 8*zeros[1]:
		s.encoding, code = "utf-16be", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case name != "":
		if code, err = htmlindex.Get(name); err != nil {
			return nil, &Error{File: s.name, Problem: "unknown encoding", Text: name, Remedy: "give a name such as utf-8, utf-16le, windows-1250 or shift_jis"}
		}
		s.encoding, _ = htmlindex.Name(code)
	default:
		// A declaration that was read as single bytes is not in UTF-16, whatever it says. One of
		// Windows-1252 is left to the cleaner, in case an editor has since saved the file as UTF-8.
		if match := xmlEncoding.FindSubmatch(head); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
			if code, err = htmlindex.Get(string(match[1])); err != nil {
				return nil, &Error{File: s.name, Line: 1, Problem: "unknown encoding", Text: string(match[1]), Remedy: "save the file as UTF-8"}
			}
			if code == charmap.Windows1252 {
				s.noted[guessedEncoding] = true
				return r, nil
			}
			s.encoding, _ = htmlindex.Name(code)
		}
	}
	if s.encoding == "utf-8" {
		return r, nil
	}
	s.size = 0
	return code.NewDecoder().Reader(r), nil
}
