package result

// GomoryHu is the result of the gomoryhu command. Package gomoryhu loads it too.
type GomoryHu struct {
	Header
	Epsilon float64 `json:"epsilon,omitzero"`
	Source  *string `json:"source,omitempty"`
	Sink    *string `json:"sink,omitempty"`
	// Value is the tree's total weight, or with a source and a sink their cut, which Side gives.
	Value Number   `json:"value"`
	Side  []string `json:"side,omitzero"`
	// Pairs holds the cut of each pair that was asked for.
	Pairs []Edge `json:"pairs,omitzero"`
	// Root is the first vertex, to which the edges of Tree lead.
	Root *string `json:"root,omitempty"`
	Tree []Edge  `json:"tree"`
}

// MinCut is the result of the mincut command. With no source and no terminals, the cut is global.
type MinCut struct {
	Header
	Source    *string  `json:"source,omitempty"`
	Sink      *string  `json:"sink,omitempty"`
	Terminals []string `json:"terminals,omitzero"`
	Value     Number   `json:"value"`
	// ErrorChance bounds the chance that a lighter cut exists.
	ErrorChance float64  `json:"error_chance"`
	Side        []string `json:"side"`
	Edges       []int    `json:"edges"`
	// Flow goes from the source to the sink, and proves their cut least.
	Flow Numbers `json:"flow,omitzero"`
}
