package graphio

import (
	"bytes"
	"io"
)

// A lineCounter finds the lines of offsets that never decrease.
type lineCounter struct {
	in     io.Reader
	held   []byte // from offset on
	offset int64
	line   int
}

func (c *lineCounter) Read(out []byte) (int, error) {
	n, err := c.in.Read(out)
	c.held = append(c.held, out[:n]...)
	return n, err
}

func (c *lineCounter) lineAt(offset int64) int {
	n := int(max(0, min(offset-c.offset, int64(len(c.held)))))
	c.line += bytes.Count(c.held[:n], []byte{'\n'})
	c.held, c.offset = c.held[n:], c.offset+int64(n)
	return c.line
}

// pythonJSON puts quotation marks around the Infinity and NaN that Python writes and JSON lacks.
type pythonJSON struct {
	source           *source
	inString, escape bool
	waiting          string
}

func (p *pythonJSON) Read(out []byte) (n int, err error) {
	s := p.source
	for n < len(out) {
		if p.waiting != "" {
			out[n], p.waiting, n = p.waiting[0], p.waiting[1:], n+1
			continue
		}
		c := s.peek(0)
		switch {
		case c == endOfText:
			return n, io.EOF
		case p.escape:
			p.escape = false
		case c == '"':
			p.inString = !p.inString
		case p.inString:
			p.escape = c == '\\'
		case c == 'I' || c == 'N' || c == '-' && s.peek(1) == 'I':
			s.peek(len("-Infinity"))
			for _, word := range []string{"Infinity", "-Infinity", "NaN"} {
				if p.waiting == "" && bytes.HasPrefix(s.buf[s.start:], []byte(word)) {
					p.waiting, s.start = `"`+word+`"`, s.start+len(word)
				}
			}
			if p.waiting != "" {
				continue
			}
		}
		out[n], n = c, n+1
		s.start++
	}
	return n, nil
}
