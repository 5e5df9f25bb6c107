package result

// VertexConn is the result of vertexconn: for the whole graph, for one pair, or for a list of pairs.
type VertexConn struct {
	Header
	Source *string `json:"source,omitzero"`
	Sink   *string `json:"sink,omitzero"`
	// Value is the least of Values for a list of pairs, and missing if that is empty.
	Value     *int     `json:"value,omitzero"`
	Separator []string `json:"separator"` // null where none exists
	// Side is what a separator of the whole graph cuts off: no edge leads from it to the rest.
	Side      []string   `json:"side,omitzero"`
	Paths     [][]string `json:"paths,omitzero"`
	PathEdges [][]int    `json:"path_edges,omitzero"`
	// CutVertices meet all paths but the edge, for a pair that an edge joins.
	CutVertices []string `json:"cut_vertices,omitzero"`

	K      int        `json:"k,omitzero"`
	Pairs  [][]string `json:"pairs,omitzero"`
	Values []int      `json:"values,omitzero"`
}

// SCC is the result of scc.
type SCC struct {
	Header
	Value      int        `json:"value"` // the number of components at the end
	Components [][]string `json:"components"`
	Deleted    []int      `json:"deleted"`
	Counts     []int      `json:"counts"`
}

// The statuses of expander, and its measures.
const (
	SparseCut  = "cut"
	IsExpander = "expander"
	Undecided  = "undecided"

	ByVolume   = "volume"
	ByVertices = "vertices"
)

// Expander is the result of expander. Value and LowerBound are [Inf] if the graph has no cut.
type Expander struct {
	Header
	Phi         float64  `json:"phi"`
	Measure     string   `json:"measure"`
	Value       Number   `json:"value"`
	LowerBound  Number   `json:"lower_bound"`
	ErrorChance float64  `json:"error_chance"`
	Side        []string `json:"side"`
	// Edges are those that leave Side or, if there are Parts, those removed.
	Edges   []int          `json:"edges"`
	Weight  float64        `json:"weight"` // of Edges
	Parts   []ExpanderPart `json:"parts,omitzero"`
	Witness Witness        `json:"witness"`
}

// An ExpanderPart is one part of a decomposition. A single vertex has the bound [Inf].
type ExpanderPart struct {
	Vertices   []string `json:"vertices"`
	LowerBound Number   `json:"lower_bound"`
	Witness    Witness  `json:"witness,omitzero"`
}

// A Witness proves a lower bound on sparsity; package expander describes it.
type Witness struct {
	Expansion  float64       `json:"expansion"`
	Congestion float64       `json:"congestion"`
	Edges      []int         `json:"edges,omitzero"`
	Flows      []WitnessFlow `json:"flows,omitzero"`
}

// A WitnessFlow has an amount for each edge of its witness, in units of 2^Exponent.
type WitnessFlow struct {
	Amounts  []int64 `json:"amounts"`
	Exponent int     `json:"exponent"`
}
