package hv

import "math"

// moments keeps the running mean and variance of each value in a list, by Welford's method.
type moments struct {
	count         int
	mean, squares []float64
}

func newMoments(n int) moments { return moments{mean: make([]float64, n), squares: make([]float64, n)} }

// add takes the next list, times a factor.
func (m *moments) add(factor float64, values ...float64) {
	m.count++
	share := 1 / float64(m.count)
	mean, squares := m.mean[:len(values)], m.squares[:len(values)]
	for i, v := range values {
		d := factor*v - mean[i]
		mean[i] += d * share
		squares[i] += d * d * (1 - share)
	}
}

func (m moments) deviation(i int) float64 {
	return math.Sqrt(m.squares[i] / float64(max(m.count-1, 1)))
}
