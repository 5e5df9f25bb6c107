// Package game plays the rebuilding game (alg:rebuildStrategy), which decides what part of the tree
// chain to rebuild. To rebuild a level is to rebuild all deeper ones too.
//
// A level that has absorbed its share of updates has paid for itself, and is rebuilt: a win.
// When a query finds no good cycle some level is to blame, but nobody knows which: a loss. The
// player then rebuilds the deepest, and so cheapest, level that has not used up its losses.
package game

// A Player counts each level's updates and losses. The zero value is ready for [Player.Start].
type Player struct {
	branching int
	levels    []level
}

type level struct{ losses, updates, budget int }

// Start begins a game on the levels 0 to depth. Each is tried branching times before the level
// above it takes the blame.
func (p *Player) Start(depth, branching int) {
	p.branching, p.levels = branching, append(p.levels[:0], make([]level, depth+1)...)
}

// Built records that a level is new, and how many updates it can absorb.
func (p *Player) Built(at, budget int) { p.levels[at].updates, p.levels[at].budget = 0, budget }

// Absorb charges updates to a level. It reports false if they are too many: the level has won,
// and must be rebuilt instead.
func (p *Player) Absorb(at, updates int) bool {
	l := &p.levels[at]
	if l.updates += updates; l.updates <= l.budget {
		return true
	}
	p.forgive(at)
	return false
}

// Lose returns the level to rebuild after a query found no good cycle.
func (p *Player) Lose() int {
	at := len(p.levels) - 1
	for at > 0 && p.levels[at].losses+1 >= p.branching {
		at--
	}
	p.levels[at].losses++
	p.forgive(at + 1)
	return at
}

func (p *Player) forgive(from int) {
	for i := from; i < len(p.levels); i++ {
		p.levels[i].losses = 0
	}
}
