// Package gomoryhu builds cut trees: one tree that holds a minimum cut for every pair of vertices
// of an undirected graph.
//
// The tree has the graph's vertices. Take out the lightest edge on its path between two vertices,
// and the two parts that remain are a minimum cut between them, of that edge's weight.
//
//	tree, err := gomoryhu.Build(ctx, g)
//	cut, err := tree.MinCut("Oslo", "Rome")  // cut.Value, cut.Side, cut.Edges
//	value, err := tree.Value("Oslo", "Rome") // without the side, in logarithmic time
//
// Weights are capacities. Parallel edges add up, self loops never count, and an edge may be
// unlimited. Vertices in different components have a cut of weight zero.
//
// [Approximate] allows each cut to be a given factor above the least. [Tree.Save] writes a tree,
// and [Load] reads it back for queries that need no graph.
package gomoryhu
