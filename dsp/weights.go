package dsp

// Weights returns the weights of the average around centre i, and the bin that
// the first of them belongs to. They sum to 1, and must not be changed.
func (s *Smoother) Weights(i int) (first int, weights []float64) {
	return s.rows[i].first, s.rows[i].weights
}
