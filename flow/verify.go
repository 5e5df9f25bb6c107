package flow

// The checks here read only a network's public view, and share no code with the reductions or
// the engines. They treat each arc as two lanes, one for each direction, since under vertex limits
// the two leave and enter their vertices at different points.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit/internal/wide"
)

// A Certificate is an answer with its proof: a [*Solution], [*MaxFlowSolution],
// [*CheapestSolution], [*InfeasibleError] or [*UnboundedError].
type Certificate interface{ verify(net *Network) error }

// Verify checks in linear time that a certificate proves what it claims about the network, and
// otherwise says what is wrong. It does not trust the certificate, which may come from a file.
func Verify(net *Network, certificate Certificate) error {
	if err := net.check(); err != nil {
		return err
	}
	if certificate == nil {
		return errNoCertificate
	}
	return certificate.verify(net)
}

var errNoCertificate = errors.New("the certificate is missing")

func (s *Solution) verify(net *Network) error {
	if s == nil {
		return errNoCertificate
	}
	cost, err := verifyCheapest(net, s.Flow, s.Potential, s.ExitPotential, nil)
	if err != nil {
		return err
	}
	return verifyTotal("cost", s.Cost, cost)
}

func (s *MaxFlowSolution) verify(net *Network) error {
	if s == nil {
		return errNoCertificate
	}
	terminals := []int{s.Source, s.Sink}
	_, value, err := verifyFeasible(net, s.Flow, terminals)
	if err != nil {
		return err
	}
	if err := verifyTotal("value", s.Value, value.Big()); err != nil {
		return err
	}
	for _, v := range terminals {
		if capacity, toll := net.VertexLimit(v); value.Sign() < 0 && (capacity != Unlimited || toll != 0) {
			return fmt.Errorf("the flow runs from the sink to the source, past the limit of vertex %d", v)
		}
	}
	entered, spare, err := verifyCut(net, s.Side, s.CutVertices)
	switch {
	case err != nil:
		return err
	case !entered[s.Source] || s.Side[s.Sink]:
		return errors.New("the cut does not separate the source from the sink")
	case spare != value:
		return fmt.Errorf("the cut lets %v through, but the flow's value is %v", spare.Big(), value.Big())
	}
	return nil
}

func (s *CheapestSolution) verify(net *Network) error {
	if s == nil {
		return errNoCertificate
	}
	if err := s.MaxFlowSolution.verify(net); err != nil {
		return err
	}
	cost, err := verifyCheapest(net, s.Flow, s.Potential, s.ExitPotential, []int{s.Source, s.Sink})
	if err != nil {
		return err
	}
	return verifyTotal("cost", s.Cost, cost)
}

func (e *InfeasibleError) verify(net *Network) error {
	if e == nil {
		return errNoCertificate
	}
	if err := verifyTerminals(net, e.Terminals); err != nil {
		return err
	}
	entered, spare, err := verifyCut(net, e.Side, e.CutVertices)
	switch {
	case err != nil:
		return err
	case len(e.Terminals) > 0 && entered[e.Terminals[0]] != e.Side[e.Terminals[1]]:
		return errors.New("the set separates the source from the sink")
	case spare.Sign() < 0, spare.Sign() > 0 && !slices.Contains(e.Side, false):
		return nil
	}
	return errors.New("all of the set's supply can leave it")
}

func (e *UnboundedError) verify(net *Network) error {
	if e == nil {
		return errNoCertificate
	}
	if _, _, err := verifyFeasible(net, e.Flow, e.Terminals); err != nil {
		return err
	}
	if len(e.Arcs) == 0 || len(e.Vertices) != len(e.Arcs)+1 {
		return fmt.Errorf("the walk has %d arcs and %d vertices", len(e.Arcs), len(e.Vertices))
	}
	var cost wide.Int
	for i, id := range e.Arcs {
		if id < 0 || id >= net.NumArcs() {
			return fmt.Errorf("the walk has arc %d, but there are %d arcs", id, net.NumArcs())
		}
		open, least := false, wide.Int{}
		for _, l := range lanes(net.Arc(id), 0) {
			if l.from == e.Vertices[i] && l.to == e.Vertices[i+1] && l.most == Unlimited && (!open || l.cost.Less(least)) {
				open, least = true, l.cost
			}
		}
		if !open {
			return fmt.Errorf("arc %d does not lead from vertex %d to %d without limit", id, e.Vertices[i], e.Vertices[i+1])
		}
		_, toll := net.VertexLimit(e.Vertices[i])
		cost = cost.Add(least).Plus(toll)
	}
	for _, v := range e.Vertices {
		if capacity, _ := net.VertexLimit(v); capacity != Unlimited {
			return fmt.Errorf("the walk passes vertex %d, which has a limit", v)
		}
	}
	switch first, last := e.Vertices[0], e.Vertices[len(e.Arcs)]; {
	case first == last && cost.Sign() >= 0:
		return fmt.Errorf("the cycle costs %v, which is not negative", cost.Big())
	case first != last && !slices.Equal(e.Terminals, []int{first, last}):
		return errors.New("the walk is neither a cycle nor a path from the source to the sink")
	}
	return nil
}

// A lane is one direction of an arc.
type lane struct {
	from, to          int
	least, most, flow int64
	cost              wide.Int
}

func lanes(a Arc, flow int64) [2]lane {
	return [2]lane{
		{a.From, a.To, max(a.Lower, 0), max(a.Upper, 0), max(flow, 0), wide.Of(a.Cost)},
		{a.To, a.From, max(-a.Upper, 0), max(-a.Lower, 0), max(-flow, 0), wide.Of(a.Cost).Neg()},
	}
}

