package simplex

// A deck deals out arcs in runs. Arcs that are neighbours in the input tend to be good or bad
// together, so each run lies a golden section of the input from the last.
type deck struct{ arcs, run, runs, stride, at int }

func newDeck(arcs, run int) deck {
	runs := max(1, (arcs+run-1)/run)
	stride := int(0.618*float64(runs)) | 1
	for !coprime(stride, runs) {
		stride++
	}
	return deck{arcs: arcs, run: run, runs: runs, stride: stride}
}

// deal returns the next run. Every arc is dealt before any is dealt again.
func (d *deck) deal() (from, to int) {
	from = d.at * d.run
	if d.at += d.stride; d.at >= d.runs {
		d.at -= d.runs
	}
	return from, min(from+d.run, d.arcs)
}

func coprime(a, b int) bool {
	for b != 0 {
		a, b = b, a%b
	}
	return a == 1
}
