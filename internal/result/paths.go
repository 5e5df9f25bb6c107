package result

// The statuses of negcycle.
const (
	Found = "found"
	None  = "none"
)

// A Cycle is a cycle of negative weight. Edges[i] leads from Vertices[i] to the next vertex, and
// the last one back to the first.
type Cycle struct {
	Vertices []string `json:"cycle,omitzero"`
	Edges    []int    `json:"edges,omitzero"`
}

// SSSP is the result of the sssp command.
type SSSP struct {
	Header
	Source *string `json:"source"`
	Sink   *string `json:"sink,omitempty"`
	// Value is the weight of the cycle, or else of the path to Sink, which is inf if there is none.
	Value Number `json:"value,omitzero"`
	// Path lists the vertices from Source to Sink, and Edges the edges between them.
	Path []string `json:"path,omitzero"`
	Cycle
	Distance Map[Number] `json:"distance,omitzero"`
	Parent   Map[int]    `json:"parent,omitzero"`
}

// NegCycle is the result of the negcycle command.
type NegCycle struct {
	Header
	Value Number `json:"value,omitzero"`
	Cycle
	Potential Map[Number] `json:"potential,omitzero"`
}

// Matching is the result of the matching command.
type Matching struct {
	Header
	Weighted bool `json:"weighted"`
	Maximize bool `json:"maximize"`
	Perfect  bool `json:"perfect"`
	AnySize  bool `json:"any_size"`
	// Demand holds what the demand file gives. Other vertices want 1.
	Demand *Sides[Map[int64]] `json:"demand,omitempty"`

	Value     Number              `json:"value,omitzero"`
	Size      Number              `json:"size,omitzero"`
	Pairs     []Pair              `json:"pairs,omitzero"`
	Cover     *Sides[[]string]    `json:"cover,omitempty"`
	Potential *Sides[Map[Number]] `json:"potential,omitempty"`
	Side      *Sides[[]string]    `json:"side,omitempty"` // a Hall set
}

// A Pair is an edge of a matching, from its left end to its right end.
type Pair struct {
	Edge
	Number int   `json:"edge"`
	Units  int64 `json:"units"`
}
