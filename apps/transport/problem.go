package transport

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/internal/flat"
	"github.com/graphkit/graphkit/internal/floating"
	"github.com/graphkit/graphkit/internal/keyed"
)

// imbalanceAllowed is the relative difference between the totals that counts as rounding.
const imbalanceAllowed = 1.0001e-4

// maxRoutes is the most that a flow network holds.
const maxRoutes = 1 << 27

// A problem numbers the sources from 0, and the targets after them.
type problem struct {
	sources, targets int
	mass             []float64
	// If every source has one route to every target, cost is that table, by rows, and listed is nil.
	cost    []float64
	listed  []route
	largest float64 // magnitude among the finite costs
}

// A route leads from a source to a target. Its index is that of its cost.
type route struct{ from, to, index int32 }

// labelled is a problem with the caller's names.
type labelled[K comparable] struct {
	problem
	keys []K
	edge []int32 // the caller's number of each cost; nil if it is the index
}

func fromMatrix(costs mat.Matrix, from, to []float64) (*labelled[int], error) {
	dense, _ := costs.(*mat.Dense)
	if costs == nil || costs == mat.Matrix((*mat.Dense)(nil)) {
		return nil, fmt.Errorf("%w: the matrix is nil", graphkit.ErrInvalid)
	}
	rows, columns := costs.Dims()
	if rows != len(from) || columns != len(to) {
		return nil, fmt.Errorf("%w: the costs are %d × %d, but there are %d sources and %d targets", graphkit.ErrInvalid, rows, columns, len(from), len(to))
	}
	if rows*columns > maxRoutes {
		return nil, fmt.Errorf("%w: the costs are %d × %d, but there can be at most %d routes", graphkit.ErrInvalid, rows, columns, maxRoutes)
	}
	l := &labelled[int]{problem: problem{sources: rows, targets: columns, mass: slices.Concat(from, to)}, keys: make([]int, rows+columns)}
	for v := range l.keys {
		if l.keys[v] = v; v >= rows {
			l.keys[v] -= rows
		}
	}
	if rows*columns > 0 {
		if dense == nil || dense.RawMatrix().Stride != columns {
			dense = mat.DenseCopyOf(costs)
		}
		l.cost = dense.RawMatrix().Data[:rows*columns]
	}
	return l, l.check()
}

func fromGraph[K comparable, W graphkit.Weight](costs *graphkit.Graph[K, W], from, to map[K]float64) (*labelled[K], error) {
	shape, err := flat.Shape(costs)
	if err != nil {
		return nil, err
	}
	keys, _, _, weights := costs.Arrays()
	l := &labelled[K]{}
	// side numbers the vertices that have a route or a mass on one side.
	side := func(ends []int32, masses map[K]float64) ([]int32, error) {
		mass, err := keyed.Column(costs, masses, "mass")
		number := make([]int32, len(keys))
		for _, v := range ends {
			number[v] = 1
		}
		for v, key := range keys {
			if number[v] == 1 || mass[v] != 0 {
				number[v], l.keys, l.mass = int32(len(l.keys)), append(l.keys, key), append(l.mass, mass[v])
			}
		}
		return number, err
	}
	source, err := side(shape.Tail, from)
	if err != nil {
		return nil, err
	}
	l.sources = len(l.keys)
	target, err := side(shape.Head, to)
	if err != nil {
		return nil, err
	}
	l.targets = len(l.keys) - l.sources

	l.cost = make([]float64, len(weights))
	if len(weights) == l.sources*l.targets {
		l.edge = slices.Repeat([]int32{-1}, len(weights))
		for e, w := range weights {
			i := int(source[shape.Tail[e]])*l.targets + int(target[shape.Head[e]]) - l.sources
			l.cost[i], l.edge[i] = keyed.Float(w), int32(e)
		}
		if !slices.Contains(l.edge, -1) {
			return l, l.check()
		}
	}
	l.edge, l.listed = nil, make([]route, len(weights))
	for e, w := range weights {
		l.cost[e], l.listed[e] = keyed.Float(w), route{source[shape.Tail[e]], target[shape.Head[e]], int32(e)}
	}
	return l, l.check()
}

