package yard

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"time"
)

// A Series is a run of measurements that is saved after each one, so that it can be taken in pieces.
type Series struct {
	Data     string // the file that holds the measurements
	Plot     string // the picture to draw, if any
	Again    bool   // measure what is already saved
	Runs     int
	Patience time.Duration

	only     *regexp.Regexp
	scratch  string
	binary   string
	failures []error
}

// Main takes the flags, whose defaults are the fields of s, and calls run. It exits with status 1 if
// run or any measurement failed. names says how the measurements are named.
func (s *Series) Main(names string, run func(context.Context) error) {
	log.SetFlags(0)
	flag.Func("only", fmt.Sprintf("measure where this `regexp` matches %q; \"^$\" only reports", names), func(text string) (err error) {
		s.only, err = regexp.Compile(text)
		return err
	})
	flag.BoolVar(&s.Again, "again", s.Again, "measure what is already saved")
	flag.StringVar(&s.Data, "data", s.Data, "the `file` that holds the measurements")
	flag.StringVar(&s.Plot, "plot", "", "draw the plot to this SVG or PNG `file`")
	flag.IntVar(&s.Runs, "runs", s.Runs, "runs of each program, if they are quick")
	flag.DurationVar(&s.Patience, "patience", 10*time.Minute, "when to stop a peer")
	if flag.Parse(); flag.NArg() > 0 || s.Runs < 1 || s.Patience <= 0 {
		log.Fatal("-runs and -patience must be positive, and there are no other arguments")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := errors.Join(run(ctx), os.RemoveAll(s.scratch))
	stop()
	if err = errors.Join(append(s.failures, err)...); err != nil {
		log.Fatal(err)
	}
}

// Load fills record from the data file, if there is one.
func (s *Series) Load(record any) error {
	text, err := os.ReadFile(s.Data)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = json.Unmarshal(text, record)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.Data, err)
	}
	return nil
}

// Wants tells whether the flags ask for a measurement.
func (s *Series) Wants(name string, saved bool) bool {
	return (s.only == nil || s.only.MatchString(name)) && (s.Again || !saved)
}

// Take calls measure, which adds to record and returns a line for the log, and saves record.
// A measurement that fails does not end the series: Main reports it once more at the end.
func (s *Series) Take(ctx context.Context, name string, record any, measure func() (string, error)) error {
	summary, err := measure()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		s.failures = append(s.failures, fmt.Errorf("%s failed: %w", name, err))
		log.Print(s.failures[len(s.failures)-1])
		return nil
	}
	log.Printf("%s: %s", name, summary)
	text, err := json.MarshalIndent(record, "", " ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(s.Data+".new", append(text, '\n'), 0o644); err != nil {
		return err
	}
	return os.Rename(s.Data+".new", s.Data)
}

// Scratch returns the path for a file that lasts as long as the series.
func (s *Series) Scratch(name string) (path string, err error) {
	if s.scratch == "" {
		s.scratch, err = os.MkdirTemp("", "graphkit-bench")
	}
	return filepath.Join(s.scratch, name), err
}

// build compiles the command of the module that holds the working directory. Each series has its
// own binary, so that two checkouts can be measured at once.
func (s *Series) build(ctx context.Context) error {
	if s.binary != "" {
		return nil
	}
	path, err := s.Scratch("graphkit")
	if err != nil {
		return err
	}
	if _, _, err := output(ctx, "go", "build", "-o", path, "github.com/graphkit/graphkit/cmd/graphkit"); err != nil {
		return err
	}
	s.binary = path
	return nil
}
