package graphio

import (
	"context"
	"io"
)

// Write writes a graph in the given format, or if that is empty in the one that the name's
// extension stands for. A name that ends in .gz or .zst compresses it. The notes say what the
// format could not hold.
func Write(ctx context.Context, out io.Writer, name string, f *File, format Format) ([]Note, error) {
	return nil, &Error{File: name, Problem: "writing is not supported yet"}
}
