package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	for name, fail := range map[string]func(cancel func()) error{
		"full disk": func(func()) error { return syscall.ENOSPC },
		"interrupt": func(cancel func()) error { cancel(); return nil },
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "result.txt")
		if err := os.WriteFile(path, []byte("good"), 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		j := &job{ctx: ctx, console: newConsole(io.Discard, true)}
		err := j.write(path, func(w io.Writer) error {
			_, before := io.WriteString(w, "half")
			failure := fail(cancel)
			_, after := io.WriteString(w, "rest")
			return errors.Join(before, failure, after)
		})
		cancel()
		kept, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(dir); err == nil || string(kept) != "good" || len(files) != 1 {
			t.Errorf("%s: error %v, the file holds %q, and the folder %v", name, err, kept, files)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestFullStandardOutputIsAnError(t *testing.T) {
	for _, form := range []string{"--json", "--quiet"} {
		var stderr bytes.Buffer
		code := run(t.Context(), []string{"maxflow", "-", "-s", "a", "-t", "b", form}, strings.NewReader("a b 1\n"), fullDisk{}, &stderr)
		if code != exitBadInput || !strings.Contains(stderr.String(), "cannot write to standard output") {
			t.Errorf("%s: exit status %d: %s", form, code, &stderr)
		}
	}
}

func TestStoppingWhileInputWaits(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	if code := run(t.Context(), []string{"mincost", "-", "--timeout", "0.02"}, silent, io.Discard, io.Discard); code != exitTimeout {
		t.Errorf("exit status %d after --timeout", code)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, interrupt)
	if code := run(ctx, []string{"mincost", "-"}, silent, io.Discard, io.Discard); code != exitInterrupted {
		t.Errorf("exit status %d after an interrupt", code)
	}
}

func TestProgressGivesTimeLeft(t *testing.T) {
	var screen bytes.Buffer
	c := newConsole(&screen, false)
	if c.live {
		t.Error("progress is on, though this is no terminal")
	}
	end := c.begin("solving")
	c.advance(0.25)
	if c.refresh(c.start.Add(quickWork / 2)); screen.Len() > 0 {
		t.Errorf("quick work shows %q", &screen)
	}
	c.refresh(c.start.Add(10 * time.Second))
	end()
	const line = "solving: 10s, 25% done, about 30s left"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; screen.String() != want {
		t.Errorf("the screen gets %q, want %q", &screen, want)
	}
}
