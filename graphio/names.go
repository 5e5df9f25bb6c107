package graphio

import (
	"hash/maphash"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A nameSet numbers names in order of first appearance. Most large files name their vertices by
// small integers, which index an array; all other names go through a hash table.
type nameSet struct {
	text []byte // all names, end to end
	ends []int

	byValue []int32 // 1 + the number of the name that spells each integer
	spilled bool    // an integer name was too large for byValue when first seen

	seed   maphash.Seed
	slots  []nameSlot
	hashed int
}

type nameSlot struct {
	hash   uint32
	number int32 // 1 + the name's number
}

func (s *nameSet) len() int { return len(s.ends) }

func (s *nameSet) name(v int32) []byte {
	if v == 0 {
		return s.text[:s.ends[0]]
	}
	return s.text[s.ends[v-1]:s.ends[v]]
}

func (s *nameSet) push(name []byte) int32 {
	s.text = append(s.text, name...)
	s.ends = append(s.ends, len(s.text))
	return int32(len(s.ends))
}

// number returns a name's number, and adds the name if it is new.
func (s *nameSet) number(name []byte) int32 {
	value, ok := parseCount(name)
	if !ok || name[0] == '0' && len(name) > 1 {
		return s.hashedNumber(name)
	}
	if value >= int64(len(s.byValue)) {
		if value > 1<<22+16*int64(s.len()) {
			s.spilled = true
			return s.hashedNumber(name)
		}
		s.byValue = append(s.byValue, make([]int32, int(value)+1-len(s.byValue))...)
	}
	if s.byValue[value] == 0 {
		if s.spilled {
			slot, _ := s.find(name)
			s.byValue[value] = slot.number
		}
		if s.byValue[value] == 0 {
			s.byValue[value] = s.push(name)
		}
	}
	return s.byValue[value] - 1
}

func (s *nameSet) hashedNumber(name []byte) int32 {
	if 2*s.hashed >= len(s.slots) {
		s.grow()
	}
	slot, hash := s.find(name)
	if slot.number == 0 {
		*slot = nameSlot{hash, s.push(name)}
		s.hashed++
	}
	return slot.number - 1
}

// A nameQueue holds names until they are numbered together. In a large graph nearly every lookup
// misses the cache, and lookups made side by side wait for memory at the same time.
type nameQueue struct {
	text    []byte
	ends    []int
	direct  []lookup // in byValue
	hashed  []lookup // in slots
	numbers []int32
	fetched int // keeps the compiler from dropping loads that are made for the cache's sake
}

type lookup struct {
	index int32  // in the queue
	key   uint32 // the name's value or hash
}

func (q *nameQueue) add(name []byte) {
	q.text = append(q.text, name...)
	q.ends = append(q.ends, len(q.text))
}

// numberAll empties a queue, and returns its names' numbers, which are valid until the next call.
func (s *nameSet) numberAll(q *nameQueue) []int32 {
	q.direct, q.hashed, q.numbers = q.direct[:0], q.hashed[:0], q.numbers[:0]
	start := 0
	for i, end := range q.ends {
		name := q.text[start:end]
		if value, ok := parseCount(name); ok && value < int64(min(len(s.byValue), maxCount)) && name[0] != '0' {
			q.direct = append(q.direct, lookup{int32(i), uint32(value)})
		} else if s.hashed > 0 {
			q.hashed = append(q.hashed, lookup{int32(i), uint32(maphash.Bytes(s.seed, name))})
		}
		q.numbers, start = append(q.numbers, -1), end
	}
	for _, l := range q.direct {
		q.numbers[l.index] = s.byValue[l.key] - 1
	}
	s.findHashed(q)
	start = 0
	for i, end := range q.ends {
		if q.numbers[i] < 0 {
			q.numbers[i] = s.number(q.text[start:end])
		}
		start = end
	}
	q.text, q.ends = q.text[:0], q.ends[:0]
	return q.numbers
}

// findHashed numbers the queue's hashed names that are known. Each loop is one step of every lookup.
func (s *nameSet) findHashed(q *nameQueue) {
	mask, fetched := uint32(len(s.slots)-1), 0
	for _, l := range q.hashed {
		fetched += int(s.slots[l.key&mask].hash)
	}
	for _, l := range q.hashed {
		i := l.key
		for s.slots[i&mask].hash != l.key && s.slots[i&mask].number != 0 {
			i++
		}
		q.numbers[l.index] = max(0, s.slots[i&mask].number-1)
	}
	for _, l := range q.hashed {
		fetched += s.ends[q.numbers[l.index]]
	}
	for _, l := range q.hashed {
		if end := s.ends[q.numbers[l.index]]; end > 0 {
			fetched += int(s.text[end-1])
		}
	}
	for _, l := range q.hashed {
		start := 0
		if l.index > 0 {
			start = q.ends[l.index-1]
		}
		if string(s.name(q.numbers[l.index])) != string(q.text[start:q.ends[l.index]]) {
			q.numbers[l.index] = -1
		}
	}
	q.fetched = fetched
}

// find returns the slot that holds a name, or the empty one where it belongs.
func (s *nameSet) find(name []byte) (*nameSlot, uint32) {
	hash := uint32(maphash.Bytes(s.seed, name))
	for i, mask := hash, uint32(len(s.slots)-1); ; i++ {
		if slot := &s.slots[i&mask]; slot.number == 0 || slot.hash == hash && string(s.name(slot.number-1)) == string(name) {
			return slot, hash
		}
	}
}

func (s *nameSet) grow() {
	old := s.slots
	if old == nil {
		s.seed = maphash.MakeSeed()
	}
	s.slots = make([]nameSlot, max(64, 2*len(old)))
	mask := uint32(len(s.slots) - 1)
	for _, slot := range old {
		if slot.number != 0 {
			i := slot.hash
			for s.slots[i&mask].number != 0 {
				i++
			}
			s.slots[i&mask] = slot
		}
	}
}

// strings returns the names, which share one allocation.
func (s *nameSet) strings() []string {
	all, names, start := string(s.text), make([]string, s.len()), 0
	for v, end := range s.ends {
		names[v], start = all[start:end], end
	}
	return names
}

// counted returns the names first, first + 1, … of n vertices.
func counted(first, n int) []string {
	var all strings.Builder
	all.Grow(n * len(strconv.Itoa(n)))
	names := make([]string, n)
	var digits [20]byte
	for v := range names {
		start := all.Len()
		all.Write(strconv.AppendInt(digits[:0], int64(first+v), 10))
		names[v] = all.String()[start:]
	}
	return names
}

// folded returns one spelling for the names that a person or a spreadsheet takes to be the same.
func folded(name string) string {
	if _, ok := parseCount(name); ok && name[0] != '0' {
		return name
	}
	name = strings.ToLower(norm.NFKC.String(name))
	if x, result := parseDecimal([]byte(name)); result == exact {
		return x.String()
	}
	return name
}

// checkLookalikes notes two names that differ only as 7 and 7.0 do, or in case or in how an accent
// is composed. They stay two vertices.
func (r *reader) checkLookalikes() {
	const most = 100_000 // names to look at: larger files are not typed by hand
	names, others := r.file.Names, map[string]string{}
	if r.file.TwoSided || r.matrix != nil && r.opts.TwoSided {
		return
	}
	names = names[:min(len(names), most)]
	for _, name := range names {
		if key := folded(name); key != name && len(name) > 1 && others[key] == "" {
			others[key] = name
		}
	}
	for _, name := range names {
		if len(others) == 0 {
			return
		}
		if other, ok := others[folded(name)]; ok && other != name {
			r.note(0, "%+.80q and %+.80q are spelled differently, so they are two vertices", name, other)
			return
		}
	}
}
