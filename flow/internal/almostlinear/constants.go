package almostlinear

// These constants were chosen by measurement. The answer depends on none of them.
// Lengths add in squares, so an arc's squared length is the barrier's curvature there, and a cycle's
// ratio is its gradient over the root of its curvature.

// The start.
const (
	startWeight  = 8.0   // the first weight is this over hops², times arcs/gap
	leastStart   = 0.012 // but that factor is at least this
	routeTrees   = 5.0   // the most trees that route the first excess
	heavyStar    = 30.0  // a start is made again if its star adds this much potential for each arc
	startTries   = 4     // up to this many times in all
	startPenalty = 0.7   // the star's first cost, in mean costs for each hop across the network
)

// The pace at which the weight rises.
const (
	smallDrop      = 1.0  // any new tree offers steps that drop the potential by this much
	smallDropShare = 0.5  // and so much of that counts as unrest
	wakeUnrest     = 0.1  // as does this share of what the arcs aside offer
	calmUnrest     = 0.08 // the weight rises when the unrest for each cycle is below this
	raisePower     = 0.5  // by the shortfall to this power
	maxRaise       = 4.0  // and at most by this factor
	unrestFade     = 0.3  // the share of unrest that is remembered a round later
	stuckStar      = 3.0  // the star is too cheap if it adds this much potential for each live arc
	firstTry       = 0.5  // the weight at which rounding is first tried
)

// Steps on the static tree.
const (
	goodRatio   = 0.75 // the paper's κ: a cycle of this ratio is worth a step
	pathShare   = 0.4  // of a tree path's curvature counts when looking for such cycles
	overRelax   = 1.3  // lengthens steps that stay far from every bound
	maxSweeps   = 4    // over the cycles of one tree
	cheapSweep  = 20.0 // a third follows only one of fewer hops than this for each live arc
	refreshHops = 4.0  // gradients are summed afresh after this many hops for each vertex
	longPath    = 2000 // hops, which take as long as a step in link-cut trees
	longWalks   = 100  // such paths are walked for this many hops a vertex
	lightShare  = 0.3  // a chord is light if its path has at most this share of its curvature
)

// The batched step.
const (
	batchShare    = 0.3 // it is taken while this share of the network's cycles is live
	batchWall     = 0.9 // the share of a slack that it may use
	outliers      = 30  // so many arcs may ask for more
	stiffen       = 1.5 // an arc's curvature gains this times its gradient over the slack ahead
	aimIterations = 20  // the duals are improved at most this often
	aimError      = 0.3 // or until that gains less potential than this
)

// Arcs at a bound. An arc's price is its reduced cost times the weight, and can be wrong by about
// the length of its tree path.
const (
	asideAt   = 2.5  // an arc is set aside when its price is this many times that length
	wakeAt    = 0.7  // and brought back when it is less than this
	wakeShare = 0.03 // with a flow of this much over that length
)

// The tree chain.
const (
	largeDrop    = 4.0    // a step that drops the potential by more than this was stopped by a bound
	chainGate    = 0.0035 // the chain runs when such steps add up to this much for each live arc
	againGate    = 0.012  // or this much, if it ran in the last round
	earlyGate    = 0.05   // or this much, while there are batched steps
	handOver     = 0.1    // a sweep that is blocked by this much is the last of its round
	giveUp       = 1.0    // and at this much it is broken off
	chainChords  = 1.25   // the chain holds this many chords for each vertex
	leastChords  = 1000.0 // and this many more
	rebuildGate  = 0.06   // a chain that ends on a query blocked by this much is built again
	maxBuilds    = 3      // up to this many times in a round
	chainEvery   = 24     // it runs after this many rounds in any case
	someQueries  = 6      // in one round
	maxQueries   = 30     // or up to this many, while their steps are large
	enoughUnrest = 0.005  // a query that leaves less for each live arc is a loss in the rebuilding game
	reduction    = 64.0   // the paper's k: the volume of a piece of forest
	queryRatio   = 1.0    // the least ratio that a query offers
	chainRatio   = 0.3    // and the least, measured afresh, that is worth a step
	patience     = 0.0015 // a query's cycles are given up after this many poor ones for each live arc
	tolerance    = 0.25   // the paper's ε: Detect reports an arc once this share of its slack has passed
	drift        = 1.0    // the chain is told of a gradient that has moved by this share of the length
)
