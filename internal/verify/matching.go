package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/wide"
)

// A rota is a matching problem on a two-sided graph, and what a result makes of it.
type rota struct {
	*input.Graph
	*input.Weights
	saved            *result.Matching
	demand, capacity []int64     // an edge that cannot be used has no capacity
	wanted           [2]wide.Int // by each side

	units   []int64 // by edge
	missing []int64 // by vertex
}

// Matching checks a matching by its cover and potentials, or a Hall set.
func Matching(_ context.Context, file *input.Graph, r *result.Matching, _ bool) (Proof, error) {
	m, err := newRota(file, r)
	switch {
	case err != nil:
		return "", err
	case r.Status == result.Infeasible:
		return Optimal, m.checkHall()
	case r.Status != result.Optimal:
		return "", unknownStatus(&r.Header)
	case r.Side != nil:
		return "", errors.New("the result has both a matching and a Hall set")
	}
	size, err := m.checkPairs()
	if err != nil {
		return "", err
	}
	if least := wide.Min(m.wanted[0], m.wanted[1]); r.Perfect && size != least {
		return "", fmt.Errorf("a perfect matching has the size %v, not %v", least.Big(), size.Big())
	}
	if !r.AnySize || !r.Weighted || r.Cover != nil {
		err = m.checkCover(size)
	}
	if err == nil && (r.Weighted || r.Potential != nil) {
		err = m.checkPotentials()
	}
	return Optimal, err
}

func newRota(file *input.Graph, r *result.Matching) (m *rota, err error) {
	m = &rota{saved: r}
	if m.Graph, err = file.Sided(); err != nil {
		return nil, err
	}
	if m.Weights, err = m.Lengths(); err != nil {
		return nil, err
	}
	if m.demand, m.capacity, err = m.Workload(r.Demand); err != nil {
		return nil, err
	}
	switch {
	case r.Weighted != file.Weighted:
		return nil, fmt.Errorf("the result has weighted = %t, but the file as read has not", r.Weighted)
	case r.Perfect && r.AnySize:
		return nil, errors.New("a matching cannot be both perfect and of any size")
	case r.Maximize && slices.Contains(m.Values, graphkit.Unlimited):
		return nil, errors.New("a weight is infinite, so no matching is heaviest")
	}
	for e, weight := range m.Values {
		if weight == graphkit.Unlimited {
			m.capacity[e] = 0
		}
	}
	for v, x := range m.demand {
		m.wanted[m.sideOf(v)] = m.wanted[m.sideOf(v)].Plus(x)
	}
	return m, nil
}

func (m *rota) sideOf(v int) int {
	if v < m.Left {
		return 0
	}
	return 1
}

// marks marks a set of vertices that the result must have.
func (m *rota) marks(what string, set *result.Sides[[]string]) ([]bool, error) {
	if set == nil {
		return nil, fmt.Errorf("the result has no %s", what)
	}
	return markSides(m.Graph, what, *set)
}

func (m *rota) checkPairs() (size wide.Int, err error) {
	m.units, m.missing = make([]int64, len(m.Tail)), slices.Clone(m.demand)
	var weight wide.Sum
	for i, pair := range m.saved.Pairs {
		e := pair.Number
		if e < 0 || e >= len(m.Tail) || m.units[e] != 0 {
			return size, fmt.Errorf("pair %d has edge %d, which is unknown or listed twice", i, e)
		}
		if from, to := m.Ends(e); pair.Edge != (result.Edge{Source: from, Target: to, Weight: result.Weight(m.Values[e], m.Exp)}) {
			return size, fmt.Errorf("pair %d differs from edge %d in its ends or its weight", i, e)
		}
		if pair.Units < 1 || pair.Units > m.capacity[e] {
			return size, fmt.Errorf("edge %d cannot take %d units", e, pair.Units)
		}
		for _, v := range []int32{m.Tail[e], m.Head[e]} {
			if m.missing[v] -= pair.Units; m.missing[v] < 0 {
				return size, fmt.Errorf("%q is matched more often than its demand of %d", m.Names[v], m.demand[v])
			}
		}
		m.units[e], size = pair.Units, size.Plus(pair.Units)
		weight.AddProduct(m.Values[e], pair.Units)
	}
	return size, cmp.Or(sameValue("value", m.saved.Value, weight.Big(), m.Exp), sameValue("size", m.saved.Size, size.Big(), 0))
}

