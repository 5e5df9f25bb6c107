package isotonic

import (
	"cmp"
	"math"
	"slices"
)

// pull is the negated slope of a vertex's loss at x: how hard it pulls its fit up.
func (pr *problem) pull(v int32, x float64) float64 {
	switch miss := pr.y[v] - x; {
	case pr.p == 2:
		return 2 * pr.weight[v] * miss
	case miss == 0 || pr.weight[v] == 0:
		return 0
	default:
		return math.Copysign(pr.p*pr.weight[v]*math.Pow(math.Abs(miss), pr.p-1), miss)
	}
}

// level returns the best common fit of some vertices, from low to high. It sets their pulls there,
// which sum to zero.
func (pr *problem) level(block []int32, low, high float64, pulls []float64) float64 {
	var mass, moment float64
	least, most := math.Inf(1), math.Inf(-1)
	for _, v := range block {
		if w := pr.weight[v]; w > 0 {
			mass, moment = mass+w, moment+w*(pr.y[v]-low)
			least, most = min(least, pr.y[v]), max(most, pr.y[v])
		}
	}
	if least >= most {
		for _, v := range block {
			pulls[v] = 0
		}
		return pr.confine(least, low, high)
	}
	x := max(least, min(most, low+moment/mass))
	if pr.p == 2 {
		total := 0.0
		for _, v := range block {
			pulls[v] = pr.pull(v, x)
			total += pulls[v]
		}
		for _, v := range block {
			pulls[v] -= total * (pr.weight[v] / mass)
		}
		return x + total/(2*mass)
	}
	if pr.p == 1 {
		x = pr.median(block, mass)
		least, most = math.Nextafter(x, math.Inf(-1)), math.Nextafter(x, math.Inf(1))
	} else {
		x, least, most = pr.root(block, x, least, most)
	}
	// The total pull changes sign between least and most, where it may jump. A mix of the two ends
	// sums to zero.
	var below, above float64
	for _, v := range block {
		pulls[v] = pr.pull(v, least)
		below, above = below+pulls[v], above+pr.pull(v, most)
	}
	if below > 0 && below > above {
		share := min(1, below/(below-above))
		for _, v := range block {
			pulls[v] += share * (pr.pull(v, most) - pulls[v])
		}
	}
	return pr.confine(x, low, high)
}

// confine picks, among the levels that are as good as x, one from low to high. Only a median or a
// block of no weight has a choice; any other level is in that range already, up to rounding.
func (pr *problem) confine(x, low, high float64) float64 {
	if pr.p > 1 && !math.IsInf(x, 0) {
		return x
	}
	return max(low, min(high, x))
}

func (pr *problem) median(block []int32, mass float64) float64 {
	sorted := slices.Clone(block)
	slices.SortFunc(sorted, func(u, v int32) int { return cmp.Compare(pr.y[u], pr.y[v]) })
	i := 0
	for passed := pr.weight[sorted[0]]; passed < mass/2 && i+1 < len(sorted); passed += pr.weight[sorted[i]] {
		i++
	}
	return pr.y[sorted[i]]
}

// root narrows an interval round the point where the total pull is zero, by Newton's method while
// that halves its steps, and otherwise by bisection.
func (pr *problem) root(block []int32, x, low, high float64) (middle, least, most float64) {
	resolution := 0x1p-52 * max(math.Abs(low), math.Abs(high))
	for stride := high - low; high-low > 2*resolution; {
		var total, stiffness float64
		for _, v := range block {
			if pull := pr.pull(v, x); pull != 0 {
				total, stiffness = total+pull, stiffness+(pr.p-1)*pull/(pr.y[v]-x)
			}
		}
		switch {
		case total > 0:
			low = x
		case total < 0:
			high = x
		default:
			return x, x, x
		}
		step := math.Copysign(max(resolution, math.Abs(total/stiffness)), total)
		if !(low < x+step && x+step < high) || math.Abs(step) > stride/2 {
			step = low + (high-low)/2 - x
		}
		if x+step == x {
			break
		}
		x, stride = x+step, math.Abs(step)
	}
	return x, low, high
}
