package graphio

import (
	"slices"
	"strings"

	"github.com/graphkit/graphkit/internal/packing"
)

// A Format is a way to store a graph in a file.
type Format string

// The formats.
const (
	EdgeList     Format = "edgelist" // u v [weight], SNAP and KONECT included
	CSV          Format = "csv"
	TSV          Format = "tsv"
	DIMACS       Format = "dimacs"
	METIS        Format = "metis"
	MatrixMarket Format = "mtx"
	Matrix       Format = "matrix" // a dense table of numbers, with or without labels
	GML          Format = "gml"
	GraphML      Format = "graphml"
	DOT          Format = "dot"
	Pajek        Format = "pajek"
	JSON         Format = "json" // node-link, as NetworkX and D3 have it
)

type codec struct {
	format     Format
	aliases    []string
	extensions []string
	read       func(*reader) error
	write      func(*writer) error
}

func codecs() []codec {
	return []codec{
		{EdgeList, []string{"snap", "konect", "edge-list"}, []string{"txt", "edges", "edgelist", "el", "ncol"}, readEdgeList, writeEdgeList},
		{CSV, nil, []string{"csv"}, readEdgeList, writeCSV},
		{TSV, nil, []string{"tsv", "tab"}, readEdgeList, writeTSV},
		{DIMACS, nil, []string{"dimacs", "min", "max", "gr", "sp", "asn", "col", "clq"}, readDIMACS, writeDIMACS},
		{METIS, []string{"chaco"}, []string{"metis", "graph", "mgraph"}, readMETIS, writeMETIS},
		{MatrixMarket, []string{"matrixmarket", "matrix-market"}, []string{"mtx", "mm"}, readMatrixMarket, writeMatrixMarket},
		{Matrix, []string{"dense"}, nil, readMatrix, nil},
		{GML, nil, []string{"gml"}, readGML, writeGML},
		{GraphML, nil, []string{"graphml", "xml"}, readGraphML, writeGraphML},
		{DOT, []string{"graphviz"}, []string{"dot", "gv"}, readDOT, writeDOT},
		{Pajek, nil, []string{"net", "pajek", "paj"}, readPajek, writePajek},
		{JSON, []string{"node-link", "nodelink"}, []string{"json"}, readJSON, writeJSON},
	}
}

func codecOf(format Format) codec {
	all := codecs()
	return all[slices.IndexFunc(all, func(c codec) bool { return c.format == format })]
}

// Formats lists the formats that can be read. All but [Matrix] can be written too.
func Formats() []Format {
	var formats []Format
	for _, c := range codecs() {
		formats = append(formats, c.format)
	}
	return formats
}

// ParseFormat returns the format with the given name or usual extension, in any case.
func ParseFormat(name string) (Format, error) {
	var known []string
	lower := strings.ToLower(name)
	for _, c := range codecs() {
		if lower == string(c.format) || slices.Contains(c.aliases, lower) || slices.Contains(c.extensions, lower) {
			return c.format, nil
		}
		known = append(known, string(c.format))
	}
	return "", &Error{Problem: "unknown format", Text: name, Remedy: "choose among " + strings.Join(known, ", ")}
}

// FormatOf returns the format that a file name's extension stands for, looking past that of a
// compressor, or "" if there is none.
func FormatOf(name string) Format {
	extension := extensionOf(name)
	for _, c := range codecs() {
		if slices.Contains(c.extensions, extension) {
			return c.format
		}
	}
	return ""
}

func extensionOf(name string) string { return strings.TrimPrefix(packing.Extension(name), ".") }
