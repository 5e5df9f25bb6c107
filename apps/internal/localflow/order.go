package localflow

import "math/rand/v2"

// ByDegree sorts vertices by falling degree, and equal ones at random. As sinks in that order,
// they soon lie close to every vertex. It is a radix sort, in O(n log(degree)/8) time.
func ByDegree(vertices []int32, degree []int64, seed uint64) {
	random := rand.NewPCG(seed, uint64(len(vertices)))
	var bits int64
	for i, v := range vertices {
		j := random.Uint64() >> 32 * uint64(i+1) >> 32
		vertices[i], vertices[j] = vertices[j], v
		bits |= degree[v]
	}
	sorted := make([]int32, len(vertices))
	for shift := 0; bits>>shift != 0; shift += 8 {
		var place [257]int32
		for _, v := range vertices {
			place[1+int(^uint8(degree[v]>>shift))]++
		}
		for digit := range 256 {
			place[digit+1] += place[digit]
		}
		for _, v := range vertices {
			digit := ^uint8(degree[v] >> shift)
			sorted[place[digit]] = v
			place[digit]++
		}
		copy(vertices, sorted)
	}
}
