// Package pages allocates large arrays on huge pages where the system offers them. On a short solve,
// the faults of touching fresh memory in small pages can take as long as the algorithm.
package pages

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= hugePage {
		start := unsafe.Pointer(unsafe.SliceData(s))
		adviseHuge(unsafe.Slice((*byte)(start), size))
	}
	return s
}
