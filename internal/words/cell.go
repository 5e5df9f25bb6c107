package words

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// IsFormula reports whether a spreadsheet would run a name, once any apostrophes are off its start.
func IsFormula(name string) bool {
	name = strings.TrimLeft(name, "' ")
	if name == "" || strings.IndexByte("=+-@\t\r\n", name[0]) < 0 {
		return false
	}
	_, err := strconv.ParseFloat(name, 64)
	return errors.Is(err, strconv.ErrSyntax) || strings.Trim(name, "+-.0123456789eE") != ""
}

// Cell returns a name as a cell of CSV or TSV that reads back as that name: quoted if it could pass
// for a comment or be split or trimmed, and with an apostrophe before it if it is a formula.
func Cell(name string) string {
	if IsFormula(name) {
		name = "'" + name
	}
	blank := func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' }
	if name == "" || strings.IndexByte("#%/`{", name[0]) >= 0 || strings.ContainsAny(name, "\t\r\n\",;|") || strings.TrimFunc(name, blank) != name {
		return Quote(name)
	}
	return name
}

// Quote puts a name in quotation marks, and doubles those in it.
func Quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
