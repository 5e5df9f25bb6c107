package graphio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/graphkit/graphkit/graphio"
)

func gzipped(text string) string {
	var out bytes.Buffer
	z := gzip.NewWriter(&out)
	_, _ = io.WriteString(z, text)
	z.Close()
	return out.String()
}

// Every sample gives the same graph however it is saved.
func TestResaved(t *testing.T) {
	encoded := func(code encoding.Encoding) func(string) string {
		return func(text string) string {
			if out, err := code.NewEncoder().String(text); err == nil {
				return out
			}
			return text // it has a character that the code page lacks
		}
	}
	z, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	ways := map[string]func(string) string{
		"BOM":            func(text string) string { return "\ufeff" + text },
		"CRLF":           strings.NewReplacer("\n", "\r\n").Replace,
		"CR":             strings.NewReplacer("\n", "\r").Replace,
		"blank lines":    func(text string) string { return "\n" + text + "\n\n\x1a" },
		"UTF-16":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16 BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":   encoded(charmap.Windows1252),
		"gzip":           gzipped,
		"zstd":           func(text string) string { return string(z.EncodeAll([]byte(text), nil)) },
	}
	for way, save := range ways {
		for _, s := range samples {
			f, err := graphio.Read(t.Context(), iotest.OneByteReader(strings.NewReader(save(s.text))), s.name, s.opts)
			if err != nil {
				t.Errorf("%s: %v", way, err)
			} else if got := describe(f); got != s.want {
				t.Errorf("%s, %s: %q, want %q", way, s.name, got, s.want)
			}
		}
	}
}

func TestBzip2(t *testing.T) {
	data, _ := hex.DecodeString("425a683931415926535951bf203a00000259000010400002003000200030cd00c1a5009c5dc914e1424146fc80e8")
	if f := mustRead(t, "", string(data), options{}); describe(f) != "a>b:5" || f.Compression != "bzip2" {
		t.Errorf("read %q as %s", describe(f), f.Compression)
	}
}

func TestNamedEncoding(t *testing.T) {
	text, _ := charmap.Windows1251.NewEncoder().String("Омск Томск")
	if got := describe(mustRead(t, "", text, options{Encoding: "windows-1251"})); got != "Омск>Томск" {
		t.Errorf("got %q", got)
	}
	if notes := mustRead(t, "", text, options{}).Notes; len(notes) != 1 || !notes[0].Warning {
		t.Errorf("a guessed code page gave the notes %v", notes)
	}
}

// longList is far longer than the sample, with names of every kind that the name table tells apart.
func longList() (text string, names [][2]string) {
	var out strings.Builder
	for i := range 120_000 {
		u, v := fmt.Sprint(i*7919%5_000_011), fmt.Sprint([]string{"é", "0", "9000000", ""}[i%4], i%1013)
		if i%1000 == 0 {
			u = "4999999" // too large for the array at first, and not at last
		}
		names = append(names, [2]string{u, v})
		fmt.Fprintf(&out, "%s %s %d\r\n", u, v, i)
	}
	return out.String(), names
}

func TestLongFile(t *testing.T) {
	text, names := longList()
	f := mustRead(t, "", text, options{})
	if _, err := graphio.ToGraph[int64](f); err != nil || len(f.Tail) != len(names) || f.Encoding != "utf-8" {
		t.Fatalf("%d edges in %s: %v", len(f.Tail), f.Encoding, err)
	}
	for e, want := range names {
		if got := [2]string{f.Names[f.Tail[e]], f.Names[f.Head[e]]}; got != want || f.Line(e) != e+1 || f.Weight.Text(e) != fmt.Sprint(e) {
			t.Fatalf("edge %d is %v on line %d, want %v", e, got, f.Line(e), want)
		}
	}
	packed := gzipped(text)
	if _, err := read(t, "", packed[:len(packed)-100], options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("a truncated gzip file gave %v", err)
	}
	broken := errors.New("disk failed")
	if _, err := graphio.Read(t.Context(), io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), "", options{}); !errors.Is(err, broken) {
		t.Errorf("a failing reader gave %v", err)
	}
}

// endless repeats some text.
type endless string

func (e endless) Read(out []byte) (int, error) {
	return copy(out, strings.Repeat(string(e), len(out)/len(e))), nil
}

func TestCancel(t *testing.T) {
	silent, open := io.Pipe()
	defer open.Close()
	inputs := []io.Reader{silent, endless("a b\n")}
	for _, text := range [][2]string{{"graph {", "a;"}, {"graph [", "a 1 "}, {"<graphml>", "<a/>"}, {`{"links":[`, "[1,2],"}} {
		inputs = append(inputs, io.MultiReader(strings.NewReader(text[0]), endless(text[1])))
	}
	for i, in := range inputs {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if _, err := graphio.Read(ctx, in, "", options{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("input %d gave %v", i, err)
		}
		cancel()
	}
}

func TestLongLine(t *testing.T) {
	in := io.MultiReader(strings.NewReader(strings.Repeat("a b\n", 10)), endless("x"))
	_, err := graphio.Read(t.Context(), in, "", options{})
	if fault, ok := errors.AsType[*graphio.Error](err); !ok || fault.Line != 11 || !strings.Contains(fault.Problem, "longer than") {
		t.Errorf("an endless line gave %v", err)
	}
}

func TestLongOpeningComments(t *testing.T) {
	for mark, text := range map[string]string{"c": "p sp 2 1\na 1 2 5", "#": "1,2,5"} {
		comments := strings.Repeat(mark+" "+strings.Repeat("word ", 50)+"\n", 6000)
		if got := describe(mustRead(t, "", comments+text, options{})); got != "1>2:5" {
			t.Errorf("after %s comments: %q", mark, got)
		}
	}
}