// checkCover checks that no matching is larger: each unit uses up demand at a vertex of the cover,
// or capacity on an edge that the cover misses.
func (m *rota) checkCover(size wide.Int) error {
	cover, err := m.marks("cover", m.saved.Cover)
	if err != nil {
		return err
	}
	var bound wide.Int
	for v, in := range cover {
		if in {
			bound = bound.Plus(m.demand[v])
		}
	}
	for e, u := range m.Tail {
		if cover[u] || cover[m.Head[e]] {
			continue
		}
		if m.saved.Demand == nil && m.capacity[e] > 0 {
			return fmt.Errorf("the cover misses edge %d", e)
		}
		bound = bound.Plus(m.capacity[e])
	}
	if bound != size {
		return fmt.Errorf("the cover allows a size of %v, and the matching has %v", bound.Big(), size.Big())
	}
	return nil
}

// checkPotentials checks complementary slackness.
func (m *rota) checkPotentials() error {
	if m.saved.Potential == nil {
		return errors.New("the result has no potential")
	}
	sign := 1
	if m.saved.Maximize {
		sign = -1
	}
	var potential []int64
	for side, numbers := range []result.Map[result.Number]{m.saved.Potential.Left, m.saved.Potential.Right} {
		names := [][]string{m.Names[:m.Left], m.Names[m.Left:]}[side]
		own, err := perVertex(&input.Graph{File: &graphio.File{Name: m.Name, Names: names}}, "potential", numbers, m.Exp)
		if err != nil {
			return err
		}
		// No potential may lie beyond that of a vertex with demand left, nor for any size beyond 0.
		missing, top := m.missing[len(potential):][:len(own)], int64(0)
		first := slices.IndexFunc(missing, func(x int64) bool { return x > 0 })
		if first >= 0 && !m.saved.AnySize {
			top = own[first]
		}
		for v, x := range own {
			if c := sign * cmp.Compare(x, top); (first >= 0 || m.saved.AnySize) && (c > 0 || c < 0 && missing[v] > 0) {
				return fmt.Errorf("the potential of %q leaves room for a better choice of vertices to match", names[v])
			}
		}
		potential = append(potential, own...)
	}
	for e, weight := range m.Values {
		slack := sign * wide.Of(weight).Minus(potential[m.Tail[e]]).Minus(potential[m.Head[e]]).Sign()
		if slack < 0 && m.units[e] < m.capacity[e] || slack > 0 && m.units[e] > 0 {
			from, to := m.Ends(e)
			return fmt.Errorf("edge %d, from %q to %q, does not fit the potentials", e, from, to)
		}
	}
	return nil
}

// checkHall checks that a set on a smallest side wants more than its neighbours can give.
func (m *rota) checkHall() error {
	r := m.saved
	if !r.Perfect || r.Pairs != nil || r.Cover != nil || r.Potential != nil || r.Value != (result.Number{}) || r.Size != (result.Number{}) {
		return errors.New("only a perfect matching can be infeasible, and then there are no pairs")
	}
	set, err := m.marks("side", r.Side)
	if err != nil {
		return err
	}
	side, own, other := 0, m.Tail, m.Head
	if len(r.Side.Left) == 0 {
		side, own, other = 1, m.Head, m.Tail
	}
	if len(r.Side.Left) > 0 && len(r.Side.Right) > 0 || m.wanted[1-side].Less(m.wanted[side]) {
		return errors.New("the Hall set does not lie on the smaller side")
	}
	offered := make([]int64, len(m.Names))
	for e, v := range other {
		if set[own[e]] {
			offered[v] += min(m.capacity[e], m.demand[v]-offered[v])
		}
	}
	wanted, available := new(big.Int), new(big.Int)
	for v, in := range set {
		if available.Add(available, big.NewInt(offered[v])); in {
			wanted.Add(wanted, big.NewInt(m.demand[v]))
		}
	}
	if wanted.Cmp(available) <= 0 {
		return fmt.Errorf("the Hall set wants %v, and its neighbours can give %v", wanted, available)
	}
	return nil
}
