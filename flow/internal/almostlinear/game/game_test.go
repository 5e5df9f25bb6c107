package game

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLossesClimbLikeACounter(t *testing.T) {
	var p Player
	p.Start(2, 3)
	var got []int
	for range 9 {
		got = append(got, p.Lose())
	}
	if want := []int{2, 2, 1, 2, 2, 1, 2, 2, 0}; !slices.Equal(got, want) {
		t.Errorf("rebuilt %v, want %v", got, want)
	}
}

// Whichever level the adversary spoils, the player rebuilds it within branching^(levels below it)
// losses, and never rebuilds a level before it has absorbed its budget (lemma:rebuildinggame).
func TestAnySpoiltLevelIsReached(t *testing.T) {
	const depth, branching, budget = 3, 2, 10
	rng := rand.New(rand.NewPCG(1, 0))
	var p Player
	p.Start(depth, branching)
	var absorbed [depth + 1]int
	rebuild := func(from int) {
		for at := from; at <= depth; at++ {
			p.Built(at, budget)
			absorbed[at] = 0
		}
	}
	rebuild(0)
	for range 2000 {
		at, updates := rng.IntN(depth+1), rng.IntN(8)
		if absorbed[at] += updates; p.Absorb(at, updates) != (absorbed[at] <= budget) {
			t.Fatalf("level %d is wrong about %d updates", at, absorbed[at])
		}
		if absorbed[at] > budget {
			rebuild(at)
		}
		if rng.IntN(4) > 0 {
			continue
		}
		spoilt := rng.IntN(depth + 1)
		for losses, fixed := 1, depth+1; fixed > spoilt; losses++ {
			if losses > 1<<(depth-spoilt) {
				t.Fatalf("level %d is not rebuilt after %d losses", spoilt, losses-1)
			}
			fixed = p.Lose()
			rebuild(fixed)
		}
	}
}
