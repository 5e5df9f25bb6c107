package result

// FlowSetting holds what states a flow problem, beside the file.
type FlowSetting struct {
	Source *string `json:"source,omitempty"`
	Sink   *string `json:"sink,omitempty"`
	// Supply replaces the file's supplies.
	Supply         Map[Number] `json:"supply,omitzero"`
	VertexCapacity Map[Number] `json:"vertex_capacity,omitzero"`
	VertexCost     Map[Number] `json:"vertex_cost,omitzero"`
}

// FlowAnswer holds what [MinCost] and [MaxFlow] both answer.
type FlowAnswer struct {
	Value Number  `json:"value,omitzero"`
	Flow  Numbers `json:"flow,omitzero"` // if unbounded, a feasible flow
	// Side and CutVertices are a minimum cut, or if infeasible a set whose supply cannot leave.
	Side        []string `json:"side,omitzero"`
	CutVertices []string `json:"cut_vertices,omitzero"`
	// Edges is the walk that proves a problem unbounded. Cycle or Path lists its vertices.
	Edges []int    `json:"edges,omitzero"`
	Cycle []string `json:"cycle,omitzero"`
	Path  []string `json:"path,omitzero"`
}

// MaxFlow is the result of the maxflow command.
type MaxFlow struct {
	Header
	FlowSetting
	FlowAnswer
}

// MinCost is the result of the mincost command. Its value is the cost.
type MinCost struct {
	Header
	FlowSetting
	FlowValue Number `json:"flow_value,omitzero"` // of the cheapest maximum flow
	FlowAnswer
	Potential     Map[Number] `json:"potential,omitzero"`
	ExitPotential Map[Number] `json:"exit_potential,omitzero"`
}
