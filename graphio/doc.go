// Package graphio reads and writes graph files: edge lists (SNAP, KONECT), CSV and TSV, DIMACS,
// METIS, MatrixMarket, dense matrices, GML, GraphML, DOT, Pajek and node-link JSON.
//
// Two calls turn a file into a graph. The format, compression and encoding are detected:
//
//	file, err := graphio.ReadFile(ctx, "roads.csv.gz", graphio.Options{})
//	g, err := graphio.ToGraph[float64](file)
//
// The [File] in between holds all that was read, and [File.Notes] tells what was assumed on the way.
// Names are text, so 007 and 7 differ. Numbers are exact decimals in a [Column]; [Scale] turns
// columns into integers on one scale for package flow. A fault in a file is an [*Error] with the
// line, the offending text and a remedy, in which an option is spelled as the graphkit command's
// flag: --weight is [Options.Weight], and so on.
//
// [File.ReadTable] reads data about a graph from a second file, and [Write] writes any format.
package graphio
