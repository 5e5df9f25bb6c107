package result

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
