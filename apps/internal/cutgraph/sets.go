package cutgraph

// Identity returns the numbers below n, in order.
func Identity(n int) []int32 {
	numbers := make([]int32, n)
	for v := range numbers {
		numbers[v] = int32(v)
	}
	return numbers
}

// Sets are disjoint sets of vertices, each a tree given by parents. They start as [Identity].
type Sets []int32

// Find returns the top of v's tree.
func (s Sets) Find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Join unites the sets of u and v under their least vertex.
func (s Sets) Join(u, v int32) {
	u, v = s.Find(u), s.Find(v)
	s[max(u, v)] = min(u, v)
}

// Labels numbers the sets that Join has made, in order, and uses s up.
func (s Sets) Labels() (label []int32, count int) {
	for v, parent := range s { // a parent comes before its child, so it is numbered already
		if int(parent) == v {
			s[v] = int32(count)
			count++
		} else {
			s[v] = s[parent]
		}
	}
	return s, count
}
