// Package graphkit holds the labelled graph that the packages under apps/ take and return.
//
// Build a [Graph] edge by edge, read one with package graphio, or convert one with a package
// under adapter/. Then ask one question with one call:
//
//	g := graphkit.NewUndirected[string, int64]()
//	g.AddEdge("Oslo", "Berlin", 4)
//	g.AddEdge("Berlin", "Rome", 7)
//	tree, err := gomoryhu.Build(ctx, g)
//	cut, err := tree.MinCut("Oslo", "Rome")
//
// Every call takes a context first and options from package flow last, leaves its input
// unchanged, and names in its result the engines that did the work. Package flow solves
// min-cost and maximum flow directly, and package adapter does so on a Graph.
//
// Where a problem has no answer, the error wraps [ErrInfeasible] or [ErrUnbounded], and
// [errors.As] gives its proof.
package graphkit
