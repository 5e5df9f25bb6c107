// Package words writes names and hints for people to read.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xrash/smetrics"
)

// Safe spells out the characters that a terminal would obey rather than show, such as escape,
// line breaks and changes of writing direction.
func Safe(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, hidden) {
		return text
	}
	var out strings.Builder
	for _, c := range text {
		if hidden(c) {
			quoted := strconv.QuoteRuneToASCII(c)
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteRune(c)
		}
	}
	return out.String()
}

func hidden(c rune) bool {
	return unicode.IsControl(c) || c > unicode.MaxLatin1 && (unicode.Is(unicode.Bidi_Control, c) || c == '\u2028' || c == '\u2029' || c == '\ufffe' || c == '\uffff')
}

// Name returns a vertex's name as one safe word of an edge list, quoted if need be.
func Name(name string) string {
	if alphanumeric(name) {
		return name
	}
	if name != "" && !strings.ContainsFunc(name, needsQuotes) && name[0] != '/' {
		return Safe(name)
	}
	return Quote(Safe(name))
}

func alphanumeric(name string) bool {
	for i := range len(name) {
		if c := name[i]; c-'0' > 9 && (c|0x20)-'a' > 'z'-'a' {
			return false
		}
	}
	return name != ""
}

func needsQuotes(c rune) bool {
	switch c {
	case '"', '\'', '#', '%', ',', ';', '|', '{', '`', '\u200b', '\ufeff':
		return true
	}
	return unicode.IsSpace(c)
}

// List joins up to `most` names with commas, and counts the rest.
func List(names []string, most int) string {
	if len(names) == 0 {
		return "none"
	}
	shown := make([]string, min(most, len(names)))
	for i := range shown {
		shown[i] = Name(names[i])
	}
	if rest := len(names) - len(shown); rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), rest)
	}
	return strings.Join(shown, ", ")
}

// Count returns a number with its noun, as in "1 edge" and "2 vertices".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "vertex"):
		noun = strings.TrimSuffix(noun, "ex") + "ices"
	default:
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Suggest returns "; did you mean X?" for the choice closest to a mistyped word, or "" if none is close.
func Suggest(word string, choices []string) string {
	const longest = 200
	word = strings.ToLower(strings.TrimSpace(word))
	letters := len(strings.TrimLeft(word, "-"))
	if letters == 0 || len(word) > longest {
		return ""
	}
	// Distances are doubled, so that a choice that starts with the word ranks between one slip and two.
	best, least := "", 2*min((letters+2)/3, 3)+2
	if _, err := strconv.Atoi(word); err == nil || letters == 1 {
		least = 1 // another number is no better a guess than any
	}
	for _, choice := range choices {
		lower, distance := strings.ToLower(choice), least
		switch {
		case strings.TrimLeft(lower, "0") == strings.TrimLeft(word, "0"):
			distance = 0
		case least <= 1:
		case letters >= 3 && strings.HasPrefix(lower, word):
			distance = min(3, 2*(len(lower)-len(word)))
		case swapped(word, lower):
			distance = 2
		case 2*max(len(lower)-len(word), len(word)-len(lower)) < least:
			distance = 2 * smetrics.WagnerFischer(word, lower, 1, 1, 1)
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Name(best) + "?"
}

// swapped reports whether two words differ only in the order of two neighbouring letters.
func swapped(a, b string) bool {
	for i := 0; i+1 < len(a) && len(a) == len(b); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
