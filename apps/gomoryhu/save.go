package gomoryhu

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/apps/internal/cutgraph"
	"github.com/graphkit/graphkit/internal/fixed"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/wide"
)

const problem = "gomoryhu"

// saved is the part of the gomoryhu command's result that holds the tree.
type saved[K comparable] struct {
	result.Header
	Epsilon float64        `json:"epsilon,omitzero"`
	Value   result.Number  `json:"value"`
	Root    *K             `json:"root,omitzero"`
	Tree    []savedEdge[K] `json:"tree"`
}

type savedEdge[K comparable] struct {
	Source *K            `json:"source"`
	Target *K            `json:"target"`
	Weight result.Number `json:"weight"`
}

// Save writes the tree as JSON with exact weights and a format version; every later release can
// [Load] it. With string keys, it is the format of the gomoryhu command. It writes nothing if a
// key would not come back from [encoding/json] as it is.
func (t *Tree[K, W]) Save(w io.Writer) error {
	if t == nil || w == nil {
		return fmt.Errorf("%w: the tree or the writer is nil", graphkit.ErrInvalid)
	}
	if err := survivesJSON(t.keys); err != nil {
		return fmt.Errorf("%w: the tree cannot be saved: %w", graphkit.ErrInvalid, err)
	}
	s := saved[K]{Epsilon: t.Epsilon, Value: result.Big(t.sum(), t.scale.Exp), Tree: []savedEdge[K]{},
		Header: result.Header{Problem: problem, Status: result.Optimal, Version: result.Version,
			Engines: append([]string{}, t.Engines...), Rounding: t.scale.Error * float64(t.terms)}}
	for v := range t.keys {
		if v == 0 {
			s.Root = &t.keys[0]
			continue
		}
		s.Tree = append(s.Tree, savedEdge[K]{&t.keys[v], &t.keys[t.nodes[v].parent], result.Big(cutgraph.Big(t.weight[v]), t.scale.Exp)})
	}
	return result.Write(w, s)
}

func survivesJSON[K comparable](keys []K) error {
	for _, key := range keys {
		text, err := json.Marshal(key)
		if err != nil {
			return err
		}
		var back *K
		if err := json.Unmarshal(text, &back); err != nil {
			return err
		}
		if back == nil || *back != key {
			return fmt.Errorf("the key %#v does not read back from its JSON, %s", key, text)
		}
	}
	return nil
}

// Load reads a tree that [Tree.Save] or the gomoryhu command wrote as JSON, in O(n) time. The
// command's keys are strings, and its decimal weights need float64. Load checks that the edges
// form a tree; whether it fits some graph is a question for the verify command.
func Load[K comparable, W graphkit.Weight](r io.Reader) (*Tree[K, W], error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", graphkit.ErrInvalid)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	t, err := decode[K, W](data)
	if err != nil {
		return nil, fmt.Errorf("%w: cannot load the tree: %w", graphkit.ErrInvalid, err)
	}
	return t, nil
}

func decode[K comparable, W graphkit.Weight](data []byte) (*Tree[K, W], error) {
	h, err := result.ReadHeader(data)
	if err != nil {
		return nil, err
	}
	if h.Problem != problem {
		return nil, fmt.Errorf("it is a result of %q, not of %s", h.Problem, problem)
	}
	var s saved[K]
	if err := json.Unmarshal(data, &s); err != nil {
		return nil, err
	}
	if s.Tree == nil || s.Epsilon < 0 || s.Rounding < 0 {
		return nil, errors.New(`it lacks "tree", or has a negative "epsilon" or "rounding"`)
	}
	keys, ends, err := s.vertices()
	if err != nil {
		return nil, err
	}
	_, whole := any(W(0)).(int64)
	weight, exp, err := s.weights(whole)
	if err != nil {
		return nil, err
	}
	shape, ok := hang(len(keys), ends, weight)
	if !ok {
		return nil, fmt.Errorf("its %d edges do not form a tree on its %d vertices", len(weight), len(keys))
	}
	return &Tree[K, W]{Engines: s.Engines, Epsilon: s.Epsilon, rooted: shape, keys: keys,
		scale: fixed.Scale{Exp: exp, Error: s.Rounding}, terms: 1}, nil
}

// vertices numbers the root and then the edges' sources, which restores the graph's order.
func (s saved[K]) vertices() (keys []K, ends []int32, err error) {
	var g graphkit.Graph[K, int64]
	add := func(key *K) int32 {
		if key == nil || !reflect.ValueOf(key).Elem().Comparable() {
			err = errors.New("an edge lacks a usable source or target")
			return 0
		}
		return int32(g.AddVertex(*key))
	}
	if s.Root != nil {
		add(s.Root)
	}
	ends = make([]int32, 2*len(s.Tree))
	for e, edge := range s.Tree {
		ends[2*e] = add(edge.Source)
	}
	for e, edge := range s.Tree {
		ends[2*e+1] = add(edge.Target)
	}
	keys, _, _, _ = g.Arrays()
	return keys, ends, err
}

// weights returns the edges' weights as multiples of 10^exp, where exp is 0 if whole is set.
func (s saved[K]) weights(whole bool) (weight []wide.Int, exp int, err error) {
	exp = math.MaxInt
	for _, edge := range s.Tree {
		if text := edge.Weight.String(); text != "0" && edge.Weight != result.Inf {
			exp = min(exp, edge.Weight.Exp()+len(text)-len(strings.TrimRight(text, "0")))
		}
	}
	if whole && exp < 0 {
		return nil, 0, errors.New("it has weights that are not integers; load it with float64 weights")
	}
	if whole || exp == math.MaxInt {
		exp = 0
	}
	weight = make([]wide.Int, len(s.Tree))
	for e, edge := range s.Tree {
		switch x := edge.Weight.BigScaled(exp); {
		case edge.Weight == result.Inf:
			weight[e] = cutgraph.Infinite()
		case x == nil || x.Sign() < 0 || x.BitLen() > 94:
			return nil, 0, fmt.Errorf("the weight of edge %d is %.40v, which no cut can have", e, edge.Weight)
		default:
			weight[e] = cutgraph.Wide(x)
		}
	}
	return weight, exp, nil
}
