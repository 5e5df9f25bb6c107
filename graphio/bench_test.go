package graphio_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/graphkit/graphkit/graphio"
)

// BenchmarkRead reads ten million random edges among a million vertices.
func BenchmarkRead(b *testing.B) {
	const n, m = 1_000_000, 10_000_000
	for _, kind := range []struct{ name, header, line string }{
		{"edgelist", "", "%d %d %d\n"},
		{"names", "", "user%d user%d %d.25\n"},
		{"csv", "source,target,weight\n", "%d,%d,%d\n"},
		{"dimacs", fmt.Sprintf("p min %d %d\n", n, m), "a %d %d 0 1000 %d\n"},
	} {
		b.Run(kind.name, func(b *testing.B) {
			text, rng := []byte(kind.header), rand.New(rand.NewPCG(1, 1))
			for range m {
				text = fmt.Appendf(text, kind.line, 1+rng.IntN(n), 1+rng.IntN(n), rng.IntN(10_000))
			}
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if f, err := graphio.Read(b.Context(), bytes.NewReader(text), "", options{}); err != nil || len(f.Tail) != m {
					b.Fatal(err)
				}
			}
		})
	}
}
