package lowstretch

import "math"

// A candidate is an edge that waits to be considered for the tree.
type candidate struct {
	u, v, edge int32
	length     uint32 // the upper half of a float64
}

func shorten(length float64) uint32 { return uint32(math.Float64bits(length) >> 32) }
func widen(length uint32) float64   { return math.Float64frombits(uint64(length) << 32) }

const (
	blockSize  = 16
	classShift = 52 // keeps the exponent: a class for each doubling
	// spareClasses leaves room above the longest edge for walks of many edges.
	spareClasses = 16
)

// A bucketQueue files candidates by length class. Its buckets are lists of blocks from one pool,
// so its memory does not depend on how the lengths are spread.
type bucketQueue struct {
	lowest  int
	buckets []bucket
	blocks  [][blockSize]candidate
	next    []int32 // by block
	used    int32   // blocks ever taken since reset
	free    int32   // a list of blocks given back
	lent    int32   // the block that pop returned last
}

// A bucket's last block holds fill candidates, and the others are full.
type bucket struct{ first, last, fill int32 }

func (q *bucketQueue) reset(length []float64) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, l := range length {
		if l <= math.MaxFloat64 {
			bits := math.Float64bits(l) &^ (1 << 63)
			low, high = min(low, bits), max(high, bits)
		}
	}
	q.lowest = int(min(low, high) >> classShift)
	q.buckets = Resize(q.buckets, int(high>>classShift)-q.lowest+spareClasses)
	for i := range q.buckets {
		q.buckets[i] = bucket{-1, -1, blockSize}
	}
	blocks := len(length)/blockSize + min(len(length), len(q.buckets)) + 2
	q.blocks, q.next = Resize(q.blocks, blocks), Resize(q.next, blocks)
	q.used, q.free, q.lent = 0, -1, -1
}

func (q *bucketQueue) class(length float64) int {
	return min(int(math.Float64bits(length)<<1>>(classShift+1))-q.lowest, len(q.buckets)-1)
}

func (q *bucketQueue) push(class int, c candidate) {
	b := &q.buckets[class]
	if b.fill == blockSize {
		q.extend(b)
	}
	q.blocks[b.last][b.fill] = c
	b.fill++
}

func (q *bucketQueue) extend(b *bucket) {
	block := q.free
	if block >= 0 {
		q.free = q.next[block]
	} else {
		block = q.used
		q.used++
	}
	if b.last < 0 {
		b.first = block
	} else {
		q.next[b.last] = block
	}
	b.last, b.fill, q.next[block] = block, 0, -1
}

// pop takes the next block of a class, which stays valid until the next pop.
func (q *bucketQueue) pop(class int) []candidate {
	if q.lent >= 0 {
		q.next[q.lent], q.free = q.free, q.lent
	}
	b := &q.buckets[class]
	if q.lent = b.first; b.first < 0 {
		return nil
	}
	if b.first = q.next[q.lent]; b.first < 0 {
		return q.blocks[q.lent][:b.fill]
	}
	return q.blocks[q.lent][:]
}
