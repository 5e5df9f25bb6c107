package graphio_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphkit/graphkit"
	"github.com/graphkit/graphkit/graphio"
)

func column(t testing.TB, numbers ...string) *graphio.Column {
	return mustRead(t, "w.txt", "a b "+strings.Join(numbers, "\na b "), options{}).Weight
}

func TestScale(t *testing.T) {
	for _, c := range []struct{ numbers, want string }{
		{"0.1 0.25 3", "[10 25 300] 2 0"},
		{"5.0 1e3 -0", "[5 1000 0] 0 0"},
		{"9223372036854775807 -9223372036854775808 inf", "[9223372036854775807 -9223372036854775808 9223372036854775807] 0 0"},
		{"0.5 9e17 -inf", "[5 9000000000000000000 -9223372036854775807] 1 0"},
		{"1e-300 2e-300", "[1 2] 300 0"},
		{"0.5 9e18", "[1 9000000000000000000] 0 0.5"},
		{"1e-30 100", "[0 1000000000000000000] 16 5e-17"},
	} {
		s, err := graphio.Scale(column(t, strings.Fields(c.numbers)...), nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%v %d %.3g", s.Values[0], s.Places, s.Rounding); got != c.want || s.Values[1] != nil {
			t.Errorf("%s: got %s, want %s", c.numbers, got, c.want)
		}
	}
	for _, text := range []string{"9223372036854775808", "-9223372036854775809", "1e30", "9223372036854775807.9"} {
		if s, err := graphio.Scale(column(t, "1", text)); !errors.Is(err, graphkit.ErrOverflow) && s.Rounding == 0 {
			t.Errorf("%s became %v, %v", text, s, err)
		}
	}
}

// Each scaled value lies within the stated bound of the decimal in the file, by rational arithmetic.
func TestNumbersAgainstRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		texts := make([]string, 1+rng.IntN(6))
		for i := range texts {
			texts[i] = strconv.FormatFloat(rng.NormFloat64()*math.Pow10(rng.IntN(24)-12), "ef"[rng.IntN(2)], rng.IntN(25), 64)
		}
		c := column(t, texts...)
		s, err := graphio.Scale(c)
		if err != nil {
			t.Fatal(err)
		}
		unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(s.Places)), nil)
		for i, text := range texts {
			want, _ := new(big.Rat).SetString(text)
			off, _ := want.Sub(want, new(big.Rat).SetFrac(big.NewInt(s.Values[0][i]), unit)).Float64()
			if math.Abs(off) > s.Rounding*(1+1e-12) {
				t.Fatalf("%s became %d at %d places, beyond the bound %g", text, s.Values[0][i], s.Places, s.Rounding)
			}
			if float, _ := strconv.ParseFloat(text, 64); c.Floats()[i] != float {
				t.Fatalf("%s became the float %v", text, c.Floats()[i])
			}
		}
	}
}

func TestRoundedSuppliesStillBalance(t *testing.T) {
	f := mustRead(t, "", "p min 4 1\nn 1 0.3333333333333333\nn 2 0.3333333333333333\nn 3 0.3333333333333334\nn 4 -1\na 1 4 0 1e9 1", options{Role: graphio.AsNetwork})
	s, err := graphio.Scale(f.Supply, f.Capacity, f.Lower)
	if err != nil {
		t.Fatal(err)
	}
	if v := s.Values[0]; v[0]+v[1]+v[2]+v[3] != 0 || v[3] != -1e9 || s.Rounding == 0 {
		t.Errorf("got %+v", s)
	}
}

func TestColumnNamesItsPlace(t *testing.T) {
	c := column(t, "9223372036854775807", "inf", "-37")
	if c.Infinite(0) || !c.Infinite(1) {
		t.Error("inf and the largest integer are confused")
	}
	got := fmt.Sprint(c.CheckNonNegative("capacity"), "\n", c.CheckFinite("cost"))
	if !strings.Contains(got, `w.txt:3: negative capacity: "-37"`) || !strings.Contains(got, `w.txt:2: infinite cost: "inf"`) {
		t.Error(got)
	}
	if _, err := graphio.ToGraph[int64](mustRead(t, "", "a b 1\nb c 2.5", options{})); !errors.Is(err, graphkit.ErrInvalid) {
		t.Errorf("2.5 as an int64 gave %v", err)
	}
}

func TestNetworks(t *testing.T) {
	for text, want := range map[string]string{
		"p min 2 1\nn 1 3\nn 2 -3\na 1 2 1 inf -4": "[1] [+Inf] [-4] [3 -3]",
		"cost,to,from,capacity,lower\n4,b,a,9,":    "[0] [9] [4] [0 0]",
		"from,to,weight,cost\na,b,9,4":             "[0] [9] [4] [0 0]",
		"from,to,capacity\na,b,9":                  "[0] [9] [0] [0 0]",
		"a b 4":                                    "[0] [+Inf] [4] [0 0]",
		"digraph { a [demand=-2]; b [supply=-2]; a -> b [weight=4 cap=9] }": "[0] [9] [4] [2 -2]",
	} {
		f := mustRead(t, "", text, options{Role: graphio.AsNetwork})
		if got := fmt.Sprint(f.Lower.Floats(), f.Capacity.Floats(), f.Cost.Floats(), f.Supply.Floats()); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	f := mustRead(t, "", "p min 2 1\na 1 2 1 5 9", options{Role: graphio.AsCapacity})
	if got := slices.Concat(f.Lower.Floats(), f.Weight.Floats()); !slices.Equal(got, []float64{1, 5}) {
		t.Errorf("the bounds are %v", got)
	}
}

func TestCapacitiesOfAnAssignment(t *testing.T) {
	for _, unweighted := range []bool{false, true} {
		f := mustRead(t, "", "worker,job,capacity,cost\nann,x,2,7", options{Role: graphio.AsCost, TwoSided: true, Unweighted: unweighted})
		if f.Capacity.Len() != 1 || f.Capacity.Text(0) != "2" || (f.Weight.Text(0) == "7") == unweighted {
			t.Errorf("unweighted %t: capacity %v, weight %v", unweighted, f.Capacity.Floats(), f.Weight.Floats())
		}
	}
}
