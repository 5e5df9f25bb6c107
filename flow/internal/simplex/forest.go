package simplex

// none stands for no vertex, group or arc.
const none = -1

// family lists the children of a member of a forest, and places it among its siblings.
type family struct{ child, next, prev int32 }

// A forest keeps the children of each member in a doubly linked list. Its user keeps the parents.
type forest []family

func (f forest) link(v, parent int32) {
	first := f[parent].child
	f[v].next, f[v].prev = first, none
	f[parent].child = v
	if first != none {
		f[first].prev = v
	}
}

func (f forest) cut(v, parent int32) {
	next, prev := f[v].next, f[v].prev
	if prev == none {
		f[parent].child = next
	} else {
		f[prev].next = next
	}
	if next != none {
		f[next].prev = prev
	}
}

// present is 1 for a member and 0 for none. Searches advance their queue by it, which spares
// them a branch that the processor could not predict.
func present(v int32) int { return int(uint32(^v) >> 31) }

// descendants lists v and all below it, each after its parent, in a queue that has room for
// one more.
func (f forest) descendants(v int32, queue []int32) []int32 {
	queue[0], queue[1] = v, f[v].child
	end := 1 + present(queue[1])
	for i := 1; i < end; i++ {
		member := f[queue[i]]
		queue[end] = member.child
		end += present(member.child)
		queue[end] = member.next
		end += present(member.next)
	}
	return queue[:end]
}
