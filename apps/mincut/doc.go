// Package mincut finds the lightest set of edges whose loss breaks a graph.
//
// A cut is a set of vertices, its side. Its value is the weight of the edges that leave the side;
// in a directed graph, those that enter it are free. There are three questions:
//
//	cut, err := mincut.Between(ctx, g, "Oslo", "Rome")                  // part these two
//	cut, err := mincut.Steiner(ctx, g, []string{"Oslo", "Rome", "Bern"}) // part any two of these
//	cut, err := mincut.Global(ctx, g)                                    // part any two vertices
//
// Weights are capacities, and must not be negative. Parallel edges add up, self loops never count,
// and an edge may be unlimited. If every cut holds an unlimited edge, the value is infinite.
//
// Under [flow.Auto] every answer is exact with certainty. On a named engine, [Global] and [Steiner]
// run randomised reductions to few flows, and [Cut.ErrorChance] states their risk, which is
// under 10⁻⁶. For the cuts of many pairs, see package gomoryhu.
package mincut
