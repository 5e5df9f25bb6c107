package words

import "testing"

func TestSuggest(t *testing.T) {
	choices := []string{"mincost", "mincut", "maxflow", "New York", "007", "12", "a", "--vertex-limits"}
	for word, want := range map[string]string{
		"mincots": "mincost", "min-cut": "mincut", "MAXFLOW": "maxflow", "max": "maxflow", "newyork": `"New York"`,
		"7": "007", "--vertex": "--vertex-limits", "13": "", "b": "", "Paris": "", "": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := Suggest(word, choices); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestName(t *testing.T) {
	for name, want := range map[string]string{
		"Tromsø": "Tromsø", "": `""`, "a b": `"a b"`, `6"`: `"6"""`, "#go": `"#go"`,
		"\x1b[2J": `\x1b[2J`, "a\nb": `"a\nb"`, "\u202eabc": `\u202eabc`, "\u009b": `\u009b`, "\xff": "\ufffd",
	} {
		if got := Name(name); got != want {
			t.Errorf("Name(%q) = %s, want %s", name, got, want)
		}
	}
}
