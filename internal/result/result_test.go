package result

import (
	"bytes"
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestDecimalsAgreeWithBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		x, exp := []int64{r.Int64() - r.Int64(), 10 * (r.Int64N(200) - 100), math.MinInt64, math.MaxInt64}[r.IntN(4)], r.IntN(50)-25
		power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exp, -exp))), nil))
		if exp < 0 {
			power.Inv(power)
		}
		want := power.Mul(power, big.NewRat(x, 1))
		n := Int(x, exp)
		parsed, err := Parse(want.FloatString(30))
		if err != nil || parsed != n || n.Rat().Cmp(want) != 0 || !json.Valid([]byte(n.String())) {
			t.Fatalf("%d·10^%d is %v, and parses as %v (%v)", x, exp, n, parsed, err)
		}
		if back, ok := n.Scaled(exp); !ok || back != x || n.BigScaled(exp).Int64() != x {
			t.Fatalf("%v scales back to %d", n, back)
		}
		if _, ok := n.Scaled(exp + 1); ok != (x%10 == 0) {
			t.Fatalf("%v is a multiple of 10^%d: %v", n, exp+1, ok)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "1e", "NaN", "-inf", "1.2.3", "--1", "0x10", "1e999999999", strings.Repeat("7", 3000)} {
		if n, err := Parse(text); err == nil {
			t.Errorf("%.20q parses as %.20v", text, n)
		}
	}
}

func TestResultReadsBack(t *testing.T) {
	want := &MinCost{Header: Header{Problem: "mincost", Version: Version}}
	want.Value, want.Flow = Inf, Numbers{[]int64{-15, 0, math.MaxInt64}, -3}
	want.Potential = MapOf([]string{`z": {[,\`, "é\n", ""}, []int64{1, -20, 0}, -1)
	var saved bytes.Buffer
	if err := Write(&saved, want); err != nil {
		t.Fatal(err)
	}
	got := &MinCost{}
	if err := json.Unmarshal(saved.Bytes(), got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s reads back as %+v (%v)", &saved, got, err)
	}
}

func TestListsShareAScale(t *testing.T) {
	var list Numbers
	if err := json.Unmarshal([]byte("[ 1e2 , 0.50,0 ]"), &list); err != nil {
		t.Fatal(err)
	}
	if hundredths, err := list.Scaled(-2); err != nil || !slices.Equal(hundredths, []int64{10000, 50, 0}) {
		t.Errorf("in hundredths: %v, %v", hundredths, err)
	}
	if _, err := list.Scaled(0); err == nil {
		t.Error("0.5 passes as a whole number")
	}
	for _, text := range []string{`[1e19,1]`, `[null]`, `["1"]`, `[[1,2]]`, `{}`} {
		if json.Unmarshal([]byte(text), &list) == nil {
			t.Errorf("%s is read as %v", text, list)
		}
	}
	if json.Unmarshal([]byte(`{"a":1,"\u0061":2}`), &Map[Number]{}) == nil {
		t.Error("a name is accepted twice")
	}
}
