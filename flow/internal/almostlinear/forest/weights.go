package forest

// Multiplicative weights (lemma:strMWU). Each edge has a weight, at first 1, and a tree is built for
// the lengths divided by the weights, so it favours heavy edges. After each forest an edge's weight
// grows with its stretch there. No edge is then badly stretched in most of the forests.
const (
	// An edge of this many times the mean stretch gains the most that one forest can add.
	worstStretch = 4
	greatestGain = 1.0
)

// Reweigh multiplies each edge's weight by a factor from 1 to 2 that grows with its stretch.
func Reweigh(weight, stretch []float64) {
	total := 0.0
	for _, s := range stretch {
		total += s
	}
	worst := worstStretch * total / float64(len(stretch))
	for e, s := range stretch {
		if s < worst {
			weight[e] *= 1 + greatestGain*s/worst
		} else {
			weight[e] *= 1 + greatestGain
		}
	}
}
