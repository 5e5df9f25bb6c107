package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/graphkit/graphkit/internal/words"
)

// A console writes notes to standard error, and on a terminal keeps a line of progress below them.
type console struct {
	out  io.Writer
	live bool // it shows progress

	mu      sync.Mutex
	phase   string // empty between phases
	start   time.Time
	share   float64
	showing int // the width of the line of progress
	stop    chan struct{}
}

// quickWork is how long a phase runs before its progress is shown.
const quickWork = time.Second

func newConsole(out io.Writer, quiet bool) *console {
	file, ok := out.(*os.File)
	c := &console{out: out, live: ok && !quiet && term.IsTerminal(int(file.Fd())), stop: make(chan struct{})}
	if c.live {
		go func() {
			for tick := time.Tick(quickWork / 4); ; {
				select {
				case now := <-tick:
					c.refresh(now)
				case <-c.stop:
					return
				}
			}
		}()
	}
	return c
}

// begin starts a phase of the work, and returns the function that ends it.
func (c *console) begin(phase string) (end func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	c.phase, c.start, c.share = phase, time.Now(), 0
	return func() { c.begin("") }
}

// advance records the share of the phase that is done.
func (c *console) advance(share float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.share = share
}

func (c *console) refresh(now time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	spent := now.Sub(c.start)
	if c.phase == "" || spent < quickWork {
		return
	}
	line := fmt.Sprintf("%s: %v", c.phase, spent.Truncate(time.Second))
	if c.share >= 0.03 && c.share < 1 {
		left := time.Duration(float64(spent) * (1 - c.share) / c.share)
		line += fmt.Sprintf(", %d%% done, about %v left", int(100*c.share), max(time.Second, left.Round(time.Second)))
	}
	fmt.Fprintf(c.out, "\r%-*s", c.showing, line)
	c.showing = max(c.showing, len(line))
}

func (c *console) erase() {
	if c.showing > 0 {
		fmt.Fprintf(c.out, "\r%*s\r", c.showing, "")
		c.showing = 0
	}
}

func (c *console) say(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintln(c.out, "graphkit:", words.Safe(message))
}

func (c *console) close() {
	c.begin("")
	close(c.stop)
}
