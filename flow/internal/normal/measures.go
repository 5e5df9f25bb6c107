package normal

// Dearest returns the greatest absolute cost of an arc.
func (p *MinCost) Dearest() int64 {
	var most int64
	for _, c := range p.Cost {
		most = max(most, c, -c)
	}
	return most
}

// Volume returns the sum of the positive supplies.
func (p *MinCost) Volume() int64 {
	var sum int64
	for _, b := range p.Supply {
		sum += max(b, 0)
	}
	return sum
}
