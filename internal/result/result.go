// Package result defines the JSON that the graphkit command writes and that its verify command
// reads. Each problem has one struct, which embeds [Header].
//
// Saved results must open in every later release: add fields, but never rename one or change its
// meaning without raising [Version].
package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// Version is the format version that this release writes, and the latest that it reads.
const Version = 1

// The statuses that several problems share.
const (
	Optimal       = "optimal"
	Infeasible    = "infeasible"
	Unbounded     = "unbounded"
	NegativeCycle = "negative-cycle"
)

// A Result is a pointer to a struct that embeds [Header].
type Result interface{ Head() *Header }

// A Header holds the fields of every result. A command sets Engines, and Status unless it is
// [Optimal]; the rest is filled in for it.
type Header struct {
	Problem  string   `json:"problem"`
	Status   string   `json:"status"`
	Version  int      `json:"format_version"`
	Engines  []string `json:"engines"`
	Directed bool     `json:"directed"`
	Read     Read     `json:"read"`
	// Rounding bounds how far the value can be off because the file's numbers were rounded.
	Rounding float64 `json:"rounding,omitzero"`
	// Stats holds numbers, and lists of numbers.
	Stats Map[json.RawMessage] `json:"stats,omitzero"`
}

// Head returns h.
func (h *Header) Head() *Header { return h }

// Solved reports whether a solution exists.
func (h *Header) Solved() bool {
	return h.Status != Infeasible && h.Status != Unbounded && h.Status != NegativeCycle
}

// Read holds the flags that decide how the file is read.
type Read struct {
	Format       string `json:"format,omitempty"`
	Direction    string `json:"direction,omitempty"` // "directed" or "undirected", if a flag chose
	Weight       string `json:"weight,omitempty"`
	Unweighted   bool   `json:"unweighted,omitempty"`
	KeepMirrored bool   `json:"keep_mirrored,omitempty"`
	Header       *bool  `json:"header,omitempty"`
	Decimal      string `json:"decimal,omitempty"`
	Encoding     string `json:"encoding,omitempty"`
}

// An Edge is a weighted pair of vertices that need not be an edge of the file.
type Edge struct {
	Source string `json:"source"`
	Target string `json:"target"`
	Weight Number `json:"weight"`
}

// Sides holds a set or a map for each side of a bipartite graph, whose sides may share names.
type Sides[T any] struct {
	Left  T `json:"left"`
	Right T `json:"right"`
}

// Write writes a struct as a JSON object, one field to a line.
func Write[T any](w io.Writer, object T) error {
	data, err := json.Marshal(object)
	if err != nil {
		return err
	}
	out, before := bufio.NewWriter(w), "{\n  "
	for key, value := range members(data) {
		fmt.Fprintf(out, "%s%s: ", before, key)
		out.Write(value) //nolint:errcheck // Flush reports it
		before = ",\n  "
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

// ReadHeader returns the header of a saved result. It refuses a field that is given twice, since
// programs disagree on which of the two counts.
func ReadHeader(data []byte) (*Header, error) {
	h := &Header{}
	if err := json.Unmarshal(data, h); err != nil {
		return nil, fmt.Errorf("not a JSON result (write one with --json): %w", err)
	}
	switch {
	case h.Problem == "":
		return nil, errors.New(`not a graphkit result: it lacks "problem"`)
	case h.Version > Version:
		return nil, fmt.Errorf("the result has format version %d, and this release reads up to %d: upgrade graphkit", h.Version, Version)
	}
	seen := map[string]bool{}
	for key := range members(data) {
		name := strings.ToLower(strings.ToUpper(unquote(key)))
		if seen[name] {
			return nil, fmt.Errorf("the field %s is given twice", key)
		}
		seen[name] = true
	}
	return h, nil
}

// members yields the quoted keys and the values of an object, which must be valid JSON.
func members(object []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		var key []byte
		depth, start := 0, 0
		for i := 0; i < len(object); i++ {
			switch c := object[i]; c {
			case '"':
				for i++; object[i] != '"'; i++ {
					if object[i] == '\\' {
						i++
					}
				}
			case '{', '[':
				if depth++; depth == 1 {
					start = i + 1
				}
			case ':':
				if depth == 1 {
					key, start = bytes.TrimSpace(object[start:i]), i+1
				}
			case ',', '}', ']':
				if depth == 1 && key != nil {
					if !yield(key, bytes.TrimSpace(object[start:i])) {
						return
					}
					start = i + 1
				}
				if c != ',' {
					depth--
				}
			}
		}
	}
}

// unquote returns the text of a valid JSON string.
func unquote(quoted []byte) string {
	text := string(quoted[1 : len(quoted)-1])
	if strings.Contains(text, `\`) {
		_ = json.Unmarshal(quoted, &text) // it is valid
	}
	return text
}
