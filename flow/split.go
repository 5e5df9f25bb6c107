package flow

import "github.com/graphkit/graphkit/internal/wide"

// A split removes vertex limits. A limited vertex keeps its number as the entry, where arcs
// arrive, and gains an exit, where they leave; an arc between the two carries its limit.
type split struct {
	original, plain *Network
	exit            []int32 // by vertex; nil if plain is the original
	// origin names the original arc behind each plain one, complemented where that runs
	// backwards. The limits' arcs come after these, in the order of their vertices.
	origin []int32
}

func splitVertices(net *Network) split {
	if net.limits == nil {
		return split{original: net, plain: net}
	}
	n := net.NumVertices()
	s := split{original: net, plain: &Network{supply: make([]int64, n, 2*n)}, exit: make([]int32, n)}
	for v, limit := range net.limits {
		s.exit[v] = int32(v)
		if limit != noLimit {
			s.exit[v] = int32(len(s.plain.supply))
			s.plain.supply = append(s.plain.supply, 0)
		}
		if net.supply[v] > 0 {
			s.plain.supply[v] = net.supply[v]
		} else {
			s.plain.supply[s.exit[v]] = net.supply[v]
		}
	}
	s.plain.Grow(net.NumArcs() + len(s.plain.supply) - n)
	for e, u := range net.tail {
		v, lower, upper := net.head[e], net.lowerOf(e), net.upper[e]
		if lower >= 0 || upper > 0 {
			s.plain.push(s.exit[u], v, max(lower, 0), upper, net.cost[e])
			s.origin = append(s.origin, int32(e))
		}
		if lower < 0 {
			s.plain.push(s.exit[v], u, max(-upper, 0), -lower, -net.cost[e])
			s.origin = append(s.origin, ^int32(e))
		}
	}
	for v, limit := range net.limits {
		if limit != noLimit {
			s.plain.push(int32(v), s.exit[v], 0, limit.capacity, limit.cost)
		}
	}
	return s
}

func (s *split) exitOf(v int) int32 {
	if s.exit == nil {
		return int32(v)
	}
	return s.exit[v]
}

func (s *split) flow(plain []int64) []int64 {
	if s.exit == nil {
		return plain
	}
	flow := make([]int64, s.original.NumArcs())
	for i, e := range s.origin {
		if e < 0 {
			flow[^e] -= plain[i]
		} else {
			flow[e] += plain[i]
		}
	}
	return flow
}

func (s *split) solution(plain cheapest, engines []string) *Solution {
	var cost wide.Sum
	for e, x := range plain.flow {
		if x != 0 {
			cost.AddProduct(x, s.plain.cost[e])
		}
	}
	n := s.original.NumVertices()
	solution := &Solution{Flow: s.flow(plain.flow), Cost: cost.Big(), Potential: plain.potential[:n:n], Engines: engines}
	if s.exit != nil {
		solution.ExitPotential = make([]int64, n)
		for v, exit := range s.exit {
			solution.ExitPotential[v] = plain.potential[exit]
		}
	}
	return solution
}

func (s *split) maxFlowSolution(plain greatest, source, sink int, engines []string) *MaxFlowSolution {
	side, cutVertices := s.cut(plain.side, []int{source, sink})
	return &MaxFlowSolution{source, sink, s.flow(plain.flow), plain.value.Big(), side, cutVertices, engines}
}

// cut restates a set of entries and exits. An exit without its entry may as well be dropped or
// be joined by the entry: the cut gets no wider. The sink's is joined, to stay with the source.
func (s *split) cut(plain []bool, terminals []int) (side []bool, cutVertices []int) {
	if s.exit == nil {
		return plain, nil
	}
	side = make([]bool, len(s.exit))
	for v, exit := range s.exit {
		side[v] = plain[exit] && (plain[v] || terminals != nil && v == terminals[1])
		if plain[v] && !plain[exit] {
			cutVertices = append(cutVertices, v)
		}
	}
	return side, cutVertices
}

// walk restates a walk of plain arcs, complemented where it runs against them.
func (s *split) walk(plain []int32) (arcs, vertices []int) {
	for _, e := range plain {
		if s.exit != nil {
			if int(e) >= len(s.origin) {
				continue
			}
			e = s.origin[e]
		}
		from, to := s.original.ends(e)
		if vertices == nil {
			vertices = append(vertices, int(from))
		}
		arcs, vertices = append(arcs, int(max(e, ^e))), append(vertices, int(to))
	}
	return arcs, vertices
}
