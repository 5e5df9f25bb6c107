package result

import "encoding/json"

// A Verdict is what the verify command writes.
type Verdict struct {
	Problem  string   `json:"problem"`
	Status   string   `json:"status"` // accepted or rejected
	Version  int      `json:"format_version"`
	Engines  []string `json:"engines"` // always empty
	Directed bool     `json:"directed"`
	Checked  string   `json:"checked"` // the saved result's problem
	// Proved is optimal, feasible, or the status of a problem that is proved to have no solution.
	Proved string `json:"proved,omitempty"`
	Reason string `json:"reason,omitempty"` // for rejecting
}

// Info is what the info command writes.
type Info struct {
	Header
	Format      string `json:"format"`
	Encoding    string `json:"encoding"`
	Compression string `json:"compression,omitempty"`
	Stated      bool   `json:"direction_stated"` // by the file's syntax
	Merged      bool   `json:"mirrored_merged"`
	Weighted    bool   `json:"weighted"`

	Vertices  int `json:"vertices"`
	Edges     int `json:"edges"`
	Isolated  int `json:"isolated"`
	SelfLoops int `json:"self_loops"`
	Parallel  int `json:"parallel_edges"` // those that repeat an earlier edge's ends
	// Components counts them with direction ignored.
	Components       int `json:"components"`
	LargestComponent int `json:"largest_component"`

	// Columns holds those of weight, capacity, cost, lower and supply that the file has.
	Columns Map[Range] `json:"columns"`
	Source  string     `json:"source,omitempty"`
	Sink    string     `json:"sink,omitempty"`
	Notes   []string   `json:"notes"`
}

// A Range describes a column of numbers. Each end is a number, "inf" or "-inf".
type Range struct {
	Name string          `json:"name"`
	Min  json.RawMessage `json:"min"`
	Max  json.RawMessage `json:"max"`
}
