package input

// FiniteCapacities returns the weights as floats. They may be neither negative nor inf.
func (g *Graph) FiniteCapacities() ([]float64, error) {
	if err := g.Weight.CheckNonNegative("capacity"); err != nil {
		return nil, err
	}
	if err := g.Weight.CheckFinite("weight"); err != nil {
		return nil, err
	}
	return g.Weight.Floats(), nil
}
