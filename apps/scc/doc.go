// Package scc keeps the strongly connected components of a graph while its edges are deleted.
//
//	tracker, err := scc.Track(ctx, g)
//	err = tracker.Delete(ctx, 7)            // edge 7 of g
//	same, err := tracker.Connected("a", "b") // each reaches the other
//
// Answers are exact with certainty, whichever edges are deleted and however those are chosen.
// Random choices affect the time only, and answers reveal nothing of them. Weights are ignored, and
// the components of an undirected graph are its connected ones.
//
// # Method
//
// Under [flow.Auto], each component has a random root with trees of short paths from it and to it,
// which are repaired when one of their arcs goes.
//
// With a named engine the work follows the plan of Bernstein, Probst Gutenberg and Saranurak (2020).
// The cut-matching game, whose flows go to the engine, splits the graph into φ-expanders with
// φ = 1/(4√n). Each is shallow, so paths within it are cheap to keep. The expanders are contracted,
// what is cut off from one is pruned, and the components are those of the contracted graph. The
// graph is decomposed afresh when half of its components' arcs are gone, or when repairs within the
// expanders have cost m/φ. Unlike that paper, this prunes by those trees and not by flows in a
// witness, and has one level, so the bound of m·n^(1/2+o(1)) in all is not guaranteed.
package scc
