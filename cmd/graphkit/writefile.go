package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/graphkit/graphkit/internal/packing"
)

func checkWritable(path string, inputs []string) error {
	if err := packing.CheckWritable(path); err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		switch {
		case old.IsDir():
			return errors.New("it is a directory")
		case isStream(path):
			return nil
		case old.Mode().Perm()&0o222 == 0:
			return errors.New("it is read-only")
		}
		for _, name := range inputs {
			if in, err := os.Stat(name); err == nil && os.SameFile(in, old) {
				return errors.New("it is also an input, which would be lost; choose another name")
			}
		}
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return err
	}
	draft.Close()
	return os.Remove(draft.Name())
}

// compressed compresses what write writes, if the path's extension asks for that.
func compressed(path string, write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error { return packing.Write(w, path, write) }
}

// write writes to a file, whole or not at all, or to standard output if the path is "" or "-".
func (j *job) write(path string, write func(io.Writer) error) error {
	stoppable := func(w io.Writer) error { return write(stoppableWriter{j.ctx, w}) }
	var err error
	switch {
	case path == "" || path == "-" || path == "/dev/stdout":
		path, err = "to standard output", stoppable(j.flags.App.Writer)
	case isStream(path):
		err = writeStream(path, stoppable)
	default:
		defer j.console.begin("writing")()
		err = writeWhole(j.ctx, path, stoppable)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

type stoppableWriter struct {
	ctx context.Context
	out io.Writer
}

func (w stoppableWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}

// isStream reports whether a path is a device, a pipe or an open descriptor, which must be written
// to and not replaced.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/"))
}

func writeStream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return write(file)
}

// createDraft creates a hidden file beside the one that path names or links to, its target.
func createDraft(path string) (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	draft, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".graphkit-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return draft, target, err
}

// writeWhole writes a draft, and puts it in the file's place only once it is complete and on disk.
func writeWhole(ctx context.Context, path string, write func(io.Writer) error) error {
	draft, target, err := createDraft(path)
	if err != nil {
		return err
	}
	discard := func() {
		draft.Close()
		os.Remove(draft.Name())
	}
	defer discard()
	defer context.AfterFunc(ctx, discard)()
	if old, err := os.Stat(target); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	if err := write(draft); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}
