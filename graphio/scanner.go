package graphio

import (
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"
)

// endOfText is what peek returns at the end of the text, which never holds a NUL.
const endOfText = 0

// peek returns the byte i places ahead, for the formats that are not read by lines.
func (s *source) peek(i int) byte {
	for s.start+i >= len(s.buf) {
		if s.err != nil {
			return endOfText
		}
		s.fill()
	}
	return s.buf[s.start+i]
}

// advance passes the next byte and returns it.
func (s *source) advance() byte {
	c := s.peek(0)
	if c != endOfText {
		s.start++
	}
	if c == '\n' {
		s.line++
	}
	return c
}

// appendWhile passes bytes that meet a test, and appends them to a token.
func (s *source) appendWhile(token []byte, test func(byte) bool) []byte {
	for c := s.peek(0); c != endOfText && test(c); c = s.peek(0) {
		token = s.extend(token, s.advance())
	}
	return token
}

func (s *source) extend(token []byte, c byte) []byte {
	if len(token) >= maxLine {
		s.stop(s.fault(token, fmt.Sprintf("a word or string is longer than %d MiB", maxLine>>20), "check its quotation marks"))
		return token
	}
	return append(token, c)
}

// skipBlanks passes white space, no-break spaces included.
func (s *source) skipBlanks() {
	for {
		if c := s.peek(0); c == 0xc2 && s.peek(1) == 0xa0 {
			s.advance()
		} else if !blank[c] {
			return
		}
		s.advance()
	}
}

func (s *source) skipLine() {
	for c := s.advance(); c != endOfText && c != '\n'; {
		c = s.advance()
	}
}

func (s *source) tooDeep() error {
	return s.fault(nil, fmt.Sprintf("nested more than %d levels deep", maxDepth), "check that every bracket or tag is closed")
}

// Read hands the text to the standard library's parsers.
func (s *source) Read(out []byte) (int, error) {
	if s.peek(0) == endOfText {
		return 0, io.EOF // Read reports any failure once the parser has returned
	}
	n := copy(out, s.buf[s.start:])
	s.start += n
	return n, nil
}

var entity = regexp.MustCompile(`&#?\w+;`)

// unescaped replaces the character references, such as &#233; and &quot;, of GML and Pajek.
func unescaped(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return entity.ReplaceAllStringFunc(text, func(reference string) string {
		// The library also knows a prefix, such as the &not of "&notes;".
		if plain := html.UnescapeString(reference); len([]rune(plain)) <= 2 && (plain == ";" || !strings.HasSuffix(plain, ";")) {
			return plain
		}
		return reference
	})
}

// escaped writes as references what cannot stand between quotation marks in GML and Pajek.
func escaped(name string, asciiOnly bool) string {
	var out strings.Builder
	hasReference := entity.MatchString(name)
	for _, r := range name {
		switch {
		case r == '"' && asciiOnly:
			out.WriteString("&quot;")
		case r == '&' && (asciiOnly || hasReference):
			out.WriteString("&amp;")
		// References to 128–159 stand for Windows-1252's characters, so those go as they are.
		case r == '"', r < ' ', r == '\\' && !asciiOnly, r >= 0xa0 && asciiOnly:
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// preferLabels names the vertices by their labels if those tell them all apart. An empty label is none.
func (r *reader) preferLabels(ids, labels []string, what string) {
	r.file.Names = ids
	if !slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
		return
	}
	names := make([]string, len(ids))
	for v, id := range ids {
		if names[v] = id; v < len(labels) && labels[v] != "" {
			names[v] = labels[v]
		}
	}
	if name, ok := repeated(names); ok {
		r.ignore("vertex label")
		r.note(0, "two vertices are labelled %s, so all are named by their %s", excerpt(name), what)
		return
	}
	r.file.Names = names
}
