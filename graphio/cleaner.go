package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const guessedEncoding = "the text is not UTF-8, and was read as Windows-1252; if names look wrong, give --encoding"

// A cleaner makes valid UTF-8 with \n line ends and no byte order marks. A byte that is not UTF-8
// is taken as Windows-1252.
type cleaner struct {
	source  *source
	stored  *patientReader
	r       io.Reader
	raw     []byte
	held    int  // bytes at the start of raw that may begin a character
	afterCR bool // the last chunk ended in \r
	count   int64
}

var byteOrderMark = []byte("\ufeff")

// appendChunk adds the next piece of text to out.
func (c *cleaner) appendChunk(out []byte) ([]byte, error) {
	if c.raw == nil {
		c.raw = make([]byte, chunkSize)
	}
	n, err := c.r.Read(c.raw[c.held:])
	if err != nil && !errors.Is(err, io.EOF) || c.source.ctx.Err() != nil {
		return out, c.source.unreadable(err)
	}
	c.count += int64(n)
	if c.count > freeExpansion+maxExpansion*c.stored.count {
		return out, &Error{File: c.source.name, Problem: fmt.Sprintf("the data expands more than %d times", maxExpansion), Remedy: "if that is right, decompress it first"}
	}
	n += c.held
	end := n
	for i := n - 1; err == nil && i >= max(0, n-3); i-- {
		if utf8.RuneStart(c.raw[i]) {
			if !utf8.FullRune(c.raw[i:n]) {
				end = i
			}
			break
		}
	}
	text := c.raw[:end]
	if bytes.IndexByte(text, 0) >= 0 {
		return out, &Error{File: c.source.name, Problem: "the file holds NUL bytes, so it is damaged or is not text", Remedy: "export the graph as text, or give --encoding"}
	}
	if !utf8.Valid(text) {
		text = c.mend(text)
	}
	if bytes.IndexByte(text, byteOrderMark[0]) >= 0 {
		text = bytes.ReplaceAll(text, byteOrderMark, nil)
	}
	if bytes.IndexByte(text, 0x1a) >= 0 { // the end mark of DOS
		text = bytes.ReplaceAll(text, []byte{0x1a}, nil)
	}
	for len(text) > 0 {
		if c.afterCR && text[0] == '\n' {
			text = text[1:]
		}
		var before []byte
		before, text, c.afterCR = bytes.Cut(text, []byte{'\r'})
		if out = append(out, before...); c.afterCR {
			out = append(out, '\n')
		}
	}
	c.held = copy(c.raw, c.raw[end:n])
	return out, err
}

func (c *cleaner) mend(text []byte) []byte {
	c.source.encoding = "windows-1252"
	c.source.warn(0, guessedEncoding)
	out := make([]byte, 0, 2*len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
				r = rune(text[0]) // an unassigned byte still keeps names apart
			}
		}
		out, text = utf8.AppendRune(out, r), text[size:]
	}
	return out
}