// check refuses bad numbers, and drops the closed routes.
func (l *labelled[K]) check() error {
	for v, mass := range l.mass {
		if !(mass >= 0) || !floating.Finite(mass) {
			return fmt.Errorf("%w: the mass of %v is %v, and must be finite and at least 0", graphkit.ErrInvalid, l.keys[v], mass)
		}
	}
	closed := false
	for i, cost := range l.cost {
		if size := math.Abs(cost); size <= l.largest {
			continue
		} else if floating.Finite(size) {
			l.largest = size
		} else if closed = true; !(cost > 0) {
			r := l.routes()[i]
			return fmt.Errorf("%w: the cost from %v to %v is %v", graphkit.ErrInvalid, l.keys[r.from], l.keys[r.to], cost)
		}
	}
	if closed {
		l.listed = slices.DeleteFunc(l.routes(), func(r route) bool { return !floating.Finite(l.cost[r.index]) })
	}
	return nil
}

// routes lists the open routes.
func (pr *problem) routes() []route {
	if pr.listed != nil {
		return pr.listed
	}
	routes := make([]route, 0, len(pr.cost))
	for i := range pr.sources {
		for j := range pr.targets {
			routes = append(routes, pr.route(i, j))
		}
	}
	return routes
}

// route returns that of a row and a column in a full table.
func (pr *problem) route(i, j int) route {
	return route{int32(i), int32(pr.sources + j), int32(i*pr.targets + j)}
}

// total adds masses without losing their low digits.
func total(masses []float64) float64 {
	var sum floating.Sum
	for _, x := range masses {
		sum.Add(x)
	}
	return sum.Total()
}

// balance makes the totals agree, and returns the factor on the targets' masses.
func (pr *problem) balance() (float64, error) {
	held, needed := total(pr.mass[:pr.sources]), total(pr.mass[pr.sources:])
	whole := !slices.ContainsFunc(pr.mass, func(x float64) bool { return x != math.Trunc(x) })
	switch off := math.Abs(held - needed); {
	case !floating.Finite(held + needed):
		return 0, fmt.Errorf("%w: the masses sum to more than a float64 holds", graphkit.ErrOverflow)
	case off <= 0x1p-51*held:
		return 1, nil
	case whole && held < 1<<53 || off > imbalanceAllowed*max(held, needed):
		return 0, blocked(slices.Repeat([]bool{true}, len(pr.mass)))
	}
	for v := pr.sources; v < len(pr.mass); v++ {
		pr.mass[v] *= held / needed
	}
	return held / needed, nil
}

// explain puts a proof that there is no plan in the caller's terms.
func (l *labelled[K]) explain(err error, oracle *flow.Oracle) error {
	side, ok := errors.AsType[blocked](err)
	if !ok {
		return err
	}
	proof := &InfeasibleError[K]{Engines: oracle.Engines()}
	var held, needed []float64
	for v, key := range l.keys {
		if side[v] && v < l.sources {
			proof.From, held = append(proof.From, key), append(held, l.mass[v])
		} else if side[v] {
			proof.To, needed = append(proof.To, key), append(needed, l.mass[v])
		}
	}
	proof.Excess = total(held) - total(needed)
	return proof
}

func (l *labelled[K]) shipments(p *plan) []Shipment[K] {
	shipments := make([]Shipment[K], 0, len(p.routes))
	for k, r := range p.routes {
		if l.edge != nil {
			r.index = l.edge[r.index]
		}
		shipments = append(shipments, Shipment[K]{l.keys[r.from], l.keys[r.to], int(r.index), p.mass[k]})
	}
	slices.SortFunc(shipments, func(a, b Shipment[K]) int { return cmp.Compare(a.Edge, b.Edge) })
	return shipments
}
