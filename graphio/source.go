package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
)

// fill reads more text, and may move the unread part of the buffer.
func (s *source) fill() {
	if s.start > 0 {
		s.buf, s.start = s.buf[:copy(s.buf, s.buf[s.start:])], 0
	}
	s.buf, s.err = s.in.appendChunk(s.buf)
}

// fillSample reads the text that detection looks at, which reaches well past any opening comments.
func (s *source) fillSample() {
	comments := 0 // their length
	for s.err == nil && len(s.buf) < min(comments, maxLine)+sampleSize {
		searched := len(s.buf)
		for s.fill(); bytes.IndexByte(s.buf[max(searched, comments):], '\n') >= 0; {
			line, _, _ := bytes.Cut(s.buf[comments:], []byte{'\n'})
			if len(line) > 1 && !isComment(line) && string(line[:2]) != "c " || len(line) == 1 && isDigit(line[0]) {
				break
			}
			comments += len(line) + 1
		}
	}
}

// failure returns the error that ended reading early, if one did.
func (s *source) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// sample returns the start of the unread text, without a last line that may be incomplete.
func (s *source) sample() []byte {
	text := s.buf[s.start:]
	if end := bytes.LastIndexByte(text, '\n'); s.err == nil && end > 0 {
		return text[:end+1]
	}
	return text
}

// next returns the next line, which is valid until the next call.
func (s *source) next() ([]byte, bool) {
	for searched := 0; ; {
		text := s.buf[s.start:]
		if i := bytes.IndexByte(text[searched:], '\n'); i >= 0 {
			s.start += searched + i + 1
			s.line++
			return text[:searched+i], true
		}
		searched = len(text)
		switch {
		case s.err == nil && searched > maxLine:
			s.err = &Error{File: s.name, Line: s.line + 1, Text: string(text[:100]), Problem: fmt.Sprintf("the line is longer than %d MiB", maxLine>>20), Remedy: "put each edge on a line of its own"}
		case s.err == nil:
			s.fill()
		case searched == 0 || s.failure() != nil:
			return nil, false
		default:
			s.start = len(s.buf)
			s.line++
			return text, true
		}
	}
}

// fault returns an error about the current line.
func (s *source) fault(text []byte, problem, remedy string) *Error {
	return &Error{File: s.name, Line: s.line, Text: string(bytes.TrimSpace(text)), Problem: problem, Remedy: remedy}
}

func (s *source) note(line int, format string, args ...any) { s.remark(false, line, format, args) }

func (s *source) warn(line int, format string, args ...any) { s.remark(true, line, format, args) }

// remark records the first note of each kind.
func (s *source) remark(warning bool, line int, format string, args []any) {
	if !s.noted[format] {
		s.noted[format] = true
		s.notes = append(s.notes, Note{s.name, line, warning, fmt.Sprintf(format, args...)})
	}
}

func lineNumber(line int) uint32 { return uint32(min(int64(line), math.MaxUint32)) }

var blank = [256]bool{' ': true, '\t': true, '\v': true, '\f': true, '\n': true}

// splitWords appends the blank-separated words of a line to out.
func splitWords(out [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		if blank[line[i]] {
			continue
		}
		start := i
		for i < len(line) && !blank[line[i]] {
			i++
		}
		out = append(out, line[start:i])
	}
	return out
}

// sheetWords is splitWords for a line that may have been through a spreadsheet or a web page, which pad
// it with separators and put no-break spaces in it.
func sheetWords(out [][]byte, line []byte) [][]byte {
	if bytes.IndexByte(line, 0xc2) >= 0 {
		line = bytes.ReplaceAll(line, noBreakSpace, []byte(" "))
	}
	for n := len(line); n > 0 && (line[n-1] == ',' || line[n-1] == ';' || blank[line[n-1]]); n-- {
		line = line[:n-1]
	}
	return splitWords(out, line)
}
