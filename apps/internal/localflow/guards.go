package localflow

// Two guards bound the cost of a flow. Each time the work doubles, a short search runs backwards
// from the sinks, so a cut that hugs them costs no more than its small side. And a flow that has
// cost many times the size of the graph is finished by the oracle.

import (
	"context"

	"github.com/graphkit/graphkit/flow"
)

const (
	firstCheck   = 256     // the work after which the guards first run
	longestCheck = 1 << 24 // the most work between two runs, which also look at the context
	backShare    = 8       // the backward search gets one part in this many
	patience     = 32      // passes over the whole graph before the oracle takes over
)

func (s *search) exhausted() bool { return s.Work-s.began > patience*int64(s.live) }

// guard reports whether the pass should end.
func (s *search) guard(gained bool) bool {
	spent := s.Work - s.began
	if s.check = s.Work + min(spent+firstCheck, longestCheck); !s.exhausted() {
		s.check = min(s.check, s.began+patience*int64(s.live))
	}
	if !s.Nearest {
		if s.Side = s.fromSinks(spent/backShare, func(a Arc) bool { return s.Arcs[a.Reverse].Room > 0 }); s.Side != nil {
			s.AroundSinks = true
			return true
		}
	}
	return gained && s.exhausted()
}

// finishByOracle adds a maximum flow of the residual graph.
func (s *search) finishByOracle(ctx context.Context, oracle *flow.Oracle) error {
	sink := len(s.Vertices)
	name := func(v int32) int {
		if s.Vertices[v].level >= s.Threshold {
			return sink
		}
		return int(v)
	}
	net := flow.NewNetwork(sink + 1)
	var listed []int32
	for u := range int32(sink) {
		for i := s.Vertices[u].First; i < s.Vertices[u].End && name(u) != sink; i++ {
			if a := s.Arcs[i]; a.Head != s.Source && (u == s.Source || name(a.Head) > int(u)) {
				arc := flow.Arc{From: int(u), To: name(a.Head), Upper: a.Room}
				if arc.From != int(s.Source) && arc.To != sink {
					arc.Lower = -s.Arcs[a.Reverse].Room
				}
				net.Add(arc)
				listed = append(listed, i)
			}
		}
	}
	solution, err := oracle.MaxFlow(ctx, net, int(s.Source), sink)
	if err != nil {
		return err
	}
	for e, i := range listed {
		if amount := solution.Flow[e]; amount != 0 {
			arc := net.Arc(e)
			if s.send(i, amount, arc.From == int(s.Source) || arc.To == sink); arc.To == sink {
				s.Weakest = min(s.Weakest, s.Vertices[s.Arcs[i].Head].level)
			}
		}
	}
	s.Value += solution.Value.Int64()
	return nil
}
