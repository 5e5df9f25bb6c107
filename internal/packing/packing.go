// Package packing undoes and applies the compression of files: gzip, zstd and, for reading, bzip2.
package packing

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Extension returns a file's extension in lower case, looking past that of a compressor.
func Extension(name string) string {
	extension, _ := split(name)
	return extension
}

func split(name string) (extension, compressor string) {
	name = strings.ToLower(name)
	if last := filepath.Ext(name); last == ".gz" || last == ".zst" || last == ".bz2" {
		return filepath.Ext(strings.TrimSuffix(name, last)), last
	}
	return filepath.Ext(name), ""
}

// NewReader undoes the compression that the first bytes show, and names it; the name is empty if
// there is none. Closing the reader does not close r.
func NewReader(r *bufio.Reader) (_ io.ReadCloser, compression string, err error) {
	magic, _ := r.Peek(10) // an error comes back with the next read
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		z, err := gzip.NewReader(r)
		return z, "gzip", err
	case len(magic) == 10 && string(magic[:3]) == "BZh" && (string(magic[4:]) == "1AY&SY" || string(magic[4:9]) == "\x17rE8P"):
		return io.NopCloser(bzip2.NewReader(r)), "bzip2", nil
	case bytes.HasPrefix(magic, []byte("\x28\xb5\x2f\xfd")), len(magic) > 4 && magic[0]>>4 == 5 && string(magic[1:4]) == "\x2a\x4d\x18":
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<27))
		if err != nil {
			return nil, "zstd", err
		}
		return z.IOReadCloser(), "zstd", nil
	}
	return io.NopCloser(r), "", nil
}

// CheckWritable returns an error if a name asks for a compression that cannot be written.
func CheckWritable(name string) error {
	if _, compressor := split(name); compressor == ".bz2" {
		return errors.New("bzip2 can be read but not written; end the name in .gz or .zst")
	}
	return nil
}

// Write calls write, and compresses what it writes to out if the name ends in .gz or .zst.
func Write(out io.Writer, name string, write func(io.Writer) error) (err error) {
	var packer io.WriteCloser
	switch _, compressor := split(name); compressor {
	case "":
		return write(out)
	case ".gz":
		packer = gzip.NewWriter(out)
	case ".zst":
		if packer, err = zstd.NewWriter(out, zstd.WithEncoderConcurrency(1)); err != nil {
			return err
		}
	default:
		return CheckWritable(name)
	}
	if err := write(packer); err != nil {
		return err
	}
	return packer.Close()
}
