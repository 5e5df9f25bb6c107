package graphio

import (
	"fmt"
	"strings"

	"github.com/graphkit/graphkit"
)

// A Note is a remark on how a file was read or written.
type Note struct {
	File    string
	Line    int  // from 1, or 0 for the whole file
	Warning bool // the file may be damaged, or may not mean what it was taken to mean
	Message string
}

// String returns "file:line: message".
func (n Note) String() string { return place(n.File, n.Line) + n.Message }

// An Error is a fault in a file. It wraps [graphkit.ErrInvalid], or else Err.
type Error struct {
	File    string
	Line    int    // from 1, or 0 for the whole file
	Text    string // the offending text, if there is any
	Problem string // what is wrong
	Remedy  string // what to do, if that is known
	Err     error  // the cause, if it is more than invalid input
}

// Error returns `file:line: problem: "text"; remedy`, with control characters escaped.
func (e *Error) Error() string {
	s := place(e.File, e.Line) + e.Problem
	if e.Text != "" {
		s += ": " + excerpt(e.Text)
	}
	if e.Remedy != "" {
		s += "; " + e.Remedy
	}
	return s
}

// Unwrap returns the error's cause.
func (e *Error) Unwrap() error {
	if e.Err != nil {
		return e.Err
	}
	return graphkit.ErrInvalid
}

func place(file string, line int) string {
	switch {
	case file == "" && line == 0:
		return ""
	case file == "":
		return fmt.Sprintf("line %d: ", line)
	case line == 0:
		return file + ": "
	}
	return fmt.Sprintf("%s:%d: ", file, line)
}

// excerpt quotes the start of some text from a file, so that it is safe on a terminal.
func excerpt(text string) string {
	const most = 80
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return fmt.Sprintf("%q", text)
}

// excerpts lists the first few of some names from a file.
func excerpts(names []string) string {
	const most = 12
	var list []string
	for _, name := range names[:min(most, len(names))] {
		list = append(list, excerpt(name))
	}
	if len(names) > most {
		list = append(list, "…")
	}
	return strings.Join(list, ", ")
}
