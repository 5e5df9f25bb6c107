package simplex

// countKeys prepares a counting sort of items whose keys are below n, or none for an item to be
// left out. The items of key k are to go from place first[k+1] on; once that has been advanced
// past them, they lie from first[k] up to first[k+1].
func countKeys(n int, keys []int32) (first []int32) {
	first = make([]int32, n+2)
	for _, k := range keys {
		first[k+2]++
	}
	first[1] = 0
	for k := range n {
		first[k+2] += first[k+1]
	}
	return first
}

// buckets lists items by their key.
type buckets struct{ first, items []int32 }

func newBuckets(n int, keys []int32) buckets {
	first := countKeys(n, keys)
	items := make([]int32, first[n+1])
	for i, k := range keys {
		if k != none {
			items[first[k+1]] = int32(i)
			first[k+1]++
		}
	}
	return buckets{first, items}
}

func (b buckets) of(key int32) []int32 { return b.items[b.first[key]:b.first[key+1]] }
