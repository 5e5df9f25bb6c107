package verify_test

import (
	"strings"
	"testing"

	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/input"
	"github.com/graphkit/graphkit/internal/result"
	"github.com/graphkit/graphkit/internal/verify"
)

// Each result here is worked out in closed form. Each mutation is pairs of old and new text, and then
// part of the reason for which it must be rejected.
func TestFloatingCheckersRejectMutations(t *testing.T) {
	undirected, directed, twoSided := graphio.Options{DefaultDirection: graphio.Undirected}, graphio.Options{}, graphio.Options{TwoSided: true, Role: graphio.AsCost}
	const solved = `"status":"optimal","gap":0,"tolerance":1e-9,`
	for name, c := range map[string]struct {
		check       verify.Checker
		reads       graphio.Options
		file, saved string
		mutations   [][]string
	}{
		"pnorm": {verify.With(verify.PNorm), undirected, "s t 1\ns t 3\n",
			solved + `"p":2,"source":"s","sink":"t","value":0.75,"flow":[0.75,0.25],"potential":{"s":0,"t":1.5}`, [][]string{
				{`[0.75,0.25]`, `[0.75,0.2500001]`, "flows out of"},
				{`[0.75,0.25]`, `[1,0]`, `"value":0.75`, `"value":1`, "prove only 0.25"},
				{`[0.75,0.25]`, `[1,0]`, `"value":0.75`, `"value":1`, `"gap":0`, `"gap":0.25`, "above the tolerance"},
				{`"value":0.75`, `"value":0.7499999`, "the value"},
				{`"t":1.5`, `"t":1.501`, "prove only"},
				{`"p":2`, `"p":0.5`, "p cannot"},
				{`[0.75,0.25]`, `[1]`, "1 entries"},
				{`"optimal"`, `"infeasible","side":["s"]`, "leaves the side"},
				{`"optimal"`, `"infeasible","side":["s","t"]`, "need not leave"},
			}},
		"pnorm at 1": {verify.With(verify.PNorm), directed, "s t 1\nt s 0\ns t 3\n",
			solved + `"p":1,"supply":{"s":2,"t":-2},"value":2,"flow":[2,0,0],"potential":{"s":0,"t":1}`, [][]string{
				{`[2,0,0]`, `[0,0,2]`, `"value":2`, `"value":6`, `"t":1}`, `"t":3}`, "no bound"},
				{`[2,0,0]`, `[0,-2,0]`, `"value":2`, `"value":0`, "against its direction"},
			}},
		"diffuse": {verify.With(verify.Diffuse), undirected, "a b\nb c\nc d\nd e\n",
			solved + `"p":2,"mass":{"a":4},"value":10,"flow":[3,1,0,0],"height":{"a":8,"b":2},"side":["a","b"],"edges":[1],"conductance":0.3333333333333333`, [][]string{
				{`[3,1,0,0]`, `[3,0,0,0]`, `"value":10`, `"value":9`, "more than its degree"},
				{`[3,1,0,0]`, `[3,1,1,0]`, `"value":10`, `"value":11`, "prove only 1"},
				{`"b":2`, `"b":2,"e":-1`, "negative"},
				{`["a","b"]`, `["b"]`, "lacks the seed"},
				{`["a","b"]`, `["a","c"]`, "above some height"},
				{`["a","b"]`, `["a"]`, `"edges":[1]`, `"edges":[0]`, `0.3333333333333333`, `1`, "another sweep cut has 0.333"},
				{`"edges":[1]`, `"edges":[2]`, "edges are not"},
				{`0.3333333333333333`, `0.3`, "conductance"},
				{`"optimal"`, `"infeasible"`, "leaves the side"},
			}},
		"transport": {verify.With(verify.Transport), twoSided, "a x 1\na y 3\nb x 2\nb y 1\n",
			solved + `"from":{"a":1,"b":1},"to":{"x":1,"y":1},"value":2,"potential":{"left":{"a":0,"b":0},"right":{"x":1,"y":1}},
			"plan":[{"source":"a","target":"x","weight":1,"edge":0},{"source":"b","target":"y","weight":1,"edge":3}]`, [][]string{
				{`"x","weight":1,"edge":0`, `"y","weight":1,"edge":1`, `"y","weight":1,"edge":3`, `"x","weight":1,"edge":2`,
					`"value":2`, `"value":5`, `"right":{"x":1,"y":1}`, `"right":{"x":2,"y":3}`, "prove only 3"},
				{`"weight":1,"edge":0`, `"weight":0.999999,"edge":0`, "the plan moves"},
				{`"edge":0`, `"edge":1`, "does not carry"},
				{`"edge":0`, `"edge":4`, "not in the file"},
				{`"value":2`, `"entropy":0.5,"value":2`, "prove only"},
				{`"to":{"x":1`, `"to":{"x":2`, "totals"},
				{`"optimal"`, `"infeasible","side":{"left":["a","b"],"right":["x"]}`, "leaves the side"},
			}},
		"entropic": {verify.With(verify.Transport), twoSided, "a x 1\na y 1\n",
			solved + `"entropy":2,"from":{"a":2},"to":{"x":1,"y":1},"value":2,"potential":{"left":{"a":0},"right":{"x":3,"y":3}},
			"plan":[{"source":"a","target":"x","weight":1,"edge":0},{"source":"a","target":"y","weight":1,"edge":1}]`, [][]string{
				{`"x":3`, `"x":3.001`, "prove only"},
				{`"x":3`, `"x":1e6`, "no bound"},
			}},
		"scale": {verify.With(verify.Scale), twoSided, "a x 0.5\na y 0.5\nb x 1\nb y 1\n",
			solved + `"deviation":0,"rows":{"a":1,"b":0.5},"columns":{"x":1,"y":1},"log_rows":{"a":0,"b":-0.6931471805599453},"log_columns":{"x":0,"y":0}`, [][]string{
				{`"b":0.5`, `"b":0.5000001`, "its logarithm"},
				{`"b":0.5`, `"b":1`, `-0.6931471805599453`, `0`, "sums to"},
				{`"b":0.5`, `"b":1`, `-0.6931471805599453`, `0`, `"deviation":0`, `"deviation":1`, "above the tolerance"},
				{`"optimal"`, `"infeasible","side":{"left":["a","b"],"right":["x"]}`, "leaves the side"},
				{`"optimal"`, `"infeasible","side":{"left":["a","b"],"right":["x","y"]},"entry":["a","x"]`, "do not overfill"},
			}},
		"isotonic": {verify.With(verify.Isotonic), directed, "a b\n",
			solved + `"p":2,"values":{"a":4,"b":0},"weights":{"a":3,"b":1},"value":12,"fit":{"a":3,"b":3},"flow":[6]`, [][]string{
				{`{"a":3,"b":3}`, `{"a":4,"b":0}`, `"value":12`, `"value":0`, "the fit falls"},
				{`{"a":3,"b":3}`, `{"a":2,"b":2}`, `"value":12`, `"value":16`, "prove only 4"},
				{`[6]`, `[6.01]`, "prove only"},
				{`[6]`, `[-6]`, "against its direction"},
				{`"p":2`, `"p":3`, "the value"},
			}},
		"isotonic at infinity": {verify.With(verify.Isotonic), directed, "a b\n",
			solved + `"p":"inf","values":{"a":4,"b":0},"weights":{"a":3,"b":1},"value":3,"fit":{"a":3,"b":3},"flow":[1]`, [][]string{
				{`{"a":3,"b":3}`, `{"a":4,"b":4}`, `"value":3`, `"value":4`, "prove only 1"},
				{`[1]`, `[0]`, "prove only 3"},
			}},
	} {
		g, err := input.Read(t.Context(), strings.NewReader(c.file), "graph.txt", c.reads, result.Read{})
		if err != nil {
			t.Fatal(err)
		}
		if proof, err := c.check(t.Context(), g, []byte("{"+c.saved+"}"), false); err != nil || proof != verify.Optimal {
			t.Errorf("%s: the right result gives %q, %v", name, proof, err)
		}
		for _, m := range c.mutations {
			wrong := strings.NewReplacer(m[:len(m)-1]...).Replace(c.saved)
			if _, err := c.check(t.Context(), g, []byte("{"+wrong+"}"), false); err == nil || !strings.Contains(err.Error(), m[len(m)-1]) {
				t.Errorf("%s: the mutation %q gives %v", name, m, err)
			}
		}
	}
}

// The plan costs 0 where another costs −10, and the gap is lost in the potentials' rounding errors.
func TestVastPotentialsProveNothing(t *testing.T) {
	g, err := input.Read(t.Context(), strings.NewReader("a x 0\na y -5\nb x -5\nb y 0\n"), "", graphio.Options{TwoSided: true}, result.Read{})
	if err != nil {
		t.Fatal(err)
	}
	const saved = `{"status":"optimal","gap":0,"tolerance":1e-9,"from":{"a":1,"b":1},"to":{"x":1,"y":1},"value":0,
		"potential":{"left":{"a":1e18,"b":1e18},"right":{"x":1e18,"y":1e18}},
		"plan":[{"source":"a","target":"x","weight":1,"edge":0},{"source":"b","target":"y","weight":1,"edge":3}]}`
	if proof, err := verify.With(verify.Transport)(t.Context(), g, []byte(saved), false); err == nil && proof == verify.Optimal {
		t.Error("a plan that is not the cheapest is proved optimal")
	}
}
