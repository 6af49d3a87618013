package spac

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// fillBessel sets j[n] to Jn(x), for x above 0, by Miller's method: the recurrence
// is stable downwards, so it may begin with any value at an order high enough, and
// be scaled afterwards to make J0 + 2·(J2 + J4 + ...) equal 1.
func fillBessel(j []float64, x float64) {
	const huge = 1e100 // chosen: the values are scaled down well before they overflow
	var above, sum float64
	value, twoOverX := 1.0, 2/x
	// The first order is chosen, and a test holds the result to math.Jn.
	for n := max(len(j), int(x)) + 10 + int(math.Sqrt(10*x)); n > 0; n-- {
		if n < len(j) {
			j[n] = value
		}
		if n%2 == 0 {
			sum += 2 * value
		}
		above, value = value, float64(n)*twoOverX*value-above
		if math.Abs(value) > huge {
			above /= huge
			value /= huge
			sum /= huge
			floats.Scale(1/huge, j)
		}
	}
	j[0] = value
	floats.Scale(1/(sum+value), j)
}
