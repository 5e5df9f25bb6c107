package convex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/flow/convex/internal/laplace"
	"github.com/graphkit/graphkit/internal/floating"
)

// newton is the direct method: primal-dual Newton steps, each one Laplacian system, with a line
// search on the barrier function.
type newton struct {
	*barrier
	oracle *flow.Oracle
	rng    *rand.Rand
	solver laplace.Solver

	// By piece. The forces estimate weight/slack on the central path, at each bound.
	lowerForce, upperForce                   []float64
	conductance, gradient, length, direction []float64
	// By vertex:
	demand, change []float64
}

func newNewton(b *barrier, oracle *flow.Oracle, rng *rand.Rand) *newton {
	nt := &newton{barrier: b, oracle: oracle, rng: rng, demand: make([]float64, b.Vertices), change: make([]float64, b.Vertices)}
	for _, s := range []*[]float64{&nt.lowerForce, &nt.upperForce, &nt.conductance, &nt.gradient, &nt.length, &nt.direction} {
		*s = make([]float64, len(b.x))
	}
	for i, x := range b.x {
		nt.lowerForce[i], nt.upperForce[i] = b.weight/(x-b.pieces[i].lower), b.weight/(b.pieces[i].upper-x)
	}
	return nt
}

func (nt *newton) patience() int { return 25 }

func (nt *newton) round(ctx context.Context, _ bool) (float64, error) {
	clear(nt.demand)
	for i, x := range nt.x {
		p, u, v := &nt.pieces[i], nt.Tail[i], nt.Head[i]
		_, slope, curvature := p.cost.at(x)
		below, above := 1/(x-p.lower), 1/(p.upper-x)
		curvature = max(1e-290, min(1e290, curvature+nt.lowerForce[i]*below+nt.upperForce[i]*above))
		nt.gradient[i] = slope + (nt.potential[u] - nt.potential[v]) + nt.weight*(above-below+p.tilt)
		nt.conductance[i], nt.length[i] = 1/curvature, math.Sqrt(curvature)
		if u != v {
			nt.demand[u] -= nt.gradient[i] / curvature
			nt.demand[v] += nt.gradient[i] / curvature
		}
	}
	accuracy := 1e-5
	if nt.walls == 1 {
		accuracy = 1e-12 // the function may be a parabola, which one step solves
	}
	iterations, err := nt.solver.Solve(ctx, laplace.System{Tail: nt.Tail, Head: nt.Head, Conductance: nt.conductance},
		nt.demand, nt.change, accuracy, nt.rng)
	if err != nil {
		return 0, err
	}
	nt.oracle.Count("newton_steps", 1)
	nt.oracle.Count("cg_iterations", float64(iterations))
	for v, d := range nt.change {
		nt.potential[v] += d
	}
	for i := range nt.direction {
		nt.direction[i] = -nt.conductance[i] * (nt.gradient[i] + (nt.change[nt.Tail[i]] - nt.change[nt.Head[i]]))
	}
	// What the inexact solution leaves over goes along the stiffest edges, to make a circulation.
	nt.tree.Build(nt.Graph, nt.length, nt.rng)
	clear(nt.demand)
	nt.unsent = excess(nt.unsent, nt.demand, nt.Tail, nt.Head, nt.direction)
	route(&nt.tree, nt.unsent, func(i int32, amount float64) { nt.direction[i] += amount })
	centre(&nt.tree, nt.potential)

	dualStep := nt.moveForces()
	step, slope := nt.lineSearch(nt.direction, 4)
	nt.clipForces()
	distance := (-slope - nt.noise) / (nt.weight * nt.walls)
	switch least := min(step, dualStep); {
	case !(distance > 0.05):
		return 0.1, nil
	case distance > 30:
		return 1, nil
	case least > 0.8:
		return 0.15, nil
	case least > 0.4 || distance < 0.5:
		return 0.4, nil
	}
	return 1, nil
}

// moveForces takes Newton's step on slack·force = weight, as far as the forces stay positive, and
// returns the share of it that most of them took.
func (nt *newton) moveForces() float64 {
	cut := 0.0
	move := func(force *float64, slack, change float64) {
		if floating.Finite(slack) {
			next := (nt.weight - *force*change) / slack
			if next < *force/100 {
				next = *force / 100
				cut++
			}
			*force = next
		}
	}
	for i, x := range nt.x {
		move(&nt.lowerForce[i], x-nt.pieces[i].lower, nt.direction[i])
		move(&nt.upperForce[i], nt.pieces[i].upper-x, -nt.direction[i])
	}
	return 1 - cut/nt.walls
}

// clipForces keeps the forces near weight/slack, so that the next direction is one of descent.
func (nt *newton) clipForces() {
	clip := func(force, central float64) float64 { return max(central/10, min(central*1e3, force)) }
	for i, x := range nt.x {
		nt.lowerForce[i] = clip(nt.lowerForce[i], nt.weight/(x-nt.pieces[i].lower))
		nt.upperForce[i] = clip(nt.upperForce[i], nt.weight/(nt.pieces[i].upper-x))
	}
}
