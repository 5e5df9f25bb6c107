// Package vertexconn answers how many vertices must fail before a graph falls apart, or before one
// vertex no longer reaches another.
//
//	cut, err := vertexconn.Global(ctx, g)             // cut.Value, cut.Separator
//	link, err := vertexconn.Between(ctx, g, "a", "b") // link.Paths, link.Separator
//	index, err := vertexconn.BuildIndex(ctx, g, 4)    // once
//	value, err := index.Value("a", "b")               // min(4, connectivity), with no flow
//
// The connectivity of a pair is the greatest number of paths from one to the other that share no
// other vertex. An edge between them counts as one path. The connectivity of a graph is the least
// over all pairs, which is n − 1 if it is complete. Graphs may be directed. Weights, self loops and
// repeated edges make no difference.
//
// All answers are exact with certainty. The seed affects the time, and which of several least
// separators is found.
//
// # Method
//
// A root is k-connected to a vertex v just if v has a fan: k disjoint paths from vertices that are
// known to be k-connected to the root, or are its neighbours (Even). So the vertices are taken in
// random order, and each looks only as far as the nearest of those taken before it. One with k such
// neighbours needs no search at all.
//
// Under [flow.Auto] a fan is found by augmenting paths. With a named engine, this is the reduction
// of Li, Nanongkai, Panigrahi, Saranurak and Yingchareonthawornchai (2021) in practical form: a
// sparse certificate, isolating cuts on samples for balanced separators, and for the others a flow
// from a vertex to a sample within a small kernel around it. That paper repeats independent samples
// and sketches its kernels. Here the samples are nested and every vertex is tried, which leaves no
// chance of error but gives up the paper's worst-case bound.
package vertexconn
