package yard

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Table prints a Markdown table after an empty line, or nothing if it has no rows. Its first
// `labels` columns are aligned left and the others right.
func Table(w io.Writer, header []string, labels int, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "\n| %s |\n|%s%s\n", strings.Join(header, " | "), strings.Repeat("---|", labels), strings.Repeat("--:|", len(header)-labels))
	for _, row := range rows {
		fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | "))
	}
}

// Figure rounds to the given number of digits, and writes no exponent.
func Figure(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Count writes a number that is not negative with a comma before every three digits.
func Count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), n%1000)
}
