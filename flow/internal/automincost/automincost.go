// Package automincost chooses the min-cost flow engine for a problem.
package automincost

import (
	"context"

	"github.com/graphkit/graphkit/flow/internal/normal"
	"github.com/graphkit/graphkit/flow/internal/simplex"
)

// MinCost solves p, and also returns the names of the engines that ran.
func MinCost(ctx context.Context, p *normal.MinCost, s normal.Settings) (*normal.MinCostAnswer, []string, error) {
	answer, err := simplex.MinCost(ctx, p, s)
	return answer, []string{"simplex"}, err
}
