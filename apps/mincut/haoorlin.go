package mincut

// Hao and Orlin's algorithm finds the least cut into a set that avoids some given sources, in the
// time of one push-relabel flow. Every other vertex is the sink in turn and then joins the sources,
// and the preflow and the labels carry over. Vertices that can no longer reach the sink fall
// dormant, in layers that wake in reverse order. When no awake vertex but the sink has excess, the
// awake vertices are the sink's side of a minimum cut.

import (
	"context"

	"github.com/graphkit/graphkit/apps/internal/localflow"
	"github.com/graphkit/graphkit/internal/wide"
)

const asleep = -1 // the label of a source or a dormant vertex

type preflow struct {
	*localflow.Graph
	label, current []int32
	excess         []int64
	place          []int32   // an awake vertex's index in its level
	levels, active [][]int32 // the awake vertices by label, and those of them that may have excess
	sink           int32
	floor, top     int32 // the sink's label, and a bound on the labels in active
	dormant        []int32
	layers         []int // where each layer starts in dormant
	work           int
}

// haoOrlin looks at all cuts whose side avoids the settled vertices.
func (s *search) haoOrlin(ctx context.Context, g *localflow.Graph, unlimited int64, settled []int32) error {
	s.oracle.Ran("hao-orlin")
	for i, a := range g.Arcs { // turn the arcs round, so that what leaves a side enters it
		if b := &g.Arcs[a.Reverse]; i < int(a.Reverse) {
			g.Arcs[i].Room, b.Room = b.Room, a.Room
		}
	}
	n := len(g.Vertices)
	p := &preflow{Graph: g, label: make([]int32, n), current: make([]int32, n), excess: make([]int64, n),
		place: make([]int32, n), active: make([][]int32, n+1), layers: []int{0}}
	for v, source := range s.graph.Mark(settled) {
		if p.label[v] = asleep; !source {
			p.dormant = append(p.dormant, int32(v))
		}
	}
	for _, v := range settled {
		p.saturate(v)
	}
	for range len(p.dormant) {
		p.nextSink()
		if err := p.drain(ctx); err != nil {
			return err
		}
		if value := p.excess[p.sink]; value < min(unlimited, s.best.Value.Int64()) {
			s.offer(p.awake(), wide.Of(value))
		}
		p.leave(p.sink)
		p.saturate(p.sink)
	}
	return nil
}

func (p *preflow) awake() (vertices []int32) {
	for _, level := range p.levels[p.label[p.sink]:] {
		vertices = append(vertices, level...)
	}
	return vertices
}

func (p *preflow) enter(v, label int32) {
	for int(label) >= len(p.levels) {
		p.levels = append(p.levels, nil)
	}
	p.label[v], p.current[v], p.place[v] = label, p.Vertices[v].First, int32(len(p.levels[label]))
	p.levels[label] = append(p.levels[label], v)
}

func (p *preflow) leave(v int32) {
	level := p.levels[p.label[v]]
	last := level[len(level)-1]
	level[p.place[v]], p.place[last] = last, p.place[v]
	p.levels[p.label[v]], p.label[v] = level[:len(level)-1], asleep
}

func (p *preflow) activate(v int32) {
	if label := p.label[v]; label != asleep {
		p.active[label], p.top = append(p.active[label], v), max(p.top, label)
	}
}

func (p *preflow) push(a *localflow.Arc, amount int64) {
	if p.excess[a.Head] == 0 {
		p.activate(a.Head)
	}
	a.Room -= amount
	p.Arcs[a.Reverse].Room += amount
	p.excess[a.Head] += amount
}

// saturate fills the arcs that leave a new source.
func (p *preflow) saturate(v int32) {
	around := p.Around(v)
	for i := range around {
		if a := &around[i]; a.Room > 0 {
			p.push(a, a.Room)
		}
	}
	p.excess[v] = 0
}

// nextSink chooses an awake vertex with the least label, or else wakes the last layer.
func (p *preflow) nextSink() {
	for ; int(p.floor) < len(p.levels); p.floor++ {
		if level := p.levels[p.floor]; len(level) > 0 {
			p.sink = level[len(level)-1]
			return
		}
	}
	start := p.layers[len(p.layers)-1]
	layer := append([]int32(nil), p.dormant[start:]...)
	p.dormant, p.layers, p.sink = p.dormant[:start], p.layers[:len(p.layers)-1], layer[0]
	p.relabelAll(layer)
}

// relabelAll labels the awake vertices by their distance to the sink. Those that cannot reach it
// become a layer.
func (p *preflow) relabelAll(awake []int32) {
	const unreached = -2
	for _, v := range awake {
		p.label[v] = unreached
	}
	for label := range p.levels {
		p.active[label] = p.active[label][:0]
	}
	p.levels, p.floor, p.top, p.work = p.levels[:0], 0, 0, 0
	p.enter(p.sink, 0)
	for label := int32(0); int(label) < len(p.levels); label++ {
		for _, u := range p.levels[label] {
			for _, a := range p.Around(u) {
				if v := a.Head; p.label[v] == unreached && p.Arcs[a.Reverse].Room > 0 {
					if p.enter(v, label+1); p.excess[v] > 0 {
						p.activate(v)
					}
				}
			}
		}
	}
	start := len(p.dormant)
	for _, v := range awake {
		if p.label[v] == unreached {
			p.label[v], p.dormant = asleep, append(p.dormant, v)
		}
	}
	if len(p.dormant) > start {
		p.layers = append(p.layers, start)
	}
}

// drain discharges awake vertices, highest first, until only the sink has excess.
func (p *preflow) drain(ctx context.Context) error {
	for p.top >= p.floor {
		list := p.active[p.top]
		if len(list) == 0 {
			p.top--
			continue
		}
		v := list[len(list)-1]
		if p.active[p.top] = list[:len(list)-1]; v != p.sink && p.label[v] == p.top {
			p.discharge(v)
		}
		if p.work > 2*len(p.Arcs) {
			if err := ctx.Err(); err != nil {
				return err
			}
			p.relabelAll(p.awake())
		}
	}
	return ctx.Err()
}

func (p *preflow) discharge(v int32) {
	for p.excess[v] > 0 && p.label[v] != asleep {
		if p.current[v] == p.Vertices[v].End {
			p.relabel(v)
			continue
		}
		a := &p.Arcs[p.current[v]]
		if below := p.label[v] - 1; a.Room > 0 && below != asleep && p.label[a.Head] == below {
			amount := min(a.Room, p.excess[v])
			p.push(a, amount)
			p.excess[v] -= amount
		} else {
			p.current[v]++
		}
	}
}

func (p *preflow) relabel(v int32) {
	label, start := p.label[v], len(p.dormant)
	if len(p.levels[label]) == 1 { // a gap opens, which nothing above can cross
		for above := int(label); above < len(p.levels); above++ {
			for _, u := range p.levels[above] {
				p.label[u], p.dormant = asleep, append(p.dormant, u)
			}
			p.active[above] = p.active[above][:0]
		}
		p.levels, p.layers = p.levels[:label], append(p.layers, start)
		return
	}
	lowest := int32(asleep)
	for _, a := range p.Around(v) {
		if next := p.label[a.Head]; a.Room > 0 && next != asleep && (lowest == asleep || next < lowest) {
			lowest = next
		}
	}
	p.work += len(p.Around(v)) + 1
	if p.leave(v); lowest == asleep {
		p.dormant, p.layers = append(p.dormant, v), append(p.layers, start)
	} else {
		p.enter(v, lowest+1)
	}
}
