// Package expander finds sparse cuts, proves that there are none, and splits a graph into
// expanders. Graphs may be directed and weighted.
//
// The sparsity of a set of vertices is the weight of the edges that leave it, over the measure of
// the set or of its complement, whichever is less. A graph is a φ-expander if no set has a sparsity
// below φ. The least sparsity is NP-hard to find, so [SparsestCut] brackets it between a cut and a
// proved bound, and says where φ lies:
//
//	result, err := expander.SparsestCut(ctx, g, 0.01, expander.Volume)
//	switch result.Status {
//	case expander.SparseCut: // result.Side has result.Sparsity < 0.01
//	case expander.Expander:  // result.LowerBound ≥ 0.01
//	case expander.Undecided: // 0.01 lies between the two
//	}
//
// [Decompose] removes sparse cuts until every part is a proved φ-expander.
//
// # Method
//
// Both play the cut-matching game of Khandekar, Rao and Vazirani, in its directed form. Each
// round halves the vertices and routes one half to the other by a maximum flow. A blocked flow
// shows a sparse cut. The paths of the others form a [Witness], and the bound is its measured
// expansion over its measured congestion. Nothing is inferred from the number of rounds.
//
// The cut player here takes a low eigenvector of the witness, where the analysed ones take a random
// walk on it. So the game does not rely on their theorem: it plays on until it sees that the cut
// is within log₂² m of the bound, for at most 4·log₂² m rounds.
//
// # Chance of error
//
// Cuts are exact. The expansion of a witness is proved by a randomised test that needs no
// convergence, allows for rounding, and passes a false claim with a chance below 10⁻¹⁴. Results
// give the sum over their tests. The same seed gives the same result.
package expander
