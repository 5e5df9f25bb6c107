// Package mincosttest holds the problems and the checks that the tests of min-cost flow engines
// share.
package mincosttest

import (
	"errors"
	"fmt"

	"github.com/graphkit/graphkit/flow/internal/normal"
)

// Check returns an error unless the answer's own proof holds.
func Check(p *normal.MinCost, answer *normal.MinCostAnswer) error {
	if answer.Blocked != nil {
		return checkBlocked(p, answer.Blocked)
	}
	if len(answer.Flow) != len(p.Tail) || len(answer.Potential) != len(p.Supply) {
		return errors.New("the answer has the wrong size")
	}
	for v, price := range answer.Potential {
		if price > 1<<61 || price < -1<<61 {
			return fmt.Errorf("vertex %d has the oversized potential %d", v, price)
		}
	}
	sent := make([]int64, len(p.Supply))
	for a, f := range answer.Flow {
		reduced := p.Cost[a] + answer.Potential[p.Tail[a]] - answer.Potential[p.Head[a]]
		if f < 0 || f > p.Capacity[a] || f > 0 && reduced > 0 || f < p.Capacity[a] && reduced < 0 {
			return fmt.Errorf("arc %d carries %d of %d at reduced cost %d", a, f, p.Capacity[a], reduced)
		}
		sent[p.Tail[a]] += f
		sent[p.Head[a]] -= f
	}
	for v, b := range p.Supply {
		if sent[v] != b {
			return fmt.Errorf("vertex %d sends %d of its supply %d", v, sent[v], b)
		}
	}
	return nil
}

func checkBlocked(p *normal.MinCost, side []bool) error {
	var stuck int64
	for v, b := range p.Supply {
		if side[v] {
			stuck += b
		}
	}
	for a, c := range p.Capacity {
		if side[p.Tail[a]] && !side[p.Head[a]] {
			stuck -= c
		}
	}
	if stuck <= 0 {
		return fmt.Errorf("the blocked set has %d to spare", -stuck)
	}
	return nil
}
