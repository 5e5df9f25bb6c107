package main

import (
	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/verify"
)

// A command solves one problem. The framework gives it the common flags, reads its file, and
// writes its answer in the form that the user asks for.
type command struct {
	name, category string
	usage          string     // one line, in lower case
	description    string     // a paragraph for its help
	examples       []string   // each without the word graphkit
	file           string     // what help calls the file, if not FILE
	flags          []cli.Flag // its own
	// reads holds its defaults: DefaultDirection, Role, TwoSided, Unweighted and KeepMirrored.
	reads       graphio.Options
	floating    bool // it works in floating point, and takes --tolerance
	lowerBounds bool // it honours lower bounds; any other command warns of them
	// read, if set, stands in for reading FILE as a graph, and sets the job's graph and read flags.
	read  func(*job) error
	run   func(*job) (*answer, error)
	check verify.Checker
}

// The headings under which help lists the commands.
const (
	categoryFlows        = "Flows"
	categoryPaths        = "Paths and matchings"
	categoryCuts         = "Cuts"
	categoryConnectivity = "Connectivity"
	categoryConvex       = "Convex problems"
	categoryTools        = "Files and results"
	categoryShell        = "Shell"
)

// commandNamed returns a solving command, or nil.
func commandNamed(name string) *command {
	for _, c := range commands() {
		if c.name == name {
			return c
		}
	}
	return nil
}

// commands is the table of solving commands.
func commands() []*command {
	return []*command{
		// Flows
		mincostCommand(),
		maxflowCommand(),

		// Paths and matchings
		ssspCommand(),
		negcycleCommand(),
		matchingCommand(),

		// Cuts
		gomoryhuCommand(),
		mincutCommand(),

		// Connectivity
		vertexconnCommand(),
		expanderCommand(),
		sccCommand(),

		// Convex problems
		pnormCommand(),
		diffuseCommand(),
		transportCommand(),
		scaleCommand(),
		isotonicCommand(),
	}
}
