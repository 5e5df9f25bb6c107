package localflow

import "slices"

// A change is an arc that the last flow uses, with the room that it had before. No search leaves a
// sink or enters the source, so on an outer arc, which starts or ends a path, the reverse gains
// its room only if the flow is kept.
type change struct {
	room  int64
	arc   int32
	outer bool
}

func (g *Graph) send(i int32, amount int64, outer bool) {
	a := &g.Arcs[i]
	if word, bit := &g.changed[i>>6], uint64(1)<<(i&63); *word&bit == 0 {
		*word, g.changes = *word|bit, append(g.changes, change{a.Room, i, outer})
	}
	if a.Room -= amount; !outer {
		g.Arcs[a.Reverse].Room += amount
	}
}

// Undo takes back the last flow.
func (g *Graph) Undo() {
	for _, c := range slices.Backward(g.changes) {
		a := &g.Arcs[c.arc]
		if !c.outer {
			g.Arcs[a.Reverse].Room -= c.room - a.Room
		}
		a.Room, g.changed[c.arc>>6] = c.room, 0
	}
	g.changes = g.changes[:0]
}

// Keep leaves the last flow in place. That changes no cut that has the flow's source and all of its
// sinks on one side.
func (g *Graph) Keep() {
	for _, c := range g.changes {
		if a := &g.Arcs[c.arc]; c.outer {
			g.Arcs[a.Reverse].Room += c.room - a.Room
		}
		g.changed[c.arc>>6] = 0
	}
	g.changes = g.changes[:0]
}

// Used returns the number of arcs that the last flow uses.
func (g *Graph) Used() int { return len(g.changes) }

// Drain takes all kept flow out of an undirected graph.
func (g *Graph) Drain() {
	for v := range g.Vertices {
		for i := g.Vertices[v].First; i < g.Vertices[v].End; i++ {
			capacity := g.capacity(g.Arcs[i])
			g.Arcs[i].Room, g.Arcs[g.Arcs[i].Reverse].Room = capacity, capacity
		}
	}
	g.Work += int64(g.live)
}

// capacity returns the capacity of an undirected edge, whatever flow it keeps.
func (g *Graph) capacity(a Arc) int64 { return (a.Room + g.Arcs[a.Reverse].Room) / 2 }
