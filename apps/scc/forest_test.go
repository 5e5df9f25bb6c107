package scc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphkit/graphkit/apps/internal/cuttest"
	"github.com/graphkit/graphkit/internal/strong"
)

// On a long graph, a detour that raised all ranks beyond it would cost hundreds of steps an arc.
func TestDetoursStayLocal(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 1)), cuttest.Named("braid", "equal", 20000, true)
	_, tail, head, _ := g.Arrays()
	n, order := g.NumVertices(), rng.Perm(len(tail))
	f := newForest(n, n, slices.Clone(tail), slices.Clone(head), rng)
	for i, a := range order {
		f.move(int32(a), none, none)
		if f.repair(); i%10000 != 0 {
			continue
		}
		var from, to []int32
		for _, a := range order[i+1:] {
			from, to = append(from, tail[a]), append(to, head[a])
		}
		if _, want := strong.InOrder(n, from, to, true); f.count != want {
			t.Fatalf("%d components after %d deletions, want %d", f.count, i+1, want)
		}
	}
	if steps := f.work / len(tail); steps > 100 {
		t.Errorf("%d steps an arc", steps)
	}
}