func verifyTerminals(net *Network, terminals []int) error {
	if len(terminals) != 0 && len(terminals) != 2 {
		return fmt.Errorf("there are %d terminals, not a source and a sink", len(terminals))
	}
	return net.check(terminals...)
}

func verifyTotal(name string, claimed, actual *big.Int) error {
	if claimed == nil || claimed.Cmp(actual) != 0 {
		return fmt.Errorf("the %s is given as %v, but the flow's is %v", name, claimed, actual)
	}
	return nil
}

// verifyFeasible returns the flow through each vertex, and what goes from source to sink.
func verifyFeasible(net *Network, flow []int64, terminals []int) (load []wide.Int, value wide.Int, err error) {
	if err := verifyTerminals(net, terminals); err != nil {
		return nil, value, err
	}
	if len(flow) != net.NumArcs() {
		return nil, value, fmt.Errorf("there are %d flows for %d arcs", len(flow), net.NumArcs())
	}
	in, out := make([]wide.Int, net.NumVertices()), make([]wide.Int, net.NumVertices())
	for v := range in {
		in[v], out[v] = wide.Of(max(net.Supply(v), 0)), wide.Of(min(net.Supply(v), 0)).Neg()
	}
	for e, x := range flow {
		a := net.Arc(e)
		if x < a.Lower || x > a.Upper {
			return nil, value, fmt.Errorf("arc %d carries %d, outside its bounds %d and %d", e, x, a.Lower, a.Upper)
		}
		if x < 0 {
			a.From, a.To, x = a.To, a.From, -x
		}
		out[a.From], in[a.To] = out[a.From].Plus(x), in[a.To].Plus(x)
	}
	if len(terminals) > 0 {
		source, sink := terminals[0], terminals[1]
		value = out[source].Sub(in[source])
		in[source], out[sink] = out[source], out[sink].Add(value)
	}
	for v := range in {
		if in[v] != out[v] {
			return nil, value, fmt.Errorf("vertex %d receives %v but passes on %v", v, in[v].Big(), out[v].Big())
		}
		if capacity, _ := net.VertexLimit(v); capacity != Unlimited && wide.Of(capacity).Less(in[v]) {
			return nil, value, fmt.Errorf("vertex %d passes %v, above its capacity %d", v, in[v].Big(), capacity)
		}
	}
	return in, value, nil
}

// verifyCheapest checks complementary slackness, and returns the flow's cost.
func verifyCheapest(net *Network, flow, entry, exit []int64, terminals []int) (*big.Int, error) {
	load, _, err := verifyFeasible(net, flow, terminals)
	if err != nil {
		return nil, err
	}
	if exit == nil {
		exit = entry
	}
	if len(entry) != len(load) || len(exit) != len(load) {
		return nil, fmt.Errorf("each of the %d vertices needs a potential", len(load))
	}
	var sum wide.Sum
	for e, x := range flow {
		a := net.Arc(e)
		sum.AddProduct(x, a.Cost)
		for _, l := range lanes(a, x) {
			reduced := l.cost.Plus(exit[l.from]).Minus(entry[l.to])
			if reduced.Sign() > 0 && l.flow > l.least || reduced.Sign() < 0 && (l.flow < l.most || l.most == Unlimited) {
				return nil, fmt.Errorf("arc %d carries %d, which its reduced cost does not allow: the flow is not proved cheapest", e, x)
			}
		}
	}
	cost := sum.Big()
	for v, x := range load {
		capacity, toll := net.VertexLimit(v)
		reduced := wide.Of(toll).Plus(entry[v]).Minus(exit[v])
		if reduced.Sign() > 0 && x.Sign() > 0 || reduced.Sign() < 0 && (x != wide.Of(capacity) || capacity == Unlimited) {
			return nil, fmt.Errorf("vertex %d passes %v, which its reduced cost does not allow: the flow is not proved cheapest", v, x.Big())
		}
		if toll != 0 {
			cost.Add(cost, new(big.Int).Mul(x.Big(), big.NewInt(toll)))
		}
	}
	return cost, nil
}

// verifyCut returns the vertices in or on the cut, and how much more than its supply can leave it.
func verifyCut(net *Network, side []bool, cutVertices []int) (entered []bool, spare wide.Int, err error) {
	if len(side) != net.NumVertices() {
		return nil, spare, fmt.Errorf("the side has %d entries for %d vertices", len(side), net.NumVertices())
	}
	entered = slices.Clone(side)
	for _, v := range cutVertices {
		if v < 0 || v >= len(side) || entered[v] {
			return nil, spare, fmt.Errorf("cut vertex %d is unknown, listed twice, or on the side", v)
		}
		capacity, _ := net.VertexLimit(v)
		if capacity == Unlimited {
			return nil, spare, fmt.Errorf("cut vertex %d has no limit", v)
		}
		entered[v], spare = true, spare.Plus(capacity)
	}
	for v := range side {
		if supply := net.Supply(v); side[v] || entered[v] && supply > 0 {
			spare = spare.Minus(supply)
		}
	}
	for e := range net.NumArcs() {
		for _, l := range lanes(net.Arc(e), 0) {
			switch leaves := side[l.from] && !entered[l.to]; {
			case leaves && l.most == Unlimited:
				return nil, spare, fmt.Errorf("arc %d crosses the cut without limit", e)
			case leaves:
				spare = spare.Plus(l.most)
			case !side[l.from] && entered[l.to]:
				spare = spare.Minus(l.least)
			}
		}
	}
	return entered, spare, nil
}
