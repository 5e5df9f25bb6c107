package result

// Approximate is the status of a feasible answer whose gap is above the tolerance.
const Approximate = "approximate"

// Bounded holds the value of a problem that is solved in floating point. A problem with no solution
// has none.
type Bounded struct {
	Value Number `json:"value,omitzero"`
	// Gap bounds how far the objective lies above the least.
	Gap       Number  `json:"gap,omitzero"`
	Tolerance float64 `json:"tolerance"` // the relative gap that was asked for
}

// PNorm is the result of the pnorm command.
type PNorm struct {
	Header
	P      Number      `json:"p"`
	Source *string     `json:"source,omitempty"`
	Sink   *string     `json:"sink,omitempty"`
	Supply Map[Number] `json:"supply,omitzero"`
	Bounded
	Flow      []float64    `json:"flow,omitzero"`
	Potential Map[float64] `json:"potential,omitzero"`
	Side      []string     `json:"side,omitzero"` // if infeasible, a set whose supply cannot leave
}

// Diffuse is the result of the diffuse command.
type Diffuse struct {
	Header
	P        Number       `json:"p"`
	Weighted bool         `json:"weighted"`
	Mass     Map[float64] `json:"mass"` // by seed
	Bounded
	Flow   []float64    `json:"flow,omitzero"`
	Height Map[float64] `json:"height,omitzero"` // 0 where it has no entry
	// Side is the sweep cut, or if infeasible a set that cannot hold its mass or pass any on.
	Side        []string `json:"side"`
	Edges       []int    `json:"edges,omitzero"`
	Conductance Number   `json:"conductance,omitzero"`
}

// A Shipment is the mass on one edge of the file.
type Shipment struct {
	Source string  `json:"source"`
	Target string  `json:"target"`
	Weight float64 `json:"weight"`
	Edge   int     `json:"edge"`
}

// Transport is the result of the transport command.
type Transport struct {
	Header
	Entropy float64     `json:"entropy"`
	From    Map[Number] `json:"from"`
	To      Map[Number] `json:"to"`
	Bounded
	Plan      []Shipment          `json:"plan,omitzero"`
	Potential Sides[Map[float64]] `json:"potential,omitzero"`
	// Side, if infeasible, is some sources and all the targets that they reach.
	Side Sides[[]string] `json:"side,omitzero"`
}

// Scale is the result of the scale command.
type Scale struct {
	Header
	Tolerance float64 `json:"tolerance"`
	// Deviation is the most by which a line's sum differs from 1.
	Deviation Number `json:"deviation,omitzero"`
	// Rows and Columns are missing if a factor is beyond a float64. The logarithms are always there.
	Rows       Map[float64] `json:"rows,omitzero"`
	Columns    Map[float64] `json:"columns,omitzero"`
	LogRows    Map[float64] `json:"log_rows,omitzero"`
	LogColumns Map[float64] `json:"log_columns,omitzero"`

	Reason string `json:"reason,omitempty"`
	// Side, if infeasible, is some rows and all the columns in which they have entries. Either the
	// two differ in number, or Entry is a row and a column whose entry would have to become 0.
	Side  Sides[[]string] `json:"side,omitzero"`
	Entry []string        `json:"entry,omitzero"`
}

// Isotonic is the result of the isotonic command.
type Isotonic struct {
	Header
	P       Number      `json:"p"`
	Values  Map[Number] `json:"values"`
	Weights Map[Number] `json:"weights,omitzero"` // 1 where it has no entry
	Bounded
	Fit  Map[float64] `json:"fit"`
	Flow []float64    `json:"flow"`
}
